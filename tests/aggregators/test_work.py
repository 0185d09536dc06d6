"""The reading of a work that CDWA Lite, LIDO, EDM and Linked Art share."""

import io

import pytest

import dalod
from dalod.core.graphs import Graphs
from dalod.core.terms import iri
from dalod.write import cdwalite
from dalod.write.work import Coordinates, Image, read_works
from dalod.write.work.display_text import texts
from tests.records import write_csv, write_json, write_mapping


@pytest.fixture
def works_of(monkeypatch):
    """Read the works of a conversion's own batches, and check that their separate graphs read alike."""

    def convert(source, mapping=None, **options):
        found = []

        def read(graphs):
            works = read_works(graphs)
            assert works == read_works(Graphs.of(graphs.each))
            found.extend(works)
            return works

        monkeypatch.setattr(cdwalite, "read_works", read)
        dalod.convert(
            source, mapping, to="cdwalite", output=io.BytesIO(), keep_rejected=True, jobs=1, **options
        )
        return found

    return convert


@pytest.fixture
def read(works_of, tmp_path):
    return lambda mapping, *records: works_of(
        write_json(tmp_path, *records), write_mapping(tmp_path, mapping)
    )


def test_every_sample_has_what_a_delivery_needs(works_of, samples):
    for sample in samples:
        works = works_of(sample.source, sample.mapping)
        assert len(set(works)) == len(works) > 0
        for work in works:
            assert work.titles and work.page and work.data_provider, sample.name
            assert work.licence.address != work.image_licence.address


def test_a_graph_with_private_values_reads_without_them(samples):
    for sample in filter(lambda sample: sample.private, samples):
        graphs = [item._nodes for item in dalod.items(sample.source, sample.mapping, include_private=True)]
        works = read_works(Graphs.of(graphs))
        for text in sample.private:
            assert text in repr(graphs)
            assert text not in repr(works)


def test_makers_have_their_entries_and_the_roles_of_each_record(read, tmp_path):
    link = "http://www.wikidata.org/entity/Q1"
    write_csv(
        tmp_path,
        ["id", "name", "also", "born", "link"],
        ["P1", "Wu", "Woo", "500 BC", link],
        name="people.csv",
    )
    mapping = """
        id: n
        authorities: {people: {file: people.csv, id: id, name: name, also: also, born: born, same_as: link}}
        fields:
          by-name: {property: cdwa:creator, type: agent, authority: people}
          by-role: {property: cdwa:creatorRole, of: by-name, language: en}
          by-nation: {property: cdwa:nationality, of: by-name, private: true}
          helper: dcterms:contributor
    """
    makers = [{"name": "Woo", "role": "engraver", "nation": "Lu"}, {"name": "Li", "role": "printer"}]
    first, second = read(
        mapping, {"n": "1", "by": makers, "helper": "Ho"}, {"n": "2", "by": [{"name": "Wu"}]}
    )
    li, wu = first.creators
    assert [(role.text, role.language) for role in li.roles + wu.roles] == [
        ("printer", "en"),
        ("engraver", "en"),
    ]
    assert (wu.text, wu.kind, wu.same_as, texts(wu.variants)) == ("Wu", "agent", (link,), ["Woo"])
    assert (wu.address, li.address) == ("https://example.org/authority/people/P1", "")
    assert (wu.born.earliest, wu.born.latest, wu.died, wu.nationalities) == (
        "-0499-01-01",
        "-0499-12-31",
        None,
        (),
    )
    assert texts(first.contributors) == ["Ho"]
    assert second.creators == (wu._replace(roles=()),)


def test_dates_keep_their_words_and_no_bound_is_made_up(read):
    expected = {
        "民國 42 年": ("1953-01-01", "1953-12-31", False, False),
        "221 BC": ("-0220-01-01", "-0220-12-31", False, False),
        "1920?": ("1920-01-01", "1920-12-31", False, True),
        "c. 1920": ("1920-01-01", "1920-12-31", True, False),
        "one spring": ("", "", False, False),
    }
    mapping = "{id: n, fields: {made: dcterms:created, got: {property: cdwa:acquisitionDate, type: date}}}"
    records = [{"n": text, "made": text} for text in (*expected, "after 1949")]
    *dated, later, undated = read(mapping, *records, {"n": "0", "got": "1990"})
    found = [work.date for work in dated]
    assert {
        date.text: (date.earliest, date.latest, date.is_approximate, date.is_uncertain) for date in found
    } == expected
    assert later.date.earliest >= "1949" and later.date.latest == ""
    assert undated.date is None
    assert [(date.property_name, date.latest) for date in undated.other_dates] == [
        ("cdwa:acquisitionDate", "1990-12-31")
    ]


def test_sizes_have_parts_and_units_and_no_guessed_dimension(read):
    mapping = "{id: n, fields: {size: {property: cdwa:measurement, split: ;}}, dc: {format: '{size}'}}"
    (work,) = read(mapping, {"n": "1", "size": "縱長 15.2 公分;重量 225 公克;frame: 12 x 9 mm"})
    assert [size[1:] for size in work.sizes] == [
        ("15.2", "cm", "縱長", "height", "", 0),
        ("225", "g", "重量", "weight", "", 0),
        ("12", "mm", "", "", "frame", 1),
        ("9", "mm", "", "", "frame", 2),
    ]


def test_a_blurred_point_says_so_and_has_nothing_exact(read):
    mapping = "{id: n, fields: {lat: , lon: , at: {property: cdwa:discoveryPlace, coordinates: [lat, lon], blur: 0.1}}}"
    (work,) = read(mapping, {"n": "1", "lat": "25.0412", "lon": "121.5134"})
    assert [place.point for place in work.discovery_places] == [Coordinates("25.05", "121.55", "0.1")]
    assert "25.0412" not in repr(work)


def test_a_file_name_is_no_address_and_images_do_not_take_the_texts_licence(read):
    mapping = """
        id: n
        fields: {licence: {property: dcterms:license, type: rights}, icon: , image: {property: dalod:image, type: link}}
        dacatalog: {icon: "{icon}"}
    """
    large, small = "https://museum.example/1.jpg", "https://museum.example/2-small.jpg"
    named, linked = read(
        mapping, {"n": "1", "licence": "CC0", "icon": "1.jpg", "image": large}, {"n": "2", "icon": small}
    )
    assert "creativecommons.org/publicdomain/zero/1.0" in named.licence.address
    assert (named.icons, named.thumbnail, named.images) == ((Image("", "1.jpg"),), "", (Image(large),))
    assert (linked.thumbnail, linked.licence) == (small, None)


def test_a_stores_pictures_keep_their_order():
    front, back, linked = (f"<https://museum.example/{name}.jpg>" for name in ("c", "b", "a"))
    small = {iri("dalod:thumbnail"): ("<https://museum.example/small.jpg>",), iri("dalod:width"): ('"800"',)}
    about = {iri("dalod:collection"): ("<urn:pots>",), iri("dalod:image"): (linked, front, back)}
    graph = {"<urn:pots/1>": about, front: small | {iri("rdfs:label"): ('"Front"@en',)}, back: small}
    (work,) = read_works(Graphs.of([graph]))
    assert [f"<{image.address}>" for image in work.images] == [front, back, linked]
    first = work.images[0]
    assert (first.caption.text, first.width, work.thumbnail) == (
        "Front",
        "800",
        "https://museum.example/small.jpg",
    )
    assert work.images[1].caption is None


def test_a_dc_layer_alone_is_read_without_its_labels(read):
    mapping = """
        id: n
        dc:
          title: ["主要題名：龜紋粿印", "臺灣：山與海"]
          creator: 作者：林水
          subject: 關鍵詞：祭祀
          description: 說明：木製
          publisher: 出版者：民俗館
          date: 日期：1953
          type: [型式：實體物件, 類別：木器]
          format: [尺寸：長 30 公分, 材質：木, image/jpeg]
          language: 語文：中文
          relation: 系列：粿印
          coverage: 地點：臺南
          rights: [典藏單位：市立博物館, 著作財產權人：林家, 使用限制：開放]
    """
    (work,) = read(mapping, {"n": "1"})
    expected = {
        "titles": ["龜紋粿印", "臺灣：山與海"],
        "creators": ["林水"],
        "subjects": ["祭祀"],
        "descriptions": ["木製"],
        "publishers": ["民俗館"],
        "types": ["木器"],
        "languages": ["中文"],
        "coverage": ["臺南"],
        "repositories": ["市立博物館"],
        "rights_holders": ["林家"],
        "rights": ["開放"],
    }
    assert {name: texts(getattr(work, name)) for name in expected} == expected
    assert (work.date.text, work.dcmi_types, work.media_types) == (
        "1953",
        ("PhysicalObject",),
        ("image/jpeg",),
    )
    assert (work.provider.text, work.data_provider.text) == ("民俗館", "市立博物館")
    assert [relation.target.text for relation in work.relations] == ["粿印"]


def test_terms_that_are_broader_than_each_other_end(works_of, tmp_path):
    (tmp_path / "loop.ttl").write_text("""
        @prefix t: <http://purl.org/dc/terms/> . @prefix s: <http://www.w3.org/2004/02/skos/core#> .
        @prefix : <https://other.example/> . :1 t:title "Map"@en ; t:subject :a, :b .
        :a s:prefLabel "A" ; s:broader :b . :b s:prefLabel "B" ; s:broader :a .
    """)
    (work,) = works_of(tmp_path / "loop.ttl")
    assert [texts(subject.path) for subject in work.subjects] == [["B", "A"], ["A", "B"]]
    assert [(title.text, title.language) for title in work.titles] == [("Map", "en")]


def test_records_share_equal_parts(read):
    first, second = read(
        "{id: n, fields: {by: dcterms:creator}}", {"n": "1", "by": "Wu"}, {"n": "2", "by": "Wu"}
    )
    assert first.creators is second.creators


def test_a_work_has_its_collection_each_material_once_and_marked_periods_and_credit_lines(read):
    mapping = """
        name: pots
        id: id
        fields:
          id:
          material: [dcterms:medium, cdwa:material]
          period: dcterms:temporal
          scope: dcterms:coverage
          credit: cdwa:creditLine
          owner: dcterms:provenance
          size: cdwa:measurement
        dc: {identifier: "{id}"}
    """
    record = {"material": "clay", "period": "Qing", "scope": "south", "credit": "Gift", "owner": "Lin"}
    (work,) = read(mapping, record | {"id": "1", "size": "3 kg"})
    assert (work.collection, texts(work.materials)) == ("https://example.org/pots", ["clay"])
    assert {each.text: each.is_period for each in work.coverage} == {"Qing": True, "south": False}
    assert {each.text: each.is_credit_line for each in work.provenance} == {"Gift": True, "Lin": False}
    assert [size.kind for size in work.sizes] == ["weight"]
