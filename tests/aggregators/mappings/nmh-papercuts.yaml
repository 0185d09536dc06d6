# The report's records, with the licences and links that aggregators ask for. They have no publisher.
# Their id is private, so it is in no link.
extends: nmh-papercuts
name: nmh-papercuts
fields:
  text licence: {property: dcterms:license, type: rights, value: CC BY 4.0}
  image licence: {property: dalod:imageRights, type: rights, value: CC BY-NC 4.0}
dacatalog:
  hyperlink: https://museum.example/papercuts/{藏品類型-館藏類型}
  icon: https://museum.example/papercuts/{藏品類型-館藏類型}.jpg
