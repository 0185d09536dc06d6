<archive xmlns="http://rs.tdwg.org/dwc/text/" metadata="eml.xml">
  <core rowType="http://rs.tdwg.org/dwc/terms/Occurrence" ignoreHeaderLines="1">
    <files><location>occurrence.csv</location></files>
    <id index="0"/>
    <field index="1" term="http://rs.tdwg.org/dwc/terms/catalogNumber"/>
    <field index="2" term="http://rs.tdwg.org/dwc/terms/scientificName"/>
    <field index="3" term="http://rs.tdwg.org/dwc/terms/family"/>
    <field index="4" term="http://rs.tdwg.org/dwc/terms/recordedBy"/>
    <field index="5" term="http://rs.tdwg.org/dwc/terms/eventDate"/>
    <field index="6" term="http://rs.tdwg.org/dwc/terms/year"/>
    <field index="7" term="http://rs.tdwg.org/dwc/terms/month"/>
    <field index="8" term="http://rs.tdwg.org/dwc/terms/day"/>
    <field index="9" term="http://rs.tdwg.org/dwc/terms/county"/>
    <field index="10" term="http://rs.tdwg.org/dwc/terms/locality"/>
    <field index="11" term="http://rs.tdwg.org/dwc/terms/verbatimLocality"/>
    <field index="12" term="http://rs.tdwg.org/dwc/terms/verbatimLatitude"/>
    <field index="13" term="http://rs.tdwg.org/dwc/terms/decimalLatitude"/>
    <field index="14" term="http://rs.tdwg.org/dwc/terms/dataGeneralizations"/>
    <field index="15" term="http://purl.org/dc/terms/license"/>
    <field term="http://rs.tdwg.org/dwc/terms/country" default="Taiwan"/>
    <field term="http://rs.tdwg.org/dwc/terms/basisOfRecord" default="PreservedSpecimen"/>
  </core>
  <extension rowType="http://rs.gbif.org/terms/1.0/Multimedia" fieldsTerminatedBy="|">
    <files><location>media.txt</location></files>
    <coreid index="0"/>
    <field index="1" term="http://purl.org/dc/terms/identifier"/>
    <field index="2" term="http://purl.org/dc/terms/license"/>
  </extension>
</archive>
