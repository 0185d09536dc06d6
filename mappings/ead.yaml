# Finding aids in EAD 2002 and EAD3: one record for the whole, and one for each component.
# It follows the Dublin Core crosswalk in the EAD tag library. See docs/reference/exchange/ead.md.
name: ead
title:
  en: Archival finding aids (EAD)
  zh: 檔案檢索工具（EAD）
standard: ead
shapes: basic
id: id
nulls: []

fields:
  id:
  title: dcterms:title
  other_title: dcterms:alternative
  reference: [dcterms:identifier, cdwa:repositoryNumber]
  level:
    property: dcterms:type
    type: term
    lookup: {recordgrp: record group, subgrp: subgroup}
  parent: {property: dcterms:isPartOf, type: item}
  parent_title:
  collection_title:

  date:
  bulk_date:
  coded_date: {property: dcterms:created, edtf: true}
  uncoded_date: dcterms:created

  creator-name: dcterms:creator
  creator-iri: {property: skos:exactMatch, type: link, of: creator-name}
  contributor-name: dcterms:contributor
  contributor-iri: {property: skos:exactMatch, type: link, of: contributor-name}
  repository-name: {property: [dcterms:publisher, cdwa:repository], type: agent}
  repository-iri: {property: skos:exactMatch, type: link, of: repository-name}
  subject-name: {property: dcterms:subject, type: term}
  subject-iri: {property: skos:exactMatch, type: link, of: subject-name}
  subject_agent-name: {property: dcterms:subject, type: agent}
  subject_agent-iri: {property: skos:exactMatch, type: link, of: subject_agent-name}
  place-name: dcterms:spatial
  place-iri: {property: skos:exactMatch, type: link, of: place-name}
  genre-name: {property: [dcterms:type, cdwa:workType], type: term}
  genre-iri: {property: skos:exactMatch, type: link, of: genre-name}

  extent: dcterms:extent
  dimensions: cdwa:measurement
  physical_description: [dcterms:format, cdwa:physicalAppearance]
  physical_condition: cdwa:conditionRemarks
  language: {property: dcterms:language, language: none}
  container: cdwa:storageLocation

  abstract: dcterms:abstract
  scope: dcterms:description
  history: cdwa:historicalContext
  arrangement: cdwa:descriptiveNote
  note: dcterms:description
  custodial_history: dcterms:provenance
  acquisition: dcterms:provenance
  access_conditions: dcterms:accessRights
  use_conditions: dcterms:rights
  citation: dcterms:bibliographicCitation
  related_material: dcterms:relation
  copies: dcterms:hasFormat
  originals: dcterms:source
  bibliography: dcterms:isReferencedBy
  other_finding_aid: dcterms:isReferencedBy

  url: {property: rdfs:seeAlso, type: link}
  digital_object: {property: dcterms:hasFormat, type: link}
  thumbnail:
  link:
    value: {first: ["{url}", "{digital_object}"]}

  # Private: shelf marks, donors' names, and notes on the archive's own work.
  location: {private: true}
  source_of_acquisition-name: {private: true}
  processing: {private: true}
  internal: {private: true}

  kind:
    property: dcterms:type
    type: dcmitype
    value:
      first:
        - {value: Collection, when: {level: [collection, fonds, subfonds, record group, subgroup, series, subseries, class]}}

ignore: ["*-role", source_of_acquisition-iri]

dc:
  title: ["{title}", "{other_title}"]
  creator: "{creator-name}"
  subject: ["{subject_agent-name}", "{subject-name}"]
  description: ["{abstract}", "{scope}", "{note}"]
  publisher: "{repository-name}"
  contributor: "{contributor-name}"
  date: {first: ["{date}", "{bulk_date}"]}
  type: [{first: ["{kind}", "{level}"]}, {value: "{level}", unless: {level: collection}}, "{genre-name}"]
  format: ["{extent}", "{dimensions}", "{physical_description}"]
  identifier: ["{reference}", "{url}", "{digital_object}"]
  source: "{collection_title}, {container}"
  language: "{language}"
  relation: "{parent_title}"
  coverage: "{place-name}"
  rights: ["{access_conditions}", "{use_conditions}"]

dacatalog:
  hyperlink: "{link}"
  icon: "{thumbnail}"
