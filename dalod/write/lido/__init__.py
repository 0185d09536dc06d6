"""The LIDO 1.1 output format. The bundled shapes `lido` reject a record that lacks what LIDO requires."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from inspect import signature
from typing import Any

from dalod.core.graphs import Graphs
from dalod.core.terms import PREFIXES, iri
from dalod.write.formats import OUTPUT_FORMATS
from dalod.write.lido import administrative, descriptive
from dalod.write.lido.events import Collecting, events
from dalod.write.lido.markup import block, language
from dalod.write.work import Values, Work, by_distinct, read_works
from dalod.write.work.batch import WorkBatch
from dalod.write.writer import join_columns
from dalod.write.xml import RecordWriter

_NAMESPACE, _SCHEMA = OUTPUT_FORMATS["lido"].namespace, OUTPUT_FORMATS["lido"].schema
_NAMESPACES = (
    f'xmlns:lido="{_NAMESPACE}" xmlns:rdf="{PREFIXES["rdf"]}" xmlns:skos="{PREFIXES["skos"]}"'
    f' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="{_NAMESPACE} {_SCHEMA}"'
)
_COLLECTING = ("dwc:recordedBy", "dwc:eventDate", "dwc:scientificName")
"""The properties that give the members of a `Collecting`, in order."""

SectionWriter = Callable[..., str]
"""A function that returns part of a record's XML. Each of its parameters names a column of `_columns`."""

_RECORD: tuple[SectionWriter | str, ...] = (
    f"<lido:lido {_NAMESPACES}>\n",
    administrative.record_ids,
    lambda xml_lang: f"<lido:descriptiveMetadata{xml_lang}>\n",
    descriptive.classification,
    "<lido:objectIdentificationWrap>\n",
    descriptive.title,
    descriptive.inscription,
    descriptive.repository,
    descriptive.description,
    descriptive.measurements,
    descriptive.material,
    "</lido:objectIdentificationWrap>\n",
    events,
    lambda subject_wrap, related_wrap: block("objectRelationWrap", subject_wrap + related_wrap),
    lambda xml_lang: f"</lido:descriptiveMetadata>\n<lido:administrativeMetadata{xml_lang}>\n",
    administrative.work_rights,
    "<lido:recordWrap>\n",
    administrative.record_id,
    administrative.record_source,
    administrative.record_info,
    "</lido:recordWrap>\n",
    administrative.resources,
    "</lido:administrativeMetadata>\n</lido:lido>\n",
)
"""The parts of a record, in the order of the schema."""


class Lido(RecordWriter):
    """Writes LIDO XML. A section that is the same in several records of a batch is built only once."""

    root = (f"<lido:lidoWrap {_NAMESPACES}>", "</lido:lidoWrap>")

    def records(self, graphs: Graphs) -> Iterable[bytes]:
        """Return each item as a `<lido:lido>` element."""
        if not graphs:
            return []
        columns = _columns(graphs)
        return join_columns(
            [part.encode()] * len(graphs) if isinstance(part, str) else _encoded(part, columns)
            for part in _RECORD
        )


def _columns(graphs: Graphs) -> dict[str, Sequence[Any]]:
    """Return a column for each member of `Work`, and for the other values that the sections need."""
    columns: dict[str, Sequence[Any]] = dict(
        zip(Work._fields, zip(*read_works(graphs), strict=True), strict=True)
    )
    columns["collecting"] = _collecting(graphs)
    for name, function in (
        ("xml_lang", _metadata_language),
        ("holders", descriptive.holders),
        ("subject_wrap", descriptive.subject),
        ("related_wrap", descriptive.related_works),
    ):
        columns[name] = by_distinct(function, *[columns[each] for each in _parameters(function)])
    return columns


def _encoded(section: SectionWriter, columns: dict[str, Sequence[Any]]) -> Sequence[bytes]:
    """Return the encoded text of `section` for each record."""
    return by_distinct(lambda *row: section(*row).encode(), *[columns[name] for name in _parameters(section)])


@cache
def _parameters(function: Callable[..., object]) -> list[str]:
    return list(signature(function).parameters)


def _collecting(graphs: Graphs) -> list[Collecting | None]:
    """Return what each record says about how its item was collected, or None if it says nothing."""
    if graphs.properties.keys().isdisjoint(map(iri, _COLLECTING)):
        return [None] * len(graphs)
    rows = zip(*map(WorkBatch(graphs).values, _COLLECTING), strict=True)
    return [Collecting(*row) if any(row) else None for row in rows]


def _metadata_language(titles: Values, descriptions: Values, types: Values) -> str:
    """Return the record's `xml:lang` attribute, from its first text that has a language, or else `und`."""
    for value in titles + descriptions + types:
        if attribute := language(value.language):
            return attribute
    return language("und")
