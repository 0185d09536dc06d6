# From the union catalogue report of 2003: crosswalk 2, and the first pilot of 步驟四.
# 款識-作者 has no tick, but 問題彙整 shows the pilot exporting it, each name once.
# The other rows are in common/antiquities-2003.
name: npm-antiquities
title:
  en: National Palace Museum, antiquities (2003)
  zh: 國立故宮博物院 器物（2003）
extends: common/antiquities-2003

fields:
  品名-品名: {property: dcterms:title, aliases: 品名-品名(品名)}
  創作者-姓名: {property: dcterms:creator, split: [;, ；], aliases: 製作者-姓名}

  型式: {property: dcterms:type, type: dcmitype, value: 實體物件}
  # No field names the holder. 步驟一 lists the project under this one.
  所屬機構: {property: cdwa:repository, value: 國立故宮博物院}

dc:
  title: "{品名-品名}"
  creator: "{創作者-姓名}"

dacatalog:
  project: 故宮器物數位典藏子計畫
  creator: 國立故宮博物院
  categories: 內容主題:器物:{類別}
