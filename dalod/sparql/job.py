"""The requests that a query's worker is sent, and the replies and errors that it sends back."""

from typing import Literal, NamedTuple

from dalod.core.errors import DalodError
from dalod.core.messages import Text, gettext, sentences
from dalod.core.position import Position
from dalod.sparql.limits import Limits

ROWS = "rows"
"""The name of dalod's internal format for a table of query results.

Each line is JSON. The first line has the column names, and each later line has one row's cells.
"""
EXCEL_CSV = "excel-csv"
"""The name of the CSV format for Excel, which has a byte-order mark and escapes formula-like text."""

QueryForm = Literal["solutions", "boolean", "graph"]
Reason = Literal["invalid", "update", "format", "limit", "busy", "behind", "failed"]


class Question(NamedTuple):
    """A SPARQL query, with the formats that its answer may have and the graphs that it reads."""

    query: str
    table_format: str | None
    """The format of an answer to SELECT or ASK: a media type, `ROWS` or `EXCEL_CSV`.

    None means that the client accepts no table format.
    """
    graph_format: str | None
    """The format of an answer to CONSTRUCT or DESCRIBE, or None if the client accepts no graph format."""
    default_graphs: tuple[str, ...] = ()
    named_graphs: tuple[str, ...] = ()
    most_rows: int | None = None
    """The maximum number of rows in an answer in the format `ROWS`, or None for no limit."""


class QueryJob(NamedTuple):
    """A job for a worker process: a query, the folder of the triple store to run it on, and its limits."""

    question: Question
    snapshot: str
    limits: Limits


class Start(NamedTuple):
    """A worker's first message about a query, which gives the answer's form and format.

    The answer's bytes follow, and then `End`. The worker may send a `QueryError` instead at any point.
    """

    form: QueryForm
    format: str


class End(NamedTuple):
    """A worker's last message for a query that succeeded."""

    holds_much_memory: bool
    """Whether the worker uses so much memory that it should be replaced. Only exiting frees that memory."""


class QueryError(DalodError):
    """The error for a query that was refused, was stopped or failed. Visitors may see its message."""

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
    """Return the error for a query that hit a limit: the sentence `cause`, followed by advice."""
    return QueryError(
        "limit", sentences(cause, gettext("Narrow its patterns, or ask for a part with LIMIT."))
    )
