# From the union catalogue report of 2003: crosswalk 23, which has no date.
# It has no identifier, so ids come from the content, unless --id names a key column.
name: indigenous-tables
title:
  en: Academia Sinica, Taiwan indigenous peoples archive, tables (2003)
  zh: 中央研究院 臺灣原住民數位典藏 表格（2003）
extends: common/indigenous-archive

fields:
  標題: dcterms:title
  製表人: {property: dcterms:creator, split: [;, ；]}
  內容摘要: dcterms:description
  資料名稱: {property: [dcterms:type, cdwa:workType], type: term, split: [;, ；]}
  出處: dcterms:source
  使用語言: {property: dcterms:language, type: term, split: [;, ；]}
  原始出處: dcterms:relation
  相關地點: {property: dcterms:spatial, split: [;, ；]}

  典藏名稱: {value: 表格}
  型式: {value: 資料集}

dc:
  title: "{標題}"
  creator: "{製表人}"
  description: "{內容摘要}"
  type: "{資料名稱}"
  source: "{出處}"
  language: "{使用語言}"
  relation: "{原始出處}"
  coverage: "{相關地點}"
