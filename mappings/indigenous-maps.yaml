# From the union catalogue report of 2003: crosswalk 21.
# Its Source is 出處, and its field 來源 goes to Relation, as the table has it.
name: indigenous-maps
title:
  en: Academia Sinica, Taiwan indigenous peoples archive, research maps (2003)
  zh: 中央研究院 臺灣原住民數位典藏 研究地圖（2003）
extends: common/indigenous-archive
id: 系列號

fields:
  圖名: dcterms:title
  繪者: {property: dcterms:creator, split: [;, ；]}
  內容要點: dcterms:description
  年代: dcterms:created
  資料名稱: {property: [dcterms:type, cdwa:workType], type: term, split: [;, ；]}
  用途: {property: dcterms:type, type: term, split: [;, ；]}
  # Kept as text too, since it can be a scale or a paper size.
  規格: {property: dcterms:extent, split: [;, ；]}
  系列號: dcterms:identifier
  出處: dcterms:source
  來源: dcterms:relation
  相關地點: {property: dcterms:spatial, split: [;, ；]}

  圖幅: {property: cdwa:measurement, value: "{規格}"}
  典藏名稱: {value: 研究地圖}
  型式: {value: 靜態圖像}

dc:
  title: "{圖名}"
  creator: "{繪者}"
  description: "{內容要點}"
  date: "{年代}"
  type: ["{資料名稱}", "{用途}"]
  format: "{規格}"
  identifier: "{系列號}"
  source: "{出處}"
  relation: "{來源}"
  coverage: "{相關地點}"
