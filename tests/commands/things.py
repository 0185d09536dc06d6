"""A small collection, and ways to run the command on it."""

import io
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

from click.testing import CliRunner
from lxml import etree

import dalod
from dalod.cli import main
from tests.records import OAI_DC, children, write_csv, write_mapping

MAPPING = """
    name: things
    id: code
    fields:
      code: dcterms:identifier
      title: dcterms:title
      maker: {property: dcterms:creator, split: /}
      made: {property: dcterms:created, type: date}
      price: {private: true}
    dc: {title: "{title}", creator: "{maker}", date: "{made}"}
"""
HEADER = ["code", "title", "maker", "made", "price"]
GOOD = [["b2", "花瓶", "吳/李", "1901", "SECRET"], ["a1", "Bowl", "李", "1900-05", ""]]
BLANK = ["c3", "", "", "", ""]
UNDATED = ["d4", "Cup", "", "the day before", ""]
SOURCE = ("records.csv", "-m", "own.yaml")
FORMATS = ("dc", "dacatalog", "turtle", "ntriples", "jsonld", "rdfxml")
COMMAND = [sys.executable, "-m", "dalod"]
PATIENCE = 60

_PAUSING = """
import contextlib, signal, sys
from dalod.cli import main

pauses = [1000]

def pause(read, share):
    if pauses and read >= pauses[0]:
        pauses.clear()
        print("paused", file=sys.stderr, flush=True)
        sys.stdin.readline()

sys.modules["dalod.cli.convert"].progress_bar = lambda *_: contextlib.nullcontext(pause)
# A test run that was started in the background hands these down as ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGHUP, signal.SIG_DFL)
main()
"""


def collection(rows=GOOD, mapping=MAPPING):
    """Writes `SOURCE` in the working folder."""
    write_csv(Path(), HEADER, *rows)
    write_mapping(Path(), mapping)


def many(count):
    """With shared makers, and with a rejection and a warning in every batch."""
    rows = [[f"n{n}", f"物件 {n}", f"M{n % 700}/M{n % 11}", str(1500 + n % 500), "9"] for n in range(count)]
    for row in rows[7::300]:
        row[1:4] = BLANK[1:4]
    for row in rows[9::300]:
        row[3] = UNDATED[3]
    return rows


def run(*arguments, status=0, stdin=None):
    """The command within this process, which is quicker than the `cli` fixture."""
    done = CliRunner().invoke(main, list(map(str, arguments)), stdin, catch_exceptions=False)
    assert "Traceback" not in done.stderr, done.stderr
    assert done.exit_code == status, done.stderr
    return SimpleNamespace(out=done.stdout, err=done.stderr, bytes=done.stdout_bytes)


def converted(source, mapping=None, *, to, **options):
    out = io.BytesIO()
    dalod.convert(source, mapping, to=to, output=out, **options)
    return out.getvalue()


def simple_dc(xml):
    return [children(record) for record in etree.fromstring(xml).iter(OAI_DC)]


def titles(xml):
    return [record.get("title", [""])[0] for record in simple_dc(xml)]


def tree(folder="."):
    """Everything under a folder, hidden or not, with each file's content."""
    paths = sorted(Path(folder).rglob("*"))
    return {path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes() for path in paths}


@contextmanager
def paused(*arguments):
    """The command, held after a thousand records until a line reaches its standard input."""
    command = [sys.executable, "-c", _PAUSING, *map(str, arguments)]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, text=True, start_new_session=True, **pipes) as process:
        try:
            assert process.stderr.readline() == "paused\n"
            yield process
        finally:
            process.kill()
