"""Warn when a record's icon is a file name, and that file is neither beside the source nor in the output."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from dalod.core.faults import Fault
from dalod.core.messages import gettext
from dalod.run.batches import PreparedBatch
from dalod.write.formats import OUTPUT_FORMATS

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
        formats: Iterable[str],
        beside_source: Callable[[str, str], bool],
        in_output: Callable[[str], bool] | None,
        note: Callable[[Fault], None],
    ) -> None:
        self._beside_source = beside_source
        self._in_output = in_output
        self._note = note
        self._wants_note = in_output is not None and any(
            OUTPUT_FORMATS[name].needs_icon_files for name in formats
        )

    def add_warnings(self, prepared: PreparedBatch) -> PreparedBatch:
        """Add a warning to each record of the batch whose icon is missing."""
        heads = prepared.heads
        for place, field, icon in prepared.icon_files:
            file, name = heads[place].file, icon.replace("\\", "/").removeprefix("./")
            if self._in_output and self._in_output(name):
                continue
            if self._beside_source(file, name):
                if self._wants_note:
                    self._wants_note = False
                    self._note(_NOT_COPIED)
            # Nothing can lie beside standard input, a stream or a list of dicts.
            elif not file.startswith("<") or self._in_output:
                fault = Fault("warning", "icon-missing", _MISSING, field, icon)
                heads[place] = heads[place].with_fault(fault)
        return prepared
