# The report's records, with the licences and link that aggregators ask for. They have no picture.
extends: npm-antiquities
name: npm-antiquities
fields:
  text licence: {property: dcterms:license, type: rights, value: CC BY 4.0}
  image licence: {property: dalod:imageRights, type: rights, value: CC BY-NC 4.0}
dacatalog:
  hyperlink: https://museum.example/antiquities/{文物統一編號}
