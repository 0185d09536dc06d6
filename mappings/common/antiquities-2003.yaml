# The rows that crosswalks 2 (antiquities) and 28 (maps) of the union catalogue report of 2003 share.
# Each adds its own title and creator.
extends: common/union-2003
id: 文物統一編號

fields:
  文物統一編號: [dcterms:identifier, cdwa:repositoryNumber]
  類別: {property: [dcterms:type, cdwa:classification], type: term}
  款識-作者: {property: dcterms:contributor, split: [;, ；]}
  時代-西-檢索時代-起:
  時代-西-檢索時代-迄:
  尺寸-展示尺寸: cdwa:measurement
  展覽說明-說明文: dcterms:description
  著錄-書名: {property: [dcterms:isReferencedBy, cdwa:citation], split: [;, ；]}
  版權: dcterms:rightsHolder

  時代: {property: dcterms:created, value: "{時代-西-檢索時代-起}~{時代-西-檢索時代-迄}"}

dc:
  description: "{展覽說明-說明文}"
  contributor: "{款識-作者}"
  date:
    - "{時代-西-檢索時代-起}"
    - "{時代-西-檢索時代-迄}"
  type: "{類別}"
  format: "{尺寸-展示尺寸}"
  identifier: "{文物統一編號}"
  relation: "{著錄-書名}"
  rights: "{版權}"
