name: folk-art
shapes: union-catalog
id: 登錄號

fields:
  登錄號: dcterms:identifier
  品名: dcterms:title
  製作者: dcterms:creator
  年代: dcterms:created
  材質: dcterms:medium
  關鍵詞: {property: dcterms:subject, split: ";"}
  保險金額: {private: true}
  備註: {private: true}
  型式: {property: dcterms:type, type: dcmitype, value: 實體物件}

dc:
  title: "{品名}"
  creator: "{製作者}"
  subject: "{關鍵詞}"
  date: "{年代}"
  format: "{材質}"
  identifier: "{登錄號}"
  type: "{型式}"
  publisher: 範例民俗文物館
  rights: 典藏單位：範例民俗文物館

dacatalog:
  hyperlink: https://museum.example/folk-art/item/{登錄號}
