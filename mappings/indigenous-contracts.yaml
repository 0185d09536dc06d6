# From the union catalogue report of 2003: crosswalk 26, which has no creator.
# 立契時間 is shown as the deed gives it, in reign years too, and the graph has its interval.
name: indigenous-contracts
title:
  en: Academia Sinica, Taiwan indigenous peoples archive, deeds and contracts (2003)
  zh: 中央研究院 臺灣原住民數位典藏 契約文書（2003）
extends: common/indigenous-archive
id: 原始編號

fields:
  命名: dcterms:title
  發生原因: dcterms:description
  相關人名: {property: dcterms:contributor, split: [;, ；]}
  立契時間: dcterms:created
  資料名稱: {property: [dcterms:type, cdwa:workType], type: term, split: [;, ；]}
  契約類別: {property: [dcterms:type, cdwa:classification], type: term, split: [;, ；]}
  契約規格: {property: cdwa:measurement, split: [;, ；]}
  原始編號: dcterms:identifier
  出處: dcterms:source
  使用語言: {property: dcterms:language, type: term, split: [;, ；]}
  原始出處: dcterms:relation
  發生地點: {property: dcterms:spatial, split: [;, ；]}

  典藏名稱: {value: 契約文書}
  型式: {value: 文字}

dc:
  title: "{命名}"
  description: "{發生原因}"
  contributor: "{相關人名}"
  date: "{立契時間}"
  type: ["{資料名稱}", "{契約類別}"]
  format: "{契約規格}"
  identifier: "{原始編號}"
  source: "{出處}"
  language: "{使用語言}"
  relation: "{原始出處}"
  coverage: "{發生地點}"
