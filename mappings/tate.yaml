# Tate's open collection data: one nested JSON file an artwork.
# Many works have no subject or no size, so the shapes are `basic`. `--shapes union-catalog` lists them.
name: tate
title:
  en: Tate, artworks
  zh: 英國泰特美術館 藝術品
shapes: basic
id: acno
language: en
# A title such as "0" is the artist's own.
nulls: []

fields:
  acno: dcterms:identifier
  title: dcterms:title
  foreignTitle: {property: dcterms:alternative, language: none}
  all_artists: cdwa:creatorDescription
  contributors-fc:
  contributors-role:
  contributors-birthYear: {property: cdwa:birthDate, of: artist, type: date}
  dateText: {property: dcterms:created, show: typed}
  classification: {property: [dcterms:type, cdwa:classification], type: term}
  medium: [dcterms:medium, cdwa:materialsDescription]
  dimensions: {property: cdwa:measurement, split: "\n"}
  creditLine: cdwa:creditLine
  acquisitionYear: {property: cdwa:acquisitionDate, type: date}
  inscription: cdwa:inscription
  groupTitle: dcterms:isPartOf
  movements-name: {property: cdwa:style, type: term}
  subjects-children-name:
  subjects-children-children-name:
  subjects-children-children-children-name:
  thumbnailCopyright: dcterms:rights
  thumbnailUrl:
  url:

  artist:
    property: dcterms:creator
    value:
      value: "{contributors-fc}"
      when: {contributors-role: &makers [artist, attributed to, with, and other artists, and a pupil, and assistants, and studio]}
  # "after Turner" is not by Turner.
  associated artist:
    property: dcterms:contributor
    value: {value: "{contributors-fc}", unless: {contributors-role: *makers}}
  subject:
    property: dcterms:subject
    levels: [subjects-children-name, subjects-children-children-name, subjects-children-children-children-name]
  holder: {property: [dcterms:publisher, cdwa:repository], value: Tate}
  kind: {property: dcterms:type, type: dcmitype, value: PhysicalObject}

ignore: [
  id, "*-id", "*Count", additionalImages-*, artistRooms, catTextResId, catalogueGroup-*, contributors-*, dateRange-*,
  depth, finberg, height, movements-era-*, pageNumber, subjects-name, units, width,
]

dc:
  title: ["{title}", "{foreignTitle}"]
  creator: "{all_artists}"
  subject:
    - "{subjects-children-children-name} > {subjects-children-children-children-name}"
    - "{movements-name}"
  description: "{creditLine}"
  publisher: "{holder}"
  date: "{dateText}"
  type: ["{kind}", "{classification}"]
  format: ["{medium}", "{dimensions}"]
  identifier: "{acno}"
  relation: "{groupTitle}"
  rights: ["Collection: Tate", "{thumbnailCopyright}"]

dacatalog:
  project: Tate collection
  creator: Tate
  categories: 典藏機構與計畫:Tate:{classification}
  hyperlink: "{url}"
  icon: "{thumbnailUrl}"
