"""Build the `Work` of each record in a batch, and read the works' ids, titles, types and makers."""

import re
from collections.abc import Sequence
from itertools import chain
from typing import Any

from dalod.core import memo
from dalod.core.dublin_core import DC, dcmi_type
from dalod.core.graphs import Graphs
from dalod.core.languages import Language
from dalod.core.terms import iri, text_of
from dalod.write.work.batch import ValuesColumn, WorkBatch, by_distinct, concatenated, or_else
from dalod.write.work.content import read_descriptions, read_relations, read_subjects
from dalod.write.work.custody import read_custody
from dalod.write.work.dates import read_dates
from dalod.write.work.display_text import texts, unlabelled
from dalod.write.work.model import Values, Work
from dalod.write.work.physical import read_form

_HAN = re.compile("[\u3400-\u9fff]")
_LETTER = re.compile(r"[^\W\d]")
_TITLE_LABEL = re.compile(r"\A[^：:\n。，]{0,8}(?:題名|名稱|品名|標題|書名|篇名)：\s*(?=\S)")
"""Matches the label of a title. In a title such as `臺灣：山與海`, the words before the colon are no label."""
_COLLECTION = iri("dcmitype:Collection")


def read_works(graphs: Graphs) -> list[Work]:
    """Return the `Work` of each item in `graphs`, in the same order."""
    if not graphs:
        return []
    # Writers keep parts of works in `Memo`s, and nothing else empties those while a store is exported.
    memo.spend(
        sum(map(len, chain.from_iterable(chain.from_iterable(map(graphs.column, DC.values()))))) + len(graphs)
    )
    batch = WorkBatch(graphs)
    titles = batch.values("dcterms:title", like="title")
    languages = _wording_languages(batch, titles)
    columns = {
        **_read_record(batch, graphs.items),
        **_read_titles(batch, titles),
        **_read_types(batch),
        **read_dates(batch, languages),
        **read_form(batch, languages),
        **read_subjects(batch),
        **read_descriptions(batch),
        **read_custody(batch),
        "wording_language": languages,
        "repository_numbers": batch.values("cdwa:repositoryNumber", like="identifier"),
        "identifiers": batch.clean_or_shown("identifier", "dcterms:identifier"),
        "languages": or_else(
            batch.clean_or_shown("language", "dcterms:language"), batch.values("dalod:language")
        ),
        "creators": batch.clean_or_shown("creator", "dcterms:creator"),
        "contributors": batch.clean_or_shown("contributor", "dcterms:contributor"),
        "creator_descriptions": batch.values("cdwa:creatorDescription"),
        "relations": read_relations(batch, languages),
    }
    return list(map(Work._make, zip(*(columns[name] for name in Work._fields), strict=True)))


def _wording_languages(batch: WorkBatch, titles: ValuesColumn) -> list[Language]:
    """Return each record's `Work.wording_language`.

    For a record without `titles`, the first `dc:` element that has letters decides.
    """
    names = ["".join([title.text for title in found]) for found in titles]
    for element in DC:
        if all(names):
            break
        shown = ("".join(texts(values)) for values in batch.shown(element))
        names = [
            name or (text if _LETTER.search(text) else "") for name, text in zip(names, shown, strict=True)
        ]
    return ["zh" if _HAN.search(name) else "en" for name in names]


def _read_record(batch: WorkBatch, items: Sequence[str]) -> dict[str, Sequence[Any]]:
    """Return the `Work` columns about the catalogue records themselves, such as their ids and web pages.

    `items` are the items' N-Triples terms.
    """
    iris = [term[1:-1] if term[0] == "<" else "" for term in items]
    choices = zip(batch.text("dalod:archiveId"), batch.text("dalod:id"), iris, strict=True)
    ids = [archive_id or id or address for archive_id, id, address in choices]
    if any(batch.from_elsewhere):
        # The `dalod:id` of such an item is whichever identifier came first.
        rows = zip(batch.from_elsewhere, iris, batch.shown("identifier"), ids, strict=True)
        ids = [
            (is_foreign and (address or min(texts(shown), default=""))) or id
            for is_foreign, address, shown, id in rows
        ]
    return {
        "iri": iris,
        "id": ids,
        "collection": batch.collections,
        "pages": by_distinct(lambda values: tuple(texts(values)), batch.values("dalod:hyperlink")),
        "manifest": [
            found[0].iri or found[0].text if found else "" for found in batch.values("dalod:manifest")
        ],
        "modified": batch.text("dcterms:modified"),
    }


def _read_titles(batch: WorkBatch, clean: ValuesColumn) -> dict[str, Sequence[Any]]:
    """Return the columns `titles` and `other_titles`. `clean` has each record's `dcterms:title` values."""
    others = batch.values("dcterms:alternative", like="title")
    extra = by_distinct(_shown_titles, batch.extra_shown("title", clean), others)
    return {"titles": concatenated(clean, extra), "other_titles": others}


def _shown_titles(shown: Values, others: Values) -> Values:
    """Return the `dc:title` values in `shown` that are none of the `others`, without labels such as `題名：`."""
    main = (value for value in shown if unlabelled(value.text) not in texts(others))
    return tuple(value._replace(text=_TITLE_LABEL.sub("", value.text)) for value in main)


def _read_types(batch: WorkBatch) -> dict[str, Sequence[Any]]:
    """Return the columns of the works' types and classifications."""
    found = by_distinct(_types, batch.values("cdwa:workType"), batch.clean_or_shown("type", "dcterms:type"))
    types, general, is_collection = zip(*found, strict=True)
    return {
        "types": types,
        "dcmi_types": general,
        "is_collection": is_collection,
        "classifications": batch.values("cdwa:classification"),
    }


def _types(work_types: Values, types: Values) -> tuple[Values, tuple[str, ...], bool]:
    """Return one work's `types`, `dcmi_types` and `is_collection`."""
    own = {value.term: value for value in types if not dcmi_type(value.text)}
    general = sorted({text_of(term).rpartition("/")[2] for value in types if (term := dcmi_type(value.text))})
    for value in work_types:
        own.pop(value.term, None)
    return (*work_types, *own.values()), tuple(general), any(value.term == _COLLECTION for value in types)
