"""The CDWA Lite 1.1 output format. Every record is valid against the schema, however little data it has."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from inspect import signature
from typing import Any

from dalod.core.graphs import Graphs
from dalod.write.cdwalite import content, creation, identity, physical
from dalod.write.formats import OUTPUT_FORMATS
from dalod.write.work import Work, by_distinct, read_works
from dalod.write.writer import join_columns
from dalod.write.xml import RecordWriter

_NAMESPACE, _SCHEMA = OUTPUT_FORMATS["cdwalite"].namespace, OUTPUT_FORMATS["cdwalite"].schema

_NAMESPACES = (
    f'xmlns:cdwalite="{_NAMESPACE}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
    f' xsi:schemaLocation="{_NAMESPACE} {_SCHEMA}"'
)
_RECORD: tuple[str | Callable[..., str], ...] = (
    f"<cdwalite:cdwalite {_NAMESPACES}>\n  <cdwalite:descriptiveMetadata>",
    *(
        identity.work_types,
        identity.title_sets,
        creation.makers,
        physical.measurements,
        physical.materials_tech,
    ),
    *(content.style_terms, creation.dates, identity.locations, content.subject_sets, identity.classes),
    *(content.notes, content.inscription_texts, content.related_works),
    "\n  </cdwalite:descriptiveMetadata>\n  <cdwalite:administrativeMetadata>",
    *(content.rights_statements, identity.record, identity.resources),
    "\n  </cdwalite:administrativeMetadata>\n</cdwalite:cdwalite>\n",
)
"""A record's fixed texts and the functions that write its sections, in the order of the schema.

A function's parameters are named after the members of `Work` that it is given.
"""
_signature = cache(signature)


class CdwaLite(RecordWriter):
    """Writes CDWA Lite XML. The other modules in this package each write some of a record's sections."""

    root = (f"<cdwalite:cdwaliteWrap {_NAMESPACES}>", "</cdwalite:cdwaliteWrap>")

    def records(self, graphs: Graphs) -> Iterable[bytes]:
        """Return each item as a `<cdwalite:cdwalite>` element."""
        if not (works := read_works(graphs)):
            return []
        members: dict[str, Sequence[Any]] = dict(zip(Work._fields, zip(*works, strict=True), strict=True))
        columns = (
            [part.encode()] * len(works) if isinstance(part, str) else _section(part, members)
            for part in _RECORD
        )
        return join_columns(columns)


def _section(write: Callable[..., str], members: dict[str, Sequence[Any]]) -> Sequence[bytes]:
    """Return one section of each record as indented XML, by calling the function `write`.

    `members` has the batch's column of each member of `Work`.
    """
    return by_distinct(
        lambda *parts: write(*parts).encode(),
        *(members[name] for name in _signature(write).parameters),
    )
