"""The words in which the workbench says why a record is withheld, and how to publish it."""

from dalod.core.messages import Text, gettext
from dalod.store.holds import Hold

_REASONS = {
    Hold.BY_STAFF: (
        gettext("Held back by staff"),
        gettext("Somebody held this record back. Tick it on the Records page, and choose Publish."),
    ),
    Hold.BY_RULE: (
        gettext("Withheld by rule"),
        gettext("The collection's rule withholds this record. Correct the field that the rule reads."),
    ),
    Hold.BY_SOURCE: (
        gettext("Withheld at its source"),
        gettext(
            "The file that this record was loaded from withholds it. Correct that file, and load it again."
        ),
    ),
    Hold.WITH_COLLECTION: (
        gettext("Collection held back"),
        gettext("The whole collection is held back. Publish it on the Settings page."),
    ),
}


def hold_reasons(withheld: int) -> list[tuple[Text, Text]]:
    """Return a (label, advice on publishing) pair for each `Hold` flag that is set in `withheld`."""
    return [words for hold, words in _REASONS.items() if withheld & hold]
