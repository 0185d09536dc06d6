# MODS 3 records, after the Library of Congress's crosswalk
# to Dublin Core. docs/reference/exchange/mods.md says where each field comes from.
name: mods
title:
  en: MODS records
  zh: MODS 紀錄
standard: mods
shapes: basic
id: id
# A title such as "0" is a real title.
nulls: []

fields:
  id:
  identifier: dcterms:identifier
  title: dcterms:title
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
  publisher-iri: {property: skos:exactMatch, type: link, of: publisher-name}
  publication_place-name: {property: cdwa:creationPlace, type: place}
  publication_place-iri: {property: skos:exactMatch, type: link, of: publication_place-name}

  created: dcterms:created
  issued: dcterms:issued
  date: dcterms:date
  copyrighted: dcterms:dateCopyrighted

  subject-name: {property: dcterms:subject, type: term}
  subject-iri: {property: skos:exactMatch, type: link, of: subject-name}
  place-name: dcterms:spatial
  place-iri: {property: skos:exactMatch, type: link, of: place-name}
  coordinates:
  period: {property: dcterms:temporal, type: text}
  classification: cdwa:classification

  type: {property: dcterms:type, type: dcmitype}
  genre-name: {property: [dcterms:type, cdwa:workType], type: term}
  genre-iri: {property: skos:exactMatch, type: link, of: genre-name}
  language: dcterms:language
  extent: dcterms:extent
  dimensions: cdwa:measurement
  form-name: {property: dcterms:format, type: term}
  form-iri: {property: skos:exactMatch, type: link, of: form-name}
  media_type: dcterms:format

  summary: dcterms:abstract
  contents: dcterms:tableOfContents
  edition: dcterms:description
  part: dcterms:description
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
  shelf_mark: cdwa:repositoryNumber
  access: dcterms:accessRights
  rights: dcterms:rights
  rights_url: {property: dcterms:rights, type: link}

  internal: {private: true}

ignore: [captured, other_date]

dc:
  title: ["{title}", "{alternative_title}"]
  creator: ["{creator-name}", "{creator-vernacular}"]
  contributor: ["{contributor-name} ({contributor-role})", "{contributor-vernacular}"]
  subject: ["{subject-name}", "{classification}"]
  description: ["{summary}", "{contents}", "{edition}", "{part}", "{note}", "{provenance}"]
  publisher: "{publisher-name}"
  date: ["{created}", "{issued}", "{date}"]
  type: ["{type}", "{genre-name}"]
  format: ["{extent}", "{form-name}", "{media_type}"]
  identifier: ["{identifier}", "{url}"]
  source: "{source}"
  language: "{language}"
  relation: ["{series}", "{host}", "{relation}", "{related_url}"]
  coverage: ["{place-name}", "{period}", "{coordinates}"]
  rights: ["{access}", "{rights}", "{rights_url}"]

dacatalog:
  hyperlink: "{url}"
  icon: "{thumbnail}"
