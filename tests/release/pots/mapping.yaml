# Made-up pots, with a repeated group, a code list, private fields and shapes of their own.
name: pots
id: no
language: en
shapes: [basic, shapes.ttl]
fields:
  no: dcterms:identifier
  title: dcterms:title
  kind: {property: dcterms:type, codes: kinds}
  maker-name: dcterms:creator
  maker-born: {property: cdwa:birthPlace, of: maker-name, type: place}
  made: dcterms:created
  size: cdwa:measurement
  note:
  shelf: {private: true}
  entered by: {private: true}
dc:
  title: "{title}"
  creator: "{maker-name}"
  date: "{made}"
  type: "{kind}"
  identifier: "{no}"
form:
  maker: {repeats: true}
  entered by: {generated: entered-by}
code_lists:
  kinds: {open: false, terms: [porcelain, stoneware]}
