"""Finding aids in EAD 2002 and EAD3."""

import io
from pathlib import Path

import pytest
from lxml import etree

import dalod
from dalod.core.errors import SourceError
from dalod.read.exchange.ead import finding_aid_records
from dalod.read.xml import tree as xml_tree

PAPERS = Path(__file__).parents[1] / "crosswalks/ead/papers.xml"
HEADER = "<eadheader><eadid>aid</eadid></eadheader>"


def aid(components="", description="", header=HEADER):
    whole = f"<did><unittitle>Papers</unittitle></did><dsc>{components}</dsc>{description}"
    return f"<ead>{header}<archdesc>{whole}</archdesc></ead>"


def component(title, did="", rest="", attributes=""):
    return f"<c {attributes}><did><unittitle>{title}</unittitle>{did}</did>{rest}</c>"


def start(text):
    tree = xml_tree.XmlTree("aid.xml", io.StringIO(text).read, lambda *_: None)
    while not len(tree.document):
        tree.grow()
    return tree, finding_aid_records(tree, tree.document[0])


def read(text):
    return [fields for _, fields in start(text)[1]]


def one(did="", rest="", title="T"):
    return read(aid(component(title, did, rest)))[1]


def test_real_files_have_the_components_and_parents_that_xpath_finds(shared):
    is_component = "translate(local-name(), '0123456789', '') = 'c'"
    files = sorted((shared / "data/exchange/ead").glob("*.xml"))
    assert files
    for file in files:
        elements = etree.parse(file).xpath(f"//*[local-name() = 'archdesc' or {is_component}]")
        found = list(start(file.read_text("utf-8"))[1])
        ids = [fields["id"] for _, fields in found]
        assert len(set(ids)) == len(ids) == len(elements)
        for element, (line, fields) in zip(elements[1:], found[1:], strict=True):
            parent = next(each for each in element.iterancestors() if each in elements)
            assert (line, fields["parent"]) == (element.sourceline, ids[elements.index(parent)])


def test_real_files_convert_together(shared, tmp_path):
    report = dalod.convert(shared / "data/exchange/ead", to="dc", output=tmp_path / "out.xml", jobs=1)
    assert report.read == report.written > 900
    assert sum(each.severity != "info" for each in report.findings()) < 5


@pytest.mark.parametrize("size", [7, 64, 300])
def test_records_do_not_depend_on_where_a_piece_of_the_file_ends(monkeypatch, size):
    text = PAPERS.read_text("utf-8")
    whole = list(start(text)[1])
    monkeypatch.setattr(xml_tree, "CHUNK", size)
    assert list(start(text)[1]) == whole


@pytest.mark.parametrize("attributes", ["", 'audience="internal"'])
def test_a_series_may_be_larger_than_the_limit_on_a_record(monkeypatch, attributes):
    monkeypatch.setattr(xml_tree, "CHUNK", 200)
    monkeypatch.setattr(xml_tree, "MAX_RECORD_CHARACTERS", 2000)
    series = component("Series", rest="".join(map(component, range(300))), attributes=attributes)
    assert len(read(aid(series))) == (1 if attributes else 302)


def test_the_components_before_damage_are_read():
    text = aid(component("Series", rest=component("A") + component("B") + component("C & D")))
    titles = []
    with pytest.raises(SourceError):
        titles.extend(fields["title"] for _, fields in start(text)[1])
    assert titles == ["Papers", "Series", "A", "B"]


def test_inserting_a_sibling_changes_no_id():
    folders = [component("Letters", f'<container type="folder">{number}</container>') for number in (1, 2, 3)]
    rest = component("Maps", rest=component("Coast")) + component("Bills", "<unitid>9</unitid>")
    before = {each["id"] for each in read(aid(folders[0] + folders[2] + rest))}
    after = {each["id"] for each in read(aid(component("New") + "".join(folders) + rest))}
    assert before < after
    assert {"aid", "aid--9"} < before


def test_repeated_ids_and_identical_components_get_ids_of_their_own():
    twins = component("A", "<unitid>1</unitid>") * 2 + component("B", attributes='id="x"') * 2
    assert len({each["id"] for each in read(aid(twins + component("C", rest=twins)))}) == 10


def test_nothing_internal_reaches_a_public_field_or_an_id():
    def records(secret):
        hidden = f'audience="internal">{secret}'
        did = f"<unitid {hidden}</unitid><unitdate {hidden}</unitdate><container {hidden}</container>"
        components = component(f"To <persname {hidden}</persname> a friend", did)
        components += component(secret, rest=component(secret), attributes='audience="internal"')
        header = f'<eadheader audience="internal"><eadid>{secret}</eadid></eadheader>'
        found = read(aid(components, f"<accessrestrict {hidden}</accessrestrict>", header))
        assert all(secret in each.pop("internal") for each in found)
        return found

    assert records("secret") == records("other")
    assert [each["title"] for each in records("secret")] == ["Papers", "To a friend"]


@pytest.mark.parametrize(("tag", "count"), [("ead", 0), ("archdesc", 0), ("dsc", 1)])
def test_an_internal_wrapper_hides_all_its_components(tag, count):
    assert len(read(aid(component("A")).replace(f"<{tag}>", f'<{tag} audience="internal">'))) == count


@pytest.mark.parametrize(
    ("did", "shown", "coded"),
    [
        ('<unitdate normal="1901/1950"/>', ["1901/1950"], "1901/1950"),
        ('<unitdate normal="0000/0000">undated</unitdate>', ["undated"], None),
        (
            '<unitdate normal="1950">50</unitdate><unitdate normal="1940">40</unitdate>',
            ["50", "40"],
            "1940/1950",
        ),
        (
            '<unitdate type="bulk" normal="1920">1920</unitdate><unitdate normal="1900">x</unitdate>',
            ["x"],
            "1900",
        ),
        (
            '<unitdatestructured><dateset><datesingle standarddate="1899-05">May 1899</datesingle>'
            "<daterange><fromdate>1903</fromdate><todate>1905</todate></daterange></dateset></unitdatestructured>",
            ["May 1899", "1903-1905"],
            "1899-05/1905",
        ),
        (
            "<unitdatestructured><daterange><fromdate>1903</fromdate></daterange></unitdatestructured>",
            ["1903"],
            "1903/..",
        ),
    ],
)
def test_dates(did, shown, coded):
    fields = one(did)
    assert (fields["date"], fields.get("coded_date")) == (shown, coded)


@pytest.mark.parametrize(
    ("content", "text"),
    [
        ("<head>H</head><p>One</p><p>Two<lb/>lines</p>", "One\nTwo lines"),
        ("<p>The 2<emph>nd</emph> <title>\n <part>Book</part>\n </title>\n .</p>", "The 2nd Book."),
        ("<p><persname>Lin</persname><date>1930</date></p>", "Lin 1930"),
        ("<p>茶行的\n   帳簿，<persname>林美</persname><date>1930</date></p>", "茶行的帳簿，林美1930"),
        ("<chronlist><chronitem><date>1930</date><event>Born</event></chronitem></chronlist>", "1930: Born"),
    ],
)
def test_mixed_content(content, text):
    assert one(rest=f"<scopecontent>{content}</scopecontent>")["scope"] == [text]


@pytest.mark.parametrize(
    ("did", "title"),
    [
        ("<unitid>9</unitid><unitdate>1930</unitdate>", "1930"),
        ("<unitid>9</unitid>", "9"),
        ('<container type="box">4</container>', "Box 4"),
        ("", "Papers"),
    ],
)
def test_a_component_without_a_title_gets_a_label(did, title):
    assert one(did, title="")["title"] == title


def test_parents_and_authorities_are_links():
    items = {item.id: item.graph().serialize(format="nt") for item in dalod.items(PAPERS, jobs=1)}
    assert "exactMatch> <http://viaf.org/viaf/123>" in items["ms7"]
    assert "exactMatch> <https://terms.example/tea>" in items["ms7"]
    assert "isPartOf> <https://example.org/records/item/ms7>" in items["ms7--s1"]


def test_finding_aids_in_an_oai_reply(tmp_path, monkeypatch):
    monkeypatch.setattr(xml_tree, "CHUNK", 90)
    records = "".join(
        f"<record><header><identifier>oai:{name}</identifier></header><metadata>"
        + aid(component("A", "<unitid>1</unitid>")).replace(">aid<", f">{name}<")
        + "</metadata></record>"
        for name in "ab"
    )
    (tmp_path / "reply.xml").write_text(f"<OAI-PMH><ListRecords>{records}</ListRecords></OAI-PMH>", "utf-8")
    assert [item.id for item in dalod.items(tmp_path / "reply.xml", jobs=1)] == ["a", "a--1", "b", "b--1"]
