"""Load an authority from the file that a mapping declares."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from operator import attrgetter
from pathlib import Path

from dalod.authority.bundled import bundled_authority
from dalod.authority.checks import date_warning, entry_problems
from dalod.authority.entries import Authority
from dalod.authority.review import apply_review, read_review
from dalod.authority.skos import skos_entries
from dalod.authority.spec import AuthoritySpec
from dalod.authority.table import table_entries
from dalod.core.errors import MappingError, SourceError
from dalod.core.faults import Fault
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.read.formats import INPUT_FORMATS, ending_of
from dalod.read.source import ReadOptions

_RDF_ENDINGS = {
    ending
    for each in INPUT_FORMATS.values()
    if each.rdf_syntax
    for ending in (*each.endings, *each.rdf_endings)
}


def load_authority(spec: AuthoritySpec, options: ReadOptions | None = None) -> Authority:
    """Read and check the entries of a declared authority, and add the confirmed rows of its review tables.

    A declaration without a file has no entries of its own.

    Of `options`, only the user-defined characters and the function for notices apply. A fault in the file
    raises `DalodError`, with its row.
    """
    options = options or ReadOptions()
    authority = Authority(spec.name, spec.type, {}, spec.public, spec.language)
    if spec.file:
        with _no_cycle_collection():
            _read_entries(authority, spec, options)
    else:
        authority = bundled_authority(spec.name) or authority
    for file in spec.review:
        if Path(file).is_file():
            authority = apply_review(authority, read_review(file))
        else:
            # No error, since `dalod link` loads the mapping in order to write the file.
            message = gettext(
                "The review table of {name} is not there. Correct `review`, or write it with `dalod link`."
            )
            options.notify(Position(file), Fault("warning", "no-review", message.format(name=spec.name)))
    return authority


@contextmanager
def _no_cycle_collection() -> Iterator[None]:
    """Pause the garbage collector, which would search a long table's rows for cycles again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _read_entries(authority: Authority, spec: AuthoritySpec, outer: ReadOptions) -> None:
    """Fill `authority` with the checked entries of the file that `spec` names."""
    if not Path(spec.file).is_file():
        message = gettext("the authority {name} has no file {file}. Correct `file`.")
        raise MappingError(message.format(name=spec.name, file=spec.file), spec.position)
    position_of = None
    ending = ending_of(spec.file)
    if {"id", "name"} <= spec.columns.keys() and ending not in _RDF_ENDINGS - {"json", "xml"}:
        own = ReadOptions(encoding=spec.encoding or None, sheet=spec.sheet or None)
        entries, authority.merged, position_of = table_entries(
            spec, replace(own, characters=outer.characters, notify=outer.notify)
        )
    elif ending in _RDF_ENDINGS:
        entries, authority.language = skos_entries(Path(spec.file), spec.language)
        if not entries:
            message = gettext("This file has no concept with a skos:prefLabel. Check that it is SKOS.")
            raise SourceError(message, Position(spec.file))
    else:
        message = gettext("the authority {name} is a table, and needs `id` and `name`: two of its columns.")
        raise MappingError(message.format(name=spec.name), spec.position)
    for index, problem in entry_problems(entries):
        raise SourceError(problem, position_of(index) if position_of else Position(spec.file))
    if warning := date_warning(entries):
        position = position_of(warning[0]) if position_of else Position(spec.file)
        outer.notify(position, Fault("warning", "entry-date", warning[1]))
    if not entries:
        message = gettext("The authority {name} has no entries. Check that this is the right file.")
        outer.notify(Position(spec.file), Fault("warning", "no-authority", message.format(name=spec.name)))
    authority.entries = dict(zip(map(attrgetter("id"), entries), entries, strict=True))
