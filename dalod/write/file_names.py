"""Name each record's file, so that the name is unique, valid on every system, and stays in its folder."""

import re
import unicodedata
from collections.abc import Sequence
from hashlib import blake2b

from dalod.core.repeated_keys import Ledger

_UNSAFE = re.compile(r"[^\w.-]|^[.-]|\.$")
_RESERVED = re.compile(r"(con|prn|aux|nul|(com|lpt)[\d¹²³])(\..*)?", re.IGNORECASE)
_MAX_CHARACTERS = 50


class FileNames:
    """Gives the records of one run their file names, and remembers which names are taken."""

    def __init__(self, ending: str = ".xml") -> None:
        self._ending = ending
        self._ledger = Ledger()

    def assign(self, records: Sequence[tuple[str, str]]) -> list[str]:
        """Return a file name for each record, given as a pair of its id and its item's N-Triples term.

        The name is the id plus the file ending. If the id had to be changed to be a valid name, or the name
        is already taken, a hash of the term is added.
        """
        stems = [_stem(id, item) for id, item in records]
        # Windows and macOS take A1 and a1 for one name.
        taken = self._ledger.enter(list(map(_as_compared, stems)))
        for place in taken:
            stems[place] = _with_hash(stems[place], records[place][1])
        return [stem + self._ending for stem in stems]

    def close(self) -> None:
        """Delete the temporary list of taken names."""
        self._ledger.close()


def avoid_device_name(name: str) -> str:
    """Put `_` before a name that Windows would take for a device, such as `con.csv`."""
    return "_" + name if _RESERVED.fullmatch(name) else name


def safe_stem(name: str) -> str:
    """Return `name` as a safe file name stem: shortened, and with `_` for each forbidden character."""
    return avoid_device_name(_UNSAFE.sub("_", name[:_MAX_CHARACTERS]))


def _stem(id: str, item: str) -> str:
    safe = safe_stem(id)
    return id if id and safe == id else _with_hash(safe, item)


def _with_hash(stem: str, item: str) -> str:
    """Return `stem` with a tilde and a hash of the term `item` added.

    An id that is used unchanged as a name never has a tilde, so it cannot clash with the result.
    """
    return f"{stem or '_'}~{blake2b(item.encode(), digest_size=8).hexdigest()}"


def _as_compared(stem: str) -> str:
    """Return a name with case and Unicode form normalised, as Windows and macOS compare file names."""
    return unicodedata.normalize("NFD", stem.upper()).casefold()
