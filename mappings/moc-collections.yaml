# The layout in which the Ministry of Culture publishes its museums' collections as open data.
name: moc-collections
title:
  en: Ministry of Culture, open data of museum collections
  zh: 文化部典藏網 藏品開放資料
shapes: union-catalog
id: Identifier
language: zh-Hant

fields:
  Identifier: dcterms:identifier
  MainTitle: dcterms:title
  Creator: {property: dcterms:creator, split: [", ", 、, <br/>]}
  CreatedYear: dcterms:created
  # The layout gives no unit. Where a description repeats a size, it is in centimetres.
  Size:
    property: cdwa:measurement
    unit: cm
    split: "\n"
    exclude: [無, 詳情看CR照片, (單片), 高(不定)]
  Type: {property: [dcterms:subject, cdwa:classification], level_separator: \, join: " > "}
  Owner: [dcterms:publisher, cdwa:repository]
  AcquiredDate: {property: cdwa:acquisitionDate, type: date}
  OriginalUrl:
  ApplicationGuide: dcterms:rights
  Description: {property: dcterms:description, replace: {<br/>: "\n"}}
  ImageUrl:

  型式: {property: dcterms:type, type: dcmitype, value: 實體物件}

ignore: [OwnerCollectionsWebsite, OwnerWebsite]

dc:
  title: "{MainTitle}"
  creator: "{Creator}"
  subject: 類別：{Type}
  description: "{Description}"
  publisher: "{Owner}"
  date: "{CreatedYear}"
  type: 型式：{型式}
  # Format is required, and many records have no size. That they are objects is all that is known.
  format:
    first:
      - {value: "尺寸：{Size}", join: ；}
      - 格式：實體物件
  identifier: "{Identifier}"
  rights:
    - 典藏單位：{Owner}
    - "{ApplicationGuide}"

dacatalog:
  project: 文化部典藏網
  creator: "{Owner}"
  categories: 典藏機構與計畫:{Owner}:{Type}
  hyperlink: "{OriginalUrl}"
  icon: "{ImageUrl}"
