# From the union catalogue report of 2003: crosswalk 2, and the first pilot of 步驟四.
name: npm-antiquities
title:
  en: National Palace Museum, antiquities (2003)
  zh: 國立故宮博物院 器物（2003）
shapes: basic
id: 文物統一編號
language: zh-Hant

fields:
  文物統一編號: dcterms:identifier
  類別: {property: [dcterms:type, cdwa:classification], type: term}
  品名-品名: dcterms:title
  創作者-姓名: dcterms:creator
  款識-作者: dcterms:contributor
  時代-西-檢索時代-起:
  時代-西-檢索時代-迄:
  尺寸-展示尺寸: cdwa:measurement
  展覽說明-說明文: dcterms:description
  著錄-書名: dcterms:isReferencedBy
  版權: dcterms:rightsHolder

  時代: {property: dcterms:created, value: "{時代-西-檢索時代-起}~{時代-西-檢索時代-迄}"}
  型式: {property: dcterms:type, type: dcmitype, value: 實體物件}

dc:
  title: "{品名-品名}"
  creator: "{創作者-姓名}"
  description: "{展覽說明-說明文}"
  contributor: "{款識-作者}"
  date:
    - "{時代-西-檢索時代-起}"
    - "{時代-西-檢索時代-迄}"
  type: "{類別}"
  format: "{尺寸-展示尺寸}"
  identifier: "{文物統一編號}"
  relation: "{著錄-書名}"
  rights: "{版權}"

dacatalog:
  layout: repeat
  project: 故宮器物數位典藏子計畫
  creator: 國立故宮博物院
  categories: 內容主題:器物:{類別}
