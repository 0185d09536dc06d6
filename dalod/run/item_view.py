"""Work out how little of an RDF item a run needs, if the run only validates."""

from dalod.core import item
from dalod.core.dublin_core import DC
from dalod.read.source import ItemView
from dalod.shacl.literals import VALUE_CONSTRAINTS
from dalod.shacl.paths import direct_properties, parse_path
from dalod.shacl.scope import inner_shapes, looks_across_records, targets_items_only
from dalod.shacl.shapes import Shapes

_ALWAYS_READ = (item.TYPE, item.COLLECTION, item.ID, item.WITHHELD, item.ORDER, item.ICON, item.DATE_TEXT)
"""The properties, besides Simple Dublin Core, that a run reads whatever its shapes are."""

_PAIRS = ("equals", "disjoint", "lessThan", "lessThanOrEquals")
_QUOTE_NO_VALUE = {
    *("targetClass", "path", "message", "severity", "name", "description", "order", "group", "deactivated"),
    *("minCount", "maxCount", "hasValue", "qualifiedValueShape", "qualifiedMinCount", "qualifiedMaxCount"),
}
"""The SHACL properties that never give a finding which quotes a value."""
_UNDERSTOOD = {
    *(*_QUOTE_NO_VALUE, *VALUE_CONSTRAINTS, *_PAIRS),
    *("flags", "uniqueLang", "defaultValue", "property", "node", "not", "and", "or", "xone"),
}
"""The SHACL properties that read nothing but the values of the properties that the shapes name."""


def item_view(shapes: Shapes) -> ItemView | None:
    """Return what a validation by `shapes` can see of an item, or None if it may see the item's whole graph."""
    every = shapes.all_targeted()
    if any(
        not targets_items_only(shapes, each) or looks_across_records(shapes, each, None) for each in every
    ):
        return None
    # A link in Simple Dublin Core is replaced with its label.
    properties, labelled = set(_ALWAYS_READ), set(DC.values())
    for shape in every:
        parameters = shapes.parameters(shape)
        paths = [direct_properties(parse_path(shapes, path)) for path in parameters.get("path", ())]
        if not (all(paths) and _UNDERSTOOD.issuperset(parameters)):
            return None
        read = properties if _QUOTE_NO_VALUE.issuperset(parameters) else labelled
        read.update(*paths, *(parameters.get(name, ()) for name in _PAIRS))
        every += [inner for inner in inner_shapes(shapes, shape) if inner not in every]
    return ItemView(frozenset(properties | labelled), frozenset(labelled))
