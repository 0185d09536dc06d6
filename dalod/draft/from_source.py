"""Draft a mapping from a source, for `dalod init`, the Python API and the workbench."""

import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.languages import Language
from dalod.core.messages import gettext, ngettext
from dalod.draft.propose import propose
from dalod.draft.survey import Survey, survey
from dalod.draft.yaml_text import RDF_NEEDS_NO_MAPPING, still_to_do, write_draft, write_rdf_draft
from dalod.output.staged_files import save_file
from dalod.read.records import Records
from dalod.read.source import source_path
from dalod.report.run_report import Report
from dalod.run.options import RunOptions, Sources, as_sources, read_options
from dalod.run.run import no_records


class Drafted(NamedTuple):
    """A drafted mapping as YAML text, with the summary and the to-do list that `dalod init` prints."""

    yaml: str
    summary: str
    to_do: list[str]
    notes: Report
    """The notes and warnings from reading the source."""

    def save(self, path: Path) -> None:
        """Write the YAML to `path`. An existing file is replaced only after the new file is fully written."""
        save_file(path, self.yaml.encode())


def make_draft(source: Sources, options: RunOptions, language: Language, name: str | None = None) -> Drafted:
    """Read a source once, and return a draft mapping for it.

    `name` is the collection's name, which by default comes from the source's file name.
    """
    sources = as_sources(source)
    if not sources:
        raise DalodError(gettext("No source is given. Name a file or a folder to draft a mapping for."))
    notes = Report(tuple(map(str, sources)))
    # Read as if for a mapping with no fields, so that field names are those that a mapping will see.
    with Records(
        sources, replace(read_options(options, None, notes.add_note_at), known=frozenset())
    ) as records:
        found = survey(records)
    if records.errors and not records.files_read:
        raise records.errors[0]
    name = name or _default_name(source_path(sources[0]))
    if found.graphs and not found.records:
        return Drafted(write_rdf_draft(name, language), RDF_NEEDS_NO_MAPPING.say(language), [], notes)
    if not found.records:
        raise no_records(notes.sources, bool(records.pools))
    if found.broken:
        notes.add_note(_unreadable_warning(found))
    draft = propose(found)
    private = sum("private" in proposal.options for proposal in draft.fields)
    used = {name for made in draft.made for name in made.name.split("~")} | {
        each.name for each in draft.admin.values()
    }
    placed = sum(bool(proposal.property) or proposal.name in used for proposal in draft.fields)
    rest = len(draft.fields) - placed - private
    # Translators: {records} and {fields} are counts with their nouns, such as "3 records".
    summary = gettext(
        "{records} and {fields}: {placed} published, {private} private, {rest} left out."
    ).format(
        records=ngettext("{count} record", "{count} records", found.records),
        fields=ngettext("{count} field", "{count} fields", len(draft.fields)),
        placed=placed,
        private=private,
        rest=rest,
    )
    text = write_draft(draft, found, name, language)
    return Drafted(text, summary.say(language), list(still_to_do(draft, found, language)), notes)


def _default_name(path: str) -> str:
    """Return a collection's name made from its source's path: `paper cuts.csv` gives `paper-cuts`."""
    stem = Path(path).resolve().stem if path else ""
    return re.sub(r"[\W_]+", "-", stem).strip("-") or "records"


def _unreadable_warning(found: Survey) -> Fault:
    message = ngettext(
        "{count} record or file could not be read. `dalod validate` with the draft says where and why.",
        "{count} records or files could not be read. `dalod validate` with the draft says where and why.",
        found.broken,
    )
    return Fault("warning", "unreadable-records", message)
