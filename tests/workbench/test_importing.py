"""Batch import, and new collections."""

import io

import openpyxl
import pytest

from dalod.workbench import uploads
from tests.workbench.staff import as_csv, contents


def rows(page, outcome):
    return page.texts(f"//table[@id='{outcome}']/tr/td[1]")


@pytest.mark.isolated
def test_the_template_is_filled_in_previewed_and_confirmed(sam, store):
    book = openpyxl.load_workbook(io.BytesIO(sam.client.get("/manage/1/template.xlsx").data))
    sheet = book.worksheets[0]
    header = [cell.value for cell in sheet[1]]
    assert header == ["no", "title", "kind", "form", "maker-name", "maker-born", "made", "note", "shelf"]
    assert sheet.column_dimensions["A"].number_format == "@"
    kinds = sheet.data_validations.dataValidation[0].formula1.replace("$", "").replace("'", "").split("!")
    assert [cell.value for (cell,) in book[kinds[0]][kinds[1]]] == ["porcelain", "stoneware"]
    for row in (
        ["007", "Plate"],
        ["1", "Azure cup", "", "", "Liao"],
        ["2", "Brown jar"],
        ["", "No id"],
        ["8", "Odd", "glass"],
        ["007", "Twin"],
    ):
        sheet.append(row)
    book.save(file := io.BytesIO())
    before, page = contents(store), sam.upload(file.getvalue(), "../../範本.xlsx")
    assert (rows(page, "added"), rows(page, "changed"), rows(page, "rejected")) == (
        ["2"],
        ["3"],
        ["5", "6", "7"],
    )
    reasons = page.texts("//table[@id='rejected']/tr/td[3]")
    assert "no is empty" in reasons[0] and "code list" in reasons[1] and ":2" in reasons[2]
    assert contents(store) == before and not page.texts("//p[contains(@class, 'notice')]")
    assert "Imported" in page.press("Import and publish 2 records").text
    fields, dc = contents(store)
    assert (list(fields), fields["007"]["by"], fields["1"]["shelf"]) == (
        ["1", "2", "007"],
        ["sam"],
        ["vault-7"],
    )
    assert dc["1"]["creator"] == ["Liao (臺南)", "Wu", "Ho (Yingge)"]
    assert fields["2"] == before[0]["2"]
    assert not list((store.folder / "workbench/uploads").iterdir())


def test_an_empty_cell_clears_only_when_asked(sam, store):
    sam.upload(as_csv(["no", "shelf"], ["1", ""]), clear="1").press("Import and")
    assert "shelf" not in contents(store)[0]["1"] and contents(store)[0]["1"]["title"] == ["Blue cup"]


def test_what_changed_after_the_preview_is_not_overwritten_unseen(rae, sam, store):
    page = sam.upload(as_csv(["no", "title"], ["1", "許功蓋之杯"], encoding="cp950"))
    rae.edit(1, {"f::title": "Rae's cup"})
    page = page.press("Import and")
    assert "changed after the preview" in page.text and "Rae's cup" in page.texts("//del")
    page.press("Import and")
    assert contents(store)[1]["1"]["title"] == ["許功蓋之杯"]
    assert "pots.csv:2" in rae.open("/log").text


@pytest.mark.parametrize(
    ("name", "data", "said"),
    [
        ("pots.xlsx", b"PK\x03\x04 broken", "pots.xlsx"),
        ("other.csv", b"a,b\n1,2\n", "Check that it is the right file"),
        ("empty.csv", b"", "empty.csv"),
        ("pots.ttl", b"<a:a> <http://purl.org/dc/terms/title> 'x' .", "RDF"),
        ("pickle.py", b"raise SystemExit", "pickle.py"),
        ("many.csv", b"no\n" + b"1\n" * 20_001, "20,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_serve_is_refused_in_words(sam, store, name, data, said):
    page = sam.upload(data, name)
    assert page.status == 422 and said in page.texts("//*[@role='alert']")[0]
    assert str(store.folder) not in page.response.text


@pytest.mark.isolated
def test_reading_is_cut_off_at_its_time_limit(sam, monkeypatch):
    monkeypatch.setattr(uploads, "MAX_SECONDS", 0.001)
    assert "limits of time and memory" in sam.upload(as_csv(["no"], ["3"])).text


def test_a_new_collection_starts_from_the_draft_of_its_file(rae, store):
    data = as_csv(
        ["登錄號", "品名", "保險金額", "雜記"], ["A1", "粿印", "50000", "甲"], ["A2", "油燈", "80000", "乙"]
    )
    page = rae.open("/new").press("Create", {"file": (io.BytesIO(data), "民俗.csv"), "title": "民俗文物"})
    assert rows(page, "added") == ["2", "3"] and "would be public: 登錄號、品名 " in page.text
    assert "民俗文物" not in rae.client.get("/").text
    page.press("Import and")
    fields, dc = contents(store, 2)
    assert (dc["A1"]["title"], fields["A1"]["雜記"]) == (["粿印"], ["甲"])
    shown = rae.client.get("/民俗/item/A1", headers={"Accept": "text/turtle"}).text
    assert "粿印" in shown and "50000" not in shown
    assert [rae.client.get(address).status_code for address in ("/quality?collection=民俗", "/民俗")] == [
        200,
        200,
    ]
    assert "taken" in rae.open("/new").press("Create", {"mapping": "tate", "name": "民俗"}).text
