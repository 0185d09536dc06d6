import json
import tarfile
from itertools import islice

import pytest
import yaml
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

import dalod
from dalod.cli import main
from tests.records import WORKED_EXAMPLES, write_csv, write_json

HEADER = ["序", "文物編號", "品名", "作者", "製作年代", "關鍵字", "估價", "備註", "保管處", "建檔人"]
ROWS = [
    ["1", "A-01", "瓷瓶", "甲窯", "1950/3/2", "青花;花鳥", "98765", "", "02-2361-0270", "SECRET"],
    ["2", "A-02", "陶罐", "不詳", "民國42年", "素面", "54321", "口沿殘", "0912-345-678", "SECRET"],
]


def init(source, folder, *flags, status=0):
    target = folder / "draft.yaml"
    result = CliRunner().invoke(
        main, ["init", str(source), "-o", str(target), "--force", *flags], catch_exceptions=False
    )
    assert result.exit_code == status, result.stderr
    return target, result.stderr


def converted(source, mapping):
    found = dalod.items(source, mapping)
    items = list(found)
    assert found.report.ok
    return items


def test_a_draft_places_what_it_knows_and_converts(tmp_path):
    source = write_csv(tmp_path, HEADER, *ROWS)
    first, second = converted(source, init(source, tmp_path)[0])
    assert first.id == "A-01"
    assert first.dc == {
        "title": ["瓷瓶"],
        "creator": ["甲窯"],
        "subject": ["青花", "花鳥"],
        "date": ["1950-03-02"],
        "identifier": ["A-01"],
    }
    assert second.dc["date"] == ["1953"]
    assert "口沿殘" not in second.graph().serialize(format="nt")


def test_internal_fields_are_private_and_not_quoted(tmp_path):
    draft, said = init(write_csv(tmp_path, HEADER, *ROWS), tmp_path)
    text = draft.read_text("utf-8")
    fields = yaml.safe_load(text)["fields"]
    assert [name for name, options in fields.items() if options == {"private": True}] == [
        "估價",
        "保管處",
        "建檔人",
    ]
    assert [secret for secret in ("98765", "2361", "SECRET") if secret in text + said] == []
    assert "# 50%  口沿殘" in text


def test_it_says_what_is_missing(tmp_path):
    _, said = init(write_csv(tmp_path, HEADER, *ROWS), tmp_path)
    assert "still requires publisher, format, rights." in said
    assert "\n  rights: " in said
    assert "還缺少：出版者、格式、管理權" in init(tmp_path / "records.csv", tmp_path, "--lang", "zh")[1]


def test_english_names_in_groups(tmp_path):
    records = [
        {
            "ObjectNumber": f"19{n}.1",
            "Title": f"Vase {n}",
            "artist": [{"name": "A"}],
            "insuredValue": 5,
            "startDate": 1900 + n,
            "endDate": 1950,
        }
        for n in (1, 2)
    ]
    source = write_json(tmp_path, *records)
    first, _ = converted(source, init(source, tmp_path)[0])
    assert first.dc == {"title": ["Vase 1"], "creator": ["A"], "date": ["1901~1950"], "identifier": ["191.1"]}


def test_a_number_that_repeats_is_not_the_id(tmp_path):
    source = write_csv(tmp_path, ["編號", "題名"], ["7", "甲"], ["7", "乙"])
    draft, _ = init(source, tmp_path)
    assert "id" not in yaml.safe_load(draft.read_text("utf-8"))
    assert len(converted(source, draft)) == 2


def test_a_calendar_is_suggested_and_never_guessed(tmp_path):
    source = write_csv(tmp_path, ["題名", "日期"], ["甲", "89/02/29"])
    draft, _ = init(source, tmp_path)
    assert "add `calendar: roc`" in draft.read_text("utf-8")
    assert converted(source, draft)[0].dc["date"] == ["89/02/29"]


def test_a_mapping_is_not_overwritten_unasked(tmp_path, cli):
    source = write_csv(tmp_path, HEADER, *ROWS)
    (tmp_path / "mine.yaml").write_text("name: mine")
    assert "--force" in cli("init", source, "-o", tmp_path / "mine.yaml", status=2).err
    cli("init", source, "-o", source, "--force", status=2)
    assert (tmp_path / "mine.yaml").read_text() == "name: mine"
    assert "id: 文物編號" in cli("init", "-", stdin=source.read_bytes()).out


@pytest.mark.parametrize(
    ("name", "count", "first_id"),
    [
        ("data/archive-exports/councils-export.csv", 2, "001-01-02OA-00-6-5-0-00240"),
        ("data/archive-exports/taiwan-historica-export.csv", 3, "000-07402"),
        ("data/nmh/records.json", 2749, "06892"),
        ("data/oai/zenodo/get_record-01.xml", 1, None),
        ("hsiao-clippings/records.xlsx", 1, "rphsiao001-002"),
        ("nmns-archaeology/records", 2, "NSK0495"),
        ("npm-antiquities/records.jsonl", 2, "故玉 001859N000000000"),
        ("taiwan-historica/records.csv", 2, "00010351013"),
    ],
)
def test_real_files_convert_with_no_edit(shared, tmp_path, name, count, first_id):
    source = (shared if name.startswith("data/") else WORKED_EXAMPLES) / name
    items = converted(source, init(source, tmp_path)[0])
    assert len(items) == count
    assert all("title" in item.dc for item in items)
    assert first_id in (None, items[0].id)


def test_tate_converts_with_no_edit(shared, tmp_path):
    with tarfile.open(shared / "data/tate/artworks.tar.xz", "r|xz") as archive:
        works = [
            json.load(archive.extractfile(member))
            for member in islice(filter(tarfile.TarInfo.isfile, archive), 300)
        ]
    (tmp_path / "works").mkdir()
    for work in works:
        (tmp_path / f"works/{work['acno']}.json").write_text(json.dumps(work, indent=1))
    items = converted(tmp_path / "works", init(tmp_path / "works", tmp_path)[0])
    assert {item.id: item.dc["title"][0] for item in items} == {
        work["acno"]: work["title"].strip() for work in works
    }


names = st.sampled_from(
    ["題名", "a: b", "#x", "{x}", "*", "no", "- a", "日期起", "日期迄", "a\nb", "id", "'", "%"]
)


@settings(max_examples=30)
@given(st.dictionaries(names | st.text(min_size=1, max_size=5), st.text(max_size=8), max_size=6))
def test_any_names_give_a_draft_that_loads(tmp_path, record):
    source = write_json(tmp_path, *({**record, "title": text} for text in "xy"))
    assert len(converted(source, init(source, tmp_path)[0])) == 2


def test_no_field_name_becomes_a_label(tmp_path):
    source = tmp_path / "a.json"
    subjects = {"children": [{"children": [{"children": [{"name": "birds"}]}]}]}
    source.write_text(json.dumps([{"id": "1", "title": "Jar", "keywords": "blue", "subjects": subjects}]))
    (item,) = converted(source, init(source, tmp_path)[0])
    assert item.dc["subject"] == ["blue", "birds"]
