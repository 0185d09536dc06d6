"""Check that a source's field names fit the mapping, and report fields that are missing or unmapped."""

from collections.abc import Iterable, Iterator

from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.mapping.column_match import check_names, name_notices
from dalod.mapping.spec import Mapping
from dalod.read.exchange.standards import OAI_IDENTIFIER
from dalod.run.batches import PreparedBatch
from dalod.run.task import RecordHead

_MAX_NAMES = 10_000
_DERIVED = Fault(
    "warning",
    "derived-id",
    gettext(
        "Records without an id got one from their content, so an edit will change it, and their IRI "
        "with it. Name a key column with --id, or with `id:` in the mapping."
    ).or_in_browser(
        gettext(
            "Records without an id got one from their content, so an edit will change their permanent "
            "link. Give each record a value in its key field."
        )
    ),
)


class ColumnCheck:
    """Compares the field names in a run's records with the mapping. `broken` counts unreadable records."""

    def __init__(self, mapping: Mapping | None, id_field: str | None) -> None:
        self._mapping = mapping
        self._id_field = id_field
        self._seen: dict[str, None] = {}
        self._first: RecordHead | None = None
        self._derived = False
        self.broken = 0

    def observe(self, stream: Iterable[PreparedBatch]) -> Iterator[PreparedBatch]:
        """Yield each batch unchanged, and collect its records' field names.

        Raise `DalodError` if the field names do not fit the mapping.
        """
        names: tuple[str, ...] = ()
        for prepared in stream:
            heads = prepared.heads
            self._derived = self._derived or any(heads[place].id for place in prepared.derived)
            for record in heads:
                self.broken += record.kind == "broken"
                if record.names is not names and record.kind in ("row", "tree"):
                    names = record.names
                    self._see(record)
            yield prepared
        if self._mapping and self._first:
            check_names(
                self._mapping,
                self._id_field,
                self._seen,
                self._first.kind == "row",
                Position(self._first.file),
            )

    def finish(self) -> Iterator[Fault]:
        """Yield the notes on missing fields, unmapped fields and derived ids, after the last batch."""
        if self._derived:
            yield _DERIVED
        if self._mapping and self._first:
            if self._mapping.standard and OAI_IDENTIFIER not in (*self._mapping.fields, self._id_field):
                self._seen.pop(OAI_IDENTIFIER, None)
            yield from name_notices(self._mapping, self._id_field, self._seen, self._first.kind == "row")

    def _see(self, record: RecordHead) -> None:
        """Collect a record's field names.

        If it is the first row of a table, check them against the mapping.
        """
        if self._mapping is None:
            raise DalodError(_NEEDS_MAPPING, Position(record.file))
        if len(self._seen) < _MAX_NAMES:
            self._seen.update(dict.fromkeys(record.names))
        # A header has every name at once. In JSON and XML, a name may first turn up in the last record.
        if self._first is None and record.kind == "row":
            check_names(
                self._mapping, self._id_field, self._seen, True, Position(record.file, 0, record.sheet)
            )
        self._first = self._first or record


_NEEDS_MAPPING = gettext(
    "Only RDF, DACatalog, oai_dc, MARC 21, MODS, EAD, LIDO, CDWA Lite and Darwin Core Archives need no mapping. "
    "Choose one with -m (`dalod mappings list`), or draft one with `dalod init`."
)
