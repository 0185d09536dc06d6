"""Open the `-o` file of a command that writes one file, such as `dalod query`."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.output.staged_files import StagedFile, real_path
from dalod.output.write_errors import writing

IN_USE = gettext("the run already uses this, and would overwrite it. Write to another place.")
_NOT_A_FILE = gettext("this is a folder. Give -o a file's name.")


@contextmanager
def output_file(name: str, inputs: Iterable[str] = ()) -> Iterator[BinaryIO]:
    """Open a draft file that replaces the file `name` only if the `with` block raises no exception.

    `inputs` are the files and folders that the command reads. Raise `DalodError` if `name` is one of them,
    or is inside one.
    """
    path = Path(name)
    with writing(path):
        if name.endswith(("/", os.sep)) or path.is_dir():
            raise DalodError(_NOT_A_FILE, Position(name))
        if any(real_path(path).is_relative_to(real_path(Path(used))) for used in inputs):
            raise DalodError(IN_USE, Position(name))
        file = StagedFile(path)
        try:
            yield file.stream
            file.finish()
            file.commit()
        finally:
            file.discard()
