# From the union catalogue report of 2003: crosswalk 4. Every row is ticked.
name: ihp-ethnology-photos
title:
  en: Institute of History and Philology, ethnological field photographs (2003)
  zh: 中央研究院歷史語言研究所 民族學調查照片（2003）
extends: common/union-2003
id: 典藏登錄號

fields:
  標題: dcterms:title
  拍攝者(今): {property: dcterms:creator, split: [;, ；]}
  官方族稱: {property: dcterms:subject, type: term, split: [;, ；]}
  類別: {property: dcterms:subject, type: term, split: [;, ；]}
  內容描述-說明: dcterms:description
  拍攝時間: dcterms:created
  色彩: {property: [dcterms:type, cdwa:color], type: term}
  尺寸: {property: cdwa:measurement, dimension: 尺寸, split: [;, ；]}
  典藏登錄號: [dcterms:identifier, cdwa:repositoryNumber]
  影像來源: dcterms:source
  書名或刊名: {property: [dcterms:isReferencedBy, cdwa:citation], split: [;, ；]}
  拍攝地點(今): {property: [dcterms:spatial, cdwa:creationPlace], split: [;, ；]}
  典藏單位: [dcterms:rightsHolder, cdwa:repository]

  型式: {property: dcterms:type, type: dcmitype, value: 靜態圖像}
  # For a record that names no holder. 步驟一 lists the project under this one.
  所屬機構:
    property: cdwa:repository
    type: agent
    value: {value: 中央研究院歷史語言研究所, unless: 典藏單位}

dc:
  title: "{標題}"
  creator: "{拍攝者(今)}"
  subject:
    - "{官方族稱}"
    - "{類別}"
  description: "{內容描述-說明}"
  date: "{拍攝時間}"
  type: "{色彩}"
  format: "{尺寸}"
  identifier: "{典藏登錄號}"
  source: "{影像來源}"
  relation: "{書名或刊名}"
  coverage: "{拍攝地點(今)}"
  rights: "{典藏單位}"

dacatalog:
  project: 史語所藏民族學調查標本、照片與檔案
  creator: 中央研究院歷史語言研究所
  categories:
    first:
      - 內容主題:人類學:{官方族稱}
      - 內容主題:人類學
