"""The requests that a query's worker is sent, and the replies and errors that it sends back."""

from typing import Literal, NamedTuple

from dalod.core.errors import DalodError
from dalod.core.messages import Text, gettext, sentences
from dalod.core.position import Position

ROWS = "rows"
"""A format for tables: lines of JSON, first the columns' names and then each row's cells."""
EXCEL_CSV = "excel-csv"
"""CSV with a byte-order mark, in which text that looks like a formula is marked as text."""

QueryForm = Literal["solutions", "boolean", "graph"]
Reason = Literal["invalid", "update", "format", "limit", "busy", "failed"]


class Limits(NamedTuple):
    """The most time, memory and size of answer that one query may take. 0 is no limit."""

    seconds: float = 0
    megabytes: int = 0
    answer_bytes: int = 0


class Question(NamedTuple):
    """A SPARQL query, with the formats that its answer may have and the graphs that it reads."""

    query: str
    table_format: str | None
    """For SELECT and ASK: a media type, `ROWS` or `EXCEL_CSV`, or None if the asker can take none."""
    graph_format: str | None
    """The format of an answer to CONSTRUCT or DESCRIBE, or None if the asker can take none."""
    default_graphs: tuple[str, ...] = ()
    named_graphs: tuple[str, ...] = ()
    most_rows: int | None = None
    """The number of rows after which the format `ROWS` stops."""


class QueryJob(NamedTuple):
    """What a worker is sent: a query, the folder of the triple store to run it on, and its limits."""

    question: Question
    snapshot: str
    limits: Limits


class Start(NamedTuple):
    """The form and format of an answer.

    A worker sends this, then the answer as bytes, then `End`. A `QueryError` can come at any point.
    """

    form: QueryForm
    format: str


class End(NamedTuple):
    """A worker's last message for a query that succeeded."""

    holds_much_memory: bool
    """Whether the worker should be replaced, since only its end gives that memory back."""


class QueryError(DalodError):
    """A query was refused, stopped or failed. The message is fit to show to a visitor."""

    def __init__(self, reason: Reason, text: Text, position: Position | None = None) -> None:
        super().__init__(text, position)
        self.reason = reason
        # Pickle calls the constructor with these.
        self.args = (reason, text, position)


def over_time(limits: Limits) -> QueryError:
    """Make the error for a query that ran out of time."""
    return _stopped(
        gettext("The query was stopped at the time limit of {seconds:g} s.").format(seconds=limits.seconds)
    )


def over_memory(limits: Limits) -> QueryError:
    """Make the error for a query that ran out of memory."""
    if not limits.megabytes:
        return _stopped(gettext("The query was stopped at the machine's memory limit."))
    message = gettext("The query was stopped at the memory limit of {megabytes} MB.")
    return _stopped(message.format(megabytes=limits.megabytes))


def over_size(limits: Limits) -> QueryError:
    """Make the error for a query whose answer is too large."""
    message = gettext("The query was stopped at the size limit of {megabytes:g} MB for an answer.")
    return _stopped(message.format(megabytes=limits.answer_bytes / (1 << 20)))


def _stopped(cause: Text) -> QueryError:
    return QueryError(
        "limit", sentences(cause, gettext("Narrow its patterns, or ask for a part with LIMIT."))
    )
