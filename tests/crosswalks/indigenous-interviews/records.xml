<?xml version="1.0" encoding="UTF-8"?>
<records>
  <record>
    <field name="標題">遷村的記憶</field>
    <field name="受訪者">巴秀蘭</field>
    <field name="主題">遷徙</field>
    <field name="內容摘要">談舊部落的生活與遷村經過。</field>
    <field name="錄音者/研究者">林怡安</field>
    <field name="原錄音時間">民國87年3月14日</field>
    <field name="資料類型">訪談錄音</field>
    <field name="材質">錄音帶</field>
    <field name="資料長度">45 分鐘</field>
    <field name="來源">田野採集</field>
    <field name="使用語言">魯凱語</field>
    <field name="拷貝出處">研究室典藏拷貝</field>
    <field name="錄音地點/今地名">屏東縣霧臺鄉</field>
  </record>
  <record>
    <field name="標題">草藥的用法</field>
    <field name="受訪者">潘金枝</field>
    <field name="受訪者">潘金水</field>
    <field name="主題">醫療</field>
    <field name="內容摘要"></field>
    <field name="錄音者/研究者">林怡安；林怡安</field>
    <field name="原錄音時間">2000/08</field>
    <field name="資料類型">訪談錄音</field>
    <field name="材質">未知</field>
    <field name="資料長度">-- 分鐘</field>
    <field name="來源"></field>
    <field name="使用語言">閩南語</field>
    <field name="使用語言">國語</field>
    <field name="拷貝出處">不詳</field>
    <field name="錄音地點/今地名"></field>
  </record>
</records>
