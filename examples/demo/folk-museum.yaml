# The folk museum's records without their made-up icons, so that the demo asks nothing of the network.
name: folk-museum
title: {en: Example Folk Museum, zh: 範例民俗文物館}
extends: ../folk-museum/mapping.yaml

authorities:
  makers: {file: makers.csv, type: agent, id: 編號, name: 名稱, also: 別名}

fields:
  製作者: {authority: makers}
  文字授權: {property: dcterms:license, type: rights, value: CC BY 4.0}

dacatalog:
  icon:
