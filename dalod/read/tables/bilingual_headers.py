"""Read headers that name each column in two languages: Chinese or Japanese, and one in the Latin alphabet."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from dalod.core.field_names import fold

_MAX_NAME_LENGTH = 120
_MAX_NAMES = 1000
_EAST_ASIAN = re.compile("[\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af\uf900-\ufaff\U00020000-\U0003ffff]")
_LATIN = re.compile("[A-Za-zＡ-Ｚａ-ｚ]")
_DIGITS = re.compile(r"\d+")
_SEPARATORS = " \n/／|｜-–—:：,，、"
# Not within a Latin word, nor before a mark that ends a name.
_POSSIBLE_CUT = re.compile("(?<![A-Za-z0-9])[^*.#?]|[^A-Za-z0-9*.#?]")
_OPENING, _CLOSING = "(（[【<〈", ")）]】>〉"
_BRACKETED = re.compile(r"[(（\[【<〈]([^)）\]】>〉]*)[)）\]】>〉]")
# What follows a name to give its unit or its language, and so is no translation of it.
_QUALIFIER = re.compile(
    r"[cmk]?m[23]?|[km]?g|in(ch(es)?)?\.?|ft|lbs?|oz|ml|dpi|px|[kmg]b|(nt|us)[d$]|twd|rmb|[y/.md-]{4,}"
    r"|a\.?d\.?|b\.?c\.?|zh(-\w+)?|en|eng|english|chinese|ja|japanese|pinyin"
    r"|公[分尺厘釐克斤]|[毫厘]米|英?[吋寸]|[克元件]|西元|民國|[中英日外原]文?|拼音"
)
_INTERNAL = re.compile(
    "internal|private|confidential|restricted|staff|secret|unpublished|(not(for)?|non-?)publi"
    "|[內内]部|館內|[不非未勿]公開|[不勿]對外|[機保]密"
)
# The words that column names end in, and that values seldom do.
_ENGLISH_ENDINGS = """
    no nr num number id identifier code title name type category class classification creator maker author
    photographer collector donor owner publisher contributor manufacturer date year material medium technique
    size dimension measurement height width length depth diameter weight quantity qty count unit keyword
    subject description note remark comment summary content inscription location place locality origin address
    storage storeroom source provenance acquisition method value price cost amount insurance status right
    copyright license licence language format url link reference
"""
_CHINESE_ENDINGS = """
    編號 编号 錄號 录号 藏號 藏号 序號 序号 書號 檔號 本號 案號 碼 码 名稱 名称 品名 題名 题名 姓名 書名 學名
    檔名 文名 標題 标题 主題 主题 類別 类别 分類 分类 類型 类型 種類 型式 形式 格式 方式 作者 贈者 集者 影者 版者
    日期 年份 材質 材质 材料 媒材 質地 技法 尺寸 長度 寬度 高度 重量 數量 数量 單位 单位 鍵詞 键词 鍵字 說明 说明
    描述 簡介 摘要 內容 内容 備註 备注 附註 位置 地點 地点 產地 产地 地址 來源 来源 金額 金额 價值 價格 狀況 狀態
    版權 授權 語言 語文 圖檔 網址 連結
"""
# With a word before them these are values, such as `Qing dynasty`.
_WHOLE_NAMES = """
    artist period era dynasty age culture style genre site country region condition collection department
    family genus species 年代 時代 时代 朝代 時間 时间 文化 長 寬 高
"""
_COLUMN_NAME = re.compile(
    rf"(?!(?:no|not|unknown|without) \w|[無无未不佚])(?:.*\b(?:{'|'.join(_ENGLISH_ENDINGS.split())})s?"
    rf"|.*(?:{'|'.join(_CHINESE_ENDINGS.split())}|[作造藏版]年代)|{'|'.join(_WHOLE_NAMES.split())})[\W\d]*"
)


class ColumnName(NamedTuple):
    """A column's name: `whole` is the full header text, and `halves` is the name in each of two languages.

    `halves` is empty if the header is in one language.
    """

    whole: str
    halves: tuple[str, ...] = ()


def split_name(cell: str) -> tuple[str, ...]:
    """Split a bilingual header cell into its two names, in the order written. Return () if it has one name.

    >>> split_name("品名/Title"), split_name("Height (cm)（高）"), split_name("高(cm)")
    (('品名', 'Title'), ('Height (cm)', '高'), ())
    """
    cell = cell.strip()
    if not _has_both_scripts(cell):
        return ()
    found = []
    east_asian = [match.start() for match in _EAST_ASIAN.finditer(cell)]
    for cut in (match.start() for match in _POSSIBLE_CUT.finditer(cell, 1)):
        if east_asian[0] < cut <= east_asian[-1]:
            continue
        first, second = _trimmed(cell[:cut]), _trimmed(cell[cut:])
        if not (_are_opposed(first, second) and _is_whole(first) and _is_whole(second)):
            continue
        # A line break is the surest divider. Otherwise the Latin name reaches as far as it can.
        latin = second if _EAST_ASIAN.search(first) else first
        found.append((cell[cut] == "\n", len(latin), first, second))
    halves = max(found)[2:] if found else ()
    return () if any(_QUALIFIER.fullmatch(fold(half)) for half in halves) else halves


def split_names(cells: Sequence[str]) -> list[tuple[str, ...]]:
    """Return the two names in each cell of a bilingual header row, or () for a cell with one name.

    No cell is split unless at least half of the cells are bilingual. So `作者 ID` stays one name in a header
    that is otherwise in one language.
    """
    written = set(filter(None, cells))
    needed = max(min(2, len(written)), len(written) / 2)
    # Most rows are records, and this quick test avoids splitting their cells.
    if len(written) > _MAX_NAMES or sum(map(_has_both_scripts, written)) < needed:
        return [()] * len(cells)
    halves = [split_name(cell) for cell in cells]
    distinct = min(len({pair[side] for pair in halves if pair}) for side in (0, 1))
    return halves if distinct >= needed else [()] * len(cells)


def are_parallel(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """Return whether two rows could be translations of each other, judging by their scripts.

    In most columns, one row must have an East Asian label and the other row a label in the Latin alphabet.
    """
    pairs = [(above, below) for above, below in zip(upper, lower, strict=True) if above != below]
    opposed = [(above, below) for above, below in pairs if _are_opposed(above, below)]
    # A label that stands over several others names a group.
    count = len({above for above, _ in opposed})
    scripts = {bool(_EAST_ASIAN.search(above)) for above, _ in opposed}
    filled = sum(bool(below) for _, below in pairs)
    return len(scripts) == 1 and count >= max(2, len(pairs) / 2, filled * 2 / 3)


def is_translation(
    row: Sequence[str], header: Sequence[str], below: Sequence[Sequence[str]], known: frozenset[str]
) -> bool:
    """Return whether `row` is the header translated into another language, rather than a record.

    `below` has the records that follow `row` and `header`, and `known` has the mapping's field names. In case
    of doubt, `row` counts as a record.
    """
    labels = {
        column: label for column, label in enumerate(row) if label and fold(label) != fold(header[column])
    }
    names = sum(_reads_as_name(label, known) for label in set(labels.values()))
    is_mostly_names = names * 3 >= len(labels) * 2
    if names >= 4 and is_mostly_names:
        return True
    below = [other for other in below if other not in (row, header)]
    has_digit_column = False
    for column, label in labels.items():
        values = [other[column] for other in below if other[column]]
        is_numbered = _DIGITS.search(label) and not _DIGITS.search(header[column])
        if fold(label) not in known and (is_numbered or label in values or len(label) > _MAX_NAME_LENGTH):
            return False
        if values and all(map(_DIGITS.search, values)):
            if _DIGITS.search(label) and not _reads_as_name(label, known):
                return False
            has_digit_column = True
    if has_digit_column:  # Where every record has a number, this row has a word.
        return names >= 2 and names * 4 >= len(labels)
    return names >= 2 and is_mostly_names


def choose_names(
    columns: Sequence[ColumnName], known: frozenset[str], private: frozenset[str] | None
) -> list[str]:
    """Return the field name to use for each column: its whole header, or its name in one of two languages.

    A name in one language is used only if no other column could take that name. It is never used to publish a
    column whose name in the other language is private. `known` has the mapping's field names, and `private`
    has the private ones, or is None if the caller cannot tell which are private.
    """
    claims = [_claims(column, known, private) for column in columns]
    distinct = dict(zip(columns, claims, strict=True))
    rivals = Counter(key for names in distinct.values() for key in set(map(fold, names)))
    written = Counter(fold(name) for column in distinct for name in (column.whole, *column.halves))
    sides = Counter(
        column.halves.index(name) for column in distinct for name in distinct[column] if name in column.halves
    )
    chosen = []
    for column, names in zip(columns, claims, strict=True):
        free = [name for name in names if rivals[fold(name)] == 1]
        if sides and column.halves and known.isdisjoint(map(fold, (column.whole, *column.halves))):
            # A column that is not mapped goes by the mapping's language too, as `ignore` would name it.
            half = column.halves[sides.most_common(1)[0][0]]
            free = [half] if written[fold(half)] == 1 else []
        chosen.append(free[0] if free else column.whole)
    return chosen


def _claims(column: ColumnName, known: frozenset[str], private: frozenset[str] | None) -> list[str]:
    """Return a column's names, whole or in one language, that match field names of the mapping."""
    if fold(column.whole) in known:
        return [column.whole]
    halves = [half for half in column.halves if fold(half) in known]
    if private is None and len(halves) > 1:
        return []
    if private and (kept_private := [half for half in halves if fold(half) in private]):
        return kept_private
    # `說明 (internal)` is not the mapping's 說明.
    marked = [half for half in column.halves if _INTERNAL.search(fold(half))]
    return [half for half in halves if half in marked or not marked]


def _reads_as_name(label: str, known: frozenset[str]) -> bool:
    """Return whether a cell's text is one of the mapping's field names, or is worded like a column name."""
    bare = _BRACKETED.sub("", re.sub("(?<=[a-z])(?=[A-Z])|_", " ", label)).lower().partition(" of ")[0]
    return fold(label) in known or (len(bare.split()) <= 3 and bool(_COLUMN_NAME.fullmatch(bare)))


def _has_both_scripts(cell: str) -> bool:
    return len(cell) <= _MAX_NAME_LENGTH and bool(_EAST_ASIAN.search(cell) and _LATIN.search(cell))


def _are_opposed(first: str, second: str) -> bool:
    """Return whether one of two texts has East Asian characters, while the other has only Latin letters."""
    if _EAST_ASIAN.search(first):
        first, second = second, first
    return bool(_EAST_ASIAN.search(second) and _LATIN.search(first) and not _EAST_ASIAN.search(first))


def _trimmed(half: str) -> str:
    """Return one language's part of a bilingual header cell, without separators or brackets around it."""
    half = " ".join(half.strip(_SEPARATORS + "\r\u3000").split())
    if half and half[0] in _OPENING and half[-1] in _CLOSING and _is_whole(inner := half[1:-1].strip()):
        return inner
    return half


def _is_whole(half: str) -> bool:
    """Return whether a text could be a complete name: it starts with a letter, and its brackets balance."""
    depth = 0
    for character in half:
        depth += (character in _OPENING) - (character in _CLOSING)
        if depth < 0:
            return False
    return depth == 0 and half.lstrip("*＊")[:1].isalpha()
