"""Aliases, required fields, code lists within a mapping, and the form's hints."""

import pytest

import dalod
from dalod.mapping.load import load_mapping
from tests.records import lift, write_csv, write_mapping

ALIASED = "{id: n, fields: {title: {aliases: [name, 品名]}}, dc: {title: '{title}'}}"


@pytest.mark.parametrize(
    ("header", "row"),
    [(["品 名"], ["cup"]), (["name", "title"], ["not this", "cup"]), (["name", "品名"], ["cup", "not this"])],
)
def test_a_field_is_read_under_an_alias_and_its_own_name_wins(tmp_path, header, row):
    source = write_csv(tmp_path, ["n", *header], ["1", *row])
    assert [item.dc for item in dalod.items(source, write_mapping(tmp_path, ALIASED))] == [{"title": ["cup"]}]


def test_a_required_field_rejects_the_records_that_lack_it(tmp_path):
    mapping = write_mapping(
        tmp_path,
        "{id: n, shapes: basic, fields: {shelf: {required: true, private: true}}, dc: {title: '{n}'}}",
    )
    report = dalod.validate(
        write_csv(tmp_path, ["n", "shelf"], ["1", "A"], ["2", " "], ["3", "不詳"]), mapping
    )
    assert [
        (each.record, each.code, each.field) for each in report.findings() if each.severity == "error"
    ] == [
        ("2", "required-field", "shelf"),
        ("3", "required-field", "shelf"),
    ]


def test_every_spelling_of_a_term_gives_one_node(tmp_path):
    mapping = """
        id: n
        fields: {form: {property: dcterms:type, codes: forms}}
        code_lists:
          forms:
            iri: https://codes.example/forms
            terms: {碗: {also: [盌]}, 璧: {iri: "https://codes.example/bi", labels: {zh: 璧, en: disc}}}
    """
    items = lift(
        tmp_path, mapping, *({"n": str(n), "form": form} for n, form in enumerate(("碗", "盌", "DISC"), 1))
    )
    query = "SELECT ?term ?label { ?item <http://purl.org/dc/terms/type> ?term . ?term rdfs:label ?label }"
    bowl, variant, disc = ({tuple(map(str, row)) for row in item.graph().query(query)} for item in items)
    assert bowl == variant and [label for _, label in bowl] == ["碗"]
    assert disc == {("https://codes.example/bi", "璧"), ("https://codes.example/bi", "disc")}


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("form: {titel: {long: true}}", "did you mean title"),
        ("form: {maker: {long: true}}", "has no `long`"),
        ("form: {title: {generated: today}}", "cannot be today"),
        ("form: {title: {depends_on: title}}", "no other field"),
        ("code_lists: {a: {terms: {b: {iri: c}}}}", "full address"),
    ],
)
def test_a_slip_is_refused_with_its_line(tmp_path, line, said):
    with pytest.raises(dalod.MappingError, match=f"own.yaml:2: .*{said}"):
        load_mapping(write_mapping(tmp_path, "fields: {title: , maker-name: }\n" + line))
