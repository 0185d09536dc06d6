# Tate's records, with the licences that aggregators ask for.
extends: tate
name: tate
fields:
  text licence: {property: dcterms:license, type: rights, value: CC0}
  image licence: {property: dalod:imageRights, type: rights, value: "http://rightsstatements.org/vocab/InC/1.0/"}
