"""The errors that stop a job."""

from __future__ import annotations

from dalod.core.languages import Language
from dalod.core.messages import Text, verbatim
from dalod.core.position import Position


class DalodError(Exception):
    """The job cannot run. The message gives the place, the cause and the remedy."""

    def __init__(self, message: str | Text, position: Position | None = None) -> None:
        super().__init__(message, position)
        self.text = message if isinstance(message, Text) else verbatim(message)
        self.position = position

    def message(self, language: Language = "en") -> str:
        text = self.text.say(language)
        return f"{self.position}: {text}" if self.position else text

    def __str__(self) -> str:
        return self.message()


class SourceError(DalodError):
    """A source file cannot be read, or read no further."""


class MappingError(DalodError):
    """The mapping is at fault, and not the data."""


class ShapesError(DalodError):
    """The shapes cannot be loaded or run, or apply to nothing."""
