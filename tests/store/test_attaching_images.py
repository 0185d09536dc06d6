"""Matching image files to records, and attaching them after a load."""

import os
import unicodedata
import zipfile
from pathlib import Path

import pytest
from PIL import Image

import dalod
from dalod.mapping.images import ImageEntry
from dalod.run.image_matches import ImageFiles, RecordNames, match_files
from dalod.store import loader
from dalod.store.folder import StoreFolder
from dalod.store.images import bulk, pictures
from tests.records import write_csv, write_mapping

MAPPING = "name: pots\nid: n\nfields: {n: , t: dcterms:title}\ndc: {title: '{t}'}\n"
PRIVATE = MAPPING.replace("n: ,", "n: {private: true},")
RESTRICTING = MAPPING + "images: {file: '{f}', restricted: {when: {r: [closed]}}}\n"


def matching(files, *records):
    """Each record is its id, followed by the image names in its fields."""
    names = [RecordNames(id, [ImageEntry(name, "", False) for name in rest]) for id, *rest in records]
    found = match_files(ImageFiles(files), dict(enumerate(names)), lambda text: False)
    return {records[at][0]: [each.path for each in matches] for at, matches in found.matched.items()}, found


def draw(folder, *names, shade=0):
    for at, name in enumerate(names):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        Image.new("RGB", (8 + at, 8 + shade), "red").save(folder / name)
    return folder


def load(store, source, mapping=None, images=None):
    with store.write(create=True) as writing:
        result = loader.load(writing, source, mapping, False, {"collection": "pots"}, images=images)
    return result.images, [
        (each.code, Path(each.position.file).name)
        for each in result.report.general
        if each.severity == "warning"
    ]


def attached(store):
    with store.read() as view:
        return pictures.pictures_of(view, range(1, 20))


def file_names(store):
    return {serial: [each.file_name for each in had] for serial, had in attached(store).items()}


@pytest.fixture
def store(tmp_path):
    return StoreFolder(tmp_path / "store")


def test_further_images_come_in_numeric_order_unless_they_are_ids():
    files = ["A_10.jpg", "deep/a-2.PNG", "A.tif", "A-3.jpg", "A-3_2.jpg", "B_2.jpg"]
    matched, found = matching(files, ["A"], ["A-3"])
    assert matched == {"A": ["A.tif", "deep/a-2.PNG", "A_10.jpg"], "A-3": ["A-3.jpg", "A-3_2.jpg"]}
    assert found.unmatched == ["B_2.jpg"]


def test_names_match_despite_normalisation_endings_and_folders():
    decomposed = unicodedata.normalize("NFD", "Café.jpg")
    files = [decomposed, "all/box1/1.tif", "all/box2/1.tif", "1985.3.jpg", "1985.3.tif"]
    matched, found = matching(
        files, ["CAFÉ"], ["x", "D:\\Box2\\1.tif"], ["y", "box1/1.tif"], ["1985.3"], ["1985"]
    )
    assert matched == {"CAFÉ": [decomposed], "x": [files[2]], "y": [files[1]], "1985.3": ["1985.3.jpg"]}
    assert found.doubles == {"1985.3.tif": "1985.3.jpg"}


def test_a_name_that_fits_two_records_is_not_guessed():
    files = ["AB.jpg", "AB_2.jpg", "1.jpg", "group.jpg"]
    matched, found = matching(
        files, ["ab", "x/1.jpg"], ["Ab", "y/1.jpg"], ["c", "group.jpg"], ["d", "group.jpg"]
    )
    assert found.ambiguous == {"AB.jpg": [0, 1], "AB_2.jpg": [0, 1], "1.jpg": [0, 1]}
    assert matched == {"c": ["group.jpg"], "d": ["group.jpg"]}


@pytest.mark.parametrize("mapping", [MAPPING, PRIVATE], ids=["public", "private"])
def test_a_load_names_the_files_that_it_leaves_out(tmp_path, store, mapping):
    source = write_csv(tmp_path, "nt", ["A", "瓶"], ["A-2", ""], ["B", "碗"], ["../outside", "盤"])
    images = draw(tmp_path / "images", "a.jpg", "A-2.jpg", "A-3.png", "stray.jpg")
    draw(tmp_path, "outside.jpg")
    (images / "B.jpg").write_bytes(b"\xff\xd8\xff no picture")
    (images / "B.heic").write_bytes(b"")
    counts, warnings = load(store, source, write_mapping(tmp_path, mapping), images)
    assert file_names(store) == {1: ["a.jpg", "A-3.png"]}
    assert counts == bulk.ImageCounts(attached=2, unmatched=2, refused=2)
    assert sorted(warnings) == [
        ("broken-image", "B.heic"),
        ("broken-image", "B.jpg"),
        ("unmatched-image", "A-2.jpg"),
        ("unmatched-image", "stray.jpg"),
    ]


def test_loading_again_keeps_the_work_of_the_staff(tmp_path, store):
    given = write_csv(tmp_path, "nt", ["A", "瓶"]), write_mapping(tmp_path, MAPPING)
    images = draw(tmp_path / "images", "A.png", "A_2.png", "A_3.png")
    load(store, *given, images)
    first, second, third = (each.token for each in attached(store)[1])
    with store.write() as writing:
        collection = writing.collection("pots")
        pictures.remove(writing, collection, [second])
        pictures.reorder(writing, collection, 1, [third, first])
        pictures.edit(writing, collection, third, caption="底部", restricted=True)
    before = attached(store)
    os.utime(images / "A_2.png", (1, 1))
    assert load(store, *given, images)[0] == bulk.ImageCounts(unchanged=3)
    assert attached(store) == before

    draw(images, "A_3.png", shade=50)
    assert load(store, *given, images)[0] == bulk.ImageCounts(replaced=1, unchanged=2)
    now = [(each.file_name, each.caption, bool(each.restricted), each.height) for each in attached(store)[1]]
    assert now == [("A_3.png", "底部", True, 58), ("A.png", "", False, 8)]


@pytest.mark.parametrize("zipped", [False, True])
def test_a_delivery_brings_its_icons_and_no_file_from_outside(tmp_path, store, zipped):
    icons = [
        "icons\\甲.jpg",
        "../secret.jpg",
        str(tmp_path / "secret.jpg"),
        "link.jpg",
        "http://example.org/a.jpg",
    ]
    source = write_csv(tmp_path, "nti", *([str(at), "瓶", icon] for at, icon in enumerate(icons)))
    delivery = tmp_path / "delivery"
    mapping = write_mapping(tmp_path, MAPPING + "dacatalog: {icon: '{i}'}\n")
    dalod.convert(source, mapping, to="dacatalog", output=f"{delivery}/")
    draw(tmp_path, "secret.jpg", "delivery/icons/甲.JPG" if zipped else "delivery/icons/甲.jpg")
    if zipped:
        with zipfile.ZipFile(tmp_path / "delivery.zip", "w") as archive:
            for path in delivery.rglob("*"):
                archive.write(path, path.relative_to(tmp_path))
        delivery = tmp_path / "delivery.zip"
    else:
        (delivery / "link.jpg").symlink_to(tmp_path / "secret.jpg")
    _, warnings = load(store, str(delivery))
    assert file_names(store) == {1: ["甲.jpg"]}
    assert set(warnings) == {("icon-missing", "1.xml"), ("icon-missing", "3.xml")}


def test_no_icon_is_made_of_a_restricted_image_or_for_a_withheld_record(tmp_path):
    rows = [["a", "瓶", "x.jpg", "closed", ""], ["b", "碗", "y.jpg", "", ""], ["c", "盤", "", "", "yes"]]
    source = write_csv(tmp_path, [*"ntfr", "dalod:withheld"], *rows)
    images = draw(tmp_path / "images", "x.jpg", "a.jpg", "y.jpg", "c.jpg")
    mapping = write_mapping(tmp_path, RESTRICTING)
    dalod.convert(source, mapping, to="dacatalog", output=f"{tmp_path}/out/", icons=images)
    assert [path.name for path in (tmp_path / "out").glob("*.jpg")] == ["b.jpg"]


def test_a_rejected_row_restricts_the_stored_pictures_until_a_valid_row_comes(store, tmp_path):
    mapping = write_mapping(tmp_path, RESTRICTING)

    def public_after(*rows, header="n,t,f,r", images=None, **given):
        source = write_csv(tmp_path, *(row.split(",") for row in (header, *rows)))
        with store.write(create=True) as writing:
            loader.load(writing, source, mapping, False, {}, images=images, **given)
        return [each.file_name for each in attached(store)[1] if not each.restricted]

    scans = draw(tmp_path / "scans", "1.png")
    assert public_after("1,Bowl,1.png,", images=scans) == ["1.png"]
    assert public_after("1,,1.png,closed", images=draw(scans, "1_2.png", shade=1)) == []
    assert public_after("1,,1.png,", images=draw(scans, "1.png", shade=2)) == []
    assert public_after("1,Dish", header="n,t", update=True) == []
    assert public_after("1,Dish,1.png,") == ["1.png", "1_2.png"]
    assert public_after("1,Dish,1.png,", "1,Dish,1.png,closed") == []
    assert public_after("1,closed", header="n,r", update=True) == []
    assert public_after("1,open", header="n,r", update=True) == ["1.png", "1_2.png"]
    assert public_after("1,Dish,1.png,closed") == []
    for title in ("Cup", "Mug"):
        assert public_after(f"1,{title},1.png", header="n,t,f") == []
    assert public_after("1,Mug,1.png,") == ["1.png", "1_2.png"]
