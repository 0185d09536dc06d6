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
"""The display labels of the union catalogue's subject themes (內容主題), keyed by Chinese name.

Only the themes that the bundled crosswalks use are listed.
"""
_TYPED_ANSWERS = ("publisher", "rights", "image_rights", "subject", "format")
_REQUIRED_ANSWERS = {
    "publisher": gettext("Give the publisher, which is usually your institution's name."),
    "rights": gettext("Give the rights, so that visitors know what they may do with the records."),
}


def answers(default_title: str) -> Answers:
    """Return the curator's answers about an upload's columns, read from the posted form.

    An empty subject defaults to the collection's title, or to `default_title` if no title was typed. An empty
    format defaults to the name of the chosen DCMI type.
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
    """Return an error message if neither the form nor a column gives the publisher or the rights.

    Return None if both are given.
    """
    lacking = (
        advice
        for element, advice in _REQUIRED_ANSWERS.items()
        if not (request.form.get(element, "").strip() or draft.filled.get(element))
    )
    return next(lacking, None)


def category() -> str:
    """Return the union catalogue category chosen in the form, such as `內容主題:器物`, or '' for none."""
    theme = request.form.get("category", "")
    return f"內容主題:{theme}" if theme in _THEMES else ""


def linked_places(draft: GuidedDraft) -> list[str]:
    """Return the names of the columns that the curator ticked for linking to `taiwan-places`."""
    ticked = set(map(unquote, request.form.getlist("link_places")))
    return [column.name for column in draft.columns if column.is_in_taiwan and column.name in ticked]


def reading_parameters() -> dict[str, str]:
    """Return the text of the request's `sheet`, `header` and `encoding` parameters, by name."""
    return {name: request.values.get(name, "").strip() for name in ("sheet", "header", "encoding")}


def reading_options() -> RunOptions:
    """Return the sheet, header row and encoding chosen in the form, as options for reading the upload."""
    given = reading_parameters()
    encoding = given["encoding"] if given["encoding"] in _ENCODINGS else None
    return {"sheet": given["sheet"] or None, "header": int_parameter("header") or None, "encoding": encoding}


def fingerprint(draft: GuidedDraft) -> str:
    """Return a hash of a draft's column names and sample values.

    The form posts the hash back, to show that the curator saw these same columns.
    """
    shown = repr([(column.name, column.samples) for column in draft.columns])
    return blake2b(shown.encode(), digest_size=8).hexdigest()


def page_values(draft: GuidedDraft | None) -> dict[str, object]:
    """Return the template values for the page on which a curator checks an upload's columns.

    `draft` is None if the file could not be read.
    """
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
