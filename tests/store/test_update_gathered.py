"""`load --update` never drops a gathered value unless it is told to."""

import dalod
from tests.records import write_csv, write_mapping

MAPPING = 'id: id\nfields: {id: , subject: {gather: true}}\ndc: {title: "{id}", subject: "{subject}"}'


def test_an_update_with_fewer_gathered_columns_is_rejected_unless_it_may_clear(tmp_path):
    store, mapping = dalod.Store(tmp_path / "store"), write_mapping(tmp_path, MAPPING)

    def subjects():
        return sorted(str(row.subject) for row in store.query("SELECT * { [] dc:subject ?subject }"))

    store.load(write_csv(tmp_path, ("id", "subject 1", "subject 2"), ("1", "bowls", "jars")), mapping)
    partial = write_csv(tmp_path, ("id", "subject 2"), ("1", "vases"))

    report = store.load(partial, mapping, update=True)
    assert [finding.code for finding in report.findings()] == ["update-loses-values"]
    assert subjects() == ["bowls", "jars"]

    assert store.load(partial, mapping, update=True, clear_empty=True).ok
    assert subjects() == ["vases"]
