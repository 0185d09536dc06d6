# From the union catalogue report of 2003: crosswalk 6. Most rows are as for the fishes, and
# common/animal-specimens has them, with the species and literature tables.
name: sinica-shells
title:
  en: Academia Sinica, shell specimens of Taiwan (2003)
  zh: 中央研究院 臺灣貝類標本（2003）
extends: common/animal-specimens

fields:
  標本資料：標本鑑定/原始鑑定者: {property: [dcterms:creator, dwciri:identifiedBy], split: [;, ；]}
  DwC鑑定者:
    property: dwc:identifiedBy
    value: "{標本資料：標本鑑定/原始鑑定者}"
    published_with: 標本資料：標本鑑定/原始鑑定者

dc:
  creator: "{標本資料：標本鑑定/原始鑑定者}"

dacatalog:
  project: 臺灣動物相典藏之研究-臺灣貝類資料庫
  categories: 內容主題:生物:動物界:貝類
