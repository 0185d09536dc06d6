"""Advice on a page names the screen that fixes a fault, and never a flag, a command or a mapping's key."""

import ast
import pickle
import re
from pathlib import Path

import pytest

from dalod.core.messages import for_browser
from dalod.dates.reasons import short_year
from dalod.workbench.collection_context import CollectionContext
from scripts import translations
from tests.records import write_json, write_mapping
from tests.workbench.staff import as_csv, contents

PACKAGE = Path(__file__).parents[2] / "dalod"
JARGON = re.compile(r"(?<![\w-])(--[a-z]|-[mo]\b)|`|\b(dc|dcterms|dalod|cdwa|sh):[a-zA-Z]")

# What only a command, a program or a hand-written file reaches.
NO_PAGE_REACHES = (
    *("cli/", "crosswalk/", "oai/harvester/", "output/", "pipeline.py", "report/", "web/server.py"),
    *("core/bundled.py", "core/http_client.py", "read/formats.py"),
    *("draft/date_options.py", "draft/other_fields.py", "draft/preview.py", "draft/yaml_text.py"),
    *("mapping/field.py", "mapping/syntax/guards.py", "mapping/syntax/option_values.py"),
    *("mapping/syntax/rules.py", "mapping/syntax/yaml_document.py"),
    *("run/cluster.py", "run/executors.py", "run/icons.py", "run/options.py", "run/withhold_check.py"),
    *("shacl/load.py", "shacl/paths.py", "shacl/syntax.py"),
    *("store/exporter.py", "store/loader.py", "store/triples/graph_store_client.py"),
    *("authority/load.py", "authority/service_answers.py", "store/aggregator_export.py"),
    *("mapping/syntax/authorities.py", "mapping/syntax/coordinates.py", "mapping/syntax/key_declarations.py"),
)
# The same, for single messages of modules that pages do reach: a part of each message.
NOT_ON_A_PAGE = {
    "dates/chinese/reign_reasons.py": ["set --period"],
    "dates/reasons.py": ["et --"],
    "draft/from_source.py": ["Try `-m"],
    "draft/propose.py": ["dates: to date"],
    "mapping/column_match.py": ["--id:"],
    "mapping/load.py": ["`extends`", "`version`", "`match`"],
    "mapping/syntax/code_lists.py": ["title has no"],
    "mapping/syntax/cross_checks.py": ["`tables`"],
    "mapping/syntax/fields.py": ["`value`", "`gather`", "`column`", "`levels`", "`prefixes`", "`dacatalog`"],
    "read/files.py": ["Give -o"],
    "read/nested/find_records.py": ["--records names"],
    "read/tables/delimited.py": ["--delimiter takes"],
    "read/text/decode.py": ["--encoding {name}"],
    "read/text/user_characters.py": ["the --characters table"],
    "run/column_check.py": ["need no mapping"],
    "run/icon_check.py": ["are not in the output"],
    "run/lookup_tables.py": ["--table:"],
    "store/edit_conflicts.py": ["the mapping is another", "Not withdrawn"],
    "store/folder.py": ["Give --store"],
    "store/images/bulk.py": ["--images"],
    "store/partial_loads.py": ["--update", "Empty cells left"],
    # The SPARQL protocol's answer to a program.
    "web/sparql.py": ["`query` parameter"],
}


def messages_without_browser_wording(file):
    calls = [node for node in ast.walk(ast.parse(file.read_text("utf-8"))) if isinstance(node, ast.Call)]
    reworded = [call.func.value for call in calls if getattr(call.func, "attr", "") == "or_in_browser"]
    for call in calls:
        if getattr(call.func, "id", "").endswith("gettext") and call not in reworded:
            yield from (each.value for each in call.args[:2] if isinstance(each, ast.Constant))


def test_every_message_that_a_page_can_show_is_free_of_flags_and_keys():
    chinese = {
        message.id: str(message.string) for message in translations.read(translations.CHINESE) if message.id
    }
    found = [
        f"{name}: {text}"
        for file in PACKAGE.rglob("*.py")
        if not (name := file.relative_to(PACKAGE).as_posix()).startswith(NO_PAGE_REACHES)
        for text in messages_without_browser_wording(file)
        if JARGON.search(f"{text} {chinese.get(text, '')}")
        and not any(part in text for part in NOT_ON_A_PAGE.get(name, ()))
    ]
    for folder in ("manage", "site"):
        for file in (PACKAGE / "templates" / folder).glob("*.html"):
            texts = re.findall(r"""(?:_|gettext)\((["'])(.*?)\1[,)]""", file.read_text("utf-8"))
            found += [f"{file.name}: {text}" for _, text in texts if JARGON.search(text)]
    assert found == []


def test_a_message_keeps_both_wordings_between_processes():
    reason = pickle.loads(pickle.dumps(short_year().reason))
    with for_browser():
        assert "under Specification" in reason.en
    assert "`calendar: roc`" in reason.en


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("a.csv", as_csv(["no", "title"], ["7", "青花瓷碗"], ["8", "白瓷茶杯", "多"], encoding="big5")),
        ("a.csv", as_csv(["Pots"], ["no", "title", "made"], ["7", "Cup", "03/04/1986"], ["8", "Jar", "89"])),
        ("a.json", b'[{"no": "7" "title": "Cup"}]'),
        ("a.xml", b"<pots><pot><no>7 & 8</no></pots>"),
        ("a.pdf", b"%PDF-1.4\n\0\1\2"),
    ],
    ids=["big5", "dates", "json", "xml", "pdf"],
)
def test_a_bad_upload_gets_advice_without_flags(rae, name, data, language):
    page = rae.open(rae.upload(data, name).path.removeprefix("/manage") + f"?lang={language}")
    assert page.html.get("lang").startswith(language)
    assert page.texts("//*[contains(@class, 'notice') or contains(@class, 'findings')]")
    assert not JARGON.search(page.text)


def test_a_skipped_row_is_read_by_the_box_that_its_note_names(rae):
    page = rae.upload(
        as_csv(["no", "title", "note"], ["7", "Cup", "1"], ["8", "Jar", "2"], ["Total", "", "3"])
    )
    assert "tick “Read every row”" in page.text and page.html.xpath("//input[@name='all_rows']")
    again = rae.open(page.path.removeprefix("/manage") + "?all_rows=1")
    assert "was skipped" not in again.text and again.value("all_rows") == ["1"]


def test_the_order_of_day_and_month_is_set_where_the_advice_says(rae, store):
    preview = rae.upload(as_csv(["no", "made"], ["1", "03/04/1986"]))
    assert "Order of day and month" in preview.text
    preview.press("Import")
    rae.propose("field=made", {"order": "dmy"})
    rae.propose("rules=dc:date", {"new-value": "{made}"})
    rae.apply()
    assert "1986-04-03" in str(contents(store)[1]["1"])
    assert rae.open("/1/specification?field=made").value("order") == ["dmy"]


def test_a_missing_type_is_not_blamed_on_a_value_and_can_be_set(rae, store):
    def findings():
        with store.read() as view, for_browser():
            context = CollectionContext(view, 1)
            (checked,) = context.check([context.record(1).values])
            return [(each.field, each.message.en) for each in checked.faults if "DCMI" in each.message.en]

    rae.propose("", {"shapes": ["union-catalog"]})
    for element in ("identifier", "subject", "publisher", "format", "rights"):
        rae.propose(f"rules=dc:{element}", {"new-value": "{no}"})
    rae.apply()
    ((field, message),) = findings()
    assert field == "" and "kind" not in message and "Type of every record" in message
    for kind in ("Text", "PhysicalObject"):
        rae.propose("", {"record_type": kind})
        rae.apply()
        assert findings() == []
        assert rae.open("/1/specification").value("record_type") == [kind]
    published = str(contents(store)[1]["1"])
    assert "PhysicalObject" in published and "Text" not in published


def test_a_closed_code_list_judges_the_cleaned_value(load, tmp_path):
    mapping = """
        id: n
        fields:
          n:
          kind: {property: dcterms:type, codes: kinds, transform: html-to-text, replace: {"ware": ""}}
        dc: {title: "{n}"}
        code_lists: {kinds: {open: false, terms: [stone]}}
    """
    load(
        write_json(tmp_path, {"n": "1", "kind": "<b>stoneware</b>"}, {"n": "2", "kind": "glassware"}),
        write_mapping(tmp_path, mapping),
    )
    with load.store.read() as view:
        context = CollectionContext(view, 1)
        checked = context.check([context.record(serial).values for serial in (1, 2)])
    assert [[fault.code for fault in each.faults].count("not-in-list") for each in checked] == [0, 1]
