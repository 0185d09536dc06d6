"""The `edm` shapes beside Europeana's own checks, on records whose properties are dropped and varied.

DALOD_TEST_EDM=500 tries that many records.
"""

import os
import re
from collections import Counter
from random import Random

import dalod
from dalod.core.graphs import Graphs
from dalod.core.item import IMAGE_RIGHTS, TEXT_RIGHTS
from dalod.core.terms import iri, literal
from dalod.rights import all_licences
from dalod.shacl.load import load_shapes
from dalod.shacl.validator import Validator
from dalod.write.formats import writer_for
from dalod.write.writer import WriterSettings
from tests.aggregators.europeana import Europeana

COUNT = int(os.environ.get("DALOD_TEST_EDM", "24"))
PREFIXES = """
@prefix cdwa: <https://w3id.org/dalod/cdwa#> . @prefix dalod: <https://w3id.org/dalod/terms#> .
@prefix dc: <http://purl.org/dc/elements/1.1/> . @prefix dcterms: <http://purl.org/dc/terms/> .
@prefix type: <http://purl.org/dc/dcmitype/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix geo: <http://www.w3.org/2003/01/geo/wgs84_pos#> .
"""
NODES = """
<agent> a dcterms:Agent ; rdfs:label "林 & <林>" ; skos:altLabel "Lin"@en, "Lim"@en ;
    cdwa:birthDate "1900", "1901" ; skos:exactMatch <http://www.wikidata.org/entity/Q1>, "http://a:b/%" .
<place> a dcterms:Location ; rdfs:label "鹿港" ; geo:lat "north" ; geo:long 120.4 ; skos:broader <term> .
<term> a skos:Concept ; rdfs:label "剪紙"@zh-Hant ; skos:broader <agent> .
<blank> rdfs:label " " .
<plain> rdfs:label "plain" ; skos:exactMatch <urn:example:1> .
"""
BY, IN_COPYRIGHT = (
    "<http://creativecommons.org/licenses/by/4.0/>",
    "<http://rightsstatements.org/vocab/InC/1.0/>",
)
TEXTS = [
    '""',
    '" "',
    '"\\u3000"',
    '"\\u200B"',
    '"a"@en, "b"@en',
    '"<&\\"\\r\\n>"',
    "12",
    "<blank>",
    "<plain>",
    "[]",
]
THINGS = ["<agent>", "<place>", "<term>", "<agent>, <place>, <term>", "<https://outside.example/1>", *TEXTS]
LINKS = [
    *('"https://museum.example/N/畫 1?a=[50%]#b#c"', '"HTTP://[::1]:80/N"', "<item>", '"www.example.org"'),
    *('"http://museum.example:port/N"', '"ftp://museum.example/N"', '" "', '"1.jpg"', "[]"),
    "<https://museum.example/N/a>, <https://museum.example/N/b>",
]
RIGHTS = [
    *(IN_COPYRIGHT, f"{BY}, {IN_COPYRIGHT}", f"{BY}, <https://data.gov.tw/license>", f'{BY}, "© 2020"'),
    *("<https://data.gov.tw/license>", "<http://rightsstatements.org/vocab/UND/1.0/>", '"© 2020"', '" "'),
    *('"https://creativecommons.org/licenses/by-nc/3.0/tw/deed.zh_TW"', "<http://museum.example/terms>"),
]
TYPES = [
    *(
        "type:Text",
        "type:Text",
        "type:Sound",
        "type:Text, type:MovingImage",
        "type:Text, type:PhysicalObject",
    ),
    *("type:Dataset", "<term>", '"文字"', "type:StillImage, <agent>"),
]
USUAL = {
    "dcterms:title": '"剪紙"@zh-Hant',
    "dcterms:type": "type:PhysicalObject",
    "dcterms:publisher": "<agent>",
    "dcterms:license": BY,
    "dalod:hyperlink": '"https://museum.example/N"',
}
VARIED = {
    **dict.fromkeys(("dcterms:title", "dcterms:alternative", "dcterms:description", "cdwa:condition"), TEXTS),
    **dict.fromkeys(("dcterms:language", "dalod:language"), ('"ja"', '"中文"', '" "', '"\\u200B"', "<term>")),
    **dict.fromkeys(
        ("dalod:provider", "dalod:dataProvider"), ('"Hub"', '"Hub", "Portal"', '" "', '"\\u200B"')
    ),
    **dict.fromkeys(("dcterms:subject", "dcterms:spatial", "dcterms:temporal", "dcterms:creator"), THINGS),
    **dict.fromkeys(
        ("dcterms:publisher", "dcterms:medium", "dcterms:isPartOf", "dcterms:provenance"), THINGS
    ),
    **dict.fromkeys(("dalod:hyperlink", "dalod:image", "dalod:icon"), LINKS),
    **dict.fromkeys(("dcterms:license", "dcterms:rights", "dalod:imageRights"), RIGHTS),
    "cdwa:repository": ('"Museum"', "<agent>", '" "'),
    "dcterms:created": ('"清乾隆"', '"500 BC"', '"after 1949"', '"1920", "1930"', '"?"'),
    "dcterms:type": TYPES,
}
STAND_INS = {
    "dcterms:title": ("dcterms:description", "dcterms:alternative", "cdwa:condition"),
    "dcterms:type": ("dcterms:language", "dalod:language"),
    "dcterms:publisher": ("cdwa:repository", "dalod:provider", "dalod:dataProvider"),
    "dcterms:license": ("dalod:imageRights", "dcterms:rights"),
    "dalod:hyperlink": ("dalod:image", "dalod:icon"),
}
STATED_REASONS = {
    # The manual lists these under "Where dalod is stricter". Each is a shape, and what a record must have.
    **dict.fromkeys(("ImageRights", "Licence", "RightsNote"), r'InC|UND|data\.gov|/terms|"© 2020"|" "'),
    "page-address": "hyperlink",
    "image-address": "image",
    "title": r"u200B|(title|description|alternative) \[\]",
    "Language": "u200B",
    "DataProvider": "u200B",
}


def record(number):
    """A good record in Turtle, with up to two required properties dropped or varied, and others added."""
    random, said = Random(number), dict(USUAL)
    for name in random.sample(list(USUAL), random.choice((0, 1, 1, 2))):
        said[name] = random.choice([None, random.choice(VARIED[name]), random.choice(VARIED[name])])
        if random.random() < 0.6:
            other = random.choice(STAND_INS[name])
            said[other] = random.choice(VARIED[other])
    said |= {name: random.choice(VARIED[name]) for name in random.sample(sorted(VARIED.keys() - said), 2)}
    statements = "".join(f"; {name} {values} " for name, values in said.items() if values)
    text = f'<item> dcterms:identifier "{number}" {statements}.\n'.replace("/N", f"/{number}/page")
    nodes = NODES if re.search("<(agent|place|term|blank|plain)>", text) else ""
    return f"@base <https://records.example/{number}/> .\n{text}{nodes}"


def with_any_rights(document, item):
    """The writer leaves out a licence that is not on Europeana's list, which Europeana's checks never consult."""
    about = item._nodes[f"<{item.iri}>"]
    terms = [term for name in (IMAGE_RIGHTS, *TEXT_RIGHTS) for term in about.get(name, ()) if term[0] == "<"]
    if b"<edm:rights" in document or not terms:
        return document
    end = b"</ore:Aggregation>"
    return document.replace(end, f'<edm:rights rdf:resource="{terms[0][1:-1]}"/>'.encode() + end)


def test_the_shapes_pass_what_europeana_passes_but_for_the_stated_reasons(shared, tmp_path):
    europeana, source = Europeana(shared / "schemas/edm"), tmp_path / "records.ttl"
    records = [record(number) for number in range(COUNT)]
    source.write_text(PREFIXES + "".join(records), "utf-8")
    items = [item for item in dalod.items(source, keep_rejected=True) if item.iri.endswith("/item")]
    graphs, shapes = Graphs.of([item._nodes for item in items]), load_shapes(["edm"])
    # The writer is also given the records that the shapes reject, to hear Europeana's verdict on them.
    documents = writer_for("edm", WriterSettings("2020-01-01")).files(graphs)
    documents = list(map(with_any_rights, documents, items))
    valid = [document for document in documents if not europeana.schema_errors(document)]
    violations = [focus for focus, severity, _ in europeana.results(valid) if severity == "Violation"]
    refused = {re.search(r"/([0-9]+)/", focus)[1] for focus in violations}
    tally = Counter()
    results = Validator(shapes, shapes.all_targeted()).validate(graphs)
    for item, document, found in zip(items, documents, results, strict=True):
        number = item.iri.split("/")[3]
        errors = {each.shape.split("#")[1][:-1] for each in found if not shapes.get(each.shape, "severity")}
        text = records[int(number)]
        if document not in valid or number in refused:
            assert errors, text
            tally["both reject"] += 1
        else:
            assert all(re.search(STATED_REASONS.get(name, "^$"), text) for name in errors), (errors, text)
            tally.update(errors or ["both pass"])
    print(tally)
    assert len(items) == COUNT
    assert min(tally["both pass"], tally["both reject"]) > COUNT / 6


def test_the_shapes_accept_the_licences_that_the_table_says_europeana_accepts():
    licences, shapes = all_licences(), load_shapes(["edm"])
    values = [term for each in licences for term in (each.term, literal(each.iri.replace("http:", "https:")))]
    graphs = Graphs(
        [f"<urn:{row}>" for row in range(len(values))], {iri("dalod:imageRights"): [*zip(values)]}
    )
    results = Validator(shapes, ["<https://w3id.org/dalod/shapes/edm#ImageRights>"]).validate(graphs)
    accepted = ["edm" in each.accepted_by for each in licences]
    assert [not found for found in results[::2]] == [not found for found in results[1::2]] == accepted
