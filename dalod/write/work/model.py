"""`Work` and its parts, as plain, hashable tuples. What a record lacks is '', () or None."""

from __future__ import annotations

import re
from typing import Literal, NamedTuple

from dalod.core.languages import Language
from dalod.core.terms import abbreviate, iri, text_of
from dalod.write.vocabulary import lineage

WEB_ADDRESS = re.compile(r"https?://\S+", re.IGNORECASE)
_PERIOD, _CREDIT_LINE = iri("dcterms:temporal"), iri("cdwa:creditLine")

NodeKind = Literal["", "agent", "place", "concept", "level"]


class Coordinates(NamedTuple):
    """A place's WGS84 coordinates, as decimal degrees such as `25.04`."""

    latitude: str
    longitude: str
    precision: str = ""
    """For a blurred point, the width in degrees of the square whose centre the point is, and otherwise ''."""


class Date(NamedTuple):
    """A date or a period, with its first and last possible day."""

    text: str
    """The date for display, such as `民國 42 年` or `c. 1920`."""
    earliest: str = ""
    """The first possible day, such as `1953-01-01`, or '' if the start is open or the date cannot be read.

    As in ISO 8601 and XSD 1.1, 1 BCE is the year `0000`, and 500 BCE is `-0499`.
    """
    latest: str = ""
    """The last possible day, in the form of `earliest`, or '' if the end is open or the date cannot be read."""
    edtf: str = ""
    """The date in EDTF, such as `1920~/1925`, or '' if it cannot be read or is several separate dates."""
    property_name: str = ""
    """The property that gives the date, such as `dcterms:created` or `cdwa:acquisitionDate`."""
    typed: str = ""
    """The text with its label, such as `日期：1953`, if only `dc:date` gives the date, and otherwise ''."""

    @property
    def is_approximate(self) -> bool:
        """Whether the date is marked as approximate, as `c. 1920` is."""
        return "~" in self.edtf or "%" in self.edtf

    @property
    def is_uncertain(self) -> bool:
        """Whether the date is marked as uncertain, as `1920?` is."""
        return "?" in self.edtf or "%" in self.edtf


class Value(NamedTuple):
    """One value of a property: a text, or a node such as an agent, a place or a term.

    The members from `kind` on describe a node, and are empty for a text. For an authority's entry, they
    include what the record's mention of that entry adds.
    """

    text: str
    """A literal's text, a node's label, or the IRI of a node that has no label."""
    language: str = ""
    """The language tag of `text`, such as `zh-Hant`."""
    term: str = ""
    """The value as an N-Triples term."""
    predicate: str = ""
    """The property that has the value, as an N-Triples term."""
    kind: NodeKind = ""
    """The node's class. A `level` is an archival level, such as a fonds."""
    broader: Value | None = None
    """The broader term, the wider place or the enclosing archival level."""
    address: str = ""
    """The node's IRI if it is outside the item's collection, as for an authority's entry, or else ''."""
    scheme: str = ""
    """The IRI of the vocabulary that the node is in (`skos:inScheme`)."""
    same_as: tuple[str, ...] = ()
    """The node's IRIs elsewhere, such as in Wikidata."""
    variants: Values = ()
    """The node's variant names, and its names in other languages (`skos:altLabel`)."""
    other_names: Values = ()
    """A person's other names, such as a courtesy name (`cdwa:otherName`)."""
    roles: Values = ()
    """What an agent did for this work, such as `engraver`, if the record says so."""
    born: Date | None = None
    died: Date | None = None
    nationalities: Values = ()
    ethnicities: Values = ()
    point: Coordinates | None = None

    @property
    def iri(self) -> str:
        """The node's IRI, or '' for a text or a blank node."""
        return self.term[1:-1] if self.term[:1] == "<" else ""

    @property
    def property_name(self) -> str:
        """The prefixed name of the property that has the value, such as `cdwa:material` or `dc:format`."""
        return abbreviate(self.predicate) if self.predicate else ""

    @property
    def is_period(self) -> bool:
        """Whether this value of `Work.coverage` is known to be a period, such as a dynasty."""
        return _PERIOD in lineage(self.predicate)

    @property
    def is_credit_line(self) -> bool:
        """Whether this value of `Work.provenance` is a credit line, such as `Gift of the artist`."""
        return _CREDIT_LINE in lineage(self.predicate)

    @property
    def is_named(self) -> bool:
        """Whether the value has a text of its own, and not just an IRI."""
        return self.term[:1] != "<" or self.text != self.term[1:-1]

    @property
    def link(self) -> str:
        """The node's `address`, or else `text` if that is a web address, or else ''."""
        return self.address or (self.text if WEB_ADDRESS.fullmatch(self.text) else "")

    @property
    def typed(self) -> str:
        """The text as the graph has it. A value of a `dc:` element keeps its label, such as `關鍵詞：`."""
        return text_of(self.term).strip() if self.term[:1] == '"' else self.text

    @property
    def path(self) -> Values:
        """The value's `broader` values, from the top down, followed by the value itself."""
        found: Values = (self,)
        while broader := found[0].broader:
            found = (broader, *found)
        return found


Values = tuple[Value, ...]


class Size(NamedTuple):
    """One measurement of a work or of a part of it."""

    text: str
    """The whole measurement for display, such as `全高 9.5 cm`."""
    number: str
    """A decimal number, such as `9.5`."""
    unit: str
    """The unit's symbol, such as `cm` or `g`."""
    dimension: str = ""
    """What is measured, in the record's words, such as `全高`. It is '' for each number in `12 x 15 cm`."""
    kind: str = ""
    """`dimension` as `height`, `width`, `depth`, `length`, `diameter`, `thickness` or `weight`, or else ''.

    A size without a `dimension` is a `weight` if its unit is one of weight.
    """
    part: str = ""
    """The part that is measured, such as `frame` for `frame: 12 x 15 cm`."""
    position: int = 0
    """1 for the first number of a size such as `12 x 15 cm`, 2 for the second, and otherwise 0."""


class Image(NamedTuple):
    """A public picture of a work."""

    address: str
    """The image's web address, or '' if the record gives only `file_name`."""
    file_name: str = ""
    """The name of the image's file, if the record gives no web address. It cannot be used as a link."""
    thumbnail: str = ""
    """The web address of a small copy."""
    iiif_service: str = ""
    width: str = ""
    """The width in pixels."""
    height: str = ""
    """The height in pixels."""
    caption: Value | None = None
    licence: Value | None = None
    """The licence or rights statement of the record's images. It is never taken from the text's licence."""


class Relation(NamedTuple):
    """A link from a work to another work, a publication, an archival level or its source."""

    property_name: str
    """`dcterms:relation` or a DCMI refinement of it, `cdwa:citation` or `dcterms:source`."""
    target: Value
    text: str
    """The target for display, with its levels or its page, as in `Gifts > Set 2` or `Jades, p. 12`."""


class Work(NamedTuple):
    """What one record says about the thing that it describes."""

    # The record.
    iri: str
    """The item's IRI, or '' if the item is a blank node."""
    id: str
    """The id for other systems: the record's `DigiArchiveID`, or else its `dalod:id`, or else its IRI."""
    collection: str
    """The IRI of the item's collection, or '' if it is in none."""
    wording_language: Language
    """The language for words that a writer adds: `zh` if the title has Han characters, and otherwise `en`."""
    pages: tuple[str, ...]
    """The record's addresses in its institution's system (`dalod:hyperlink`). `page` is the one to link to."""
    manifest: str
    """The address of the record's IIIF manifest."""
    modified: str
    """When the record last changed (`dcterms:modified`), as the graph has it."""
    record_sources: Values
    """The institutions that run the record's project (`dalod:projectCreator`), or else `repositories`."""
    provider: Value | None
    """The organisation that delivers the record: the mapping's, or else the first of `publishers`."""
    data_provider: Value | None
    """The institution whose record it is: the mapping's, or else the first repository or publisher."""

    # What the work is.
    titles: Values
    """The main titles, the preferred one first."""
    other_titles: Values
    repository_numbers: Values
    """The numbers that the holder gives the work, such as an accession number."""
    identifiers: Values
    """The values of `dcterms:identifier`, which may repeat `repository_numbers`."""
    dcmi_types: tuple[str, ...]
    """The names of the work's DCMI types, such as `PhysicalObject`, sorted."""
    is_collection: bool
    """Whether the item is a group of works, by the IRI `dcmitype:Collection`."""
    types: Values
    """The work's types other than DCMI types, the most specific (`cdwa:workType`) first."""
    classifications: Values
    languages: Values
    """The languages of the work itself, as the record names them, such as `中文`, or else the mapping's default."""

    # Its making.
    creators: Values
    contributors: Values
    creator_descriptions: Values
    """Statements of who made the work, for display, such as `attributed to Turner`."""
    date: Date | None
    """The work's own date: when it was created, or else its `dcterms:date`, or else when it was issued."""
    other_dates: tuple[Date, ...]
    """The work's other dates, such as its acquisition. Each names its property."""
    creation_places: Values
    discovery_places: Values

    # Its form.
    sizes: tuple[Size, ...]
    size_text: str
    """All the sizes for display, in the record's words, including those that give no number."""
    materials: Values
    """The materials, each only once, even if several properties give it."""
    techniques: Values
    materials_text: str
    """The materials and techniques for display."""
    media_types: tuple[str, ...]
    """The media types among the work's formats, such as `image/jpeg`."""

    # Its content.
    subjects: Values
    """What the work is about, other than `styles` and the places where it was made or found."""
    coverage: Values
    """The work's periods (`dcterms:temporal`), and coverage that is not known to be a period or a place."""
    places: Values
    """The places that the work is about (`dcterms:spatial`), other than where it was made or found."""
    styles: Values
    descriptions: Values
    """The descriptions, abstracts and tables of contents.

    `display_text.labelled` adds a label, such as `Condition`, to one of them.
    """
    shown_descriptions: Values
    """The `dc:description` texts with their labels, except inscriptions. They may repeat `descriptions`."""
    inscriptions: Values
    provenance: Values
    """The statements about earlier owners and the acquisition, including the credit line."""
    relations: tuple[Relation, ...]

    # Who has it, and on which terms.
    publishers: Values
    repositories: Values
    """The institutions that hold the work. A publisher is never assumed to hold it."""
    rights_holders: Values
    rights: Values
    """The values of `dcterms:rights`, `dcterms:accessRights` and `dcterms:license`, in that order."""
    shown_rights: Values
    """The `dc:rights` texts with their labels. They may repeat `rights`, `rights_holders` and `repositories`."""
    licence: Value | None
    """The licence or rights statement of the record's text, with its IRI as `address`."""
    image_licence: Value | None
    """The licence or rights statement of the record's images, with its IRI as `address`."""
    images: tuple[Image, ...]
    """The large pictures (`dalod:image`). Those kept in a store come first, in the order that staff set."""
    icons: tuple[Image, ...]
    """The small pictures (`dalod:icon`), in the record's order."""

    @property
    def page(self) -> str:
        """The first of `pages` that is a web address, or ''."""
        return next(filter(WEB_ADDRESS.fullmatch, self.pages), "")

    @property
    def thumbnail(self) -> str:
        """The web address of the work's first small picture, or ''."""
        found = [icon.address for icon in self.icons] + [image.thumbnail for image in self.images]
        return next(filter(None, found), "")
