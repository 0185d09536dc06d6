<?xml version="1.0" encoding="UTF-8"?>
<modsCollection xmlns="http://www.loc.gov/mods/v3" xmlns:xlink="http://www.w3.org/1999/xlink">
  <mods>
    <relatedItem type="host">
      <titleInfo><title>Port papers</title></titleInfo>
      <name><namePart>Port Office</namePart></name>
      <originInfo><dateCreated>1850</dateCreated></originInfo>
      <recordInfo><recordIdentifier>host-1</recordIdentifier></recordInfo>
    </relatedItem>
    <titleInfo type="alternative"><title>Harbour piers</title></titleInfo>
    <titleInfo>
      <nonSort>The</nonSort><title>harbour</title><subTitle>a survey</subTitle>
      <partNumber>Part 2</partNumber><partName>Piers</partName>
    </titleInfo>
    <name type="personal" valueURI="http://example.org/people/1">
      <namePart type="given">Wenxiu</namePart><namePart type="family">Lin</namePart>
      <namePart type="date">1890-1960</namePart>
      <role><roleTerm type="code">pht</roleTerm></role>
    </name>
    <name type="corporate">
      <namePart>Example Society</namePart>
      <role><roleTerm type="text">Sponsor</roleTerm></role>
    </name>
    <typeOfResource>still image</typeOfResource>
    <genre authority="aat" valueURI="300046300">photographs</genre>
    <originInfo>
      <publisher>Example Press,</publisher>
      <dateCreated>early twenties</dateCreated>
      <dateCreated encoding="w3cdtf" point="start" keyDate="yes">1920</dateCreated>
      <dateCreated encoding="w3cdtf" point="end">1925</dateCreated>
      <dateCaptured>2015</dateCaptured>
    </originInfo>
    <language><languageTerm type="text">English</languageTerm><languageTerm type="code">eng</languageTerm></language>
    <physicalDescription><extent>1 album ; 20 x 30 cm.</extent></physicalDescription>
    <abstract>Views of the piers.</abstract>
    <abstract shareable="no">SECRET summary</abstract>
    <note type="private">SECRET note</note>
    <subject authority="lcsh" valueURI="http://example.org/subjects/1">
      <topic>Harbors</topic><geographic>Taiwan</geographic><topic>History</topic>
    </subject>
    <identifier type="local">P-1</identifier>
    <identifier invalid="yes">P-0</identifier>
    <location>
      <physicalLocation>Example Library</physicalLocation>
      <url access="preview">https://library.example/m1.jpg</url>
      <url usage="primary">https://library.example/m1</url>
    </location>
    <accessCondition type="use and reproduction" xlink:href="http://rightsstatements.org/vocab/NoC-US/1.0/">No copyright.</accessCondition>
    <recordInfo><recordIdentifier>m1</recordIdentifier></recordInfo>
  </mods>
  <mods>
    <titleInfo><title>剪紙圖錄</title></titleInfo>
    <name><namePart type="family">林</namePart><namePart type="given">文秀</namePart></name>
    <typeOfResource>text</typeOfResource>
    <originInfo><dateIssued encoding="iso8601">19870304</dateIssued></originInfo>
    <location><physicalLocation>Example Library</physicalLocation></location>
  </mods>
</modsCollection>
