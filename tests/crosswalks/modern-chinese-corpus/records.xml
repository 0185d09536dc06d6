<?xml version="1.0" encoding="UTF-8"?>
<records>
  <record>
    <field name="Title[標題] &lt;corpus3[文本語料庫]&gt;">夜市的一天</field>
    <field name="Subject[主題] &lt;corpus3[文本語料庫]&gt;">消費</field>
    <field name="SubjectClass[主題分類] &lt;corpus3[文本語料庫]&gt;">生活</field>
    <field name="Tag[斷詞標記文本] &lt;corpus3[文本語料庫]&gt;">攤販(Na) 來(VA) 了(Di) ；(SEMICOLONCATEGORY) 天(Na) 黑(VH)</field>
    <field name="Tree[中文剖析樹] &lt;corpus3[文本語料庫]&gt;">S(agent:NP(Head:Na:攤販)|Head:VA:來|aspect:Di:了)</field>
    <field name="Style[文體] &lt;corpus3[文本語料庫]&gt;">記敘</field>
    <field name="Type[文類] &lt;corpus3[文本語料庫]&gt;">報導</field>
    <field name="Method[語式] &lt;corpus3[文本語料庫]&gt;">書面語</field>
    <field name="Articleno[編號] &lt;corpus3[文本語料庫]&gt;">100231</field>
    <field name="Media[媒體] &lt;corpus3[文本語料庫]&gt;">報紙</field>
    <field name="PublishLocation[出版地] &lt;corpus3[文本語料庫]&gt;">臺北</field>
  </record>
  <record>
    <field name="Title[標題] &lt;corpus3[文本語料庫]&gt;">不詳之兆</field>
    <field name="Subject[主題] &lt;corpus3[文本語料庫]&gt;">文學</field>
    <field name="Subject[主題] &lt;corpus3[文本語料庫]&gt;">民俗；文學</field>
    <field name="SubjectClass[主題分類] &lt;corpus3[文本語料庫]&gt;">文學</field>
    <field name="Tag[斷詞標記文本] &lt;corpus3[文本語料庫]&gt;"></field>
    <field name="Tree[中文剖析樹] &lt;corpus3[文本語料庫]&gt;"></field>
    <field name="Style[文體] &lt;corpus3[文本語料庫]&gt;">未知</field>
    <field name="Type[文類] &lt;corpus3[文本語料庫]&gt;">散文</field>
    <field name="Method[語式] &lt;corpus3[文本語料庫]&gt;"></field>
    <field name="Articleno[編號] &lt;corpus3[文本語料庫]&gt;">100232</field>
    <field name="Media[媒體] &lt;corpus3[文本語料庫]&gt;">不詳</field>
    <field name="PublishLocation[出版地] &lt;corpus3[文本語料庫]&gt;"></field>
  </record>
</records>
