# MARC 21 bibliographic records, as ISO 2709 or MARCXML, after the Library of Congress's crosswalk
# to Dublin Core. docs/reference/exchange/marc.md says where each field comes from.
name: marc
title:
  en: MARC 21 records
  zh: MARC 21 書目紀錄
standard: marc
shapes: basic
id: id
# A title such as "0" is a real title.
nulls: []

fields:
  id:
  control_number: dcterms:identifier
  lccn: dcterms:identifier
  isbn: dcterms:identifier
  issn: dcterms:identifier
  identifier: dcterms:identifier
  title: dcterms:title
  vernacular_title: dcterms:title
  alternative_title: dcterms:alternative
  responsibility: cdwa:creatorDescription

  creator-name: dcterms:creator
  creator-vernacular: {property: skos:altLabel, of: creator-name}
  creator-iri: {property: skos:exactMatch, type: link, of: creator-name}
  creator-role:
  contributor-name: dcterms:contributor
  contributor-vernacular: {property: skos:altLabel, of: contributor-name}
  contributor-iri: {property: skos:exactMatch, type: link, of: contributor-name}
  contributor-role:
  publisher-name: dcterms:publisher
  publisher-vernacular: {property: skos:altLabel, of: publisher-name}
  publication_place-name: {property: cdwa:creationPlace, type: place}
  publication_place-vernacular: {property: skos:altLabel, of: publication_place-name}

  created: dcterms:created
  issued: dcterms:issued
  copyrighted: dcterms:dateCopyrighted

  subject-name: {property: dcterms:subject, type: term}
  subject-vernacular: {property: skos:altLabel, of: subject-name}
  subject-iri: {property: skos:exactMatch, type: link, of: subject-name}
  place-name: dcterms:spatial
  place-vernacular: {property: skos:altLabel, of: place-name}
  place-iri: {property: skos:exactMatch, type: link, of: place-name}
  period: {property: dcterms:temporal, type: text}
  classification: cdwa:classification

  type: {property: dcterms:type, type: dcmitype}
  genre-name: {property: [dcterms:type, cdwa:workType], type: term}
  genre-vernacular: {property: skos:altLabel, of: genre-name}
  genre-iri: {property: skos:exactMatch, type: link, of: genre-name}
  language: dcterms:language
  extent: dcterms:extent
  dimensions: cdwa:measurement
  medium: dcterms:medium
  media_type: dcterms:format

  summary: dcterms:abstract
  contents: dcterms:tableOfContents
  edition: dcterms:description
  note: dcterms:description
  provenance: dcterms:provenance

  series: dcterms:isPartOf
  host: dcterms:isPartOf
  source: dcterms:source
  relation: dcterms:relation
  related_url: {property: dcterms:relation, type: link}
  url: {property: rdfs:seeAlso, type: link}
  thumbnail:
  repository: cdwa:repository
  access: dcterms:accessRights
  rights: dcterms:rights

  internal: {private: true}

ignore: [date_statement, tags-*, internal-*]

dc:
  title: ["{title}", "{vernacular_title}", "{alternative_title}"]
  creator: ["{creator-name}", "{creator-vernacular}"]
  contributor: ["{contributor-name} ({contributor-role})", "{contributor-vernacular}"]
  subject: ["{subject-name}", "{subject-vernacular}", "{classification}"]
  description: ["{summary}", "{contents}", "{edition}", "{note}", "{provenance}"]
  publisher: ["{publisher-name}", "{publisher-vernacular}"]
  date: ["{created}", "{issued}"]
  type: ["{type}", "{genre-name}", "{genre-vernacular}"]
  format: ["{extent}", "{medium}", "{media_type}"]
  identifier:
    - "{control_number}"
    - {value: "urn:isbn:{isbn}", join: false}
    - {value: "urn:issn:{issn}", join: false}
    - {value: "info:lccn/{lccn}", join: false}
    - "{identifier}"
    - "{url}"
  source: "{source}"
  language: "{language}"
  relation: ["{series}", "{host}", "{relation}", "{related_url}"]
  coverage: ["{place-name}", "{place-vernacular}", "{period}"]
  rights: ["{access}", "{rights}"]

dacatalog:
  hyperlink: "{url}"
  icon: "{thumbnail}"
