"""What to say of a failed constraint when its shape has no message."""

from dalod.core.messages import Text, gettext, legacy_pair
from dalod.core.terms import abbreviate, text_of
from dalod.shacl.shapes import Shapes, ValidationResult

# {0} is what was checked, and {1} the constraint's parameter.
_MESSAGES = {
    "MinCount": gettext("{0} needs at least {1} values."),
    "MaxCount": gettext("{0} has too many values: the most allowed is {1}."),
    "Class": gettext("{0} must be a {1}."),
    "Datatype": gettext("{0} must be a well-formed {1}."),
    "NodeKind": gettext("{0} must be of the kind {1}."),
    "MinExclusive": gettext("{0} must be more than {1}."),
    "MinInclusive": gettext("{0} must be at least {1}."),
    "MaxExclusive": gettext("{0} must be less than {1}."),
    "MaxInclusive": gettext("{0} must be at most {1}."),
    "MinLength": gettext("{0} must have at least {1} characters."),
    "MaxLength": gettext("{0} must have at most {1} characters."),
    "Pattern": gettext("{0} must match the pattern {1}."),
    "LanguageIn": gettext("{0} must be in one of these languages: {1}."),
    "UniqueLang": gettext("{0} has two values in one language."),
    "Equals": gettext("{0} must have the same values as {1}."),
    "Disjoint": gettext("{0} must share no value with {1}."),
    "LessThan": gettext("{0} must be less than {1}."),
    "LessThanOrEquals": gettext("{0} must not be more than {1}."),
    "HasValue": gettext("{0} must include {1}."),
    "In": gettext("{0} must be one of: {1}."),
    "Closed": gettext("{0} is not allowed here."),
    "QualifiedMinCount": gettext("{0} needs at least {1} of a certain kind."),
    "QualifiedMaxCount": gettext("{0} may have at most {1} of a certain kind."),
}
_OTHER = gettext("{0} does not meet the rule {1}.")
_LISTED = 12


def default_message(shapes: Shapes, result: ValidationResult, name: Text) -> Text:
    pattern = _MESSAGES.get(result.component, _OTHER)
    parameter = result.component[0].lower() + result.component[1:]
    if pattern is _OTHER:
        rule = (
            abbreviate(result.component)
            if parameter[0] == "<"
            else f"sh:{parameter.replace('sPARQL', 'sparql')}"
        )
        shown = f"{rule} ({abbreviate(result.shape)})" if result.shape.startswith("<") else rule
    else:
        terms = [
            term for value in shapes.get(result.shape, parameter) for term in shapes.members(value) or [value]
        ]
        words = [text_of(term) if term[0] == '"' else abbreviate(term) for term in terms]
        shown = ", ".join(words[:_LISTED]) + ("…" if words[_LISTED:] else "")
    return legacy_pair(pattern.en.format(name.en, shown), pattern.zh.format(name.zh, shown))
