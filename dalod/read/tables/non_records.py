"""Recognise the rows of a table that are not records: totals, signature lines, notes and section headings."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from itertools import pairwise

from dalod.core.faults import Fault
from dalod.core.messages import gettext
from dalod.read.tables.column_roles import BLANK, ColumnRoles, are_numbered, count_filled, id_pattern

_LONGEST_LABEL = 200
_NUMERALS = "一二三四五六七八九十百壹貳贰參叁肆伍陸陆柒捌玖拾"
_NUMBER = re.compile(r"\d[\d,]*(?:\.\d+)?")
_CAPITALISED = re.compile(r"[A-Z][a-z]{2,}(?:[-/][A-Za-z][a-z]+)*")
_SPACE_IN_CHINESE = re.compile(r"(?<=[^\x00-\x7f]) (?=[^\x00-\x7f])")

# No message quotes its row, which may name a member of staff or give an insured sum.
_TOTAL = Fault(
    "info",
    "row-total",
    gettext(
        "This row looks like a total, and was skipped. To read it as a record, give --all-rows."
    ).or_in_browser(
        gettext(
            "This row looks like a total, and was skipped. To read it as a record, tick “Read every row” "
            "in the import's preview."
        )
    ),
)
_REMARK = Fault(
    "info",
    "row-remark",
    gettext(
        "This row looks like a signature line or a note, and was skipped. "
        "To read it as a record, give --all-rows."
    ).or_in_browser(
        gettext(
            "This row looks like a signature line or a note, and was skipped. To read it as a record, "
            "tick “Read every row” in the import's preview."
        )
    ),
)
HEADING = Fault(
    "info",
    "row-heading",
    gettext(
        "This row looks like a heading or a line of text, and was skipped. "
        "To read it as a record, give --all-rows."
    ).or_in_browser(
        gettext(
            "This row looks like a heading or a line of text, and was skipped. To read it as a record, "
            "tick “Read every row” in the import's preview."
        )
    ),
)


class _Patterns:
    """Regular expressions for the labels in rows that are not records, such as totals and headings.

    Each expression is matched against a whole cell that `_plain` has normalised.
    """

    total: re.Pattern[str]
    group_total: re.Pattern[str]
    amount: re.Pattern[str]
    caption: re.Pattern[str]
    bare_caption: re.Pattern[str]
    closing: re.Pattern[str]
    any_caption: re.Pattern[str]
    date: re.Pattern[str]
    remark: re.Pattern[str]
    ordinal: re.Pattern[str]
    counted: re.Pattern[str]
    section: re.Pattern[str]
    list_item: re.Pattern[str]
    label: re.Pattern[str]
    """The pattern of any total, caption or heading that may appear in the id column beside other cells."""

    def __init__(self, sources: dict[str, str]) -> None:
        self._sources = sources

    def __getattr__(self, name: str) -> re.Pattern[str]:
        # Compiling them all would add a tenth of a second to every run, and most tables need only a few.
        pattern = re.compile(self._sources[name])
        setattr(self, name, pattern)
        return pattern


@cache
def _patterns() -> _Patterns:
    lists = tomllib.loads(files("dalod.read.tables").joinpath("row_words.toml").read_text("utf-8"))
    word = {
        name: f"(?:{'|'.join(re.escape(_plain(each)) for each in sorted(words, key=len, reverse=True))})"
        for name, words in lists.items()
    }
    figures = rf"(?:[\d{_NUMERALS} ,.:;/()$¥€£%、。—–-]|{word['unit']}|{word['total']})*+"
    # A hyphen, or a digit straight after a Latin word, would make it an id such as SUM-1.
    after_label = rf"(?![-.]|(?<=[a-z])\d){figures}"
    ordinal = f"(?:[{_NUMERALS}]+|[甲乙丙丁戊己庚辛])"
    count = rf"(?:{word['total']} ?)?\d[\d,]* ?{word['unit']}"
    date = r"(?:中華民國|民國|令和)?[\d ]+年[\d ]+月[\d ]+日"
    sources = {
        "total": rf"(?:[(【\[*]|以上|本[頁页表冊册])* ?{word['total']}{after_label}[】\]]?"
        r"|\(?\d[\d,]* (?:rows|records|items|objects)(?: \w+ed| found| in all| in total)?[.)]?",
        "group_total": rf".+?(?<![a-z]){word['group_total']}{after_label}|{word['total']}(?: for | ?[:(])\D+"
        rf"|{word['group_total']}(?: [a-z ]+|[^\x00-\x7f]+)(?::{figures})?",
        "amount": figures,
        "caption": rf"\(?{word['caption']}(?: ?\d{{1,2}}| ?[{_NUMERALS}]|\(?[簽签][章名字]\)?)? ?[:)].*",
        "bare_caption": rf"(?:{word['caption']}[ :_]*)++",
        "closing": rf"[-=~( ]*{word['closing']}[-=~) ]*|page \d+ of \d+",
        # An id such as urn:123 has no space after its colon.
        "any_caption": r"[^\d:]{1,30}(?::|: .*|[^\x00-\x7f] ?:.*)",
        "date": r"(?:中華民國|民國|令和)?[\d 年月日./-]+",
        "remark": r"[※*].*[^\W\d].*|[-=~( ]*(?:end|以上)[-=~) ]*|第 ?\d+ ?[頁页].*|[-=_*—]{3,}"
        rf"|\D*{date}\D*|{word['caption']}(?:/\D+| \d+[-/]\d+[-/]\d.*)"
        r"|(?:prepared|compiled|checked|approved|printed|exported|generated) (?:by|on) .+",
        "ordinal": rf"\(?{ordinal}[、.)]?",
        "counted": rf"\D+?(?:[(:]| - )? ?{count}\)?",
        "section": rf"(?:{ordinal}[、.]|\({ordinal}\)) ?\d*[^\d\s].*"
        rf"|第 ?(?:{ordinal}|\d+) ?{word['section_after']}\D*"
        rf"|{word['section_before']} (?:\d+|[ivx]+|[a-z])(?:[:.]| [-–—]) .+"
        r"|\d\d?(?:(?:st|nd|rd|th)[ -]century| ?世[紀纪])\D*|\d+(?:'?s|年代)(?: \D+|[^\x00-\x7f]*)",
        "list_item": r"(?:\(?(?:\d{1,2}|[ivx]+|[a-z])(?:[.)、] |[.)、](?=[^\x00-\x7f]))|\d\.\d |[■□●○◆◇▼▲★【])"
        rf" ?[^\W\d]{{2}}.*|{word['section_before']} (?:\d\d?|[ivx]+|[a-z])",
    }
    labels = "total", "group_total", "caption", "bare_caption", "any_caption", "section", "ordinal"
    sources["label"] = "|".join(sources[name] for name in labels)
    return _Patterns(sources)


def _plain(cell: str) -> str:
    """Return a cell's text normalised for matching: shortened, in NFKC and lower case, with spaces tidied."""
    text = " ".join(unicodedata.normalize("NFKC", cell[:_LONGEST_LABEL]).casefold().split())
    return _SPACE_IN_CHINESE.sub("", text)


class NonRecords:
    """Recognises table rows that are not records, such as totals, notes and headings.

    A row is judged by its words, and by how it differs from the table's first rows. A row whose id has the
    table's usual pattern is always a record. If the ids have no pattern, a record might have only a title, so
    only unmistakable labels count.
    """

    def __init__(self, columns: ColumnRoles, first_rows: Sequence[list[str]]) -> None:
        self._columns = columns
        records = [cells for cells in first_rows if self._is_plainly_record(cells)]
        columns.learn_ids(records)
        counts = sorted(len(_filled(cells)) for cells in records) or [columns.width]
        self._usually_filled = counts[len(counts) // 2]
        # Text stands out in a column of numbers: the ids, or row numbers to their left.
        self._numbered_columns = {
            column
            for column in (0, columns.id_column)
            if are_numbered([cells[column] for cells in records if column in _filled(cells)])
        }

    @property
    def _patterns(self) -> _Patterns:
        return _patterns()

    def note_for(self, cells: list[str]) -> Fault | None:
        """Return the notice for skipping a total, note or heading row, or None if the row may be a record."""
        columns = self._columns
        if columns.width < 2 or columns.has_usual_id(cells) or not self._may_be_label(cells):
            return None
        if not (filled := _filled(cells)):
            return None
        texts = [_plain(cell) for cell in filled.values()]
        lacks_id = bool(columns.id_patterns)
        if lacks_id and self._labels_figures(filled.get(columns.id_column, ""), texts):
            return _TOTAL
        if lacks_id or len(texts) < self._usually_filled:
            if self._is_total(texts, lacks_id):
                return _TOTAL
            if self._is_remark(texts, lacks_id, lacks_id and min(filled) in self._numbered_columns):
                return _REMARK
        if len(texts) == 1 and self._is_heading(*next(iter(filled.items())), lacks_id):
            return HEADING
        if lacks_id and len(texts) * 2 <= self._usually_filled:
            if all(map(_NUMBER.fullmatch, texts)) and columns.has_id and columns.id_column not in filled:
                return _TOTAL  # A sum without a label.
            if self._is_section(texts):
                return HEADING
        return None

    def has_label(self, cells: list[str]) -> bool:
        """Return whether a row's own words mark it as a total, a signature line or a numbered heading."""
        texts = [_plain(cell) for cell in _filled(cells).values()]
        return bool(texts) and (
            self._is_total(texts, False) or self._is_remark(texts, False) or self._is_section(texts)
        )

    def _is_plainly_record(self, cells: list[str]) -> bool:
        """Return whether a row has several non-empty cells, and is unlike a total, note or heading."""
        texts = [_plain(cell) for cell in _filled(cells).values()]
        return len(texts) > 1 and not (
            self._is_total(texts, True)
            or self._labels_figures(texts[0], texts)
            or self._is_remark(texts, True, not id_pattern(texts[0]))
            or self._is_section(texts)
        )

    def _is_section(self, texts: list[str]) -> bool:
        """Return whether a row is a numbered heading, followed at most by figures or by its translation."""
        patterns = self._patterns
        if len(texts) == 2 and patterns.ordinal.fullmatch(texts[0]):
            return True
        is_translated = len(texts) == 2 and texts[1].isascii() and not texts[0].isascii()
        rest = texts[2 if is_translated else 1 :]
        return bool(patterns.section.fullmatch(texts[0])) and all(map(patterns.amount.fullmatch, rest))

    def _labels_figures(self, id: str, texts: list[str]) -> bool:
        """Return whether a row has a word like "Total" in its id cell, and mostly figures in its other cells.

        An example is `Total, 3 prints`.
        """
        patterns, label = self._patterns, _plain(id)
        others = [text for text in texts if text != label]
        words = [text for text in others if not (id_pattern(text) or patterns.amount.fullmatch(text))]
        return bool(patterns.total.fullmatch(label)) and len(words) * 2 < len(others)

    def _may_be_label(self, cells: list[str]) -> bool:
        """Return whether a row could be a total, note or heading, judging mainly by its id cell.

        This quick test rules out most rows, which have some kind of id.
        """
        column, patterns = self._columns.id_column, self._patterns
        if count_filled(set(cells)) == 1 or column >= len(cells) or not cells[column].strip(BLANK):
            return True
        text = _plain(cells[column])
        if column and patterns.amount.fullmatch(text):
            # This may be a count in the id column. If ids are numbers, it was already taken for an id.
            is_count = bool(self._columns.id_patterns) and not re.search(r"\d[-./]\d", text)
            return is_count and bool(cells[0].strip(BLANK))
        return bool(patterns.label.fullmatch(text))

    def _is_total(self, texts: list[str], lacks_id: bool) -> bool:
        patterns = self._patterns
        labels = (patterns.total, patterns.group_total) if lacks_id else (patterns.total,)
        others = [text for text in texts if not any(label.fullmatch(text) for label in labels)]
        words = [text for text in others if not patterns.amount.fullmatch(text)]
        # A subtotal may name its group in a cell of its own, and then has a figure too.
        names_group = (
            lacks_id and len(words) == 1 and len(others) > 1 and len(texts) * 2 <= self._columns.width
        )
        return len(others) < len(texts) and (not words or names_group)

    def _is_remark(self, texts: list[str], lacks_id: bool, in_ids: bool = False) -> bool:
        """Return whether a row is a note or a signature line, such as `Prepared by: Wang`.

        Such a row is a closing remark, or captions that each have a value in the same cell or the next.
        `lacks_id` is true if the table's ids have a pattern that the row lacks. `in_ids` is true if the row
        starts in a column of ids or row numbers, where any words before a colon count as a caption.
        """
        patterns = self._patterns
        if len(texts) == 1 and (
            patterns.closing.fullmatch(texts[0]) or (lacks_id and patterns.remark.fullmatch(texts[0]))
        ):
            return True
        # One caption without its colon could be a title, such as Director.
        bare = [bool(patterns.bare_caption.fullmatch(text)) for text in texts]
        is_caption = patterns.caption.fullmatch(texts[0]) or (bare[0] and (lacks_id or sum(bare) > 1))
        if not (is_caption or (in_ids and patterns.any_caption.fullmatch(texts[0]))):
            return False
        return all(
            ":" in text
            or patterns.bare_caption.fullmatch(text)
            or patterns.bare_caption.fullmatch(before)
            or (lacks_id and (before.endswith(":") or patterns.date.fullmatch(text)))
            for before, text in pairwise(texts)
        )

    def _is_heading(self, column: int, cell: str, lacks_id: bool) -> bool:
        """Return whether a row's only cell is a heading, and not a record's id or title."""
        text, patterns = _plain(cell), self._patterns
        if patterns.section.fullmatch(text):
            return lacks_id or self._usually_filled > 2
        if column not in self._numbered_columns:
            return lacks_id and column == 0 and bool(patterns.list_item.fullmatch(text))
        if patterns.list_item.fullmatch(text) or patterns.counted.fullmatch(text):
            return True
        words = text.split()
        if id_pattern(text):
            is_sentence = len(words) > 3 or text.endswith("。")
            return is_sentence and id_pattern(cell.split()[0]) not in self._columns.id_patterns
        # An id without a number is short, or has the marks of a code.
        is_code = len(words) == 1 and (
            len(text) < (5 if text.isascii() else 2) or re.search(r"\w[-_./]\w", text)
        )
        return not is_code or bool(_CAPITALISED.fullmatch(cell.strip()))


def _filled(cells: Sequence[str]) -> dict[int, str]:
    """Return a row's non-empty cells, as a dict by column index.

    If three or more cells are filled and all are equal, only the first is returned. Some exports repeat a
    merged cell in that way.
    """
    filled = {column: cell for column, cell in enumerate(cells) if cell.strip(BLANK)}
    is_merged = len(filled) > 2 and len(set(filled.values())) == 1
    return dict([min(filled.items())]) if is_merged else filled
