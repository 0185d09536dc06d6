"""No id steers a file out of its folder, and no two share a name on any system."""

import unicodedata
import zipfile
from pathlib import Path, PureWindowsPath

import pytest

import dalod
from tests.commands.things import titles, tree
from tests.records import write_json

IDS = [
    *(
        "../x",
        "..\\x",
        "..",
        ".",
        "a/b",
        "a\\b",
        "a_b",
        "a:b",
        "C:x",
        "a*?<>|",
        '"',
        "-rf",
        ".hidden",
        "end.",
    ),
    *("CON", "con", "nul.txt", "COM1", "LPT¹", "A", "a", "ß", "SS", "é", "e\u0301", "K", "\u212a", "ı", "I"),
    *("x" * 300, "x" * 301, "𠮷" * 300, "n\0ul", "line\nbreak", "a b", "\u202egpj", "a1", "a1"),
]
RESERVED = {
    "CON",
    "PRN",
    "AUX",
    "NUL",
    *(port + digit for port in ("COM", "LPT") for digit in "123456789¹²³"),
}


@pytest.mark.parametrize("name", ["out", "out.zip"])
def test_hostile_ids(tmp_path, name):
    ids = [*IDS, str(tmp_path / "absolute")]
    source = write_json(tmp_path, *({"code": id, "title": f"T{n}"} for n, id in enumerate(ids)))
    before = tree()
    dalod.convert(source, "own.yaml", to="dc", output=Path("deep", "er", name), keep_rejected=True)
    assert [path for path in tree() if path not in before and name not in path] == ["deep", "deep/er"]
    if name == "out":
        files = tree("deep/er/out")
    else:
        with zipfile.ZipFile("deep/er/out.zip") as archive:
            files = {member: archive.read(member) for member in archive.namelist()}

    assert sorted(titles(data)[0] for data in files.values()) == sorted(f"T{n}" for n in range(len(ids)))
    for fold in (str.upper, str.casefold):
        assert len({unicodedata.normalize("NFD", fold(file)) for file in files}) == len(ids)
    for file in files:
        assert PureWindowsPath(file).name == file
        assert file.isprintable()
        assert file[0] not in ".-"
        assert not set(file) & set('<>:"|?*')
        assert file.split(".")[0].upper() not in RESERVED
        assert len(file.encode()) < 256
    assert {"A.xml", "a_b.xml", "a1.xml"} <= files.keys()
