"""The benchmark's programs and input files, each made once."""

import csv
import json
import subprocess
import sys
import venv
from functools import cache
from pathlib import Path
from xml.sax.saxutils import escape

from generate import archive_records, people, records_with_makers

ROOT = Path(__file__).resolve().parents[1]
PEERS = ROOT / "benchmarks/peers"
TATE = ROOT.parent / "shared/data/tate/artworks.tar.xz"
WORK = ROOT / "benchmarks/.work"

_PACKAGES = {
    "dalod": [f"{ROOT}[cluster]"],
    "morph-kgc": ["morph-kgc"],
    "maplib": ["maplib", "polars", "pyarrow"],
}


@cache
def environment(name: str) -> Path:
    """Install a program, and return the `bin` of its own virtual environment. The peers pin versions that clash."""
    folder = WORK / "environments" / name
    if not folder.exists():
        venv.create(folder, with_pip=True)
    done = subprocess.run(
        [folder / "bin/pip", "install", "-q", *_PACKAGES[name]], capture_output=True, text=True
    )
    if done.returncode:
        sys.exit(f"{name} could not be installed:\n{done.stderr}")
    return folder / "bin"


def records(count: int, untitled_every: int = 100, backwards: bool = False) -> Path:
    """Return a CSV file of generated records. The arguments are those of `archive_records`."""
    path = WORK / f"archive-{count}-{untitled_every}{'-backwards' * backwards}.csv"
    if not path.exists():
        with path.open("w", encoding="utf-8", newline="") as out:
            writer = csv.DictWriter(out, list(next(archive_records(1))))
            writer.writeheader()
            writer.writerows(archive_records(count, untitled_every, backwards))
    return path


def titled(count: int) -> Path:
    """Return a CSV file of generated records that all have a title."""
    return records(count, untitled_every=count + 1)


def as_json(count: int) -> Path:
    """Return the generated records as one JSON array."""
    path = WORK / f"archive-{count}.json"
    if not path.exists():
        with path.open("w", encoding="utf-8") as out:
            for number, row in enumerate(archive_records(count)):
                out.write((",\n" if number else "[") + json.dumps(row, ensure_ascii=False))
            out.write("]\n")
    return path


def as_xml(count: int) -> Path:
    """Return the generated records as one XML file."""
    path = WORK / f"archive-{count}.xml"
    if not path.exists():
        with path.open("w", encoding="utf-8") as out:
            out.write("<records>\n")
            for row in archive_records(count):
                fields = "".join(f"<{name}>{escape(text)}</{name}>" for name, text in row.items())
                out.write(f"<record>{fields}</record>\n")
            out.write("</records>\n")
    return path


def with_authority(count: int) -> tuple[Path, Path]:
    """Return a CSV file of `count` records, and a mapping that links their makers to `count` entries."""
    source, mapping = WORK / f"makers-{count}.csv", WORK / f"makers-{count}.yaml"
    if not mapping.exists():
        for path, rows in ((WORK / f"people-{count}.csv", people), (source, records_with_makers)):
            with path.open("w", encoding="utf-8", newline="") as out:
                writer = csv.DictWriter(out, list(next(rows(1))))
                writer.writeheader()
                writer.writerows(rows(count))
        columns = "id: 編號, name: 姓名, also: 別名, born: 生年, died: 卒年, same_as: 連結"
        mapping.write_text(
            f"extends: taiwan-historica\nauthorities: {{people: {{file: people-{count}.csv, {columns}}}}}\n"
            "fields: {產生者: {authority: people}}\n",
            "utf-8",
        )
    return source, mapping


def for_delivery(as_specimens: bool = False) -> Path:
    """Return a mapping of the generated records that adds what the aggregators need, such as a licence and links.

    `as_specimens` adds what a Darwin Core Archive needs. Linked Art rejects such records.
    """
    mapping = WORK / ("specimens.yaml" if as_specimens else "delivery.yaml")
    specimen = (
        "  species: {property: dwc:scientificName, value: '{題名}'}\n"
        "  basis: {property: dwc:basisOfRecord, value: PreservedSpecimen}\n"
    )
    mapping.write_text(
        "extends: taiwan-historica\n"
        "fields:\n"
        "  licence: {property: [dcterms:license, dalod:imageRights], type: rights, value: CC BY 4.0}\n"
        "  language: {property: dcterms:language, value: ja}\n"
        f"{specimen if as_specimens else ''}"
        "dacatalog:\n"
        "  hyperlink: https://archive.example/{館藏號}\n"
        "  icon: https://archive.example/{館藏號}.jpg\n",
        "utf-8",
    )
    return mapping


def photographs(count: int) -> Path:
    """Return a folder of drawn photographs of 12 megapixels. Beside it are NAME.csv and NAME.yaml, to load."""
    folder = WORK / f"photographs-{count}"
    if not (mapping := folder.with_suffix(".yaml")).exists():
        # In dalod's environment, which has Pillow.
        script = ROOT / "benchmarks/photographs.py"
        subprocess.run([environment("dalod") / "python", script, "draw", folder, str(count)], check=True)
        rows = "".join(f"p{number},Object {number}\n" for number in range(count))
        folder.with_suffix(".csv").write_text("no,title\n" + rows)
        mapping.write_text(
            'name: objects\nid: "no"\nfields: {title: dcterms:title}\ndc: {title: "{title}"}\n'
        )
    return folder


def tate() -> Path:
    """Return a folder of Tate's records, one JSON file each."""
    if not (WORK / "artworks").exists():
        # In a process of its own: a child's peak memory starts from its parent's.
        subprocess.run(["tar", "xf", TATE, "-C", WORK], check=True)
    return WORK / "artworks"
