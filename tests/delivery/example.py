"""The worked example of docs/how-to/deliver.md, and variations of it."""

import csv
import io
import re
from pathlib import Path

PAGE = (Path(__file__).parents[2] / "docs/how-to/deliver.md").read_text("utf-8")
BASE = "https://museum.example/"


def blocks(kind):
    return re.findall(f"```{kind}\n(.*?)```", PAGE, re.DOTALL)


def write_example(folder, *changes, edits=None):
    """Write the example's source and mapping, and return their paths.

    Each of `changes` makes a record from the example's first. `edits` has replacements in the mapping's text.
    """
    source, mapping = folder / "pots.csv", folder / "pots.yaml"
    rows = list(csv.DictReader(io.StringIO(blocks("csv")[0])))
    changed = [rows[0] | {"no": f"P{number}"} | each for number, each in enumerate(changes, 1)]
    with source.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(changed or rows)
    text = blocks("yaml")[0]
    for old, new in (edits or {}).items():
        assert old in text
        text = text.replace(old, new)
    mapping.write_text(text, "utf-8")
    return source, mapping


UNLICENSED = {"licence": "", "photo licence": ""}
"""A change after which EDM cannot hold a record."""
