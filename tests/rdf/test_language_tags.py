"""A locale such as en_US, where RDF asks for a language tag."""

import pytest
from rdflib import DC, Literal

import dalod

RDF_XML = (
    f'<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:dc="{DC}" xml:lang="zh_TW">'
    '<rdf:Description rdf:about="http://e.example/a"><dc:title xml:lang="en_US">a_b</dc:title>'
    '<dc:title>瓶</dc:title><dc:title xml:lang="*">7</dc:title></rdf:Description></rdf:RDF>'
)
JSON_LD = (
    f'{{"@context": {{"@language": "zh_TW"}}, "@id": "http://e.example/a", "{DC.title}": '
    '[{"@value": "a_b", "@language": "en_US"}, "瓶", {"@value": "7"}]}'
)


@pytest.mark.parametrize(("name", "text"), [("a.rdf", RDF_XML), ("a.jsonld", JSON_LD)], ids=["xml", "json"])
def test_a_locale_is_read_as_its_language_tag(tmp_path, name, text):
    (tmp_path / name).write_text(text, "utf-8")
    titles = set(dalod.graph(tmp_path / name).objects(None, DC.title))
    assert titles == {Literal("a_b", lang="en-US"), Literal("瓶", lang="zh-TW"), Literal("7")}
