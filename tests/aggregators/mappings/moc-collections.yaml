# The Ministry of Culture's records, with the licences that aggregators ask for.
extends: moc-collections
name: moc-collections
fields:
  text licence: {property: dcterms:license, type: rights, value: CC BY 4.0}
  image licence: {property: dalod:imageRights, type: rights, value: CC BY-NC 4.0}
