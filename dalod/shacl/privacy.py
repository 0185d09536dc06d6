"""Keep private values out of SHACL results."""

from dalod.core.terms import PREFIXES, Nodes
from dalod.shacl.shapes import Shapes, ValidationResult
from dalod.shacl.validator import terms_in

_VOCABULARIES = tuple(f"<{namespace}" for namespace in PREFIXES.values())


def without_private_values(
    shapes: Shapes, result: ValidationResult, public: Nodes, full: Nodes
) -> ValidationResult:
    """Return a copy of a validation result in which every term not known to be public is replaced by ''.

    `public` and `full` are the record's graph without and with its private values. Removing only the known
    private values would not be enough, since a SPARQL query can compute new values from them.
    """
    # A value that the record has both in public and in private would give the private field away.
    private = {
        value
        for subject, about in full.items()
        for name, values in about.items()
        for value in values
        if value not in public.get(subject, {}).get(name, ())
    }
    stated = (term for values in shapes.nodes.get(result.shape, {}).values() for term in values)
    known = terms_in(public).union(stated, result.items or ()) - private

    def shown(term: str) -> str:
        return term if term in known else ""

    path = result.path
    if (result.constraint or result.component[0] == "<") and path.startswith("<"):
        # A query can bind ?path to a value.
        is_property = path.startswith(_VOCABULARIES) or any(path in about for about in full.values())
        path = path if is_property else shown(path)
    return result._replace(
        path=path,
        value=shown(result.value),
        focus=shown(result.focus),
        variables=tuple((name, path if name == "path" else shown(term)) for name, term in result.variables),
    )
