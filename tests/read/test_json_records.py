import json
import pickle
import tarfile
import tracemalloc
from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dalod.read.json import scanner
from dalod.read.json.records import read_json
from dalod.read.limits import MAX_CELL_CHARACTERS, MAX_DEPTH, MAX_RECORD_CHARACTERS
from dalod.read.source import ReadOptions, SourceFile
from tests.read.nested import Reading, cells, damaged

A, B = {"id": "1", "title": "陶罐"}, {"id": "2", "title": "玉璧"}


def read(content, name="a.json", **options):
    if not isinstance(content, str | bytes):
        content = json.dumps(content, ensure_ascii=False)
    return Reading(read_json, name, content, **options)


def many(count):
    return [{"id": str(number), "title": f"題名 {number} " + "x" * 80} for number in range(count)]


WRAPPERS = {
    "list": lambda records: records,
    "key": lambda records: {"records": records},
    "unusual key": lambda records: {"文物": records},
    "deep": lambda records: {"meta": {"id": "x", "title": "y"}, "result": {"total": 2, "records": records}},
    "titled": lambda records: {"title": "Export", "museum": "M", "文物": records, "licence": "CC0"},
    "identified": lambda records: {"id": "set-1", "title": "Export", "records": records},
    "beside a schema": lambda records: {"fields": [{"type": "a"}] * 3, "data": records, "links": [A, B]},
    "pages": lambda records: [{"page": 1, "items": records[:1]}, {"page": 2, "items": records[1:]}],
    "envelopes": lambda records: [{"record": record} for record in records],
    "lists in a list": lambda records: [records[:1], records[1:]],
}


@pytest.mark.parametrize("known", [None, "", "id title date"])
@pytest.mark.parametrize("records", [[A], [A, B], many(3000)], ids=["one", "two", "many"])
@pytest.mark.parametrize("wrapper", WRAPPERS)
def test_records_are_found_under_any_wrapper(wrapper, records, known):
    reading = read(WRAPPERS[wrapper](records), known=known)
    assert (reading.fields, reading.notices) == (records, [])


@pytest.mark.parametrize(
    "text",
    [
        "{a}\n{b}\n",
        "\r\n{a}\r\n\r\n{b}",
        "{a}{b}",
        "{a},\n{b},\n",
        "[{a},{b},]",
        "[{a}]\n[{b}]",
        "\x1e{a}\n\x1e{b}\n\x1a",
        '{{"records":[{a}]}}\n{{"records":[{b}]}}',
        '{{"records":[\n{a},\n{b}\n]}}',
        '{{"records":[{a},\n{b}]}}',
        '{{"record":{a},"record":{b}}}',
        "{pretty}\n{b}",
        "{b_first}",
    ],
)
@pytest.mark.parametrize("name", ["a.json", "a.jsonl"])
def test_sequences_of_objects(text, name):
    a, b = json.dumps(A), json.dumps(B)
    content = text.format(a=a, b=b, pretty=json.dumps(A, indent=1), b_first=f"{a}\n{json.dumps(B, indent=1)}")
    assert read(content, name).fields == [A, B]


@pytest.mark.parametrize("known", [None, "id title date"])
@pytest.mark.parametrize(
    "record",
    [
        {"id": "1", "title": "Album", "parts": [{"id": "a", "title": "x", "date": "1"}] * 2},
        {"id": "1", "title": "Album", "items": [A, B]},
        {"title": "Album", "creators": [{"id": "7", "name": "x", "role": "y"}] * 2},
        {"name": "壺", "maker": "x", "sizes": [{"type": "h", "n": "1", "unit": "cm"}] * 2},
        {"id": "1", "title": "Album", "images": [{"url": "u", "n": "1"}] * 60},
        {"id": "1", "data": {"a": "1", "b": "2"}},
        {"品名": {"中文": "x"}, "作者": [{"姓名": "a"}, {"姓名": "b"}]},
        {"生年": {"年": "1", "月": "2"}, "卒年": {"年": "3", "月": "4"}},
    ],
)
def test_a_record_with_groups_is_not_a_wrapper(record, known):
    if known and "id" not in record and "title" in record:
        known = "title creators-name"
    (alone,) = read(record, known=known).fields
    assert {name.partition("-")[0] for name in alone} == set(record)
    assert read([record, record], known=known).fields == [alone, alone]


@pytest.mark.parametrize("count", [2, 3000])
def test_an_object_keyed_by_id(count):
    keyed = {f"A{number}": {"title": "x" * 100} for number in range(count)}
    expected = [{"key": key, **record} for key, record in keyed.items()]
    assert read(keyed).fields == read({"data": keyed}, known="key title").fields == expected


@pytest.mark.parametrize("count", [3, 9000])
def test_the_mapping_and_the_option_choose_between_lists(count):
    artists = [{"id": str(number), "name": "x" * 30, "born": "1"} for number in range(count)]
    content = {"artists": artists, "shop": {"things": [A, B]}}
    assert read(content, known="id title date").fields == [A, B]
    assert read(content, records="things").fields == read(content, records="shop.things").fields == [A, B]
    assert read(content, records="artists, things").fields == [*artists, A, B]
    assert read(content).notices == [("records-unread", 0)]
    assert "did you mean things?" in str(read(content, records="thing").error)


def test_the_option_can_make_the_whole_file_one_record():
    assert read({"items": [A]}, records=".").fields == [
        {"items-id": cells("1"), "items-title": cells("陶罐")}
    ]


def test_lists_of_the_same_shape_are_all_read():
    assert read({"paintings": [A], "prints": [B]}).fields == [A, B]


@pytest.mark.parametrize("known", [None, "id title"])
@pytest.mark.parametrize(
    "content", ["[]", '{"meta": {"title": "x"}, "records": []}', '{"total":0,"文物":[]}']
)
def test_an_export_that_found_nothing(content, known):
    assert read(content, known=known).fields == []


def test_repeated_groups_stay_paired():
    content = [{"g": [{"a": 1}, None, {"a": 2, "b": [3, 4]}], "品名": {"中文": "x"}, "one": ["y"]}]
    assert read(content).fields == [
        {
            "g-a": (("1", (0,), ""), ("2", (2,), "")),
            "g-b": (("3", (2, 0), ""), ("4", (2, 1), "")),
            "品名-中文": "x",
            "one": cells("y"),
        }
    ]


def test_values_keep_their_text():
    content = """{"a": 3051.0, "b": 53.50, "c": 12345678901234567890, "d": 1E3, "e": true, "f": false,
        "g": null, "h": [], "i": {}, "j": NaN, "k": "None", "l": " \\ud800\\u0001\t", "m": ""}"""
    assert read(content).fields == [
        {"a": "3051", "b": "53.50", "c": "12345678901234567890", "d": "1E3", "e": "true", "f": "false"}
        | {"k": "None", "l": " \ud800\x01\t", "m": ""}
    ]


def test_a_repeated_key_or_name_keeps_every_value():
    assert read('[{"a": "1", "a": "2", "b-c": "3", "b": {"c": "4"}}]').fields == [
        {"a": cells("1", "2"), "b-c": (("3", (), ""), ("4", (), ""))}
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp950"])
def test_encodings(encoding):
    records = [{"題名": "許功蓋的會議紀錄", "說明": "國立歷史博物館典藏的剪紙作品"}] * 2
    assert read(json.dumps(records, ensure_ascii=False).encode(encoding)).fields == records


def test_lines_of_records_and_fields():
    records = [{"id": "1", "note": '"title": {', "group": [{"title": "x"}], "title": "y"}] * 9000
    reading = read(json.dumps({"records": records}, indent=1))
    assert reading.lines == list(range(3, 90_003, 10))
    locate = pickle.loads(pickle.dumps(reading.records[-1])).locate
    assert [locate(name) for name in ("id", "group-title", "Title", "none")] == [89_994, 89_998, 90_001, 0]


@pytest.mark.parametrize("bad", ['{"id": "x', '{"id":', "oops", '{"id": 1,, "a": 2}', "7", "}"])
@pytest.mark.parametrize("place", [0, 1, 2])
def test_a_bad_line_is_one_broken_record(bad, place):
    lines, expected = [json.dumps(A), json.dumps(B)], [A, B]
    lines.insert(place, bad)
    expected.insert(place, "json-syntax")
    reading = read("\n".join(lines))
    assert (reading.fields, reading.lines) == (expected, [1, 2, 3])


@pytest.mark.parametrize("bad", ['{"id": "C:\\data"}', '{"id": 1,}', "{'id': None}", '{"a": "x "y" z"}'])
def test_a_bad_element_is_one_broken_record(bad):
    reading = read(f'{{"records": [\n{json.dumps(A)},\n{bad},\n{json.dumps(B)}]}}')
    assert (reading.fields, reading.lines) == ([A, "json-syntax", B], [2, 3, 4])


def test_a_bare_value_among_records_is_broken():
    assert read([A, "secret", B]).fields == [A, "not-a-record", B]


def test_a_file_cut_short_gives_its_whole_records_and_then_an_error():
    reading = read('{"records": [\n{"id": "1", "title": "陶罐"},\n{"id": "secret')
    assert reading.outcomes == [A]
    assert str(reading.error).startswith("a.json:3: The JSON ends too early")
    assert "secret" not in str(reading.error)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (" \n", "empty"),
        ("oops", "--input-format"),
        ('[["id", "title"], ["1", "x"]]', "no field names"),
        ('{"id": {"0": 1, "1": 2}, "title": {"0": "a", "1": "b"}}', "by columns"),
        ("[" * 100_000, "levels deep"),
        ('{"a":' * 100_000, "levels deep"),
    ],
    ids=range(6),
)
def test_files_that_cannot_be_read(content, cause):
    assert cause in str(read(content).error)


@pytest.mark.parametrize(
    ("value", "code"),
    [
        (lambda: "[" * (MAX_DEPTH + 1) + "]" * (MAX_DEPTH + 1), "too-deep"),
        (lambda: "[" * 5000 + "]" * 5000, "too-deep"),
        (lambda: '"' + "x" * (MAX_CELL_CHARACTERS + 1) + '"', "value-too-long"),
        (lambda: '"' + "x" * (MAX_RECORD_CHARACTERS + 1) + '"', "record-too-large"),
    ],
)
@pytest.mark.parametrize("layout", ["[{},{},{}]", "{}\n{}\n{}"])
def test_a_record_beyond_a_limit_is_broken_alone(value, code, layout):
    assert read(layout.format(json.dumps(A), f'{{"a": {value()}}}', json.dumps(B))).fields == [A, code, B]


def test_memory_does_not_grow_with_the_file(tmp_path):
    path = tmp_path / "a.json"
    path.write_text(json.dumps({"result": {"records": [{"id": "1", "title": "x" * 2000}] * 10_000}}))
    tracemalloc.start()
    count = sum(1 for _ in read_json(SourceFile("a.json", 0, lambda: path.open("rb")), ReadOptions()))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (count, peak < 5_000_000) == (10_000, True)


@given(
    st.lists(st.dictionaries(st.text(max_size=3), st.text() | st.integers()), min_size=1), st.integers(1, 9)
)
def test_any_values_survive_wherever_the_window_ends(records, window):
    text = json.dumps(records)
    pieces = iter([text[start : start + window] for start in range(0, len(text), window)])
    stream = scanner.JsonStream("a.json", "", lambda size: next(pieces, ""))
    stream.peek()
    expected = [{key: str(value) for key, value in record.items()} for record in records]
    assert [dict(stream.value()[0]) for _ in stream.elements()] == read(text).fields == expected


SAMPLES = [
    json.dumps({"meta": {"n": 2}, "records": [A, {**B, "g": [{"a": [1.5, None]}]}]}, indent=1),
    f"{json.dumps(A)}\n{json.dumps(B)}\n",
    json.dumps({"A1": A, "A2": B}),
]


@settings(max_examples=400)
@given(
    damaged(SAMPLES, list('{}[]",:\\\n')),
    st.sampled_from([{}, {"known": "id title"}, {"records": "records"}]),
)
def test_damage_raises_only_source_errors(data, options):
    for record in read(data, encoding="latin-1", **options).records:
        assert record.line >= 1
        assert record.locate is None or record.locate("title") >= 0


def test_the_museum_of_history(shared):
    data = (shared / "data/nmh/records.json").read_bytes()
    reading = read(data)
    assert len(reading.fields) == 2749
    assert [fields["Identifier"] for fields in reading.fields] == [
        row["Identifier"] for row in json.loads(data)
    ]


def test_each_tate_file_is_one_record(shared):
    with tarfile.open(shared / "data/tate/artworks.tar.xz") as archive:
        for member in islice((member for member in archive if member.isfile()), 200):
            data = archive.extractfile(member).read()
            for known in (None, "acno title contributors-fc id"):
                (fields,) = read(data, known=known).fields
                assert fields["acno"] == json.loads(data)["acno"]


@pytest.mark.parametrize(
    ("content", "line"),
    [
        ('// note\n[{"id": "1"}]', 1),
        ('[\n{"id": "1"},\n/* note */ {"id": "2"}]', 3),
        ('{"id": "1",\n# note\n"title": "x"}', 2),
        ('[{"id": "1"}]\n// end', 2),
    ],
)
def test_a_comment_is_named_at_its_line(content, line):
    reading = read(content)
    said = [f"{each.position}: {each.faults[0].message.en}" for each in reading.records if each.faults]
    assert [*said, str(reading.error)][0].startswith(f"a.json:{line}: This is a comment")
