"""From a source to its draft."""

import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from dalod.core.faults import Fault
from dalod.core.languages import Language
from dalod.core.messages import gettext
from dalod.draft.propose import propose
from dalod.draft.survey import Survey, survey
from dalod.draft.yaml_text import still_to_do, write_draft
from dalod.read.records import Records
from dalod.report.run_report import Report
from dalod.run.options import RunOptions, read_options
from dalod.run.run import no_records

_RDF = gettext("RDF needs no mapping: this one only names the collection and its shapes.")


class Drafted(NamedTuple):
    yaml: str
    summary: str
    to_do: list[str]
    notes: Report
    """What reading the source had to say."""


def draft_mapping(sources: tuple[str, ...], options: RunOptions, language: Language) -> Drafted:
    notes = Report(sources)
    # As for a mapping that knows no field yet, so that names come as a mapping will see them.
    with Records(
        sources, replace(read_options(options, None, notes.add_note_at), known=frozenset())
    ) as records:
        found = survey(records)
    if records.errors and not records.files_read:
        raise records.errors[0]
    name = (
        re.sub(r"[\W_]+", "-", Path(sources[0]).resolve().stem if sources[0] != "-" else "").strip("-")
        or "records"
    )
    if found.graphs and not found.records:
        return Drafted(
            f"# {_RDF.say(language)}\nname: {name}\nshapes: basic\n", _RDF.say(language), [], notes
        )
    if not found.records:
        raise no_records(sources, bool(records.pools))
    if found.broken:
        notes.add_note(_left_out(found))
    draft = propose(found)
    private = sum("private" in proposal.options for proposal in draft.fields)
    used = {name for made in draft.made for name in made.name.split("~")} | {
        each.name for each in draft.admin.values()
    }
    placed = sum(bool(proposal.property) or proposal.name in used for proposal in draft.fields)
    rest = len(draft.fields) - placed - private
    summary = gettext(
        "{records} records and {count} fields: {placed} published, {private} private, {rest} left out."
    ).format(records=found.records, count=len(draft.fields), placed=placed, private=private, rest=rest)
    text = write_draft(draft, found, name, language)
    return Drafted(text, summary.say(language), list(still_to_do(draft, found, language)), notes)


def _left_out(found: Survey) -> Fault:
    message = gettext(
        "{broken} records or files could not be read. `dalod validate` with the draft says where and why."
    ).format(broken=found.broken)
    return Fault("warning", "unreadable-records", message)
