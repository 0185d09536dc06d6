# Darwin Core Archives: one record for each row of the core. See docs/reference/exchange/dwca.md.
name: dwca
title:
  en: Biodiversity records (Darwin Core Archive)
  zh: 生物多樣性資料（達爾文核心集檔案）
standard: dwca
shapes: basic
id: id
nulls: [NULL, \N, NA, N/A]

fields:
  id:
  occurrenceID: [dcterms:identifier, dwc:occurrenceID]
  catalogNumber: [dcterms:identifier, cdwa:repositoryNumber, dwc:catalogNumber]
  otherCatalogNumbers: {property: dwc:otherCatalogNumbers, split: "|"}
  recordNumber: dwc:recordNumber
  eventID: dwc:eventID
  taxonID: dwc:taxonID
  institutionCode: dwc:institutionCode
  collectionCode: dwc:collectionCode
  institutionID: dwc:institutionID
  collectionID: dwc:collectionID
  ownerInstitutionCode: dwc:ownerInstitutionCode
  datasetID: dwc:datasetID
  datasetName:
  language: dcterms:language
  basisOfRecord: dwc:basisOfRecord

  # A spreadsheet puts quotes round a name that has a comma, even where meta.xml declares no quotes.
  scientificName: {property: dwc:scientificName, replace: &unquoted {'"': ""}}
  scientificNameAuthorship: {property: dwc:scientificNameAuthorship, replace: *unquoted}
  scientificNameID: dwc:scientificNameID
  acceptedNameUsage: {property: dwc:acceptedNameUsage, replace: *unquoted}
  vernacularName: {property: [dcterms:alternative, dwc:vernacularName], split: "|"}
  kingdom: dwc:kingdom
  phylum: dwc:phylum
  class: dwc:class
  order: dwc:order
  family: dwc:family
  genus: dwc:genus
  specificEpithet: dwc:specificEpithet
  infraspecificEpithet: dwc:infraspecificEpithet
  taxonRank: dwc:taxonRank
  taxonomicStatus: dwc:taxonomicStatus
  typeStatus: dwc:typeStatus
  identificationQualifier: dwc:identificationQualifier
  identifiedBy: {property: dwc:identifiedBy, split: "|", replace: *unquoted}
  dateIdentified: dwc:dateIdentified
  identifiedByID: {property: dwc:identifiedByID, split: "|"}
  namePublishedIn: {property: dwc:namePublishedIn, replace: *unquoted}
  namePublishedInID: dwc:namePublishedInID
  namePublishedInYear: dwc:namePublishedInYear
  nomenclaturalCode: dwc:nomenclaturalCode

  recordedBy: {property: dwc:recordedBy, split: ["|", ;, 、], replace: *unquoted}
  recordedByID: {property: dwc:recordedByID, split: "|"}
  eventDate: dwc:eventDate
  verbatimEventDate:
  year: dwc:year
  month: {property: dwc:month, exclude: [0, 00]}
  day: {property: dwc:day, exclude: [0, 00]}
  samplingProtocol: dwc:samplingProtocol
  occurrenceStatus: dwc:occurrenceStatus
  individualCount: dwc:individualCount
  organismQuantity: dwc:organismQuantity
  organismQuantityType: dwc:organismQuantityType
  sex: dwc:sex
  lifeStage: dwc:lifeStage
  preparations: {property: [dcterms:medium, dwc:preparations], split: "|"}
  associatedTaxa: {property: dwc:associatedTaxa, split: "|"}

  continent: dwc:continent
  waterBody: dwc:waterBody
  island: dwc:island
  country: dwc:country
  countryCode: {property: dwc:countryCode, nulls: [NULL, \N]} # NA is Namibia.
  stateProvince: dwc:stateProvince
  county: dwc:county
  municipality: dwc:municipality
  locality: dwc:locality
  habitat: dwc:habitat
  minimumElevationInMeters: dwc:minimumElevationInMeters
  maximumElevationInMeters: dwc:maximumElevationInMeters
  minimumDepthInMeters: dwc:minimumDepthInMeters
  maximumDepthInMeters: dwc:maximumDepthInMeters
  decimalLatitude: {property: dwc:decimalLatitude, type: number}
  decimalLongitude: {property: dwc:decimalLongitude, type: number}
  geodeticDatum: dwc:geodeticDatum
  coordinateUncertaintyInMeters: dwc:coordinateUncertaintyInMeters
  coordinatePrecision: dwc:coordinatePrecision
  informationWithheld: dwc:informationWithheld
  dataGeneralizations: dwc:dataGeneralizations
  verbatimLocality:
  occurrenceRemarks:
  internal: {private: true}

  license:
    lookup:
      CC0_1_0: http://creativecommons.org/publicdomain/zero/1.0/
      CC_BY_4_0: http://creativecommons.org/licenses/by/4.0/
      CC_BY_NC_4_0: http://creativecommons.org/licenses/by-nc/4.0/
  license_url: {property: dcterms:license, type: link}
  terms of use: {property: dcterms:rights, value: {value: "{license}", unless: license_url}}
  rights: dcterms:rights
  rightsHolder: dcterms:rightsHolder
  accessRights: dcterms:accessRights
  bibliographicCitation: dcterms:bibliographicCitation
  references: {property: rdfs:seeAlso, type: link}
  associatedReferences: {property: [dcterms:relation, dwc:associatedReferences], split: "|"}
  associatedMedia: {property: dwc:associatedMedia, split: "|"}

  # An image is an entry of its own, because its terms of use often differ from those of the record.
  media-url:
  media-title: {property: dcterms:title, of: image}
  media-creator: {property: dcterms:creator, type: text, of: image}
  media-format: {property: cdwa:imageFormat, of: image}
  media-license: {property: cdwa:imageRestrictions, of: image}
  media-rights: {property: cdwa:imageRestrictions, of: image}
  media-UsageTerms: {property: cdwa:imageRestrictions, of: image}
  media-rightsHolder: {property: dcterms:rightsHolder, type: text, of: image}
  image: {property: cdwa:image, type: entry, value: "{media-url}"}
  image address: {property: rdfs:seeAlso, type: link, of: image, value: "{media-url}"}
  dataset-title: dcterms:isPartOf
  name of dataset: {property: dwc:datasetName, value: {first: ["{datasetName}", "{dataset-title}"]}}
  dataset-publisher: dcterms:publisher
  dataset-license:
  dataset-rights:

  name:
    property: dcterms:title
    value:
      first:
        - "{scientificName}"
        - {value: "{genus} {specificEpithet} {infraspecificEpithet}", when: genus}
        - "{vernacularName}"
        - "{family}"
        - "{order}"
        - "{class}"
        - "{phylum}"
        - "{kingdom}"
        - "{catalogNumber}"
        - "{eventID}"
        - "{id}"
  collector: {property: dcterms:creator, value: "{recordedBy}"}
  determiner: {property: dcterms:contributor, value: "{identifiedBy}"}
  # A publisher that blurs a record may forget the label's own words, so those are left out of such a record.
  # The archive's reader hides them too, but a record may also come from a plain table or from the workbench.
  blurred: {value: {first: ["{informationWithheld}", "{dataGeneralizations}"]}}
  label locality: {property: dwc:verbatimLocality, value: {value: "{verbatimLocality}", unless: blurred}}
  label date: {property: dwc:verbatimEventDate, value: {value: "{verbatimEventDate}", unless: blurred}}
  remarks:
    property: [dcterms:description, dwc:occurrenceRemarks]
    value: {value: "{occurrenceRemarks}", unless: blurred}
  day of month: {value: {value: "{day}", when: month}}
  date:
    property: dcterms:date
    value:
      first:
        - "{eventDate}"
        - {value: "{year}-{month}-{day of month}", when: year}
        - "{label date}"
  nation: {value: {first: ["{country}", "{countryCode}"]}}
  site: {value: "{locality}", replace: *unquoted}
  place:
    property: [dcterms:spatial, cdwa:discoveryPlace]
    levels: [nation, stateProvince, county, municipality, site]
    join: ", "
  taxon:
    property: dcterms:subject
    levels: [kingdom, phylum, class, order, family, genus]
    join: " > "
  holder: {property: cdwa:repository, type: agent, value: {first: ["{institutionCode}", "{dataset-publisher}"]}}
  basis:
    property: dcterms:type
    type: term
    value: "{basisOfRecord}"
    lookup:
      PreservedSpecimen: Preserved specimen
      PRESERVED_SPECIMEN: Preserved specimen
      FossilSpecimen: Fossil specimen
      FOSSIL_SPECIMEN: Fossil specimen
      LivingSpecimen: Living specimen
      LIVING_SPECIMEN: Living specimen
      MaterialSample: Material sample
      MATERIAL_SAMPLE: Material sample
      HumanObservation: Human observation
      HUMAN_OBSERVATION: Human observation
      MachineObservation: Machine observation
      MACHINE_OBSERVATION: Machine observation
  kind:
    property: dcterms:type
    type: dcmitype
    value:
      first:
        - {value: PhysicalObject, when: {basis: [Preserved specimen, Fossil specimen, Living specimen, Material sample]}}
        - {value: Event, when: {basis: [Human observation, Machine observation]}}

# An archive may have any of some hundreds of terms. Those that are not named above are not published.
ignore: ["*"]

dc:
  title: ["{name}", "{vernacularName}"]
  creator: "{collector}"
  subject: "{taxon}"
  description: ["{typeStatus}", "{remarks}", "{habitat}", "{informationWithheld}", "{dataGeneralizations}"]
  publisher: {first: ["{dataset-publisher}", "{institutionCode}"]}
  contributor: "{identifiedBy}"
  date: "{date}"
  type: ["{kind}", "{basis}"]
  format: "{preparations}"
  identifier: ["{catalogNumber}", "{occurrenceID}", "{references}"]
  source: {first: ["{dataset-title}", "{datasetName}"]}
  relation: ["{associatedReferences}", "{media-url}"]
  coverage: ["{place}", "{waterBody}"]
  rights: [{first: ["{license}", "{license_url}", "{dataset-rights}"]}, "{rights}", "{accessRights}", "{rightsHolder}"]

dacatalog:
  hyperlink: "{references}"
  icon: "{media-url}"
