"""Read a file with a reader plug-in, which takes a binary stream and yields a dict for each record."""

from __future__ import annotations

from collections.abc import Iterator

from dalod.core.errors import DalodError, SourceError
from dalod.core.messages import gettext, sentences
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.plugins import Plugin
from dalod.read.dicts.records import dict_records
from dalod.read.dicts.rows import BadRow
from dalod.read.source import QuotingSourceError, ReadOptions, SourceFile


def read_with_plugin(plugin: Plugin, source: SourceFile, options: ReadOptions) -> Iterator[SourceRecord]:
    """Yield the records that a reader plug-in reads from a file.

    If the plug-in fails, the error that is raised names both the plug-in and the file.
    """
    try:
        read = plugin.load()
    except DalodError as error:
        # Not a SourceError, after which the next file would be tried in vain.
        raise DalodError(error.text, Position(source.name)) from error.__cause__
    count = 0
    with source.open() as stream:
        try:
            for record in dict_records(read(stream), source.name, options):
                count += 1
                yield record
        except BadRow as bad:
            message = gettext(
                "The plug-in {name}, from the package {package}, gave something that is not a record."
            ).format(name=plugin.name, package=plugin.package)
            raise SourceError(sentences(message, bad.text), Position(source.name, count + 1)) from None
        except (Exception, SystemExit) as error:
            position = Position(source.name, count + 1 if count else 0)
            # The exception's text may quote the input, and so a private value.
            text = plugin.failure(error, with_text=not options.private)
            cause = None if options.private else error
            raise QuotingSourceError(text, position, plugin.failure(error, with_text=False)) from cause
