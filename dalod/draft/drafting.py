"""From a source to its draft."""

import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from dalod.draft.propose import propose
from dalod.draft.survey import Survey, survey
from dalod.draft.yaml_text import still_to_do, write_draft
from dalod.model import Fault, Language, Position, Text
from dalod.read.records import Records
from dalod.report.tally import Report
from dalod.run.options import Options, read_options
from dalod.run.run import no_records

_RDF = Text(
    "RDF needs no mapping: this one only names the collection and its shapes.",
    "RDF 不需要對照表：此檔只指定典藏集名稱與檢核規則。",
)


class Drafted(NamedTuple):
    yaml: str
    summary: str
    to_do: list[str]
    notes: Report
    """What reading the source had to say."""


def draft_mapping(sources: tuple[str, ...], options: Options, language: Language) -> Drafted:
    notes = Report(sources)
    # As for a mapping that knows no field yet, so that names come as a mapping will see them.
    with Records(sources, replace(read_options(options, None, notes._note), known=frozenset())) as records:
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
        notes._note(Position(""), _left_out(found))
    draft = propose(found)
    private = sum("private" in proposal.options for proposal in draft.fields)
    used = {name for made in draft.made for name in made.name.split("~")} | {
        each.name for each in draft.admin.values()
    }
    placed = sum(bool(proposal.property) or proposal.name in used for proposal in draft.fields)
    rest = len(draft.fields) - placed - private
    summary = Text(
        f"{found.records} records and {len(draft.fields)} fields: "
        f"{placed} published, {private} private, {rest} left out.",
        f"共 {found.records} 筆紀錄、{len(draft.fields)} 個欄位："
        f"{placed} 個發布、{private} 個不公開、{rest} 個未使用。",
    )
    text = write_draft(draft, found, name, language)
    return Drafted(text, summary.say(language), list(still_to_do(draft, found, language)), notes)


def _left_out(found: Survey) -> Fault:
    message = Text(
        f"{found.broken} records or files could not be read. `dalod validate` with the draft says where and why.",
        f"有 {found.broken} 筆紀錄或檔案無法讀取。用這份草稿執行 dalod validate，即可得知位置與原因。",
    )
    return Fault("warning", "unreadable-records", message)
