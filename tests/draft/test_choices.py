"""What a draft holds back, and how a curator's choices change a draft."""

import pytest
import yaml

import dalod
from dalod.draft.column_kinds import KINDS
from dalod.draft.guided import Answers, guided_draft
from dalod.store.portable_mapping import Portable


@pytest.fixture
def draft(tmp_path):
    def make(table, kinds=(), constants=()):
        (tmp_path / "works.csv").write_text(table, "utf-8")
        made = guided_draft(
            str(tmp_path / "works.csv"), {}, "en", Answers(dict(kinds), dict(constants), frozenset())
        )
        Portable(made.yaml, {}).mapping()
        return made, yaml.load(made.yaml, yaml.BaseLoader)

    return make


@pytest.mark.parametrize(
    ("column", "values", "marks"),
    [
        ("public", "1 0", ["0"]),
        ("o:is_public", "TRUE FALSE", ["FALSE"]),
        ("是否公開", "是 否", ["否"]),
        ("是否公开", "是 是", ["否"]),
        ("publicationStatus", "Published Draft", ["Draft"]),
        ("publicationStatus", "Published Published", ["Draft"]),
        ("著錄狀態", "著錄完成 著錄中", ["著錄中"]),
        ("Hidden", "0 1", ["1"]),
        ("Is Public Domain", "True False", None),
        ("status", "0 1", None),
        ("保存狀態", "良好 不公開", None),
        ("published", "1950 1960", None),
    ],
)
def test_a_column_that_marks_records_as_unpublished_gives_a_rule(draft, column, values, marks):
    first, second = values.split()
    _, top = draft(f"id,title,{column}\nA1,Cup,{first}\nA2,Jar,{second}\n")
    assert top.get("withhold") == (marks and {column: marks})


def test_a_drafted_mapping_does_not_publish_a_marked_record(tmp_path):
    (source := tmp_path / "works.csv").write_text(
        "id,title,public,hidden\nA1,Cup,0,no\nA2,Jar,1,no\nA3,Pot,1,yes\n"
    )
    dalod.draft_mapping(source, output=tmp_path / "draft.yaml")
    dalod.convert(source, tmp_path / "draft.yaml", to="ntriples", output=tmp_path / "out.nt")
    written = (tmp_path / "out.nt").read_text("utf-8")
    assert [title for title in ("Cup", "Jar", "Pot") if title in written] == ["Jar"]


def test_picture_file_names_are_images_and_web_addresses_are_icons(draft):
    _, top = draft("id,title,圖檔,zz,thumbnail\nA1,Cup,a.jpg; b.jpg,c.TIF,https://m.example/a.jpg\n")
    assert top["images"] == {"file": ["{圖檔}", "{zz}"]} and top["fields"]["圖檔"] == {"split": [";"]}
    assert top["dacatalog"] == {"icon": "{thumbnail}"}


def test_a_changed_choice_gives_the_mapping_of_a_right_guess(draft):
    rows = "A1,Cup,Lee; Wu,25/12/1986,20 x 30,Tainan,N/A\nA2,Jar,Ho,01/02/1990,4 x 5,Lukang,clay\n"
    known = ["id", "title", "creator", "date", "dimensions", "place", "material"]
    unknown = ["qa", "qb", "qc", "qd", "qe", "qf", "qg"]
    _, right = draft(",".join(known) + "\n" + rows)
    kinds = zip(unknown, ["key", "title", "creator", "date", "size", "place", "material"], strict=True)
    _, chosen = draft(",".join(unknown) + "\n" + rows, kinds)
    assert list(chosen["fields"].values()) == list(right["fields"].values())
    assert chosen["fields"]["qd"] == {"property": "dcterms:created", "order": "dmy"}
    assert chosen["id"] == "qa" and chosen["dc"] == {
        "title": "{qb}",
        "creator": "{qc}",
        "date": "{qd}",
        "format": ["{qg}", "{qe}"],
        "identifier": "{qa}",
        "coverage": "{qf}",
    }


def test_every_kind_can_be_chosen_and_changes_no_other_column(draft):
    table = "id,title,artist,date,height (cm),price,zz\nA1,Cup,Lee,1950,3,900,17\nA2,Jar,Wu,1960,4,800,18\n"
    before = {column.name: column.kind for column in draft(table)[0].columns}
    assert before["price"] == "private" and before["zz"] == "unpublished"
    for kind in KINDS:
        after = {column.name: column.kind for column in draft(table, {"zz": kind})[0].columns}
        assert after == before | {"zz": kind} | ({"id": "other_id"} if kind == "key" else {})


def test_making_a_column_private_does_not_publish_its_rival(draft):
    table = "id,title,artist,artist sort name\nA1,Cup,Ann Lee,Lee Ann\nA2,Jar,Bo Wu,Wu Bo\n"
    assert [column.kind for column in draft(table)[0].columns] == ["key", "title", "creator", "unpublished"]
    made, top = draft(table, {"artist": "private", "id": "unpublished"})
    assert top["dc"] == {"title": "{title}"} and "id" not in top and "Lee" not in made.yaml.split("sort")[0]


def test_two_keys_are_refused(draft):
    made, _ = draft("id,title,a,b\nA1,Cup,x,y\n", {"a": "key", "b": "key"})
    assert made.refusal.say("en") == "Only one column can be the key. Choose between a, b."
