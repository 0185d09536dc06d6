"""The JSON Schema of the mapping format, held to the loader."""

import copy
import json
import re
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft7Validator

import dalod
from dalod.core.bundled import bundled
from dalod.core.dublin_core import ELEMENTS
from dalod.mapping.json_schema import mapping_schema, schema_text
from dalod.mapping.load import load_mapping
from dalod.mapping.syntax.key_declarations import SECTIONS
from tests.records import write_mapping

ROOT = Path(__file__).parents[2]
PUBLISHED = ROOT / "mappings/mapping.schema.json"
MAPPINGS = [
    path
    for folder in ("mappings", "examples", "tests/release")
    for path in sorted((ROOT / folder).rglob("*.yaml"))
]
VALIDATOR = Draft7Validator(mapping_schema())


class EditorLoader(yaml.SafeLoader):
    """Reads scalars by YAML 1.2's core schema, and every key as text, as yaml-language-server does."""

    yaml_implicit_resolvers = {}  # noqa: RUF012

    def construct_mapping(self, node, deep=False):
        return {key.value: self.construct_object(value, deep=True) for key, value in node.value}


for tag, pattern in {
    "null": "~|null|Null|NULL|",
    "bool": "true|True|TRUE|false|False|FALSE",
    "float": r"[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?",
}.items():
    EditorLoader.add_implicit_resolver(f"tag:yaml.org,2002:{tag}", re.compile(f"^(?:{pattern})$"), None)


def verdicts(tmp_path, text):
    """Return whether the loader accepts a mapping, and whether the schema does."""
    try:
        loads = bool(load_mapping(write_mapping(tmp_path, text)))
    except dalod.DalodError:
        loads = False
    return loads, VALIDATOR.is_valid(yaml.load(text, EditorLoader))


BASE = {
    "fields": {"who": "dcterms:creator", "day": "dcterms:created", "own": {}},
    "tables": {"extra": {"match": "who"}},
    "dc": {"title": {"value": "x"}},
    "code_lists": {"kinds": {"terms": {"cup": {}}}},
}
PLACES = {
    "mapping": (),
    "field": ("fields", "own"),
    "dates": ("dates",),
    "dacatalog": ("dacatalog",),
    "delivery": ("delivery",),
    "images": ("images",),
    "restriction": ("images", "restricted"),
    "rule": ("dc", "title"),
    "table": ("tables", "extra"),
    "authority": ("authorities", "people"),
    "code-list": ("code_lists", "kinds"),
    "term": ("code_lists", "kinds", "terms", "cup"),
    "hints": ("form", "own"),
}
GOOD_BY_KIND = {
    "text": ["x", 7, True, None],
    "texts": ["x", [7, "y"], None],
    "flag": [True, "no"],
    "pairs": [{"a": 1, "b": None}, None],
    "field-name": ["day"],
    "field-names": ["day", ["who", "day"]],
    "language": ["zh-Hant", "none"],
    "period": ["1644~1911", 1911],
    "separators": [";", ["/", 0]],
    "properties": ["dcterms:title", ["cdwa:material", "https://example.org/p"], None],
    "rules": ["{who}", 7, [{"first": ["x", {"value": "{day}", "when": "who"}]}, "y"], None],
    "conditions": ["who", ["who", "day"], {"who": ["x", 1], "day": None}],
    "transforms": ["half-width", ["html-to-text", "collapse-spaces"], None],
}
GOOD_BY_KEY = {
    "title": ["x", 1911, {"en": "x", "ja": "y"}],
    "extends": ["tate", ["tate"]],
    "shapes": ["basic", ["basic"]],
    "dates": [{"show": "typed"}, None],
    "prefixes": [{"ex": "https://example.org/terms#"}],
    "fields": [{"a": None, "b": "dcterms:title", "c": ["dcterms:title"], "d": {"private": True}}, None],
    "tables": [{"t": {"match": "who"}}, None],
    "dc": [dict.fromkeys(ELEMENTS, "x"), None],
    "dacatalog": [{"project": "x"}, None],
    "delivery": [{"provider": "x"}, None],
    "form": [{"who": {"long": True}, "day": None}, None],
    "code_lists": [{"a": ["x", 1], "b": {"terms": ["y"]}, "c": None}, None],
    "when": ["who", ["who", "day"], {"who": ["x", 1], "day": None}],
    "unless": ["who", {"who": "x"}],
    "withhold": ["who", {"who": ["x", 0]}, ["who", {"who": "x", "day": None}], None],
    "images": [{"file": "{who}.jpg"}, None],
    "restricted": [{"when": "who", "unless": {"who": "x"}}, None],
    "match": ["who", ["who", "day"], {"who": "name"}],
    "terms": [["x", 1], {"x": None}, None],
    "labels": [{"en": "x", "none": "y"}],
    "iri": ["https://example.org/x"],
    "id": ["{who}", "{who}-{day}", 7, None],
    "of": ["who"],
    "codes": ["kinds"],
    "authorities": [{"people": {"id": "no", "name": "name"}, "places": None}, None],
    "authority": ["taiwan-places"],
    "latitude": ["y"],
    "longitude": ["x"],
    "details": [{"home": "cdwa:ancestralHome"}],
    "table": ["extra"],
}
WRONG_BY_KIND = {
    "text": [["x"]],
    "flag": ["maybe", 1, None],
    "choice": ["other", 9, None],
    "pairs": ["x", ["x"]],
    "field-name": [["day"]],
    "language": ["中文", None],
    "separators": ["", [""]],
    "properties": ["title", "dc:title", True],
    "rules": [{"join": "x"}, {"value": "x", "first": "y"}],
}
WRONG_FOR_ALL = [[["x"]], {"no such key": {"a": [["x"]]}}]
KEYS = [(section, key) for section, keys in SECTIONS.items() for key in keys]


def with_key(section, key, value, spelling=None):
    """Return a mapping in which one key has this value, with whatever else the key needs."""
    document = copy.deepcopy(BASE)
    place = document
    for name in PLACES[section]:
        place = place.setdefault(name, {})
    if section == "field" and (types := SECTIONS[section][key].types):
        place["type"] = types[0]
    if key.startswith("blur"):
        place |= {"coordinates": "point", "blur": 0.1}
    if key == "column":
        place["table"] = "extra"
    if key.startswith("entry_"):
        place["authority"] = "taiwan-places"
    if section == "authority" and key in ("latitude", "longitude"):
        place |= {"latitude": "y", "longitude": "x"}
    if key == "several_rows":
        place["id"] = next(iter(document["fields"]))
    if key == "first":
        del place["value"]
    place[spelling or key] = value
    text = yaml.safe_dump(document, allow_unicode=True)
    return re.sub(" null$", "", text, flags=re.MULTILINE)


def good_values(section, key):
    option = SECTIONS[section][key]
    return option.choices or GOOD_BY_KEY.get(key) or GOOD_BY_KIND[option.kind]


def test_the_published_file_is_current_and_is_what_the_command_prints(cli):
    hint = "Run: dalod mappings schema --lang en -o mappings/mapping.schema.json"
    assert PUBLISHED.read_text("utf-8") == schema_text(), hint
    assert cli("mappings", "schema").out == schema_text()


def test_the_schema_can_be_saved(cli, tmp_path):
    cli("mappings", "schema", "-o", tmp_path / "schema.json")
    assert (tmp_path / "schema.json").read_text("utf-8") == schema_text()
    Draft7Validator.check_schema(json.loads(schema_text()))
    assert not [name for name in bundled("mappings") if "schema" in name]


@pytest.mark.parametrize("path", MAPPINGS, ids=lambda path: path.stem)
def test_every_shipped_mapping_is_valid(path):
    VALIDATOR.validate(yaml.load(path.read_text("utf-8"), EditorLoader))


@pytest.mark.parametrize(("section", "key"), KEYS)
def test_both_accept_a_good_value(tmp_path, section, key):
    for value in good_values(section, key):
        assert verdicts(tmp_path, with_key(section, key, value)) == (True, True), value


@pytest.mark.parametrize(("section", "key"), KEYS)
def test_both_refuse_a_misspelt_key_and_a_wrong_kind_of_value(tmp_path, section, key):
    misspelt = with_key(section, key, good_values(section, key)[0], key + "x")
    assert verdicts(tmp_path, misspelt) == (False, False)
    for value in (*WRONG_BY_KIND.get(SECTIONS[section][key].kind, ()), *WRONG_FOR_ALL):
        assert verdicts(tmp_path, with_key(section, key, value)) == (False, False), value


@pytest.mark.parametrize(
    ("text", "is_good"),
    [
        ("version: 1\nname: 007\nid: {編號}", True),
        ("dc:\n  title: {題名}\n  subject: [{value: {題名}, join: false, when: {題名}}]", True),
        ("fields:\n  1911: {split: ~, private: Yes, nulls: [0, null]}", True),
        ("dc: {titel: x}", False),
        ("title: {english: x, zh: y}", False),
        ("fields: {a: {type: text, unit: cm}}", False),
        ("fields: {a: {private}}", False),
        ("- a", False),
    ],
)
def test_both_agree_where_an_editor_reads_the_yaml_otherwise(tmp_path, text, is_good):
    assert verdicts(tmp_path, text) == (is_good, is_good)
