# From the union catalogue report of 2003: crosswalk 18, and the third pilot of 步驟四. A record is one item (件).
# The pilots' table adds 參考資源 as the source. By 問題彙整 the fonds' dates are no coverage, the date stays
# Chinese, and an empty end is left out. The cataloguer has no tick, and is private.
name: imh-diplomatic-archives
title:
  en: Institute of Modern History, diplomatic and economic archives (2003)
  zh: 中央研究院近代史研究所 近代外交經濟重要檔案（2003）
extends: common/union-2003
id: 館藏號<件層次>

# An item takes its rights from its fonds and its source from its file, unless it has those fields itself.
tables:
  全宗: {match: 全宗號<全宗層次>}
  卷: {match: 卷號<卷層次>}

fields:
  題名<件層次>: dcterms:title
  產生者<件層次>: {property: dcterms:creator, split: [;, ；]}
  描述<件層次>: dcterms:description
  處理資訊-著錄者<件層次>: {property: cdwa:cataloger, private: true}
  時間-起-朝代<件層次>:
  時間-起-年號<件層次>:
  時間-起-年<件層次>:
  時間-起-閏<件層次>:
    lookup: {是: 閏, Y: 閏, y: 閏, 1: 閏, true: 閏, TRUE: 閏, 否: "", N: "", n: "", false: "", FALSE: ""}
  時間-起-月<件層次>:
  時間-起-日<件層次>:
  時間-迄-朝代<件層次>:
  時間-迄-年號<件層次>:
  時間-迄-年<件層次>:
  時間-迄-閏<件層次>:
    lookup: {是: 閏, Y: 閏, y: 閏, 1: 閏, true: 閏, TRUE: 閏, 否: "", N: "", n: "", false: "", FALSE: ""}
  時間-迄-月<件層次>:
  時間-迄-日<件層次>:
  資料型式<件層次>: {property: [dcterms:type, cdwa:workType], type: term}
  頁數<件層次>: {property: cdwa:measurement, dimension: 頁數, unit: 頁}
  館藏號<件層次>: [dcterms:identifier, cdwa:repositoryNumber]
  參考資源<卷層次>: {property: dcterms:source, table: 卷, split: [;, ；]}
  語文<件層次>: {property: dcterms:language, type: term, split: [;, ；]}
  影像檔<件層次>: {property: dcterms:hasFormat, language: none, split: [;, ；]}
  版權<全宗層次>: {property: dcterms:rights, table: 全宗}
  # Not in the report's table. They find the item's row in each of the two tables.
  全宗號<全宗層次>:
  卷號<卷層次>:

  時間-起:
    value: "{時間-起-朝代<件層次>}{時間-起-年號<件層次>}{時間-起-年<件層次>}年\
      {時間-起-閏<件層次>}{時間-起-月<件層次>}月{時間-起-日<件層次>}日"
    # For cells typed with their unit, as 十八年 or 正月, and 民國 typed as both 朝代 and 年號.
    replace: {年年: 年, 閏閏: 閏, 月月: 月, 日日: 日, 民國民國: 民國}
  時間-迄:
    value: "{時間-迄-朝代<件層次>}{時間-迄-年號<件層次>}{時間-迄-年<件層次>}年\
      {時間-迄-閏<件層次>}{時間-迄-月<件層次>}月{時間-迄-日<件層次>}日"
    replace: {年年: 年, 閏閏: 閏, 月月: 月, 日日: 日, 民國民國: 民國}
  時間: {property: dcterms:created, value: "{時間-起}~{時間-迄}"}
  型式: {property: dcterms:type, type: dcmitype, value: 文字}
  # No field names the holder. The table's heading names this one.
  所屬機構: {property: cdwa:repository, value: 中央研究院近代史研究所}

ignore: [時間-朝代<全宗層次>, 時間-年代<全宗層次>]

dc:
  title: "{題名<件層次>}"
  creator: "{產生者<件層次>}"
  description: "{描述<件層次>}"
  date:
    - "{時間-起}"
    - "{時間-迄}"
  type: "{資料型式<件層次>}"
  format: "{頁數<件層次>}"
  identifier: "{館藏號<件層次>}"
  source: "{參考資源<卷層次>}"
  language: "{語文<件層次>}"
  relation: "{影像檔<件層次>}"
  rights: "{版權<全宗層次>}"

dacatalog:
  project: 近代外交經濟重要檔案數位典藏計畫
  creator: 中央研究院近代史研究所
  categories: 內容主題:檔案:近代外交經濟重要檔案
