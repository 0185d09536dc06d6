"""`gather: true`: repeated and numbered columns fill one field."""

import pytest

import dalod
from dalod.core.errors import MappingError
from dalod.mapping.gather import stem_of
from tests.records import lift, write_csv, write_mapping

SUBJECTS = "{id: n, shapes: basic, fields: {%s}, ignore: [%s], dc: {title: '{n}', subject: '{subject}'}}"
GATHERED = "subject: {gather: true, aliases: [主題]}"


def subjects(folder, header, fields=GATHERED, ignore=""):
    source = write_csv(folder, ["n", *header], ["1", *"abcdef"[: len(header)]])
    items = dalod.items(source, write_mapping(folder, SUBJECTS % (fields, ignore)))
    (item,) = items
    return "".join(item.dc.get("subject", ())), [each.code for each in items.report.findings()]


@pytest.mark.parametrize(
    ("column", "expected"),
    [
        ("subject_2", ("subject", 2)),
        ("subject.1", ("subject", 1)),
        ("Subject #03", ("Subject", 3)),
        ("主題（十二）", ("主題", 12)),
        ("主題二十", ("主題", 20)),
        ("主題２", ("主題", 2)),
        ("maker_2_name", ("maker_name", 2)),
        ("maker[0].name", ("maker.name", 0)),
        ("作者一姓名", ("作者姓名", 1)),
        *((name, None) for name in ("3D model", "一般附註", "唯一識別碼", "12", "loan 2020", "")),
    ],
)
def test_a_numbered_name_is_split_into_its_stem_and_number(column, expected):
    assert stem_of(column) == expected


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        (["subject", "subject", "subject"], "abc"),
        (["Subject 1", "subject_2", "subject3"], "abc"),
        (["subject", "subject.1", "subject.2"], "abc"),
        (["subject[10]", "subject[2]", "subject[0]"], "cba"),
        (["主題", "主題三", "主題二"], "acb"),
        (["subject1", "subject_1"], "ab"),
    ],
)
def test_the_columns_fill_the_field_in_the_order_of_their_numbers(tmp_path, header, expected):
    assert subjects(tmp_path, header) == (expected, [])


def test_without_the_option_the_columns_stay_unpublished(tmp_path):
    found = subjects(tmp_path, ["subject", "subject", "subject3"], "subject: {}")
    assert found == ("a", ["column-repeated", "not-mapped"])


def test_a_column_that_is_named_private_or_ignored_is_not_gathered(tmp_path):
    header = ["subject1", "subject2", "subject3", "subject4", "subject3", "subject4"]
    fields = GATHERED + ", subject2: , subject3: {private: true}"
    assert subjects(tmp_path, header, fields, "subject4")[0] == "a"


def test_a_number_in_the_middle_pairs_a_group(tmp_path):
    mapping = """
        id: n
        fields: {maker_name: {gather: true}, maker_role: {gather: true}}
        dc:
          title: "{n}"
          creator: "{maker_name} ({maker_role})"
          contributor: {value: "{maker_name}", when: {maker_role: carver}}
    """
    record = {
        "n": "1",
        "maker1_name": "Lin",
        "maker2_name": "Wu",
        "maker2_role": "carver",
        "maker3_name": "He",
    }
    source = write_csv(tmp_path, [*record], [*record.values()])
    for (item,) in (dalod.items(source, write_mapping(tmp_path, mapping)), lift(tmp_path, mapping, record)):
        assert item.dc["creator"] == ["Lin", "Wu (carver)", "He"]
        assert item.dc["contributor"] == ["Wu"]


def test_a_short_row_is_rejected_only_if_a_private_gathered_cell_may_have_moved(tmp_path):
    source = tmp_path / "a.csv"
    source.write_text("n,subject1,subject2,price1,price2\nA1,a,b,5,6\nA2,a,b,5,6\nA3,a,5000,6\nA4,a,b,5,6\n")
    for private, code in (("true", "row-too-short"), ("false, property: dcterms:extent", "row-short")):
        fields = GATHERED + ", price: {gather: true, private: " + private + "}"
        report = dalod.validate(source, write_mapping(tmp_path, SUBJECTS % (fields, "")))
        assert [(each.position.line, each.code) for each in report.findings()] == [(4, code)]


def test_a_made_field_cannot_gather(tmp_path):
    with pytest.raises(MappingError, match="`gather` is for a field that is read"):
        subjects(tmp_path, ["x"], "subject: {gather: true, value: '{x}'}")


def test_a_private_gathered_element_stays_out_of_the_text_around_it(tmp_path):
    record = (
        "<r><n>{}</n><subject>Blue <shelf2>SECRET</shelf2></subject><shelf1><SECRET>x</SECRET></shelf1></r>"
    )
    (tmp_path / "a.xml").write_text(f"<all>{record.format(1)}{record.format(2)}</all>")
    mapping = write_mapping(tmp_path, SUBJECTS % ("subject: {}, shelf: {gather: true, private: true}", ""))
    items = dalod.items(tmp_path / "a.xml", mapping)
    assert [item.dc["subject"] for item in items] == [["Blue"], ["Blue"]]
    assert "SECRET" not in "".join(map(str, items.report.findings()))
