# What the eight crosswalks of 臺灣原住民數位典藏計畫 share: nos. 20 to 27 of the 2003 report.
# Each gives its own name as 典藏名稱, and its DCMI type as 型式.
# A name with a slash, such as 拍攝者/研究者, is one field.
extends: common/union-2003

fields:
  主題: {property: dcterms:subject, type: term, split: [;, ；]}

  典藏名稱: {value: 其他}
  型式: {property: dcterms:type, type: dcmitype, value: 文字}
  # No field names the holder. 步驟一 lists the project under this one.
  所屬機構: {property: cdwa:repository, value: 中央研究院}

dc:
  subject: "{主題}"

dacatalog:
  project: 臺灣原住民數位典藏計畫-{典藏名稱}
  creator: 中央研究院
  categories: 內容主題:人類學:臺灣原住民:{典藏名稱}
