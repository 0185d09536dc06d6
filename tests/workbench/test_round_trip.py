"""Download the records as a workbook, edit it, and upload it again while colleagues go on working."""

import io

import openpyxl
import pytest

from tests.records import write_json, write_mapping
from tests.workbench.staff import MAPPING, POTS, as_csv, contents, public_ids


def download(who, path="/1/download.xlsx"):
    with who.client.get("/manage" + path) as response:
        book = openpyxl.load_workbook(io.BytesIO(response.data))
    header, *rows = book.worksheets[0].values
    return [dict(zip(header, row, strict=True)) for row in rows]


def upload(who, rows):
    book = openpyxl.Workbook()
    for row in (rows[0].keys(), *(row.values() for row in rows)):
        book.active.append(list(row))
    book.save(file := io.BytesIO())
    return who.upload(file.getvalue(), "pots.xlsx")


def figures(page):
    pairs = zip(page.texts("//dl/div/dt"), page.texts("//dl/div/dd"), strict=True)
    return {name: int(count) for name, count in pairs if count != "0"}


def test_an_unedited_download_changes_nothing(sam, rae):
    rae.edit(2, {"f::note": " two\r\nlines ", "f::title": '="007"'})
    with sam.client.get("/manage/1/download.xlsx") as response:
        data = response.data
    sheet = openpyxl.load_workbook(io.BytesIO(data)).worksheets[0]
    assert len(sheet.data_validations.dataValidation) == 2 and sheet["A2"].number_format == "@"
    rae.edit(1, {"f::title": "Rae's cup"})
    page = sam.upload(data, "pots.xlsx")
    assert figures(page) == {"Unchanged": 2} and not page.texts("//p[contains(@class, 'notice')]")
    assert [(row["no"], row["shelf"]) for row in download(sam, "/1/download.xlsx?q=stoneware")] == [
        ("2", "vault-9")
    ]


@pytest.mark.parametrize(("ticked", "title"), [({}, "Rae's cup"), ({"overwrite": "1"}, "Sam's cup")])
def test_edits_are_merged_by_field_and_the_newer_one_wins_unless_told(sam, rae, store, ticked, title):
    cup, jar = download(sam)
    rae.edit(1, {"f::title": "Rae's cup", "f::shelf": "vault-1"})
    rae.propose("field=note", {"name": "remark"})
    rae.apply()
    cup |= {"title": "Sam's cup", "note": "whole", "form": None, "maker-name[#2]": "Wu Mei"}
    page = upload(sam, [jar | {"no": "20"}, cup, cup | {"no": "5"}])
    assert figures(page) == {"Would be added": 1, "Would be changed": 2, "Conflicts": 1}
    assert page.texts("//table[@id='conflicts']//*[self::del or self::ins]") == ["Rae's cup", "Sam's cup"]
    assert "Changed by rae at 2" in page.text
    page.press("Import with these choices", ticked)
    fields, dc = contents(store)
    assert [fields["1"].get(name) for name in ("title", "shelf", "remark", "form", "legacy")] == [
        [title],
        ["vault-1"],
        ["whole"],
        None,
        ["old-42"],
    ]
    assert dc["1"]["creator"] == ["Lin (臺南)", "Wu Mei", "Ho (Yingge)"]
    assert set(fields) == {"1", "20", "5"} and fields["5"]["remark"] == ["whole"]


def test_a_repeated_group_that_both_edited_is_one_conflict(sam, rae, store):
    cup, _ = download(sam)
    rae.edit(1, {"f:0.:maker-name": "Liao"})
    before = contents(store)
    page = upload(sam, [cup | {"maker-born[#1]": "Lukang"}])
    assert figures(page) == {"Conflicts": 1}
    assert "Nothing was changed" in page.press("Import with").text and contents(store) == before


def test_what_a_load_changed_meanwhile_is_not_reverted(sam, store, load, tmp_path):
    cup, _ = download(sam)
    load(write_json(tmp_path, POTS[0] | {"title": "Loaded cup"}, POTS[1]), write_mapping(tmp_path, MAPPING))
    assert figures(upload(sam, [cup])) == {"Unchanged": 1}
    page = upload(sam, [cup | {"note": "whole"}])
    assert figures(page) == {"Conflicts": 1} and "Changed by command line" in page.text


def test_a_file_with_no_version_does_not_revert_an_edit_unasked(sam, rae, store):
    rae.edit(1, {"f::title": "Rae's cup"})
    page = sam.upload(as_csv(["no", "title", "note"], ["1", "Blue cup", "whole"]))
    assert figures(page) == {"Would be changed": 1, "Conflicts": 1}
    page.press("Import with")
    assert [contents(store)[0]["1"][name] for name in ("title", "note")] == [["Rae's cup"], ["whole"]]


@pytest.mark.parametrize("has_version", [True, False])
def test_a_deleted_record_comes_back_only_when_asked(sam, rae, store, has_version):
    _, jar = download(sam)
    rae.open("/1/records/2").press("Delete")
    page = upload(sam, [jar if has_version else {"no": "2", "title": "Brown jar"}])
    assert figures(page) == {"Conflicts": 1} and "Deleted by rae" in page.text
    page.press("Import with", {"overwrite": "0"})
    assert contents(store)[0]["2"]["shelf"] == ["vault-9"]


def test_a_row_cannot_take_the_id_of_another_record(sam):
    cup, _ = download(sam)
    assert "now has the id of another" in upload(sam, [cup | {"no": "2"}]).text


class TestWithoutAKey:
    @pytest.fixture
    def pots(self, tmp_path):
        return write_json(tmp_path, *POTS), write_mapping(tmp_path, MAPPING.replace("    id: no\n", ""))

    def test_an_edited_row_is_still_its_record(self, sam, store):
        ids, (cup, jar) = list(contents(store)[0]), download(sam)
        upload(sam, [jar, cup | {"title": "Azure cup"}]).press("Import and publish 1 record")
        fields = contents(store)[0]
        assert list(fields) == ids and fields[ids[0]]["title"] == ["Azure cup"]


class TestWithARule:
    @pytest.fixture
    def pots(self, tmp_path):
        return write_json(tmp_path, *POTS), write_mapping(
            tmp_path, MAPPING + "    withhold: {note: [draft]}\n"
        )

    def test_the_rule_and_the_mark_withhold_and_both_survive_a_round_trip(self, sam, store):
        rows = ["3", "A", "draft", ""], ["4", "B", "", "yes"], ["5", "C", "", "no"], ["2", "", "", "yes"]
        page = sam.upload(as_csv(["no", "title", "note", "dalod:withheld"], *rows))
        assert "rule keeps 1 of these" in page.text and "not in the specification" not in page.text
        page.press("Import 4 records")
        assert public_ids(store) == ["1", "5"]
        rows = download(sam)
        assert [row["no"] for row in rows if row["dalod:withheld"]] == ["2", "3", "4"]
        assert figures(upload(sam, rows)) == {"Unchanged": 5}

    def test_a_file_without_the_rules_column_publishes_no_new_record(self, sam, store):
        page = sam.upload(as_csv(["no", "title"], ["1", "Azure cup"], ["3", "Plate"]))
        assert "has no column note" in page.text
        page.press("Import 2 records")
        assert public_ids(store) == ["1", "2"]

    def test_a_rejected_row_that_meets_the_rule_takes_its_record_down(self, sam, store):
        sam.upload(as_csv(["no", "kind", "note"], ["1", "glass", "draft"])).press("Import 1 record")
        assert public_ids(store) == ["2"]
