"""`transform:`, with the built-in transforms and with plug-ins that are installed by real entry points."""

import os
import re
import shutil
import sys

import pytest
from lxml import html

import dalod
from dalod import plugins
from dalod.mapping.load import load_mapping
from dalod.mapping.transforms.built_in import collapse_spaces, half_width
from dalod.mapping.transforms.html_to_text import html_to_text
from dalod.web import store_access
from dalod.web.app import create_app
from tests.records import lift, write_csv, write_json, write_mapping
from tests.run.test_cluster import cluster  # noqa: F401 (a fixture)
from tests.workbench.staff import Staff, add_users, contents

MODULE = """
import os, sys

def words(text): return text.split(" ")
def shout(text): return text + "!"
def process(text): return str(os.getpid())
def quits(text): sys.exit(text)
def odd(text): return {"none": None, "empty": "", "bell": "a\\x07b", "int": 7, "ints": ["a", 7]}.get(text, text)

def picky(text):
    if "bad" in text:
        raise ValueError(f"cannot use {text}")
    return text
"""
ENTRY_POINTS = {
    **{name: f"tidy_plugin:{name}" for name in ("words", "shout", "process", "quits", "odd", "picky")},
    "half-width": "tidy_plugin:shout",
    "broken": "tidy_plugin_that_is_missing:run",
}


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """The folder of a package that offers transforms, on the path of this process and of its children."""
    folder = tmp_path / "site-packages"
    info = folder / "tidy-1.0.dist-info"
    info.mkdir(parents=True)
    (folder / "tidy_plugin.py").write_text(MODULE)
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: tidy\nVersion: 1.0\n")
    lines = [f"{name} = {target}" for name, target in ENTRY_POINTS.items()]
    (info / "entry_points.txt").write_text("\n".join(["[dalod.transforms]", *lines]))
    monkeypatch.syspath_prepend(folder)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(filter(None, sys.path)))
    yield folder
    forget_plugins()


def forget_plugins():
    """Leave this process as a new one would be."""
    sys.modules.pop("tidy_plugin", None)
    plugins._load.cache_clear()


def mapping_with(options):
    return f"name: pots\nid: n\nfields:\n  t: {{property: dcterms:title, {options}}}\ndc: {{title: '{{t}}'}}"


def titles(tmp_path, options, *cells):
    records = [{"n": str(number), "t": cell} for number, cell in enumerate(cells, 1)]
    return [item.dc.get("title", []) for item in lift(tmp_path, mapping_with(options), *records)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ＡＢｃ１２３", "ABc123"),
        ("１９８６－０８－２１", "1986-08-21"),
        ("高１２．５公分，１／２，１０：３０，５％", "高12.5公分，1/2，10:30，5%"),
        ("Ｎｏ．Ａ－１", "No.A-1"),
        ("溫度：－５", "溫度：-5"),
        ("共１，２００件", "共1,200件"),
        ("１９２０，１９３０", "1920，1930"),
        ("１．總論－１", "1．總論－1"),
        ("甲，乙（丙）：丁！戊？　①㎝", "甲，乙（丙）：丁！戊？　①㎝"),
    ],
)
def test_half_width_leaves_the_punctuation_of_prose(text, expected):
    assert half_width(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("<p>甲\n  乙</p>\n<P>丙<BR>丁<br/>戊", "甲 乙\n丙\n丁\n戊"),
        ("<ul><li>a<li>b</ul><table><tr><td>高</td><td>3</td></tr></table>", "a\nb\n高 3"),
        ("&lt;b&gt; &amp;amp; &#29942;&#x74F6; &eacute;", "<b> &amp; 瓶瓶 é"),
        ("a<script>if (x<y) go('<p>')</script><style>p {}</style><!-- <b>c</b> -->b", "ab"),
        ("a<script>cut off", "a"),
        ('<a href="?a>b" title=x>li</a>nk<img src="x.jpg"><o:p></o:p>', "link"),
        ("<i>Rosa</i>\nsecond line", "Rosa\nsecond line"),
        ("<pre>a\nb</pre>", "a\nb"),
        ("<b>x</b> < 5 & <Untitled>", "x < 5 & <Untitled>"),
    ],
)
def test_html_becomes_the_text_that_it_shows(text, expected):
    assert html_to_text(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "a < b > c",
        "x<y",
        "a<b and c>d",
        "<未詳>",
        "<Map> of R&D",
        "?a=1&copy=2&notit;",
        "<a@b.tw>",
        "甲\n乙 &",
    ],
)
def test_plain_text_survives_html_to_text(text):
    assert html_to_text(text) == text


def test_any_white_space_collapses():
    assert collapse_spaces("甲 \t乙　　丙\xa0\r\n丁") == "甲 乙 丙 丁"


def test_transforms_run_in_turn_and_before_the_other_options(tmp_path):
    options = "transform: [html-to-text, half-width], replace: {A: B}, split: ;, lookup: {B1: 甲}, exclude: X"
    assert titles(tmp_path, options, "<b>&#xFF21;１</b>;Ｘ;<i>不詳</i>;Ａ２") == [["甲", "B2"]]


def test_a_value_that_is_null_or_excluded_as_typed_is_not_transformed(tmp_path, installed):
    assert titles(tmp_path, "transform: shout, exclude: 密", "密", " 不詳", "", " 瓶 ") == [
        [],
        [],
        [],
        ["瓶!"],
    ]


def test_the_graph_and_conditions_see_the_result_and_the_id_stays_as_typed(tmp_path):
    mapping = """
        id: n
        fields:
          n: {property: dcterms:identifier, transform: half-width}
          made: {value: "<b>{n}</b>", transform: html-to-text}
        dc:
          title: {value: "{made}", when: {n: A1}}
    """
    (item,) = lift(tmp_path, mapping, {"n": "Ａ１"})
    assert (item.id, item.dc) == ("Ａ１", {"title": ["A1"]})
    assert '/terms/identifier> "A1"' in item.graph().serialize(format="nt")


def test_a_list_gives_values_that_pair_by_place(tmp_path, installed):
    mapping = "fields: {a: {transform: [words, odd, shout]}, b: {split: ;}}\ndc: {title: '{a}-{b}'}"
    (item,) = lift(tmp_path, mapping, {"a": "x none empty y", "b": "1;2;3;4"})
    assert item.dc["title"] == ["x!-1", "2", "3", "y!-4"]


def test_a_result_is_cleaned_as_source_text_is(tmp_path, installed):
    source = write_json(tmp_path, {"n": "1", "t": "bell"})
    found = dalod.items(source, write_mapping(tmp_path, mapping_with("transform: odd")))
    assert [item.dc["title"] for item in found] == [["ab"]]
    assert "forbidden-character" in [finding.code for finding in found.report.findings()]


def test_a_plugin_never_replaces_a_built_in_name_and_is_imported_only_when_named(tmp_path, installed):
    assert titles(tmp_path, "transform: [half-width, Half-Width]", "１") == [["1"]]
    assert "tidy_plugin" not in sys.modules


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("halfwidth", "use one of: collapse-spaces, half-width, html-to-text, broken, "),
        ("broken", "The plug-in broken, from the package tidy, failed (ModuleNotFoundError"),
    ],
)
def test_a_transform_that_cannot_be_used_is_a_mapping_error_at_its_line(tmp_path, installed, name, said):
    path = write_mapping(tmp_path, f"fields:\n  t:\n    transform:\n      - shout\n      - {name}")
    with pytest.raises(dalod.MappingError) as refusal:
        load_mapping(path)
    assert str(refusal.value).startswith(f"{path}:5: ") and said in str(refusal.value)


def test_a_transform_beside_levels_is_refused(tmp_path):
    with pytest.raises(dalod.MappingError, match="fields that are the levels"):
        load_mapping(write_mapping(tmp_path, "fields: {p: {levels: [a, b], transform: half-width}}"))


@pytest.mark.parametrize(
    ("name", "cell", "said"),
    [("picky", "bad", "cannot use bad"), ("odd", "int", "returned int"), ("odd", "ints", "list[int]")],
)
def test_a_failure_rejects_only_its_record(tmp_path, installed, name, cell, said):
    source = write_csv(tmp_path, ["n", "t"], ["1", "碗"], ["2", cell], ["3", "瓶"])
    found = dalod.items(source, write_mapping(tmp_path, mapping_with(f"transform: {name}")))
    assert [item.id for item in found] == ["1", "3"]
    (finding,) = [each for each in found.report.findings() if each.code == "transform-failed"]
    assert (finding.severity, finding.field, finding.position.line) == ("error", "t", 3)
    assert f"plug-in {name}" in finding.message() and said in finding.message()


@pytest.mark.parametrize("name", ["picky", "quits"])
@pytest.mark.parametrize("options", ["s: {private: true, %s}", "s: {private: true}, m: {value: '{s}', %s}"])
def test_a_failure_never_quotes_a_private_value(tmp_path, installed, name, options):
    mapping = f"id: n\nfields: {{{options % f'transform: {name}'}}}\ndc: {{title: 瓶}}"
    source = write_csv(tmp_path, ["n", "s"], ["1", "bad SECRET"])
    findings = list(dalod.validate(source, write_mapping(tmp_path, mapping)).findings())
    said = " ".join(finding.message("en") + finding.message("zh") + repr(finding) for finding in findings)
    assert f"plug-in {name}" in said and "SECRET" not in said


def convert_many(cli, tmp_path, *flags):
    """Convert enough records to start workers. Return the ids of the processes that worked."""
    rows = [[number, "bad" if number == 3333 else "瓶", "x"] for number in range(1, 4001)]
    source = write_csv(tmp_path, ["n", "t", "p"], *rows)
    mapping = "id: n\nfields: {t: {transform: [picky, shout]}, p: {transform: process}}\n"
    path = write_mapping(tmp_path, mapping + "dc: {title: '{t}', source: '{p}'}")
    done = cli("convert", source, "-m", path, "--to", "dc", *flags, status=1)
    assert done.out.count("<dc:title>瓶!</dc:title>") == 3999
    assert "plug-in picky" in " ".join(done.err.split()) and ":3334" in done.err
    return set(re.findall("<dc:source>([0-9]+)<", done.out))


def test_plugins_run_in_workers(cli, tmp_path, installed):
    assert len(convert_many(cli, tmp_path, "--jobs", "2")) == 2


def test_plugins_run_on_a_cluster(cli, tmp_path, installed, cluster):  # noqa: F811
    assert convert_many(cli, tmp_path, "--scheduler", cluster.address) <= {
        str(each.pid) for each in cluster.workers
    }


def test_the_crosswalk_report_names_the_transforms(cli, tmp_path, installed):
    path = write_mapping(tmp_path, mapping_with("transform: [html-to-text, shout]"))
    said = html.fromstring(cli("mappings", "report", path).bytes).text_content()
    assert "Turn HTML into plain text. Apply the transform shout." in said


@pytest.fixture
def app(tmp_path, installed, load):
    """A served store, whose mapping has a transform that would show if it ran twice."""
    source = write_json(tmp_path, {"n": "1", "t": "Cup"})
    # A process caches stored mappings by their text, so each test gets a title of its own.
    load(source, write_mapping(tmp_path, f"title: {tmp_path.name}\n" + mapping_with("transform: shout")))
    add_users(load.store, rae="researcher")
    made = create_app(load.store)
    made.testing = True
    yield made
    store_access.detach(made)


def test_the_store_keeps_the_value_as_typed_and_the_workbench_transforms_it_once(app, load):
    form = Staff(app, "rae").open("/1/records/1/edit")
    assert form.value("f::t") == ["Cup"]
    form.press("Save", {"f::t": "Jar"})
    fields, dc = contents(load.store)
    assert (fields["1"]["t"], dc["1"]["title"]) == (["Jar"], ["Jar!"])


def test_a_store_still_serves_and_exports_when_the_plugin_is_gone(cli, app, load, installed):
    shutil.rmtree(installed)
    forget_plugins()
    assert "Cup!" in cli("export", "--store", load.store.folder, "--to", "dc").out
    assert "Cup!" in app.test_client().get("/pots/item/1").text
    staff = Staff(app, "rae")
    assert staff.open("/1/records/1").status == 200
    assert "no transform shout is installed" in staff.open("/1/records/1/edit").text


def test_a_transform_cannot_disguise_an_excluded_piece(tmp_path):
    mapping = write_mapping(
        tmp_path, 'fields: {t: {split: ";", exclude: [捐贈者Ａ], transform: half-width}}\ndc: {title: "{t}"}'
    )
    (item,) = dalod.items([{"t": "甲１;捐贈者Ａ"}], mapping)
    assert item.dc["title"] == ["甲1"]
