# Not a mapping: the field names that `dalod init` knows, beside those of the bundled mappings.
# Names are compared without case, spaces, _ or -. A Chinese name also matches as the end of a longer one.

properties:
  dcterms:identifier: [
    identifier, id, object id, object number, object no, accession number, accession no, inventory number,
    catalog number, catalogue number, reference code, reference number, call number, record id, item id, item number,
    編號, 典藏號, 典藏序號, 館藏號, 登錄號, 文物號, 檔號, 索書號, 識別碼, 資料識別, 標本號, 館號,
  ]
  dcterms:title: [title, name, object name, main title, item title, caption, 題名, 品名, 標題, 名稱, 書名, 器名, 案由, 篇名,
    書目名稱]
  dcterms:alternative: [alternative title, other title, subtitle, english title, 英文品名, 英文題名, 其他品名, 其他題名, 副題名]
  dcterms:creator: [
    creator, creators, artist, artists, artist name, author, authors, maker, photographer,
    作者, 創作者, 製作者, 產生者, 拍攝者, 攝影者, 撰者, 繪者, 藝術家,
  ]
  dcterms:contributor: [contributor, contributors, editor, translator, 貢獻者, 譯者, 編者, 採集者]
  dcterms:subject: [
    subject, subjects, keyword, keywords, tags, topic, topics, theme, 主題, 關鍵詞, 關鍵字, 題材, 標籤, 類別階層,
  ]
  dcterms:description: [description, abstract, summary, scope and content, 描述, 說明, 摘要, 簡介, 簡述, 事由]
  dcterms:publisher: [publisher, institution, repository, museum, 出版者, 出版社, 出版單位, 典藏單位, 典藏機構]
  dcterms:created: [
    date, dates, created, date created, creation date, date made, object date, production date, year, date text,
    日期, 時間, 年代, 年份, 創作年, 製作年,
  ]
  dcterms:issued: [issued, date issued, publication date, 出版日期, 出版年]
  cdwa:acquisitionDate: [acquisition date, acquisition year, date acquired, acquired, acquired date,
    入藏日期, 入藏年代, 入藏時間]
  dcterms:type: [
    type, object type, data type, resource type, classification, category, genre, level, 類型, 類別, 分類, 型式,
  ]
  dcterms:medium: [medium, material, materials, format, 材質, 質地, 媒材, 材料, 格式]
  cdwa:measurement: [dimensions, dimension, size, measurements, 尺寸, 大小, 高廣, 重量]
  dcterms:extent: [extent, pages, duration, 數量, 頁數]
  dcterms:source: [source, 出處]
  dcterms:language: [language, languages, 語言, 語文]
  dcterms:isPartOf: [is part of, collection, series, fonds, 系列, 全宗, 階層]
  dcterms:relation: [relation, related works, 關聯, 參考資料]
  dcterms:spatial: [coverage, place, country, region, place made, 地點, 產地, 出土地, 採集地]
  dcterms:temporal: [period, dynasty, 朝代, 時期, 時代]
  dcterms:rights: [rights, copyright, license, licence, rights statement, 版權, 著作權, 管理權, 授權, 使用限制, 權利]

# DACatalog's administrative data. A field must also hold addresses or file names.
hyperlink: [url, link, hyperlink, permalink, object url, original url, object link, web page, 網址, 連結]
icon: [icon, thumbnail, thumbnail url, image url, image, 縮圖, 縮圖網址, 圖片網址]

# The words for the two ends of a period, at the start or end of a name.
start: [from, start, begin, earliest, 起, 起始, 開始]
end: [to, stop, end, latest, 迄, 結束]

# In a group such as 作者 or artist, the field that holds the value itself.
own value: [name, text, value, label, term, 姓名, 名稱]

# A name that holds one of these is likely to be internal.
private: [
  price, cost, valuation, valued, appraisal, appraised, insurance, insured, purchase, storage, shelf, current location,
  donor, lender, loan, phone, telephone, tel, mobile, fax, email, mail, address, contact, internal, confidential,
  private, staff, cataloger, cataloguer, entered by, created by, modified by, updated by, password,
  價值, 價格, 估價, 鑑價, 金額, 單價, 保險, 保額, 保單, 庫房, 儲位, 架位, 櫃位, 箱號, 存放, 位置號, 現在位置,
  建檔, 填表, 核對, 審核, 著錄者, 登錄人, 經手, 承辦, 轉檔, 建置者, 修改者, 更新者, 電話, 手機, 傳真, 信箱, 電郵, 電子郵件,
  地址, 住址, 聯絡, 身分證, 內部, 機密, 捐贈者, 捐贈人, 原所有人, 提借, 借出, 註銷, 密碼,
]
# These only as the whole name.
private alone: [value, location, 位置]

# Some crosswalks publish these, but in most catalogues they hold notes for staff.
never placed: [notes, remarks, comments, 備註, 附註, 註釋]
