"""The declarations of all keys of a mapping file, grouped by the section in which they are allowed.

A field's options and a form's hints are declared on `Field` and `Hints` in `spec.py`. This module only
collects those.
"""

from dalod.authority.description import ENTRY_CLASSES
from dalod.core.messages import gettext
from dalod.mapping.delivery import DELIVERY
from dalod.mapping.field import FIELD_OPTIONS, TYPES
from dalod.mapping.form_hints import Hints
from dalod.mapping.option import Option, options_of
from dalod.read.exchange.standards import STANDARDS

FORMAT_VERSION = 1

FIELD_KEYS = {
    "property": Option(
        "properties", gettext("One or more properties: of dcterms:, of cdwa:, or of your own prefixes.")
    ),
    "type": Option(
        "choice", gettext("What the values become in the graph, if the property does not imply it."), TYPES
    ),
    "last": Option("flag", gettext("Puts the field after the others in templates and forms.")),
    **FIELD_OPTIONS,
}
"""The keys that an entry under `fields:` can have.

`property` and `type` are read first, since they decide which options apply. `last` only reorders the fields.
"""

DEFAULT_KEYS = {key: option for key, option in FIELD_OPTIONS.items() if option.default_in == "top"}
DATE_KEYS = {key: option for key, option in FIELD_OPTIONS.items() if option.default_in == "dates"}

# A store writes its mappings with the keys in this order, and compares them as text.
TOP_KEYS = {
    "version": Option("choice", gettext("The version of the mapping format."), (str(FORMAT_VERSION),)),
    "name": Option("text", gettext("The collection's name in IRIs, if it is not the file's name.")),
    "title": Option("section", gettext("A name for people: one text, or one for each language code.")),
    "extends": Option("texts", gettext("The mappings to build on, by bundled name or relative path.")),
    "shapes": Option("texts", gettext("The shapes that validate records, by bundled name or relative path.")),
    "id": Option("text", gettext("The field that identifies a record, or a template of several fields.")),
    "several_rows": Option(
        "flag", gettext("A row continues the record above if its id is the same, or is empty.")
    ),
    **DEFAULT_KEYS,
    "dates": Option("section", gettext("Options for all date fields.")),
    "prefixes": Option("pairs", gettext("Prefixes for properties of your own, each with its address.")),
    "fields": Option("section", gettext("What each field means: its property, or its options.")),
    "ignore": Option("texts", gettext("Fields to leave out without a note; * matches anything.")),
    "tables": Option("section", gettext("Second files in which fields are looked up, by name.")),
    "dc": Option("section", gettext("The rules that make each of the 15 Dublin Core elements.")),
    "dacatalog": Option("section", gettext("The administrative data of DACatalog XML.")),
    "form": Option("section", gettext("Hints for the workbench's form, by field or group.")),
    "code_lists": Option("section", gettext("The code lists by name, or a SKOS file that holds them.")),
    "standard": Option(
        "choice", gettext("The exchange format whose reader gives the source's fields."), tuple(STANDARDS)
    ),
    "withhold": Option(
        "section", gettext("Keeps a record from the public if it meets this condition, or any in a list.")
    ),
    "images": Option("section", gettext("The files, captions and restrictions of a record's images.")),
    "authorities": Option(
        "section", gettext("Lists of people, places or terms that fields link to, by name.")
    ),
    "delivery": Option("section", gettext("What aggregators ask about a delivery, such as its provider.")),
}

IMAGE_KEYS = {
    "file": Option("rules", gettext("The name of each image's file, which is not published.")),
    "caption": Option("rules", gettext("The caption of each image.")),
    "restricted": Option("section", gettext("The conditions under which an image is kept from the public.")),
    "description": Option(
        "field-names", gettext("The fields or groups that are not published for a restricted image.")
    ),
}

RESTRICTION_KEYS = {
    "when": Option(
        "section", gettext("Restricts an image where these fields are filled, or have these values.")
    ),
    "unless": Option(
        "section", gettext("Leaves an image public where these fields are filled, or have these values.")
    ),
}

DACATALOG_KEYS = {
    "project": Option("rules", gettext("The project's name.")),
    "creator": Option("rules", gettext("The institution that runs the project.")),
    "categories": Option("rules", gettext("Category paths, with a colon between the levels.")),
    "id": Option("rules", gettext("The DigiArchiveID, if it is not the public id.")),
    "hyperlink": Option("rules", gettext("The address of the record's page.")),
    "icon": Option("rules", gettext("The address or file name of the record's icon.")),
    "layout": Option(
        "choice",
        gettext("Whether an element's values are lines of one XML element, or repeat the element."),
        ("lines", "repeat"),
    ),
    "image": Option("rules", gettext("The name of the record's image file, which is not published.")),
}

DELIVERY_KEYS = {key: Option("rules", fact.description) for key, fact in DELIVERY.items()}

RULE_KEYS = {
    "value": Option("text", gettext("A constant, or a template with field names in braces.")),
    "first": Option("rules", gettext("Several rules, of which the first that gives a value is used.")),
    "join": Option("text", gettext("The text that joins several values; false keeps them apart.")),
    "when": Option(
        "section", gettext("Uses the rule only where these fields are filled, or have these values.")
    ),
    "unless": Option(
        "section", gettext("Skips the rule where these fields are filled, or have these values.")
    ),
}

TABLE_KEYS = {
    "match": Option("section", gettext("The record's key fields, each with the table's name for it.")),
    "file": Option("text", gettext("The table's file, relative to the mapping.")),
}

AUTHORITY_COLUMNS = {
    "id": Option("text", gettext("The column with each entry's id, which is part of its IRI.")),
    "name": Option("text", gettext("The column with each entry's name.")),
    "also": Option("texts", gettext("The columns with each entry's other names and spellings.")),
    "born": Option("text", gettext("The column with the date of birth.")),
    "died": Option("text", gettext("The column with the date of death.")),
    "parent": Option("text", gettext("The column with the id of the broader entry.")),
    "latitude": Option("text", gettext("The column with the WGS84 latitude, in decimal degrees.")),
    "longitude": Option("text", gettext("The column with the WGS84 longitude, in decimal degrees.")),
    "same_as": Option("texts", gettext("The columns with the entry's IRIs elsewhere, such as in Wikidata.")),
    "iri": Option("text", gettext("The column with the entry's own IRI, if it has one already.")),
    "merged": Option(
        "text", gettext("The column with the ids of the entries that were merged into this one.")
    ),
}
"""The keys of an authority that name its table's columns. Each but `merged` is an attribute of `Entry`."""

AUTHORITY_KEYS = {
    "file": Option("text", gettext("The authority's table or SKOS file, relative to the mapping.")),
    "type": Option("choice", gettext("What the authority's entries are."), tuple(ENTRY_CLASSES)),
    **AUTHORITY_COLUMNS,
    "labels": Option("pairs", gettext("The columns with the name in other languages, by language tag.")),
    "details": Option("pairs", gettext("Further columns to publish, each with its property.")),
    "split": Option("separators", gettext("The separators between several variants in one cell.")),
    "language": Option("language", gettext("The language tag of the entries' names.")),
    "public": Option("flag", gettext("A store publishes all entries, and not only those in use.")),
    "sheet": Option("text", gettext("The workbook's sheet that has the entries.")),
    "encoding": Option("text", gettext("The table's character encoding, if it is not detected.")),
    "review": Option("texts", gettext("Tables from `dalod link` whose confirmed rows add to the entries.")),
}

LIST_KEYS = {
    "title": TOP_KEYS["title"],
    "open": Option("flag", gettext("Whether the workbench accepts values that are not in the list.")),
    "iri": Option("text", gettext("The IRI of the list's concept scheme.")),
    "terms": Option("section", gettext("The terms in order, each with or without options.")),
}

TERM_KEYS = {
    "iri": Option("text", gettext("The IRI of the term's concept.")),
    "also": Option("texts", gettext("Other spellings of the term.")),
    "under": Option("texts", gettext("The terms of another list under which this term is offered.")),
    "labels": Option("section", gettext("The term's labels, by language tag.")),
}

FORM_KEYS = options_of(Hints)

SECTIONS = {
    "mapping": TOP_KEYS,
    "field": FIELD_KEYS,
    "dates": DATE_KEYS,
    "dacatalog": DACATALOG_KEYS,
    "delivery": DELIVERY_KEYS,
    "images": IMAGE_KEYS,
    "restriction": RESTRICTION_KEYS,
    "rule": RULE_KEYS,
    "table": TABLE_KEYS,
    "authority": AUTHORITY_KEYS,
    "code-list": LIST_KEYS,
    "term": TERM_KEYS,
    "hints": FORM_KEYS,
}
"""The allowed keys of each section of a mapping that has fixed keys, by the section's name.

The `dc` section, whose keys are the Dublin Core elements, is not included.
"""
