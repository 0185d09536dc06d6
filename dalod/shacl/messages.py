"""The default messages for failed constraints, for shapes that have no `sh:message`."""

from collections.abc import Callable

from dalod.core.messages import Text, gettext, ngettext
from dalod.core.terms import abbreviate, text_of
from dalod.shacl.shapes import Shapes, ValidationResult

_MESSAGES = {
    # Translators: in these messages, {name} is what was checked, and {expected} is the rule's parameter.
    "MaxCount": gettext("{name} has too many values: the most allowed is {expected}."),
    "Class": gettext("{name} must be a {expected}."),
    "Datatype": gettext("{name} must be a well-formed {expected}."),
    "NodeKind": gettext("{name} must be of the kind {expected}."),
    "MinExclusive": gettext("{name} must be more than {expected}."),
    "MinInclusive": gettext("{name} must be at least {expected}."),
    "MaxExclusive": gettext("{name} must be less than {expected}."),
    "MaxInclusive": gettext("{name} must be at most {expected}."),
    "Pattern": gettext("{name} must match the pattern {expected}."),
    "LanguageIn": gettext("{name} must be in one of these languages: {expected}."),
    "UniqueLang": gettext("{name} has two values in one language."),
    "Equals": gettext("{name} must have the same values as {expected}."),
    "Disjoint": gettext("{name} must share no value with {expected}."),
    "LessThan": gettext("{name} must be less than {expected}."),
    "LessThanOrEquals": gettext("{name} must not be more than {expected}."),
    "HasValue": gettext("{name} must include {expected}."),
    "In": gettext("{name} must be one of: {expected}."),
    "Closed": gettext("{name} is not allowed here."),
    "QualifiedMinCount": gettext("{name} needs at least {expected} of a certain kind."),
    "QualifiedMaxCount": gettext("{name} may have at most {expected} of a certain kind."),
}
_COUNTED: dict[str, Callable[[Text, int], Text]] = {
    "MinCount": lambda name, count: ngettext(
        "{name} needs at least {count} value.", "{name} needs at least {count} values.", count, name=name
    ),
    "MinLength": lambda name, count: ngettext(
        "{name} must have at least {count} character.",
        "{name} must have at least {count} characters.",
        count,
        name=name,
    ),
    "MaxLength": lambda name, count: ngettext(
        "{name} must have at most {count} character.",
        "{name} must have at most {count} characters.",
        count,
        name=name,
    ),
}
_MOST_LISTED = 12


def default_message(shapes: Shapes, result: ValidationResult, name: Text) -> Text:
    """Return the message for a failed constraint whose shape has no `sh:message`.

    `name` is what the message calls the property, record or node that failed.
    """
    parameter = result.component[0].lower() + result.component[1:]
    values = shapes.get(result.shape, parameter)
    if counted := _COUNTED.get(result.component):
        return counted(name, int(text_of(values[0])))
    if message := _MESSAGES.get(result.component):
        terms = [term for value in values for term in shapes.members(value) or [value]]
        words = [text_of(term) if term[0] == '"' else abbreviate(term) for term in terms]
        expected = ", ".join(words[:_MOST_LISTED]) + ("…" if words[_MOST_LISTED:] else "")
        return message.format(name=name, expected=expected)
    rule = (
        abbreviate(result.component) if parameter[0] == "<" else f"sh:{parameter.replace('sPARQL', 'sparql')}"
    )
    if result.shape.startswith("<"):
        rule = f"{rule} ({abbreviate(result.shape)})"
    return gettext("{name} does not meet the rule {rule}.").format(name=name, rule=rule)
