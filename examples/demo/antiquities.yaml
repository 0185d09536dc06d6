name: antiquities
title: {en: Example Museum of Antiquities, zh: 範例文物館 器物}
shapes: basic
id: 編號
language: zh-Hant

authorities:
  makers: {file: makers.csv, type: agent, id: 編號, name: 名稱, also: 別名}

fields:
  編號: dcterms:identifier
  品名: dcterms:title
  類別: {property: cdwa:classification, type: term, level_separator: ":", join: ／}
  製作者: {property: dcterms:creator, authority: makers}
  年代: {property: dcterms:created, show: typed}
  產地: {property: dcterms:spatial, authority: taiwan-places}
  材質: {property: [dcterms:medium, cdwa:material]}
  尺寸: cdwa:measurement
  關鍵詞: {property: dcterms:subject, split: ";"}
  說明: dcterms:description
  庫位: {private: true}
  型式: {property: dcterms:type, type: dcmitype, value: 實體物件}
  典藏單位: {property: dcterms:publisher, value: 範例文物館}
  文字授權: {property: dcterms:license, type: rights, value: CC BY 4.0}
  圖片授權: {property: dalod:imageRights, value: CC BY-NC 4.0}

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
  identifier: "{編號}"
  coverage: "{產地}"
  rights: 典藏單位：{典藏單位}

dacatalog:
  categories: 內容主題:器物:{類別}
  hyperlink: https://museum.example/objects/{編號}
