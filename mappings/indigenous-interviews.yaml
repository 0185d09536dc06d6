# From the union catalogue report of 2003: crosswalk 24. The person interviewed is the creator.
# It has no identifier, so ids come from the content, unless --id names a key column.
name: indigenous-interviews
title:
  en: Academia Sinica, Taiwan indigenous peoples archive, oral interviews (2003)
  zh: 中央研究院 臺灣原住民數位典藏 口述訪談（2003）
extends: common/indigenous-archive

fields:
  標題: dcterms:title
  受訪者: {property: dcterms:creator, split: [;, ；]}
  內容摘要: dcterms:description
  錄音者/研究者: {property: dcterms:contributor, split: [;, ；]}
  原錄音時間: dcterms:created
  資料類型: {property: [dcterms:type, cdwa:workType], type: term, split: [;, ；]}
  材質: {property: [dcterms:medium, cdwa:material], type: term, split: [;, ；]}
  資料長度: {property: dcterms:extent, split: [;, ；]}
  來源: dcterms:source
  使用語言: {property: dcterms:language, type: term, split: [;, ；]}
  拷貝出處: dcterms:relation
  錄音地點/今地名: {property: [dcterms:spatial, cdwa:creationPlace], split: [;, ；]}

  # In a running time, 分 is minutes.
  長度: {property: cdwa:measurement, dimension: 長度, value: "{資料長度}", replace: {分鐘: 分, 分: 分鐘}}
  典藏名稱: {value: 口述訪談}
  型式: {value: 聲音}

dc:
  title: "{標題}"
  creator: "{受訪者}"
  description: "{內容摘要}"
  contributor: "{錄音者/研究者}"
  date: "{原錄音時間}"
  type: ["{資料類型}", "{材質}"]
  format: "{資料長度}"
  source: "{來源}"
  language: "{使用語言}"
  relation: "{拷貝出處}"
  coverage: "{錄音地點/今地名}"
