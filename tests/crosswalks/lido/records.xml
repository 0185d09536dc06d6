<?xml version="1.0" encoding="UTF-8"?>
<lidoWrap xmlns="http://www.lido-schema.org" xmlns:lido="http://www.lido-schema.org">
  <lido>
    <lidoRecID lido:type="local">XM/1</lidoRecID>
    <descriptiveMetadata xml:lang="de">
      <objectClassificationWrap>
        <objectWorkTypeWrap>
          <objectWorkType>
            <conceptID lido:type="URI">https://terms.example/etching</conceptID>
            <term lido:addedSearchTerm="yes">Suchwort</term>
            <term>Radierung</term>
          </objectWorkType>
        </objectWorkTypeWrap>
      </objectClassificationWrap>
      <objectIdentificationWrap>
        <titleWrap>
          <titleSet><appellationValue lido:pref="alternate">Boote</appellationValue></titleSet>
          <titleSet><appellationValue lido:pref="preferred">Hafen am Morgen</appellationValue></titleSet>
        </titleWrap>
        <inscriptionsWrap>
          <inscriptions><inscriptionTranscription>A. Muster fec.</inscriptionTranscription></inscriptions>
        </inscriptionsWrap>
        <repositoryWrap>
          <repositorySet lido:type="former">
            <repositoryName><legalBodyName><appellationValue>Sammlung Vorher</appellationValue></legalBodyName></repositoryName>
            <workID>V-77</workID>
          </repositorySet>
          <repositorySet lido:type="current">
            <repositoryName><legalBodyName><appellationValue>Beispielmuseum</appellationValue></legalBodyName></repositoryName>
            <workID>G 12</workID>
            <repositoryLocation><namePlaceSet><appellationValue>Depot, Regal 4</appellationValue></namePlaceSet></repositoryLocation>
          </repositorySet>
        </repositoryWrap>
        <objectDescriptionWrap>
          <objectDescriptionSet><descriptiveNoteValue>Drei Boote am Kai.</descriptiveNoteValue></objectDescriptionSet>
          <objectDescriptionSet lido:type="internal"><descriptiveNoteValue>Versichert mit 9000 Euro</descriptiveNoteValue></objectDescriptionSet>
        </objectDescriptionWrap>
        <objectMeasurementsWrap>
          <objectMeasurementsSet>
            <objectMeasurements>
              <measurementsSet><measurementType>Höhe x Breite</measurementType><measurementUnit>cm</measurementUnit><measurementValue>20,5 x 14</measurementValue></measurementsSet>
              <extentMeasurements>Blatt</extentMeasurements>
            </objectMeasurements>
          </objectMeasurementsSet>
        </objectMeasurementsWrap>
      </objectIdentificationWrap>
      <eventWrap>
        <eventSet>
          <event>
            <eventType><term>Erwerbung</term></eventType>
            <eventActor><actorInRole><actor><nameActorSet><appellationValue>Spender, Sabine</appellationValue></nameActorSet></actor></actorInRole></eventActor>
            <eventDate><displayDate>1990</displayDate></eventDate>
            <eventPlace><displayPlace>Kaufort</displayPlace></eventPlace>
          </event>
        </eventSet>
        <eventSet>
          <event>
            <eventType><conceptID lido:type="URI">http://terminology.lido-schema.org/lido00007</conceptID></eventType>
            <eventActor>
              <actorInRole>
                <actor>
                  <actorID lido:type="URI">https://people.example/muster</actorID>
                  <nameActorSet><appellationValue>Muster, Anna</appellationValue></nameActorSet>
                </actor>
                <roleActor><term>Radiererin</term></roleActor>
              </actorInRole>
            </eventActor>
            <eventActor>
              <actorInRole>
                <actor><nameActorSet><appellationValue>Vorbild, Victor</appellationValue></nameActorSet></actor>
                <attributionQualifierActor>nach</attributionQualifierActor>
              </actorInRole>
            </eventActor>
            <eventDate><displayDate>um 1900</displayDate><date><earliestDate>1895</earliestDate><latestDate>1905</latestDate></date></eventDate>
            <eventPlace><place><namePlaceSet><appellationValue>Kiel</appellationValue></namePlaceSet></place></eventPlace>
            <eventMaterialsTech><materialsTech><termMaterialsTech lido:type="material"><term>Papier</term></termMaterialsTech></materialsTech></eventMaterialsTech>
          </event>
        </eventSet>
      </eventWrap>
      <objectRelationWrap>
        <subjectWrap><subjectSet><subject><subjectConcept><term>Hafen</term></subjectConcept></subject></subjectSet></subjectWrap>
        <relatedWorksWrap>
          <relatedWorkSet>
            <relatedWork><displayObject>Mappe Ostsee</displayObject></relatedWork>
            <relatedWorkRelType><term>ist Teil von</term></relatedWorkRelType>
          </relatedWorkSet>
        </relatedWorksWrap>
      </objectRelationWrap>
    </descriptiveMetadata>
    <descriptiveMetadata xml:lang="en">
      <objectClassificationWrap><objectWorkTypeWrap><objectWorkType><term>etching</term></objectWorkType></objectWorkTypeWrap></objectClassificationWrap>
      <objectIdentificationWrap>
        <titleWrap><titleSet><appellationValue lido:pref="preferred">Harbour in the morning</appellationValue></titleSet></titleWrap>
        <objectMeasurementsWrap><objectMeasurementsSet><displayObjectMeasurements>sheet: 20.5 x 14 cm</displayObjectMeasurements></objectMeasurementsSet></objectMeasurementsWrap>
      </objectIdentificationWrap>
      <eventWrap>
        <eventSet>
          <event>
            <eventType><term>Production</term></eventType>
            <eventActor><actorInRole><actor><nameActorSet><appellationValue>Anna Muster</appellationValue></nameActorSet></actor></actorInRole></eventActor>
          </event>
        </eventSet>
      </eventWrap>
    </descriptiveMetadata>
    <administrativeMetadata xml:lang="de">
      <rightsWorkWrap><rightsWorkSet><rightsType><term>Gemeinfrei</term></rightsType></rightsWorkSet></rightsWorkWrap>
      <recordWrap>
        <recordID lido:type="local">1</recordID>
        <recordType><term>Einzelobjekt</term></recordType>
        <recordSource><legalBodyName><appellationValue>Beispielverbund</appellationValue></legalBodyName></recordSource>
        <recordInfoSet><recordInfoLink>https://museum.example/objects/1</recordInfoLink></recordInfoSet>
      </recordWrap>
      <resourceWrap>
        <resourceSet>
          <resourceRepresentation lido:type="image_master"><linkResource>https://museum.example/large/1.jpg</linkResource></resourceRepresentation>
          <resourceRepresentation lido:type="image_thumb"><linkResource>https://museum.example/small/1.jpg</linkResource></resourceRepresentation>
          <rightsResource><rightsType><term>CC BY 4.0</term></rightsType></rightsResource>
        </resourceSet>
      </resourceWrap>
    </administrativeMetadata>
  </lido>
</lidoWrap>
