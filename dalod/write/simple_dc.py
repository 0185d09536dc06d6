"""Simple Dublin Core, by the oai_dc schema."""

from collections.abc import Callable

from dalod.elements import DC
from dalod.memo import Memo
from dalod.terms import PREFIXES, Nodes
from dalod.write.writer import Settings
from dalod.write.xml import RecordWriter, content, language_attribute

NAMESPACE = "http://www.openarchives.org/OAI/2.0/oai_dc/"
SCHEMA = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd"

_OPEN = (
    f'<oai_dc:dc xmlns:oai_dc="{NAMESPACE}" xmlns:dc="{PREFIXES["dc"]}"'
    f' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="{NAMESPACE} {SCHEMA}">\n'
).encode()


class SimpleDc(RecordWriter):
    ending = ".dc.xml"

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._elements = [(term, Memo(_element(name))) for name, term in DC.items()]

    def record(self, graph: Nodes) -> bytes:
        about = next(iter(graph.values()))
        elements = [written[about[term]] for term, written in self._elements if term in about]
        return b"".join([_OPEN, *elements, b"</oai_dc:dc>\n"])


def _element(name: str) -> Callable[[tuple[str, ...]], bytes]:
    def write(values: tuple[str, ...]) -> bytes:
        lines = [
            f"  <dc:{name}{language_attribute(value)}>{content(value)}</dc:{name}>\n" for value in values
        ]
        return "".join(lines).encode()

    return write
