# From the union catalogue report of 2003: crosswalk 19. A record is one item (件).
# The collection's comments stand: the Chinese date where there is one, 文件別 with 文本, 高廣 with 裝潢, and
# neither Relation nor Coverage. The fields 中曆, 文本 and 裝潢 are named after those comments.
name: ihp-grand-secretariat
title:
  en: Institute of History and Philology, Grand Secretariat archives (2003)
  zh: 中央研究院歷史語言研究所 內閣大庫檔案（2003）
extends: common/union-2003
id: "{登錄號-管理號<管理層次>}-{登錄號-全宗號<全宗層次>}-{登錄號-案號<案層次>}-{登錄號-件號<件層次>}"

fields:
  題名<件層次>: dcterms:title
  責任者-名稱<件層次>: {property: dcterms:creator, split: [;, ；]}
  主題<件層次>: {property: dcterms:subject, type: term, split: [;, ；]}
  事由<件層次>: dcterms:description
  責任日期-中曆<件層次>:
    property: dcterms:created
    split: [;, ；]
    period: 明~清
    agrees_with: 責任日期-西曆<件層次>
  責任日期-西曆<件層次>: {property: dcterms:created, split: [;, ；]}
  # In a table the cells of each of these two pairs go together by place.
  文件別<件層次>: {property: [dcterms:type, cdwa:workType], type: term, split: [;, ；]}
  文本<件層次>: {property: dcterms:type, type: term, split: [;, ；]}
  裝潢<件層次>: {property: cdwa:physicalAppearance, type: term, split: [;, ；]}
  高廣<件層次>: {split: [;, ；]}
  # A 0 is part of the accession number.
  登錄號-管理號<管理層次>: {nulls: [未知, 不詳]}
  登錄號-全宗號<全宗層次>: {nulls: [未知, 不詳]}
  登錄號-案號<案層次>: {nulls: [未知, 不詳]}
  登錄號-件號<件層次>: {nulls: [未知, 不詳]}
  語文-語文別<件層次>: {property: dcterms:language, type: term, split: [;, ；]}
  版權<件層次>: dcterms:rights

  裝潢與高廣: {property: cdwa:measurement, dimension: 高廣, value: "{裝潢<件層次>} {高廣<件層次>}"}
  登錄號:
    property: [dcterms:identifier, cdwa:repositoryNumber]
    value: "{登錄號-管理號<管理層次>}-{登錄號-全宗號<全宗層次>}-{登錄號-案號<案層次>}-{登錄號-件號<件層次>}"
  型式: {property: dcterms:type, type: dcmitype, value: 文字}
  # No field names the holder. 步驟一 lists the project under this one.
  所屬機構: {property: cdwa:repository, value: 中央研究院歷史語言研究所}

ignore: [關聯-關聯號(件)<件層次>, 責任地點-原地點<件層次>]

dc:
  title: "{題名<件層次>}"
  creator: "{責任者-名稱<件層次>}"
  subject: "{主題<件層次>}"
  description: "{事由<件層次>}"
  date:
    first:
      - "{責任日期-中曆<件層次>}"
      - "{責任日期-西曆<件層次>}"
  type: "{文件別<件層次>} {文本<件層次>}"
  format: "{裝潢與高廣}"
  identifier: "{登錄號}"
  language: "{語文-語文別<件層次>}"
  rights: "{版權<件層次>}"

dacatalog:
  project: 史語所藏內閣大庫檔案
  creator: 中央研究院歷史語言研究所
  categories: 內容主題:檔案:內閣大庫檔案
