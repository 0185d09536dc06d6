"""Warn when a record's icon is a file name, and that file is neither beside the source nor in the output."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from dalod.core import item
from dalod.core.faults import Fault
from dalod.core.memo import Memo
from dalod.core.messages import gettext
from dalod.core.records import SourceRecord
from dalod.core.terms import text_of
from dalod.mapping.column_match import Columns
from dalod.mapping.field import DEFAULT_NULLS
from dalod.mapping.lift.lifter import Lifter
from dalod.mapping.spec import Mapping
from dalod.run.batches import PreparedBatch
from dalod.run.job import Job
from dalod.write.formats import OUTPUT_FORMATS

_NOT_BESIDE = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:|[/\\]|\.\.[/\\]")
"""Matches the start of an icon that is a URL, an absolute path or a path into a parent folder."""

_MISSING = gettext(
    "The icon is a file name, and no such file lies beside the record's file. Add the image, "
    "give its full web address, or make icons with `dalod convert --icons FOLDER`."
).or_in_browser(
    gettext(
        "The icon is a file name, and no such file was found. Upload the image under Pictures, or give "
        "its full web address."
    )
)
_NOT_COPIED = Fault(
    "info",
    "icons-not-copied",
    gettext(
        "The icons' files lie beside the source, and are not in the output. Copy them there, or "
        "add --icons FOLDER."
    ),
)


class IconCheck:
    """A check that each record's icon file exists, beside the source file or in the output.

    The check opens no file.
    """

    def __init__(
        self,
        job: Job,
        beside_source: Callable[[str, str], bool],
        in_output: Callable[[str], bool] | None,
        note: Callable[[Fault], None],
    ) -> None:
        self._beside_source = beside_source
        self._in_output = in_output
        self._note = note
        self._wants_note = in_output is not None and any(
            OUTPUT_FORMATS[name].needs_icon_files for name in job.product.formats
        )
        mapping = _icon_mapping(job.mapping) if job.mapping else None
        self._lifter = Lifter(mapping, job.collection) if mapping else None
        self._fields = mapping.source_fields if mapping else ()
        self._places = Memo(Columns(self._fields).places)

    def add_warnings(self, prepared: PreparedBatch) -> PreparedBatch:
        """Add a warning to each record of the batch whose icon is missing."""
        tasks = prepared.batch.tasks
        for place, field, icon in self._icons(prepared.records):
            if not icon or _NOT_BESIDE.match(icon):
                continue
            file, name = prepared.records[place].file, icon.replace("\\", "/").removeprefix("./")
            if self._in_output and self._in_output(name):
                continue
            if self._beside_source(file, name):
                if self._wants_note:
                    self._wants_note = False
                    self._note(_NOT_COPIED)
            # Nothing can lie beside standard input, a stream or a list of dicts.
            elif not file.startswith("<") or self._in_output:
                fault = Fault("warning", "icon-missing", _MISSING, field, icon)
                tasks[place] = tasks[place].with_fault(fault)
        return prepared

    def _icons(self, records: list[SourceRecord]) -> Iterator[tuple[int, str, str]]:
        """Yield `(record's index in the batch, source field's name, icon's file name or URL)` for each icon.

        The field's name is '' for a record that was read as RDF.
        """
        mapped = []
        for place, record in enumerate(records):
            if record.graph:
                about = next(iter(record.graph.values()))
                is_private = item.ICON in about.get(item.PRIVATE_PROPERTY, ())
                for icon in () if is_private else about.get(item.ICON, ()):
                    yield place, "", text_of(icon)
            elif record.kind == "dc":
                value = record.values[record.names.index("ICON")] if "ICON" in record.names else ()
                for text in [value] if isinstance(value, str) else [cell[0] for cell in value]:
                    if text.strip() not in DEFAULT_NULLS:
                        yield place, "ICON", text.strip()
            elif self._lifter and any(self._places[record.names]):
                mapped.append(place)
        if self._lifter and mapped:
            names, cells = zip(
                *[(records[place].names, records[place].values) for place in mapped], strict=True
            )
            graphs = self._lifter.lift(["_:item"] * len(mapped), {}, {}, names, cells).public
            for place, icons in zip(mapped, graphs.column(item.ICON), strict=True):
                for icon in icons:
                    yield place, self._fields[0], text_of(icon)


def _icon_mapping(mapping: Mapping) -> Mapping | None:
    """Return the part of a mapping that makes the icon, or None if the icon can never be a file name."""
    rules = mapping.admin.get("icon", ())
    templates = [inner.template for rule in rules for inner in rule.walk() if inner.template]
    if all(_NOT_BESIDE.match(template.text) for template in templates):
        return None
    needed = {name for rule in rules for name in rule.read}
    for field in reversed(mapping.fields.values()):
        if field.name in needed:
            needed.update(field.read)
    if not needed.isdisjoint(mapping.item_fields):
        return None  # Such a field's text may be a private id, which a warning must not quote.
    fields = {
        name: replace(field, predicates=(), of="", agrees_with="", private=False)
        for name, field in mapping.fields.items()
        if name in needed
    }
    return replace(mapping, fields=fields, dc={}, admin={"icon": rules}, delivery={})
