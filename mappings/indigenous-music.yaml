# From the union catalogue report of 2003: crosswalk 27. A record is a recording or a score.
# It has no identifier, so ids come from the content, unless --id names a key column.
name: indigenous-music
title:
  en: Academia Sinica, Taiwan indigenous peoples archive, music (2003)
  zh: 中央研究院 臺灣原住民數位典藏 音樂（2003）
extends: common/indigenous-archive

fields:
  標題: dcterms:title
  演唱者: {property: dcterms:creator, split: [;, ；]}
  內容摘要: dcterms:description
  錄音者／研究者: {property: dcterms:contributor, split: [;, ；]}
  採錄時間: dcterms:created
  資料名稱: {property: [dcterms:type, cdwa:workType], type: term, split: [;, ；]}
  材質: {property: [dcterms:medium, cdwa:material], type: term, split: [;, ；]}
  資料長度／頁數: {property: dcterms:extent, split: [;, ；]}
  曲調來源: dcterms:source
  歌詞語言: {property: dcterms:language, type: term, split: [;, ；]}
  相關資料: dcterms:relation
  錄音地點／今地名: {property: [dcterms:spatial, cdwa:creationPlace], split: [;, ；]}

  # In a running time, 分 is minutes.
  長度: {property: cdwa:measurement, dimension: 長度, value: "{資料長度／頁數}", replace: {分鐘: 分, 分: 分鐘}}
  典藏名稱: {value: 音樂}
  型式:
    value:
      first:
        - {value: 文字, when: {資料名稱: [樂譜, 歌譜, 曲譜, 歌詞]}}
        - 聲音

dc:
  title: "{標題}"
  creator: "{演唱者}"
  description: "{內容摘要}"
  contributor: "{錄音者／研究者}"
  date: "{採錄時間}"
  type: ["{資料名稱}", "{材質}"]
  format: "{資料長度／頁數}"
  source: "{曲調來源}"
  language: "{歌詞語言}"
  relation: "{相關資料}"
  coverage: "{錄音地點／今地名}"
