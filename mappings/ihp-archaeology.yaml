# From the union catalogue report of 2003: crosswalk 17, which covers artefacts (遺物) alone.
# The Identifier row slipped a column and lost its tick, and 登錄號 is exported. Creator has a tick but no
# field. The conservators and analysts are ticked, so their names are published.
name: ihp-archaeology
title:
  en: Institute of History and Philology, excavated artefacts (2003)
  zh: 中央研究院歷史語言研究所 考古發掘遺物（2003）
extends: common/union-2003
id: 基本資料著錄：登錄號

fields:
  基本資料著錄：品名/內文: dcterms:title
  基本資料著錄：功能分類: {property: [dcterms:subject, cdwa:workType], type: term, split: [;, ；]}
  形制：描述: [dcterms:description, cdwa:physicalAppearance]
  維護與處理：修復者: {property: dcterms:contributor, split: [;, ；]}
  材質鑑定分析：分析者: {property: dcterms:contributor, split: [;, ；]}
  工藝分析：分析者: {property: dcterms:contributor, split: [;, ；]}
  表面遺跡分析：分析/分析者: {property: dcterms:contributor, split: [;, ；]}
  基本資料著錄：文化／時代／歷史時期／朝代:
  基本資料著錄：文化／時代／歷史時期／時期／帝王:
  基本資料著錄：文化／時代／考古學文化/名稱: {property: cdwa:style, type: term, split: [;, ；]}
  基本資料著錄：定年資料/結果/原始資料/校正資料/數值: {split: [;, ；]}
  基本資料著錄：定年資料/結果/原始資料/校正資料/單位: {split: [;, ；]}
  紀錄類型: {property: dcterms:type, type: term}
  # In a table these pair by place: 高;重, 完整;殘 and so on.
  典藏紀錄段：度量/量度/種類/方式: {split: [;, ；]}
  典藏紀錄段：度量/量度/完整/殘: {split: [;, ；]}
  典藏紀錄段：度量/量度/範圍/部分: {split: [;, ；]}
  典藏紀錄段：度量/量度/數值: {split: [;, ；]}
  典藏紀錄段：度量/量度/單位: {split: [;, ；]}
  典藏紀錄段：度量/量度/測量時機: {split: [;, ；]}
  基本資料著錄：登錄號: [dcterms:identifier, cdwa:repositoryNumber]
  基本資料著錄：作品語文: {property: dcterms:language, type: term, split: [;, ；]}
  基本資料著錄：所屬遺址:
  基本資料著錄：所屬遺跡:
  典藏紀錄段：典藏單位/名稱: [dcterms:rightsHolder, cdwa:repository]

  歷史時期:
    value: "{基本資料著錄：文化／時代／歷史時期／朝代}{基本資料著錄：文化／時代／歷史時期／時期／帝王}"
  時期:
    property: dcterms:temporal
    type: term
    levels: [基本資料著錄：文化／時代／歷史時期／朝代, 基本資料著錄：文化／時代／歷史時期／時期／帝王]
  定年:
    property: dcterms:temporal
    language: none
    value:
      value: "{基本資料著錄：定年資料/結果/原始資料/校正資料/數值} {基本資料著錄：定年資料/結果/原始資料/校正資料/單位}"
      when: 基本資料著錄：定年資料/結果/原始資料/校正資料/數值
  # The interval comes from a result in calendar years, or else from the period. Years before the present
  # are no calendar date, and the calendars have no reigns before the Han.
  年代:
    property: dcterms:created
    value:
      first:
        - value: "{基本資料著錄：定年資料/結果/原始資料/校正資料/數值} {基本資料著錄：定年資料/結果/原始資料/校正資料/單位}"
          when:
            基本資料著錄：定年資料/結果/原始資料/校正資料/數值:
            基本資料著錄：定年資料/結果/原始資料/校正資料/單位: [B.C., BC, BCE, A.D., AD, CE]
        - value: "{歷史時期}"
          unless: {基本資料著錄：文化／時代／歷史時期／朝代: [夏, 商, 殷, 周, 西周, 東周, 春秋, 戰國, 秦]}
        - "{基本資料著錄：文化／時代／歷史時期／朝代}"
  # In the graph a whole object has a 高, and a broken one a 殘高.
  殘: {value: "{典藏紀錄段：度量/量度/完整/殘}", lookup: {完整: ""}}
  度量:
    property: cdwa:measurement
    value: "{典藏紀錄段：度量/量度/範圍/部分}{殘}{典藏紀錄段：度量/量度/種類/方式}
      {典藏紀錄段：度量/量度/數值} {典藏紀錄段：度量/量度/單位}"
  # Every site has its own M1, so a feature is a place within its site.
  出土地點:
    property: [dcterms:spatial, cdwa:discoveryPlace]
    levels: [基本資料著錄：所屬遺址, 基本資料著錄：所屬遺跡]
  型式: {property: dcterms:type, type: dcmitype, value: 實體物件}
  # For a record that names no holder. 步驟一 lists the project under this one.
  所屬機構:
    property: cdwa:repository
    type: agent
    value: {value: 中央研究院歷史語言研究所, unless: 典藏紀錄段：典藏單位/名稱}

dc:
  title: "{基本資料著錄：品名/內文}"
  subject: "{基本資料著錄：功能分類}"
  description: "{形制：描述}"
  contributor:
    - "{維護與處理：修復者}"
    - "{材質鑑定分析：分析者}"
    - "{工藝分析：分析者}"
    - "{表面遺跡分析：分析/分析者}"
  date:
    - "{歷史時期}"
    - "{基本資料著錄：文化／時代／考古學文化/名稱}"
    - "{定年}"
  type: "{紀錄類型}"
  format:
    value: "{典藏紀錄段：度量/量度/種類/方式} {典藏紀錄段：度量/量度/完整/殘} {典藏紀錄段：度量/量度/範圍/部分}
      {典藏紀錄段：度量/量度/數值} {典藏紀錄段：度量/量度/單位}（{典藏紀錄段：度量/量度/測量時機}）"
    when: 典藏紀錄段：度量/量度/數值
  identifier: "{基本資料著錄：登錄號}"
  language: "{基本資料著錄：作品語文}"
  coverage:
    - "{基本資料著錄：所屬遺址}"
    - "{基本資料著錄：所屬遺跡}"
  rights: "{典藏紀錄段：典藏單位/名稱}"

dacatalog:
  project: 考古發掘遺物、照片、紀錄與檔案數位典藏計畫
  creator: 中央研究院歷史語言研究所
  categories: 內容主題:考古:遺物:{基本資料著錄：所屬遺址}
