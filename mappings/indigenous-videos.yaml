# From the union catalogue report of 2003: crosswalk 22.
# Relation is ticked but names no field, so there is none.
# It has no identifier, so ids come from the content, unless --id names a key column.
name: indigenous-videos
title:
  en: Academia Sinica, Taiwan indigenous peoples archive, films and videos (2003)
  zh: 中央研究院 臺灣原住民數位典藏 影音（2003）
extends: common/indigenous-archive

fields:
  標題: dcterms:title
  拍攝者/研究者: {property: dcterms:creator, split: [;, ；]}
  內容摘要: dcterms:description
  保存者/提供者: {property: dcterms:contributor, split: [;, ；]}
  原拍攝時間: dcterms:created
  資料類型: {property: [dcterms:type, cdwa:workType], type: term, split: [;, ；]}
  材質: {property: [dcterms:medium, cdwa:material], type: term, split: [;, ；]}
  資料長度: {property: dcterms:extent, split: [;, ；]}
  拷貝來源: dcterms:source
  使用語言: {property: dcterms:language, type: term, split: [;, ；]}
  拍攝地點/今地名: {property: [dcterms:spatial, cdwa:creationPlace], split: [;, ；]}

  # In a running time, 分 is minutes.
  長度: {property: cdwa:measurement, dimension: 長度, value: "{資料長度}", replace: {分鐘: 分, 分: 分鐘}}
  典藏名稱: {value: 影音}
  型式: {value: 動態圖像}

dc:
  title: "{標題}"
  creator: "{拍攝者/研究者}"
  description: "{內容摘要}"
  contributor: "{保存者/提供者}"
  date: "{原拍攝時間}"
  type: ["{資料類型}", "{材質}"]
  format: "{資料長度}"
  source: "{拷貝來源}"
  language: "{使用語言}"
  coverage: "{拍攝地點/今地名}"
