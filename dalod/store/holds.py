"""The reasons for which a stored record is kept from the public."""

from enum import IntFlag


class Hold(IntFlag):
    """Why a record is withheld. It is public only when no reason is left.

    The store keeps these numbers, so they never change.
    """

    NONE = 0
    BY_RULE = 1
    """The stored version of the record meets its mapping's `withhold` condition."""
    BY_SOURCE = 2
    """The source's version meets that condition, though it was not stored: it was rejected, or an edit was kept."""
    BY_STAFF = 4
    """Somebody held the record back in the workbench."""
    WITH_COLLECTION = 8
    """The record's whole collection is withheld."""
