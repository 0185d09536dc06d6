name: archives
title: {en: Example County Archives, zh: 範例縣檔案館 文書與檔案}
shapes: union-catalog
id: 檔號
language: zh-Hant

fields:
  檔號: dcterms:identifier
  題名: dcterms:title
  產生者: dcterms:creator
  日期: dcterms:created
  地點: {property: dcterms:spatial, authority: taiwan-places}
  全宗:
  系列:
  案卷:
  層級: {property: dcterms:isPartOf, levels: [全宗, 系列, 案卷]}
  關鍵詞: {property: dcterms:subject, split: ";"}
  摘要: dcterms:description
  材質: {property: [dcterms:medium, cdwa:material], value: 紙}
  型式: {property: dcterms:type, type: dcmitype, value: 文字}
  典藏單位: {property: dcterms:publisher, value: 範例縣檔案館}
  文字授權: {property: dcterms:license, type: rights, value: 政府資料開放授權條款}
  圖片授權: {property: dalod:imageRights, value: 政府資料開放授權條款}

dc:
  title: "{題名}"
  creator: "{產生者}"
  subject: 關鍵詞：{關鍵詞}
  description: "{摘要}"
  publisher: "{典藏單位}"
  date: "{日期}"
  type: 型式：{型式}
  format: 材質：{材質}
  identifier: "{檔號}"
  relation: "{層級}"
  coverage: "{地點}"
  rights: 典藏單位：{典藏單位}

dacatalog:
  categories: 內容主題:檔案:{全宗}:{系列}
  hyperlink: https://archive.example/records/{檔號}
