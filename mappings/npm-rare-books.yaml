# From the union catalogue report of 2003: crosswalk 30.
# The tick on 朝代 covers 元號 and 紀元. Coverage has a tick but no field.
name: npm-rare-books
title:
  en: National Palace Museum, rare books (2003)
  zh: 國立故宮博物院 善本古籍（2003）
extends: common/union-2003
id: 統一編號

fields:
  題名--部層次: dcterms:title
  撰述者--姓名: {property: dcterms:creator, split: [;, ；]}
  # From the top level down, as 史部-地理類.
  主題—四部類目:
    property: [dcterms:subject, cdwa:classification]
    split: [;, ；]
    level_separator: "-"
    join: "-"
    replace: {－: "-"}
  簡述—稽核項: dcterms:description
  出版資訊--出版者: {property: dcterms:publisher, split: [;, ；]}
  其他貢獻者-姓名: {property: dcterms:contributor, split: [;, ；]}
  出版資訊--出版時間-中曆--朝代:
  出版資訊--出版時間-中曆--元號:
  出版資訊--出版時間-中曆--紀元:
  資料類別-類別: {property: [dcterms:type, cdwa:workType], type: term}
  高廣: {property: cdwa:measurement, dimension: 高廣, split: [;, ；]}
  統一編號: [dcterms:identifier, cdwa:repositoryNumber]
  # The table shows it as an identifier. Many books share a crate, so in the graph it is a location.
  存台箱號: {property: cdwa:storageLocation, language: none, split: [;, ；]}
  入藏方式: {property: [dcterms:provenance, cdwa:transferMode], type: term}
  語文: {property: dcterms:language, type: term, split: [;, ；]}
  著錄-影像號: {property: dcterms:hasFormat, language: none, split: [;, ；]}
  版權所有: dcterms:rightsHolder

  出版時間:
    property: dcterms:issued
    period: 唐~清
    value:
      first:
        - value: "{出版資訊--出版時間-中曆--朝代}{出版資訊--出版時間-中曆--元號}{出版資訊--出版時間-中曆--紀元}年"
          when: 出版資訊--出版時間-中曆--紀元
        - "{出版資訊--出版時間-中曆--朝代}{出版資訊--出版時間-中曆--元號}"
    # For a 紀元 typed as 十五年 or 年間, and 民國 typed as both 朝代 and 元號.
    replace: {年年: 年, 間年: 間, 民國民國: 民國}
  型式: {property: dcterms:type, type: dcmitype, value: 文字}
  # No field names the holder. 步驟一 lists the project under this one.
  所屬機構: {property: cdwa:repository, value: 國立故宮博物院}

dc:
  title: "{題名--部層次}"
  creator: "{撰述者--姓名}"
  subject: "{主題—四部類目}"
  description: "{簡述—稽核項}"
  publisher: "{出版資訊--出版者}"
  contributor: "{其他貢獻者-姓名}"
  date: "{出版時間}"
  type: "{資料類別-類別}"
  format: "{高廣}"
  identifier:
    - "{統一編號}"
    - "{存台箱號}"
  source: "{入藏方式}"
  language: "{語文}"
  relation: "{著錄-影像號}"
  rights: "{版權所有}"

dacatalog:
  project: 故宮善本古籍數位典藏子計畫
  creator: 國立故宮博物院
  categories:
    first:
      - 內容主題:善本古籍:{主題—四部類目}
      - 內容主題:善本古籍
