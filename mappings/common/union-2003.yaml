# What the 30 crosswalks of 「92年度聯合目錄建置」研究報告書 (2003) share. They predate the six
# required elements, show dates as typed, and give each value its own DACatalog element.
shapes: basic
language: zh-Hant
dates: {show: typed}

dacatalog:
  layout: repeat
