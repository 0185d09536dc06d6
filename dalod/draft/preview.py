"""Convert a source's first record with a drafted mapping, to show what would be published."""

import tempfile
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from dalod.core.errors import DalodError
from dalod.core.item import WITHHELD, Item
from dalod.core.languages import Language
from dalod.core.messages import gettext
from dalod.output.write_errors import scratch_space
from dalod.read.source import Source
from dalod.report.phrases import visible
from dalod.run.options import RunOptions
from dalod.run.product import Product
from dalod.run.run import Run
from dalod.run.target import RunTarget

_VALUES_SHOWN = 6
_CHARACTERS_SHOWN = 90


def preview_lines(sources: Sequence[Source], yaml: str, options: RunOptions, language: Language) -> list[str]:
    """Return lines that show the Simple Dublin Core of the first record that the mapping `yaml` publishes.

    The record takes the same way as in `dalod convert`, so that a private value cannot appear.
    """
    try:
        item = _first_item(sources, yaml, options)
    except DalodError as error:
        return [
            gettext("The draft does not convert the source yet: {why}").format(why=error.text).say(language)
        ]
    if not item:
        return [gettext("The draft publishes no record. `dalod validate` with it says why.").say(language)]
    lines = [gettext("The first record, as it would be published:").say(language)]
    for element, values in item.dc.items():
        lines += (f"  {element:<12}{_shortened(value)}" for value in values[:_VALUES_SHOWN])
        if len(values) > _VALUES_SHOWN:
            lines.append(f"  {element:<12}… (+{len(values) - _VALUES_SHOWN})")
    return lines


def _first_item(sources: Sequence[Source], yaml: str, options: RunOptions) -> Item | None:
    with tempfile.TemporaryDirectory() as folder, scratch_space():
        mapping = Path(folder, "draft.yaml")
        mapping.write_text(yaml, "utf-8")
        run = Run(sources, mapping, "basic", options | {"jobs": 1})
        with closing(run.batches(RunTarget(Product(keep_graphs=True)))) as batches:
            graphs = (nodes for _, done in batches for nodes in done.graphs)
            public = (nodes for nodes in graphs if WITHHELD not in next(iter(nodes.values())))
            return next((Item(next(iter(nodes)), nodes) for nodes in public), None)


def _shortened(value: str) -> str:
    text = visible(" ".join(value.split()))
    return text if len(text) <= _CHARACTERS_SHOWN else text[: _CHARACTERS_SHOWN - 1] + "…"
