"""`dalod date`, which converts dates between calendars."""

import json
import sys
from collections.abc import Iterator
from functools import cache
from typing import Any

import click

from dalod.cli import options
from dalod.cli.terminal import language
from dalod.core.languages import Language
from dalod.core.messages import gettext, pgettext
from dalod.dates import CALENDARS, HUNDREDS, LEADING_DASHES, ORDERS, iso_day, parse
from dalod.dates.reasons import LEADING_DASH, for_command_line
from dalod.dates.span import DateOptions
from dalod.dates.western.leading_dash import is_doubtful

Period = tuple[int, int]

_LATEST_DAY = 5_373_484  # 9999-12-31
_STATUSES = {
    "ambiguous": gettext("ambiguous"),
    "invalid": gettext("invalid"),
    "unknown": gettext("unknown"),
}
_LABELS = {
    "warning": pgettext("a label in dalod date", "warning"),
    # Translators: the first and the last day of a date.
    "days": pgettext("a label in dalod date", "days"),
    "reign": pgettext("a label in dalod date", "reign"),
    "lunar": pgettext("a label in dalod date", "lunar"),
    "sexagenary": pgettext("a label in dalod date", "sexagenary"),
    # Translators: the calendar of the Republic of China, in which 1912 is year 1.
    "roc": pgettext("a label in dalod date", "ROC"),
    "japanese": pgettext("a label in dalod date", "Japanese"),
}
_MIN_LABEL_WIDTH = 6


def _period(context: click.Context, _: click.Parameter, text: str | None) -> Period | None:
    """Parse the `--period` option into its first and last day numbers. Return None if it is not given."""
    if text is None:
        return None
    reading = parse(text)
    if reading.reason:
        raise click.BadParameter(reading.reason.say(language(context)))
    return reading.earliest or 0, reading.latest or _LATEST_DAY


@click.command(short_help="Convert dates between calendars.")
@click.argument("texts", metavar="[TEXT]...", nargs=-1)
@click.option(
    "--format", "style", type=click.Choice(["text", "json"]), default="text", help="json is a line a date."
)
@click.option("--calendar", type=click.Choice(CALENDARS), help="Read bare years such as 63 as 民國.")
@click.option("--order", type=click.Choice(ORDERS), help="Whether 03/04/1986 has the day or the month first.")
@click.option(
    "--period", metavar="DATE", callback=_period, help="Settles a title used more than once, as in 西漢~東漢."
)
@click.option("--hundreds", type=click.Choice(HUNDREDS), help="Whether 1400s is a century or a decade.")
@click.option(
    "--leading-dash", type=click.Choice(LEADING_DASHES), help="Whether -1952 is up to 1952, or 1952 B.C."
)
@click.option("--edtf", is_flag=True, help="The dates are EDTF, where 2018-22 is a season.")
@options.lang
@click.pass_context
def date(
    context: click.Context,
    texts: tuple[str, ...],
    style: str,
    calendar: str | None,
    order: str | None,
    period: Period | None,
    hundreds: str | None,
    leading_dash: str | None,
    edtf: bool,
) -> None:
    """Convert dates between the Western, Chinese, 民國 and Japanese calendars.

    Without TEXT, read a date from each line of standard input. Put -- before a date that starts
    with a minus sign. Exits with 1 if any date is not read.
    """
    from dalod.report.phrases import visible

    if edtf and leading_dash:
        conflict = gettext(
            "EDTF has its own meaning for a dash before a year. Give either --edtf or --leading-dash."
        )
        raise click.UsageError(conflict.say(language(context)))
    given = DateOptions(calendar, order, period, hundreds, leading_dash, edtf)
    chosen, all_read = language(context), True
    for text in texts or _input_lines():
        found = _describe(text, given, chosen)
        all_read = all_read and found["status"] == "ok"
        if style == "json":
            click.echo(json.dumps(found, ensure_ascii=False))
        else:
            click.echo("\n".join(map(visible, _lines(found, chosen))))
    context.exit(0 if all_read else 1)


def _input_lines() -> Iterator[str]:
    """Yield each line of standard input.

    Blank lines are kept, so that each line of output matches a row of a pasted column.
    """
    for line in sys.stdin.buffer:
        yield line.decode("utf-8-sig", errors="replace").rstrip("\r\n")


def _bounds(first: int | None, last: int | None, edtf: str) -> dict[str, str | None]:
    """Return a date's `earliest`, `latest` and `edtf` JSON entries, from its day numbers and EDTF."""
    earliest, latest = (None if day is None else iso_day(day) for day in (first, last))
    return {"earliest": earliest, "latest": latest, "edtf": edtf or None}


def _describe(text: str, given: DateOptions, chosen: Language) -> dict[str, Any]:
    """Parse the date in `text`, and return the dict that `dalod date --format json` prints for it."""
    from dalod.dates.chinese.from_western import forms_of
    from dalod.dates.phrases import candidates

    status, first, last, edtf, _, reason = reading = parse(text, *given)
    # An argument that is not in the locale's encoding holds surrogates, which JSON cannot carry.
    shown = text.encode(errors="replace").decode()
    found: dict[str, Any] = {"text": shown, "status": status}
    if reason:
        found |= _bounds(None, None, "") | {"reason": for_command_line(reason).say(chosen)}
    else:
        found |= _bounds(first, last, edtf)
    if not (given.leading_dash or given.edtf) and is_doubtful(text, reading):
        found["warning"] = for_command_line(LEADING_DASH).say(chosen)
    if status == "ambiguous":
        found["candidates"] = [
            {"name": name} | _bounds(span.first, span.last, span.edtf)
            for name, span in candidates(text, given)
        ]
    elif status == "ok" and first is not None and last is not None:
        found |= {key: value for key, value in forms_of(first, last)._asdict().items() if value}
    return found


def _lines(found: dict[str, Any], chosen: Language) -> Iterator[str]:
    """Yield the lines that `dalod date --format text` prints for one date. `found` is from `_describe`."""
    if found["status"] != "ok":
        yield f"{found['text']}  {_STATUSES[found['status']].say(chosen)}"
        yield f"  {found['reason']}"
        return
    yield f"{found['text']}  {found['edtf']}"
    first, last = found["earliest"] or "..", found["latest"] or ".."
    if found["edtf"] not in (first, f"{first}/{last}"):
        found = found | {"days": f"{first}/{last}"}
    for key, label in _padded_labels(chosen).items():
        for value in found.get(key, ()) if key == "reign" else filter(None, [found.get(key)]):
            yield f"  {label}  {value}"


@cache
def _padded_labels(chosen: Language) -> dict[str, str]:
    """Return the labels of `dalod date`'s text output in the language `chosen`, padded to the same width.

    The width is measured in terminal columns, of which a Chinese character takes two.
    """
    from rich.cells import cell_len, set_cell_size

    labels = {key: label.say(chosen) for key, label in _LABELS.items()}
    width = max(_MIN_LABEL_WIDTH, *map(cell_len, labels.values()))
    return {key: set_cell_size(label, width) for key, label in labels.items()}
