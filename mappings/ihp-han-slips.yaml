# From the union catalogue report of 2003: crosswalk 7, and the fourth pilot of 步驟四.
# The tick on 朝代 covers the whole Chinese date, and the Western dates have none. The Type and Format rows
# slipped under Date, and the pilots' table restores them and adds the keywords. By 問題彙整, a keyword
# keeps its kind, the site is coverage and no source, and the relation 簡牘整理小組 is withheld.
name: ihp-han-slips
title:
  en: Institute of History and Philology, Han wooden slips (2003)
  zh: 中央研究院歷史語言研究所 漢代簡牘（2003）
extends: common/union-2003
id: 識別資料-簡號<基本資料>

fields:
  品名-主要名稱<基本資料>: dcterms:title
  # The kind, such as 地名 or 人名. The report asks for it without naming its field.
  關鍵詞-類別<文字>: {split: [;, ；]}
  關鍵詞-詞彙<文字>: {split: [;, ；]}
  形制-描述<基本資料>: [dcterms:description, cdwa:physicalAppearance]
  文字書寫時代-中-起-朝代<基本資料>:
  文字書寫時代-中-起-帝王<基本資料>:
  文字書寫時代-中-起-年號<基本資料>:
  文字書寫時代-中-起-紀年<基本資料>:
  文字書寫時代-中-起-月<基本資料>:
  文字書寫時代-中-起-日(干支)<基本資料>:
  文字書寫時代-中-迄-朝代<基本資料>:
  文字書寫時代-中-迄-帝王<基本資料>:
  文字書寫時代-中-迄-年號<基本資料>:
  文字書寫時代-中-迄-紀年<基本資料>:
  文字書寫時代-中-迄-月<基本資料>:
  文字書寫時代-中-迄-日(干支)<基本資料>:
  功能-功能分類項目<基本資料>: {property: [dcterms:type, cdwa:workType], type: term, split: [;, ；]}
  # In a table these pair by place: 完整;殘, 長;寬, 23.1;1.2 and 公分;公分.
  度量-度量值-完整/殘<基本資料>: {split: [;, ；]}
  度量-度量值-種類/方式<基本資料>: {split: [;, ；]}
  度量-度量值-數值<基本資料>: {split: [;, ；]}
  度量-度量值-單位<基本資料>: {split: [;, ；]}
  識別資料-簡號<基本資料>: [dcterms:identifier, cdwa:repositoryNumber]
  文字-釋文-釋文內涵-作品語文<文字資料>: {property: dcterms:language, type: term, split: [;, ；]}
  著錄<文字資料>:
    property: [dcterms:isReferencedBy, cdwa:citation]
    split: [;, ；, "\n"]
    exclude: 簡牘整理小組
  遺址名稱-主要名稱<遺址資料>: [dcterms:spatial, cdwa:discoveryPlace]
  遺址位置<遺址資料>: dcterms:spatial
  典藏單位-名稱<基本資料>: [dcterms:rightsHolder, cdwa:repository]

  關鍵詞:
    property: dcterms:subject
    value: {value: "{關鍵詞-類別<文字>}：{關鍵詞-詞彙<文字>}", when: 關鍵詞-詞彙<文字>}
    level_separator: ：
    join: ：
  書寫時代-起:
    value: "{文字書寫時代-中-起-朝代<基本資料>}{文字書寫時代-中-起-帝王<基本資料>}\
      {文字書寫時代-中-起-年號<基本資料>}{文字書寫時代-中-起-紀年<基本資料>}年\
      {文字書寫時代-中-起-月<基本資料>}月{文字書寫時代-中-起-日(干支)<基本資料>}"
    # For cells typed with their unit, as 五年 or 正月.
    replace: {年年: 年, 月月: 月}
  書寫時代-迄:
    value: "{文字書寫時代-中-迄-朝代<基本資料>}{文字書寫時代-中-迄-帝王<基本資料>}\
      {文字書寫時代-中-迄-年號<基本資料>}{文字書寫時代-中-迄-紀年<基本資料>}年\
      {文字書寫時代-中-迄-月<基本資料>}月{文字書寫時代-中-迄-日(干支)<基本資料>}"
    replace: {年年: 年, 月月: 月}
  # Later dynasties used 元康, 建武 and other titles again.
  書寫時代: {property: dcterms:created, value: "{書寫時代-起}~{書寫時代-迄}", period: 西漢~東漢}
  # In the graph a whole slip has a 長, and a broken one a 殘長.
  度量-殘: {value: "{度量-度量值-完整/殘<基本資料>}", lookup: {完整: ""}}
  度量:
    property: cdwa:measurement
    value: "{度量-殘}{度量-度量值-種類/方式<基本資料>} {度量-度量值-數值<基本資料>} {度量-度量值-單位<基本資料>}"
  型式: {property: dcterms:type, type: dcmitype, value: 實體物件}
  # For a record that names no holder. 步驟一 lists the project under this one.
  所屬機構:
    property: cdwa:repository
    type: agent
    value: {value: 中央研究院歷史語言研究所, unless: 典藏單位-名稱<基本資料>}

ignore: [文字書寫時代-西-起<遺物基本資料>, 文字書寫時代-西-迄<遺物基本資料>]

dc:
  title: "{品名-主要名稱<基本資料>}"
  subject: "{關鍵詞}"
  description: "{形制-描述<基本資料>}"
  date:
    - "{書寫時代-起}"
    - "{書寫時代-迄}"
  type: "{功能-功能分類項目<基本資料>}"
  format:
    value: "{度量-度量值-完整/殘<基本資料>} {度量-度量值-種類/方式<基本資料>}
      {度量-度量值-數值<基本資料>} {度量-度量值-單位<基本資料>}"
    when: 度量-度量值-數值<基本資料>
  identifier: "{識別資料-簡號<基本資料>}"
  language: "{文字-釋文-釋文內涵-作品語文<文字資料>}"
  relation: "{著錄<文字資料>}"
  coverage:
    - "{遺址名稱-主要名稱<遺址資料>}"
    - "{遺址位置<遺址資料>}"
  rights: "{典藏單位-名稱<基本資料>}"

dacatalog:
  project: 拓片與古文書數位典藏計畫-漢代簡牘
  creator: 中央研究院歷史語言研究所
  categories: 內容主題:金石拓片:漢代簡牘:{遺址名稱-主要名稱<遺址資料>}
