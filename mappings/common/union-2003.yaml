# What the 30 crosswalks of 「92年度聯合目錄建置」研究報告書 (2003) share. They predate the six
# required elements, show dates as typed, and give each value its own DACatalog element.
shapes: basic
language: zh-Hant
dates: {show: typed}

fields:
  # In no table of the report. DACatalog has a place for both, so add them to the source where you have them.
  原始資料網址: {last: true}
  縮圖網址: {last: true}

dacatalog:
  layout: repeat
  hyperlink: "{原始資料網址}"
  icon: "{縮圖網址}"
