# From the union catalogue report of 2003: crosswalk 28.
# Its table repeats the antiquities' questionnaire, so it has no scale, projection or place. It is kept as
# given, with every row ticked. The other rows are in common/antiquities-2003.
name: historical-maps
title:
  en: Academia Sinica, historical maps of modern China (2003)
  zh: 中央研究院 近代中國歷史地圖（2003）
extends: common/antiquities-2003

fields:
  品名-品名(品名): {property: dcterms:title, aliases: 品名-品名}
  製作者-姓名: {property: dcterms:creator, split: [;, ；], aliases: 創作者-姓名}

  型式: {property: dcterms:type, type: dcmitype, value: 靜態圖像}
  # No field names the holder. 步驟一 lists the project under this one.
  所屬機構: {property: cdwa:repository, value: 中央研究院}

dc:
  title: "{品名-品名(品名)}"
  creator: "{製作者-姓名}"

dacatalog:
  project: 近代中國歷史地圖與遙測影像資訊典藏計畫
  creator: 中央研究院
  categories: 內容主題:地圖與遙測影像:{類別}
