# From the union catalogue report of 2003: crosswalk 1, and the second pilot of 步驟四.
# By 問題彙整, every size is exported, a subject keeps both levels, and 作者不詳 is no creator. It also
# mentions repeated contributors, but neither table names a field for them, so there is none.
name: npm-paintings
title:
  en: National Palace Museum, painting and calligraphy (2003)
  zh: 國立故宮博物院 書畫（2003）
extends: common/union-2003
id: 文物統一編號

fields:
  # Footnote 12: the main title (主要題名) alone.
  書畫品名: {property: dcterms:title, aliases: [書畫品名(主要題名), 書畫品名-主要題名]}
  作者: {property: dcterms:creator, split: [;, ；]}
  # Both levels in one cell, as 花草-水仙, or each in a field of its own. 問題彙整 calls it 作品內容.
  主題內容: {property: dcterms:subject, split: [;, ；], level_separator: "-", replace: {－: "-"}, aliases: 作品內容}
  主題內容-第一層: {split: [;, ；], aliases: 作品內容-第一層}
  主題內容-第二層: {split: [;, ；], aliases: 作品內容-第二層}
  卡片中文展覽說明: dcterms:description
  創作時間: dcterms:created
  藏品類型: {property: [dcterms:type, cdwa:classification], type: term}
  本幅尺寸(公分): {property: cdwa:measurement, dimension: 本幅, unit: cm, split: [;, ；]}
  文物統一編號: [dcterms:identifier, cdwa:repositoryNumber]
  創作語文: {property: dcterms:language, type: term, split: [;, ；]}
  參考資料: {property: [dcterms:isReferencedBy, cdwa:citation], split: [;, ；]}
  版權: dcterms:rightsHolder

  分層主題: {property: dcterms:subject, levels: [主題內容-第一層, 主題內容-第二層]}
  型式: {property: dcterms:type, type: dcmitype, value: 靜態圖像}
  # No field names the holder. 步驟一 lists the project under this one.
  所屬機構: {property: cdwa:repository, value: 國立故宮博物院}

dc:
  title: "{書畫品名}"
  creator: "{作者}"
  subject:
    - "{主題內容}"
    - "{分層主題}"
  description: "{卡片中文展覽說明}"
  date: "{創作時間}"
  type: "{藏品類型}"
  format: "{本幅尺寸(公分)}"
  identifier: "{文物統一編號}"
  language: "{創作語文}"
  relation: "{參考資料}"
  rights: "{版權}"

dacatalog:
  project: 故宮書畫數位典藏子計畫
  creator: 國立故宮博物院
  categories: 內容主題:書畫:{藏品類型}
