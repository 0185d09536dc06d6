"""What a field's options do to its values, in words."""

from collections.abc import Iterator

from dalod.core.messages import Text, gettext
from dalod.crosswalk import phrases
from dalod.crosswalk.fields import withheld_by
from dalod.crosswalk.phrases import listed, quoted, say, separator
from dalod.mapping.spec import DEFAULT_NULLS, UNIT_ALONE, Field, Mapping

OR = gettext(" or ")
AND = gettext(" and ")

_ORDERS = {"dmy": gettext("day, month, year"), "mdy": gettext("month, day, year")}


def null_values(nulls: tuple[str, ...]) -> Text:
    unit = say("a unit without a number", "沒有數值的單位")
    return listed((unit if text == UNIT_ALONE else quoted(text) for text in nulls), OR)


def usual_nulls(mapping: Mapping) -> tuple[str, ...]:
    """The list that most fields have, which the report gives once."""
    lists = [field.nulls for field in mapping.fields.values()]
    return max(lists, key=lists.count, default=DEFAULT_NULLS)


def look_up(field: Field, mapping: Mapping) -> Text:
    keys = listed(map(phrases.field, mapping.tables[field.table].match), AND)
    table = say("the table {}", "{}資料表", quoted(field.table))
    if not field.name.endswith(field.column):
        table = say("the column {} of {}", "{1}的{0}欄", quoted(field.column), table)
    return say(
        "Where the record lacks it, look it up by {} in {}.", "紀錄本身未填時，以{}查{}。", keys, table
    )


def treatments(field: Field, mapping: Mapping, withheld: set[str]) -> Iterator[Text]:
    """In the order in which they are applied. No value that is `withheld` is quoted."""
    replaced = [pair for pair in field.replace if withheld.isdisjoint(pair)]
    if removed := [separator(old) for old, new in replaced if not new]:
        yield say("Remove {}.", "刪去{}。", listed(removed, AND))
    if swaps := [
        say("{} with {}", "{}換成{}", separator(old), separator(new)) for old, new in replaced if new
    ]:
        yield say("Replace {}.", "把{}。", listed(swaps))
    if field.split:
        yield say(
            "In the source, {} divides its values.",
            "來源以{}分隔各值。",
            listed(map(separator, field.split), OR),
        )
    yield from _left_out(field, usual_nulls(mapping), withheld)
    yield from _exchanges(field, withheld)
    if field.level_separator:
        yield say(
            "In the source, {} divides its levels; show {} between them.",
            "來源以{}分層，轉出時各層以{}相連。",
            *(separator(field.level_separator), separator(field.join or "-")),
        )
    if field.codes:
        yield say("Its values are terms of the code list {}.", "值取自代碼表{}。", quoted(field.codes))
    if field.type == "dcmitype":
        yield say("The value is a DCMI type.", "值採用 DCMI 型式詞彙。")
    if field.type == "date":
        yield from _dating(field)


def _left_out(field: Field, usual: tuple[str, ...], withheld: set[str]) -> Iterator[Text]:
    zeros = (text for text in field.exclude if text and text not in withheld)
    if more := tuple(text for text in (*field.nulls, *zeros) if text not in usual and text not in withheld):
        yield say("Here {} counts as empty too.", "此欄的{}也視為空值。", null_values(more))
    fewer = tuple(text for text in usual if text not in (*field.nulls, *field.exclude, *withheld))
    if fewer and not field.nulls:
        yield say("No value counts as empty here.", "此欄的值都不視為空值。")
    elif fewer:
        yield say("Here {} is a real value.", "此欄的{}是有效的值。", null_values(fewer))
    if count := len(withheld_by(field)):
        values = "1 value that the mapping names is" if count == 1 else "{} values that the mapping names are"
        yield say(values + " never exported.", "對照表指定的 {} 個值不轉出。", count)


def _exchanges(field: Field, withheld: set[str]) -> Iterator[Text]:
    pairs = [pair for pair in field.lookup.items() if pair[1] and withheld.isdisjoint(pair)]
    if pairs:
        olds: dict[str, list[str]] = {}
        for old, new in pairs:
            olds.setdefault(new, []).append(old)
        changes = listed(
            say("{} to {}", "{}改為{}", listed(map(quoted, olds[new]), OR), quoted(new)) for new in olds
        )
        yield say("Change {}.", "{}。", changes)
    if field.otherwise:
        yield say("Any other value becomes {}.", "其餘的值一律改為{}。", quoted(field.otherwise))
    elif field.otherwise is not None:
        yield say("Any other value is left out.", "其餘的值不轉出。")


def _dating(field: Field) -> Iterator[Text]:
    if field.calendar == "roc":
        yield say("Its years are those of the Republic (民國).", "年份為民國紀年。")
    if field.order in _ORDERS:
        yield say("Read it as {}.", "依{}的順序判讀。", _ORDERS[field.order])
    if field.edtf:
        yield say("Read it as EDTF.", "依 EDTF 判讀。")
    if field.hundreds == "century":
        yield say("<q>1400s</q> is a century.", "<q>1400s</q>指一百年。")
    elif field.hundreds == "decade":
        yield say("<q>1400s</q> is a decade.", "<q>1400s</q>指十年。")
    if field.leading_dash == "until":
        yield say("<q>-1952</q> means up to 1952.", "<q>-1952</q>指 1952 年以前。")
    elif field.leading_dash == "bc":
        yield say("<q>-640</q> means 640 B.C.", "<q>-640</q>指西元前 640 年。")
    if field.show == "iso":
        yield say(
            "Write the date in ISO 8601 (YYYY-MM-DD), and a range with <q>~</q>.",
            "日期改寫為 ISO 8601（YYYY-MM-DD），起迄以<q>~</q>相連。",
        )
    else:
        yield say("Keep the date as it is written.", "日期保留原本的寫法。")
    if field.agrees_with:
        yield say("Warn if it disagrees with {}.", "與{}不符時提出警告。", phrases.field(field.agrees_with))
