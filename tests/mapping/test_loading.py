from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dalod
from dalod.core.bundled import bundled
from dalod.crosswalk.option_descriptions import treatments
from dalod.mapping.field import FIELD_OPTIONS
from dalod.mapping.load import load_mapping
from dalod.store.portable_mapping import portable
from tests.records import lift, write_csv, write_mapping


@pytest.mark.parametrize(
    ("text", "line", "advice"),
    [
        ("fields:\n  題名: dcterms:title\ndc:\n  title: '{題目}'", 4, "no field 題目; did you mean 題名?"),
        ("fields:\n  題名: dcterms:titel", 2, "did you mean dcterms:title?"),
        ("fields:\n  題名: dc:title", 2, "did you mean dcterms:title?"),
        ("fields:\n  a: cdwa:materail", 2, "did you mean cdwa:material?"),
        ("fields:\n  a: ex:thing", 2, "not under `prefixes`"),
        ("fields:\n  a: private", 2, "{private: true}"),
        ("name: x\nfeilds: {}", 2, "did you mean fields?"),
        ("fields:\n  a:\n    privat: true", 3, "did you mean private?"),
        ("fields:\n  a: {private: maybe}", 2, "true"),
        ("fields:\n  a: {type: dat}", 2, "did you mean date?"),
        ("fields:\n  a: {unit: cm}", 2, "type: measurement"),
        ("fields:\n  a: {split: ''}", 2, "separator"),
        ("fields:\n  a: {split}", 2, "needs a value"),
        ("fields:\n  a: {language: 中文}", 2, "zh-Hant"),
        ("fields:\n  a:\n  b:\n  a:", 4, "already given on line 2"),
        ("fields:\n  台:\n  臺:", 3, "same name"),
        ("fields:\n  a: {value: '{b}'}\n  b: {value: '{a}'}", 2, "a → b → a"),
        ("fields:\n  a: dcterms:title\n  b: {property: cdwa:birthDate, of: a}", 3, "node"),
        ("fields:\n  a: {private: true}\ndc:\n  title: '{a}'", 4, "a is private"),
        ("fields:\n  a: {private: true}\n  b: {value: 'x{a}'}\ndacatalog:\n  icon: '{b}'", 5, "b is private"),
        ("fields:\n  題名:\ndc:\n  title: 題名", 4, "write {題名}"),
        ("dc:\n  titel: x", 2, "did you mean title?"),
        ("dc:\n  title: {a}-{b}", 2, "in quotes"),
        ("dc:\n  title:\n    - Size: {a}", 3, "in quotes"),
        ("dc:\n  title: '{a'", 2, "brace"),
        ("dc:\n\ttitle: x", 2, "spaces"),
        ("extends: taiwan-historca", 1, "did you mean taiwan-historica?"),
        ("name: x\nextends: own.yaml", 2, "extends"),
        ("shapes: union-catalogue", 1, "did you mean union-catalog?"),
        ("version: 2\nnovelty: 1", 1, "Upgrade dalod"),
        ('name: "a\\0b"', 1, "control character"),
        ("- a\n- b", 1, "name: value"),
        ("", 1, "empty"),
    ],
)
def test_a_faulty_mapping_is_refused_with_its_line_and_a_suggestion(tmp_path, text, line, advice):
    path = write_mapping(tmp_path, text)
    with pytest.raises(dalod.DalodError) as refusal:
        load_mapping(path)
    assert str(refusal.value).startswith(f"{path}:{line}: ")
    assert advice in str(refusal.value)


def test_a_fault_is_said_in_chinese_too(tmp_path):
    with pytest.raises(dalod.MappingError) as refusal:
        load_mapping(write_mapping(tmp_path, "fields:\n  題名:\ndc:\n  title: 題名"))
    assert refusal.value.message("zh").endswith("請寫成 {題名}。")


def test_a_name_that_the_source_spells_otherwise_is_refused(tmp_path):
    mapping = write_mapping(tmp_path, "id: 號\nfields:\n  題目: dcterms:title\ndc:\n  title: '{題目}'")
    with pytest.raises(dalod.MappingError, match=r"own.yaml:3: no field 題目 in .*; did you mean 題名\?"):
        dalod.validate(write_csv(tmp_path, ["號", "題名"], ["1", "瓶"]), mapping)


def test_an_unmapped_column_is_not_published_and_is_named_once(tmp_path):
    mapping = write_mapping(tmp_path, "id: n\nignore: x*\ndc: {title: '{t}'}")
    found = dalod.items(
        write_csv(tmp_path, ["n", "t", "價值", "x1"], ["1", "瓶", "9000", ""], "2碗8."), mapping
    )
    assert not any("9000" in item.graph().serialize(format="nt") for item in found)
    (note,) = found.report.findings()
    assert "價值" in note.message()
    assert "x1" not in note.message()


def test_the_designs_sketch_gives_the_reports_record(tmp_path):
    sketch = """
        name: hsiao-clippings
        shapes: union-catalog
        id: 原件編號
        fields:
          主要名稱: dcterms:title
          關鍵詞: {property: dcterms:subject, split: /}
          出版日期: {property: dcterms:issued, type: date}
          轉檔者: {private: true}
        dc:
          title: 主要名稱：{主要名稱}（{原件編號}）
          subject:
            - 主題：{主題}
            - 關鍵詞：{關鍵詞}
          date: 出版日期：{出版日期}
          identifier: {原件編號}
    """
    record = {
        "主要名稱": "新作",
        "原件編號": "r-2",
        "主題": "剪報",
        "關鍵詞": "蕭泰然/交響詩",
        "出版日期": "1986/8/21",
    }
    assert lift(tmp_path, sketch, record)[0].dc == {
        "title": ["主要名稱：新作（r-2）"],
        "subject": ["主題：剪報", "關鍵詞：蕭泰然、交響詩"],
        "date": ["出版日期：1986-08-21"],
        "identifier": ["r-2"],
    }


def test_extending_keeps_what_it_does_not_replace_and_keeps_secrets(tmp_path):
    parent = "name: parent\nid: n\nfields: {t: , s: {private: true}}\ndc: {title: '{t}', rights: 甲館}"
    write_mapping(tmp_path, parent, "parent.yaml")
    child = "extends: parent.yaml\nfields: {s: dcterms:description}\ndc: {rights: 乙館}"
    (item,) = lift(tmp_path, child, {"n": "1", "t": "瓶", "s": "SECRET"})
    assert item.dc == {"title": ["瓶"], "rights": ["乙館"]}
    assert item.iri == "https://example.org/own/item/1"
    assert "SECRET" not in item.graph().serialize(format="nt")


def test_neither_a_mapping_nor_a_cell_runs_code(tmp_path):
    mapping = "dc:\n  rights: !!python/object/apply:os.getcwd x\n  title: '{t}（{t.__class__}）'"
    (item,) = lift(tmp_path, mapping, {"t": "{0.__class__}"})
    assert item.dc == {"title": ["{0.__class__}"], "rights": ["x"]}


@settings(max_examples=150)
@given(st.data())
def test_a_damaged_mapping_loads_or_is_refused(tmp_path, data):
    text = bundled("mappings")[data.draw(st.sampled_from(["tate", "taiwan-historica"]))].read_text("utf-8")
    start = data.draw(st.integers(0, len(text)))
    patch = data.draw(st.text("{}[]:,-&*!|>'\"\n \t#a?\0", max_size=3))
    path = write_mapping(tmp_path, text[:start] + patch + text[start + data.draw(st.integers(0, 30)) :])
    try:
        assert load_mapping(path).name
    except dalod.DalodError as error:
        assert error.position.file == str(path)


def test_a_title_may_be_given_in_any_language_and_a_store_keeps_them_all(tmp_path):
    titles = "{ja: 壺, en: Pots, zh-Hans: 陶罐简, zh-Hant: 陶罐}"
    loaded = load_mapping(write_mapping(tmp_path, f"title: {titles}\ncode_lists: {{a: {{title: {titles}}}}}"))
    stored = portable(loaded, None).mapping()
    for title in (loaded.title, stored.title, stored.code_lists["a"].title):
        assert [title.say(language) for language in ("ja", "zh", "en", "fr")] == [
            "壺",
            "陶罐",
            "Pots",
            "Pots",
        ]


def test_an_option_without_wording_of_its_own_is_reported_by_its_declaration(tmp_path, monkeypatch):
    monkeypatch.setitem(FIELD_OPTIONS, "aliases", replace(FIELD_OPTIONS["aliases"], in_report=True))
    mapping = load_mapping(write_mapping(tmp_path, "fields: {a: {aliases: [<b>, secret]}, b: }"))
    (said,) = treatments(mapping.fields["a"], mapping, {"secret"})
    assert said.say("en") == (
        "The option <q>aliases</q> is <q>&lt;b&gt;</q>: Other names that a source may have for the field."
    )
    assert not list(treatments(mapping.fields["b"], mapping, set()))
