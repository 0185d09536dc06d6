# From the union catalogue report of 2003: crosswalk 16. A record is one word of an inscription,
# and has no title. The bronze is its source, and the find-spot its coverage (問題彙整, 步驟二 (3)).
name: pre-qin-lexicon
title:
  en: Academia Sinica, lexicon of pre-Qin bronzes and slips (2003)
  zh: 中央研究院 先秦金文簡牘詞彙資料庫（2003）
extends: common/language-archive
id: Lex_no[詞彙序號]<Lex_data[金文詞彙庫]>

fields:
  Class_type[內容分類]<Lex_data[金文詞彙庫]>: {property: dcterms:subject, type: term, split: [;, ；]}
  # Old Chinese. 未知 and 不詳 are words like any other here.
  Lexicon[詞彙]<Lex_data[金文詞彙庫]>: {property: dcterms:description, language: och, nulls: [0]}
  Pos_type[詞類]<Lex_data[金文詞彙庫]>: {property: dcterms:description, split: [;, ；]}
  Lex_no[詞彙序號]<Lex_data[金文詞彙庫]>: dcterms:identifier
  Bronze_no[器號]<Lex_data[金文詞彙庫]>: {split: [;, ；]}
  Bronze_Name[器名]<Lex_data[金文詞彙庫]>: {split: [;, ；]}
  # A term and no date, since the calendars begin with the Han.
  Bronze_Period[時代]<Lex_data[金文詞彙庫]>: {property: dcterms:temporal, type: term, split: [;, ；]}
  Bronze_Excavation[出土地]<Lex_data[金文詞彙庫]>: {property: [dcterms:spatial, cdwa:discoveryPlace], split: [;, ；]}

  # Many bronzes share a name, so the number is part of the node's label.
  青銅器:
    property: dcterms:source
    type: term
    value: "{Bronze_no[器號]<Lex_data[金文詞彙庫]>} {Bronze_Name[器名]<Lex_data[金文詞彙庫]>}"
  典藏名稱: {value: 先秦金文簡牘詞彙資料庫}

dc:
  subject: "{Class_type[內容分類]<Lex_data[金文詞彙庫]>}"
  description:
    - "{Lexicon[詞彙]<Lex_data[金文詞彙庫]>}"
    - "{Pos_type[詞類]<Lex_data[金文詞彙庫]>}"
  identifier: "{Lex_no[詞彙序號]<Lex_data[金文詞彙庫]>}"
  source:
    - "{Bronze_no[器號]<Lex_data[金文詞彙庫]>}"
    - "{Bronze_Name[器名]<Lex_data[金文詞彙庫]>}"
  coverage:
    - "{Bronze_Period[時代]<Lex_data[金文詞彙庫]>}"
    - "{Bronze_Excavation[出土地]<Lex_data[金文詞彙庫]>}"
