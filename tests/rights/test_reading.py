"""Reading licences. The expected IRIs and names are those of Creative Commons and RightsStatements.org."""

import json
import re

import pytest
from lxml import etree

from dalod.rights import all_licences, licence_of, read_licence, why_unread

CC, STATEMENTS = "http://creativecommons.org/", "http://rightsstatements.org/vocab/"
READ = {
    CC + "licenses/by-nc/4.0/": [
        *("CC BY-NC 4.0", "cc-by-nc-4.0", "ＣＣ ＢＹ－ＮＣ ４．０", "CC_BY_NC_4_0", "CCBY-NC v4.0"),
        "Creative Commons Attribution-NonCommercial 4.0 International License",
        "Attribution–Non-Commercial 4.0 International (CC BY-NC 4.0)",
        "https://creativecommons.org/licenses/by-nc/4.0/legalcode.zh-hant",
        "CC BY-NC (https://creativecommons.org/licenses/by-nc/4.0/)",
        "www.creativecommons.org/licenses/by-nc/4.0?ref=chooser-v1",
    ],
    CC + "licenses/by-nc/3.0/tw/": [
        *("創用CC 姓名標示-非商業性 3.0 台灣", "創用 CC「姓名標示─非商業性」3.0版 臺灣"),
        "本著作係採用創用 CC 姓名標示-非商業性 3.0 台灣 授權條款授權。",
        "https://creativecommons.org/licenses/by-nc/3.0/tw/deed.zh_TW",
    ],
    CC + "licenses/by-nc/3.0/": ["CC BY-NC 3.0", "http://creativecommons.org/licenses/by-nc/3.0/deed.zh_TW"],
    CC + "licenses/by-nc-sa/3.0/tw/": ["CC-BY-NC-SA-3.0-TW", "CC BY-SA-NC 3.0 Taiwan"],
    CC + "licenses/by-nd-nc/1.0/": ["CC-BY-NC-ND-1.0"],
    CC + "publicdomain/zero/1.0/": ["CC0", "公眾領域貢獻宣告", "CC0 1.0 Universal Public Domain Dedication"],
    CC + "publicdomain/mark/1.0/": ["PDM", "公眾領域標章"],
    "https://data.gov.tw/license": [
        "政府資料開放授權條款",
        "政府資料開放授權條款-第1版",
        "OGDL",
        "OGDL-Taiwan-1.0",
    ],
    STATEMENTS + "InC-EDU/1.0/": [
        *("InC-EDU", "In Copyright – Educational Use Permitted", "受著作權保護-允許教育使用"),
        "https://rightsstatements.org/page/InC-EDU/1.0/?language=en",
    ],
}
UNREAD = {
    "without its version": [
        "CC BY",
        "創用CC 姓名標示",
        "CC BY TW",
        "https://creativecommons.org/licenses/by/",
    ],
    "does not exist": [
        "CC BY 4.0 台灣",
        "CC BY 3.0 JP",
        "CC BY 5.0",
        "CC BY 2",
        "CC BY-SA-ND 4.0",
        "CC0 2.0",
    ],
    "Public Domain Mark if": ["public domain", "公共領域", "Not in the public domain"],
    "write In Copyright": ["版權所有", "國立歷史博物館 版權所有", "All rights reserved."],
    "more than one licence": [
        *("CC BY 4.0 / CC0", "CC BY 4.0, CC BY-NC 4.0", "CC BY 3.0/4.0", "CC BY, CC BY-NC 4.0"),
        *("CC BY 3.0 TW; CC BY 3.0", "Public domain, CC BY 4.0"),
        "CC BY 4.0 (https://creativecommons.org/licenses/by-nc/4.0/)",
    ],
    "other words beside": [
        *("not CC BY 4.0", "非 CC0", "CC BY 4.0，不得商用", "CC BY 4.0 非商業性", "CC0?", "CC BY 3.0: no"),
        *("CC BY 4.0 (text only)", "CC BY 4.0 版權所有", "No known copyright restrictions"),
        "受著作權法保護-僅限於本平台有限度公開瀏覽 CC0",
    ],
    "not a licence that dalod knows": [
        *("", "Acme Inc.", "Photo by Wu", "CC", "4.0", "NC 4.0", "CC0 " * 200),
        "https://museum.example/terms",
    ],
}


@pytest.mark.parametrize("iri", READ)
def test_a_licence_is_read_as_people_type_it(iri):
    assert {text: getattr(read_licence(text), "iri", None) for text in READ[iri]} == dict.fromkeys(
        READ[iri], iri
    )


@pytest.mark.parametrize("advice", UNREAD)
def test_nothing_is_guessed(advice):
    assert [text for text in UNREAD[advice] if read_licence(text)] == []
    assert [text for text in UNREAD[advice] if advice not in why_unread(text).say("en")] == []


def test_whatever_dalod_calls_a_licence_is_read_back():
    for each in all_licences():
        names = (each.code, *each.label.translations().values(), *each.short_label.translations().values())
        assert {*map(read_licence, names), licence_of(each.term)} == {each}


def test_only_an_address_is_an_iri():
    assert licence_of('"CC BY 4.0"') is licence_of("CC0") is licence_of("<http://a.example/CC0>") is None


def test_creative_commons_own_iris_titles_and_conditions(shared):
    files = list((shared / "schemas/rights/cc").glob("*.rdf"))
    assert len(files) == 26
    for file in files:
        root = etree.parse(file)
        (iri,) = root.xpath("/*/*/@*[local-name()='about']")
        titles = root.xpath("//*[local-name()='title'][lang('en') or lang('zh-tw')]/text()")
        assert {read_licence(title).iri for title in titles} == {licence_of(iri).iri} == {iri}
        permits, prohibits = (
            root.xpath(f"//*[local-name()='{name}']/@*") for name in ("permits", "prohibits")
        )
        assert licence_of(iri).is_open == (any("Derivative" in each for each in permits) and not prohibits)


def test_the_twelve_statements(shared):
    text = (shared / "schemas/rights/rights-statements.ttl").read_text("utf-8")
    codes = re.findall(r"^<([\w-]+)/1.0/> a dcterms:RightsStatement", text, re.M)
    assert len(codes) == 12
    ours = {
        each.code: each.iri for each in all_licences() if each.iri.startswith(STATEMENTS) and not each.is_open
    }
    assert ours == {code: f"{STATEMENTS}{code}/1.0/" for code in codes}


def test_iiif_accepts_what_its_schema_does(shared):
    schema = json.loads((shared / "schemas/iiif/iiif_3_0.json").read_text("utf-8"))
    allowed = re.compile("|".join(each["pattern"] for each in schema["classes"]["rights"]["oneOf"]))
    assert all(bool(allowed.search(each.iri)) == ("iiif" in each.accepted_by) for each in all_licences())
