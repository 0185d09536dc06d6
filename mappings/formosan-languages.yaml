# From the union catalogue report of 2003: crosswalk 5. A record is one text (文本).
# The table lists 日期-起 twice. The second year, month and day are read as 日期-迄.
name: formosan-languages
title:
  en: Academia Sinica, Formosan language archive (2003)
  zh: 中央研究院 臺灣南島語典藏（2003）
extends: common/language-archive
id: 文本號<文本層級>

fields:
  標題-中文<文本層級>: dcterms:title
  發音人-姓名(口述者)<文本層級>: {property: dcterms:creator, split: [;, ；]}
  # In whichever Formosan language the text was told.
  文本內容-原文<文本層級>: {property: dcterms:description, language: none}
  版權-出版者<文本層級>: {property: dcterms:publisher, split: [;, ；]}
  參與者-姓名(記錄者)<文本層級>: {property: dcterms:contributor, split: [;, ；]}
  日期-起-年(語料收集)<文本層級>:
  日期-起-月(語料收集)<文本層級>:
  日期-起-日(語料收集)<文本層級>:
  日期-迄-年(語料收集)<文本層級>:
  日期-迄-月(語料收集)<文本層級>:
  日期-迄-日(語料收集)<文本層級>:
  文類<文本層級>: {property: dcterms:type, type: term, split: [;, ；]}
  文本號<文本層級>: dcterms:identifier
  語言-漢名<文本層級>: {property: dcterms:language, type: term, split: [;, ；]}
  文本內容-聲音檔路徑<文本層級>: {property: dcterms:hasFormat, language: none, split: [;, ；]}
  版權-版權宣告<文本層級>: dcterms:rights

  收集起日:
    value: "{日期-起-年(語料收集)<文本層級>}年{日期-起-月(語料收集)<文本層級>}月{日期-起-日(語料收集)<文本層級>}日"
  收集迄日:
    value: "{日期-迄-年(語料收集)<文本層級>}年{日期-迄-月(語料收集)<文本層級>}月{日期-迄-日(語料收集)<文本層級>}日"
  收集期間: {property: dcterms:created, value: "{收集起日}~{收集迄日}"}
  典藏名稱: {value: 臺灣南島語典藏}

# Footnote 16 withdraws the translation. It writes 本文 where the table has 文本.
ignore: [文本內容-中譯*, 本文內容-中譯*]

dc:
  title: "{標題-中文<文本層級>}"
  creator: "{發音人-姓名(口述者)<文本層級>}"
  description: "{文本內容-原文<文本層級>}"
  publisher: "{版權-出版者<文本層級>}"
  contributor: "{參與者-姓名(記錄者)<文本層級>}"
  date:
    - "{收集起日}"
    - "{收集迄日}"
  type: "{文類<文本層級>}"
  identifier: "{文本號<文本層級>}"
  language: "{語言-漢名<文本層級>}"
  relation: "{文本內容-聲音檔路徑<文本層級>}"
  rights: "{版權-版權宣告<文本層級>}"

dacatalog:
  categories: 內容主題:語言:{典藏名稱}:{語言-漢名<文本層級>}
