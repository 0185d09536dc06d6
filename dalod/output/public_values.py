"""Reduce a record's source values to those that its public graph shows."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

from dalod.core.records import Cell
from dalod.core.terms import Nodes, text_of
from dalod.mapping.clean_text import null_test, splitter
from dalod.mapping.field import Field
from dalod.mapping.images import without_restricted_images
from dalod.mapping.lift.entry_values import without_ids, without_listed_ids
from dalod.mapping.lift.field_transforms import apply_transforms
from dalod.mapping.lift.field_values import FieldReader, pieces_of
from dalod.mapping.rule import Rule
from dalod.mapping.spec import Mapping


class PublicValues:
    """A filter that removes from a record's source values whatever a mapping does not publish.

    `fields` lists the source fields that can be public, in the mapping's order. It leaves out private
    fields, and fields that are only declared. A field that is only tested under `when` keeps just the values
    that the test lists, since the graph shows their effect and the same graph cannot be made without them.
    """

    def __init__(self, mapping: Mapping) -> None:
        self._mapping = mapping
        rules = mapping.published_rules
        rules += [mapping.id] if mapping.id else []
        stated = [field for field in mapping.fields.values() if field.predicates]
        possible = self._sources([field.name for field in stated], rules, certain=False)
        self._always = self._sources([field.name for field in stated if not field.of], rules, certain=True)
        made = [rule for field in stated if not field.private for rule in field.value]
        self._tested: dict[str, set[str]] = {}
        for test in (test for outer in (*rules, *made) for rule in outer.walk() for test in rule.conditions):
            if test.values and not test.unless:
                self._tested.setdefault(test.field, set()).update(test.values)
        self._shown = possible
        possible = possible | self._tested.keys()
        self.fields = tuple(
            name for name in mapping.source_fields if name in possible - mapping.private_fields
        )
        self._readers = {name: FieldReader(mapping.fields[name], "urn:export") for name in self.fields}

    def filter(
        self, values: dict[str, tuple[Cell, ...]], graph: Callable[[], Nodes]
    ) -> dict[str, tuple[Cell, ...]]:
        """Return the public part of a record's `values`, which are keyed by the mapping's field names.

        `graph` returns the record's public graph. A field that the mapping publishes only for some
        records, as under `when` or `first`, is kept only if that graph shows its value.
        """
        graph_text = cache(lambda: _all_text(graph()))
        values = without_restricted_images(self._mapping, values)
        public = {}
        for name in self.fields:
            field = self._mapping.fields[name]
            cells = [
                (text, place, language)
                for typed, path, language in values.get(name, ())
                for text, place, _ in _published_cells(field, (typed, path, language))
                if text.strip() and self._is_public(name, text, graph_text)
            ]
            if cells:
                public[name] = tuple(cells)
        return public

    def _is_public(self, name: str, text: str, graph_text: Callable[[], str]) -> bool:
        """Return whether a cell's `text` in the field `name` is public. `graph_text` gives the graph's text."""
        if name in self._always or text.strip() in self._tested.get(name, ()):
            return True
        return name in self._shown and self._is_shown(name, text, graph_text())

    def _is_shown(self, name: str, text: str, graph_text: str) -> bool:
        """Return whether `graph_text` has a cell's `text`, as typed or as the field `name` displays it."""
        if text.strip() in graph_text:
            return True
        cells = without_ids([text], bool) if self._mapping.fields[name].chosen_from else [text]
        pieces = pieces_of(self._readers[name].read(cells).shown[0])
        return bool(pieces) and all(piece in graph_text for piece, _ in pieces)

    def _sources(self, names: Iterable[str], rules: Sequence[Rule], *, certain: bool) -> set[str]:
        """Return the non-private source fields whose values can appear in the fields `names` or in `rules`.

        With `certain`, return only the source fields whose values appear there for every record.
        """
        sure = [rule for rule in rules if not certain or not (rule.conditions or rule.first)]
        found: set[str] = set()
        for name in {*names, *(name for rule in sure for name in rule.shown)}:
            field = self._mapping.fields.get(name)
            if field is None or field.private:
                continue
            if not field.made:
                found.add(name)
            elif not (certain and _alters_text(field)):
                found |= self._sources((*field.levels, *field.coordinates), field.value, certain=certain)
        return found


def _alters_text(field: Field) -> bool:
    """Return whether a field has an option that can drop or rewrite a value."""
    return bool(
        field.exclude or field.transform or field.replace or field.lookup or field.otherwise is not None
    )


def _published_cells(field: Field, cell: Cell) -> list[Cell]:
    """Return a source cell without the text that the field's options keep from the public.

    `transform` and `replace` are applied, since a mapping may use them to blur or to remove text.
    """
    if not _alters_text(field):
        return [cell]
    typed, path, language = cell
    # Excluded values go first, because a transform could disguise them.
    text = _without_pieces(field, without_listed_ids(field, typed), null_test(field.exclude))
    results = (
        apply_transforms(field, text.strip(), path)[0] if field.transform and text.strip() else [(text, path)]
    )
    return [(_published_text(field, result), place, language) for result, place in results]


def _published_text(field: Field, text: str) -> str:
    """Apply `replace` to a text, and remove the values that `exclude`, `lookup` or `otherwise` hides."""
    for old, new in field.replace.items():
        text = text.replace(old, new)
    is_excluded = null_test(field.exclude)
    text = _without_pieces(field, text, lambda piece: is_excluded(piece) or field.lookup.get(piece) == "")
    if field.otherwise is None:
        return text
    is_null = null_test(field.nulls)
    pieces = _split(field, text)
    shown = [piece if piece in field.lookup or is_null(piece) else field.otherwise for piece in pieces]
    return text if shown == pieces else _join(field, shown)


def _without_pieces(field: Field, text: str, is_hidden: Callable[[str], bool]) -> str:
    """Return a cell's text without the values for which `is_hidden` is true.

    A separator stays for each removed value, so that the other values keep their positions.
    """
    if is_hidden(text.strip()):
        return ""
    pieces = _split(field, text)
    kept = ["" if is_hidden(piece) else piece for piece in pieces]
    return text if kept == pieces else _join(field, kept)


def _split(field: Field, text: str) -> list[str]:
    return [piece.strip() for piece in (splitter(field.split)(text) if field.split else [text])]


def _join(field: Field, pieces: list[str]) -> str:
    return "".join(field.split[:1]).join(pieces) if any(pieces) else ""


def _all_text(graph: Nodes) -> str:
    """Return the text of every literal and address that a graph has as an object, joined by NULs."""
    return "\0".join(text_of(term) for about in graph.values() for terms in about.values() for term in terms)
