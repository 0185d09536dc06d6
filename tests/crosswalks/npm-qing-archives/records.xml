<?xml version="1.0" encoding="UTF-8"?>
<records>
  <record>
    <field name="文獻類名&lt;件層次&gt;">宮中檔奏摺</field>
    <field name="具奏人&lt;件層次&gt;">陳甲</field>
    <field name="具奏人&lt;件層次&gt;">林乙</field>
    <field name="事由&lt;件層次&gt;">奏報雨水糧價情形。</field>
    <field name="具奏日期&lt;件層次&gt;">同治十三年三月二十二日</field>
    <field name="文件類別&lt;件層次&gt;">奏摺</field>
    <field name="形制&lt;件層次&gt;">摺件</field>
    <field name="文獻編號&lt;件層次&gt;">故宮900001</field>
    <field name="語文&lt;件層次&gt;">漢文</field>
    <field name="語文&lt;件層次&gt;">滿文</field>
    <field name="具奏地點&lt;件層次&gt;">福州</field>
    <field name="版權&lt;件層次&gt;">國立故宮博物院</field>
  </record>
  <record>
    <field name="文獻類名&lt;件層次&gt;">軍機處檔摺件</field>
    <field name="具奏人&lt;件層次&gt;">不詳</field>
    <field name="事由&lt;件層次&gt;"></field>
    <field name="具奏日期&lt;件層次&gt;">康熙五十七年閏八月</field>
    <field name="文件類別&lt;件層次&gt;"></field>
    <field name="文獻編號&lt;件層次&gt;">故機900002</field>
    <field name="語文&lt;件層次&gt;">滿文；滿文</field>
    <field name="版權&lt;件層次&gt;">國立故宮博物院</field>
  </record>
</records>
