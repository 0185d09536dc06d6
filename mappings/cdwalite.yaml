# CDWA Lite 1.1 and museumdat. docs/reference/exchange/cdwalite.md says where each field comes from.
# LIDO grew out of these formats, so their reader gives the same fields, and they share one crosswalk.
extends: lido
name: cdwalite
title:
  en: CDWA Lite museum records
  zh: CDWA Lite 博物館藏品紀錄
standard: cdwalite

fields:
  # Where a building or a monument stands.
  site: {property: [dcterms:spatial, cdwa:geographicLocation], type: place}

dc:
  creator:
    first: [{value: "{creator-name} ({creator-attribution})", join: false}, "{creator_text}"]
  coverage: ["{place-name}", "{subject_place-name}", "{site}", "{period-name}"]
