"""Build dalod/dates/chinese/tables/. The README in that folder credits the sources.

pip install sxtwl==2.0.7 opencc-python-reimplemented==0.1.7 pypinyin==0.55.0
pip install --no-deps sanmiao==0.2.12
python scripts/calendar_tables
"""

from collections.abc import Iterable, Sequence
from pathlib import Path

from characters import character_rows
from dynasties import dynasty_rows
from eras import era_rows, ruler_rows
from months import month_rows
from syllables import syllable_rows

TABLES = Path(__file__).resolve().parents[2] / "dalod" / "dates" / "chinese" / "tables"


def write(name: str, header: str, rows: Iterable[Sequence[object]]) -> str:
    text = "".join("\t".join(map(str, row)) + "\n" for row in [header.split(), *rows])
    (TABLES / f"{name}.tsv").write_text(text, encoding="utf-8", newline="\n")
    return text


write("months", "calendar year first_day months", month_rows())
names = write("eras", "state titles first_year years calendar rulers borrowed begins ends", era_rows())
names += write("rulers", "id state names first_year last_year", ruler_rows())
names += write("dynasties", "names first_year last_year mark states", dynasty_rows())
write("characters", "character variants", character_rows(names))
write("syllables", "pinyin wade_giles characters", syllable_rows(names))
