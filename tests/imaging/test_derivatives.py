"""What the public's copy of an image looks like, and which files are refused."""

import io
import struct
import threading
import zlib
from concurrent.futures import ThreadPoolExecutor

import pytest
from PIL import Image, ImageCms, PngImagePlugin

from dalod.imaging import ImageRefused, cut, examine, make_derivatives
from dalod.imaging.memory import MemoryBudget

RED, GREEN, BLUE, WHITE, BLACK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255), (0, 0, 0)
ENDINGS = ["jpg", "png", "tif", "gif", "bmp", "webp", "jp2"]


def quarters():
    """80×40 pixels. Clockwise from the top left, the quarters are red, green, blue and white."""
    image = Image.new("RGB", (2, 2))
    for place, colour in {(0, 0): RED, (1, 0): GREEN, (1, 1): BLUE, (0, 1): WHITE}.items():
        image.putpixel(place, colour)
    return image.resize((80, 40), Image.Resampling.NEAREST)


def corners(image):
    right, bottom, rgb = image.width - 3, image.height - 3, image.convert("RGB")
    found = map(rgb.getpixel, [(2, 2), (right, 2), (right, bottom), (2, bottom)])
    return [tuple(255 * (level > 127) for level in each) for each in found]


def derived(path, size=2000):
    return Image.open(io.BytesIO(make_derivatives(path, [size])[size]))


def saved(folder, name, image, **options):
    image.save(folder / name, **options)
    return folder / name


def refusal(path):
    with pytest.raises(ImageRefused) as caught:
        make_derivatives(path, [100])
    assert str(caught.value).startswith(f"{path.name}: ")
    return str(caught.value)


@pytest.mark.parametrize("ending", ENDINGS)
def test_each_format_is_reduced_and_never_enlarged(tmp_path, ending):
    path = saved(tmp_path, f"a.{ending}", quarters())
    made = [Image.open(io.BytesIO(each)) for each in make_derivatives(path, [30, 2000]).values()]
    assert [(each.format, each.size) for each in made] == [("JPEG", (80, 40)), ("JPEG", (30, 15))]
    assert [corners(each) for each in made] == [[RED, GREEN, BLUE, WHITE]] * 2


@pytest.mark.parametrize("ending", ["jpg", "png", "tif", "webp"])
def test_each_orientation_is_turned_upright(tmp_path, ending):
    # By EXIF 2.3, the colours at the top left and top right of the upright image.
    tops = [(RED, GREEN), (GREEN, RED), (BLUE, WHITE), (WHITE, BLUE)]
    tops += [(RED, WHITE), (WHITE, RED), (BLUE, GREEN), (GREEN, BLUE)]
    for orientation, top in enumerate(tops, 1):
        exif = Image.Exif()
        exif[0x0112] = orientation
        path = saved(tmp_path, f"a.{ending}", quarters(), exif=exif)
        made, turned = derived(path, 40), orientation > 4
        assert (made.size, tuple(corners(made)[:2])) == ((20, 40) if turned else (40, 20), top), orientation
        assert examine(path)[1:] == ((40, 80) if turned else (80, 40))


@pytest.mark.parametrize("ending", ["jpg", "png", "tif", "gif", "webp"])
@pytest.mark.parametrize("size", [40, 2000])
def test_no_metadata_is_left(tmp_path, ending, size):
    exif, text = Image.Exif(), PngImagePlugin.PngInfo()
    exif[0x013B] = "secret"
    exif[0x8825] = {1: "N", 2: (25.0, 2.0, 0.0)}
    text.add_text("comment", "secret")
    options = {"exif": exif.tobytes(), "comment": b"secret", "xmp": b"<x>secret</x>", "pnginfo": text}
    path = saved(tmp_path, f"a.{ending}", quarters(), **options)
    assert b"secret" in path.read_bytes()
    assert b"secret" not in make_derivatives(path, [size])[size]
    assert [marker for marker, _ in derived(path, size).applist] == ["APP0"]


@pytest.mark.parametrize(
    ("name", "mode", "colour", "expected"),
    [
        ("a.tif", "I;16", 0x8000, (128, 128, 128)),
        ("a.png", "I;16", 0x4000, (64, 64, 64)),
        ("a.tif", "F", 0.5, (128, 128, 128)),
        ("a.tif", "CMYK", (0, 255, 255, 0), RED),
        ("a.jpg", "CMYK", (0, 255, 255, 0), RED),
        ("a.tif", "1", 0, BLACK),
        ("a.png", "RGBA", (0, 0, 0, 0), WHITE),
        ("a.png", "LA", (0, 128), (127, 127, 127)),
    ],
)
def test_depths_and_colour_spaces(tmp_path, name, mode, colour, expected):
    made = derived(saved(tmp_path, name, Image.new(mode, (32, 32), colour)), 16)
    assert made.getpixel((8, 8)) == pytest.approx(expected, abs=3)


def test_big_endian_scans_and_the_first_of_many_pages(tmp_path):
    scan = Image.frombytes("I;16B", (8, 8), b"\x40\x00" * 64)
    path = saved(tmp_path, "a.tif", scan, save_all=True, append_images=[Image.new("I;16B", (4, 4))])
    assert derived(path).getpixel((4, 4)) == pytest.approx((64, 64, 64), abs=2)


def test_an_embedded_profile_is_applied_and_a_damaged_one_ignored(tmp_path):
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    # The red and blue primaries change places, so that the file's red is sRGB's blue.
    swapped = srgb.replace(b"rXYZ", b"....").replace(b"bXYZ", b"rXYZ").replace(b"....", b"bXYZ")
    swapped = swapped.replace("sRGB".encode("utf-16-be"), "sBGR".encode("utf-16-be"))
    for profile, expected in ((swapped, BLUE), (srgb, RED), (b"nonsense", RED)):
        for name, mode in (("a.jpg", "RGB"), ("a.png", "RGBA"), ("a.tif", "RGB")):
            made = derived(saved(tmp_path, name, Image.new(mode, (8, 8), RED), icc_profile=profile))
            assert made.getpixel((4, 4)) == pytest.approx(expected, abs=4)


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_truncated_file_is_refused(tmp_path, ending):
    path = saved(tmp_path, f"a.{ending}", Image.effect_noise((128, 128), 60).convert("RGB"))
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    assert "damaged or incomplete" in refusal(path)


def png_header(width, height):
    chunks = [b"IHDR" + struct.pack(">2I5B", width, height, 8, 2, 0, 0, 0), b"IDAT"]
    parts = (struct.pack(">I", len(each) - 4) + each + struct.pack(">I", zlib.crc32(each)) for each in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(parts)


@pytest.mark.parametrize(
    ("name", "content", "advice"),
    [
        ("a.jpg", b"", "empty"),
        ("a.jpg", b"%PDF-1.4 and so on", "not an image"),
        ("a.jpg", b"\0\0\0\x18ftypheic\0\0\0\0", "HEIC"),
        ("a.NEF", b"MM\0*\0\0\0\x08", "raw file"),
        ("a.tif", b"II*\0\x10\0\0\0CR\x02\0", "raw file"),
        ("a.png", png_header(13_000, 13_000), "160 megapixels"),
        ("a.png", png_header(60_000, 60_000), "160 megapixels"),
        ("a.png", png_header(1, 9_000_000), "pixels a side"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_refusal_has_its_advice(tmp_path, name, content, advice):
    (tmp_path / name).write_bytes(content)
    assert advice in refusal(tmp_path / name)


@pytest.mark.filterwarnings("error")
def test_a_scan_of_100_megapixels_is_within_the_limits(tmp_path):
    (tmp_path / "a.jpg").write_bytes(png_header(11_608, 8708))
    assert examine(tmp_path / "a.jpg") == ("image/png", 11_608, 8708)


def test_threads_together_stay_within_the_budget():
    budget, held, totals = MemoryBudget(10), [], []

    def work(size):
        with budget.reserve(size):
            held.append(size)
            threading.Event().wait(0.002)
            totals.append(sum(held))
            held.remove(size)

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(work, [4, 4, 4, 99, 4, 4] * 4))
    assert set(totals) <= {4, 8, 99}


def test_a_tile_is_cut_then_mirrored_then_turned_clockwise(tmp_path):
    path = saved(tmp_path, "a.jpg", quarters())

    def tile(*arguments, **options):
        return Image.open(io.BytesIO(cut(path, *arguments, **options)))

    assert corners(tile((40, 0, 80, 40), (20, 20))) == [GREEN, GREEN, BLUE, BLUE]
    turned = tile((0, 0, 80, 40), (40, 20), 90, True, format="png")
    assert (turned.format, turned.size, corners(turned)) == ("PNG", (20, 40), [BLUE, GREEN, RED, WHITE])
    assert corners(tile((0, 0, 80, 40), (80, 40), quality="bitonal")) == [BLACK, WHITE, BLACK, WHITE]
    assert tile((0, 0, 80, 40), (8, 4), quality="gray").mode == "L"
