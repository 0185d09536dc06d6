"""Validate each record on its own, using compiled checks where they are exact and pySHACL otherwise."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from operator import add
from typing import TYPE_CHECKING

from dalod.core.graphs import Graphs
from dalod.core.terms import Nodes
from dalod.shacl.compiler import Compiler, ShapeCheck
from dalod.shacl.constraints import Check
from dalod.shacl.literals import Unsupported
from dalod.shacl.scope import focus_nodes, targets_items_only
from dalod.shacl.shapes import Results, Shapes, ValidationResult

if TYPE_CHECKING:
    from dalod.shacl.graph_validator import GraphValidator
    from dalod.shacl.pyshacl_engine import PyshaclValidator


class Validator:
    """Validates each record of a batch against the `chosen` shapes, which need no data from other records.

    The shapes in `isolate` could read other records, so a `GraphValidator` runs them on one record at a time.
    """

    def __init__(
        self, shapes: Shapes, chosen: Sequence[str], engine: str = "auto", isolate: Sequence[str] = ()
    ) -> None:
        self._shapes = shapes
        self._chosen = [*chosen, *isolate]
        self._compiled: list[tuple[str, Check, ShapeCheck | None]] = []
        self._isolated = list(isolate)
        self._engine = engine
        self._pyshacl_validators: dict[tuple[str, ...], PyshaclValidator] = {}
        self.left_to_reference = list(chosen)
        compiler = Compiler(shapes)
        for shape in chosen if engine != "pyshacl" else ():
            with suppress(Unsupported):
                for_items = compiler.compile_for_items(shape) if targets_items_only(shapes, shape) else None
                self._compiled.append((shape, compiler.compile(shape).check, for_items))
                self.left_to_reference.remove(shape)

    def applying(self, graphs: Graphs) -> set[str]:
        """Return the shapes that have a focus node in any of the graphs."""
        return {shape for shape in self._chosen if len(graphs) and self._applies(shape, graphs)}

    def _applies(self, shape: str, graphs: Graphs) -> bool:
        shapes = self._shapes
        if targets_items_only(shapes, shape) or shapes.get(shape, "target"):
            return True
        return any(focus_nodes(shapes, shape, graph) for graph in graphs.each)

    def validate(self, graphs: Graphs) -> list[Results]:
        """Return the validation results of each record, in the order of the graphs."""
        results: list[Results] = [()] * len(graphs)
        for shape, check, for_items in self._compiled:
            if for_items:
                with suppress(Unsupported):
                    for found in for_items(graphs):
                        results = list(map(add, results, found))
                    continue
            undecided = []
            for index, graph in enumerate(graphs.each):
                try:
                    results[index] += self._each_focus(shape, check, graph)
                except Unsupported:
                    undecided.append(index)
            self._run_pyshacl([shape], graphs, undecided, results)
        self._run_pyshacl(self.left_to_reference, graphs, range(len(graphs)), results)
        for index, graph in enumerate(graphs.each if self._isolated else ()):
            alone = self._graph_validator.validate_record(graph)
            results[index] += tuple(relative_to(graphs.items[index], result) for result in alone)
        return results

    @cached_property
    def _graph_validator(self) -> "GraphValidator":
        from dalod.shacl.graph_validator import GraphValidator

        return GraphValidator(self._shapes, self._isolated, self._engine)

    def _each_focus(self, shape: str, check: Check, graph: Nodes) -> Results:
        """Run a shape's compiled `check` on each of its focus nodes in one record's graph.

        Return the results.
        """
        return tuple(
            relative_to(next(iter(graph)), result._replace(focus=result.focus or focus))
            for focus in focus_nodes(self._shapes, shape, graph)
            for result in check(graph, focus)
        )

    def _pyshacl_validator(self, shapes: tuple[str, ...]) -> "PyshaclValidator":
        from dalod.shacl.pyshacl_engine import PyshaclValidator

        if shapes not in self._pyshacl_validators:
            self._pyshacl_validators[shapes] = PyshaclValidator(self._shapes, shapes)
        return self._pyshacl_validators[shapes]

    def _run_pyshacl(
        self,
        shapes: Sequence[str],
        graphs: Graphs,
        indexes: Sequence[int],
        results: list[Results],
    ) -> None:
        """Validate the records at `indexes` with pySHACL, and add each record's results to `results`.

        pySHACL is slow to start, so the records are validated together. A record is validated again on its
        own if it mentions a failing node that other records may share.
        """
        if not shapes or not indexes:
            return
        index_of = {next(iter(graphs.each[index])): index for index in indexes}
        found = self._pyshacl_validator(tuple(shapes)).validate(graphs.each[index] for index in indexes)
        if len(indexes) == 1:
            results[indexes[0]] += tuple(relative_to(next(iter(index_of)), result) for result in found)
            return
        shared = {result.focus for result in found if result.focus not in index_of}
        unclear = {
            index for index in indexes if shared and not shared.isdisjoint(terms_in(graphs.each[index]))
        }
        for result in found:
            if result.focus in index_of and index_of[result.focus] not in unclear:
                results[index_of[result.focus]] += (result._replace(focus=""),)
        for index in sorted(unclear):
            self._run_pyshacl(shapes, graphs, [index], results)


def relative_to(item: str, result: ValidationResult) -> ValidationResult:
    """Return a result with its focus set to '' if the focus node is the record's own item."""
    return result._replace(focus="") if result.focus == item else result


def terms_in(graph: Nodes) -> set[str]:
    """Return every subject and object in a graph."""
    return {value for about in graph.values() for values in about.values() for value in values}.union(graph)
