import io
import zipfile

import pytest
from lxml import etree
from PIL import Image

import dalod
from tests.records import write_csv, write_mapping

MAPPING = "id: n\nfields: {n: , t: dcterms:title}\ndc: {title: '{t}'}\n"


@pytest.fixture
def images(tmp_path):
    (tmp_path / "images/deep").mkdir(parents=True)
    return tmp_path / "images"


def convert(folder, *rows, mapping=MAPPING, output="out/", header="ntf"):
    source = write_csv(folder, header[: len(rows[0])], *rows)
    return dalod.convert(
        source,
        write_mapping(folder, mapping),
        to="dacatalog",
        output=f"{folder}/{output}",
        icons=folder / "images",
    )


def icon_of(folder, record):
    return Image.open(folder / etree.parse(folder / f"{record}.xml").findtext(".//ICON"))


@pytest.mark.parametrize(
    ("name", "mode", "size", "expected"),
    [
        ("a.JPG", "RGB", (1000, 500), (128, 64)),
        ("deep/A.tif", "CMYK", (300, 1200), (32, 128)),
        ("a.png", "P", (40, 30), (40, 30)),
        ("a.png", "1", (256, 256), (128, 128)),
    ],
)
def test_an_icon_fits_and_keeps_its_proportions(tmp_path, images, name, mode, size, expected):
    Image.new(mode, size).save(images / name)
    assert convert(tmp_path, ["a", "瓶"]).count("warning") == 0
    assert icon_of(tmp_path / "out", "a").size == expected


def test_an_icon_is_upright_and_holds_no_metadata(tmp_path, images):
    exif = Image.Exif()
    exif[0x0112], exif[0x010E] = 6, "SECRET"
    Image.new("RGB", (400, 200)).save(images / "a.jpg", exif=exif, comment="SECRET")
    convert(tmp_path, ["a", "瓶"])
    assert icon_of(tmp_path / "out", "a").size == (64, 128)
    assert b"SECRET" not in (tmp_path / "out/a.jpg").read_bytes()


@pytest.mark.parametrize(("mode", "colour", "grey"), [("I;16", 0x8000, 128), ("RGBA", (0, 0, 0, 0), 255)])
def test_deep_and_transparent_images_keep_their_look(tmp_path, images, mode, colour, grey):
    Image.new(mode, (200, 200), colour).save(images / "a.png")
    convert(tmp_path, ["a", "瓶"])
    assert icon_of(tmp_path / "out", "a").convert("L").getpixel((5, 5)) == pytest.approx(grey, abs=2)


def test_a_missing_or_broken_image_is_a_warning_and_a_rejected_record_gets_no_icon(tmp_path, images):
    (images / "b.jpg").write_bytes(b"\xff\xd8\xff not a picture")
    Image.new("RGB", (9, 9)).save(images / "c.png")
    Image.new("RGB", (9, 9)).save(tmp_path / "outside.png")
    report = convert(tmp_path, ["a", "瓶"], ["b", "碗"], ["c", ""], ["../outside", "盤"])
    warnings = [(each.code, each.position.line) for each in report.findings() if each.severity == "warning"]
    assert warnings == [("no-image", 2), ("broken-image", 3), ("no-image", 5)]
    assert {path.suffix for path in (tmp_path / "out").iterdir()} == {".xml"}
    assert report.written == 3


def test_a_private_name_finds_the_image_and_is_not_published(tmp_path, images):
    Image.new("RGB", (9, 9)).save(images / "scan-32075.tif")
    mapping = "id: n\nfields: {n: {private: true}}\ndc: {title: '{t}'}\ndacatalog: {image: 'scan-{n}.jpg'}"
    convert(tmp_path, ["32075", "瓶"], mapping=mapping, output="out.zip")
    with zipfile.ZipFile(tmp_path / "out.zip") as archive:
        (record,) = (archive.read(name) for name in archive.namelist() if name.endswith(".xml"))
        assert Image.open(io.BytesIO(archive.read(etree.fromstring(record).findtext(".//ICON")))).size == (
            9,
            9,
        )
        assert "32075" not in record.decode() + "".join(archive.namelist())


def test_one_document_has_its_icons_beside_it_and_satisfies_the_shapes(tmp_path, images):
    Image.new("RGB", (9, 9)).save(images / "a.png")
    report = convert(tmp_path, ["a", "瓶"], mapping=MAPPING + "shapes: basic", output="new/all.xml")
    assert report.ok
    assert icon_of(tmp_path / "new", "all").format == "JPEG"
    source, mapping = tmp_path / "records.csv", tmp_path / "own.yaml"
    report = dalod.convert(
        source, mapping, to="dacatalog", output=tmp_path / "x", icons=images, shapes="union-catalog"
    )
    assert not any("icon" in finding.message() for finding in report.findings())


@pytest.mark.parametrize("output", ["images", "images/all.xml"])
def test_the_originals_are_never_replaced(tmp_path, images, output):
    Image.new("RGB", (500, 500)).save(images / "a.jpg")
    with pytest.raises(dalod.DalodError, match="would replace the images"):
        convert(tmp_path, ["a", "瓶"], output=output)
    assert Image.open(images / "a.jpg").size == (500, 500)
