"""The benchmark's programs and input files, each made once."""

import csv
import json
import subprocess
import sys
import venv
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from xml.sax.saxutils import escape

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"
BENCH = SHARED / "bench"
WORK = ROOT / "benchmarks/.work"

_PACKAGES = {
    "dalod": [f"{ROOT}[cluster]"],
    "morph-kgc": ["morph-kgc"],
    "maplib": ["maplib", "polars", "pyarrow"],
}


@cache
def environment(name: str) -> Path:
    """The `bin` of a program's own virtual environment. The peers pin versions that clash."""
    folder = WORK / "environments" / name
    if not folder.exists():
        venv.create(folder, with_pip=True)
    done = subprocess.run(
        [folder / "bin/pip", "install", "-q", *_PACKAGES[name]], capture_output=True, text=True
    )
    if done.returncode:
        sys.exit(f"{name} could not be installed:\n{done.stderr}")
    return folder / "bin"


def records(count: int, bad_every: int = 100, backwards: bool = False) -> Path:
    path = WORK / f"records-{count}-{bad_every}{'-backwards' * backwards}.csv"
    if path.exists():
        return path
    if backwards:
        with path.open("w", encoding="utf-8", newline="") as out:
            rows = _rows(count)
            writer = csv.DictWriter(out, list(next(_rows(count))))
            writer.writeheader()
            writer.writerows(row | {"時間": "19991231~" + row["時間"].partition("~")[0]} for row in rows)
    else:
        command = [sys.executable, BENCH / "make_records.py", count, path, "--bad-every", bad_every]
        subprocess.run(list(map(str, command)), check=True)
    return path


def as_json(count: int) -> Path:
    path = WORK / f"records-{count}.json"
    if not path.exists():
        with path.open("w", encoding="utf-8") as out:
            for number, row in enumerate(_rows(count)):
                out.write((",\n" if number else "[") + json.dumps(row, ensure_ascii=False))
            out.write("]\n")
    return path


def as_xml(count: int) -> Path:
    path = WORK / f"records-{count}.xml"
    if not path.exists():
        with path.open("w", encoding="utf-8") as out:
            out.write("<records>\n")
            for row in _rows(count):
                fields = "".join(f"<{name}>{escape(text)}</{name}>" for name, text in row.items())
                out.write(f"<record>{fields}</record>\n")
            out.write("</records>\n")
    return path


def tate() -> Path:
    if not (WORK / "artworks").exists():
        # In a process of its own: a child's peak memory starts from its parent's.
        subprocess.run(["tar", "xf", SHARED / "data/tate/artworks.tar.xz", "-C", WORK], check=True)
    return WORK / "artworks"


def _rows(count: int) -> Iterator[dict[str, str]]:
    with records(count).open(encoding="utf-8", newline="") as source:
        yield from csv.DictReader(source)
