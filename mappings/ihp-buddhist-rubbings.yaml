# From the union catalogue report of 2003: crosswalk 11.
# 類別 has no tick. By footnote 21, the three fields of 高廣 make one value: 碑陽 229x90 公分.
name: ihp-buddhist-rubbings
title:
  en: Institute of History and Philology, rubbings of Buddhist stone carvings (2003)
  zh: 中央研究院歷史語言研究所 佛教石刻造像拓本（2003）
extends: common/union-2003
id: 傳圖紀錄-登記號

fields:
  題名-主要品名: dcterms:title
  描述-行款/主尊: dcterms:description
  年代-西曆-起:
  年代-西曆-迄:
  # In a table these pair by place: 碑陽;碑陰, 229x90;228x89 and 公分;公分.
  高廣-位置: {split: [;, ；]}
  高廣-數值: {split: [;, ；]}
  高廣-單位: {split: [;, ；]}
  傳圖紀錄-登記號: [dcterms:identifier, cdwa:repositoryNumber]
  著錄-書名: {property: [dcterms:isReferencedBy, cdwa:citation], split: [;, ；]}
  原碑記錄-出土地: [dcterms:spatial, cdwa:discoveryPlace]
  版權: dcterms:rights

  年代: {property: dcterms:date, value: "{年代-西曆-起}~{年代-西曆-迄}"}
  高廣:
    property: cdwa:measurement
    dimension: 高廣
    value: {value: "{高廣-位置} {高廣-數值} {高廣-單位}", when: 高廣-數值}
  型式: {property: dcterms:type, type: dcmitype, value: 靜態圖像}
  # No field names the holder. 步驟一 lists the project under this one.
  所屬機構: {property: cdwa:repository, value: 中央研究院歷史語言研究所}

ignore: [類別]

dc:
  title: "{題名-主要品名}"
  description: "{描述-行款/主尊}"
  date:
    - "{年代-西曆-起}"
    - "{年代-西曆-迄}"
  format: "{高廣}"
  identifier: "{傳圖紀錄-登記號}"
  relation: "{著錄-書名}"
  coverage: "{原碑記錄-出土地}"
  rights: "{版權}"

dacatalog:
  project: 拓片與古文書數位典藏計畫-佛教石刻造像拓本
  creator: 中央研究院歷史語言研究所
  categories: 內容主題:金石拓片:佛教石刻造像拓本
