# From the crosswalk report of October 2010, table 2. A record is one item (件).
name: taiwan-historica
title:
  en: Taiwan Historica, government archives (2010)
  zh: 國史館臺灣文獻館 檔案（2010）
shapes: union-catalog
id: 館藏號

fields:
  館藏號: dcterms:identifier
  類型:
  描述層次: {property: dcterms:type, type: term}
  題名: dcterms:title
  時間: dcterms:created
  產生者: dcterms:creator
  標題資訊: dcterms:subject
  全宗名:
  副全宗名:
  系列名:
  副系列名:
  宗名:
  冊名:
  關鍵詞: dcterms:subject
  原件使用限制: dcterms:accessRights
  人名: {property: dcterms:subject, type: agent, split: " "}
  # Not in the report. The union catalogue asks for both, so add them to the table where you have them.
  原始資料網址:
  縮圖網址:

  檔案層級:
    property: dcterms:isPartOf
    levels: [全宗名, 副全宗名, 系列名, 副系列名, 宗名, 冊名]
  型式:
    property: dcterms:type
    type: dcmitype
    value:
      first:
        # Footnote 4: a picture is a still image.
        - {value: 靜態圖像, when: {類型: [圖, 圖像, 地圖, 照片, 相片]}}
        - 文字
  出版單位: {property: dcterms:publisher, value: 國史館臺灣文獻館}
  載體: {property: dcterms:medium, value: 紙}

# Table 5 marks these —, but for 使用限制: it gives that to Rights, and table 2, which stands, leaves it out.
# 產地 of table 1 is 產生地 in table 5.
ignore: [典藏單位, 內容描述, 產地, 產生地, 傳記歷史註, 範圍與內容, 實體描述—數量, 語文, 版本, 來源, 保存狀況, 使用限制, 備註]

dc:
  title: "{題名}"
  creator: "{產生者}"
  subject:
    - 標題資訊：{標題資訊}
    - 關鍵字：{關鍵詞}
    - {value: "人名：{人名}", join: " "}
  publisher: "{出版單位}"
  date: "{時間}"
  type:
    - 檔案：{描述層次}
    - 型式：{型式}
  format: 格式：{載體}
  identifier: "{館藏號}"
  relation: "{檔案層級}"
  rights:
    - 典藏單位：國史館臺灣文獻館
    - 原件使用限制：{原件使用限制}

dacatalog:
  project: 國史館臺灣文獻館檔案數位典藏
  creator: 國史館臺灣文獻館
  categories: 典藏機構與計畫:國史館臺灣文獻館:{全宗名}
  hyperlink: "{原始資料網址}"
  icon: "{縮圖網址}"
