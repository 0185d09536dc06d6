"""Run one query on Oxigraph and write its answer. This runs only in a worker process."""

import json
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import IO, Any

import pyoxigraph
from pyoxigraph import (
    Literal,
    NamedNode,
    QueryBoolean,
    QueryResultsFormat,
    QuerySolutions,
    QueryTriples,
    RdfFormat,
)

from dalod.core.messages import gettext
from dalod.core.terms import PREFIXES
from dalod.sparql import syntax, table
from dalod.sparql.job import EXCEL_CSV, ROWS, QueryError, QueryForm, Question, Start
from dalod.write.spreadsheet import XLSX, write_excel_csv
from dalod.write.xlsx import ExcelLimitError, write_xlsx

QueryResult = QuerySolutions | QueryBoolean | QueryTriples

_NUMBERS = {PREFIXES["xsd"] + name for name in ("integer", "decimal", "float", "double")}
_NO_TABLE_FORMAT = gettext("SELECT and ASK give a table, which has no such format. Ask for JSON or CSV.")
_NO_GRAPH_FORMAT = gettext(
    "CONSTRUCT and DESCRIBE give a graph, which has no such format. Ask for Turtle or JSON-LD."
)


def write_answer(
    store: pyoxigraph.Store, question: Question, start: Callable[[Start], None], out: IO[bytes]
) -> None:
    """Run a SPARQL query, call `start` with the answer's form and format, and write the answer to `out`."""
    syntax.refuse_service(question.query)
    try:
        result = store.query(question.query, prefixes=syntax.PREDECLARED, **_dataset(question))
        form = _form(result)
        chosen = question.graph_format if form == "graph" else question.table_format
        if chosen is None:
            raise QueryError("format", _NO_GRAPH_FORMAT if form == "graph" else _NO_TABLE_FORMAT)
        start(Start(form, chosen))
        if chosen == ROWS:
            _write_rows(result, question.most_rows, out)
        elif chosen == EXCEL_CSV:
            write_excel_csv(out, table.for_spreadsheet(*_table(result)))
        elif chosen == XLSX:
            write_xlsx(out, table.for_spreadsheet(*_table(result)))
        elif isinstance(result, QueryTriples):
            pyoxigraph.serialize(result, out, RdfFormat.from_media_type(chosen), prefixes=_prefixes(chosen))
        else:
            result.serialize(out, QueryResultsFormat.from_media_type(chosen))
    except SyntaxError as error:
        raise syntax.explain_syntax_error(question.query, str(error)) from None
    except ExcelLimitError as error:
        raise QueryError("format", error.text) from None
    except OSError as error:
        # JSON-LD cannot hold a triple as a term.
        if "does not support" not in str(error):
            raise
        # Translators: {error} is Oxigraph's reason, in English, why a format cannot hold the answer.
        text = gettext("{error}. Ask for Turtle.").format(error=error)
        raise QueryError("format", text) from None
    except RuntimeError as error:
        text = gettext("The query cannot run: {error}. Rewrite that part.").format(error=error)
        raise QueryError("invalid", text) from None


def _dataset(question: Question) -> dict[str, Any]:
    """Return the arguments for `Store.query` that select the graphs to query.

    The graphs that the request names come first, then those in the query's FROM clauses. Without either, the
    union of all graphs is queried. The union is not always requested, because Oxigraph would let it override
    FROM.
    """
    if question.default_graphs or question.named_graphs:
        return {
            "default_graph": _graphs(question.default_graphs),
            "named_graphs": _graphs(question.named_graphs),
        }
    return {"use_default_graph_as_union": not syntax.names_its_dataset(question.query)}


def _graphs(names: Iterable[str]) -> list[NamedNode]:
    try:
        return [NamedNode(name) for name in dict.fromkeys(names)]
    except ValueError as error:
        text = gettext("A graph's name is no IRI ({error}). Give a collection's whole address.").format(
            error=error
        )
        raise QueryError("invalid", text) from None


def _form(result: QueryResult) -> QueryForm:
    if isinstance(result, QueryTriples):
        return "graph"
    return "boolean" if isinstance(result, QueryBoolean) else "solutions"


def _prefixes(media_type: str) -> dict[str, str] | None:
    return PREFIXES if media_type == "text/turtle" else None


def _write_rows(result: QueryResult, most: int | None, out: IO[bytes]) -> None:
    names, rows = _table(result)
    for line in chain([names], islice(rows, most)):
        out.write(json.dumps(line).encode() + b"\n")


def _table(result: QueryResult) -> tuple[list[str], Iterator[list[table.AnswerCell]]]:
    """Return the column names and the rows of any kind of answer."""
    rows: Iterable[Iterable[object]]
    if isinstance(result, QuerySolutions):
        names, rows = [variable.value for variable in result.variables], result
    elif isinstance(result, QueryBoolean):
        names, rows = ["answer"], [[Literal(bool(result))]]
    else:
        names, rows = ["subject", "predicate", "object"], result
    return names, (list(map(_cell, row)) for row in rows)


def _cell(term: object) -> table.AnswerCell:
    if isinstance(term, Literal):
        is_number = term.datatype.value in _NUMBERS
        return table.AnswerCell("number" if is_number else "text", term.value, term.language or "")
    if isinstance(term, NamedNode):
        return table.AnswerCell("iri", term.value, "")
    return table.AnswerCell("text", "" if term is None else str(term), "")
