"""Museum and archive catalogues as validated linked data.

The names in `__all__` are the public interface. Every submodule is internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dalod.item import Item
    from dalod.model import DalodError, Finding, MappingError, Position, ShapesError, SourceError
    from dalod.pipeline import convert, graph, items, validate
    from dalod.report.tally import Report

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
    "convert",
    "graph",
    "items",
    "validate",
]

_MODULES = {"Item": "item", "Report": "report.tally"} | dict.fromkeys(
    ("convert", "graph", "items", "validate"), "pipeline"
)


def __getattr__(name: str) -> object:
    """Import on first use, so that the command starts at once."""
    if name not in __all__:
        raise AttributeError(f"module 'dalod' has no attribute {name!r}")
    return getattr(import_module(f"dalod.{_MODULES.get(name, 'model')}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
