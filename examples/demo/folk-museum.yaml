# The folk museum's records without their made-up icons, so that the demo asks nothing of the network.
name: folk-museum
title: {en: Example Folk Museum, zh: 範例民俗文物館}
extends: ../folk-museum/mapping.yaml

dacatalog:
  icon:
