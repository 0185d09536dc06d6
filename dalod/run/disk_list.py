"""`DiskList`: a list whose members wait on disk."""

import pickle
from collections.abc import Sequence
from tempfile import TemporaryFile
from typing import Any, TypeVar

T = TypeVar("T")


class DiskList(Sequence[T]):
    """A list that keeps its members pickled in a temporary file, and unpickles one whenever it is asked for."""

    def __init__(self) -> None:
        self._file = TemporaryFile()  # noqa: SIM115 (`close` closes it)
        self._starts = [0]

    def append(self, member: T) -> None:
        """Add a member at the end."""
        self._file.seek(self._starts[-1])
        pickle.dump(member, self._file, pickle.HIGHEST_PROTOCOL)
        self._starts.append(self._file.tell())

    def __len__(self) -> int:
        return len(self._starts) - 1

    def __getitem__(self, index: Any) -> Any:
        self._file.seek(self._starts[range(len(self))[index]])
        return pickle.load(self._file)

    def close(self) -> None:
        """Delete the temporary file."""
        self._file.close()
