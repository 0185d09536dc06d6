"""The options of a run, checked before any work starts."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Iterable, Sequence
from collections.abc import Mapping as Given
from pathlib import Path
from typing import IO, Any, TypedDict

from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.field_names import advice, fold
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.mapping.clean_text import FORBIDDEN, is_address
from dalod.mapping.gather import Gatherer
from dalod.mapping.spec import Mapping
from dalod.read.exchange.standards import STANDARDS
from dalod.read.formats import find_format
from dalod.read.source import ReadOptions
from dalod.run.choices import DEFAULT_BASE, ENGINES, SHAPE_SCOPES

StrPath = str | os.PathLike[str]
Sources = StrPath | IO[bytes] | Iterable[Any]
"""The type of a run's input.

It is a path, a binary stream, an iterable of dicts, a database cursor, a data frame, or a list of these.
"""


class SourceOptions(TypedDict, total=False):
    """The options that say how to read a source. Each matches the command-line flag of the same name."""

    input_format: str | None
    encoding: str | None
    delimiter: str | None
    sheet: str | None
    header: int | tuple[int, int] | None
    all_rows: bool
    records: str | None
    characters: StrPath | None


class RunOptions(SourceOptions, total=False):
    """The keyword options that `convert`, `validate`, `items` and `graph` share.

    An option means the same as its command-line flag: `keep_rejected` is `--keep-rejected`.
    """

    shapes: StrPath | Sequence[StrPath] | None
    base: str | None
    collection: str | None
    id: str | None
    strict: bool
    keep_rejected: bool
    include_private: bool
    engine: str
    shape_scope: str
    jobs: int | None
    scheduler: str | None
    tables: Given[str, StrPath] | None
    progress: Callable[[int, float], None] | None
    """A progress callback, called after each batch.

    Its arguments are the number of records read so far, and the fraction of the source that is read.
    """


def check_option_names(given: Iterable[str], known: Collection[str]) -> None:
    """Raise `TypeError` if a keyword option in `given` is not one of `known`."""
    if unknown := sorted(name for name in given if name not in known):
        raise TypeError(f"no option {unknown[0]}{advice(unknown[0], sorted(known))}")


def check_options(options: RunOptions) -> None:
    """Raise `TypeError` for an option that does not exist, and `DalodError` for a value that is not allowed."""
    check_option_names(options, RunOptions.__optional_keys__)
    check_choice("--engine", options.get("engine", "auto"), ENGINES)
    check_choice("--shape-scope", options.get("shape_scope", "auto"), SHAPE_SCOPES)
    if FORBIDDEN.search(options.get("collection") or ""):
        raise DalodError(
            gettext("--collection holds a control character, or bytes that are not text. Give a plain name.")
        )
    if (jobs := options.get("jobs")) is not None and jobs < 1:
        raise DalodError(gettext("--jobs must be 1 or more. Leave it out to use every core."))


def check_choice(flag: str, value: str, choices: Collection[str]) -> None:
    """Raise `DalodError`, with advice, if a flag's value is not one of its choices."""
    if value not in choices:
        # Translators: {advice} ends the sentence, as in "; did you mean turtle?".
        message = gettext("{flag} cannot be {value}{advice}")
        if not value:
            # Translators: {advice} ends the sentence, as in ". Use one of: a, b."
            message = gettext("{flag} cannot be empty{advice}")
        raise DalodError(message.format(flag=flag, value=value, advice=advice(value, choices)))


def as_paths(paths: StrPath | Sequence[StrPath]) -> tuple[str, ...]:
    """Return one path, or several, as a tuple of strings."""
    return tuple(os.fspath(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths))


def base_of(options: RunOptions) -> str:
    """Return the base IRI from `--base`, or the default, adding `/` unless it ends in `/` or `:`.

    Raise `DalodError` if the value cannot start an IRI.
    """
    base = options.get("base") or DEFAULT_BASE
    if not is_address(base) or "#" in base or "?" in base:
        message = gettext(
            "--base {base} cannot start an IRI. Give an address such as https://museum.example/id/."
        )
        raise DalodError(message.format(base=base))
    return base if base.endswith(("/", ":")) else base + "/"


def read_options(
    options: RunOptions, mapping: Mapping | None, notify: Callable[[Position, Fault], None]
) -> ReadOptions:
    """Build the readers' `ReadOptions` from a run's options and mapping.

    The readers call `notify` with each note or warning about a source.
    """
    from dalod.read.text.decode import check_encoding, load_characters

    format = options.get("input_format")
    named = find_format(format).name if format else ""
    if encoding := options.get("encoding"):
        check_encoding(encoding)
    header, characters = options.get("header"), options.get("characters")
    id_field = options.get("id")
    id_fields = [id_field] if id_field else mapping.id.shown if mapping and mapping.id else ()
    id_names = _spellings(id_fields, mapping)
    return ReadOptions(
        input_format=format,
        encoding=encoding,
        delimiter=options.get("delimiter"),
        sheet=options.get("sheet"),
        header=(header, header) if isinstance(header, int) else header,
        all_rows=options.get("all_rows", False),
        records=options.get("records"),
        characters=load_characters(Path(characters)) if characters else {},
        standard=named if named in STANDARDS else mapping.standard if mapping else "",
        known=frozenset((*map(fold, mapping.source_fields), *mapping.aliases)) if mapping else None,
        private=mapping.private_names if mapping else frozenset(),
        public=_spellings(_published_fields(mapping), mapping) | id_names if mapping else None,
        id_names=id_names,
        several_rows=bool(mapping and mapping.several_rows),
        gathered_by=Gatherer(mapping).field_of if mapping and mapping.gathers else None,
        notify=notify,
    )


def _published_fields(mapping: Mapping) -> tuple[str, ...]:
    """Return the source fields that are published: mapped to a property, or output by a mapping rule."""
    shown = [name for rule in mapping.published_rules for name in rule.shown if name in mapping.fields]
    return mapping.sources_of([*shown, *(name for name, field in mapping.fields.items() if field.predicates)])


def _spellings(fields: Iterable[str], mapping: Mapping | None) -> frozenset[str]:
    """Return the names in `fields` and their aliases in the mapping, each normalised by `fold`."""
    names = set(map(fold, fields))
    aliases = mapping.aliases if mapping else {}
    return frozenset(names | {alias for alias, name in aliases.items() if fold(name) in names})
