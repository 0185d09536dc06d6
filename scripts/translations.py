"""Keep the gettext catalogues in dalod/locale/ in step with the code.

python scripts/translations.py update     add new messages to every catalogue, and drop unused ones
python scripts/translations.py new ja     start a catalogue for another language
python scripts/translations.py check      list what is missing or wrong in Chinese, as the tests do
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from string import Formatter

import pyoxigraph
from babel.messages import Catalog, Message
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from dalod.core.labels import LABEL_CONTEXT

PACKAGE = Path(__file__).resolve().parents[1] / "dalod"
CHINESE = PACKAGE / "locale/zh_Hant_TW/LC_MESSAGES/dalod.po"

_SOURCES = [("**.py", "python"), ("templates/**.html", "jinja2.ext:babel_extract")]
_OPTIONS = {"templates/**.html": {"silent": "false"}}


def messages_in_code() -> Catalog:
    """Extract every message from the code and the templates, with its file and any comment for translators."""
    found = Catalog()
    extracted = extract_from_dir(
        PACKAGE, _SOURCES, _OPTIONS, comment_tags=["Translators:"], directory_filter=lambda _: True
    )
    for file, _, message, comments, context in extracted:
        # Without line numbers, a catalogue changes only when its messages do.
        found.add(message, locations=[(Path(file).as_posix(), 0)], auto_comments=comments, context=context)
    return found


def bundled_labels() -> Iterator[tuple[str, str]]:
    """Yield each English label and message of the bundled shapes and the CDWA terms, with its file.

    Those files hold their own Chinese. Other languages translate the labels in their catalogues.
    """
    for file in (*sorted(PACKAGE.parent.glob("shapes/*.ttl")), PACKAGE.parent / "vocab/cdwa.ttl"):
        for _, predicate, value, _ in pyoxigraph.parse(path=file):
            is_label = predicate.value.endswith(("#name", "#message", "#label"))
            if is_label and isinstance(value, pyoxigraph.Literal) and value.language == "en":
                yield value.value, file.name


def read(file: Path) -> Catalog:
    """Read a catalogue."""
    with file.open("rb") as source:
        return read_po(source)


def update(file: Path, catalogue: Catalog) -> None:
    """Write a catalogue with exactly the code's messages, and the translations that it has for them."""
    wanted = messages_in_code()
    if file != CHINESE:
        for label, source in bundled_labels():
            wanted.add(label, locations=[(source, 0)], context=LABEL_CONTEXT)
    catalogue.update(wanted, no_fuzzy_matching=True, update_creation_date=False)
    catalogue.project, catalogue.version, catalogue.header_comment = "dalod", "", "# dalod's messages."
    catalogue.msgid_bugs_address = catalogue.last_translator = catalogue.language_team = ""
    catalogue.revision_date = catalogue.creation_date
    for message in catalogue:
        # Babel takes "100% sure" for a printf format. dalod's placeholders are in braces.
        message.flags.discard("python-format")
    file.parent.mkdir(parents=True, exist_ok=True)
    with file.open("wb") as out:
        write_po(out, catalogue, width=110, ignore_obsolete=True, include_lineno=False, sort_by_file=True)


def problems(catalogue: Catalog) -> Iterator[str]:
    """Yield each message that has no translation, has other placeholders in it, or is no longer used."""
    wanted = messages_in_code()
    for message in list(wanted)[1:]:
        translated = catalogue.get(message.id, message.context)
        where = f"{message.locations[0][0]}: {message.id!r}"
        if not translated or translated.fuzzy or not all(_forms(translated.string)):
            yield f"not translated: {where}"
        elif not _same_placeholders(message, translated):
            yield f"other placeholders: {where}"
    for message in list(catalogue)[1:]:
        if not wanted.get(message.id, message.context):
            yield f"no longer used: {message.id!r}"


def _forms(text: str | tuple[str, ...] | list[str] | None) -> list[str]:
    return [text or ""] if isinstance(text, str | None) else list(text)


def _same_placeholders(message: Message, translated: Message) -> bool:
    # The last form is the plural. A singular may say "one" and leave its number out.
    return _placeholders(_forms(message.id)[-1]) == _placeholders(_forms(translated.string)[-1])


def _placeholders(text: str) -> set[str]:
    try:
        # Our placeholders are in lower case. Other braces are examples, as in {FIELD}.
        names = (name for _, name, _, _ in Formatter().parse(text) if name is not None)
        return {name for name in names if re.fullmatch("[a-z0-9_]*", name)}
    except ValueError:
        # A message that speaks of a brace, and is never filled in.
        return set()


def main(arguments: list[str]) -> int:
    """Run one of the three commands, and return the exit status."""
    match arguments:
        case ["update"]:
            for file in PACKAGE.glob("locale/*/LC_MESSAGES/dalod.po"):
                update(file, read(file))
        case ["new", locale]:
            file = PACKAGE / "locale" / locale / "LC_MESSAGES/dalod.po"
            update(file, read(file) if file.exists() else Catalog(locale, fuzzy=False))
            print(f"Translate {file}")
        case ["check"]:
            found = list(problems(read(CHINESE)))
            print(*found, sep="\n")
            return bool(found)
        case _:
            print(__doc__, file=sys.stderr)
            return 2
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
