"""A small authority and its records, for the tests of `dalod link` and `/reconcile`."""

import csv
import threading
from contextlib import contextmanager

from click.testing import CliRunner
from werkzeug.serving import make_server

from dalod.cli import main

PEOPLE = """id,name,also,born,note
007,王翬,石谷,1632,SECRET-note
7,"Turner, Joseph Mallord William",,1775,
P3,王明,,1900,
P4,王明,,1950,
P5,SECRET Unused,,,
"""
MAPPING = """
name: works
id: id
withhold: {state: [draft]}
authorities:
  people: {file: people.csv, type: agent, id: id, name: name, also: also, born: born}
fields:
  title: dcterms:title
  maker: {property: dcterms:creator, authority: people, split: ";"}
  place: dcterms:spatial
  donor: {property: dcterms:contributor, authority: people, private: true}
  credit: {property: dcterms:rightsHolder, value: "Estate of {donor}"}
  owner: {type: agent}
  state:
dc: {title: "{title}", creator: "{maker}", identifier: "{id}", format: a, publisher: b, rights: c, subject: d}
"""


def write_catalogue(folder, *makers, mapping=MAPPING):
    """One public record for each maker, and a withheld one. Every value that is not public has SECRET in it."""
    rows = [
        [number, "A work", maker, "Tainan", "SECRET donor", "SECRET owner", ""]
        for number, maker in enumerate(makers, 1)
    ]
    rows.append(["w", "A draft", "SECRET maker;SECRET Unused", "SECRET place", "", "", "draft"])
    with (folder / "records.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([["id", "title", "maker", "place", "donor", "owner", "state"], *rows])
    (folder / "people.csv").write_text(PEOPLE, "utf-8")
    (folder / "mapping.yaml").write_text(mapping, "utf-8")


def link(folder, *flags, output="review.csv", status=0):
    """Run `dalod link` in this process, and give what it printed."""
    arguments = ["link", folder / "records.csv", "-m", folder / "mapping.yaml", "-o", folder / output, *flags]
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.output


def read_rows(folder):
    with (folder / "review.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def edit_rows(folder, changes):
    """Change the first row of each value in `changes`, as a reviewer does."""
    rows = [row | changes.pop(row["value"], {}) for row in read_rows(folder)]
    assert not changes
    with (folder / "review.csv").open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.DictWriter(file, dict.fromkeys(name for row in rows for name in row))
        writer.writeheader()
        writer.writerows(rows)


@contextmanager
def serving(application):
    """Serve a WSGI application on loopback, and give its address."""
    server = make_server("127.0.0.1", 0, application)
    thread = threading.Thread(target=server.serve_forever, args=(0.01,))
    thread.start()
    try:
        yield f"http://127.0.0.1:{server.port}"
    finally:
        server.shutdown()
        thread.join()
        server.server_close()
