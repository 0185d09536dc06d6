# From the crosswalk report of January 2011, table 2. The museum's own DACatalog export names each
# field in a `field` attribute, often under another element than the one it belongs to.
name: nmns-archaeology
title:
  en: National Museum of Natural Science, archaeology (2011)
  zh: 國立自然科學博物館 考古（2011）
shapes: union-catalog
id: 館號(登錄號-編目號)
language: zh-Hant

fields:
  器名: dcterms:title
  學域: {property: dcterms:subject, type: term}
  大分類: {property: dcterms:subject, type: term}
  遺址名稱: {property: [dcterms:spatial, cdwa:discoveryPlace]}
  器物分類: {property: [dcterms:type, cdwa:classification], type: term}
  文化類型: {property: [dcterms:subject, cdwa:style], type: term}
  功能用途: {property: dcterms:subject, type: term}
  陶器摻和料: [dcterms:medium, cdwa:material]
  陶器紋飾: [dcterms:subject, cdwa:physicalAppearance]
  瓷器紋飾: [dcterms:subject, cdwa:physicalAppearance]
  瓷器款識: cdwa:inscription
  瓷器部位: cdwa:components
  紀錄類別: {property: dcterms:type, type: term}
  器物類別: {property: [dcterms:type, cdwa:workType], type: term}
  質地: [dcterms:medium, cdwa:material]
  重量: {property: cdwa:measurement, dimension: 重量}
  尺寸長: {property: cdwa:measurement, dimension: 長}
  尺寸寬: {property: cdwa:measurement, dimension: 寬}
  尺寸高: {property: cdwa:measurement, dimension: 高}
  陶器顏色: cdwa:color
  瓷器口徑: {property: cdwa:measurement, dimension: 口徑}
  瓷器器高: {property: cdwa:measurement, dimension: 器高}
  瓷器器厚: {property: cdwa:measurement, dimension: 器厚}
  瓷器圈足徑: {property: cdwa:measurement, dimension: 圈足徑}
  瓷器圈足高: {property: cdwa:measurement, dimension: 圈足高}
  館號(登錄號-編目號): [dcterms:identifier, cdwa:repositoryNumber]
  採集地中文名: [dcterms:spatial, cdwa:discoveryPlace]
  年代: {property: dcterms:temporal, type: term}
  層位: {property: cdwa:excavationLayer, language: none}
  授權單位: dcterms:rights
  Catalog-Record:
  DigiArchiveID:
  Hyperlink:
  ICON:

  型式: {property: dcterms:type, type: dcmitype, value: 實體物件}
  執行單位: {property: dcterms:publisher, value: 人類學數位典藏知識庫建置計畫考古細項}
  所屬機構: {property: cdwa:repository, value: 國立自然科學博物館}

# Footnotes 2 and 3: the original object has no source and no language.
ignore: [網址, 數位化單位, 語言, Publisher, Project, Project-*]

dc:
  title: "{器名}"
  subject:
    - 學域：{學域}
    - 大分類：{大分類}
    - 文化類型：{文化類型}
    - 功能用途：{功能用途}
    - 陶器紋飾：{陶器紋飾}
    - 瓷器紋飾：{瓷器紋飾}
    - 瓷器款識：{瓷器款識}
    - 瓷器部位：{瓷器部位}
  description: 陶器顏色：{陶器顏色}
  publisher: 數位化執行單位：{執行單位}
  type:
    - 型式：{型式}
    - 紀錄類別：{紀錄類別}
    - 器物分類：{器物分類}
    - 器物類別：{器物類別}
  format:
    - 質地：{質地}
    - 陶器摻和料：{陶器摻和料}
    - 重量：{重量}
    - 尺寸長：{尺寸長}
    - 尺寸寬：{尺寸寬}
    - 尺寸高：{尺寸高}
    - 瓷器口徑：{瓷器口徑}
    - 瓷器器高：{瓷器器高}
    - 瓷器器厚：{瓷器器厚}
    - 瓷器圈足徑：{瓷器圈足徑}
    - 瓷器圈足高：{瓷器圈足高}
  identifier: 館號(登錄號-編目號)：{館號(登錄號-編目號)}
  coverage:
    - 年代：{年代}
    - 採集地中文名：{採集地中文名}
    - 遺址名稱：{遺址名稱}
    - 層位：{層位}
  rights: "{授權單位}"

dacatalog:
  project: "{執行單位}"
  creator: 國立自然科學博物館
  categories: "{Catalog-Record}"
  id: "{DigiArchiveID}"
  hyperlink: "{Hyperlink}"
  icon: "{ICON}"
