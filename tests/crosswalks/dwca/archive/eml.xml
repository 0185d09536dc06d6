<eml:eml xmlns:eml="eml://ecoinformatics.org/eml-2.1.1">
  <dataset>
    <title>Plants of the east coast</title>
    <creator><organizationName>Harbour Herbarium</organizationName></creator>
    <intellectualRights>
      <para>Under <ulink url="http://creativecommons.org/licenses/by/4.0/"><citetitle>CC BY</citetitle></ulink>.</para>
    </intellectualRights>
  </dataset>
</eml:eml>
