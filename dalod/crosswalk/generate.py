"""Make the crosswalk report for a mapping and its sources, and save it."""

import sys
from pathlib import Path
from typing import Unpack

from dalod.core.errors import DalodError
from dalod.core.faults import Finding
from dalod.core.languages import Language
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.crosswalk.page import write_page
from dalod.crosswalk.sample import Sample, take_sample
from dalod.output.overwrite_guard import OverwriteGuard
from dalod.output.staged_files import save_file
from dalod.output.write_errors import writing
from dalod.run.options import RunOptions
from dalod.run.run import Run

_NO_MAPPING = gettext("No mapping is given. Name one from `dalod mappings list`, or a YAML file.")
_NOT_A_FILE = gettext("-o needs a file's name, such as report.html.")


def write_crosswalk(
    mapping: str,
    sources: tuple[str, ...],
    output: str | None,
    language: Language,
    **options: Unpack[RunOptions],
) -> list[Finding]:
    """Write a mapping's crosswalk report to the file `output`, or to standard output if that is None.

    The example records come from `sources`, which may be empty. Returns the notes and warnings that arose
    while the sources were read.
    """
    # A run needs a source, though without one it only loads the mapping and is never started.
    run = Run(sources or ("-",), mapping, "basic", {**options, "jobs": 1, "shape_scope": "record"})
    if run.mapping is None:
        raise DalodError(_NO_MAPPING)
    places = OverwriteGuard(run.input_files, output, None)
    sample = take_sample(run, run.mapping, places.written) if sources else Sample()
    page = write_page(run.mapping, sample, sources, language).encode()
    if output is None:
        with writing(None):
            sys.stdout.buffer.write(page)
            sys.stdout.buffer.flush()
    else:
        _save(page, output)
    return list(run.report.general)


def _save(page: bytes, name: str) -> None:
    with writing(Path(name)):
        if name.endswith("/") or Path(name).is_dir():
            raise DalodError(_NOT_A_FILE, Position(name))
    save_file(Path(name), page)
