"""What a worker is asked, what it answers, and how both cross the pipe."""

import pickle
from typing import IO, Literal, NamedTuple

from dalod.core.errors import DalodError
from dalod.core.messages import Text, legacy_pair
from dalod.core.position import Position

ROWS = "rows"
"""A format for tables: lines of JSON, first the columns' names and then each row's cells."""
EXCEL_CSV = "excel-csv"
"""CSV with a byte-order mark, in which text that looks like a formula is marked as text."""

QueryForm = Literal["solutions", "boolean", "graph"]
Reason = Literal["invalid", "update", "format", "limit", "busy", "failed"]


class Limits(NamedTuple):
    """0 is no limit."""

    seconds: float = 0
    megabytes: int = 0
    answer_bytes: int = 0


class Question(NamedTuple):
    query: str
    table_format: str | None
    """For SELECT and ASK: a media type, `ROWS` or `EXCEL_CSV`, or None if the asker can take none."""
    graph_format: str | None
    """The same, for CONSTRUCT and DESCRIBE."""
    default_graphs: tuple[str, ...] = ()
    named_graphs: tuple[str, ...] = ()
    most_rows: int | None = None
    """Where `ROWS` stops."""


class QueryJob(NamedTuple):
    question: Question
    snapshot: str
    limits: Limits


class Start(NamedTuple):
    """A worker sends this, then the answer as bytes, then `End`. A `QueryError` can come at any point."""

    form: QueryForm
    format: str


class End(NamedTuple):
    swollen: bool
    """The worker holds much memory, which only its end gives back."""


class QueryError(DalodError):
    """A query has no answer. The message is fit for a visitor."""

    def __init__(self, reason: Reason, text: Text, position: Position | None = None) -> None:
        super().__init__(text, position)
        self.reason = reason
        # What pickle makes it from.
        self.args = (reason, text, position)


def send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def over_time(limits: Limits) -> QueryError:
    return _over(f"time limit of {limits.seconds:g} s", f"時間上限（{limits.seconds:g} 秒）")


def over_memory(limits: Limits) -> QueryError:
    if not limits.megabytes:
        return _over("machine's memory limit", "本機的記憶體上限")
    return _over(f"memory limit of {limits.megabytes} MB", f"記憶體上限（{limits.megabytes} MB）")


def over_size(limits: Limits) -> QueryError:
    size = f"{limits.answer_bytes / (1 << 20):g} MB"
    return _over(f"size limit of {size} for an answer", f"結果大小上限（{size}）")


def _over(english: str, chinese: str) -> QueryError:
    text = legacy_pair(
        f"The query was stopped at the {english}. Narrow its patterns, or ask for a part with LIMIT.",
        f"查詢已達{chinese}而中止。請縮小查詢範圍，或以 LIMIT 只取一部分。",
    )
    return QueryError("limit", text)
