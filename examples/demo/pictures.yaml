name: pictures
title: {en: "Example Library, maps and pictures", zh: 範例圖書館 地圖與影像}
extends: antiquities.yaml

fields:
  類別: {property: [dcterms:type, cdwa:classification]}
  型式: {value: 靜態圖像}
  典藏單位: {value: 範例圖書館}
  文字授權: {value: CC0}
  圖片授權: {value: 公眾領域標章}

dacatalog:
  categories: 內容主題:圖像:{類別}
  hyperlink: https://library.example/pictures/{編號}
