# From the union catalogue report of 2003: crosswalk 13. A record is one passage (基本單元).
# Footnote 23 doubts these fields, and nothing later revises them, so they stand as given.
# It has no identifier, so ids come from the content, unless --id names a key column.
name: early-mandarin-lexicon
title:
  en: Academia Sinica, Early Mandarin lexicon (2003)
  zh: 中央研究院 近代漢語詞彙庫（2003）
extends: common/language-archive

fields:
  文素一<層級標誌>: dcterms:title
  (斷詞標記文本)<基本單元>: dcterms:description
  (原始文本)<基本單元>: dcterms:description

  典藏名稱: {value: 近代漢語詞彙庫}

dc:
  title: "{文素一<層級標誌>}"
  description:
    - "{(斷詞標記文本)<基本單元>}"
    - "{(原始文本)<基本單元>}"
