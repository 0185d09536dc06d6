# From the crosswalk report of July 2012, part 2. A record describes the clipping, not its scan.
name: hsiao-clippings
title:
  en: Tyzen Hsiao digital archive, newspaper clippings (2012)
  zh: 蕭泰然博士作品數位典藏計畫 剪報類（2012）
shapes: union-catalog
id: 原件編號

fields:
  主要名稱: dcterms:title
  主題: {property: dcterms:subject, type: term, split: /}
  關鍵詞: {property: dcterms:subject, split: /}
  簡要說明: dcterms:description
  評述: dcterms:description
  備註: dcterms:description
  出版日期: dcterms:issued
  原件類型: {property: dcterms:type, type: term}
  原件尺寸: dcterms:extent
  作品語文: {property: dcterms:language, type: term, split: /}
  出版者: {property: dcterms:publisher, split: /}
  原件編號: dcterms:identifier
  著作產權人: {property: dcterms:rightsHolder, split: /}
  # Marked — in part 4, so it is in no Dublin Core element. CDWA has a place for it.
  典藏單位: cdwa:repository
  # Marked X in part 4.
  轉檔者: {private: true}
  詮釋資料建置者: {private: true}
  轉檔日期: {private: true}
  詮釋資料建置日期: {private: true}
  # Notes 1 and 2 ask for these. Add them to the table where you have them.
  原始資料網址:
  縮圖網址:

  型式: {property: dcterms:type, type: dcmitype, value: 文字}

# Marked — in part 4. 次要名稱 holds the newspaper's name, and footnote 1 keeps it out of the title.
ignore: [
  次要名稱, 風格時期, 曲種, 曲式, 樂器編制, 創作日期, 首演日期, 演出日期, 錄製日期, 作曲者, 講述者, 作詞者,
  編曲者, 撰述者, 編輯者, 改編者, 演出者, 導演, 製作, 出版公司, 攝影者, 錄音者, 拍照者, 剪輯者, 原件描述,
  資料內容來源, 原件關聯, 原件關聯編號, 內容地點, 創作地點, 出版/發行地點, 錄製地點, 首演地點, 拍攝地點,
  內容時間, 捐贈者, 主辦者, 協辦者, 贊助者, 指導單位, 檔案種類, 檔案類型, 檔案描述, 使用權限, 檔案大小,
  數位檔案名稱, 典藏單位國家,
]

dc:
  title: 主要名稱：{主要名稱}（{原件編號}）
  subject:
    - 主題：{主題}
    - 關鍵詞：{關鍵詞}
  description:
    - 簡要說明：{簡要說明}
    - 評述：{評述}
    - 備註：{備註}
  publisher: {value: "{出版者}", join: 、}
  date: 出版日期：{出版日期}
  type:
    - 原件類型：{原件類型}
    - 型式：{型式}
  format: 原件尺寸：{原件尺寸}
  identifier: "{原件編號}"
  language: {value: "{作品語文}", join: 、}
  rights: 著作產權人：{著作產權人}

dacatalog:
  project: 蕭泰然博士作品數位典藏計畫
  creator: 蕭泰然博士作品數位典藏計畫
  categories: 典藏機構與計畫:蕭泰然博士作品數位典藏計畫:剪報
  hyperlink: "{原始資料網址}"
  icon: "{縮圖網址}"
