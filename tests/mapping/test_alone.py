"""A record's result depends on that record alone: not on its neighbours, nor on where a batch ends."""

import random
from functools import cache

import pytest
from lxml import etree

import dalod
from dalod.core.bundled import bundled
from dalod.mapping.load import load_mapping
from dalod.run import batches, run
from tests.records import write_csv, write_json

TEXTS = [
    "甲",
    "乙 丙",
    "A & <b>",
    'say "so"',
    "一\n二",
    "x;y、z/w",
    "不詳",
    "-- g",
    "0",
    " 丁 ",
    "Ce\u0301ladon",
]
BY_TYPE = {
    "date": ["1930", "1912-08-00", "民國42年", "乾隆十五年", "1950~1940", "某日"],
    "measurement": ["高 3 公分", "12 x 15 cm", "9.5", "A4"],
    "number": ["12", "3.5", "abc"],
    "link": ["https://museum.example/a", "no address"],
}
RECORDS = 14


def made_up(mapping, rng, nested):
    """Records that range from nearly empty to full, since shortcuts hide in empty and constant columns."""
    keys = mapping.sources_of(mapping.id.shown) if mapping.id else ()
    fields = [mapping.fields[name] for name in mapping.source_fields]
    for number in range(RECORDS):
        share = rng.choice([0, 0.1, 0.5, 0.9, 1])
        record = {}
        for field in fields:
            choices = [*BY_TYPE.get(field.type, TEXTS), *list(field.lookup)[:3], *list(field.concepts)[:3]]
            values = rng.choices(choices, k=rng.choice([1, 1, 1, 2, 3]) if nested else 1)
            record[field.name] = (values if values[1:] else values[0]) if rng.random() < share else ""
        # Without a key, the id is made from the public fields.
        told_apart_by = keys or [next(field.name for field in fields if not field.private)]
        yield record | dict.fromkeys(told_apart_by, f"K{number}")


def results(folder, name, records, nested):
    """Each record's findings, graph and XML, by its id."""
    folder.mkdir()
    rows = [list(records[0]), *(list(record.values()) for record in records)]
    source = write_json(folder, *records) if nested else write_csv(folder, *rows)
    items = dalod.items(source, name, keep_rejected=True, include_private=True, jobs=1)
    graphs = [(item.id, item._nodes) for item in items]
    findings = [(each.rejected, [one.fault for one in each.findings]) for each in items.report.outcomes()]
    dalod.convert(source, name, to="dc,dacatalog,cdwalite", output=folder / "out", keep_rejected=True, jobs=1)
    documents = (etree.parse(path).getroot() for path in sorted((folder / "out").iterdir()))
    written = ([etree.tostring(record, with_tail=False) for record in root] for root in documents)
    return {id: (graph, *more) for (id, graph), *more in zip(graphs, findings, *written, strict=True)}


@pytest.mark.parametrize("nested", [False, True], ids=["table", "repeated"])
@pytest.mark.parametrize("name", bundled("mappings"))
def test_a_record_gives_the_same_alone_and_among_others(tmp_path, monkeypatch, name, nested):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    # Each case makes eight runs, and loading would be most of each.
    monkeypatch.setattr(run, "load_mapping", cache(load_mapping))
    load_shapes = cache(run.load_shapes)
    monkeypatch.setattr(run, "load_shapes", lambda names: load_shapes(tuple(names)))
    rng = random.Random(f"{name} {nested}")
    records = list(made_up(load_mapping(name), rng, nested))
    together = results(tmp_path / "together", name, records, nested)
    assert len(together) == RECORDS

    chosen = rng.choice(records)
    ((id, alone),) = results(tmp_path / "alone", name, [chosen], nested).items()
    assert alone == together[id]
    for size in (1, rng.randint(2, 5)):
        monkeypatch.setattr(batches, "MAX_RECORDS", size)
        rng.shuffle(records)
        assert results(tmp_path / str(size), name, records, nested) == together


@pytest.mark.parametrize("neighbours", [[], [["乙", "2", "繪畫"]]])
def test_a_category_keeps_its_constant_levels(tmp_path, neighbours):
    source = write_csv(tmp_path, ["書畫品名", "文物統一編號", "藏品類型"], ["甲", "1", ""], *neighbours)
    dalod.convert(source, "npm-paintings", to="dacatalog", output=tmp_path / "out.xml")
    assert etree.parse(tmp_path / "out.xml").findtext(".//Catalog/Record") == "內容主題:書畫"
