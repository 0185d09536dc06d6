"""The errors that stop a job."""

from __future__ import annotations

from dalod.core.languages import Language
from dalod.core.messages import Text, verbatim
from dalod.core.position import Position


class DalodError(Exception):
    """Raised when a job cannot run. The message gives the place, the cause and the remedy."""

    def __init__(self, message: str | Text, position: Position | None = None) -> None:
        super().__init__(message, position)
        self.text = message if isinstance(message, Text) else verbatim(message)
        self.position = position

    def message(self, language: Language = "en") -> str:
        """Return the error's message in `language`, preceded by the file and line if they are known."""
        text = self.text.say(language)
        return f"{self.position}: {text}" if self.position else text

    def __str__(self) -> str:
        return self.message()


class SourceError(DalodError):
    """Raised when a source file cannot be read, or cannot be read to its end."""


class MappingError(DalodError):
    """Raised for a fault in the mapping, as opposed to one in the data."""


class ShapesError(DalodError):
    """Raised when the SHACL shapes cannot be loaded or run, or do not apply to any record."""
