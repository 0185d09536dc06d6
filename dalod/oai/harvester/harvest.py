"""Harvest an OAI-PMH repository into a collection.

The records are fetched with no lock on the store, and are then saved in one write.
"""

from __future__ import annotations

import io
import json
import re
from collections.abc import Callable
from contextlib import closing, suppress
from hashlib import blake2b
from itertools import islice
from urllib.parse import unquote, urlsplit

from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.field_names import fold
from dalod.core.messages import Text, gettext, sentences
from dalod.core.position import Position
from dalod.oai.harvester import withdrawal
from dalod.oai.harvester.client import Client, Repository
from dalod.oai.harvester.list_records import ListFetcher
from dalod.oai.harvester.spool_file import SpoolFile
from dalod.read.exchange.detect import FILES_SAMPLED, commonest_standard, file_standard
from dalod.read.exchange.standards import OAI_IDENTIFIER, STANDARDS
from dalod.read.exchange.xml_records import DUBLIN_CORE
from dalod.read.source import ReadOptions, SourceFile
from dalod.report.run_report import Report
from dalod.run.options import RunOptions
from dalod.run.run import Run, no_records
from dalod.store import loader
from dalod.store.edit_conflicts import EditGuard
from dalod.store.failures import reporting_failures
from dalod.store.folder import StoreFolder
from dalod.store.harvest_spool import Spool, open_spool
from dalod.store.loader import LoadResult
from dalod.store.portable_mapping import portable
from dalod.store.transaction import Transaction

_ID_FIELD = "header-identifier"
_PRIVATE_ID = gettext(
    "{id_field} is the id of a harvested record, and cannot be private. Remove `private` from it."
)
_NEEDS_MAPPING = gettext(
    "only oai_dc, DACatalog, MARCXML, MODS, EAD, LIDO and CDWA Lite need no mapping. "
    "Give one with -m, or choose another --prefix."
)
_OVERTAKEN = gettext(
    "the collection was removed or harvested again during this harvest, which stored nothing. Run it again."
)
_NO_RECORDS = Fault(
    "warning",
    "no-records",
    gettext(
        "The repository lists no records at all, so nothing was stored or withdrawn. Check the URL and --set."
    ),
)
_NOT_WITHDRAWN = Fault(
    "warning",
    "not-withdrawn",
    gettext(
        "Records that are no longer listed were kept, since a record without an identifier may be "
        "one of them. Harvest with --full again once the repository has mended it."
    ),
)
_ENDS_EMPTY = Fault(
    "warning",
    "not-withdrawn",
    gettext(
        "Records that are no longer listed were kept, since the list ended with an empty page and "
        "may have been cut short. If this repository always ends its lists so, add "
        "--accept-short-list."
    ),
)


class _RollBack(Exception):
    """Raised to roll back a write that was begun only to check the store."""


class Harvest:
    """One harvest of a repository into a collection.

    The constructor checks the mapping, the shapes and the options, before anything is fetched.
    """

    def __init__(
        self,
        store: StoreFolder,
        client: Client,
        mapping: str | None,
        options: RunOptions,
        overwrite_edits: bool = False,
        accept_short_list: bool = False,
        replace_authorities: bool = False,
    ) -> None:
        self._replace_authorities = replace_authorities
        self._accept_short_list = accept_short_list
        self._overwrite_edits = overwrite_edits
        self._store = store
        self._client = client
        self._mapping = mapping
        source = client.source
        run = Run((source.url,), mapping, "basic", options)
        self._standard = run.mapping.standard if run.mapping else ""
        """The name of the records' exchange format, or ''. With no mapping, it is known only after fetching."""
        for name, field in run.mapping.fields.items() if run.mapping else ():
            if field.private and fold(name) == fold(self._id_field):
                raise DalodError(_PRIVATE_ID.format(id_field=self._id_field), field.position)
        self._name = options.get("collection") or (run.mapping.name if run.mapping else _name_after(source))
        self._options: RunOptions = {**options, "collection": self._name, "input_format": "xml"}
        self._empty_report = run.report
        # A new mapping or new shapes make the harvest fetch everything, so that they apply to every record.
        rules = json.dumps([run.mapping and portable(run.mapping, None), run.report.shapes])
        self._subject = {**source._asdict(), "rules": blake2b(rules.encode(), digest_size=8).hexdigest()}

    @property
    def _id_field(self) -> str:
        """The name of the field in which the reader gives a record's OAI identifier."""
        return OAI_IDENTIFIER if self._standard else _ID_FIELD

    @property
    def _has_components(self) -> bool:
        """Whether the harvested records are finding aids, each of which gives many stored records."""
        return bool(self._standard) and STANDARDS[self._standard].has_components

    def run(
        self,
        full: bool = False,
        fetched: Callable[[int], None] = lambda count: None,
        before_commit: Callable[[Report], None] = lambda report: None,
    ) -> LoadResult:
        """Fetch the records that changed since the last harvest, store them, and return the result.

        They are stored in one write. With `full`, all records are fetched, and those that the repository no
        longer lists are withdrawn. `fetched` is called after each page with the count of records so far, and
        `before_commit` is called with the finished report.
        """
        since, last_standard = self._check_store()
        if full:
            since = ""
        folder, source = self._store.folder, self._client.source
        with reporting_failures(folder), open_spool(folder, source.url, source) as spool:
            listing, count = ListFetcher(self._client, spool, since), 0
            for reply in listing.pages():
                if not since:
                    self._check_format(spool)
                fetched(count := count + len(reply.entries))
            if not self._mapping:
                # A list of changes may be too short to show the format, or may hold only deletions.
                self._standard = last_standard if since else self._detect_standard(spool, last_standard)
            with closing(SpoolFile(spool, source, bool(self._mapping or self._standard))) as spool_file:
                spool_file.write()
                with self._store.write(create=True) as writing:
                    if since and self._last_harvest(writing)[0] != since:
                        raise DalodError(_OVERTAKEN, Position(self._name))
                    loaded = self._load(writing, spool_file, is_increment=bool(since))
                    self._conclude(writing, spool, listing, loaded, full)
                    before_commit(loaded.report)
            spool.is_spent = True
        return loaded

    def _conclude(
        self, writing: Transaction, spool: Spool, listing: ListFetcher, loaded: LoadResult, full: bool
    ) -> None:
        """Withdraw the records that are gone from the repository, and save the date of this harvest.

        If the repository's list may be incomplete, either step may be skipped, and the report says why.
        """
        place, since = Position(self._client.source.url), listing.progress.since
        if listing.shortfall:
            loaded.report.add_note_at(place, _short_list(listing.shortfall, self._accept_short_list))
            if not self._accept_short_list:
                return
        fault = listing.fault or _reason_to_keep_unlisted(spool, since, full)
        if not fault and full and listing.ends_empty and not self._accept_short_list:
            fault = _ENDS_EMPTY
        loaded.withdrawn = self._withdraw(writing, spool, loaded.report, full and not fault)
        if fault:
            loaded.report.add_note_at(place, fault)
        if not listing.fault and (since or spool.count()):
            state = {**self._subject, "from": listing.progress.started}
            state |= {"standard": self._standard} if self._standard else {}
            writing.put_setting(f"harvest:{self._name}", json.dumps(state))

    def _check_store(self) -> tuple[str, str]:
        """Check that the store can take this harvest, and return the last harvest's date and exchange format.

        The check is a write that is rolled back. It reports a wrong folder or base IRI at once, and not after
        hours of fetching.
        """
        with suppress(_RollBack), self._store.write(create=True) as writing:
            loader.settle_base(writing, self._options)
            last = self._last_harvest(writing)
            raise _RollBack
        return last

    def _last_harvest(self, writing: Transaction) -> tuple[str, str]:
        """Return the date of the last harvest, and the name of its exchange format or ''.

        Both are '' if there was no harvest with this source, mapping and shapes.
        """
        state = json.loads(writing.setting(f"harvest:{self._name}", "{}"))
        last = state.pop("from", ""), state.pop("standard", "")
        return last if state == self._subject else ("", "")

    def _detect_standard(self, spool: Spool, default: str = "") -> str:
        """Return the name of the commonest exchange format among the first records that were fetched.

        Return '' if they are Dublin Core, and `default` if none of them is in a format that dalod knows.
        """
        if self._client.source.prefix == "oai_dc":
            return ""
        entries = islice((entry for _, entry in spool.live() if entry.xml), FILES_SAMPLED)
        found = [DUBLIN_CORE if entry.is_dublin else _standard_of(entry.xml) for entry in entries]
        return commonest_standard(found) if any(found) else default

    def _check_format(self, spool: Spool) -> None:
        """Raise `DalodError` if the records fetched so far need a mapping and none was given.

        A harvest in the wrong format thus stops at its first page. If any record is Dublin Core or in an
        exchange format, the harvest goes on, and the records in other formats are rejected one by one.
        """
        source = self._client.source
        if (
            not self._mapping
            and source.prefix != "oai_dc"
            and not self._standard
            and spool.lacks_dublin_core()
        ):
            self._standard = self._detect_standard(spool)
            if not self._standard:
                spool.is_spent = True
                raise DalodError(_NEEDS_MAPPING, Position(source.url))

    def _load(self, writing: Transaction, spool_file: SpoolFile, *, is_increment: bool) -> LoadResult:
        if not len(spool_file):
            return LoadResult(self._empty_report, self._name)
        sources = (str(spool_file.path),)
        options: RunOptions = {**self._options, "id": self._id_field}
        mapping = self._mapping or self._standard or None
        try:
            loaded = loader.load(
                writing,
                sources,
                mapping,
                False,
                options,
                self._overwrite_edits,
                is_increment=is_increment,
                replace_authorities=self._replace_authorities,
            )
        except DalodError as error:
            if self._has_components and error.text == no_records(sources, rdf=False).text:
                # Finding aids that are wholly internal give no records, and must still be withdrawn.
                return LoadResult(self._empty_report, self._name)
            raise spool_file.placed_error(error) from None
        loaded.report = spool_file.placed(loaded.report)
        return loaded

    def _withdraw(self, writing: Transaction, spool: Spool, report: Report, unlisted_too: bool) -> int:
        collection = next((each for each in writing.collections.values() if each.name == self._name), None)
        if collection is None:
            return 0
        if self._has_components:
            gone = list(withdrawal.gone_from_finding_aids(writing, collection, spool, report, unlisted_too))
        else:
            gone = list(withdrawal.deleted(writing, collection, spool))
            if unlisted_too:
                gone += withdrawal.unlisted(writing, collection, spool)
        keeper = EditGuard(writing, collection, report, self._overwrite_edits)
        return writing.withdraw(collection, keeper.withdrawable(gone))


def _standard_of(xml: str) -> str:
    """Return the name of the exchange format of one harvested record's XML, or ''."""
    content = xml.encode()
    file = SourceFile("", len(content), lambda: io.BytesIO(content))
    return file_standard(file, ReadOptions(input_format="xml", encoding="utf-8"))


def _short_list(shortfall: Text, accepted: bool) -> Fault:
    if accepted:
        outcome = gettext("It is taken as complete, because of --accept-short-list.")
    else:
        outcome = gettext(
            "What came is stored, nothing was withdrawn, and the next harvest asks for the same dates. "
            "Run the command again later. If this repository's lists always end so, as when it only "
            "estimates their size, add --accept-short-list."
        )
    return Fault("info" if accepted else "error", "short-list", sentences(shortfall, outcome))


def _reason_to_keep_unlisted(spool: Spool, since: str, full: bool) -> Fault | None:
    """Return a warning if records missing from the repository's list must not be withdrawn, or else None.

    That is so if the repository lists no records at all, or if a full harvest found a record without an
    identifier.
    """
    if not since and not spool.count():
        return _NO_RECORDS
    return _NOT_WITHDRAWN if full and spool.has_unidentified() else None


def _name_after(source: Repository) -> str:
    """Name a collection after a repository's address and set.

    >>> _name_after(Repository("https://www.museum.example/east/oai", "1:2", "oai_dc"))
    'www-museum-example-east-1-2'
    """
    parts = urlsplit(source.url)
    path = unquote(parts.path).rstrip("/").removesuffix("/oai")
    return re.sub(r"[\W_]+", "-", f"{parts.netloc.lower()} {path} {parts.query} {source.set}").strip("-")
