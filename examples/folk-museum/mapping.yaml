# A mapping for a made-up museum. Copy it, and change the field names to your own.
name: folk-museum
title: {en: Example Folk Museum, zh: 範例民俗文物館}
shapes: union-catalog
id: 登錄號
language: zh-Hant

# What each column means, for the graph.
fields:
  登錄號: dcterms:identifier
  品名: dcterms:title
  類別: {property: [dcterms:type, cdwa:classification], type: term}
  製作者: dcterms:creator
  年代: dcterms:created
  材質: {property: [dcterms:medium, cdwa:material], split: ";"}
  尺寸: cdwa:measurement
  關鍵詞: {property: dcterms:subject, split: ";"}
  說明: dcterms:description
  庫房位置: {private: true}
  保險金額: {private: true}
  # These two are in no column: every record has the same value.
  型式: {property: dcterms:type, type: dcmitype, value: 實體物件}
  典藏單位: {property: dcterms:publisher, value: 範例民俗文物館}

# What the union catalogue shows.
dc:
  title: "{品名}"
  creator: "{製作者}"
  subject: 關鍵詞：{關鍵詞}
  description: "{說明}"
  publisher: "{典藏單位}"
  date: "{年代}"
  type:
    - 型式：{型式}
    - 類別：{類別}
  format:
    - 材質：{材質}
    - 尺寸：{尺寸}
  identifier: "{登錄號}"
  rights: 典藏單位：{典藏單位}

dacatalog:
  project: 民俗文物數位典藏計畫
  creator: "{典藏單位}"
  categories: 內容主題:器物:{類別}
  hyperlink: https://museum.example/objects/{登錄號}
  icon: https://museum.example/icons/{登錄號}.jpg
