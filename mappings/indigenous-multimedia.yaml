# From the union catalogue report of 2003: crosswalk 25.
# 發行單位 goes to Rights and not to Publisher, as the table has it.
# It has no identifier, so ids come from the content, unless --id names a key column.
name: indigenous-multimedia
title:
  en: Academia Sinica, Taiwan indigenous peoples archive, multimedia (2003)
  zh: 中央研究院 臺灣原住民數位典藏 多媒體（2003）
extends: common/indigenous-archive

fields:
  名稱: dcterms:title
  作者: {property: dcterms:creator, split: [;, ；]}
  內容摘要: dcterms:description
  製作單位: {property: dcterms:contributor, split: [;, ；]}
  出版年: dcterms:issued
  資料類型: {property: [dcterms:type, cdwa:workType], type: term, split: [;, ；]}
  資料長度: {property: dcterms:extent, split: [;, ；]}
  出處: dcterms:source
  使用語言: {property: dcterms:language, type: term, split: [;, ；]}
  原始出處: dcterms:relation
  相關地點: {property: dcterms:spatial, split: [;, ；]}
  發行單位: {property: dcterms:rightsHolder, split: [;, ；]}

  # In a running time, 分 is minutes.
  長度: {property: cdwa:measurement, dimension: 長度, value: "{資料長度}", replace: {分鐘: 分, 分: 分鐘}}
  典藏名稱: {value: 多媒體}
  型式: {value: 互動式資源}

dc:
  title: "{名稱}"
  creator: "{作者}"
  description: "{內容摘要}"
  contributor: "{製作單位}"
  date: "{出版年}"
  type: "{資料類型}"
  format: "{資料長度}"
  source: "{出處}"
  language: "{使用語言}"
  relation: "{原始出處}"
  coverage: "{相關地點}"
  rights: "{發行單位}"
