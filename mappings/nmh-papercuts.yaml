# From the requirements report of 2005: CDWA by §7.2, Dublin Core by §7.3.
name: nmh-papercuts
title:
  en: National Museum of History, paper-cuts (2005)
  zh: 國立歷史博物館 剪紙（2005）
shapes: [basic, nmh-papercuts]
id: 入藏-藏品登錄資料-登錄號
language: zh-Hant

fields:
  藏品類型-館藏類型: {property: [dcterms:type, cdwa:classification], type: term}
  品名-中文品名: dcterms:title
  品名-英文品名: {property: dcterms:alternative, language: en}
  作者資料-姓名: dcterms:creator
  作者資料-別名/字號: {property: cdwa:otherName, of: 作者資料-姓名, split: ，}
  作者資料-出生地點: {property: cdwa:birthPlace, of: 作者資料-姓名, type: place}
  作者資料-生年-西曆-年:
  作者資料-生年-西曆-月:
  作者資料-生年-西曆-日:
  作者資料-卒年-西曆-年:
  作者資料-卒年-西曆-月:
  作者資料-卒年-西曆-日:
  作者資料-國籍: {property: cdwa:nationality, of: 作者資料-姓名}
  作者資料-族群: {property: cdwa:ethnicity, of: 作者資料-姓名}
  作者資料-籍貫: {property: cdwa:ancestralHome, of: 作者資料-姓名, type: place}
  作者資料-活動區域: {property: cdwa:placeOfActivity, of: 作者資料-姓名, type: place, split: ，}
  作者資料-創作地點: {property: cdwa:placeOfActivity, of: 作者資料-姓名, type: place}
  作品資料-西曆-起-年:
  作品資料-西曆-迄-年:
  材質-類別: {property: [dcterms:medium, cdwa:material], type: term}
  材質-色彩: {property: cdwa:color, split: 、}
  作品形式-尺寸-縱長: {property: cdwa:measurement, dimension: 縱長, unit: cm}
  作品形式-尺寸-橫長: {property: cdwa:measurement, dimension: 橫長, unit: cm}
  作品形式-技法-剪: {property: cdwa:technique, type: term}
  作品形式-技法-貼: {property: cdwa:technique, type: term}
  作品形式-技法-襯: {property: cdwa:technique, type: term}
  作品內容-題材-類別: {property: dcterms:subject, type: term}
  作品內容-用途-類別: {property: cdwa:workType, type: term}
  說明與詮釋: dcterms:description
  入藏-入藏日期: {property: cdwa:acquisitionDate, type: date}
  入藏-收藏地點-典藏單位: {property: [dcterms:rightsHolder, cdwa:repository]}
  藏品狀況-外觀描述-基底材狀況: {property: cdwa:condition, language: none}
  藏品狀況-外觀描述-媒材狀況: {property: cdwa:condition, language: none}
  藏品狀況-外觀描述-文物附屬狀況: {property: cdwa:condition, language: none}
  著錄-館內出版品-名稱: {property: cdwa:citation, type: entry}
  著錄-館內出版品-頁碼: {property: cdwa:citedPage, of: 著錄-館內出版品-名稱, language: none}
  著錄-館內出版品-圖版編號: {property: cdwa:citedNumber, of: 著錄-館內出版品-名稱, language: none}
  著錄-館內出版品-該出版品中文物說明: {property: cdwa:citationRemarks, of: 著錄-館內出版品-名稱}
  著錄-館外出版品-名稱: {property: cdwa:citation, type: entry}

  # Internal. 組件說明 quotes accession numbers, and 取得方式 names the former owner.
  入藏-藏品登錄資料-登錄號: {property: cdwa:repositoryNumber, private: true, language: none}
  藏品說明-組件說明: {property: cdwa:components, private: true}
  入藏-取得方式: {property: cdwa:transferMode, private: true}
  入藏-藏品原所有人: {property: cdwa:formerOwner, private: true}
  入藏-收藏地點-位置號: {property: cdwa:storageLocation, private: true}
  異動紀錄-現在位置-館內: {property: cdwa:storageLocation, private: true}
  藏品價值-保險-要保金額: {property: cdwa:cost, private: true, language: none}
  建檔紀錄-填表人: {property: cdwa:cataloger, private: true}
  建檔紀錄-建檔人: {property: cdwa:cataloger, private: true}

  作者生年:
    property: cdwa:birthDate
    of: 作者資料-姓名
    type: date
    value: "{作者資料-生年-西曆-年}年{作者資料-生年-西曆-月}月{作者資料-生年-西曆-日}日"
  作者卒年:
    property: cdwa:deathDate
    of: 作者資料-姓名
    type: date
    value: "{作者資料-卒年-西曆-年}年{作者資料-卒年-西曆-月}月{作者資料-卒年-西曆-日}日"
  創作年代: {property: dcterms:created, value: "{作品資料-西曆-起-年}~{作品資料-西曆-迄-年}"}
  型式: {property: dcterms:type, type: dcmitype, value: 實體物件}

ignore: ["*-中曆-*"]

dc:
  title: "{品名-中文品名}"
  creator: "{作者資料-姓名}"
  subject: 題材 - 類別：{作品內容-題材-類別}
  description: "{說明與詮釋}"
  date: "{創作年代}"
  type: "{藏品類型-館藏類型}"
  format:
    - 縱長：{作品形式-尺寸-縱長}
    - 橫長：{作品形式-尺寸-橫長}
  relation:
    - "{著錄-館內出版品-名稱}"
    - "{著錄-館外出版品-名稱}"
  rights: "{入藏-收藏地點-典藏單位}"

dacatalog:
  layout: repeat
  project: 國立歷史博物館數位典藏計畫
  creator: 國立歷史博物館
  categories: 典藏機構與計畫:國立歷史博物館:{藏品類型-館藏類型}
