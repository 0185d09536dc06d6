import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dalod.core.errors import DalodError, SourceError
from dalod.read.source import ReadOptions, SourceFile
from dalod.read.text.decode import check_encoding, load_characters, open_text
from tests.read.tables import damaged, source_of

TRADITIONAL = "編號,題名,作者\r\n1,臺灣總督府檔案,許功蓋\r\n2,青花瓷瓶與會議紀錄,陳澄波\r\n"
SIMPLIFIED = "编号,题名,作者\n1,青花瓷瓶与会议记录,齐白石\n2,山水画册,张大千\n"
JAPANESE = "番号,題名,作者\n1,富士山の絵,葛飾北斎\n2,東京の風景,歌川広重\n"
WESTERN = "id,title\n1,Turner’s Café – étude\n2,Müller £5\n"
LONG_ASCII = "1,plain text\r\n" * 50_000


def decoded(data, declared=None, **options):
    notices = []
    options = ReadOptions(notify=lambda *notice: notices.append(notice), **options)
    with open_text(source_of(data), options, declared) as text:
        return text.read(), notices


def said(notices):
    return [(fault.severity, fault.code) for _, fault in notices]


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("codec", ["utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize(
    "text",
    [TRADITIONAL, WESTERN, "一,上\n𠮷,\uf900Ａ\n", TRADITIONAL * 9000],
    ids=["zh", "en", "rare", "long"],
)
def test_unicode_is_read_as_it_stands(text, codec, mark):
    assert decoded((mark + text).encode(codec)) == (text, [])


@pytest.mark.parametrize("before", ["", LONG_ASCII], ids=["short", "late"])
@pytest.mark.parametrize(
    ("text", "codec", "name"),
    [
        (TRADITIONAL + "3,碁裏€,\r\n", "cp950", "Big5"),
        (SIMPLIFIED + "3,𠮷,\n", "gb18030", "GB18030"),
        (TRADITIONAL, "gb18030", "GB18030"),
        ("id,type\n1,藝術品\\文獻\n", "gb18030", "GB18030"),
        (JAPANESE, "cp932", "Shift-JIS"),
        (WESTERN, "cp1252", "Windows-1252"),
        ("id,title\n1,Turner’s ship\n", "cp1252", "Windows-1252"),
    ],
)
def test_legacy_encodings_are_detected_and_named(before, text, codec, name):
    result, [(_, fault)] = decoded((before + text).encode(codec))
    assert result == before + text
    assert fault.code == "encoding-guessed" and name in fault.message.en and name in fault.message.zh
    check_encoding(name)


def test_files_with_one_guess_share_one_cause():
    first, second = (decoded(text.encode("cp950"))[1] for text in (TRADITIONAL, TRADITIONAL + "3,山水,李\n"))
    assert first == second and said(first) == [("info", "encoding-guessed")]


def test_known_names_settle_a_guess():
    text = "尺寸,id\n3,4\n"
    for codec in ("cp950", "gb18030", "cp932"):
        result, notices = decoded(text.encode(codec), known=frozenset({"尺寸"}))
        assert (result, said(notices)) == (text, [("info", "encoding-guessed")])


@pytest.mark.parametrize(
    ("text", "codec"),
    [
        ("제목,작가\n한국의 도자기와 전통 회화,김홍도\n조선 시대의 백자 항아리,신윤복\n", "cp949"),
        ("имя\nВаза\n", "cp1251"),
    ],
)
def test_other_encodings_are_not_passed_off_in_silence(text, codec):
    assert ("warning", "encoding-guessed") in said(decoded(text.encode(codec))[1])
    assert decoded(text.encode(codec), encoding=codec) == (text, [])


@pytest.mark.parametrize(
    ("data", "line", "name"),
    [
        (TRADITIONAL.encode() + b"3,\xff,\r\n", 4, "UTF-8"),
        (TRADITIONAL.encode()[:-3], 3, "UTF-8"),
        ("1,Café\r2,x\r".encode() + b"\xe9\r", 3, "UTF-8"),
        ((LONG_ASCII + TRADITIONAL).encode() + b"\xa4", 50_004, "UTF-8"),
        (TRADITIONAL.encode() + TRADITIONAL.encode("cp950") * 50, 4, "UTF-8"),
        (TRADITIONAL.encode("cp950") + b"3,\xa4,\r\n", 4, "Big5"),
        ("\ufeffa\nb\n".encode("utf-16-le") + b"\x00\xd8a\x00", 3, "UTF-16"),
    ],
    ids=["byte", "cut", "western", "late", "mixed", "big5", "utf-16"],
)
def test_damage_is_refused_with_its_line(data, line, name):
    with pytest.raises(SourceError, match=f"a.csv:{line}: .*{name}.*--encoding"):
        decoded(data)


def test_stray_zero_bytes_do_not_make_utf16():
    for text in ("id,title\n1,a\0b\n", TRADITIONAL + "3,\0\0\0\0\0\0,\n", "a,b\n1,2\n" + "\0" * 500):
        assert decoded(text.encode()) == (text, [])


@pytest.mark.parametrize(
    ("codec", "declared", "warns"),
    [
        ("cp950", "Big5", False),
        ("utf-8", "Big5", True),
        ("cp950", "UTF-8", True),
        ("cp950", "no-such", True),
        ("utf-8", "UTF-16", False),
        ("utf-16", "Big5", False),
    ],
)
def test_declarations_yield_to_evidence(codec, declared, warns):
    text = TRADITIONAL + "碁裏€"
    result, notices = decoded(text.encode(codec), declared)
    assert (result, said(notices)) == (text, [("warning", "encoding-misdeclared")] * warns)


def test_the_option_overrides_everything():
    assert decoded(TRADITIONAL.encode("cp950"), "gbk", encoding="big5") == (TRADITIONAL, [])
    assert decoded(TRADITIONAL.encode("utf-16-be"), encoding="utf-16") == (TRADITIONAL, [])
    result, notices = decoded("é".encode(), encoding="latin-1")
    assert (result, said(notices)) == ("Ã©", [("warning", "encoding-overruled")])


@pytest.mark.parametrize(
    ("code", "expected"),
    {
        "FA40": "\ue000",
        "FEFE": "\ue310",
        "8E40": "\ue311",
        "A0FE": "\ueeb7",
        "8140": "\ueeb8",
        "8DFE": "\uf6b0",
        "C6A1": "\uf6b1",
        "C8FE": "\uf848",
    }.items(),
)
def test_user_defined_big5_is_mapped_as_windows_does(code, expected):
    data = TRADITIONAL.encode("cp950") + bytes.fromhex(code)
    result, notices = decoded(data)
    assert result == TRADITIONAL + expected
    position, fault = notices[-1]
    assert (position.line, fault.severity, fault.code) == (4, "warning", "private-use-characters")
    result, notices = decoded(data, characters={expected: "堃"})
    assert (result, said(notices)) == (TRADITIONAL + "堃", [("info", "encoding-guessed")])


def test_hkscs_only_when_asked():
    data = TRADITIONAL.encode("cp950") + "嘅".encode("big5hkscs") + "€".encode("cp950")
    assert "嘅" not in decoded(data)[0]
    assert decoded(data, encoding="big5-hkscs") == (TRADITIONAL + "嘅€", [])


@pytest.mark.parametrize("before", ["", LONG_ASCII], ids=["short", "long"])
def test_the_table_applies_to_unicode_too(before):
    result, notices = decoded(f"{before}\ue000\uf8ff\n", characters={"\ue000": "𠮷"})
    assert result == f"{before}𠮷\uf8ff\n"
    assert notices[0][1].detail.en == "U+F8FF"


def test_lines_keep_their_ends():
    with open_text(
        source_of(("一\r二\r\n三\n" * 40_000).encode("cp950")), ReadOptions(encoding="big5")
    ) as text:
        assert list(text) == ["一\r", "二\r\n", "三\n"] * 40_000


@pytest.mark.parametrize("name", ["klingon", "base64", "rot13", "unicode_escape", "undefined", "", "a\0"])
def test_unknown_encodings_are_refused(name):
    with pytest.raises(DalodError, match="not a known encoding"):
        check_encoding(name)


def test_a_missing_file_is_a_source_error(tmp_path):
    with pytest.raises(SourceError, match="cannot be read"):
        open_text(SourceFile("a", 0, lambda: (tmp_path / "a").open("rb")), ReadOptions())


def test_character_tables(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text(
        "造字,正字\n# 人名\nFA40,堃\nU+E001\t𠮷\n\n\ue002 U+5586\n0x8E40,峯,見卷三\n", "utf-8-sig"
    )
    assert load_characters(path) == {"\ue000": "堃", "\ue001": "𠮷", "\ue002": "喆", "\ue311": "峯"}
    path.write_bytes(b"\xfa\x40," + "碁".encode("cp950"))
    assert load_characters(path) == {"\ue000": "碁"}


@pytest.mark.parametrize("line", ["A440,一", "FA41", "U+0041,一", "FA41,<", "FA40,喆", "FA41,U+D800"])
def test_faulty_character_tables_give_the_line(tmp_path, line):
    path = tmp_path / "table.csv"
    path.write_text(f"FA40,堃\n{line}\n", "utf-8")
    with pytest.raises(DalodError, match=r"table\.csv:2: "):
        load_characters(path)


@settings(max_examples=300)
@given(
    st.sampled_from(["utf-8", "utf-16", "cp950", "gb18030"]).flatmap(lambda c: damaged(TRADITIONAL.encode(c)))
    | st.binary(),
    st.sampled_from([None, "big5", "utf-8", "iso-2022-jp", "utf-32"]),
)
def test_any_bytes_give_real_text_or_a_source_error(data, declared):
    try:
        text, _ = decoded(data, declared)
    except SourceError:
        return
    text.encode()
