<?xml version="1.0" encoding="UTF-8"?>
<cdwaliteWrap xmlns="http://www.getty.edu/CDWA/CDWALite" xmlns:c="http://www.getty.edu/CDWA/CDWALite">
  <cdwalite>
    <descriptiveMetadata>
      <objectWorkTypeWrap><objectWorkType c:termsourceID="https://terms.example/vase">vase</objectWorkType></objectWorkTypeWrap>
      <titleWrap>
        <titleSet><title c:pref="alternate">Runners</title></titleSet>
        <titleSet><title c:pref="preferred">Prize vase</title></titleSet>
      </titleWrap>
      <displayCreator>attributed to the Example Painter (Greek, active ca. 500 BCE)</displayCreator>
      <indexingCreatorWrap>
        <indexingCreatorSet>
          <nameCreatorSet><nameCreator c:termsourceID="https://people.example/painter">Example Painter</nameCreator></nameCreatorSet>
          <nationalityCreator>Greek</nationalityCreator>
          <vitalDatesCreator birthDate="-540" deathDate="-450">active ca. 500 BCE</vitalDatesCreator>
          <roleCreator>painter</roleCreator>
          <attributionQualifierCreator>attributed to</attributionQualifierCreator>
        </indexingCreatorSet>
      </indexingCreatorWrap>
      <displayMeasurements>65 cm high</displayMeasurements>
      <indexingMeasurementsWrap>
        <indexingMeasurementsSet><measurementsSet c:value="65" c:unit="cm" c:type="height"/></indexingMeasurementsSet>
      </indexingMeasurementsWrap>
      <displayMaterialsTech>wheel-turned terracotta</displayMaterialsTech>
      <indexingMaterialsTechWrap>
        <indexingMaterialsTechSet c:type="medium"><termMaterialsTech>terracotta</termMaterialsTech></indexingMaterialsTechSet>
        <indexingMaterialsTechSet c:type="technique"><termMaterialsTech>turning</termMaterialsTech></indexingMaterialsTechSet>
      </indexingMaterialsTechWrap>
      <styleWrap><style>Black-figure</style></styleWrap>
      <displayCreationDate>about 500 BCE, found in 1901</displayCreationDate>
      <indexingDatesWrap>
        <indexingDatesSet><dateQualifier>discovery</dateQualifier><earliestDate>1901</earliestDate><latestDate>1901</latestDate></indexingDatesSet>
        <indexingDatesSet><earliestDate>-510</earliestDate><latestDate>-490</latestDate></indexingDatesSet>
      </indexingDatesWrap>
      <locationWrap>
        <locationSet><locationName c:type="formerRepository">Earlier Collection</locationName><workID>E-77</workID></locationSet>
        <locationSet><locationName c:type="currentRepository">Example Museum</locationName><workID c:type="accession">93.1</workID></locationSet>
        <locationSet><locationName c:type="creationLocation">Athens</locationName></locationSet>
      </locationWrap>
      <indexingSubjectWrap>
        <indexingSubjectSet>
          <subjectTerm c:type="conceptTerm">footrace</subjectTerm>
          <subjectTerm c:type="geographicName">Olympia</subjectTerm>
        </indexingSubjectSet>
      </indexingSubjectWrap>
      <classWrap><classification>ceramics</classification></classWrap>
      <descriptiveNoteWrap><descriptiveNoteSet><descriptiveNote>Three runners face right.</descriptiveNote></descriptiveNoteSet></descriptiveNoteWrap>
      <relatedWorksWrap>
        <relatedWorkSet>
          <relatedWorkRelType>pendant of</relatedWorkRelType>
          <labelRelatedWork>Vase with wrestlers</labelRelatedWork>
          <locRelatedWork relWorkID="W-5">Another Museum</locRelatedWork>
        </relatedWorkSet>
      </relatedWorksWrap>
    </descriptiveMetadata>
    <administrativeMetadata>
      <rightsWork>Public domain</rightsWork>
      <recordWrap><recordID>1001</recordID><recordType>item</recordType></recordWrap>
      <resourceWrap>
        <resourceSet><linkResource>https://museum.example/1001.jpg</linkResource><rightsResource>© Example Museum</rightsResource></resourceSet>
        <resourceSet><linkResource c:type="internal">https://museum.example/x-ray.jpg</linkResource></resourceSet>
      </resourceWrap>
    </administrativeMetadata>
  </cdwalite>
</cdwaliteWrap>
