"""The bundled authority `taiwan-places`, and the outlines."""

import csv
import math
import re
import statistics
from collections import Counter
from itertools import pairwise

import pytest

from dalod.authority.bundled import bundled_authority
from dalod.authority.index import AuthorityIndex
from dalod.places import outlines, taiwan_places

PLACES = {place.id: place for place in taiwan_places()}
lookup = AuthorityIndex(bundled_authority("taiwan-places")).lookup


def names_for(text):
    return sorted(PLACES[id].name for id in lookup(text))


def test_every_division_is_under_taiwan():
    levels = Counter((len(place.id), len(place.parent)) for place in PLACES.values())
    assert levels == {(2, 0): 1, (5, 2): 22, (8, 5): 368}
    assert all(place.parent in PLACES for place in PLACES.values() if place.parent)


def test_each_listed_name_means_its_place_alone():
    for place in PLACES.values():
        for name in (place.name, place.english, *place.former_names, *place.old_names):
            assert lookup(name) == (place.id,), name


@pytest.mark.parametrize(
    ("name", "spellings"),
    {
        "新北市板橋區": "臺北縣板橋市|台北县板桥市|臺灣省臺北縣板橋鎮|臺灣 / 新北市 / 板橋區|板橋市|板橋|台北板橋",
        "新北市淡水區": "滬尾|臺北縣淡水鎮|淡水區, 新北市|Tamsui, New Taipei, Taiwan|Tamsui District",
        "新北市": "臺北縣|新北|Taiwan, New Taipei City",
        "臺北市": "台北|台灣台北市|Taipei",
        "臺中市": "臺中縣|台中",
        "桃園市": "桃園縣|桃園市|桃園",
        "桃園市桃園區": "桃園縣桃園市|桃園區",
        "宜蘭縣": "宜蘭|噶瑪蘭",
        "宜蘭縣宜蘭市": "宜蘭市",
        "彰化縣員林市": "員林鎮|彰化縣員林鎮",
        "苗栗縣頭份市": "頭份鎮",
        "臺南市中西區": "臺南市中區|台南市西區",
        "高雄市那瑪夏區": "三民鄉|高雄縣三民鄉|高雄縣那瑪夏鄉|那瑪夏",
        "高雄市三民區": "三民區|高雄市三民",
        "高雄市岡山區": "高雄岡山|岡山鎮",
        "基隆市中正區": "基隆中正區",
        "臺中市東勢區": "東勢鎮",
        "雲林縣東勢鄉": "東勢鄉",
        "臺灣": "台灣|臺灣省|Taiwan",
    }.items(),
)
def test_a_place_is_found_however_it_is_written(name, spellings):
    for text in spellings.split("|"):
        assert names_for(text) == [name], text


def test_a_shared_name_is_not_guessed():
    assert names_for("中正區") == ["基隆市中正區", "臺北市中正區"]
    assert names_for("新竹") == ["新竹市", "新竹縣"]
    assert names_for("嘉義") == names_for("Chiayi") == ["嘉義市", "嘉義縣"]
    assert names_for("中區") == ["臺中市中區", "臺南市中西區"]


@pytest.mark.parametrize("text", ["臺北市板橋區", "西湖", "琉球", "日本岡山", "福建省連江縣", "東", "-"])
def test_a_wrong_or_foreign_name_means_nothing(text):
    assert lookup(text) == ()


def is_inside(rings, x, y):
    """Return whether a ray from a point crosses the `rings` an odd number of times."""
    edges = (edge for ring in rings for edge in pairwise(ring) if (edge[0][1] > y) != (edge[1][1] > y))
    return sum(x < x0 + (y - y0) * (x1 - x0) / (y1 - y0) for (x0, y0), (x1, y1) in edges) % 2 == 1


@pytest.mark.parametrize("name", ["world", "taiwan-counties", "taiwan-townships"])
def test_an_outline_has_land_and_sea_where_they_are(name):
    rings = outlines(name)
    assert all(ring[0] == ring[-1] for ring in rings)
    jade_mountain, taipei, strait = (120.957, 23.48), (121.52, 25.04), (119.9, 24.3)
    assert [is_inside(rings, *point) for point in (jade_mountain, taipei, strait)] == [True, True, False]


def kilometres(place, row):
    north, east = float(place.latitude) - float(row["lat"]), float(place.longitude) - float(row["lon"])
    return math.hypot(north * 111, east * 102)


def test_names_parents_and_points_agree_with_whos_on_first(shared):
    with (shared / "data/places/wof-tw.csv").open(encoding="utf-8") as file:
        rows = {row["wof_id"]: row for row in csv.DictReader(file)}
    distances, parents = [], Counter()
    for row in (row for row in rows.values() if row["placetype"] in ("county", "localadmin")):
        names = [name for name in row["names_zh"].split("|") if re.fullmatch(".{1,3}[鄉鎮區市]", name)]
        found = [PLACES[id] for name in names for id in lookup(name)]
        assert found or not names, names
        if townships := [place for place in found if len(place.id) == 8]:
            place = min(townships, key=lambda each: kilometres(each, row))
            distances.append(kilometres(place, row))
            above = rows.get(row["parent_id"], {"name": "", "names_zh": ""})
            ids = [id for name in (above["name"], *above["names_zh"].split("|")) for id in lookup(name)]
            parents.update([place.parent in {id[:5] for id in ids}] if ids else [])
    assert len(distances) > 320 and statistics.median(distances) < 3 and max(distances) < 25
    # Who's On First puts 11 rows under a neighbouring county, such as 萬華區 under New Taipei.
    assert parents[True] > 300 and parents[False] <= 11
