# From the union catalogue report of 2003: crosswalk 29. A record is one item (件).
# 具奏地點 has no tick, so there is no coverage.
name: npm-qing-archives
title:
  en: National Palace Museum, Qing archives (2003)
  zh: 國立故宮博物院 清代檔案（2003）
extends: common/union-2003
id: 文獻編號<件層次>

fields:
  文獻類名<件層次>: dcterms:title
  具奏人<件層次>: {property: dcterms:creator, split: [;, ；]}
  事由<件層次>: dcterms:description
  具奏日期<件層次>: {property: dcterms:created, period: 清}
  文件類別<件層次>: {property: [dcterms:type, cdwa:workType], type: term}
  形制<件層次>: {property: [dcterms:format, cdwa:physicalAppearance], type: term}
  文獻編號<件層次>: [dcterms:identifier, cdwa:repositoryNumber]
  語文<件層次>: {property: dcterms:language, type: term, split: [;, ；]}
  版權<件層次>: dcterms:rightsHolder

  型式: {property: dcterms:type, type: dcmitype, value: 文字}
  # No field names the holder. 步驟一 lists the project under this one.
  所屬機構: {property: cdwa:repository, value: 國立故宮博物院}

ignore: [具奏地點<件層次>]

dc:
  title: "{文獻類名<件層次>}"
  creator: "{具奏人<件層次>}"
  description: "{事由<件層次>}"
  date: "{具奏日期<件層次>}"
  type: "{文件類別<件層次>}"
  format: "{形制<件層次>}"
  identifier: "{文獻編號<件層次>}"
  language: "{語文<件層次>}"
  rights: "{版權<件層次>}"

dacatalog:
  project: 故宮清代檔案數位典藏子計畫
  creator: 國立故宮博物院
  categories: 內容主題:檔案:清代檔案:{文件類別<件層次>}
