"""Watch how the source's fields fit the mapping: refuse a misfit early, and say once what is left over."""

from collections.abc import Iterable, Iterator

from dalod.mapping.columns import check_names, name_notices
from dalod.mapping.spec import Mapping
from dalod.model import DalodError, Fault, Position, SourceRecord, Text
from dalod.run.batches import Prepared

_MAX_NAMES = 10_000
_DERIVED = Fault(
    "warning",
    "derived-id",
    Text(
        "Records without an id got one from their content, so an edit will change it, and their IRI with it. "
        "Name a key column with --id, or with `id:` in the mapping.",
        "沒有識別碼的資料已依內容產生識別碼；內容一經修改，識別碼與 IRI 都會改變。"
        "請用 --id 或對照表的 id: 指定鍵值欄位。",
    ),
)


class Fit:
    def __init__(self, mapping: Mapping | None, id_field: str | None) -> None:
        self._mapping = mapping
        self._id_field = id_field
        self._seen: dict[str, None] = {}
        self._first: SourceRecord | None = None
        self._derived = False
        self.broken = 0

    def watch(self, stream: Iterable[Prepared]) -> Iterator[Prepared]:
        names: tuple[str, ...] = ()
        for prepared in stream:
            self._derived |= prepared.derived
            for record in prepared.records:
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
        if self._derived:
            yield _DERIVED
        if self._mapping and self._first:
            yield from name_notices(self._mapping, self._id_field, self._seen, self._first.kind == "row")

    def _see(self, record: SourceRecord) -> None:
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


_NEEDS_MAPPING = Text(
    "Only RDF, DACatalog and oai_dc need no mapping. Choose one with -m (`dalod mappings list`), "
    "or draft one with `dalod init`.",
    "只有 RDF、DACatalog 與 oai_dc 不需要對照表。"
    "請用 -m 指定對照表（見 dalod mappings list），或用 dalod init 產生草稿。",
)
