"""What to say of a failed constraint when its shape has no message."""

from dalod.model import Text
from dalod.shacl.shapes import Result, Shapes
from dalod.terms import abbreviate, text_of

# {0} is what was checked, and {1} the constraint's parameter.
_MESSAGES = {
    "MinCount": Text("{0} needs at least {1} values.", "{0} 至少需要 {1} 個值。"),
    "MaxCount": Text(
        "{0} has too many values: the most allowed is {1}.", "{0} 的值太多，最多只能有 {1} 個。"
    ),
    "Class": Text("{0} must be a {1}.", "{0} 必須屬於 {1} 類別。"),
    "Datatype": Text("{0} must be a well-formed {1}.", "{0} 必須是格式正確的 {1}。"),
    "NodeKind": Text("{0} must be of the kind {1}.", "{0} 的節點種類必須是 {1}。"),
    "MinExclusive": Text("{0} must be more than {1}.", "{0} 必須大於 {1}。"),
    "MinInclusive": Text("{0} must be at least {1}.", "{0} 不得小於 {1}。"),
    "MaxExclusive": Text("{0} must be less than {1}.", "{0} 必須小於 {1}。"),
    "MaxInclusive": Text("{0} must be at most {1}.", "{0} 不得大於 {1}。"),
    "MinLength": Text("{0} must have at least {1} characters.", "{0} 至少要有 {1} 個字元。"),
    "MaxLength": Text("{0} must have at most {1} characters.", "{0} 最多只能有 {1} 個字元。"),
    "Pattern": Text("{0} must match the pattern {1}.", "{0} 必須符合樣式 {1}。"),
    "LanguageIn": Text("{0} must be in one of these languages: {1}.", "{0} 的語言必須是下列之一：{1}。"),
    "UniqueLang": Text("{0} has two values in one language.", "{0} 有兩個語言相同的值。"),
    "Equals": Text("{0} must have the same values as {1}.", "{0} 的值必須與 {1} 相同。"),
    "Disjoint": Text("{0} must share no value with {1}.", "{0} 的值不得與 {1} 相同。"),
    "LessThan": Text("{0} must be less than {1}.", "{0} 必須小於 {1}。"),
    "LessThanOrEquals": Text("{0} must not be more than {1}.", "{0} 不得大於 {1}。"),
    "HasValue": Text("{0} must include {1}.", "{0} 必須包含 {1}。"),
    "In": Text("{0} must be one of: {1}.", "{0} 必須是下列之一：{1}。"),
    "Closed": Text("{0} is not allowed here.", "此處不允許 {0}。"),
    "QualifiedMinCount": Text(
        "{0} needs at least {1} of a certain kind.", "{0} 至少需要 {1} 個符合條件的值。"
    ),
    "QualifiedMaxCount": Text(
        "{0} may have at most {1} of a certain kind.", "{0} 最多只能有 {1} 個符合條件的值。"
    ),
}
_OTHER = Text("{0} does not meet the rule {1}.", "{0} 不符合規則 {1}。")
_LISTED = 12


def default_message(shapes: Shapes, result: Result, name: Text) -> Text:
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
    return Text(pattern.en.format(name.en, shown), pattern.zh.format(name.zh, shown))
