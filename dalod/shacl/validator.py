"""Validate records one by one, each shape by the fastest engine that judges it exactly."""

from collections.abc import Sequence

from dalod.shacl.compiler import Check, Compiler
from dalod.shacl.literals import Unsupported
from dalod.shacl.scope import focus_nodes, targets_items_only
from dalod.shacl.shapes import Result, Shapes
from dalod.terms import Nodes


class Validator:
    """For shapes that one record is enough to judge, or, with `isolate`, that are to see one record only."""

    def __init__(
        self, shapes: Shapes, chosen: Sequence[str], engine: str = "auto", isolate: Sequence[str] = ()
    ) -> None:
        self._shapes = shapes
        self._chosen = [*chosen, *isolate]
        self._compiled: list[tuple[str, bool, Check]] = []
        self._isolated = list(isolate)
        self.left_to_reference: list[str] = []
        compiler = Compiler(shapes)
        for shape in chosen:
            try:
                if engine == "pyshacl":
                    raise Unsupported
                self._compiled.append((shape, targets_items_only(shapes, shape), compiler.compile(shape)))
            except Unsupported:
                self.left_to_reference.append(shape)

    def applying(self, graphs: Sequence[Nodes]) -> set[str]:
        """The shapes that have a focus node in any of the graphs."""
        shapes = self._shapes
        return {
            shape
            for shape in self._chosen
            if any(shapes.get(shape, "target") or focus_nodes(shapes, shape, graph) for graph in graphs)
        }

    def validate(self, graphs: Sequence[Nodes]) -> list[list[Result]]:
        """Each graph's results. A graph's first subject is its item."""
        results: list[list[Result]] = [[] for _ in graphs]
        items = [next(iter(graph)) for graph in graphs]
        for shape, items_only, check in self._compiled:
            undecided = []
            for index, graph in enumerate(graphs):
                try:
                    results[index] += (
                        check(graph, items[index]) if items_only else self._each_focus(shape, check, graph)
                    )
                except Unsupported:
                    undecided.append(index)
            self._by_reference([shape], graphs, undecided, results)
        self._by_reference(self.left_to_reference, graphs, range(len(graphs)), results)
        for index in range(len(graphs)) if self._isolated else ():
            self._by_reference(self._isolated, graphs, [index], results)
        return results

    def _each_focus(self, shape: str, check: Check, graph: Nodes) -> list[Result]:
        return [
            relative_to(next(iter(graph)), result._replace(focus=result.focus or focus))
            for focus in focus_nodes(self._shapes, shape, graph)
            for result in check(graph, focus)
        ]

    def _by_reference(
        self,
        shapes: Sequence[str],
        graphs: Sequence[Nodes],
        indexes: Sequence[int],
        results: list[list[Result]],
    ) -> None:
        """pySHACL is slow to start, so it gets the records together, and alone only where blame is unclear."""
        if not shapes or not indexes:
            return
        from dalod.shacl import reference

        index_of = {next(iter(graphs[index])): index for index in indexes}
        found = reference.validate(self._shapes, shapes, (graphs[index] for index in indexes))
        if len(indexes) == 1:
            results[indexes[0]] += (relative_to(next(iter(index_of)), result) for result in found)
            return
        shared = {result.focus for result in found if result.focus not in index_of}
        unclear = {index for index in indexes if shared and not shared.isdisjoint(terms_in(graphs[index]))}
        for result in found:
            if result.focus in index_of and index_of[result.focus] not in unclear:
                results[index_of[result.focus]].append(result._replace(focus=""))
        for index in sorted(unclear):
            self._by_reference(shapes, graphs, [index], results)


def relative_to(item: str, result: Result) -> Result:
    return result._replace(focus="") if result.focus == item else result


def terms_in(graph: Nodes) -> set[str]:
    return {value for about in graph.values() for values in about.values() for value in values}.union(graph)
