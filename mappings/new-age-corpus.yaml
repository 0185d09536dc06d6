# From the union catalogue report of 2003: crosswalk 15. A record is one recording, and has no title.
# Footnote 25 doubts these fields, and nothing later revises them, so they stand as given.
# It has no identifier, so ids come from the content, unless --id names a key column.
name: new-age-corpus
title:
  en: Academia Sinica, New Age speech corpus (2003)
  zh: 中央研究院 新世紀語料庫（2003）
extends: common/language-archive

fields:
  record_date[錄音時間]<header>: dcterms:created
  speech_type_i[語音資料型態 I]<header>: {property: dcterms:type, type: term, split: [;, ；]}
  speech_type_ii[語音資料型態 II]<header>: {property: dcterms:type, type: term, split: [;, ；]}
  sampling_rate[取樣率]<header>: {property: dcterms:format, language: none}
  record_type[錄音型態]<header>: {property: dcterms:format, type: term, split: [;, ；]}
  Language[語言種類]<header>: {property: dcterms:language, type: term, split: [;, ；]}
  record_place[錄音地點]<header>: {property: [dcterms:spatial, cdwa:creationPlace], split: [;, ；]}

  # The standard rates in hertz, however they are typed. Any other stays text alone.
  取樣頻率:
    property: cdwa:measurement
    dimension: 取樣率
    unit: Hz
    value: "{sampling_rate[取樣率]<header>}"
    replace: {" ": "", ",": "", Hz: "", hz: "", HZ: "", K: k}
    lookup: {
      8k: 8000, 11.025k: 11025, 16k: 16000, 22.05k: 22050, 32k: 32000, 44.1k: 44100, 48k: 48000, 96k: 96000,
      8000: 8000, 11025: 11025, 16000: 16000, 22050: 22050, 32000: 32000, 44100: 44100, 48000: 48000, 96000: 96000,
    }
    otherwise: ""
  典藏名稱: {value: 新世紀語料庫}
  型式: {value: 聲音}

dc:
  date: "{record_date[錄音時間]<header>}"
  type:
    - "{speech_type_i[語音資料型態 I]<header>}"
    - "{speech_type_ii[語音資料型態 II]<header>}"
  format:
    - "{sampling_rate[取樣率]<header>}"
    - "{record_type[錄音型態]<header>}"
  language: "{Language[語言種類]<header>}"
  coverage: "{record_place[錄音地點]<header>}"
