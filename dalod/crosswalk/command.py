"""From a mapping and its sources to the report's file."""

import sys
from pathlib import Path
from typing import Unpack

from dalod.crosswalk.page import write_page
from dalod.crosswalk.sample import Sample, take_sample
from dalod.model import DalodError, Finding, Language, Position, Text
from dalod.output.failures import writing
from dalod.output.places import Places
from dalod.output.staging import StagedFile
from dalod.run.options import Options
from dalod.run.run import Run

_NO_MAPPING = Text(
    "No mapping is given. Name one from `dalod mappings list`, or a YAML file.",
    "未指定對照表。請指定 dalod mappings list 列出的名稱，或一個 YAML 檔。",
)
_NOT_A_FILE = Text("-o needs a file's name, such as report.html.", "-o 需要檔案名稱，如 report.html。")


def write_crosswalk(
    mapping: str, sources: tuple[str, ...], output: str | None, language: Language, **options: Unpack[Options]
) -> list[Finding]:
    """Returns what reading the sources had to say."""
    # A run needs a source, though without one it only loads the mapping and is never started.
    run = Run(sources or ("-",), mapping, "basic", {**options, "jobs": 1, "shape_scope": "record"})
    if run.mapping is None:
        raise DalodError(_NO_MAPPING)
    places = Places(run, output, None)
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
        file = StagedFile(Path(name))
        try:
            file.stream.write(page)
            file.finish()
            file.commit()
        finally:
            file.discard()
