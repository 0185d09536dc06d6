"""Match the makers of the Williams College Museum of Art against Tate's, and print a sample of the proposals.

    python benchmarks/matching.py ../shared/data            the sample of 100, for a person to judge
    python benchmarks/matching.py ../shared/data --tuning   the proposals that may be read while tuning

A hash of each maker's name sets a quarter of the makers aside for tuning. The sample comes from the others.
"""

import argparse
import csv
import json
import random
import tarfile
from hashlib import blake2b
from pathlib import Path

from dalod.authority.candidates import LIKELY, CandidateFinder
from dalod.authority.entries import Authority, Entry
from dalod.authority.index import AuthorityIndex

SEED = 1
SAMPLE_SIZE = 100


def tate_makers(archive: Path) -> Authority:
    """Return Tate's makers as an authority, each under the name that Tate sorts by, such as "Blake, William"."""
    entries = {}
    with tarfile.open(archive, "r|xz") as files:
        for member in files:
            if member.name.endswith(".json") and (file := files.extractfile(member)):
                for maker in json.load(file).get("contributors") or ():
                    id = str(maker["id"])
                    entries[id] = Entry(id, maker["mda"], born=str(maker.get("birthYear") or ""))
    return Authority("tate", "agent", dict(sorted(entries.items())))


def wcma_makers(table: Path) -> dict[str, str]:
    """Return each distinct maker in the Williams table, with the date and title of one work to judge by."""
    with table.open(encoding="utf-8-sig", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["maker"].strip()]
    return {row["maker"].strip(): f"{row['creation_date']}: {row['title'][:40]}" for row in rows}


def is_for_tuning(maker: str) -> bool:
    """Return whether a maker is in the quarter that is never sampled."""
    return blake2b(maker.encode()).digest()[0] % 4 == 0


def report(authority: Authority, makers: dict[str, str], threshold: int, tuning: bool) -> None:
    """Print how many makers get a proposal, which is a best candidate at or above `threshold`, and a sample."""
    finder, index = CandidateFinder(authority), AuthorityIndex(authority)
    unlinked = sorted(maker for maker in makers if len(index.lookup(maker)) != 1)
    proposals = [
        (maker, best) for maker in unlinked for best in finder.find(maker, 1) if best.score >= threshold
    ]
    pool = [pair for pair in proposals if is_for_tuning(pair[0]) == tuning]
    print(
        f"{len(makers)} makers against {len(authority.entries)}; {len(makers) - len(unlinked)} link unaided."
    )
    print(f"{len(proposals)} proposals score {threshold} or more, and {len(pool)} of them are in this part.")
    sample = pool if tuning else random.Random(SEED).sample(pool, min(SAMPLE_SIZE, len(pool)))
    for maker, best in sorted(sample, key=lambda pair: -pair[1].score):
        print(best.score, maker, best.name, best.description, makers[maker], sep="\t")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path, help="the folder that has tate/ and tables/")
    parser.add_argument("--threshold", type=int, default=LIKELY)
    parser.add_argument("--tuning", action="store_true")
    given = parser.parse_args()
    tate, wcma = tate_makers(given.data / "tate/artworks.tar.xz"), wcma_makers(given.data / "tables/wcma.csv")
    report(tate, wcma, given.threshold, given.tuning)
