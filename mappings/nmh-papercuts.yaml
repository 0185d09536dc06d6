# From the requirements report of 2005: fields by §5 and §9, CDWA by §7.2, Dublin Core by §7.3, codes by §10.
# The report's fields come first, in its order. One with no property here gets it from a made field further down.
# An alias is the spelling of another of the report's sections.
name: nmh-papercuts
title:
  en: National Museum of History, paper-cuts (2005)
  zh: 國立歷史博物館 剪紙（2005）
shapes: [basic, nmh-papercuts]
code_lists: nmh-papercuts
id: 入藏-藏品登錄資料-登錄號
language: zh-Hant

fields:
  藏品類型-館藏類型: {property: [dcterms:type, cdwa:classification], codes: classification}
  藏品類型-相關類型: {property: cdwa:workType, codes: related-type}

  品名-中文品名: [dcterms:title, cdwa:title]
  品名-英文品名: {property: [dcterms:alternative, cdwa:otherTitle], language: en}
  品名-其他品名: {property: [dcterms:alternative, cdwa:otherTitle], split: [；, ;]}

  藏品說明-組件說明: {property: cdwa:components, private: true}  # It quotes accession numbers.
  藏品說明-附件說明: cdwa:accessories

  作者資料-姓名: [dcterms:creator, cdwa:creator]
  作者資料-別名/字號:
  作者資料-其他識別資料: {property: cdwa:creatorIdentity, of: 作者資料-姓名}
  作者資料-出生地點: {property: cdwa:birthPlace, of: 作者資料-姓名, type: place, level_separator: ，}
  作者資料-生年-中曆-朝代別:
  作者資料-生年-中曆-分期:
  作者資料-生年-中曆-帝王:
  作者資料-生年-中曆-年號:
  作者資料-生年-中曆-年:
  作者資料-生年-中曆-月:
  作者資料-生年-中曆-日:
  作者資料-生年-西曆-年:
  作者資料-生年-西曆-月:
  作者資料-生年-西曆-日:
  作者資料-卒年-中曆-朝代別:
  作者資料-卒年-中曆-分期:
  作者資料-卒年-中曆-帝王:
  作者資料-卒年-中曆-年號:
  作者資料-卒年-中曆-年:
  作者資料-卒年-中曆-月:
  作者資料-卒年-中曆-日:
  作者資料-卒年-西曆-年:
  作者資料-卒年-西曆-月:
  作者資料-卒年-西曆-日:
  作者資料-國籍: {property: cdwa:nationality, of: 作者資料-姓名}
  作者資料-族群: {property: cdwa:ethnicity, of: 作者資料-姓名, codes: ethnic-group}
  作者資料-籍貫: {property: cdwa:ancestralHome, of: 作者資料-姓名, type: place}
  作者資料-活動區域:
  作者資料-創作地點: {property: cdwa:mainPlaceOfWork, of: 作者資料-姓名, type: place}
  作者資料-創作歷程: {property: cdwa:activePeriod, of: 作者資料-姓名}

  作品資料-中曆-起-朝代別:
  作品資料-中曆-起-分期:
  作品資料-中曆-起-帝王:
  作品資料-中曆-起-年號:
  作品資料-中曆-起-年:
  作品資料-中曆-起-月:
  作品資料-中曆-起-日:
  作品資料-中曆-迄-朝代別:
  作品資料-中曆-迄-分期:
  作品資料-中曆-迄-帝王:
  作品資料-中曆-迄-年號:
  作品資料-中曆-迄-年:
  作品資料-中曆-迄-月:
  作品資料-中曆-迄-日:
  作品資料-西曆-起-年:
  作品資料-西曆-起-月:
  作品資料-西曆-起-日:
  作品資料-西曆-迄-年:
  作品資料-西曆-迄-月:
  作品資料-西曆-迄-日:

  歷史文化背景: cdwa:historicalContext

  材質-類別: {property: [dcterms:medium, cdwa:material], codes: material}
  材質-色彩: cdwa:color  # Prose, by appendix 1.2, and so not split.
  材質-註釋: {property: cdwa:materialRemarks, aliases: 材質-註釋(色彩&材質)}

  作品形式-尺寸-縱長: {property: cdwa:measurement, dimension: 縱長, unit: cm}
  作品形式-尺寸-橫長: {property: cdwa:measurement, dimension: 橫長, unit: cm}
  作品形式-裝潢式樣: {property: cdwa:mounting, codes: mounting}
  作品形式-註釋: {property: cdwa:appearanceRemarks, aliases: 作品形式-註釋(裝潢式樣)}
  作品形式-技法-剪: {property: [cdwa:cuttingTechnique, cdwa:technique], codes: cutting, split: [、, ；, ;]}
  作品形式-技法-貼: {property: [cdwa:pastingTechnique, cdwa:technique], codes: pasting, split: [、, ；, ;]}
  作品形式-技法-襯: {property: [cdwa:backingTechnique, cdwa:technique], codes: backing, split: [、, ；, ;]}
  作品形式-技法-註釋: cdwa:techniqueRemarks

  作品內容-題材-類別: {property: [dcterms:subject, cdwa:subjectTerm], codes: subject, aliases: 作品內容-題材}
  作品內容-題材-註釋: cdwa:subjectRemarks
  作品內容-用途-類別: {property: cdwa:workType, codes: function, aliases: 作品內容-用途}
  作品內容-用途-註釋: cdwa:workTypeRemarks

  說明與詮釋: [dcterms:description, cdwa:descriptiveNote, cdwa:subjectIdentification]

  展覽-展覽名稱: {property: cdwa:exhibition, type: entry}
  展覽-展覽時間: {property: cdwa:venueDates, of: 展覽-展覽名稱, type: date}
  展覽-展覽地點: {property: cdwa:venue, of: 展覽-展覽名稱, type: place}
  展覽-展覽描述-展覽中文說明: {property: cdwa:exhibitionText, of: 展覽-展覽名稱}
  展覽-展覽描述-展覽英文說明: {property: cdwa:exhibitionText, of: 展覽-展覽名稱, language: en}
  展覽-展覽描述-鑑賞文章: {property: cdwa:exhibitionArticle, of: 展覽-展覽名稱}
  展覽-展覽描述-網頁說明: {property: cdwa:exhibitionWebText, of: 展覽-展覽名稱}
  展覽-參展名稱: {property: cdwa:exhibitedTitle, of: 展覽-展覽名稱}
  展覽-展品描述-展品中文說明: {property: cdwa:exhibitText, of: 展覽-展覽名稱}
  展覽-展品描述-展品英文說明: {property: cdwa:exhibitText, of: 展覽-展覽名稱, language: en}
  展覽-展品描述-鑑賞文章: {property: [cdwa:exhibitArticle, cdwa:citedArticle, cdwa:citedArticleText], of: 展覽-展覽名稱}
  展覽-展品描述-網頁說明: {property: cdwa:exhibitWebText, of: 展覽-展覽名稱}
  展覽-註釋: {property: cdwa:exhibitionRemarks, of: 展覽-展覽名稱}

  入藏-入藏日期: {property: cdwa:acquisitionDate, type: date}
  入藏-取得方式: {property: cdwa:transferMode, codes: acquisition, private: true}  # In §6 it names the former owner.
  入藏-藏品原所有人: {property: cdwa:formerOwner, private: true}
  入藏-藏品登錄資料-流水號: {property: cdwa:serialNumber, language: none, private: true}
  入藏-藏品登錄資料-原始號: {property: cdwa:originalNumber, language: none, private: true}
  入藏-藏品登錄資料-登錄號: {property: [cdwa:accessionNumber, cdwa:repositoryNumber], language: none, private: true}
  入藏-收藏地點-典藏單位: [dcterms:rightsHolder, cdwa:repository]
  入藏-收藏地點-位置號: {property: cdwa:storageLocation, codes: storeroom, private: true}
  入藏-註釋: cdwa:ownershipRemarks

  藏品狀況-外觀描述-基底材狀況: {property: cdwa:supportCondition, codes: support-condition}
  藏品狀況-外觀描述-媒材狀況: {property: cdwa:mediaCondition, codes: media-condition}
  藏品狀況-外觀描述-文物附屬狀況: {property: cdwa:accessoryCondition, codes: accessory-condition, aliases: 藏品狀況-外觀描述-文物附屬物狀況}
  藏品狀況-註釋: cdwa:conditionRemarks

  異動紀錄-提借紀錄-館內-單位: {private: true}
  異動紀錄-提借紀錄-館內-借出-日期: {private: true}
  異動紀錄-提借紀錄-館內-借出-提借人員: {private: true}
  異動紀錄-提借紀錄-館內-歸還-日期: {private: true}
  異動紀錄-提借紀錄-館內-歸還-歸還人員: {private: true}
  異動紀錄-提借紀錄-館外-單位: {private: true}
  異動紀錄-提借紀錄-館外-借出-日期: {private: true}
  異動紀錄-提借紀錄-館外-借出-提借人員: {private: true}
  異動紀錄-提借紀錄-館外-歸還-日期: {private: true}
  異動紀錄-提借紀錄-館外-歸還-歸還人員: {private: true}
  異動紀錄-提借紀錄-用途: {private: true}
  異動紀錄-註銷-註銷依據/文號: {property: cdwa:deaccessionDocument, private: true}
  異動紀錄-註銷-註銷原因: {property: cdwa:deaccessionReason, private: true}
  異動紀錄-註銷-註銷日期: {property: cdwa:deaccessionDate, type: date, show: typed, private: true}
  異動紀錄-註銷-相關首長批示: {property: cdwa:deaccessionApproval, private: true}
  異動紀錄-註銷-執行人員/單位簽名: {property: cdwa:deaccessionAgent, private: true}
  異動紀錄-移轉-移轉依據/文號: {private: true}
  異動紀錄-移轉-移轉原因: {private: true}
  異動紀錄-移轉-移轉日期: {private: true}
  異動紀錄-移轉-移轉單位: {private: true}
  異動紀錄-移轉-相關首長批示: {private: true, aliases: 異動紀錄-移轉-相關首長/批示}
  異動紀錄-移轉-執行人員/單位簽名: {private: true}
  異動紀錄-現在位置-館內: {property: cdwa:locationInside, private: true}
  異動紀錄-現在位置-館外: {property: cdwa:locationOutside, private: true}

  修復紀錄-修復結果-修復時間:
  修復紀錄-修復結果-執行人員/單位簽名: {private: true}
  修復紀錄-修復結果-修復位置:
  修復紀錄-修復結果-修復材料:
  修復紀錄-修復後淨重:
  修復紀錄-典藏環境建議:
  修復紀錄-修復紀要:
  修復建議: cdwa:treatmentRemarks

  藏品價值-評等: {property: cdwa:legalStatus, private: true}
  藏品價值-金額: {property: cdwa:cost, language: none, private: true}
  藏品價值-幣種: {property: cdwa:currency, codes: currency, private: true}
  藏品價值-保險-險種: {private: true}
  藏品價值-保險-保單號碼: {private: true}
  藏品價值-保險-要保金額: {private: true}
  藏品價值-保險-投保金額: {private: true}
  藏品價值-保險-保險期限-起: {private: true}
  藏品價值-保險-保險期限-迄: {private: true}
  藏品價值-保險-對保公司: {private: true}
  藏品價值-保險-投保公司: {private: true}

  著錄-館內出版品-名稱: {property: cdwa:citation, type: entry, aliases: 著錄-館內出版品名稱-名稱}
  著錄-館內出版品-期刊卷期: {property: cdwa:citedIssue, of: 著錄-館內出版品-名稱, aliases: 著錄-館內出版品名稱-期刊卷期}
  著錄-館內出版品-頁碼: {property: cdwa:citedPage, of: 著錄-館內出版品-名稱, language: none, aliases: 著錄-館內出版品名稱-頁碼}
  著錄-館內出版品-圖版編號: {property: cdwa:citedNumber, of: 著錄-館內出版品-名稱, language: none, aliases: 著錄-館內出版品名稱-圖版編號}
  著錄-館內出版品-該出版品中文物說明:
    property: cdwa:citationRemarks
    of: 著錄-館內出版品-名稱
    aliases: [著錄-館內出版品名稱-該出版品中文物說明, 著錄-館內出版品-該出版品中文物品說明]
  # §5 and §9 call this group 館外出版. The name here is that of §7.2, §7.3 and appendix 2.5.
  著錄-館外出版品-名稱:
    property: cdwa:citation
    type: entry
    aliases: [著錄-館外出版品名稱-名稱, 著錄-館外出版-名稱]
  著錄-館外出版品-期刊卷期:
    property: cdwa:citedIssue
    of: 著錄-館外出版品-名稱
    aliases: [著錄-館外出版品名稱-期刊卷期, 著錄-館外出版-期刊卷期]
  著錄-館外出版品-頁碼:
    property: cdwa:citedPage
    of: 著錄-館外出版品-名稱
    language: none
    aliases: [著錄-館外出版品名稱-頁碼, 著錄-館外出版-頁碼]
  著錄-館外出版品-圖版編號:
    property: cdwa:citedNumber
    of: 著錄-館外出版品-名稱
    language: none
    aliases: [著錄-館外出版品名稱-圖版編號, 著錄-館外出版-圖版編號]
  著錄-館外出版品-該出版品中文物說明:
    property: cdwa:citationRemarks
    of: 著錄-館外出版品-名稱
    aliases: [著錄-館外出版品名稱-該出版品中文物說明, 著錄-館外出版-該出版品中文物說明, 著錄-館外出版品-該出版品中文物品說明]
  著錄-參考資料: {property: cdwa:citation, type: entry}

  影像檔-檔名: {private: true}  # It may hold the accession number.
  影像檔-影像格式:
  影像檔-影像大小:
  影像檔-影像類型:
  影像檔-影像角度:
  影像檔-影像來源:
  影像檔-使用權限:
  影像檔-圖檔說明:
  影像檔-製作日期:

  建檔紀錄-填表人: {property: cdwa:formFilledBy, private: true}
  建檔紀錄-填表時間: {property: cdwa:formFilledDate, type: date}
  建檔紀錄-建檔人: {property: cdwa:enteredBy, private: true}
  建檔紀錄-建檔時間: {property: cdwa:enteredDate, type: date}
  建檔紀錄-核對人: {property: cdwa:checkedBy, private: true}
  建檔紀錄-核對時間: {property: cdwa:checkedDate, type: date}
  建檔紀錄-著錄狀態: {property: cdwa:catalogingRemarks, codes: record-status}

  # Not in the report. Both are published as they stand, so they must not hold the accession number.
  原始資料網址: {last: true}
  縮圖網址: {last: true}

  # Repeated groups that have no name. Any filled field makes the group's node, and its values go on that node.
  館內提借:
    property: cdwa:internalLoan
    type: entry
    otherwise: 館內提借
    value: >-
      {異動紀錄-提借紀錄-館內-單位} {異動紀錄-提借紀錄-館內-借出-日期}
      {異動紀錄-提借紀錄-館內-借出-提借人員} {異動紀錄-提借紀錄-館內-歸還-日期}
      {異動紀錄-提借紀錄-館內-歸還-歸還人員}
  館內提借-單位: {value: "{異動紀錄-提借紀錄-館內-單位}", property: cdwa:borrowingUnit, of: 館內提借, codes: department}
  館內提借-借出日期: {value: "{異動紀錄-提借紀錄-館內-借出-日期}", property: cdwa:loanDate, of: 館內提借, type: date}
  館內提借-提借人員: {value: "{異動紀錄-提借紀錄-館內-借出-提借人員}", property: cdwa:borrowedBy, of: 館內提借}
  館內提借-歸還日期: {value: "{異動紀錄-提借紀錄-館內-歸還-日期}", property: cdwa:returnDate, of: 館內提借, type: date}
  館內提借-歸還人員: {value: "{異動紀錄-提借紀錄-館內-歸還-歸還人員}", property: cdwa:returnedBy, of: 館內提借}
  館內提借-用途: {value: "{異動紀錄-提借紀錄-用途}", property: cdwa:loanPurpose, of: 館內提借, codes: loan-purpose}

  館外提借:
    property: cdwa:externalLoan
    type: entry
    otherwise: 館外提借
    value: >-
      {異動紀錄-提借紀錄-館外-單位} {異動紀錄-提借紀錄-館外-借出-日期}
      {異動紀錄-提借紀錄-館外-借出-提借人員} {異動紀錄-提借紀錄-館外-歸還-日期}
      {異動紀錄-提借紀錄-館外-歸還-歸還人員}
  館外提借-單位: {value: "{異動紀錄-提借紀錄-館外-單位}", property: cdwa:borrowingUnit, of: 館外提借}
  館外提借-借出日期: {value: "{異動紀錄-提借紀錄-館外-借出-日期}", property: cdwa:loanDate, of: 館外提借, type: date}
  館外提借-提借人員: {value: "{異動紀錄-提借紀錄-館外-借出-提借人員}", property: cdwa:borrowedBy, of: 館外提借}
  館外提借-歸還日期: {value: "{異動紀錄-提借紀錄-館外-歸還-日期}", property: cdwa:returnDate, of: 館外提借, type: date}
  館外提借-歸還人員: {value: "{異動紀錄-提借紀錄-館外-歸還-歸還人員}", property: cdwa:returnedBy, of: 館外提借}
  館外提借-用途: {value: "{異動紀錄-提借紀錄-用途}", property: cdwa:loanPurpose, of: 館外提借, codes: loan-purpose}

  移轉:
    property: cdwa:transfer
    type: entry
    otherwise: 移轉
    value: >-
      {異動紀錄-移轉-移轉依據/文號} {異動紀錄-移轉-移轉原因} {異動紀錄-移轉-移轉日期}
      {異動紀錄-移轉-移轉單位} {異動紀錄-移轉-相關首長批示} {異動紀錄-移轉-執行人員/單位簽名}
  移轉-移轉依據/文號: {value: "{異動紀錄-移轉-移轉依據/文號}", property: cdwa:transferDocument, of: 移轉}
  移轉-移轉原因: {value: "{異動紀錄-移轉-移轉原因}", property: cdwa:transferReason, of: 移轉}
  移轉-移轉日期: {value: "{異動紀錄-移轉-移轉日期}", property: cdwa:transferDate, of: 移轉, type: date}
  移轉-移轉單位: {value: "{異動紀錄-移轉-移轉單位}", property: cdwa:receivingUnit, of: 移轉}
  移轉-相關首長批示: {value: "{異動紀錄-移轉-相關首長批示}", property: cdwa:transferApproval, of: 移轉}
  移轉-執行人員/單位簽名: {value: "{異動紀錄-移轉-執行人員/單位簽名}", property: cdwa:transferAgent, of: 移轉}

  修復:
    property: cdwa:treatment
    type: entry
    otherwise: 修復
    value: >-
      {修復紀錄-修復結果-修復時間} {修復紀錄-修復結果-修復位置} {修復紀錄-修復結果-修復材料}
      {修復紀錄-修復後淨重} {修復紀錄-典藏環境建議} {修復紀錄-修復紀要}
  修復-修復時間: {value: "{修復紀錄-修復結果-修復時間}", property: cdwa:treatmentDate, of: 修復, type: date}
  修復-執行人員/單位簽名: {value: "{修復紀錄-修復結果-執行人員/單位簽名}", property: cdwa:conservator, of: 修復, codes: department}
  修復-修復位置: {value: "{修復紀錄-修復結果-修復位置}", property: cdwa:treatedPart, of: 修復}
  修復-修復材料: {value: "{修復紀錄-修復結果-修復材料}", property: cdwa:treatmentMaterial, of: 修復}
  修復-修復後淨重: {value: "{修復紀錄-修復後淨重}", property: cdwa:weightAfterTreatment, of: 修復}
  修復-典藏環境建議: {value: "{修復紀錄-典藏環境建議}", property: cdwa:storageAdvice, of: 修復}
  修復-修復紀要: {value: "{修復紀錄-修復紀要}", property: cdwa:treatmentDescription, of: 修復}

  保險:
    property: cdwa:insurance
    type: entry
    otherwise: 保險
    value: >-
      {藏品價值-保險-險種} {藏品價值-保險-保單號碼} {藏品價值-保險-要保金額} {藏品價值-保險-投保金額}
      {藏品價值-保險-保險期限-起} {藏品價值-保險-保險期限-迄} {藏品價值-保險-對保公司}
      {藏品價值-保險-投保公司}
  保險-險種: {value: "{藏品價值-保險-險種}", property: cdwa:insuranceType, of: 保險, codes: insurance}
  保險-保單號碼: {value: "{藏品價值-保險-保單號碼}", property: cdwa:policyNumber, of: 保險, language: none}
  保險-要保金額: {value: "{藏品價值-保險-要保金額}", property: cdwa:proposedCover, of: 保險, language: none}
  保險-投保金額: {value: "{藏品價值-保險-投保金額}", property: cdwa:actualCover, of: 保險, language: none}
  保險-保險期限起: {value: "{藏品價值-保險-保險期限-起}", property: cdwa:coverStart, of: 保險, type: date}
  保險-保險期限迄: {value: "{藏品價值-保險-保險期限-迄}", property: cdwa:coverEnd, of: 保險, type: date}
  保險-對保公司: {value: "{藏品價值-保險-對保公司}", property: cdwa:counterpartInsurer, of: 保險}
  保險-投保公司: {value: "{藏品價值-保險-投保公司}", property: cdwa:insurer, of: 保險}

  影像:
    property: cdwa:image
    type: entry
    otherwise: 影像
    value: >-
      {影像檔-影像格式} {影像檔-影像大小} {影像檔-影像類型} {影像檔-影像角度} {影像檔-影像來源}
      {影像檔-使用權限} {影像檔-圖檔說明} {影像檔-製作日期}
  影像-檔名: {value: "{影像檔-檔名}", property: cdwa:imageNumber, of: 影像, language: none}
  影像-影像格式: {value: "{影像檔-影像格式}", property: cdwa:imageFormat, of: 影像, codes: image-format}
  影像-影像大小: {value: "{影像檔-影像大小}", property: cdwa:imageMeasurements, of: 影像, language: none}
  影像-影像類型: {value: "{影像檔-影像類型}", property: cdwa:imageType, of: 影像, codes: image-type}
  影像-影像角度: {value: "{影像檔-影像角度}", property: cdwa:imageView, of: 影像, codes: image-view}
  影像-影像來源: {value: "{影像檔-影像來源}", property: cdwa:imageSource, of: 影像, codes: image-source}
  影像-使用權限: {value: "{影像檔-使用權限}", property: cdwa:imageRestrictions, of: 影像, codes: image-access}
  影像-圖檔說明: {value: "{影像檔-圖檔說明}", property: cdwa:imageRemarks, of: 影像}
  影像-製作日期: {value: "{影像檔-製作日期}", property: cdwa:imageDate, of: 影像, type: date}

  # Dates. The Western one counts, and the Chinese one is checked against it. Alone, the Chinese one counts.
  作者資料-生年-西曆:
    property: cdwa:birthDate
    of: 作者資料-姓名
    type: date
    replace: {年代年: 年代}
    value: "{作者資料-生年-西曆-年}年{作者資料-生年-西曆-月}月{作者資料-生年-西曆-日}日"
  作者資料-生年-中曆原文:
    property: cdwa:birthDateText
    of: 作者資料-姓名
    value: "{作者資料-生年-中曆-朝代別}{作者資料-生年-中曆-分期}{作者資料-生年-中曆-帝王}{作者資料-生年-中曆-年號}{作者資料-生年-中曆-年}年{作者資料-生年-中曆-月}月{作者資料-生年-中曆-日}日"
  作者資料-生年-中曆:
    type: date
    agrees_with: 作者資料-生年-西曆
    value: {value: "{作者資料-生年-中曆原文}", when: 作者資料-生年-西曆}
  作者資料-生年:
    property: cdwa:birthDate
    of: 作者資料-姓名
    type: date
    value: {value: "{作者資料-生年-中曆原文}", unless: 作者資料-生年-西曆}
  作者資料-卒年-西曆:
    property: cdwa:deathDate
    of: 作者資料-姓名
    type: date
    replace: {年代年: 年代}
    value: "{作者資料-卒年-西曆-年}年{作者資料-卒年-西曆-月}月{作者資料-卒年-西曆-日}日"
  作者資料-卒年-中曆原文:
    property: cdwa:deathDateText
    of: 作者資料-姓名
    value: "{作者資料-卒年-中曆-朝代別}{作者資料-卒年-中曆-分期}{作者資料-卒年-中曆-帝王}{作者資料-卒年-中曆-年號}{作者資料-卒年-中曆-年}年{作者資料-卒年-中曆-月}月{作者資料-卒年-中曆-日}日"
  作者資料-卒年-中曆:
    type: date
    agrees_with: 作者資料-卒年-西曆
    value: {value: "{作者資料-卒年-中曆原文}", when: 作者資料-卒年-西曆}
  作者資料-卒年:
    property: cdwa:deathDate
    of: 作者資料-姓名
    type: date
    value: {value: "{作者資料-卒年-中曆原文}", unless: 作者資料-卒年-西曆}
  作品資料-西曆-起:
    property: cdwa:earliestDateText
    language: none
    value:
      first:
        - {value: "{作品資料-西曆-起-年}", unless: [作品資料-西曆-起-月, 作品資料-西曆-起-日]}
        - "{作品資料-西曆-起-年}年{作品資料-西曆-起-月}月{作品資料-西曆-起-日}日"
  作品資料-中曆-起:
    property: cdwa:earliestDateText
    value: "{作品資料-中曆-起-朝代別}{作品資料-中曆-起-分期}{作品資料-中曆-起-帝王}{作品資料-中曆-起-年號}{作品資料-中曆-起-年}年{作品資料-中曆-起-月}月{作品資料-中曆-起-日}日"
  作品資料-西曆-迄:
    property: cdwa:latestDateText
    language: none
    value:
      first:
        - {value: "{作品資料-西曆-迄-年}", unless: [作品資料-西曆-迄-月, 作品資料-西曆-迄-日]}
        - "{作品資料-西曆-迄-年}年{作品資料-西曆-迄-月}月{作品資料-西曆-迄-日}日"
  作品資料-中曆-迄:
    property: cdwa:latestDateText
    value: "{作品資料-中曆-迄-朝代別}{作品資料-中曆-迄-分期}{作品資料-中曆-迄-帝王}{作品資料-中曆-迄-年號}{作品資料-中曆-迄-年}年{作品資料-中曆-迄-月}月{作品資料-中曆-迄-日}日"
  作品資料-西曆: {property: dcterms:created, value: "{作品資料-西曆-起}~{作品資料-西曆-迄}"}
  作品資料-中曆:
    type: date
    agrees_with: 作品資料-西曆
    value: {value: "{作品資料-中曆-起}~{作品資料-中曆-迄}", when: 作品資料-西曆}
  作品資料:
    property: dcterms:created
    value: {value: "{作品資料-中曆-起}~{作品資料-中曆-迄}", unless: 作品資料-西曆}
  西曆起迄年: {value: ["{作品資料-西曆-起-年}", "{作品資料-西曆-迄-年}"]}

  # A maker, exhibition or publication without its name is named by what is known of it, so nothing is lost.
  無名作者:
    property: dcterms:creator
    value:
      unless: 作者資料-姓名
      value: "佚名（別名 {作者資料-別名/字號}、{作者資料-其他識別資料}、生於 {作者資料-出生地點}、\
        生年 {作者資料-生年-中曆原文}、生年 {作者資料-生年-西曆}、\
        卒年 {作者資料-卒年-中曆原文}、卒年 {作者資料-卒年-西曆}、\
        國籍 {作者資料-國籍}、族群 {作者資料-族群}、籍貫 {作者資料-籍貫}、活動區域 {作者資料-活動區域}、\
        創作地點 {作者資料-創作地點}、創作歷程 {作者資料-創作歷程}）"
  無名展覽:
    property: cdwa:exhibition
    type: entry
    value:
      unless: 展覽-展覽名稱
      value: "展覽（{展覽-展覽時間}；{展覽-展覽地點}；{展覽-展覽描述-展覽中文說明}；{展覽-展覽描述-展覽英文說明}；\
        {展覽-展覽描述-鑑賞文章}；{展覽-展覽描述-網頁說明}；{展覽-參展名稱}；{展覽-展品描述-展品中文說明}；\
        {展覽-展品描述-展品英文說明}；{展覽-展品描述-鑑賞文章}；{展覽-展品描述-網頁說明}；{展覽-註釋}）"
  無名館內出版品:
    property: cdwa:citation
    type: entry
    value:
      unless: 著錄-館內出版品-名稱
      value: "館內出版品（卷期 {著錄-館內出版品-期刊卷期}、頁 {著錄-館內出版品-頁碼}、圖版 {著錄-館內出版品-圖版編號}、\
        說明 {著錄-館內出版品-該出版品中文物說明}）"
  無名館外出版品:
    property: cdwa:citation
    type: entry
    value:
      unless: 著錄-館外出版品-名稱
      value: "館外出版品（卷期 {著錄-館外出版品-期刊卷期}、頁 {著錄-館外出版品-頁碼}、圖版 {著錄-館外出版品-圖版編號}、\
        說明 {著錄-館外出版品-該出版品中文物說明}）"
  # Split here, so that a nameless maker with several places is still one maker.
  各別名: {value: "{作者資料-別名/字號}", property: cdwa:otherName, of: 作者資料-姓名, split: [，, ","]}
  各活動區域: {value: "{作者資料-活動區域}", property: cdwa:placeOfActivity, of: 作者資料-姓名, type: place, split: [，, ",", 、]}

  # §7.2 takes a reference's kind from the name of its field.
  館內出版品類型: {property: cdwa:citationType, of: 著錄-館內出版品-名稱, value: 館內出版品}
  館外出版品類型: {property: cdwa:citationType, of: 著錄-館外出版品-名稱, value: 館外出版品}
  參考資料類型: {property: cdwa:citationType, of: 著錄-參考資料, value: 參考資料}

  # A size such as 53~54 公分 gives no number, and still counts as filled in.
  縱長原文: {property: cdwa:heightText, value: "{作品形式-尺寸-縱長}"}
  橫長原文: {property: cdwa:widthText, value: "{作品形式-尺寸-橫長}"}

  # The shapes check how these dates were typed (§5), which their own properties no longer show.
  註銷日期原文: {value: "{異動紀錄-註銷-註銷日期}", private: true}
  修復時間原文: {value: "{修復紀錄-修復結果-修復時間}", private: true}
  製作日期原文: {value: "{影像檔-製作日期}", private: true}

  館內出版品代碼: {property: cdwa:citedTitle, of: 著錄-館內出版品-名稱, codes: publication, value: "{著錄-館內出版品-名稱}"}
  參展品名: {property: [dcterms:alternative, cdwa:otherTitle], value: "{展覽-參展名稱}"}
  型式: {property: dcterms:type, type: dcmitype, value: 實體物件}

dc:
  title: "{品名-中文品名}"
  creator: "{作者資料-姓名}"
  subject: 題材 - 類別：{作品內容-題材-類別}
  description: "{說明與詮釋}"
  date: {value: "{西曆起迄年}", join: "~"}
  type: "{藏品類型-館藏類型}"
  format:
    - 縱長：{作品形式-尺寸-縱長}
    - 橫長：{作品形式-尺寸-橫長}
  relation:
    - "{著錄-館內出版品-名稱}"
    - "{著錄-館外出版品-名稱}"
  rights: "{入藏-收藏地點-典藏單位}"

dacatalog:
  layout: repeat
  project: 國立歷史博物館數位典藏計畫
  creator: 國立歷史博物館
  categories: 典藏機構與計畫:國立歷史博物館:{藏品類型-館藏類型}
  hyperlink: "{原始資料網址}"
  icon: "{縮圖網址}"
  image: "{影像檔-檔名}"

# An empty 使用權限 restricts nothing: the report's own records leave it empty.
images:
  caption: "{影像檔-圖檔說明}"
  restricted: {when: 影像檔-使用權限, unless: {影像檔-使用權限: 一般}}
  description: [影像檔, 縮圖網址]

# The workbench's form, by §9.2. Our copy has lost the marks for 多值 and for brief lists, so those are our choice.
form:
  品名-中文品名: {brief: true}
  品名-其他品名: {repeats: true}
  藏品說明-組件說明: {long: true}
  藏品說明-附件說明: {long: true}
  作者資料: {repeats: true}
  作者資料-姓名: {brief: true}
  作者資料-活動區域: {suggest: place}
  作品資料-西曆-起-年: {brief: true}
  歷史文化背景: {long: true}
  作品內容-題材-類別: {repeats: true, brief: true}
  作品內容-用途-類別: {repeats: true}
  說明與詮釋: {long: true}
  展覽: {repeats: true}
  展覽-展覽描述-展覽中文說明: {long: true}
  展覽-展覽描述-展覽英文說明: {long: true}
  展覽-展品描述-展品中文說明: {long: true}
  展覽-展品描述-展品英文說明: {long: true}
  入藏-藏品原所有人: {suggest: person}
  入藏-藏品登錄資料-登錄號: {brief: true}
  入藏-收藏地點-典藏單位: {default: 國立歷史博物館}  # The table has it one row down.
  藏品狀況-外觀描述-基底材狀況: {repeats: true, default: f-1 狀況良好}
  藏品狀況-外觀描述-媒材狀況: {repeats: true, default: c-1 狀況良好}  # The table says f-1, which this list lacks.
  藏品狀況-外觀描述-文物附屬狀況: {repeats: true, default: f-1 狀況良好}
  異動紀錄-提借紀錄: {repeats: true}
  異動紀錄-移轉: {repeats: true}
  修復紀錄: {repeats: true}
  修復紀錄-修復紀要: {long: true}
  修復建議: {long: true}
  藏品價值-保險: {repeats: true}
  著錄-館內出版品: {repeats: true}
  著錄-館外出版品: {repeats: true}
  著錄-參考資料: {repeats: true}
  影像檔: {repeats: true}
  建檔紀錄-填表人: {required: true, suggest: person}
  建檔紀錄-填表時間: {required: true}
  建檔紀錄-建檔人: {generated: entered-by}
  建檔紀錄-建檔時間: {generated: entered-at}
  建檔紀錄-核對人: {generated: checked-by}
  建檔紀錄-核對時間: {generated: checked-at}
