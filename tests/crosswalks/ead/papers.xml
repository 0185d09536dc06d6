<?xml version="1.0" encoding="UTF-8"?>
<ead xmlns="urn:isbn:1-931666-22-9" xmlns:xlink="http://www.w3.org/1999/xlink">
  <eadheader>
    <eadid url="https://archive.example/ms7">ms7</eadid>
    <filedesc><titlestmt><titleproper>Guide to the Lin family papers</titleproper></titlestmt></filedesc>
  </eadheader>
  <archdesc level="collection">
    <did>
      <unitid>MS 7</unitid>
      <unittitle>Lin family papers, <unitdate normal="1901/1950">1901-1950</unitdate></unittitle>
      <unitdate type="bulk" normal="1920/1930">1920-1930</unitdate>
      <origination><famname source="viaf" authfilenumber="123">Lin family</famname></origination>
      <origination label="source"><persname>Wu, Donor</persname></origination>
      <repository>Harbour Archives <address><addressline>1 Quay Road</addressline></address></repository>
      <physdesc><extent unit="boxes">2</extent></physdesc>
      <langmaterial>In <language langcode="chi">Chinese</language>.</langmaterial>
      <physloc>Vault B</physloc>
    </did>
    <scopecontent>
      <head>Scope</head>
      <p>Letters of a <emph>tea</emph> firm<num audience="internal"> worth 9,000 dollars</num>.</p>
    </scopecontent>
    <controlaccess>
      <subject authfilenumber="https://terms.example/tea">Tea trade--History.</subject>
      <controlaccess>
        <persname>Lin, Mei, 1880-1950.</persname>
        <persname role="photographer">Chen, An</persname>
        <geogname>Tamsui</geogname>
        <genreform>Letters</genreform>
      </controlaccess>
    </controlaccess>
    <dsc>
      <c01 level="series" id="s1">
        <did><unittitle>Letters</unittitle></did>
        <accessrestrict><p>By appointment.</p></accessrestrict>
        <c02 level="file">
          <did>
            <unitdate>March 1921 and undated</unitdate>
            <container type="box">1</container><container type="folder">2</container>
            <dao xlink:href="https://archive.example/scans/1"/>
          </did>
        </c02>
      </c01>
      <c01 level="series" audience="internal">
        <did><unittitle>Lawsuit</unittitle></did>
        <c02 audience="external"><did><unittitle>Verdict</unittitle></did></c02>
      </c01>
      <c01 level="item">
        <did><unitid>7.2</unitid><unittitle>茶行帳簿</unittitle><unitdate normal="19300105">5 Jan. 1930</unitdate></did>
      </c01>
    </dsc>
    <accessrestrict><p>Open.</p></accessrestrict>
  </archdesc>
</ead>
