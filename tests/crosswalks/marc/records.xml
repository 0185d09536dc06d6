<?xml version="1.0" encoding="UTF-8"?>
<collection xmlns="http://www.loc.gov/MARC21/slim">
  <record>
    <leader>00000nam a2200000 a 4500</leader>
    <controlfield tag="001">b1001</controlfield>
    <controlfield tag="008">200101s1987    ch                  chi d</controlfield>
    <datafield tag="020" ind1=" " ind2=" ">
      <subfield code="a">957-00-0001-X (pbk.)</subfield>
    </datafield>
    <datafield tag="041" ind1="0" ind2=" ">
      <subfield code="a">chieng</subfield>
    </datafield>
    <datafield tag="100" ind1="1" ind2=" ">
      <subfield code="6">880-01</subfield>
      <subfield code="a">Lin, Wenxiu,</subfield>
      <subfield code="d">1931-2004,</subfield>
      <subfield code="e">author.</subfield>
      <subfield code="0">(DE-588)000000001</subfield>
    </datafield>
    <datafield tag="245" ind1="1" ind2="0">
      <subfield code="6">880-02</subfield>
      <subfield code="a">Taiwan jian zhi :</subfield>
      <subfield code="b">min jian yi shu /</subfield>
      <subfield code="c">Lin Wenxiu zhu.</subfield>
    </datafield>
    <datafield tag="260" ind1=" " ind2=" ">
      <subfield code="6">880-03</subfield>
      <subfield code="a">Taibei :</subfield>
      <subfield code="b">Fan li chu ban she,</subfield>
      <subfield code="c">1987.</subfield>
    </datafield>
    <datafield tag="300" ind1=" " ind2=" ">
      <subfield code="a">120 p. :</subfield>
      <subfield code="b">ill. ;</subfield>
      <subfield code="c">26 cm.</subfield>
    </datafield>
    <datafield tag="490" ind1="1" ind2=" ">
      <subfield code="a">Min su cong shu ;</subfield>
      <subfield code="v">3</subfield>
    </datafield>
    <datafield tag="500" ind1=" " ind2=" ">
      <subfield code="a">Includes index.</subfield>
    </datafield>
    <datafield tag="541" ind1="0" ind2=" ">
      <subfield code="a">SECRET donor</subfield>
    </datafield>
    <datafield tag="590" ind1=" " ind2=" ">
      <subfield code="a">SECRET local note</subfield>
    </datafield>
    <datafield tag="650" ind1=" " ind2="0">
      <subfield code="a">Paper work</subfield>
      <subfield code="z">Taiwan</subfield>
      <subfield code="x">History.</subfield>
      <subfield code="0">http://example.org/subjects/1</subfield>
    </datafield>
    <datafield tag="651" ind1=" " ind2="0">
      <subfield code="a">Tainan (Taiwan)</subfield>
      <subfield code="v">Pictorial works.</subfield>
    </datafield>
    <datafield tag="700" ind1="1" ind2=" ">
      <subfield code="a">Dvořák, Zoë,</subfield>
      <subfield code="4">trl</subfield>
    </datafield>
    <datafield tag="830" ind1=" " ind2="0">
      <subfield code="a">Min su cong shu ;</subfield>
      <subfield code="v">3.</subfield>
    </datafield>
    <datafield tag="852" ind1=" " ind2=" ">
      <subfield code="a">Example Library</subfield>
      <subfield code="x">SECRET shelf</subfield>
    </datafield>
    <datafield tag="856" ind1="4" ind2="0">
      <subfield code="u">https://library.example/b1001</subfield>
      <subfield code="x">SECRET login</subfield>
    </datafield>
    <datafield tag="880" ind1="1" ind2=" ">
      <subfield code="6">100-01/$1</subfield>
      <subfield code="a">林文秀,</subfield>
      <subfield code="d">1931-2004.</subfield>
    </datafield>
    <datafield tag="880" ind1="1" ind2="0">
      <subfield code="6">245-02/$1</subfield>
      <subfield code="a">臺灣剪紙 :</subfield>
      <subfield code="b">民間藝術 /</subfield>
      <subfield code="c">林文秀著.</subfield>
    </datafield>
    <datafield tag="880" ind1=" " ind2=" ">
      <subfield code="6">260-03/$1</subfield>
      <subfield code="a">臺北 :</subfield>
      <subfield code="b">範例出版社,</subfield>
      <subfield code="c">1987.</subfield>
    </datafield>
    <datafield tag="949" ind1=" " ind2=" ">
      <subfield code="a">SECRET barcode</subfield>
    </datafield>
  </record>
  <record>
    <leader>00000nkm a2200000 i 4500</leader>
    <controlfield tag="001">b1002</controlfield>
    <controlfield tag="008">200101q19201929ch                  zxx d</controlfield>
    <datafield tag="110" ind1="2" ind2=" ">
      <subfield code="a">Atelier Müller.</subfield>
      <subfield code="b">Section française.</subfield>
    </datafield>
    <datafield tag="245" ind1="1" ind2="0">
      <subfield code="a">L'été à São Tomé</subfield>
      <subfield code="h">[graphic] :</subfield>
      <subfield code="b">Øresund, Łódź, Việt Nam.</subfield>
    </datafield>
    <datafield tag="264" ind1=" " ind2="0">
      <subfield code="a">[Place of production not identified],</subfield>
      <subfield code="c">[between 1920 and 1929]</subfield>
    </datafield>
    <datafield tag="540" ind1=" " ind2=" ">
      <subfield code="a">No known restrictions.</subfield>
    </datafield>
    <datafield tag="561" ind1="1" ind2=" ">
      <subfield code="a">From the studio's archive.</subfield>
    </datafield>
    <datafield tag="655" ind1=" " ind2="7">
      <subfield code="a">Photographs.</subfield>
      <subfield code="2">lcgft</subfield>
    </datafield>
    <datafield tag="852" ind1=" " ind2=" ">
      <subfield code="a">Example Library</subfield>
    </datafield>
  </record>
</collection>
