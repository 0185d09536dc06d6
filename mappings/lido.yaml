# LIDO 1.0 and 1.1. docs/reference/exchange/lido.md says where each field comes from.
# The Dublin Core follows the crosswalks of CDWA to Dublin Core, and of LIDO to the Europeana Data Model.
name: lido
title:
  en: LIDO museum records
  zh: LIDO 博物館藏品紀錄
standard: lido
shapes: basic
id: id
# A title or a number such as "0" is real. The words are what exports put into a required element.
nulls: []
exclude: [unknown, Unknown, unbekannt, Unbekannt, 不詳, 未知]
dates: {edtf: true}

fields:
  id:
  published_id: dcterms:identifier
  inventory_number: [dcterms:identifier, cdwa:repositoryNumber]
  title: dcterms:title
  alternative_title: dcterms:alternative
  work_type-name: {property: [dcterms:type, cdwa:workType], type: term}
  work_type-iri: {property: skos:exactMatch, type: link, of: work_type-name}
  dcmi_type: {property: dcterms:type, type: dcmitype}
  classification-name: {property: cdwa:classification, type: term}
  classification-iri: {property: skos:exactMatch, type: link, of: classification-name}
  description: dcterms:description
  inscription: cdwa:inscription
  language: dcterms:language
  edition: dcterms:description

  creator-name: {property: dcterms:creator}
  creator-iri: {property: skos:exactMatch, type: link, of: creator-name}
  creator-role:
  creator-nationality: {property: cdwa:nationality, of: creator-name}
  creator-born: {property: cdwa:birthDate, type: date, of: creator-name}
  creator-died: {property: cdwa:deathDate, type: date, of: creator-name}
  creator-attribution:
  creator_text: cdwa:creatorDescription
  contributor-name: {property: dcterms:contributor}
  contributor-iri: {property: skos:exactMatch, type: link, of: contributor-name}
  contributor-role:
  contributor-nationality: {property: cdwa:nationality, of: contributor-name}
  contributor-born: {property: cdwa:birthDate, type: date, of: contributor-name}
  contributor-died: {property: cdwa:deathDate, type: date, of: contributor-name}
  # Owners, donors, sellers and the people of any other event are private.
  other_actor-name: {private: true}
  other_actor-role: {private: true}

  date: dcterms:created
  date_text:
  publication_date: dcterms:issued
  period-name: {property: dcterms:temporal, type: term}
  period-iri: {property: skos:exactMatch, type: link, of: period-name}
  style-name: {property: cdwa:style, type: term}
  style-iri: {property: skos:exactMatch, type: link, of: style-name}
  place-name: {property: [dcterms:spatial, cdwa:creationPlace], type: place}
  place-iri: {property: skos:exactMatch, type: link, of: place-name}
  discovery_place-name: {property: cdwa:discoveryPlace, type: place}
  discovery_place-iri: {property: skos:exactMatch, type: link, of: discovery_place-name}

  size: cdwa:measurement
  size_text:
  material-name: {property: [dcterms:medium, cdwa:material], type: term}
  material-iri: {property: skos:exactMatch, type: link, of: material-name}
  technique-name: {property: cdwa:technique, type: term}
  technique-iri: {property: skos:exactMatch, type: link, of: technique-name}
  materials_text: cdwa:materialsDescription

  subject-name: {property: dcterms:subject, type: term}
  subject-iri: {property: skos:exactMatch, type: link, of: subject-name}
  subject_actor-name: {property: dcterms:subject, type: agent}
  subject_actor-iri: {property: skos:exactMatch, type: link, of: subject_actor-name}
  subject_place-name: {property: dcterms:spatial}
  subject_place-iri: {property: skos:exactMatch, type: link, of: subject_place-name}
  part_of-name: dcterms:isPartOf
  part_of-link: {property: dcterms:relation, type: link}
  related_work-name: dcterms:relation
  related_work-link: {property: dcterms:relation, type: link}
  related_work-relation:

  repository-name: {property: [dcterms:publisher, cdwa:repository], type: agent}
  repository-iri: {property: skos:exactMatch, type: link, of: repository-name}
  # A location may be a shelf, or a private owner's address.
  location: {private: true}
  rights-name: dcterms:rights
  rights-iri: {property: dcterms:rights, type: link}
  rights_holder-name: {property: dcterms:rightsHolder}
  rights_holder-iri: {property: skos:exactMatch, type: link, of: rights_holder-name}
  credit_line: cdwa:creditLine

  link:
  icon:
  image: {property: [cdwa:image, dalod:image], type: link}
  # The terms of an image or of the record are not those of the work.
  image_rights-name: cdwa:imageRestrictions
  image_rights-iri: {property: cdwa:imageRestrictions, type: link}
  image_licence: {property: dalod:imageRights, type: link}
  image_credit: cdwa:imageSource
  other_resource: {property: dcterms:relation, type: link}
  record_source:
  record_rights:
  record_licence: {property: dcterms:license, type: link}
  internal: {private: true}

dc:
  title: ["{title}", "{alternative_title}"]
  creator: {value: "{creator-name} ({creator-attribution})", join: false}
  subject: ["{subject-name}", "{subject_actor-name}", "{style-name}"]
  description: ["{description}", "{inscription}", "{edition}"]
  publisher:
    first: ["{repository-name}", "{record_source}"]
  contributor: {value: "{contributor-name} ({contributor-role})", join: false}
  date:
    first: ["{date_text}", "{date}", "{publication_date}"]
  type: ["{dcmi_type}", "{work_type-name}", "{classification-name}"]
  format: ["{materials_text}", "{size_text}"]
  identifier:
    - first: ["{inventory_number}", "{id}"]
    - "{published_id}"
  language: "{language}"
  relation:
    - "{part_of-name}"
    - "{related_work-name}"
    - {value: "{related_work-link}", unless: related_work-name}
  coverage: ["{place-name}", "{subject_place-name}", "{period-name}"]
  rights:
    - "{rights-name}"
    - "{rights_holder-name}"
    - "{credit_line}"
    - {value: "Image: {image_rights-name}", join: false}

delivery:
  data_provider: "{record_source}"

dacatalog:
  hyperlink: "{link}"
  icon: "{icon}"
