"""Detect which exchange format, such as MARC 21 or MODS, a run's sources are in."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path

from dalod.core.errors import SourceError
from dalod.read.detect_format import detect_format
from dalod.read.exchange.standards import STANDARDS
from dalod.read.exchange.xml_records import DUBLIN_CORE, xml_standard
from dalod.read.files import SourceFiles
from dalod.read.formats import INPUT_FORMATS, built_in_format
from dalod.read.source import ReadOptions, Source, SourceFile
from dalod.read.temporary_copies import is_read_once

FILES_SAMPLED = 25
"""The number of files, or of harvested records, whose formats decide the format of a whole run."""
_FILES_OPENED = 100


def detect_standard(
    sources: Sequence[Source], options: ReadOptions | None = None, skip: Collection[Path] = ()
) -> str:
    """Return the name of the exchange format that `sources` are in, such as `marc`, or '' if they are in none.

    Among several files, the commonest format of the first few wins, and files that need a mapping of the
    user's own do not count. Paths in `skip` are left out. A pipe or a stream is looked at only if
    `rereadable` has copied it. A source that cannot be read raises nothing, since reading will report it.
    """
    options = replace(options or ReadOptions(), known=None, standard="", notify=lambda position, fault: None)
    if options.input_format:
        named = built_in_format(options.input_format)
        if named is None or named.name != "xml":
            return named.name if named and named.name in STANDARDS else ""
    readable = [source for source in sources if not is_read_once(source)]
    with suppress(SourceError, OSError), SourceFiles(readable, options, skip, _FILES_OPENED) as files:
        found = (file_standard(file, options) for file in files if isinstance(file, SourceFile))
        return commonest_standard(islice(filter(None, islice(found, _FILES_OPENED)), FILES_SAMPLED))
    return ""


def commonest_standard(found: Iterable[str]) -> str:
    """Return the commonest exchange format among some results of `file_standard`, or '' if Dublin Core wins.

    >>> commonest_standard(["", "", "dc", "mods"]), commonest_standard(["dc", "dc", "mods"])
    ('mods', '')
    """
    votes = Counter(filter(None, found))
    best = max(votes, key=lambda name: (votes[name], name != DUBLIN_CORE), default="")
    return "" if best == DUBLIN_CORE else best


def file_standard(source: SourceFile, options: ReadOptions) -> str:
    """Return the name of one file's exchange format, `DUBLIN_CORE` for Dublin Core or RDF, or else ''."""
    with suppress(SourceError, OSError):
        format = detect_format(source, options)
        if format == "xml":
            return xml_standard(source, replace(options, notify=lambda position, fault: None))
        return DUBLIN_CORE if INPUT_FORMATS[format].rdf_syntax else format if format in STANDARDS else ""
    return ""
