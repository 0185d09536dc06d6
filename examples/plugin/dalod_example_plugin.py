"""An example plug-in for dalod, with one reader, one writer and one transform. Copy it to start your own."""

from collections.abc import Iterable, Iterator
from typing import BinaryIO

import dalod


def read_cards(stream: BinaryIO) -> Iterator[dict[str, list[str]]]:
    """Read catalogue cards: lines of `field: value`, with an empty line after each card."""
    card: dict[str, list[str]] = {}
    for number, raw_line in enumerate(stream, 1):
        line = raw_line.decode("utf-8-sig").strip()
        field, colon, value = line.partition(":")
        if colon:
            card.setdefault(field.strip(), []).append(value.strip())
        elif line:
            # dalod adds the names of the file and the plug-in.
            raise ValueError(f"line {number} has no colon")
        elif card:
            yield card
            card = {}
    if card:
        yield card


def write_labels(items: Iterable[dalod.Item], stream: BinaryIO) -> None:
    """Write a gallery label for each item: its title, maker, date and number, each on a line."""
    for item in items:
        lines = [", ".join(item.dc.get(element, [])) for element in ("title", "creator", "date")]
        stream.write(("\n".join(filter(None, [*lines, item.id])) + "\n\n").encode())


def in_natural_order(name: str) -> str:
    """Turn a name such as `Morris, William` into `William Morris`. Leave any other text as it is."""
    parts = [part.strip() for part in name.split(",")]
    return f"{parts[1]} {parts[0]}" if len(parts) == 2 else name
