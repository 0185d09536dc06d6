# From the union catalogue report of 2003: crosswalk 3.
# The tick on 朝代 covers 元號 and 紀元, and by footnote 14 the date stays Chinese.
name: ihp-rare-books
title:
  en: Institute of History and Philology, Fu Ssu-nien Library rare books (2003)
  zh: 中央研究院歷史語言研究所 傅斯年圖書館藏善本古籍（2003）
extends: common/union-2003
id: "{索書號-索書號前置符號} {索書號-分類號} {索書號-書號}"

fields:
  題名-主要題名: dcterms:title
  撰述者-姓名: {property: dcterms:creator, split: [;, ；]}
  主題: {property: dcterms:subject, type: term, split: [;, ；]}
  簡述: dcterms:description
  出版資訊-出版者: {property: dcterms:publisher, split: [;, ；]}
  其他貢獻者-姓名: {property: dcterms:contributor, split: [;, ；]}
  出版資訊-出版時間-中曆--朝代:
  出版資訊-出版時間-中曆--元號:
  出版資訊-出版時間-中曆--紀元:
  類型: {property: [dcterms:type, cdwa:classification], type: term}
  高廣-外型高廣: {property: cdwa:measurement, dimension: 外型高廣, split: [;, ；]}
  # A 0 is part of the call number.
  索書號-索書號前置符號: {nulls: [未知, 不詳]}
  索書號-分類號: {nulls: [未知, 不詳]}
  索書號-書號: {nulls: [未知, 不詳]}
  語文-語文: {property: dcterms:language, type: term, split: [;, ；]}
  著錄-參考書目: {property: [dcterms:isReferencedBy, cdwa:citation], split: [;, ；]}
  版權所有: dcterms:rightsHolder

  出版時間:
    property: dcterms:issued
    period: 唐~清
    value:
      first:
        - value: "{出版資訊-出版時間-中曆--朝代}{出版資訊-出版時間-中曆--元號}{出版資訊-出版時間-中曆--紀元}年"
          when: 出版資訊-出版時間-中曆--紀元
        - "{出版資訊-出版時間-中曆--朝代}{出版資訊-出版時間-中曆--元號}"
    # For a 紀元 typed as 十五年 or 年間, and 民國 typed as both 朝代 and 元號.
    replace: {年年: 年, 間年: 間, 民國民國: 民國}
  索書號:
    property: [dcterms:identifier, cdwa:repositoryNumber]
    value: "{索書號-索書號前置符號} {索書號-分類號} {索書號-書號}"
  型式: {property: dcterms:type, type: dcmitype, value: 文字}
  # No field names the holder. 步驟一 lists the project under this one.
  所屬機構: {property: cdwa:repository, value: 中央研究院歷史語言研究所}

dc:
  title: "{題名-主要題名}"
  creator: "{撰述者-姓名}"
  subject: "{主題}"
  description: "{簡述}"
  publisher: "{出版資訊-出版者}"
  contributor: "{其他貢獻者-姓名}"
  date: "{出版時間}"
  type: "{類型}"
  format: "{高廣-外型高廣}"
  identifier: "{索書號}"
  language: "{語文-語文}"
  relation: "{著錄-參考書目}"
  rights: "{版權所有}"

dacatalog:
  project: 史語所傅斯年圖書館藏善本圖籍數位典藏計畫
  creator: 中央研究院歷史語言研究所
  categories: 內容主題:善本古籍:{類型}
