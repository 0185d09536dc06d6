"""The error message for a file whose exchange format is not the one that a run reads."""

from dalod.core.messages import Text, gettext
from dalod.read.exchange.standards import STANDARDS


def other_format(found: str, expected: str) -> Text:
    """Return the error message for a file in the format `found`, in a run that reads the format `expected`.

    Each argument is the name of an exchange format, or '' for any other format. They are not both ''.
    """
    if not found:
        return (
            gettext(
                "This run reads {expected}, and this file has no such records. "
                "Read the file in a run of its own, or name its format with --input-format."
            )
            .or_in_browser(
                gettext(
                    "This collection takes {expected}, and this file has no such records. Upload it under "
                    "“New collection” instead."
                )
            )
            .format(expected=STANDARDS[expected].label)
        )
    if not expected:
        return (
            gettext(
                "The format of this file is {found}, which this run does not read. Read the file in a run of its "
                "own, with no mapping or with a mapping that has `extends: {name}`."
            )
            .or_in_browser(
                gettext(
                    "The format of this file is {found}, which this collection does not take. Upload it under"
                    " “New collection” instead."
                )
            )
            .format(found=STANDARDS[found].label, name=found)
        )
    return (
        gettext(
            "The format of this file is {found}, and this run reads {expected}. Read the file in a run of its "
            "own, with no mapping or with a mapping that has `extends: {name}`."
        )
        .or_in_browser(
            gettext(
                "The format of this file is {found}, which this collection does not take. Upload it under "
                "“New collection” instead."
            )
        )
        .format(found=STANDARDS[found].label, expected=STANDARDS[expected].label, name=found)
    )
