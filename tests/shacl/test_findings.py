"""What a curator reads, also of files that dalod did not write."""

import pytest

import dalod
from tests.records import write_csv, write_mapping
from tests.shacl.helpers import failing, on_items, results, run, turtle

REQUIRED = ("identifier", "title", "subject", "publisher", "format", "rights")
MAPPING = """
    name: own
    id: 編號
    fields:
      編號: dcterms:identifier
      題名: dcterms:title
      別名: dcterms:alternative
      主題: dcterms:subject
      關鍵詞: dcterms:subject
      作者: dcterms:creator
      年代: dcterms:created
      關聯: {property: dcterms:relation, type: link}
    dc: {title: "{題名}"}
"""


def rdf(prefix):
    def write(folder, records):
        lines = (
            f"ex:r{number} {' ; '.join(f'{prefix}:{name} {text!r}' for name, text in record.items())} ."
            for number, record in enumerate(records)
        )
        return turtle(folder, "\n".join(lines), "data.ttl")

    return write


def xml(start, element, end):
    def write(folder, records):
        parts = (
            start
            + "".join(f"<{element(name)}>{text}</{element(name)}>" for name, text in record.items())
            + end
            for record in records
        )
        (folder / "data.xml").write_text("<records>\n" + "\n".join(parts) + "</records>", "utf-8")
        return folder / "data.xml"

    return write


oai_dc = xml(
    '<o:dc xmlns:o="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:d="http://purl.org/dc/elements/1.1/">',
    "d:{}".format,
    "</o:dc>",
)
dacatalog = xml("<DACatalog><AdminDesc/><MetaDesc>", str.title, "</MetaDesc></DACatalog>")


@pytest.mark.parametrize("write", [rdf("dc"), rdf("dcterms"), oai_dc, dacatalog])
def test_files_from_elsewhere(tmp_path, write):
    good = dict.fromkeys(REQUIRED, "甲")
    records = [
        good | {"identifier": "good", "date": "206 B.C."},
        good | {"identifier": "late", "date": "1935~1934"},
    ]
    records.append({name: "untitled" for name in REQUIRED if name != "title"})
    report = dalod.validate(write(tmp_path, records))
    assert failing(report) == ["late", "untitled"]
    late, untitled = (finding for finding in report.findings() if finding.severity == "error")
    assert late.message() == 'The date starts after it ends. ["1935~1934"]'
    assert untitled.position.line == late.position.line + 1
    assert untitled.message() == "Title is required. Add dc:title to the record."
    assert untitled.message("zh") == "題名為必填。請為這筆紀錄加上 dc:title。"
    advice = " ".join(finding.message() for finding in report.findings() if finding.severity == "warning")
    assert all(words in advice for words in ("Add dc:type", "Add Hyperlink", "Add ICON"))


def test_the_finding_names_the_place_the_field_and_the_remedy(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_csv(tmp_path, ("館藏號", "題名", "關鍵詞"), ("1", "甲", "乙"), ("00010351013", "", "乙"))
    english, chinese = (
        run("validate", "records.csv", "-m", "taiwan-historica", "--lang", language)
        for language in ("en", "zh")
    )
    assert english.exit_code == 1
    assert (
        "records.csv:3 (00010351013): 題名 is empty, and Title is required. Fill in 題名." in english.stdout
    )
    assert "「題名」是空的。題名為必填。請填寫「題名」。" in chinese.stdout


@pytest.mark.parametrize(
    ("constraint", "field", "ending"),
    [
        ("dcterms:subject ; sh:maxLength 2", "關鍵詞", 'at most 2 characters. Correct 關鍵詞. ["很長的詞"]'),
        ("dcterms:creator ; sh:nodeKind sh:Literal", "作者", 'Correct 作者. ["張三"]'),
        ("( dcterms:creator rdfs:label ) ; sh:maxLength 1", "作者", 'Correct 作者. ["張三"]'),
        (
            "[ sh:alternativePath ( dcterms:title dcterms:alternative ) ] ; sh:minCount 1",
            "題名",
            "Fill in one of them.",
        ),
        ("[ sh:inversePath dcterms:relation ] ; sh:minCount 1", "", "is required."),
        ("dalod:earliestDay ; sh:maxInclusive 0", "年代", 'Correct 年代. ["民國55年"]'),
        ("dc:rights ; sh:minCount 1", "", "Add `dc: rights` to the mapping."),
        ("dcterms:license ; sh:minCount 1", "", "Map a field to dcterms:license."),
    ],
)
def test_the_field_behind_a_path(tmp_path, constraint, field, ending):
    header = ("編號", "題名", "別名", "主題", "關鍵詞", "作者", "年代", "關聯")
    source = write_csv(tmp_path, header, ("1", "", "", "短", "很長的詞", "張三", "民國55年", ""))
    shapes = on_items(tmp_path, f"sh:property [ sh:path {constraint} ]")
    (finding,) = results(dalod.validate(source, write_mapping(tmp_path, MAPPING), shapes=shapes))
    assert finding.field == field
    assert finding.message().endswith(ending)
