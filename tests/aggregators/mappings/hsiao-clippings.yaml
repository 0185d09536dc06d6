# The report's record, with the licences and links that aggregators ask for.
extends: hsiao-clippings
name: hsiao-clippings
fields:
  text licence: {property: dcterms:license, type: rights, value: CC BY 4.0}
  image licence: {property: dalod:imageRights, type: rights, value: CC BY-NC 4.0}
dacatalog:
  hyperlink: https://museum.example/clippings/{原件編號}
  icon: https://museum.example/clippings/{原件編號}.jpg
