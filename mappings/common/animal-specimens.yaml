# What crosswalks 6 and 9 of the 2003 report share. A record is one specimen (footnotes 17 and 18).
# The species' name, description and literature are in the record, or in two more files:
#   --table 物種名錄=species.csv    with the columns 拉丁動物學名, 種/中文 and 型態特徵
#   --table 文獻資料=papers.csv     with the columns 拉丁動物學名, 文獻標題 and 文獻出處/書刊名
# The report names no key between them, so the Latin name is used.
# Under Date, "1." and "2." number two choices and are no part of a name. The second is unticked.
extends: common/union-2003
id: 標本紀錄/標本館號
prefixes:
  dwc: http://rs.tdwg.org/dwc/terms/
  dwciri: http://rs.tdwg.org/dwc/iri/
tables:
  物種名錄: {match: 拉丁動物學名}
  文獻資料: {match: 拉丁動物學名}

fields:
  拉丁動物學名: {property: [dcterms:title, dwc:scientificName], language: none}
  物種名錄：種/中文: {property: [dcterms:title, dwc:vernacularName], table: 物種名錄, column: 種/中文, split: [;, ；]}
  物種名錄：型態特徵: {property: [dcterms:description, cdwa:physicalAppearance], table: 物種名錄, column: 型態特徵}
  標本資料：標本採集資訊/提供者/中文姓名: {property: dcterms:contributor, split: [;, ；]}
  標本資料：標本採集資訊/主要採集者姓名/中文: {property: [dcterms:contributor, dwciri:recordedBy], split: [;, ；]}
  標本採集資訊/採集期間/起:
  標本採集資訊/採集期間/迄:
  標本紀錄/標本類型: {property: dcterms:type, type: term, split: [;, ；]}
  標本特徵資訊/標本體長: {property: cdwa:measurement, dimension: 體長, split: [;, ；]}
  標本紀錄/標本館號: [dcterms:identifier, cdwa:repositoryNumber, dwc:catalogNumber]
  文獻資料：文獻標題: {table: 文獻資料, column: 文獻標題}
  文獻資料：文獻出處/書刊名: {table: 文獻資料, column: 文獻出處/書刊名}
  標本採集地理資訊/行政區/採集來源國家的第一級次區(行政分區縣市)/中文:
  標本採集地理資訊/行政區/採集來源國家的第二級次區(行政分區鄉鎮)/中文:
  標本採集地理資訊/最近具名地點:

  採集期間:
    property: [dcterms:date, dwc:eventDate]
    value: "{標本採集資訊/採集期間/起}~{標本採集資訊/採集期間/迄}"
  採集地:
    property: [dcterms:spatial, cdwa:discoveryPlace]
    levels:
      - 標本採集地理資訊/行政區/採集來源國家的第一級次區(行政分區縣市)/中文
      - 標本採集地理資訊/行政區/採集來源國家的第二級次區(行政分區鄉鎮)/中文
      - 標本採集地理資訊/最近具名地點
  採集地名: {property: dwc:locality, value: "{標本採集地理資訊/最近具名地點}"}
  # One value a paper, so that each title stays with its journal. Papers come in any language.
  文獻:
    property: [dcterms:relation, dwc:associatedReferences]
    language: none
    value: "{文獻資料：文獻標題}，{文獻資料：文獻出處/書刊名}"
  型式: {property: dcterms:type, type: dcmitype, value: 實體物件}
  # No field names the holder. 步驟一 lists the project under this one.
  所屬機構: {property: cdwa:repository, value: 中央研究院}

  # More terms for a Darwin Core Archive. Each that repeats a record's text has `published_with`, so that a
  # mapping which extends this one, and hides that text, need not know of the term.
  DwC縣市:
    property: dwc:county
    value: "{標本採集地理資訊/行政區/採集來源國家的第一級次區(行政分區縣市)/中文}"
    published_with: 採集地
  DwC鄉鎮:
    property: dwc:municipality
    value: "{標本採集地理資訊/行政區/採集來源國家的第二級次區(行政分區鄉鎮)/中文}"
    published_with: 採集地
  DwC紀錄類型: {property: dwc:basisOfRecord, language: none, value: PreservedSpecimen}
  DwC界: {property: dwc:kingdom, language: none, value: Animalia}
  DwC採集者:
    property: dwc:recordedBy
    value: "{標本資料：標本採集資訊/主要採集者姓名/中文}"
    published_with: 標本資料：標本採集資訊/主要採集者姓名/中文
  DwC模式標本:
    property: dwc:typeStatus
    language: none
    value: "{標本紀錄/標本類型}"
    published_with: 標本紀錄/標本類型
    lookup: {正模標本: holotype, 副模標本: paratype, 複模標本: isotype, 選模標本: lectotype, 新模標本: neotype, 模式標本: type}
    otherwise: ""
  DwC保存方式:
    property: dwc:preparations
    value: "{標本紀錄/標本類型}"
    published_with: 標本紀錄/標本類型
    exclude: [正模標本, 副模標本, 複模標本, 選模標本, 新模標本, 模式標本, 一般標本]

ignore: [物種生物資訊：出現時間]

dc:
  title:
    - "{拉丁動物學名}"
    - "{物種名錄：種/中文}"
  description: "{物種名錄：型態特徵}"
  contributor:
    - "{標本資料：標本採集資訊/提供者/中文姓名}"
    - "{標本資料：標本採集資訊/主要採集者姓名/中文}"
  date:
    - "{標本採集資訊/採集期間/起}"
    - "{標本採集資訊/採集期間/迄}"
  type: "{標本紀錄/標本類型}"
  format: "{標本特徵資訊/標本體長}"
  identifier: "{標本紀錄/標本館號}"
  relation: "{文獻}"
  coverage:
    - "{標本採集地理資訊/行政區/採集來源國家的第一級次區(行政分區縣市)/中文}"
    - "{標本採集地理資訊/行政區/採集來源國家的第二級次區(行政分區鄉鎮)/中文}"
    - "{標本採集地理資訊/最近具名地點}"

dacatalog:
  creator: 中央研究院
