"""The DACatalog output format, which Taiwan's union catalogue imports. It follows the DTD of 2003."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial, reduce
from operator import add

from dalod.core import item
from dalod.core.dublin_core import DC
from dalod.core.graphs import Graphs, Terms, is_constant
from dalod.core.terms import text_of
from dalod.write.big5 import encode_big5
from dalod.write.writer import WriterSettings, join_columns, write_column
from dalod.write.xml import RecordWriter, content, elements, escape_attribute

_EMPTY = ('""',)


class DaCatalog(RecordWriter):
    """Writes DACatalog XML, in UTF-8 or Big5."""

    def __init__(self, settings: WriterSettings) -> None:
        self._encode: Callable[[str], bytes] = str.encode
        if settings.encoding == "big5":
            self.encoding_name, self._encode = "Big5", encode_big5
        super().__init__(settings)

    def records(self, graphs: Graphs) -> Iterable[bytes]:
        """Return each item as a `<DACatalog>` element."""
        column = graphs.column
        lines = [item.LINES in layout for layout in column(item.LAYOUT)]

        def element(name: str, values: Sequence[Terms], joined: bool = False) -> Sequence[bytes]:
            start, end = f"    <{name}>", f"</{name}>\n"
            return write_column(
                values, partial(elements, start, "\n" if joined else end + start, end), self._encode
            )

        def in_layout(name: str, values: Sequence[Terms]) -> Sequence[bytes]:
            if is_constant(lines):
                return element(name, values, lines[0])
            both = zip(element(name, values), element(name, values, True), strict=True)
            return [texts[joined] for texts, joined in zip(both, lines, strict=True)]

        # The DTD requires a project, its creator and an id, so each has a stand-in.
        names = _first(column(item.PROJECT), _collection_labels(graphs), [_EMPTY] * len(graphs))
        creators = _first(column(item.PROJECT_CREATOR), column(DC["publisher"]), [_EMPTY] * len(graphs))
        ids = _first(column(item.ARCHIVE_ID), column(item.ID), list(zip(graphs.items)))
        return join_columns(
            [
                write_column(list(map(add, names, creators)), self._projects, self._encode),
                write_column(column(item.CATEGORY), _catalog, self._encode),
                element("DigiArchiveID", ids),
                element("Hyperlink", _first(column(item.HYPERLINK))),
                element("ICON", _first(column(item.ICON))),
                [b"  </AdminDesc>\n  <MetaDesc>\n"] * len(graphs),
                *(in_layout(name.title(), column(term)) for name, term in DC.items()),
                [b"  </MetaDesc>\n</DACatalog>\n"] * len(graphs),
            ]
        )

    def _projects(self, values: list[Terms]) -> str:
        """Return a record's opening tags and `<Project>` element for each (name, creator) pair.

        A NUL character separates the records' texts.
        """
        return "\0".join(
            f'<DACatalog>\n  <AdminDesc>\n    <Project GenDate="{self.settings.date}" '
            f'Creator="{escape_attribute(text_of(creator))}">{content(name)}</Project>\n'
            for name, creator in values
        )


def _catalog(values: list[Terms]) -> str:
    start, end = "      <Record>", "</Record>\n"
    return elements(f"    <Catalog>\n{start}", end + start, f"{end}    </Catalog>\n", values)


def _collection_labels(graphs: Graphs) -> list[Terms]:
    if all(graphs.column(item.PROJECT)):
        return [()] * len(graphs)
    collections = zip(graphs.each, graphs.column(item.COLLECTION), strict=True)
    return [graph.get(min(terms, default=""), {}).get(item.LABEL, ()) for graph, terms in collections]


def _first(*choices: Sequence[Terms]) -> list[Terms]:
    """Return at most one value for each record: the first value in the first of `choices` that has any.

    Each of `choices` is a column with a tuple of values for each record. The DTD allows only one value.
    """
    return [
        terms[:1]
        for terms in reduce(lambda best, then: [a or b for a, b in zip(best, then, strict=True)], choices)
    ]
