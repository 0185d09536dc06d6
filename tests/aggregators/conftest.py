"""Real records for the aggregators' formats, each set with a mapping that adds what a delivery needs.

With DALOD_WHOLE=1, the Ministry of Culture's records are all there, and so are 2,000 of Tate's.
"""

import json
import os
from pathlib import Path
from typing import NamedTuple

import pytest

from tests.records import WORKED_EXAMPLES, tate_artworks, write_json

MAPPINGS = Path(__file__).with_name("mappings")
PRIVATE = {
    "hsiao-clippings": ("轉檔員甲", "建置員乙", "建置員丙"),
    "nmh-papercuts": ("庫房", "32075", "34334", "國防部義工總隊", "NT$8500", "填表員甲", "建檔員乙"),
}


class Sample(NamedTuple):
    """A source with its test mapping, and texts of its private fields that no output may have."""

    name: str
    source: Path
    mapping: Path
    private: tuple[str, ...]


def sample(name, source):
    return Sample(name, source, MAPPINGS / f"{name}.yaml", PRIVATE.get(name, ()))


@pytest.fixture(scope="session")
def samples(shared, tmp_path_factory):
    """A list of seven `Sample`s: the five worked examples, the Ministry of Culture's records, and Tate's."""
    is_whole = os.environ.get("DALOD_WHOLE") == "1"
    ministry = json.loads((shared / "data/nmh/records.json").read_bytes())
    real = {
        "moc-collections": ministry if is_whole else ministry[:: len(ministry) // 24][:25],
        "tate": tate_artworks(shared, 2000 if is_whole else 25),
    }
    return [
        *(sample(source.parent.name, source) for source in sorted(WORKED_EXAMPLES.glob("*/records*"))),
        *(
            sample(name, write_json(tmp_path_factory.mktemp(name), *records))
            for name, records in real.items()
        ),
    ]
