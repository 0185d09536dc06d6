"""`dalod.draft_mapping`: draft a mapping from Python, as `dalod init` does."""

import warnings
from pathlib import Path
from typing import Unpack, cast

from dalod.core.errors import DalodError
from dalod.core.languages import Language
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.draft.from_source import make_draft
from dalod.report.phrases import full_line
from dalod.run.options import RunOptions, SourceOptions, Sources, StrPath, check_option_names


def draft_mapping(
    source: Sources,
    *,
    name: str | None = None,
    language: Language = "en",
    output: StrPath | None = None,
    **options: Unpack[SourceOptions],
) -> str:
    """Read a source, and return the YAML text of a draft mapping that converts it.

    `name` is the collection's name, which by default comes from the source's file name. `language` is the
    language of the YAML comments. With `output`, the text is also saved to that path, but never over an
    existing file. Warns if part of the source could not be read, and raises `DalodError` if none of it could
    be read.
    """
    check_option_names(options, SourceOptions.__optional_keys__)
    if output is not None and Path(output).is_file():
        message = gettext("this file exists. Choose another name, or delete the file first.")
        raise DalodError(message, Position(str(Path(output))))
    draft = make_draft(source, cast(RunOptions, options), language, name)
    for note in draft.notes.general:
        if note.severity != "info":
            warnings.warn(full_line(note, language), stacklevel=2)
    if output is not None:
        draft.save(Path(output))
    return draft.yaml
