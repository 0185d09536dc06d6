"""The type of the callback by which slow work reports its progress."""

from collections.abc import Callable

Progress = Callable[[int, int], object]
"""A function that is called with the number of records that are done, and the total number."""
