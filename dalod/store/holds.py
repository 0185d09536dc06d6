"""The reasons for which a stored record is kept from the public."""

from enum import IntFlag


class Hold(IntFlag):
    """The reasons for withholding a record, as bit flags. A record is public only if no flag is set.

    The store keeps these numbers, so they never change.
    """

    NONE = 0
    BY_RULE = 1
    """The stored version of the record meets its mapping's `withhold` condition."""
    BY_SOURCE = 2
    """The record meets the `withhold` condition in a version that was not stored.

    This happens when a load rejects the source's version of the record, or keeps the staff's edit instead.
    """
    BY_STAFF = 4
    """Somebody held the record back in the workbench."""
    WITH_COLLECTION = 8
    """The record's whole collection is withheld."""
