"""The CDWA Lite 1.1 output format. Every record is valid against the schema, however little data it has."""

from collections.abc import Iterable

from dalod.core.graphs import Graphs
from dalod.core.terms import Nodes
from dalod.write.cdwalite import content, creation, identity, physical
from dalod.write.cdwalite.markup import Lines, wrap
from dalod.write.cdwalite.work import Work
from dalod.write.formats import OUTPUT_FORMATS
from dalod.write.xml import RecordWriter

_NAMESPACE, _SCHEMA = OUTPUT_FORMATS["cdwalite"].namespace, OUTPUT_FORMATS["cdwalite"].schema

_NAMESPACES = (
    f'xmlns:cdwalite="{_NAMESPACE}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
    f' xsi:schemaLocation="{_NAMESPACE} {_SCHEMA}"'
)
# In the order of the schema.
_DESCRIPTIVE = (
    *(identity.work_types, identity.titles, creation.creators, physical.measurements, physical.materials),
    *(content.styles, creation.dates, identity.locations, content.subjects, identity.classes),
    *(content.notes, content.inscriptions, content.related_works),
)
_ADMINISTRATIVE = (content.rights, identity.record, identity.resources)


class CdwaLite(RecordWriter):
    """Writes CDWA Lite XML. The other modules in this package each write some of a record's sections."""

    root = (f"<cdwalite:cdwaliteWrap {_NAMESPACES}>", "</cdwalite:cdwaliteWrap>")

    def records(self, graphs: Graphs) -> Iterable[bytes]:
        """Return each item as a `<cdwalite:cdwalite>` element."""
        return ["\n".join(_record(graph)).encode() for graph in graphs.each]


def _record(graph: Nodes) -> Lines:
    work = Work(graph)
    parts = [
        *wrap("descriptiveMetadata", *(part(work) for part in _DESCRIPTIVE)),
        *wrap("administrativeMetadata", *(part(work) for part in _ADMINISTRATIVE)),
    ]
    return [f"<cdwalite:cdwalite {_NAMESPACES}>", *("  " + line for line in parts), "</cdwalite:cdwalite>\n"]
