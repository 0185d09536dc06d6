"""Blurred coordinates stay blurred through the workbench's edits."""

import pytest

from tests.records import write_json, write_mapping

MAPPING = """
    name: pots
    id: no
    fields:
      no: dcterms:identifier
      title: dcterms:title
      status:
      site: {coordinates: [lat, lon], blur: 0.1, blur_when: {status: rare}}
    dc:
      title: "{title}"
      coverage: "{site}"
"""


@pytest.fixture
def pots(tmp_path):
    record = {"no": "1", "title": "Jar", "lat": "24.18753", "lon": "121.28641", "status": "rare"}
    return write_json(tmp_path, record), write_mapping(tmp_path, MAPPING)


def test_a_point_stays_blurred_when_its_fields_are_renamed_or_edited(app, rae):
    assert "cannot be removed" in rae.propose("field=status", button="Remove").text
    rae.propose("field=status", {"name": "rank"})
    rae.propose("field=lat", {"name": "north"})
    rae.apply()
    assert "24.18753" in rae.edit(1, {"f::title": "Old jar"}).response.text
    for address in ("/pots/item/1", "/pots/item/1?format=turtle"):
        page = app.test_client().get(address, headers={"Accept": "text/html"}).text
        assert "Old jar" in page and "24.15, 121.25" in page
        assert "18753" not in page and "28641" not in page
