"""Small sources and mappings, written for one test."""

import csv
import json
import tarfile
import textwrap
import zipfile
from itertools import islice
from pathlib import Path

from lxml import etree

import dalod

WORKED_EXAMPLES = Path(__file__).with_name("worked_examples")
"""The records that the metadata team's reports work through, in a folder for each mapping."""
OAI_DC = "{http://www.openarchives.org/OAI/2.0/oai_dc/}dc"


def write_mapping(folder, text, name="own.yaml"):
    path = folder / name
    path.write_text(textwrap.dedent(text).lstrip("\n"), "utf-8")
    return path


def write_json(folder, *records):
    path = folder / "records.jsonl"
    path.write_text("".join(json.dumps(record) + "\n" for record in records), "utf-8")
    return path


def write_csv(folder, *rows, name="records.csv"):
    with (folder / name).open("w", encoding="utf-8", newline="") as out:
        csv.writer(out).writerows(rows)
    return folder / name


def lift(folder, mapping, *records, **options):
    """The items of JSON records, rejected ones too."""
    source, path = write_json(folder, *records), write_mapping(folder, mapping)
    return list(dalod.items(source, path, keep_rejected=True, **options))


def children(parent):
    """An XML element's texts, by the lower-case name of the child that holds each."""
    found = {}
    for child in parent.iterchildren(etree.Element):
        found.setdefault(etree.QName(child).localname.lower(), []).append(child.text or "")
    return found


def tate_artworks(shared, count):
    with tarfile.open(shared / "data/tate/artworks.tar.xz", "r|xz") as archive:
        files = (archive.extractfile(member) for member in archive if member.isfile())
        return [json.load(file) for file in islice(files, count)]


def text_of_files(folder):
    """The text of every file in a folder, and of every file in the folder's zips."""
    texts = []
    for path in folder.iterdir():
        members = zipfile.Path(path).iterdir() if path.suffix == ".zip" else [path]
        texts += [each.read_text("utf-8") for each in members if each.is_file()]
    return "".join(texts)
