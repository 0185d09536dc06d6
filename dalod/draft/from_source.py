"""Draft a mapping from a source, for `dalod init`, the Python API and the workbench."""

import re
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.languages import Language
from dalod.core.messages import Text, gettext, ngettext
from dalod.draft.bundled_fit import fitting_mapping
from dalod.draft.preview import preview_lines
from dalod.draft.proposal import MappingDraft
from dalod.draft.propose import propose
from dalod.draft.survey import Survey, survey
from dalod.draft.yaml_text import (
    RDF_NEEDS_NO_MAPPING,
    needs_no_mapping,
    still_to_do,
    write_draft,
    write_rdf_draft,
    write_standard_draft,
)
from dalod.output.staged_files import save_file
from dalod.read.exchange.detect import detect_standard
from dalod.read.exchange.standards import STANDARDS
from dalod.read.library_sources import sort_sources
from dalod.read.records import Records
from dalod.read.source import ReadOptions, Source, source_path
from dalod.read.temporary_copies import rereadable
from dalod.report.run_report import Report
from dalod.run.options import RunOptions, Sources, read_options
from dalod.run.run import no_records


class Drafted(NamedTuple):
    """A drafted mapping as YAML text, with the summary and the to-do list that `dalod init` prints."""

    yaml: str
    summary: str
    to_do: list[str]
    notes: Report
    """The notes and warnings from reading the source."""
    preview: tuple[str, ...] = ()
    """The lines that show the first record as it would be published, if they were asked for."""

    def save(self, path: Path) -> None:
        """Write the YAML to `path`. An existing file is replaced only after the new file is fully written."""
        save_file(path, self.yaml.encode())


def make_draft(
    source: Sources,
    options: RunOptions,
    language: Language,
    name: str | None = None,
    *,
    preview: bool = False,
) -> Drafted:
    """Read a source, and return a draft mapping for it.

    `name` is the collection's name, which by default comes from the source's file name. With `preview`, the
    first record is converted too, which is not possible if the source is an iterator of dicts.
    """
    given = sort_sources(source)
    if not given:
        raise DalodError(gettext("No source is given. Name a file or a folder to draft a mapping for."))
    name = name or default_name(source_path(given[0]))
    notes = Report(tuple(map(str, given)))
    reading = read_options(options, None, notes.add_note_at)
    with ExitStack() as copies:
        sources = rereadable(given, copies)
        if standard := STANDARDS.get(detect_standard(sources, reading)):
            text = write_standard_draft(standard, name, language)
            drafted = Drafted(text, needs_no_mapping(standard).say(language), [], notes)
        else:
            drafted = _draft_fields(sources, reading, name, language, notes)
        if preview:
            drafted = drafted._replace(preview=tuple(preview_lines(sources, drafted.yaml, options, language)))
    return drafted


def _draft_fields(
    sources: Sequence[Source], reading: ReadOptions, name: str, language: Language, notes: Report
) -> Drafted:
    """Survey the fields of sources that are in no exchange format, and return a draft mapping for them."""
    # Read as if for a mapping with no fields, so that field names are those that a mapping will see.
    with Records(sources, replace(reading, known=frozenset())) as records:
        found = survey(records)
    if records.errors and not records.files_read:
        raise records.errors[0]
    if found.graphs and not found.records:
        return Drafted(write_rdf_draft(name, language), RDF_NEEDS_NO_MAPPING.say(language), [], notes)
    if not found.records:
        raise no_records(notes.sources, bool(records.pools))
    if found.broken:
        notes.add_note(_unreadable_warning(found))
    draft = propose(found)
    for warning in draft.warnings:
        notes.add_note(warning)
    if fitting := fitting_mapping(found):
        message = gettext("The bundled mapping {name} fits this source. Try `-m {name}` before this draft.")
        notes.add_note(Fault("info", "bundled-mapping-fits", message.format(name=fitting)))
    text = write_draft(draft, found, name, language)
    return Drafted(text, _summary(draft).say(language), list(still_to_do(draft, found, language)), notes)


def _summary(draft: MappingDraft) -> Text:
    """Return the sentence that counts a draft's records, and its published, private and unused fields."""
    private = sum("private" in proposal.options for proposal in draft.fields)
    placed = sum(proposal.used for proposal in draft.fields)
    # Translators: {records} and {fields} are counts with their nouns, such as "3 records".
    return gettext("{records} and {fields}: {placed} published, {private} private, {rest} left out.").format(
        records=ngettext("{count} record", "{count} records", draft.records),
        fields=ngettext("{count} field", "{count} fields", len(draft.fields)),
        placed=placed,
        private=private,
        rest=len(draft.fields) - placed - private,
    )


def default_name(path: str) -> str:
    """Return a collection's name made from its source's path: `paper cuts.csv` gives `paper-cuts`."""
    stem = Path(path).resolve().stem if path else ""
    return re.sub(r"[\W_]+", "-", stem).strip("-") or "records"


def _unreadable_warning(found: Survey) -> Fault:
    message = ngettext(
        "{count} record or file could not be read. `dalod validate` with the draft says where and why.",
        "{count} records or files could not be read. `dalod validate` with the draft says where and why.",
        found.broken,
    ).or_in_browser(gettext("Some records could not be read. The import's preview will say where and why."))
    return Fault("warning", "unreadable-records", message)
