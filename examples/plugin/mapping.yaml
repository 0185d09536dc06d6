name: cards
id: number

fields:
  number: dcterms:identifier
  title: dcterms:title
  maker: {property: dcterms:creator, transform: natural-order}
  date: dcterms:created
  shelf: {private: true}

dc:
  identifier: "{number}"
  title: "{title}"
  creator: "{maker}"
  date: "{date}"
