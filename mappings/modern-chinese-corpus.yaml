# From the union catalogue report of 2003: crosswalk 12. A record is one article.
# The heading's 與料庫 is a slip for 語料庫: the name is that of 步驟一.
name: modern-chinese-corpus
title:
  en: Academia Sinica, corpus and treebank of twentieth-century Chinese (2003)
  zh: 中央研究院 二十世紀漢語語料庫與句法結構語料庫（2003）
extends: common/language-archive
id: Articleno[編號]<corpus3[文本語料庫]>

fields:
  Title[標題]<corpus3[文本語料庫]>: dcterms:title
  Subject[主題]<corpus3[文本語料庫]>: {property: dcterms:subject, type: term, split: [;, ；]}
  SubjectClass[主題分類]<corpus3[文本語料庫]>: {property: dcterms:subject, type: term, split: [;, ；]}
  Tag[斷詞標記文本]<corpus3[文本語料庫]>: dcterms:description
  Tree[中文剖析樹]<corpus3[文本語料庫]>: dcterms:description
  Style[文體]<corpus3[文本語料庫]>: {property: dcterms:description, split: [;, ；]}
  Type[文類]<corpus3[文本語料庫]>: {property: dcterms:type, type: term, split: [;, ；]}
  Method[語式]<corpus3[文本語料庫]>: {property: dcterms:type, type: term, split: [;, ；]}
  Articleno[編號]<corpus3[文本語料庫]>: dcterms:identifier
  Media[媒體]<corpus3[文本語料庫]>: {property: dcterms:source, type: term, split: [;, ；]}
  PublishLocation[出版地]<corpus3[文本語料庫]>: {property: dcterms:spatial, split: [;, ；]}

  典藏名稱: {value: 二十世紀漢語語料庫與句法結構語料庫}

dc:
  title: "{Title[標題]<corpus3[文本語料庫]>}"
  subject:
    - "{Subject[主題]<corpus3[文本語料庫]>}"
    - "{SubjectClass[主題分類]<corpus3[文本語料庫]>}"
  description:
    - "{Tag[斷詞標記文本]<corpus3[文本語料庫]>}"
    - "{Tree[中文剖析樹]<corpus3[文本語料庫]>}"
    - "{Style[文體]<corpus3[文本語料庫]>}"
  type:
    - "{Type[文類]<corpus3[文本語料庫]>}"
    - "{Method[語式]<corpus3[文本語料庫]>}"
  identifier: "{Articleno[編號]<corpus3[文本語料庫]>}"
  source: "{Media[媒體]<corpus3[文本語料庫]>}"
  coverage: "{PublishLocation[出版地]<corpus3[文本語料庫]>}"
