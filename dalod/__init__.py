"""Museum and archive catalogues as validated linked data.

The names in `__all__` are the public interface. Every submodule is internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dalod.core.errors import DalodError, MappingError, ShapesError, SourceError
    from dalod.core.faults import Finding
    from dalod.core.item import Item
    from dalod.core.position import Position
    from dalod.draft.api import draft_mapping
    from dalod.pipeline import convert, graph, items, validate
    from dalod.report.run_report import Report
    from dalod.store_api import Store

__version__ = "0.2.0"
__all__ = [
    "DalodError",
    "Finding",
    "Item",
    "MappingError",
    "Position",
    "Report",
    "ShapesError",
    "SourceError",
    "Store",
    "convert",
    "draft_mapping",
    "graph",
    "items",
    "validate",
]

_MODULES = {
    "core.errors": ("DalodError", "MappingError", "ShapesError", "SourceError"),
    "core.faults": ("Finding",),
    "core.item": ("Item",),
    "core.position": ("Position",),
    "draft.api": ("draft_mapping",),
    "pipeline": ("convert", "graph", "items", "validate"),
    "report.run_report": ("Report",),
    "store_api": ("Store",),
}


def __getattr__(name: str) -> object:
    """Import a public name when it is first used, so that the `dalod` command starts quickly."""
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"dalod.{module}"), name)
    raise AttributeError(f"module 'dalod' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
