# From the union catalogue report of 2003: crosswalk 14, where ▼ is a tick. A page break cuts the
# title's field name in two. A record is one passage of a song, so its id needs both numbers.
name: southern-min-archive
title:
  en: Academia Sinica and Yuan Ze University, Southern Min archive (2003)
  zh: 中央研究院、元智大學 閩南語典藏（2003）
extends: common/language-archive
id: "{title_id[歌名編號]<min_hakka_title[渡臺悲歌]>}-{body_id[歌詞編號]<min_hakka_body[渡臺悲歌]>}"

fields:
  title_name[歌名]<min_hakka_title[渡臺悲歌]>: dcterms:title
  # Southern Min or Hakka, and no field says which.
  body[歌詞]<min_hakka_body[渡臺悲歌]>: {property: dcterms:description, language: none}
  title_id[歌名編號]<min_hakka_title[渡臺悲歌]>: dcterms:identifier
  body_id[歌詞編號]<min_hakka_body[渡臺悲歌]>: dcterms:identifier

  典藏名稱: {value: 閩南語典藏}

dc:
  title: "{title_name[歌名]<min_hakka_title[渡臺悲歌]>}"
  description: "{body[歌詞]<min_hakka_body[渡臺悲歌]>}"
  identifier:
    - "{title_id[歌名編號]<min_hakka_title[渡臺悲歌]>}"
    - "{body_id[歌詞編號]<min_hakka_body[渡臺悲歌]>}"
