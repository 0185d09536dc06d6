"""Pictures in a store: who sees them, where their files are, and how they are backed up."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from contextlib import closing
from pathlib import Path

import pytest
from PIL import Image

from dalod.core.errors import DalodError
from dalod.imaging import ImageRefused
from dalod.mapping.images import ImageEntry
from dalod.store import backup_file, drafts, maintenance
from dalod.store.folder import StoreFolder
from dalod.store.holds import Hold
from dalod.store.images import pictures, public_pictures
from dalod.store.images.files import original_file
from dalod.store.images.ingest import ingest
from dalod.store.images.restriction import Restriction, entries_of, is_restricted
from dalod.store.portable_mapping import Portable
from dalod.store.public_store import PublicStore
from dalod.store.stored_mapping import stored_mapping
from tests.records import write_csv, write_mapping
from tests.store.stores import changes
from tests.store.test_safety import DYING

MAPPING = """
    name: pots
    id: n
    fields: {t: dcterms:title, file: {private: true}, use: {private: true}}
    dc: {title: "{t}"}
    images:
      file: "{file}"
      restricted: {when: {use: staff}}
"""


class Pots:
    """A store whose record 1 has the pictures red.png and blue.png, and whose record 2 has red.png too."""

    def __init__(self, folder, load):
        self.folder, self._load, self.store = folder, load, load.store
        red, blue = ingest(self.store.folder, [self.draw("red"), self.draw("blue")], 500)
        self.load()
        self.change(pictures.set_image_size, 500)
        self.red = self.change(pictures.attach, 1, red, "red.png", "Front")
        self.blue = self.change(pictures.attach, 1, blue, "blue.png")
        self.other = self.change(pictures.attach, 2, red, "red.png")

    def draw(self, colour):
        Image.new("RGB", (600, 300), colour).save(self.folder / f"{colour}.png")
        return self.folder / f"{colour}.png"

    def load(self, use=""):
        rows = ["n", "t", "file", "use"], ["1", "甲", "red.png", use], ["2", "乙", "", ""]
        self._load(write_csv(self.folder, *rows), write_mapping(self.folder, MAPPING))

    def change(self, function, *arguments, **options):
        with self.store.write() as writing:
            return function(writing, writing.collection("pots"), *arguments, **options)

    def public(self, store=None):
        """The tokens of record 1's public pictures. Every public way of finding a picture must agree."""
        with closing(PublicStore((store or self.store).folder)) as public, public.read() as view:
            shown = public_pictures.pictures_of(view, [1]).get(1, [])
            by_token = [
                public_pictures.picture_with_token(view, each.token) for each in (self.red, self.blue)
            ]
            assert set(shown) == set(by_token) - {None}
            assert (1 in public_pictures.illustrated_serials(view)) == bool(shown)
        return [each.token for each in shown]

    def sizes(self, store=None):
        """The sizes of the red picture's large file and thumbnail."""
        with closing(PublicStore((store or self.store).folder)) as public, public.read() as view:
            picture = public_pictures.picture_with_token(view, self.red.token)
            sizes = []
            for kind in ("large", "thumbnail"):
                with Image.open(public.picture_file(picture, kind)) as image:
                    sizes.append(image.size)
        assert sizes == [(picture.width, picture.height), (picture.thumbnail_width, picture.thumbnail_height)]
        return sizes

    def files(self, kind):
        return sorted(path.name for path in self.store.folder.glob(f"images/{kind}/*/*"))

    def let_days_pass(self):
        for path in self.store.folder.glob("images/**/*"):
            os.utime(path, (1e9, 1e9))

    def write_nothing(self):
        self.change(lambda writing, collection: None)


@pytest.fixture
def pots(tmp_path, load):
    return Pots(tmp_path, load)


def test_each_original_is_kept_once_and_privately(pots):
    assert pots.files("originals") == sorted([pots.red.image, pots.blue.image])
    original = pictures.original_path(pots.store.folder, pots.other)
    assert original.read_bytes() == (pots.folder / "red.png").read_bytes()
    assert [path for path in pots.store.folder.glob("images/**/*") if path.stat().st_mode & 0o077] == []
    assert pots.red.token != pots.other.token
    (again,) = ingest(pots.store.folder, [pots.folder / "red.png"], 500)
    assert pots.change(pictures.attach, 1, again, "copy.png") is None


def test_a_refused_file_leaves_nothing_and_the_others_go_on(pots):
    (pots.folder / "cut.png").write_bytes(pots.draw("pink").read_bytes()[:200])
    files = [pots.folder / "cut.png", pots.draw("green"), pots.folder / "absent.png"]
    cut, green, absent = ingest(pots.store.folder, files, 500)
    assert [(type(each), each.name) for each in (cut, absent)] == [
        (ImageRefused, "cut.png"),
        (ImageRefused, "absent.png"),
    ]
    assert pots.files("originals") == sorted([pots.red.image, pots.blue.image, green.digest])


def test_harvesters_hear_only_of_visible_changes_and_the_triples_stay(pots):
    def is_news(*arguments, **options):
        before = changes(pots.store)["1"]
        pots.change(*arguments, **options)
        return changes(pots.store)["1"] != before

    red, blue, snapshots = pots.red.token, pots.blue.token, list(pots.store.folder.glob("graphs/*"))
    assert is_news(pictures.reorder, 1, [blue])
    assert pots.public() == [blue, red]
    assert not is_news(pictures.edit, red, caption="Front")
    assert is_news(pictures.edit, red, caption="Back")
    assert is_news(pictures.edit, red, restricted=True)
    assert not is_news(pictures.edit, red, caption="Side")
    assert not is_news(pictures.reorder, 1, [red, blue])
    assert pots.public() == [blue]
    assert not is_news(pictures.remove, [red])
    assert is_news(pictures.remove, [blue])
    assert list(pots.store.folder.glob("graphs/*")) == snapshots


def test_the_mapping_restricts_apart_from_the_staff(pots):
    before = changes(pots.store)["1"]
    pots.load(use="staff")
    assert (pots.public(), changes(pots.store)["1"] > before) == ([], True)
    pots.change(pictures.edit, pots.red.token, restricted=False)
    pots.change(pictures.edit, pots.blue.token, restricted=True)
    assert pots.public() == []
    (green,) = ingest(pots.store.folder, [pots.draw("green")], 500)
    assert pots.change(pictures.attach, 1, green, "green.png").restricted == Restriction.BY_RULE
    pots.change(pictures.edit, pots.blue.token, caption="Still restricted")
    with pots.store.read() as view:
        pots.change(pictures.remove, [pictures.pictures_of(view, [1])[1][-1].token])
    pots.load()
    assert pots.public() == [pots.red.token]


@pytest.mark.parametrize(
    ("file_name", "restricted"),
    [
        *((name, False) for name in ("open.jpg", "OPEN.TIF", "box/ｏpen.jpg", "both.jpg", "1998.2.jpg")),
        *((name, True) for name in ("shut.jpg", "other.jpg", "open_2.jpg", "both.png", "1998.jpg", "")),
    ],
)
def test_beside_a_restricted_image_only_those_named_as_open_are_public(file_name, restricted):
    entries = [ImageEntry(name, "", False) for name in ("D:\\scans\\open.jpg", "both.jpg", "1998.2", "")]
    assert not is_restricted(entries, file_name)
    entries += [ImageEntry(name, "", True) for name in ("shut.jpg", "both.tif")]
    assert is_restricted(entries, file_name) == restricted


def test_pictures_go_and_come_back_with_their_record(pots):
    both = pots.public()
    pots.change(lambda writing, collection: writing.withhold(collection, [1], Hold.BY_STAFF))
    assert pots.public() == []
    pots.change(lambda writing, collection: writing.release(collection, [1], Hold.BY_STAFF))
    assert pots.public() == both
    pots.change(lambda writing, collection: writing.withdraw(collection, [1]))
    assert pots.public() == []
    pots.let_days_pass()
    pots.write_nothing()
    pots.load()
    assert (pots.public(), len(pots.files("originals"))) == (both, 2)


def test_a_new_size_takes_effect_at_once_and_lost_derivatives_are_made_again(pots):
    assert pots.sizes() == [(500, 250), (400, 200)]
    pots.change(pictures.set_image_size, 100)
    assert pots.sizes() == [(100, 50), (100, 50)]
    pots.change(pictures.set_image_size, 2000)
    assert pots.sizes() == [(600, 300), (400, 200)]
    shutil.rmtree(pots.store.folder / "images/derived")
    maintenance.rebuild(pots.store)
    assert [name[65:] for name in pots.files("derived")] == ["400.jpg", "600.jpg"] * 2
    with pytest.raises(DalodError, match="between 32 and 8000"):
        pots.change(pictures.set_image_size, 0)


def test_a_sweep_spares_what_is_used_or_was_just_uploaded(pots):
    old, renewed = ingest(pots.store.folder, [pots.draw("green"), pots.draw("pink")], 500)
    pots.change(pictures.remove, [pots.blue.token, pots.red.token])
    pots.let_days_pass()
    _, new = ingest(pots.store.folder, [pots.folder / "pink.png", pots.draw("gold")], 500)
    pots.write_nothing()
    assert pots.files("originals") == sorted([pots.other.image, renewed.digest, new.digest])
    assert {name[:64] for name in pots.files("derived")} == {pots.other.image, new.digest}
    with pytest.raises(DalodError, match=r"green\.png: This upload is too old"):
        pots.change(pictures.attach, 1, old, "green.png")


def test_removing_a_collection_leaves_no_picture_draft_or_hold(pots):
    pots.change(drafts.add, "rae", number=None, version=1, serial=1, revision=1, before={}, after={})
    pots.change(lambda writing, collection: writing.withhold(collection, [1], Hold.BY_STAFF))
    pots.change(lambda writing, collection: writing.withhold_collection(collection, True))
    pots.let_days_pass()
    assert pots.change(maintenance.remove_collection, "ada") == 2
    assert pots.files("*") == []
    pots.load()
    with pots.store.read() as view:
        assert (view.collection("pots").live, drafts.count_by_collection(view)) == (2, {})
    assert pots.public() == []


def test_a_backup_is_of_one_moment_though_pictures_are_removed_meanwhile(pots, tmp_path, monkeypatch):
    both, write_zip = pots.public(), backup_file._write_zip

    def after_a_removal(*arguments):
        pots.let_days_pass()
        maintenance.remove(pots.store, "pots")
        write_zip(*arguments)

    monkeypatch.setattr(backup_file, "_write_zip", after_a_removal)
    maintenance.back_up(pots.store, tmp_path / "saved/backup")
    assert [(path.name, path.stat().st_mode & 0o077) for path in tmp_path.glob("saved/*")] == [("backup", 0)]
    maintenance.restore(again := StoreFolder(tmp_path / "again"), tmp_path / "saved/backup")
    assert (pots.public(again), pots.sizes(again)) == (both, [(500, 250), (400, 200)])
    assert original_file(again.folder, pots.blue.image).read_bytes() == (tmp_path / "blue.png").read_bytes()
    pots.write_nothing()
    assert pots.files("*") == []


def test_damage_is_found_in_an_original_and_in_a_backup(pots, tmp_path):
    backup = tmp_path / "backup"
    maintenance.back_up(pots.store, backup)
    sound = backup.read_bytes()
    original_file(pots.store.folder, pots.blue.image).write_bytes(b"rot")
    with pytest.raises(DalodError, match=r"blue\.png is missing or damaged"):
        maintenance.back_up(pots.store, backup)
    assert backup.read_bytes() == sound
    shutil.rmtree(pots.store.folder / "images/derived")
    with pytest.raises(DalodError, match=pots.blue.image):
        maintenance.rebuild(pots.store)
    assert {name[:64] for name in pots.files("derived")} == {pots.red.image}
    list(ingest(pots.store.folder, [tmp_path / "blue.png"], 500))
    maintenance.back_up(pots.store, backup)
    for damaged in (sound[:-500], sound.replace(b"IHDR", b"IHDX")):
        backup.write_bytes(damaged)
        with pytest.raises(DalodError, match="no sound dalod backup"):
            maintenance.restore(StoreFolder(tmp_path / "again"), backup)
    assert not (tmp_path / "again").exists()
    with zipfile.ZipFile(backup, "w") as archive:
        archive.write(pots.store.file, "catalog.sqlite")
    with pytest.raises(DalodError, match="is not replaced"):
        maintenance.back_up(pots.store, backup)


def test_a_restore_that_is_killed_between_originals_and_records_can_be_run_again(pots, tmp_path):
    maintenance.back_up(pots.store, tmp_path / "backup")
    (again := StoreFolder(tmp_path / "again")).folder.mkdir()
    # The first two files that are moved are the originals, and the third is their folder.
    third = "calls = iter([0, 0, 1])\n" + DYING.replace("    os.kill(", "    next(calls) and os.kill(")
    command = ["pathlib:Path:replace:after", "restore", tmp_path / "backup", "--store", again.folder]
    subprocess.run([sys.executable, "-c", third, *command])
    assert (again.file.stat().st_size, len(list(again.folder.glob("images/originals/*/*")))) == (0, 2)
    maintenance.restore(again, tmp_path / "backup")
    assert pots.public(again) == pots.public()


def test_a_stored_copy_of_a_bundled_mapping_from_before_images_restricts_too(load, tmp_path):
    source = tmp_path / "cuts.json"
    record = json.loads(
        (Path(__file__).parents[1] / "worked_examples/nmh-papercuts/records.json").read_bytes()
    )
    record = record[0] if isinstance(record, list) else record
    source.write_text(json.dumps([record | {"影像檔": [{"檔名": "a.jpg", "使用權限": "限館內"}]}]))
    load(source, "nmh-papercuts", keep_rejected=True)
    with load.store.write() as writing:
        stored = stored_mapping(writing, 1)
        older = Portable.of(stored.document() | {"images": ""}, stored.files)
        writing.db.execute("UPDATE mappings SET yaml = ?", (older.yaml,))
        assert not older.mapping().images.restricted
        assert is_restricted(entries_of(writing, 1), "a.jpg")
