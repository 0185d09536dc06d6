# From the union catalogue report of 2003: crosswalk 8. Its table has no ticks, and is taken whole.
# Subject's 青銅器-拓片器名 may be a slip for the title's field, which stands in where it is empty.
# Relation is read as two groups: the present or a former holder, with a publication, issue and page.
name: ihp-bronze-rubbings
title:
  en: Institute of History and Philology, rubbings of bronzes (2003)
  zh: 中央研究院歷史語言研究所 金文拓片及全形拓（2003）
extends: common/union-2003
id: 拓片編號

fields:
  青銅器名-拓片器名: [dcterms:title, dcterms:source]
  拓片描述-拓工: {property: dcterms:creator, split: [;, ；]}
  青銅器-拓片器名: {split: [;, ；]}
  拓片描述-技法: {property: cdwa:technique, type: term, split: [;, ；]}
  拓片描述-銘器數量: [dcterms:description, cdwa:components]
  題跋內容-題跋人: {property: dcterms:contributor, split: [;, ；]}
  拓片描述-拓片高廣: {property: cdwa:measurement, dimension: 拓片高廣, split: [;, ；]}
  拓片編號: [dcterms:identifier, cdwa:repositoryNumber]
  收藏歷史-收藏單位(現藏): [dcterms:rightsHolder, cdwa:repository]
  # In a table the cells of each group pair by place.
  收藏歷史-收藏單位(現藏)-書名期刊: {split: [;, ；]}
  收藏歷史-收藏單位(現藏)-卷期: {split: [;, ；]}
  收藏歷史-收藏單位(現藏)-頁碼: {split: [;, ；]}
  收藏歷史-收藏單位(舊藏): {property: cdwa:formerOwner, type: agent, split: [;, ；]}
  收藏歷史-收藏單位(舊藏)-書名期刊: {split: [;, ；]}
  收藏歷史-收藏單位(舊藏)-卷期: {split: [;, ；]}
  收藏歷史-收藏單位(舊藏)-頁碼: {split: [;, ；]}

  所拓器物:
    property: dcterms:subject
    type: term
    value: {first: ["{青銅器-拓片器名}", "{青銅器名-拓片器名}"]}
  現藏著錄:
    property: [dcterms:isReferencedBy, cdwa:citation]
    value:
      value: "{收藏歷史-收藏單位(現藏)-書名期刊} {收藏歷史-收藏單位(現藏)-卷期} {收藏歷史-收藏單位(現藏)-頁碼}"
      when: 收藏歷史-收藏單位(現藏)-書名期刊
  舊藏著錄:
    property: [dcterms:isReferencedBy, cdwa:citation]
    value:
      value: "{收藏歷史-收藏單位(舊藏)-書名期刊} {收藏歷史-收藏單位(舊藏)-卷期} {收藏歷史-收藏單位(舊藏)-頁碼}"
      when: 收藏歷史-收藏單位(舊藏)-書名期刊
  型式: {property: dcterms:type, type: dcmitype, value: 靜態圖像}
  # For a record that names no holder. 步驟一 lists the project under this one.
  所屬機構:
    property: cdwa:repository
    type: agent
    value: {value: 中央研究院歷史語言研究所, unless: 收藏歷史-收藏單位(現藏)}

dc:
  title: "{青銅器名-拓片器名}"
  creator: "{拓片描述-拓工}"
  subject: "{所拓器物}"
  description:
    - "{拓片描述-技法}"
    - "{拓片描述-銘器數量}"
  contributor: "{題跋內容-題跋人}"
  format: "{拓片描述-拓片高廣}"
  identifier: "{拓片編號}"
  source: "{青銅器名-拓片器名}"
  relation:
    - "{收藏歷史-收藏單位(現藏)} {現藏著錄}"
    - "{收藏歷史-收藏單位(舊藏)} {舊藏著錄}"
  rights: "{收藏歷史-收藏單位(現藏)}"

dacatalog:
  project: 拓片與古文書數位典藏計畫-金文拓片及全形拓
  creator: 中央研究院歷史語言研究所
  categories: 內容主題:金石拓片:金文拓片及全形拓
