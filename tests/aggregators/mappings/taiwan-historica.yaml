# The report's records, with the licences, links and language that aggregators ask for.
extends: taiwan-historica
name: taiwan-historica
fields:
  text licence: {property: dcterms:license, type: rights, value: CC BY 4.0}
  image licence: {property: dalod:imageRights, type: rights, value: CC BY-NC 4.0}
  language of the text: {property: dcterms:language, value: ja}
dacatalog:
  hyperlink: https://museum.example/archives/{館藏號}
  icon: https://museum.example/archives/{館藏號}.jpg
