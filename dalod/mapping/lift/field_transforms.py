"""Run a field's transforms on a cell, and turn a transform's failure into a fault of the record."""

from dalod.core.faults import Fault
from dalod.core.messages import Text, gettext, sentences, verbatim
from dalod.core.records import RepetitionPath
from dalod.mapping.clean_text import FORBIDDEN, drop_forbidden
from dalod.mapping.field import Field
from dalod.mapping.transforms.registry import Transform

_LONGEST_DETAIL = 300


class _TransformFailed(Exception):
    """The error for a transform that raised an exception or returned the wrong type.

    `cause` never quotes the cell's value. `detail` may quote it.
    """

    def __init__(self, cause: Text, detail: str = "") -> None:
        self.cause = cause
        self.detail = " ".join(FORBIDDEN.sub("", detail).split())[:_LONGEST_DETAIL]


def apply_transforms(
    field: Field, text: str, path: RepetitionPath
) -> tuple[list[tuple[str, RepetitionPath]], tuple[Fault, ...]]:
    """Run a field's transforms on a text, and return the `(text, repetition path)` results and any faults.

    If a transform fails, no text is returned, so that `--keep-rejected` cannot publish what the transform
    should have removed. The caller must blank a fault's value and detail if the field is private.
    """
    pieces = [(text, path)]
    faults: tuple[Fault, ...] = ()
    for transform in field.transform:
        try:
            results = [result for piece in pieces for result in _call(transform, *piece)]
        except _TransformFailed as failure:
            message = gettext("{field} cannot go through the transform {name}:")
            message = sentences(message.format(field=field.source_label, name=transform.name), failure.cause)
            detail = verbatim(failure.detail) if failure.detail else None
            return [], (Fault("error", "transform-failed", message, field.source_label, text, detail),)
        pieces = []
        for result, place in results:
            clean, dropped = drop_forbidden(result, field.name)
            faults += dropped
            if clean := clean.strip():
                pieces.append((clean, place))
    return pieces, faults


def _call(transform: Transform, text: str, path: RepetitionPath) -> list[tuple[str, RepetitionPath]]:
    """Call one transform on a text, and return its results as `(text, repetition path)` pairs.

    If the transform returns a list, each entry's index is appended to `path`, as the `split` option does.
    Raise `_TransformFailed` if a plug-in fails or the result has the wrong type.
    """
    # A missing plug-in stops the job. No record is at fault, and a store must not lose the field's values.
    function = transform.load()
    try:
        result = function(text)
    except (Exception, SystemExit) as error:
        if not transform.plugin:
            raise
        raise _TransformFailed(transform.plugin.failure(error, with_text=False), str(error)) from None
    if result is None:
        return []
    if isinstance(result, str):
        return [(result, path)]
    if not isinstance(result, list):
        raise _wrong_type(transform, type(result).__name__)
    for entry in result:
        if not isinstance(entry, str):
            raise _wrong_type(transform, f"list[{type(entry).__name__}]")
    return [(entry, (*path, index)) for index, entry in enumerate(result)]


def _wrong_type(transform: Transform, returned: str) -> _TransformFailed:
    message = gettext(
        "The plug-in {name} returned {type}, and must return str, list[str] or None. Tell its authors."
    )
    return _TransformFailed(message.format(name=transform.name, type=returned))
