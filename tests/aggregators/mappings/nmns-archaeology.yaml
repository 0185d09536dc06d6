# The report's records, with the licences that aggregators ask for. Their icons are only file names.
extends: nmns-archaeology
name: nmns-archaeology
fields:
  text licence: {property: dcterms:license, type: rights, value: CC BY 4.0}
  image licence: {property: dalod:imageRights, type: rights, value: CC BY-NC 4.0}
