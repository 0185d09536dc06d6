# What the six crosswalks of 語言典藏計畫 share: nos. 5 and 12 to 16 of the 2003 report.
# Each gives its own name as 典藏名稱. A record is a text, unless its mapping says otherwise.
extends: common/union-2003

fields:
  典藏名稱: {value: 語言典藏}
  型式: {property: dcterms:type, type: dcmitype, value: 文字}
  # No field names the holder. 步驟一 lists the project under this one.
  所屬機構: {property: cdwa:repository, value: 中央研究院}

dacatalog:
  project: 語言典藏計畫-{典藏名稱}
  creator: 中央研究院
  categories: 內容主題:語言:{典藏名稱}
