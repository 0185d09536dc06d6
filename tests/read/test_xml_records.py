import pickle
import tracemalloc
from xml.sax.saxutils import escape

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dalod.read.limits import MAX_CELL_CHARACTERS, MAX_DEPTH, MAX_RECORD_CHARACTERS
from dalod.read.source import ReadOptions, SourceFile
from dalod.read.xml import tree
from dalod.read.xml.records import read_xml
from tests.read.nested import Reading, cells, damaged

A, B = {"id": "1", "title": "陶罐"}, {"id": "2", "title": "玉璧"}


def read(content, **options):
    return Reading(read_xml, "a.xml", content, **options)


def xml(*records, tag="record"):
    return "".join(
        f"<{tag}>{''.join(f'<{name}>{value}</{name}>' for name, value in record.items())}</{tag}>\n"
        for record in records
    )


def one(content, **options):
    """The fields of a record with this content."""
    (fields,) = read(f"<records><record>{content}</record></records>", records="record", **options).fields
    return fields


WRAPPERS = [
    ("<records>{}</records>", "record"),
    ("<root>{}</root>", "文物"),
    ('<m:list xmlns:m="urn:m" xmlns="urn:n" museum="M">{}</m:list>', "m:thing"),
    ("<a><header><id>x</id><title>y</title></header><b><count>2</count><c>{}</c></b><end/></a>", "thing"),
    ("<export><title>Export</title><museum>M</museum>{}</export>", "文物"),
    ("<export><head>" + "<note><text>long</text></note>" * 5000 + "</head>{}</export>", "item"),
]


@pytest.mark.parametrize("known", [None, "id title date"])
@pytest.mark.parametrize("count", [1, 2, 3000])
@pytest.mark.parametrize(("wrapper", "tag"), WRAPPERS, ids=range(len(WRAPPERS)))
def test_records_are_found_under_any_wrapper(wrapper, tag, count, known):
    records = [{"id": str(number), "title": "陶罐", "date": "1900"} for number in range(count)]
    reading = read(wrapper.format(xml(*records, tag=tag)), known=known)
    assert (reading.fields, reading.notices) == (records, [])
    assert {record.kind for record in reading.records} == {"tree"}


@pytest.mark.parametrize("known", [None, "id title part-title"])
@pytest.mark.parametrize("parts", [2, 40])
def test_a_record_with_repeated_groups_is_not_a_wrapper(known, parts):
    content = f"<work id='0'><title>Album</title>{xml(*[A] * parts, tag='part')}</work>"
    expected = {"id": "0", "title": "Album", "part-id": cells(*"1" * parts)}
    assert read(content, known=known).fields == [expected | {"part-title": cells(*["陶罐"] * parts)}]


def test_records_in_several_sections_and_of_several_kinds():
    assert read(f"<a><box>{xml(A)}</box><box>{xml(B)}</box></a>").fields == [A, B]
    assert read(f"<a><box n='1'><label>x</label>{xml(A, B)}</box><box/></a>", known="id title").fields == [
        A,
        B,
    ]
    assert read(f"<a>{xml(A, tag='print')}{xml(B, A, tag='painting')}</a>").fields == [A, B, A]


def test_the_mapping_and_the_option_choose_between_lists():
    artists = [{"id": "7", "name": "x" * 30, "born": "1"}] * 3000
    content = f"<a><artists>{xml(*artists, tag='artist')}</artists><things>{xml(A, B, tag='t')}</things></a>"
    assert read(content, known="id title").fields == [A, B]
    assert read(content, records="t").fields == read(content, records="things").fields == [A, B]
    assert read(content).notices == [("records-unread", 0)]
    assert "did you mean artist?" in str(read(content, records="artst").error)


def test_records_made_of_attributes():
    assert read('<t><row id="1" title="陶罐"/><row id="2" title="玉璧"/></t>').fields == [A, B]
    assert (
        read('<t><row id="1" title="陶罐"/></t>').fields == read('<row id="1" title="陶罐"/>').fields == [A]
    )
    assert read('<t><row id="1" name="x"/><row id="2" name="y"/></t>').fields == [
        {"id": "1", "name": "x"},
        {"id": "2", "name": "y"},
    ]


@pytest.mark.parametrize("known", [None, "id title"])
@pytest.mark.parametrize(
    "content",
    ["<records/>", '<records count="0">\n</records>', "<a><head><title>x</title></head><items/></a>"],
)
def test_an_export_that_found_nothing(content, known):
    assert read(content, known=known).fields == []


def test_an_empty_element_does_not_hide_its_record():
    assert read("<r><name>壺</name><items/></r>").fields == [{"name": "壺"}]
    assert read("<record/>").fields == [{}]


def test_stray_text_does_not_join_the_records():
    assert read(f"<a><rs>{xml(A)}\ufeff<record>x</record>{xml(B)}</rs></a>").fields == [A, {"record": "x"}, B]


def test_flat_names_and_paths():
    content = """<品名><中文>x</中文></品名><size unit="cm">3</size><empty/>
        <g><a>1</a></g><g n="2"><a>2</a><c>3</c><c/><c>4</c></g><artist name="Li"/>
        <field name="題名">y</field><group field="尺寸"><field name="長">5</field></group>"""
    assert one(content) == {
        "品名-中文": "x",
        "size": "3",
        "size-unit": "cm",
        "g-a": cells("1", "2"),
        "g-n": (("2", (1,), ""),),
        "g-c": (("3", (1, 0), ""), ("4", (1, 2), "")),
        "artist-name": "Li",
        "題名": "y",
        "尺寸-長": "5",
    }


@pytest.mark.parametrize("known", [None, "編號 品名-中文"])
def test_fields_named_by_attribute_are_not_records(known):
    record = (
        '<r name="n"><f name="編號">1</f><g name="品名"><f name="中文">x</f></g><g name="空"><f/></g></r>'
    )
    expected = {"name": "n", "編號": "1", "品名-中文": "x"}
    assert read(record, known=known).fields == [expected]
    assert read(f"<t>{record * 2}</t>", known=known).fields == [expected] * 2


def test_names_that_need_care():
    content = "<館號（舊）>1</館號（舊）><a_x0020_b>2</a_x0020_b><𠮷、名>3</𠮷、名><x:t>4</x:t>"
    assert one(content) == {"館號（舊）": "1", "a b": "2", "𠮷、名": "3", "t": "4"}


def test_text_is_kept():
    content = """<c> a<![CDATA[<甲（乙）> &nbsp;&#1; ]]>b<!-- &x; --></c><m>A <i>b</i><br/>c</m>
        <n>1<unit>cm</unit></n><p2><p>x</p><p>y</p></p2><r>&#x20BB7;&#55362;&#57271;&nbsp;&lt;&#13;</r>"""
    assert one(content) == {
        "c": " a<甲（乙）> &nbsp;&#1; b",
        "m": "A b\nc",
        "n": "1cm",
        "n-unit": "cm",
        "p2": "x\ny",
        "p2-p": cells("x", "y"),
        "r": "𠮷𠮷\xa0<\r",
    }


def test_language_is_inherited():
    content = '<rs xml:lang="zh"><r><t>甲</t><t xml:lang="en">A</t><id xml:lang="">1</id></r></rs>'
    assert read(content).fields == [{"t": (("甲", (0,), "zh"), ("A", (1,), "en")), "id": "1"}]


@pytest.mark.parametrize(
    ("declared", "codec"), [("Big5", "cp950"), ("UTF-16", "utf-16"), ("UTF-8", "utf-8-sig")]
)
def test_encodings(declared, codec):
    content = f'\n<?xml version="1.0" encoding="{declared}"?><r><題名>碁裏€許功蓋</題名></r>'
    assert read(content.encode(codec)).fields == [{"題名": "碁裏€許功蓋"}]


def test_lines_in_a_long_file():
    reading = read("<records>\n" + "<r>\n<id>1</id>\n<g>\n<t/></g>\n\n\n\n\n\n</r>\n" * 7000 + "</records>")
    assert reading.lines == list(range(2, 70_002, 10))
    locate = pickle.loads(pickle.dumps(reading.records[-1])).locate
    assert [locate(name) for name in ("id", "g-T", "none")] == [69_993, 69_995, 0]


def test_forbidden_characters_are_dropped_with_a_warning():
    reading = read("<r>\n<a>x\x0by\0</a>\n<b>\n&#x1F;z</b></r>\x1a")
    assert reading.fields == [{"a": "xy", "b": "\nz"}]
    assert reading.notices == [("forbidden-character", 2), ("forbidden-character", 4)]


def test_a_named_dtd_is_ignored_and_internal_entities_work(tmp_path):
    (tmp_path / "a.dtd").write_text('<!ATTLIST r read CDATA "yes">')
    content = f'<!DOCTYPE r SYSTEM "{tmp_path}/a.dtd" [<!ENTITY m "館&n;"><!ENTITY n "藏">]><r><a>&m;</a></r>'
    assert read(content).fields == [{"a": "館藏"}]


def test_a_declaration_in_a_comment_or_in_cdata_declares_nothing():
    content = "<r><!-- <!ENTITY copy 'x'> --><a><![CDATA[<!ENTITY nbsp 'x'>]]></a><b>1&nbsp;&copy;</b></r>"
    assert read(content).fields == [{"a": "<!ENTITY nbsp 'x'>", "b": "1\xa0©"}]


@pytest.mark.parametrize("use", ["<a>&e;</a>", '<a b="&e;">x</a>'])
def test_an_external_or_undefined_entity_is_an_error(tmp_path, use):
    (tmp_path / "e.txt").write_text("secret")
    external = read(f'<!DOCTYPE r [<!ENTITY e SYSTEM "{tmp_path}/e.txt">]>\n<r>{use}</r>')
    assert (external.records, str(external.error)[:27]) == ([], "a.xml:2: An external entity")
    undefined = read(f'<!DOCTYPE r SYSTEM "r.dtd">\n<r>{use}</r>')
    assert (undefined.records, str(undefined.error)[:27]) == ([], "a.xml:2: An entity (&name;)")


@pytest.mark.parametrize(
    ("entities", "use"),
    [
        ('<!ENTITY e0 "x">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9)), "&e9;"),
        (f'<!ENTITY e "{"x" * 10_000}">', "&e;" * 10_000),
        ('<!ENTITY e "&e;">', "&e;"),
    ],
    ids=["nested", "repeated", "circular"],
)
def test_entity_expansion_is_bounded(entities, use):
    assert "expand to far more" in str(read(f"<!DOCTYPE r [{entities}]><r><a>{use}</a></r>").error)


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ("", "ends too early"),
        ("<record><id>secret", "ends too early"),
        ("<record><id>secret & co</id></record></records>", "&amp;"),
        ("<record><id>secret</title></record></records>", "does not match"),
        ("</records><records/>", "one root element"),
    ],
)
def test_the_records_before_a_fault_are_read(rest, cause):
    reading = read(f"<records>\n{xml(A, B)}{rest}")
    assert (reading.outcomes, reading.error.position.line) == ([A, B], 4)
    assert cause in str(reading.error)
    assert "secret" not in str(reading.error)


def test_limits():
    deep = {"a": "<a>" * MAX_DEPTH + "</a>" * MAX_DEPTH}
    long = {"a": "x" * (MAX_CELL_CHARACTERS + 1)}
    assert read(f"<records>{xml(A, deep, long, B)}</records>").fields == [A, "too-deep", "value-too-long", B]
    assert "levels deep" in str(read("<a>" * 100_000).error)
    assert "--records" in str(read("<r><id>1</id><a>" + "x" * 2 * MAX_RECORD_CHARACTERS).error)
    assert "empty" in str(read("").error)


def test_memory_does_not_grow_with_the_file(tmp_path):
    path = tmp_path / "a.xml"
    path.write_text(f"<a><records>{xml(*[{'id': '1', 'title': 'x' * 2000}] * 10_000)}</records></a>")
    tracemalloc.start()
    count = sum(1 for _ in read_xml(SourceFile("a.xml", 0, lambda: path.open("rb")), ReadOptions()))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (count, peak < 5_000_000) == (10_000, True)


TEXT = st.text(
    st.characters(exclude_categories=["Cc", "Cs", "Cn", "Co"]) | st.sampled_from("<&>]\n"), min_size=1
)


@given(st.lists(TEXT, min_size=1, max_size=4), st.integers(1, 40))
def test_any_text_survives_wherever_a_piece_ends(texts, size):
    sections = [text.replace("]]>", "]]]]><![CDATA[>") for text in texts]
    records = [
        {"id": escape(text), "名（全）": f"<![CDATA[{cdata}]]>"}
        for text, cdata in zip(texts, sections, strict=True)
    ]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tree, "CHUNK", size)
        fields = read(f"<records>{xml(*records)}</records>").fields
    assert fields == [{"id": text, "名（全）": text} for text in texts]


SAMPLES = [
    f'<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e "x">]><a><head n="&e;"/><rs>{xml(A, B)}</rs></a>',
    "<DACatalog><AdminDesc><Project Creator='x'/><Catalog><Record>a</Record></Catalog></AdminDesc>"
    "<MetaDesc><Title field='t'><![CDATA[x]]>&#65;</Title></MetaDesc></DACatalog>",
    "<OAI-PMH><ListRecords><record><header><identifier>1</identifier></header>"
    "<metadata><dc><dc:title>x</dc:title></dc></metadata></record></ListRecords></OAI-PMH>",
]


@settings(max_examples=400)
@given(
    damaged(SAMPLES, [*"<>/&;\"'\0", "<a>", "</a>", "<a/>", "<!--", "<![CDATA[", "&#xD800;", "&e;"]),
    st.sampled_from([{}, {"known": "id title"}, {"records": "record"}]),
    st.sampled_from([16, 1 << 16]),
)
def test_damage_raises_only_source_errors(data, options, size):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tree, "CHUNK", size)
        assert all(line >= 1 for line in read(data, encoding="latin-1", **options).lines)
