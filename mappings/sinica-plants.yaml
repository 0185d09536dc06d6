# From the union catalogue report of 2003: crosswalk 10, and the fifth pilot of 步驟四.
# A record is one specimen (footnote 19). Its names are in the record, or in a second file:
#   --table 物種名錄=species.csv
# with the columns 物種編號, 界, 門, 綱, 目, 科名, 屬名, 種名, 亞種名, 變種名 and 中文名.
#
# The pilots' table lost Contributor and Date, so they are the questionnaire's. Its 一級分區中文名
# stands over 一級分區區中文名. The two tables spell the altitudes differently (地點位置 or 地理位置,
# 上限 or 上線), and each spelling is read.
name: sinica-plants
title:
  en: Academia Sinica, native plant specimens of Taiwan (2003)
  zh: 中央研究院 臺灣本土植物標本（2003）
extends: common/union-2003
id: 標本典藏資料/標本館號
prefixes:
  dwc: http://rs.tdwg.org/dwc/terms/
  dwciri: http://rs.tdwg.org/dwc/iri/
tables:
  物種名錄: {match: 物種編號}

fields:
  # The report names no key to the species table, so this one is ours.
  物種編號:
  # 問題彙整, 步驟五 (1) adds these four for the category path.
  界: {table: 物種名錄}
  門: {property: dwc:phylum, language: none, table: 物種名錄}
  綱: {property: dwc:class, language: none, table: 物種名錄}
  目: {property: dwc:order, language: none, table: 物種名錄}
  物種名錄欄位元素：科名: {table: 物種名錄, column: 科名}
  物種名錄欄位元素：屬名: {property: dwc:genus, language: none, table: 物種名錄, column: 屬名}
  物種名錄欄位元素：種名: {property: dwc:specificEpithet, language: none, table: 物種名錄, column: 種名}
  # 學名 adds the rank, so one that is typed already is taken off.
  物種名錄欄位元素：亞種名: {table: 物種名錄, column: 亞種名, replace: {subsp.: "", ssp.: ""}}
  物種名錄欄位元素：變種名: {table: 物種名錄, column: 變種名, replace: {var.: ""}}
  物種名錄欄位元素：中文名: {property: [dcterms:title, dwc:vernacularName], table: 物種名錄, column: 中文名, split: [;, ；]}
  標本鑑定資訊/鑑定者/鑑定者中文姓名: {property: [dcterms:creator, dwciri:identifiedBy], split: [;, ；]}
  標本特徵資訊/物候資料-花期/物候資料-花期(中文):
  標本特徵資訊/物候資料-果期/物候資料-果期(中文):
  標本特徵資訊/花色: {property: cdwa:color, split: [;, ；]}
  標本特徵資訊/果色: {property: cdwa:color, split: [;, ；]}
  標本特徵資訊/其他特徵備註:
  標本採集資訊/採集者/採集者中文名: {property: [dcterms:contributor, dwciri:recordedBy], split: [;, ；]}
  標本採集資訊/採集日期: [dcterms:date, dwc:eventDate]
  標本採集資訊/標本類型: {property: dcterms:type, type: term, split: [;, ；]}
  標本典藏資料/標本館號: [dcterms:identifier, cdwa:repositoryNumber, dwc:catalogNumber]
  標本採集地理位置/行政分區/一級分區中文名: {aliases: 標本採集地理位置/行政分區/一級分區區中文名}
  標本採集地理位置/行政分區/二級分區中文名:
  標本採集地理位置/行政分區/三級分區中文名:
  標本採集地理位置/地名/中文地名:
  標本採集地理位置/其他描述: [dcterms:coverage, dwc:locationRemarks]
  # A lower limit of 0 can be sea level, so here it is no null.
  標本採集地點位置/海拔高度/下限: {nulls: [未知, 不詳, -- UNIT], aliases: 標本採集地理位置/海拔高度/下限}
  標本採集地點位置/海拔高度/上限: {aliases: [標本採集地理位置/海拔高度/上限, 標本採集地理位置/海拔高度/上線]}
  標本典藏資料/典藏單位: [dcterms:rightsHolder, cdwa:repository]

  學名:
    property: [dcterms:title, dwc:scientificName]
    language: none
    value: "{物種名錄欄位元素：屬名} {物種名錄欄位元素：種名} subsp. {物種名錄欄位元素：亞種名} var. {物種名錄欄位元素：變種名}"
  種下名:
    property: dwc:infraspecificEpithet
    language: none
    value: {first: ["{物種名錄欄位元素：變種名}", "{物種名錄欄位元素：亞種名}"]}
  所屬界: {property: dwc:kingdom, language: none, value: {first: ["{界}", 植物界]}}
  科: {property: dwc:family, language: none, value: "{物種名錄欄位元素：科名}"}
  所屬科:
    property: dcterms:subject
    language: none
    levels: [所屬界, 門, 綱, 目, 物種名錄欄位元素：科名]
  # Empty for a specimen that is known only to its genus.
  所屬種: {value: {value: "{學名}", when: 物種名錄欄位元素：種名}}
  分類群:
    property: dwciri:toTaxon
    language: none
    levels: [所屬界, 門, 綱, 目, 物種名錄欄位元素：科名, 物種名錄欄位元素：屬名, 所屬種]
  # Without its label, 紅色 could be the flower's or the fruit's.
  特徵:
    property: dcterms:description
    value:
      - 花期：{標本特徵資訊/物候資料-花期/物候資料-花期(中文)}
      - 果期：{標本特徵資訊/物候資料-果期/物候資料-果期(中文)}
      - 花色：{標本特徵資訊/花色}
      - 果色：{標本特徵資訊/果色}
      - "{標本特徵資訊/其他特徵備註}"
  採集地:
    property: [dcterms:spatial, cdwa:discoveryPlace]
    levels:
      - 標本採集地理位置/行政分區/一級分區中文名
      - 標本採集地理位置/行政分區/二級分區中文名
      - 標本採集地理位置/行政分區/三級分區中文名
      - 標本採集地理位置/地名/中文地名
  採集地名: {property: dwc:locality, value: "{標本採集地理位置/地名/中文地名}"}
  型式: {property: dcterms:type, type: dcmitype, value: 實體物件}

  # 問題彙整, 步驟五 (4): 0 and 0 is no altitude, but 0 to 300 is. Altitudes are in metres.
  海拔上限:
    property: dwc:maximumElevationInMeters
    type: number
    replace: {公尺: "", m: ""}
    exclude: [0.0, 0.00]
    value: "{標本採集地點位置/海拔高度/上限}"
  所填下限:
    replace: {公尺: "", m: ""}
    nulls: []
    value: "{標本採集地點位置/海拔高度/下限}"
  海拔下限:
    property: dwc:minimumElevationInMeters
    type: number
    nulls: []
    value:
      first:
        - {value: "{所填下限}", when: 海拔上限}
        - {value: "{所填下限}", unless: {所填下限: [0, 0.0, 0.00]}}
  # Joined from a list, so that equal limits are shown once.
  海拔兩端: {nulls: [], value: ["{海拔下限}", "{海拔上限}"]}
  海拔: {value: {value: "{海拔兩端}", join: "~"}}

  # More terms for a Darwin Core Archive. Each that repeats a record's text has `published_with`, so that a
  # mapping which extends this one, and hides that text, need not know of the term.
  DwC縣市:
    property: dwc:county
    value: "{標本採集地理位置/行政分區/一級分區中文名}"
    published_with: 採集地
  DwC鄉鎮:
    property: dwc:municipality
    value: "{標本採集地理位置/行政分區/二級分區中文名}"
    published_with: 採集地
  DwC紀錄類型: {property: dwc:basisOfRecord, language: none, value: PreservedSpecimen}
  DwC採集者:
    property: dwc:recordedBy
    value: "{標本採集資訊/採集者/採集者中文名}"
    published_with: 標本採集資訊/採集者/採集者中文名
  DwC鑑定者:
    property: dwc:identifiedBy
    value: "{標本鑑定資訊/鑑定者/鑑定者中文姓名}"
    published_with: 標本鑑定資訊/鑑定者/鑑定者中文姓名
  DwC備註:
    property: dwc:occurrenceRemarks
    value: "{特徵}"
    published_with: 特徵
  DwC分類階層:
    property: dwc:taxonRank
    published_with: 學名
    language: none
    value:
      first:
        - {value: variety, when: 物種名錄欄位元素：變種名}
        - {value: subspecies, when: 物種名錄欄位元素：亞種名}
        - {value: species, when: 物種名錄欄位元素：種名}
        - {value: genus, when: 物種名錄欄位元素：屬名}
  # Darwin Core has no term for a village.
  DwC上層地理區:
    property: dwc:higherGeography
    published_with: 採集地
    value: "{標本採集地理位置/行政分區/一級分區中文名} | {標本採集地理位置/行政分區/二級分區中文名} | {標本採集地理位置/行政分區/三級分區中文名}"
  DwC模式標本:
    property: dwc:typeStatus
    language: none
    value: "{標本採集資訊/標本類型}"
    published_with: 標本採集資訊/標本類型
    lookup: {正模標本: holotype, 副模標本: paratype, 複模標本: isotype, 選模標本: lectotype, 新模標本: neotype, 模式標本: type}
    otherwise: ""
  DwC保存方式:
    property: dwc:preparations
    value: "{標本採集資訊/標本類型}"
    published_with: 標本採集資訊/標本類型
    exclude: [正模標本, 副模標本, 複模標本, 選模標本, 新模標本, 模式標本, 一般標本]

dc:
  title:
    - "{學名}"
    - "{物種名錄欄位元素：中文名}"
  creator: "{標本鑑定資訊/鑑定者/鑑定者中文姓名}"
  subject: "{物種名錄欄位元素：科名}"
  description: "{特徵}"
  contributor: "{標本採集資訊/採集者/採集者中文名}"
  date: "{標本採集資訊/採集日期}"
  type: "{標本採集資訊/標本類型}"
  identifier: "{標本典藏資料/標本館號}"
  coverage:
    - "{標本採集地理位置/行政分區/一級分區中文名}"
    - "{標本採集地理位置/行政分區/二級分區中文名}"
    - "{標本採集地理位置/行政分區/三級分區中文名}"
    - "{標本採集地理位置/地名/中文地名}"
    - "{標本採集地理位置/其他描述}"
    - 海拔：{海拔} 公尺
  rights: "{標本典藏資料/典藏單位}"

dacatalog:
  project: 臺灣本土植物數位典藏計畫-臺灣本土植物資料庫
  creator: 中央研究院
  categories: 內容主題:生物:{所屬界}:{門}:{綱}:{目}:{物種名錄欄位元素：科名}:{物種名錄欄位元素：屬名}:{物種名錄欄位元素：種名}
