# From the union catalogue report of 2003: crosswalk 20.
# Publisher, Format, Language and Rights are ticked but name no field, so there are none.
name: indigenous-images
title:
  en: Academia Sinica, Taiwan indigenous peoples archive, images (2003)
  zh: 中央研究院 臺灣原住民數位典藏 影像（2003）
extends: common/indigenous-archive
id: 編號

fields:
  命名: dcterms:title
  拍攝者/研究者: {property: dcterms:creator, split: [;, ；]}
  內容摘要: dcterms:description
  保存者/提供者: {property: dcterms:contributor, split: [;, ；]}
  出現/出版時間: dcterms:date
  資料名稱: {property: [dcterms:type, cdwa:workType], type: term, split: [;, ；]}
  材質: {property: [dcterms:medium, cdwa:material], type: term, split: [;, ；]}
  編號: dcterms:identifier
  出處: dcterms:source
  原始出處: dcterms:relation
  拍攝地點: {property: [dcterms:spatial, cdwa:creationPlace], split: [;, ；]}

  典藏名稱: {value: 影像}
  型式: {value: 靜態圖像}

dc:
  title: "{命名}"
  creator: "{拍攝者/研究者}"
  description: "{內容摘要}"
  contributor: "{保存者/提供者}"
  date: "{出現/出版時間}"
  type: ["{資料名稱}", "{材質}"]
  identifier: "{編號}"
  source: "{出處}"
  relation: "{原始出處}"
  coverage: "{拍攝地點}"
