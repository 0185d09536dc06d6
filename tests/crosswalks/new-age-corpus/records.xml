<?xml version="1.0" encoding="UTF-8"?>
<records>
  <record>
    <field name="record_date[錄音時間]&lt;header&gt;">2002/05/17</field>
    <field name="speech_type_i[語音資料型態 I]&lt;header&gt;">對話</field>
    <field name="speech_type_ii[語音資料型態 II]&lt;header&gt;">自發性語音</field>
    <field name="sampling_rate[取樣率]&lt;header&gt;">44.1 kHz</field>
    <field name="record_type[錄音型態]&lt;header&gt;">雙聲道</field>
    <field name="Language[語言種類]&lt;header&gt;">國語</field>
    <field name="record_place[錄音地點]&lt;header&gt;">臺北市南港區</field>
  </record>
  <record>
    <field name="record_date[錄音時間]&lt;header&gt;">未知</field>
    <field name="speech_type_i[語音資料型態 I]&lt;header&gt;">獨白</field>
    <field name="speech_type_ii[語音資料型態 II]&lt;header&gt;">獨白</field>
    <field name="sampling_rate[取樣率]&lt;header&gt;">0</field>
    <field name="record_type[錄音型態]&lt;header&gt;">單聲道</field>
    <field name="Language[語言種類]&lt;header&gt;">國語；閩南語</field>
    <field name="Language[語言種類]&lt;header&gt;">國語</field>
    <field name="record_place[錄音地點]&lt;header&gt;"></field>
  </record>
</records>
