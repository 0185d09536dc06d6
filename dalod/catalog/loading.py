"""Convert, validate and store a source as one collection."""

from __future__ import annotations

import json
import re
from contextlib import closing
from dataclasses import dataclass, replace
from hashlib import blake2b
from pathlib import Path

from dalod import __version__
from dalod.catalog import log
from dalod.catalog.keeping import Keeper
from dalod.catalog.packing import LEAVE, Packed, Packer
from dalod.catalog.writing import Known, Writing
from dalod.mapping.portable import portable
from dalod.model import DalodError, Fault, Position, Text
from dalod.report.tally import Report
from dalod.run.batches import Prepared
from dalod.run.choices import DEFAULT_BASE
from dalod.run.job import Done
from dalod.run.options import Options, StrPath, base_of
from dalod.run.run import Run

_NOT_WITHDRAWN = Fault(
    "warning",
    "not-withdrawn",
    Text(
        "Nothing was withdrawn, since some records could not be identified and may be the missing ones. "
        "Mend them, and load again.",
        "有些紀錄無法識別，可能正是來源中看似缺少的那幾筆，因此沒有撤除任何紀錄。請修正後重新載入。",
    ),
)
_SET_BASE = Fault(
    "info",
    "default-base",
    Text(
        f"This store's IRIs start with {DEFAULT_BASE}, for good. For one that you publish, start anew with --base.",
        f"此目錄庫的 IRI 固定以 {DEFAULT_BASE} 開頭。若要正式發布，請加上 --base 另建新的目錄庫。",
    ),
)


@dataclass
class Loaded:
    """`added + changed + unchanged + kept + report.rejected == report.read`."""

    report: Report
    collection: str
    added: int = 0
    changed: int = 0
    unchanged: int = 0
    withdrawn: int = 0
    kept: int = 0
    """Those that differ from an edit made in the workbench, which stays."""


def load(
    writing: Writing,
    sources: tuple[str, ...],
    mapping: StrPath | None,
    replace_all: bool,
    options: Options,
    overwrite_edits: bool = False,
) -> Loaded:
    """With `replace_all`, the collection's records that the source no longer has are withdrawn."""
    is_new = writing.setting("base") is None
    options = {**options, "base": settle_base(writing, options)}
    if not mapping and not options.get("collection"):
        # Or two sources without mappings would be one collection, and one could withdraw the other.
        options["collection"] = _name_after(sources[0])
    run = Run(sources, mapping, "basic", options)
    if is_new and options["base"] == DEFAULT_BASE:
        run.note(_SET_BASE)
    loader = _Loader(writing, run, options.get("id"), overwrite_edits)
    with closing(run.batches([writing.folder])) as batches:
        for prepared, done in batches:
            loader.take(prepared, done)
    return loader.finish(replace_all)


def settle_base(writing: Writing, options: Options) -> str:
    stored: str | None = writing.setting("base")
    if stored is None:
        writing.put("base", base_of(options))
    elif options.get("base") and base_of(options) != stored:
        message = Text(
            f"this store's IRIs start with {stored}, which cannot change. Leave --base out, or use a new store.",
            f"此目錄庫的 IRI 以 {stored} 開頭，無法更改。請拿掉 --base，或改用新的目錄庫。",
        )
        raise DalodError(message, Position(str(writing.folder)))
    return writing.base


class _Loader:
    def __init__(self, writing: Writing, run: Run, id_field: str | None, overwrite_edits: bool) -> None:
        self._writing = writing
        self._run = run
        name = run.job.label
        own_title = run.mapping is not None and run.mapping.name == name
        self._collection = writing.open_collection(
            name, run.mapping.title if own_title and run.mapping else Text(name, name)
        )
        self._result = Loaded(run.report, name)
        stored = portable(run.mapping, id_field, run.report.shapes) if run.mapping else None
        self._keeper = Keeper(writing, self._collection, run.report, overwrite_edits)
        self._mapping = self._keeper.adopt(stored) if stored else None
        self._unidentified = False
        self._count = 0
        self._last_position = writing.last_position(self._collection)
        writing.db.execute("CREATE TEMP TABLE IF NOT EXISTS seen (serial INTEGER PRIMARY KEY, position)")
        writing.db.execute("DELETE FROM seen")
        fingerprint = blake2b(json.dumps([__version__, stored]).encode(), digest_size=16).digest()
        run.job = replace(run.job, pack=Packer(fingerprint))
        run.key = lambda: writing.id_key(run.note)
        run.amend = self._with_digests

    def take(self, prepared: Prepared, done: Done) -> None:
        writing, collection, result = self._writing, self._collection, self._result
        tasks = prepared.batch.tasks
        keys = self._keys(prepared)
        known = writing.known(collection, keys)
        for place in done.written:
            if (old := known.get(keys[place])) and old.edited:
                self._keeper.meet(old.serial, prepared.records[place])
        packed: list[Packed]
        packed, triples = done.packed
        writing.triples.add(collection, triples)
        start, self._count = self._count + 1, self._count + len(tasks)
        fresh = [each for each in packed if keys[each.place] not in known]
        rows = [
            (keys[each.place], tasks[each.place][5], self._last_position + start + each.place, each)
            for each in fresh
        ]
        seen = [
            (serial, start + each.place)
            for serial, each in zip(writing.add(collection, self._mapping, rows), fresh, strict=True)
        ]
        # A rejected record is seen too, and so keeps its last good version.
        seen += [(known[key].serial, start + place) for place, key in enumerate(keys) if key in known]
        writing.db.executemany("INSERT OR IGNORE INTO seen VALUES (?, ?)", seen)
        result.added += len(fresh)
        for each in packed:
            if (old := known.get(keys[each.place])) and writing.update(
                collection, self._mapping, old, tasks[each.place][5], each
            ):
                result.added += old.deleted
                result.changed += not old.deleted
        self._unidentified |= any(not task[5] for task in tasks)
        self._run.report.written += len(done.written)

    def finish(self, replace_all: bool) -> Loaded:
        writing, result, number = self._writing, self._result, self._collection.number
        unseen = (
            "FROM records WHERE collection = ? AND NOT deleted AND serial NOT IN (SELECT serial FROM seen)"
        )
        missing = [serial for (serial,) in writing.db.execute(f"SELECT serial {unseen}", (number,))]
        if replace_all and missing and self._unidentified:
            self._run.note(_NOT_WITHDRAWN)
        elif replace_all:
            gone = self._keeper.spare(missing)
            result.withdrawn = writing.withdraw(self._collection, gone)
            missing = missing if len(gone) < len(missing) else []
        # A source that holds the whole collection gives its order. A part only adds to the end.
        if not missing:
            writing.db.execute(
                "UPDATE records SET position = seen.position FROM seen "
                "WHERE records.serial = seen.serial AND records.position != seen.position"
            )
        if self._mapping:
            self._keeper.follow(self._mapping)
        result.kept = self._keeper.kept
        result.unchanged = result.report.written - result.added - result.changed - result.kept
        if any(counts := (result.added, result.changed, result.withdrawn)):
            log.note(writing, "", "load", self._collection, counts=counts)
        writing.set_quality(self._collection, _quality(result.report, writing.now))
        return result

    def _keys(self, prepared: Prepared) -> list[str]:
        return [self._collection.key_of(task[4][1:-1]) for task in prepared.batch.tasks]

    def _with_digests(self, prepared: Prepared) -> Prepared:
        keys = self._keys(prepared)
        known = self._writing.known(self._collection, keys)
        digests = [self._digest(known[key]) if key in known else None for key in keys]
        return prepared._replace(batch=prepared.batch._replace(context=digests))

    def _digest(self, known: Known) -> bytes | None:
        return LEAVE if known.edited and not self._keeper.overwrite else known.digest


def _name_after(source: str) -> str:
    if source == "-":
        raise DalodError("Standard input has no name to give its collection. Add --collection NAME.")
    return re.sub(r"[\W_]+", "-", Path(source).resolve().stem).strip("-") or "records"


def _quality(report: Report, now: str) -> dict[str, object]:
    """Causes of the records' own findings only: the others name files and unpublished fields."""
    general = {finding.fault.message for finding in report.general}
    causes = [
        {"severity": cause.severity, "code": cause.code, "count": cause.count, **cause.message._asdict()}
        for cause in report.causes()
        if cause.message not in general and not cause.code.startswith("sh:SPARQL")
    ]
    shapes = [Path(name).stem for name in report.shapes]
    return {
        "loaded": now,
        "read": report.read,
        "rejected": report.rejected,
        "shapes": shapes,
        "causes": causes[:50],
    }
