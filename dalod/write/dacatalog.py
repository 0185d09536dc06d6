"""DACatalog, the import format of Taiwan's union catalogue, by its DTD of 2003."""

from collections.abc import Callable

from dalod import item
from dalod.elements import DC
from dalod.memo import Memo
from dalod.terms import Nodes, text_of
from dalod.write.big5 import encode_big5
from dalod.write.writer import Settings
from dalod.write.xml import RecordWriter, content, escape_attribute

_Terms = tuple[str, ...]


class DaCatalog(RecordWriter):
    ending = ".dacatalog.xml"

    def __init__(self, settings: Settings) -> None:
        self._encode: Callable[[str], bytes] = str.encode
        if settings.encoding == "big5":
            self.encoding_name, self._encode = "Big5", encode_big5
        super().__init__(settings)
        self._lines = [(term, self._cached(name.title(), True)) for name, term in DC.items()]
        self._repeated = [(term, self._cached(name.title(), False)) for name, term in DC.items()]
        self._project = Memo(self._write_project)

    def record(self, graph: Nodes) -> bytes:
        term, about = next(iter(graph.items()))
        collection = graph.get(about.get(item.COLLECTION, ("",))[0], {})
        # The DTD requires a project, its creator and an id, so each has a stand-in.
        project = about.get(item.PROJECT) or collection.get(item.LABEL) or ('""',)
        creator = about.get(item.PROJECT_CREATOR) or about.get(DC["publisher"]) or ('""',)
        admin = ""
        if categories := about.get(item.CATEGORY):
            admin = f"    <Catalog>\n{_elements('Record', categories, '      ')}    </Catalog>\n"
        admin += _elements("DigiArchiveID", (about.get(item.ARCHIVE_ID) or about.get(item.ID) or (term,))[:1])
        for name, predicate in (("Hyperlink", item.HYPERLINK), ("ICON", item.ICON)):
            if predicate in about:
                admin += _elements(name, about[predicate][:1])
        layout = self._lines if item.LINES in about.get(item.LAYOUT, ()) else self._repeated
        return b"".join(
            [
                self._project[min(project), creator[0]],
                self._encode(admin),
                b"  </AdminDesc>\n  <MetaDesc>\n",
                *[written[about[predicate]] for predicate, written in layout if predicate in about],
                b"  </MetaDesc>\n</DACatalog>\n",
            ]
        )

    def _write_project(self, terms: tuple[str, str]) -> bytes:
        attributes = f'GenDate="{self.settings.date}" Creator="{escape_attribute(text_of(terms[1]))}"'
        return self._encode(
            f"<DACatalog>\n  <AdminDesc>\n    <Project {attributes}>{content(terms[0])}</Project>\n"
        )

    def _cached(self, name: str, lines: bool) -> Memo[_Terms, bytes]:
        def write(values: _Terms) -> bytes:
            joined = "\n".join(map(content, values)) if lines else ""
            return self._encode(f"    <{name}>{joined}</{name}>\n" if lines else _elements(name, values))

        return Memo(write)


def _elements(name: str, values: _Terms, indent: str = "    ") -> str:
    return "".join([f"{indent}<{name}>{content(value)}</{name}>\n" for value in values])
