"""Load an authority from the file that a mapping declares."""

from dataclasses import replace
from operator import attrgetter
from pathlib import Path

from dalod.authority.checks import entry_problems
from dalod.authority.entries import Authority
from dalod.authority.skos import skos_entries
from dalod.authority.spec import AuthoritySpec
from dalod.authority.table import table_entries
from dalod.core.errors import MappingError, SourceError
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.read.formats import INPUT_FORMATS, ending_of
from dalod.read.source import ReadOptions

_RDF_ENDINGS = {ending for each in INPUT_FORMATS.values() if each.rdf_syntax for ending in each.rdf_endings}


def load_authority(spec: AuthoritySpec, options: ReadOptions | None = None) -> Authority:
    """Read and check the entries of a declared authority. A declaration without a file gives no entries.

    Of `options`, only the user-defined characters and the function for notices apply. A fault in the file
    raises `DalodError`, with its row.
    """
    authority = Authority(spec.name, spec.type, {}, spec.public, spec.language)
    if not spec.file:
        return authority
    if not Path(spec.file).is_file():
        message = gettext("the authority {name} has no file {file}. Correct `file`.")
        raise MappingError(message.format(name=spec.name, file=spec.file), spec.position)
    position_of = None
    if {"id", "name"} <= spec.columns.keys():
        outer = options or ReadOptions()
        own = ReadOptions(encoding=spec.encoding or None, sheet=spec.sheet or None)
        entries, position_of = table_entries(
            spec, replace(own, characters=outer.characters, notify=outer.notify)
        )
    elif ending_of(spec.file) in _RDF_ENDINGS:
        entries, authority.language = skos_entries(Path(spec.file), spec.language)
        if not entries:
            message = gettext("This file has no concept with a skos:prefLabel. Check that it is SKOS.")
            raise SourceError(message, Position(spec.file))
    else:
        message = gettext("the authority {name} is a table, and needs `id` and `name`: two of its columns.")
        raise MappingError(message.format(name=spec.name), spec.position)
    for index, problem in entry_problems(entries):
        raise SourceError(problem, position_of(index) if position_of else Position(spec.file))
    authority.entries = dict(zip(map(attrgetter("id"), entries), entries, strict=True))
    return authority
