"""The Simple Dublin Core output format, which follows the oai_dc XML schema."""

from collections.abc import Iterable
from functools import partial
from itertools import chain

from dalod.core.dublin_core import DC
from dalod.core.graphs import Graphs, Terms
from dalod.core.terms import PREFIXES
from dalod.write.formats import OUTPUT_FORMATS
from dalod.write.writer import join_columns, write_column
from dalod.write.xml import RecordWriter, content, elements, language_attribute

_NAMESPACE, _SCHEMA = OUTPUT_FORMATS["dc"].namespace, OUTPUT_FORMATS["dc"].schema

_OPEN = (
    f'<oai_dc:dc xmlns:oai_dc="{_NAMESPACE}" xmlns:dc="{PREFIXES["dc"]}"'
    f' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="{_NAMESPACE} {_SCHEMA}">\n'
).encode()


class SimpleDc(RecordWriter):
    """Writes each item's `dc:` elements as oai_dc XML."""

    def records(self, graphs: Graphs) -> Iterable[bytes]:
        """Return each item as an `<oai_dc:dc>` element."""
        columns = [write_column(graphs.column(term), partial(_element, name)) for name, term in DC.items()]
        return join_columns([[_OPEN] * len(graphs), *columns, [b"</oai_dc:dc>\n"] * len(graphs)])


def _element(name: str, values: list[Terms]) -> str:
    start, end = f"  <dc:{name}>", f"</dc:{name}>\n"
    if '"@' not in "".join(chain.from_iterable(values)):
        return elements(start, end + start, end, values)
    return "\0".join(
        "".join([f"  <dc:{name}{language_attribute(term)}>{content(term)}{end}" for term in terms])
        for terms in values
    )
