# The rule that the workbench offers when a collection is started from the mapping of the same name.
description:
  en: Keep a record from the public while its status is 著錄中 or 校對中, and once it is deaccessioned.
  zh: 著錄狀態為「著錄中」或「校對中」的紀錄，以及已註銷的藏品，暫不公開。
withhold:
  - 建檔紀錄-著錄狀態: [著錄中, 校對中]
  - 異動紀錄-註銷-註銷日期
  - 異動紀錄-註銷-註銷原因
  - 異動紀錄-註銷-註銷依據/文號
