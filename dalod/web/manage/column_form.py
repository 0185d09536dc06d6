"""Read the form in which a curator checks an upload's columns, and supply the values that its page shows."""

from __future__ import annotations

import re
from hashlib import blake2b
from urllib.parse import quote, unquote

from flask import request

from dalod.core.messages import Text, gettext
from dalod.draft.choices import kinds_open_to
from dalod.draft.column_kinds import KIND_GROUPS
from dalod.draft.guided import Answers, GuidedDraft
from dalod.run.options import RunOptions
from dalod.web import renderer
from dalod.web.manage.page_helpers import int_parameter
from dalod.workbench.specification.reading_edits import RECORD_TYPES

_KIND_PREFIX = "kind:"
_ENCODINGS = {
    "utf-8": gettext("Unicode (UTF-8)"),
    "big5": gettext("Traditional Chinese (Big5)"),
    "gb18030": gettext("Simplified Chinese (GB18030)"),
    "shift_jis": gettext("Japanese (Shift JIS)"),
    "windows-1252": gettext("Western European (Windows-1252)"),
}
_TYPES = {
    name: RECORD_TYPES[name]
    for name in ("PhysicalObject", "StillImage", "Text", "MovingImage", "Sound", "Dataset")
}
"""The labels of the DCMI types that a catalogue's records usually have, by the type's name."""
_THEMES = {
    "器物": gettext("Artefacts"),
    "書畫": gettext("Painting and calligraphy"),
    "人類學": gettext("Anthropology"),
    "考古": gettext("Archaeology"),
    "檔案": gettext("Archives"),
    "善本古籍": gettext("Rare books"),
    "金石拓片": gettext("Rubbings"),
    "地圖與遙測影像": gettext("Maps and remote sensing"),
    "生物": gettext("Biology"),
    "語言": gettext("Languages"),
}
"""The labels of the union catalogue's themes under 內容主題 that the bundled crosswalks use, by theme."""
_TYPED_ANSWERS = ("publisher", "rights", "image_rights", "subject", "format")
_REQUIRED_ANSWERS = {
    "publisher": gettext("Give the publisher, which is usually your institution's name."),
    "rights": gettext("Give the rights, so that visitors know what they may do with the records."),
}


def answers(default_title: str) -> Answers:
    """Return the answers in the posted form. `default_title` is the title of a collection left without one.

    An empty subject becomes the collection's title, and an empty format the name of the chosen type.
    """
    given = request.form
    kinds = {
        unquote(control.removeprefix(_KIND_PREFIX)): kind
        for control, kind in given.items()
        if control.startswith(_KIND_PREFIX)
    }
    typed = {name: given.get(name, "").strip() for name in _TYPED_ANSWERS}
    type = given.get("type", "")
    type_label = _TYPES[type].say(renderer.language()) if type in _TYPES else ""
    constants = typed | {
        "type": type_label and (type if type_label.isascii() else type_label),
        "subject": typed["subject"] or given.get("title", "").strip() or default_title,
        "format": typed["format"] or type_label,
    }
    unticked = set(given.getlist("offered")) - set(given.getlist("withhold"))
    return Answers(kinds, constants, frozenset(map(unquote, unticked)))


def missing_answer(draft: GuidedDraft) -> Text | None:
    """Return a request for the publisher or the rights, if neither the form nor a column gives it."""
    lacking = (
        advice
        for element, advice in _REQUIRED_ANSWERS.items()
        if not (request.form.get(element, "").strip() or draft.filled.get(element))
    )
    return next(lacking, None)


def category() -> str:
    """Return the union catalogue's category path that the form chooses, or ''."""
    theme = request.form.get("category", "")
    return f"內容主題:{theme}" if theme in _THEMES else ""


def linked_places(draft: GuidedDraft) -> list[str]:
    """Return the names of the columns of places in Taiwan that the curator has left ticked for linking."""
    ticked = set(map(unquote, request.form.getlist("link_places")))
    return [column.name for column in draft.columns if column.is_in_taiwan and column.name in ticked]


def reading_parameters() -> dict[str, str]:
    """Return the sheet, the header row and the encoding as they were entered, by the control's name."""
    return {name: request.values.get(name, "").strip() for name in ("sheet", "header", "encoding")}


def reading_options() -> RunOptions:
    """Return the options for reading the upload that the form gives."""
    given = reading_parameters()
    encoding = given["encoding"] if given["encoding"] in _ENCODINGS else None
    return {"sheet": given["sheet"] or None, "header": int_parameter("header") or None, "encoding": encoding}


def fingerprint(draft: GuidedDraft) -> str:
    """Return a hash of the columns and sample values on the page, to tell whether the curator has seen them."""
    shown = repr([(column.name, column.samples) for column in draft.columns])
    return blake2b(shown.encode(), digest_size=8).hexdigest()


def page_values(draft: GuidedDraft | None) -> dict[str, object]:
    """Return the values that the page of columns needs. `draft` is None if the file could not be read."""
    # Once a sheet is chosen, the reader reports no others, so the form carries their names along.
    sheets = [*request.form.getlist("sheets"), *(draft.sheets if draft else ())]
    return {
        "seen": fingerprint(draft) if draft else "",
        "sheets": {name: name for name in sheets},
        "encodings": _ENCODINGS,
        "kind_groups": KIND_GROUPS,
        "kinds_open_to": kinds_open_to,
        "kind_prefix": _KIND_PREFIX,
        # A browser would change the line ends in a column's name.
        "control_name": lambda name: re.sub(r"[%\r\n]", lambda match: quote(match[0]), name),
        "types": _TYPES,
        "themes": _THEMES,
    }
