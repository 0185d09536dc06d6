"""How the exchange formats are detected and found in sources, whatever their records say."""

import io
import tracemalloc

import pytest
from rdflib import DC

import dalod
from dalod.core.bundled import bundled
from dalod.read.exchange.detect import detect_standard
from dalod.read.exchange.standards import STANDARDS
from dalod.read.records import Records
from dalod.read.source import ReadOptions
from tests.oai.servers import deleted, holding, page
from tests.read.exchange import ARCHIVE, DUBLIN_CORE, NAMESPACES, iso2709, write_folder, write_zip, xml_record
from tests.records import write_mapping

each_xml_standard = pytest.mark.parametrize("standard", NAMESPACES)


def stream(text):
    return io.BytesIO(text if isinstance(text, bytes) else text.encode())


def titles(source, mapping=None, **options):
    return sorted(map(str, dalod.graph(source, mapping, **options).objects(None, DC.title)))


def check(source, mapping=None, **options):
    return dalod.validate(source, mapping, shapes="basic", **options)


def errors(report):
    return [str(finding) for finding in report.findings() if finding.severity == "error"]


def test_each_standard_has_a_bundled_mapping():
    assert STANDARDS.keys() <= bundled("mappings").keys()


@each_xml_standard
@pytest.mark.parametrize("prefix", ["", "x", None])
def test_a_record_is_told_with_any_prefix_or_no_namespace(standard, prefix):
    text = xml_record(standard, prefix=prefix)
    assert check(stream(text)).mapping == standard
    assert titles(stream(text)) == ["Bowl"]


@each_xml_standard
def test_records_are_found_in_a_reply_of_sru(standard):
    found = "".join(
        f"<record><recordSchema>x</recordSchema><recordData>{xml_record(standard, id, id)}</recordData></record>"
        for id in "AB"
    )
    reply = (
        f"<searchRetrieveResponse><version>1.1</version><records>{found}</records></searchRetrieveResponse>"
    )
    assert titles(stream(reply)) == ["A", "B"]


@each_xml_standard
def test_a_reply_of_oai_pmh_has_deleted_foreign_and_good_records(standard):
    good = holding("oai:x:2", xml_record(standard))
    report = check(stream(page(deleted("oai:x:1"), good, holding("oai:x:3", DUBLIN_CORE))))
    assert [(each.record, each.rejected) for each in report.outcomes()] == [("r1", False), ("", True)]
    assert {finding.code for finding in report.findings()} == {"deleted", "other-format"}


@pytest.mark.parametrize("standard", ["marc", "mods", "lido", "cdwalite"])
def test_a_record_with_no_id_takes_the_oai_identifier(standard):
    ids = {"oai:x:1": "", "oai:x:2": "0123456789abcdef"}
    report = check(stream(page(*(holding(oai, xml_record(standard, own)) for oai, own in ids.items()))))
    assert [each.record for each in report.outcomes()] == ["oai:x:1", "0123456789abcdef"]
    assert list(report.findings()) == []


def test_a_long_run_of_deleted_records_does_not_hide_the_format():
    reply = page(*(deleted(f"oai:x:{n}") for n in range(6000)), holding("oai:x:a", xml_record("mods")))
    assert titles(stream(reply)) == ["Bowl"]


def test_the_collection_is_named_as_for_any_run_without_a_mapping(tmp_path):
    source = write_folder(tmp_path, {"books.mrc": iso2709()}) / "books.mrc"
    assert [item.iri.split("/")[-3:] for item in dalod.items(source)] == [["records", "item", "r1"]]
    assert [item.iri.split("/")[-3] for item in dalod.items(source, "marc")] == ["marc"]


def test_a_store_keeps_the_bundled_mapping(tmp_path, load):
    loaded = load(write_folder(tmp_path, {"books.mrc": iso2709()}) / "books.mrc")
    assert (loaded.collection, loaded.added) == ("books", 1)
    with load.store.read() as view:
        assert any("standard: marc" in str(row) for row in view.db.execute("SELECT * FROM mappings"))


def test_standard_input_is_detected_and_then_read_whole(cli):
    many = b"".join(iso2709(f"r{n}") for n in range(3))
    assert cli("convert", "-", "--to", "ntriples", stdin=many).out.count(f'<{DC.title}> "Bowl"') == 3


@pytest.mark.parametrize("write", [write_folder, write_zip])
def test_marc_files_of_both_kinds_are_read_in_folders_and_zips(tmp_path, write):
    files = {
        "a.mrc": iso2709("a", "A"),
        "in/b.MARC": iso2709("b", "B"),
        "c.xml": xml_record("marc", "c", "C"),
    }
    assert titles(write(tmp_path / "all.zip", files)) == ["A", "B", "C"]


@pytest.mark.parametrize("mapping", [None, "marc", "fields: {title: dcterms:title}\ndc: {title: '{title}'}"])
def test_the_input_format_can_be_named(tmp_path, mapping):
    if mapping and ":" in mapping:
        mapping = write_mapping(tmp_path, f"name: own\n{mapping}")
    folder = write_folder(tmp_path / "in", {"export.dat": iso2709()})
    assert titles(folder, mapping, input_format="marc") == ["Bowl"]


@pytest.mark.parametrize(
    ("name", "content", "remedy"),
    [
        ("a.xml", xml_record("lido"), "extends: lido"),
        ("a.mrc", iso2709(), "extends: marc"),
        ("a.xml", DUBLIN_CORE, "run of its own"),
        ("a.xml", "<records><record><title>Plain</title></record></records>", "run of its own"),
        ("a.csv", "id,title\n1,Table\n", "run of its own"),
        ("a.ttl", f'<urn:a> <{DC.title}> "Graph" .', "run of its own"),
    ],
)
def test_a_file_of_another_format_in_a_folder_is_one_rejected_record(tmp_path, name, content, remedy):
    files = {name: content, "b.xml": xml_record("mods", "b"), "c.xml": xml_record("mods", "c")}
    report = check(write_folder(tmp_path, files))
    assert (report.mapping, report.read, report.rejected) == ("mods", 3, 1)
    [error] = errors(report)
    assert name in error
    assert remedy in error


def test_a_stray_file_among_dublin_core_is_one_rejected_record(tmp_path):
    files = {
        "a.xml": xml_record("mods"),
        "b.xml": DUBLIN_CORE,
        "c.xml": DUBLIN_CORE.replace("Dublin", "Core"),
    }
    report = check(write_folder(tmp_path, files))
    assert (report.mapping, report.read, report.rejected) == ("", 3, 1)
    assert "extends: mods" in errors(report)[0]


def test_records_of_a_second_format_in_one_file_are_reported():
    report = check(stream(f"<all>{xml_record('mods')}\n{xml_record('lido')}</all>"))
    assert [(each.code, each.position.line) for each in report.findings()] == [("other-format", 2)]


def test_plain_xml_is_not_taken_for_marc():
    plain = "<records><record><title>Plain</title></record></records>"
    with pytest.raises(dalod.DalodError, match="need no mapping"):
        check(stream(plain))
    with pytest.raises(dalod.DalodError, match="reads MARC 21, and this file has no such records"):
        check(stream(plain), "marc")


def test_earlier_output_in_the_source_folder_does_not_decide_the_format(tmp_path):
    folder = write_folder(tmp_path, {"z.mrc": iso2709("a") + iso2709("b")})
    for _ in range(2):
        assert dalod.convert(folder, to="dc", output=folder / "out").written == 2


def test_a_table_of_a_standards_fields_is_read_when_it_is_the_only_source():
    assert titles(stream("id,title\n1,Table\n"), "ead") == ["Table"]


def test_dalods_own_cdwa_lite_reads_back(tmp_path):
    source = stream(iso2709("a", "A") + iso2709("b", "B"))
    dalod.convert(source, to="cdwalite", output=tmp_path / "out")
    assert titles(tmp_path / "out") == ["A", "B"]


def test_findings_have_the_line_and_records_before_damage_are_kept(tmp_path):
    lines = ["<modsCollection>", xml_record("mods", "a"), xml_record("mods", "b", ""), "<mods><a></b>"]
    report = check(write_folder(tmp_path, {"a.xml": "\n".join(lines), "b.xml": xml_record("mods", "c")}))
    found = [(each.position.line, each.rejected) for each in report.outcomes()]
    assert found == [(2, False), (3, True), (4, True), (1, False)]


def test_a_damaged_binary_record_is_rejected_under_its_number():
    damaged = iso2709("b").replace(b"001", b"\xff\xff\xff").replace(b"245000", b"245xxx")
    report = check(stream(iso2709("a") + damaged + iso2709("c")))
    found = [(each.position.line, each.rejected) for each in report.outcomes()]
    assert found == [(1, False), (2, True), (3, False)]


@pytest.mark.parametrize(("name", "options"), [("a.mrc", {}), ("a.dat", {"input_format": "marc"})])
def test_a_binary_file_whose_start_is_damaged_is_read_if_its_format_is_known(tmp_path, name, options):
    write_folder(tmp_path, {name: iso2709("a")[9:] + iso2709("b")})
    assert [each.rejected for each in check(tmp_path / name, **options).outcomes()] == [True, False]


@pytest.mark.parametrize("standard", ["mods", "ead"])
@pytest.mark.parametrize("piece", [40, 333])
def test_the_size_of_the_parsed_pieces_changes_nothing(monkeypatch, standard, piece):
    held = (holding(f"oai:x:{n}", xml_record(standard, n, components="ab")) for n in range(5))
    reply = page(*held, deleted("oai:x:9"))

    def outcomes():
        return [(each.record, each.position.line) for each in check(stream(reply)).outcomes()]

    whole = outcomes()
    monkeypatch.setattr("dalod.read.xml.tree.CHUNK", piece)
    assert outcomes() == whole
    assert len(whole) == (15 if standard == "ead" else 5)


def test_memory_does_not_grow_with_the_file(tmp_path):
    def peak(count):
        one = holding("oai:x:1", xml_record("mods", title="Bowl " * 800))
        source = write_folder(tmp_path, {"big.xml": page(*[one] * count)}) / "big.xml"
        tracemalloc.start()
        try:
            with Records([str(source)], ReadOptions(standard="mods")) as records:
                assert sum(1 for _ in records) == count
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(300) + 1_000_000 > peak(1200)


@pytest.mark.parametrize("write", [write_folder, write_zip])
@pytest.mark.parametrize("inside", ["", "birds/"])
def test_a_darwin_core_archive_is_one_source(tmp_path, write, inside):
    source = write(tmp_path / "birds.zip", {inside + name: text for name, text in ARCHIVE.items()})
    assert detect_standard([str(source)]) == "dwca"
    assert [(each.record, each.rejected) for each in check(source).outcomes()] == [
        ("o1", False),
        ("o2", False),
    ]


def test_an_archive_can_be_named_by_its_descriptor_or_streamed(tmp_path, monkeypatch):
    assert check(stream(write_zip(tmp_path / "birds.zip", ARCHIVE).read_bytes())).passed == 2
    monkeypatch.chdir(write_folder(tmp_path / "birds", ARCHIVE))
    assert check("meta.xml").passed == 2


def test_an_archive_reads_no_file_outside_itself(tmp_path):
    descriptor = ARCHIVE["meta.xml"].replace("occurrence.csv", "../other.csv")
    write_folder(tmp_path, {"birds/meta.xml": descriptor, "other.csv": ARCHIVE["occurrence.csv"]})
    with pytest.raises(dalod.DalodError, match=r"other\.csv"):
        check(tmp_path / "birds")


@pytest.mark.parametrize("write", [write_folder, write_zip])
def test_a_mapping_without_a_standard_reads_an_archives_table_as_before(tmp_path, write):
    mapping = write_mapping(tmp_path, "name: own\nfields: {taxon: dcterms:title}\ndc: {title: '{taxon}'}")
    with pytest.warns(UserWarning, match="1 of 3 records were rejected"):  # meta.xml, read as plain XML
        assert titles(write(tmp_path / "birds.zip", ARCHIVE), mapping) == ["Corvus corax", "Pica pica"]


def test_a_mapping_without_a_standard_reads_plain_xml_and_passes_over_binary_marc(tmp_path):
    text = "name: own\nfields: {titleInfo-title: dcterms:title}\ndc: {title: '{titleInfo-title}'}"
    both = f"<modsCollection>{xml_record('mods', 'a', 'A')}{xml_record('mods', 'b', 'B')}</modsCollection>"
    folder = write_folder(tmp_path / "in", {"a.xml": both, "b.mrc": iso2709()})
    mapping = write_mapping(tmp_path, text)
    assert titles(folder, mapping) == ["A", "B"]
    assert check(folder, mapping).ok
    with pytest.raises(dalod.DalodError, match="extends: marc"):
        check(folder / "b.mrc", mapping)
