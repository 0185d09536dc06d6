"""The reports' other spellings of a field, and the warning for a value that is left incomplete."""

import pytest

import dalod
from dalod.core.errors import MappingError
from tests.records import write_json, write_mapping

PAINTING = {"文物統一編號": "故畫 1", "書畫品名": "水仙圖"}


@pytest.mark.parametrize(
    ("mapping", "record", "element", "expected"),
    [
        ("npm-paintings", {"文物統一編號": "1", "書畫品名(主要題名)": "水仙圖"}, "title", ["水仙圖"]),
        ("npm-paintings", {"文物統一編號": "1", "書畫品名（主要題名）": "水仙圖"}, "title", ["水仙圖"]),
        ("npm-paintings", PAINTING | {"作品內容": "花草"}, "subject", ["花草"]),
        (
            "npm-antiquities",
            {"文物統一編號": "1", "品名-品名": "玉璧", "製作者-姓名": "陸子剛"},
            "creator",
            ["陸子剛"],
        ),
    ],
)
def test_a_field_is_read_under_the_reports_other_spelling(tmp_path, mapping, record, element, expected):
    (item,) = dalod.items(write_json(tmp_path, record), mapping)
    assert item.dc[element] == expected


@pytest.mark.parametrize("field", ["作品內容:", "內容: {aliases: 作品內容}"])
def test_a_mapping_that_extends_a_crosswalk_can_have_an_alias_for_a_field_of_its_own(tmp_path, field):
    name = field.partition(":")[0]
    text = f"extends: npm-paintings\nfields:\n  {field}\ndc:\n  description: '{{{name}}}'"
    source = write_json(tmp_path, PAINTING | {"作品內容": "一叢水仙"})
    (item,) = dalod.items(source, write_mapping(tmp_path, text))
    assert (item.dc["description"], item.dc.get("subject")) == (["一叢水仙"], None)


def test_it_cannot_take_the_alias_of_a_private_field(tmp_path):
    write_mapping(tmp_path, "fields: {shelf: {private: true, aliases: place}}", "parent.yaml")
    mapping = write_mapping(tmp_path, "extends: parent.yaml\nfields: {place: dcterms:spatial}")
    with pytest.raises(MappingError, match="place is the same name as shelf"):
        dalod.validate(write_json(tmp_path, {"place": "vault"}), mapping)


INCOMPLETE = [
    "故宮文物刊 期", "故宮文物月刊　期，頁 12", "故宮文物月刊第 期", "故宮文物月刊第期", "大陸雜誌第__卷",
    "故宮學術季刊 卷 2 期", "故宮瓷器錄，頁", "民國 年特展圖錄", "高 公分", "口徑：cm", "Ars Orientalis, vol. , no. 2",
]  # fmt: skip
COMPLETE = [
    "故宮文物月刊 12 期", "故宮文物月刊第十二期", "故宮文物月刊 十二 期", "故宮學術季刊 3 卷 2 期", "百駿圖 卷",
    "花鳥 冊", "商 晚 期", "故宮瓷器錄，頁 35", "民國 63 年", "高 3 公分", "創刊號",
    "Ars Orientalis, vol. 3, no. 2", "xii, 300 p.",
]  # fmt: skip


@pytest.mark.parametrize("engine", ["auto", "pyshacl"])
@pytest.mark.parametrize("shapes", ["basic", "union-catalog"])
def test_a_value_that_lacks_its_number_gets_one_warning(tmp_path, shapes, engine):
    values = [*INCOMPLETE, *COMPLETE]
    rows = (
        {"文物統一編號": str(n), "品名-品名": "玉璧", "著錄-書名": each} for n, each in enumerate(values, 1)
    )
    report = dalod.validate(write_json(tmp_path, *rows), "npm-antiquities", shapes=shapes, engine=engine)
    found = [
        [(each.severity, each.field) for each in outcome.findings if "incomplete" in str(each)]
        for outcome in report.outcomes()
    ]
    expected = {each: [("warning", "著錄-書名")] for each in INCOMPLETE} | {each: [] for each in COMPLETE}
    assert dict(zip(values, found, strict=True)) == expected
