# From the union catalogue report of 2003: crosswalk 9. Most rows are as for the shells, and
# common/animal-specimens has them, with the species and literature tables.
# Subject is ticked but names no field, so there is none.
name: sinica-fishes
title:
  en: Academia Sinica, fish specimens of Taiwan (2003)
  zh: 中央研究院 臺灣魚類標本（2003）
extends: common/animal-specimens

fields:
  標本資料：標本鑑定/訂正歷史/鑑定者: {property: [dcterms:creator, dwciri:identifiedBy], split: [;, ；]}
  標本特徵資訊/標本體重: {property: cdwa:measurement, dimension: 體重, split: [;, ；]}
  DwC鑑定者:
    property: dwc:identifiedBy
    value: "{標本資料：標本鑑定/訂正歷史/鑑定者}"
    published_with: 標本資料：標本鑑定/訂正歷史/鑑定者

dc:
  creator: "{標本資料：標本鑑定/訂正歷史/鑑定者}"
  format:
    - "{標本特徵資訊/標本體長}"
    - "{標本特徵資訊/標本體重}"

dacatalog:
  project: 臺灣動物相典藏之研究-臺灣魚類資料庫
  categories: 內容主題:生物:動物界:魚類
