"""Run a query, and give its answer as rdflib's objects."""

from contextlib import closing
from functools import cache
from io import BytesIO

import pyoxigraph
from pyoxigraph import QueryResultsFormat, RdfFormat
from rdflib import XSD, BNode, Literal, URIRef, Variable
from rdflib.query import Result
from rdflib.term import Identifier

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.core.rdflib_terms import to_graph
from dalod.core.silence_warnings import silenced
from dalod.sparql.job import QueryError, Question
from dalod.sparql.limits import Limits
from dalod.sparql.pool import SnapshotSource, Worker

_TRIPLE_AS_TERM = gettext("The answer has a triple as a term, which rdflib cannot hold. Ask for its parts.")


def run_query(store: SnapshotSource, query: str) -> Result:
    """Return the answer to a query of any form, or raise `DalodError`.

    The query runs in a worker, so that Ctrl-C stops it, and a crash does not end the caller's program.
    """
    question = Question(query, QueryResultsFormat.JSON.media_type, RdfFormat.N_TRIPLES.media_type)
    answer = BytesIO()
    with closing(Worker()) as worker:
        try:
            start = worker.run(store, question, Limits(), answer.write)
        except QueryError as error:
            raise DalodError(error.text) from None
    answer.seek(0)
    # rdflib logs a traceback for each date that Python cannot hold, and BCE dates are valid.
    with silenced("rdflib.term"):
        return _graph_result(answer) if start.form == "graph" else _table_result(answer)


def _graph_result(answer: BytesIO) -> Result:
    result, term = Result("CONSTRUCT"), cache(_rdflib_term)
    result.graph = to_graph(())
    for quad in pyoxigraph.parse(answer, RdfFormat.N_TRIPLES, lenient=True):
        result.graph.add((term(quad.subject), term(quad.predicate), term(quad.object)))
    return result


def _table_result(answer: BytesIO) -> Result:
    parsed = pyoxigraph.parse_query_results(answer, QueryResultsFormat.JSON)
    if isinstance(parsed, pyoxigraph.QueryBoolean):
        result = Result("ASK")
        result.askAnswer = bool(parsed)
        return result
    result, term = Result("SELECT"), cache(_rdflib_term)
    result.vars = names = [Variable(variable.value) for variable in parsed.variables]
    result.bindings = [
        {name: term(value) for name, value in zip(names, row, strict=True) if value is not None}
        for row in parsed
    ]
    return result


def _rdflib_term(term: object) -> Identifier:
    if isinstance(term, pyoxigraph.NamedNode):
        return URIRef(term.value)
    if isinstance(term, pyoxigraph.BlankNode):
        return BNode(term.value)
    if not isinstance(term, pyoxigraph.Literal):
        raise DalodError(_TRIPLE_AS_TERM)
    is_plain = term.language or term.datatype.value == str(XSD.string)
    return Literal(term.value, term.language, None if is_plain else term.datatype.value, normalize=False)
