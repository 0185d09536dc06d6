"""Answer OAI-PMH 2.0 requests from a view of the store."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple
from urllib.parse import urlsplit

from dalod.core.messages import gettext
from dalod.mapping.clean_text import FORBIDDEN
from dalod.oai.provider.arguments import Arguments, OaiError, check_arguments, echoable_arguments
from dalod.oai.provider.availability import Offer, offers, page_of
from dalod.oai.provider.formats import FORMATS, XSI, Format, metadata
from dalod.oai.provider.identifiers import domain_of, find_record, identifier_of, set_spec
from dalod.oai.provider.selection import require_sets, select
from dalod.store.hosted import SiteAddress
from dalod.store.public_view import PublicView, Record
from dalod.write.xml import escape, escape_attribute

HEADERS_PER_PAGE = 250
_OAI = "http://www.openarchives.org/OAI/2.0/"


class ProviderInfo(NamedTuple):
    """The repository's name, base URL and contact address, for the reply to Identify."""

    name: str
    base_url: str
    admin_email: str


class Provider:
    """An OAI-PMH provider that answers requests from one view of the store.

    The view must come from `read(settled=True)`. Otherwise a harvester that later asks for the changes since
    a reply's responseDate could miss a write.
    """

    def __init__(self, view: PublicView, repository: ProviderInfo) -> None:
        self._view = view
        self._repository = repository
        self._domain = domain_of(view.base)
        served = urlsplit(repository.base_url)
        self._site = SiteAddress.of(
            view.base, f"{served.scheme}://{served.netloc}", served.path.removesuffix("/oai")
        )

    def answer(self, pairs: Sequence[tuple[str, str]]) -> bytes:
        """Return the XML reply to a request's arguments. A bad request gets an OAI-PMH error as its reply."""
        arguments: Arguments = {}
        try:
            arguments = check_arguments(pairs)
            verb = arguments["verb"]
            answer = {
                "Identify": self._identify,
                "ListMetadataFormats": self._list_formats,
                "ListSets": self._list_sets,
                "GetRecord": self._get_record,
            }.get(verb, self._list)
            return self._reply(arguments, f"<{verb}>\n{''.join(answer(arguments))}</{verb}>\n")
        except OaiError as error:
            return self.refuse(error, arguments)

    def refuse(self, error: OaiError, arguments: Arguments) -> bytes:
        """Return the XML reply that reports an error."""
        return self._reply(arguments, f'<error code="{error.code}">{escape(str(error))}</error>\n')

    def _reply(self, arguments: Arguments, body: str) -> bytes:
        request = "".join(
            f' {name}="{escape_attribute(text)}"' for name, text in echoable_arguments(arguments).items()
        )
        return (
            '<?xml version="1.0" encoding="UTF-8"?>\n'
            f'<OAI-PMH xmlns="{_OAI}" {XSI} xsi:schemaLocation="{_OAI} {_OAI}OAI-PMH.xsd">\n'
            f"<responseDate>{self._view.now}</responseDate>\n"
            f"<request{request}>{escape(self._repository.base_url)}</request>\n{body}</OAI-PMH>\n"
        ).encode()

    def _identify(self, _: Arguments) -> Iterator[str]:
        view, repository = self._view, self._repository
        yield _elements(
            repositoryName=repository.name,
            baseURL=repository.base_url,
            protocolVersion="2.0",
            adminEmail=repository.admin_email,
            earliestDatestamp=view.datestamp_from(0) or view.now,
            deletedRecord="persistent",
            granularity="YYYY-MM-DDThh:mm:ssZ",
        )
        first = view.first_record()
        sample = self._identifier(first) if first else identifier_of(self._domain, "collection", "1")
        space = f"{_OAI}oai-identifier"
        yield f'<description><oai-identifier xmlns="{space}" {XSI} xsi:schemaLocation="{space} {space}.xsd">\n'
        yield _elements(
            scheme="oai", repositoryIdentifier=self._domain, delimiter=":", sampleIdentifier=sample
        )
        yield "</oai-identifier></description>\n"

    def _list_formats(self, arguments: Arguments) -> Iterator[str]:
        record = self._find(arguments) if "identifier" in arguments else None
        if record and not record.packed:
            raise OaiError(
                "noMetadataFormats",
                gettext("This record is deleted, and has no metadata in any format."),
            )
        for prefix, format in FORMATS.items():
            if record and not self._offer(format, record).fits:
                continue
            schema = format.schema_at(self._repository.base_url)
            about = _elements(metadataPrefix=prefix, schema=schema, metadataNamespace=format.namespace)
            yield f"<metadataFormat>\n{about}</metadataFormat>\n"

    def _list_sets(self, arguments: Arguments) -> Iterator[str]:
        if "resumptionToken" in arguments:
            raise OaiError(
                "badResumptionToken",
                gettext("The sets come in one reply. Ask without a token."),
            )
        require_sets(self._view)
        for collection in self._view.collections.values():
            # A set has one name, so it holds the title in each language, with English last.
            name = " / ".join(reversed(dict.fromkeys(collection.title.translations().values())))
            yield f"<set>\n{_elements(setSpec=set_spec(collection.name), setName=name)}</set>\n"

    def _get_record(self, arguments: Arguments) -> Iterator[str]:
        format = _format(arguments["metadataPrefix"])
        offer = self._offer(format, self._find(arguments))
        if not offer.fits:
            message = gettext("This record lacks something that {format} requires. Ask for another format.")
            raise OaiError("cannotDisseminateFormat", message.format(format=format.label))
        return self._records(format, [offer])

    def _list(self, arguments: Arguments) -> Iterator[str]:
        if "metadataPrefix" in arguments:
            _format(arguments["metadataPrefix"])
        selection = select(self._view, arguments)
        format, whole = FORMATS[selection.prefix], arguments["verb"] == "ListRecords"
        page = page_of(
            self._view, self._site, format, selection, format.page_size if whole else HEADERS_PER_PAGE
        )
        if not page.offers:
            message = gettext("No record matches. Widen the dates, or leave set out.")
            if format.shapes and selection.records(self._view, 1):
                message = gettext(
                    "None of these records has all that {format} requires. Ask for another format."
                )
                message = message.format(format=format.label)
            raise OaiError("noRecordsMatch", message)
        if whole:
            yield from self._records(format, page.offers)
        else:
            yield from (self._header(offer.record) for offer in page.offers)
        if page.next or selection.cursor:
            rest = selection._replace(next=page.next, cursor=selection.cursor + len(page.offers))
            token = rest.token(self._view) if page.next else ""
            yield f'<resumptionToken cursor="{selection.cursor}">{token}</resumptionToken>\n'

    def _offer(self, format: Format, record: Record) -> Offer:
        return offers(self._view, self._site, format, [record])[0]

    def _records(self, format: Format, offered: Sequence[Offer]) -> Iterator[str]:
        elements = metadata(
            format, [(each.record, each.graph) for each in offered], self._repository.base_url
        )
        for record, *_ in offered:
            content = f"<metadata>\n{next(elements).decode()}</metadata>" if record.packed else ""
            yield f"<record>{self._header(record)}{content}</record>\n"

    def _header(self, record: Record) -> str:
        status = "" if record.packed else ' status="deleted"'
        return (
            f"<header{status}><identifier>{escape(self._identifier(record))}</identifier>"
            f"<datestamp>{record.datestamp}</datestamp>"
            f"<setSpec>{set_spec(record.collection.name)}</setSpec></header>\n"
        )

    def _identifier(self, record: Record) -> str:
        return identifier_of(self._domain, record.collection.name, record.key)

    def _find(self, arguments: Arguments) -> Record:
        if record := find_record(self._view, arguments["identifier"]):
            return record
        raise OaiError(
            "idDoesNotExist",
            gettext("No record has that identifier. In a URL, write its % as %25."),
        )


def _format(prefix: str) -> Format:
    if prefix not in FORMATS:
        raise OaiError(
            "cannotDisseminateFormat",
            gettext("There is no such format. Choose from {formats}.").format(formats=", ".join(FORMATS)),
        )
    return FORMATS[prefix]


def _elements(**texts: str) -> str:
    return "".join(f"<{name}>{escape(FORBIDDEN.sub('', text))}</{name}>\n" for name, text in texts.items())
