"""The paper-cut profile against its report of 2005, whose sections the names of the tests cite."""

import json
import re
from pathlib import Path

import pytest
from lxml import etree
from rdflib import DCTERMS, RDFS, SH, SKOS, Graph, Namespace, URIRef

import dalod
from dalod.core.bundled import bundled
from dalod.core.field_names import fold
from dalod.core.terms import PREFIXES
from dalod.mapping.load import load_mapping
from dalod.write import OUTPUT_FORMATS
from tests.records import text_of_files, write_json

NAME = "nmh-papercuts"
RECORDS = Path(__file__).parent / "crosswalks" / NAME / "records.json"
CDWA, DALOD = Namespace(PREFIXES["cdwa"]), Namespace(PREFIXES["dalod"])
CODE = Namespace("https://w3id.org/dalod/codes/nmh-papercuts/")
NUMBER = "入藏-藏品登錄資料-登錄號"
REQUIRED = {
    "藏品類型-館藏類型": "剪紙",
    "品名-中文品名": "雙喜",
    "作品形式-尺寸-縱長": "20 公分",
    "入藏-入藏日期": "1974-02-22",
    NUMBER: "32075",
    "藏品狀況-外觀描述-基底材狀況": "f-1",
}
EXPECTED = {
    "作品形式-尺寸-橫長": "10 公分",
    "建檔紀錄-填表人": "填表員甲",
    "建檔紀錄-填表時間": "2005-05-30",
    "建檔紀錄-建檔人": "建檔員乙",
    "建檔紀錄-建檔時間": "2005-05-31",
}
LINKS = {"原始資料網址": "https://museum.example/item?id=1", "縮圖網址": "https://museum.example/1.jpg"}
INTERNAL = re.compile(
    "藏品價值|異動紀錄|藏品登錄資料|位置號|原所有人|組件說明|人員|[表檔對]人$|取得方式|檔名"
)
# Where §7.2 spells a field otherwise than §5 and §9 do.
SLIPS = {"-用途$": "-用途-類別", "-題材$": "-題材-類別", "首長/批示": "首長批示", "文物品說明": "文物說明"}
# For each list of §10: how its row starts, and the fields that take it.
LISTS = {
    "classification": ("館藏類型\t", "藏品類型-館藏類型"),
    "related-type": ("相關類型\t", "藏品類型-相關類型"),
    "ethnic-group": ("族群\t", "作者資料-族群"),
    "material": ("材質\t類別\t", "材質-類別"),
    "mounting": ("裝潢式樣\t", "作品形式-裝潢式樣"),
    "cutting": ("\t剪\t", "作品形式-技法-剪"),
    "pasting": ("\t貼\t", "作品形式-技法-貼"),
    "backing": ("\t襯\t", "作品形式-技法-襯"),
    "subject": ("題材 類別\t", "作品內容-題材-類別"),
    "function": ("用途 類別\t", "作品內容-用途-類別"),
    "acquisition": ("取得方式\t", "入藏-取得方式"),
    "storeroom": ("位置號\t", "入藏-收藏地點-位置號"),
    "support-condition": ("基底材狀況\t", "藏品狀況-外觀描述-基底材狀況"),
    "media-condition": ("媒材狀況\t", "藏品狀況-外觀描述-媒材狀況"),
    "accessory-condition": ("文物附屬狀況\t", "藏品狀況-外觀描述-文物附屬狀況"),
    "department": ("館內 單位\t", "異動紀錄-提借紀錄-館內-單位"),
    "loan-purpose": ("錄\t用途\t", "異動紀錄-提借紀錄-用途"),
    "currency": ("幣種\t", "藏品價值-幣種"),
    "insurance": ("險種 ", "藏品價值-保險-險種"),
    "publication": ("\t名稱 ", "著錄-館內出版品-名稱"),
    "image-format": ("影像格式\t", "影像檔-影像格式"),
    "image-type": ("影像類型\t", "影像檔-影像類型"),
    "image-view": ("影像角度\t", "影像檔-影像角度"),
    "image-source": ("影像來源\t", "影像檔-影像來源"),
    "image-access": ("使用權限\t", "影像檔-使用權限"),
    "record-status": ("著錄狀態\t", "建檔紀錄-著錄狀態"),
}


@pytest.fixture(scope="module")
def mapping():
    return load_mapping(NAME)


@pytest.fixture(scope="module")
def vocabulary():
    return Graph().parse(bundled("vocab")["cdwa"]).parse(bundled("vocab")[NAME])


@pytest.fixture(scope="module")
def report(shared):
    return (shared / "spec/nmh-papercuts-2005.txt").read_text("utf-8")


def records(folder, *changes):
    complete = (REQUIRED | EXPECTED | {NUMBER: str(32075 + n)} | each for n, each in enumerate(changes))
    return write_json(folder, *complete)


def findings(folder, *changes):
    outcomes = dalod.validate(records(folder, *changes), NAME).outcomes()
    return [[(each.severity, each.code, each.field) for each in outcome.findings] for outcome in outcomes]


def lifted(folder, change, **options):
    (item,) = dalod.items(records(folder, change), NAME, **options)
    return item


def texts(graph, subject, path):
    return {str(graph.value(term, RDFS.label) or term) for term in graph.objects(subject, path)}


def groups(item, predicate, *paths):
    graph = item.graph()
    nodes = graph.objects(URIRef(item.iri), predicate)
    return {tuple("|".join(sorted(texts(graph, node, path))) for path in paths) for node in nodes}


def test_every_field_has_its_category_of_7_2(mapping, vocabulary, report):
    wanted, number, extended = set(), "", False
    for row in report[report.index("1.3\t<b>") : report.index("### 7.3")].splitlines():
        number = re.match(r"[\d.]*", row)[0] or number
        cells = row.split("\t")
        for place, cell in enumerate(cells):
            # An empty cell is merged with the one above.
            if cell[:1] in ("◇", "◆") and cell[1] != "(":
                extended = "延伸" in cells[place + 1] if cells[place + 1] else extended
                for name in re.split("[◇◆]", fold(cell))[1:]:
                    name = re.sub(r"\(.*", "", name)
                    for slip, right in SLIPS.items() if "提借" not in name else ():
                        name = re.sub(slip, right, name)
                    wanted.add((name, number, extended))
    assert {name for name, _, _ in wanted} == set(mapping.source_fields) - set(LINKS)
    found = {
        (name, str(vocabulary.value(term, DALOD.cdwaCategory)), (term, DALOD.extendsCdwa, None) in vocabulary)
        for field in mapping.fields.values()
        for term in (URIRef(predicate[1:-1]) for predicate in field.predicates)
        for name in mapping.sources_of([field.name])
    }
    assert wanted - found == set()


def test_the_two_records_of_6():
    first, second = dalod.items(RECORDS, NAME, include_private=True)
    maker, cited = DCTERMS.creator, CDWA.citation
    for path, *values in [
        (CDWA.classification, "剪紙", "剪紙"),
        (DCTERMS.title, "蟠桃仙子", "十大建設"),
        (CDWA.otherTitle, "The Fairy of the Heavenly Peaches.", "Ten Major Construction Projects"),
        (CDWA.components, "", "十大建設 共計十件，登錄號為 34331-34340"),
        (maker, "鄧龔雲章", "袁筠鈺"),
        (maker / CDWA.otherName, "慈仁", ""),
        (maker / CDWA.birthPlace, "山西", ""),
        (maker / CDWA.birthDate, "1892", ""),
        (maker / CDWA.birthDateText, "清德宗光緒18年", ""),
        (maker / CDWA.deathDate, "1971-10-26", ""),
        (maker / CDWA.deathDateText, "民國60年10月26日", ""),
        (maker / CDWA.nationality, "中華民國", "中華民國"),
        (maker / CDWA.ethnicity, "漢", "漢"),
        (maker / CDWA.ancestralHome, "山西懷仁", ""),
        (maker / CDWA.placeOfActivity, "山西|四川|台灣", ""),
        (maker / CDWA.mainPlaceOfWork, "台灣", "臺灣"),
        (CDWA.earliestDateText, "1966|民國55年", "民國"),
        (CDWA.latestDateText, "1966|民國55年", ""),
        (CDWA.earliestDate, "1966-01-01", "1912-01-01"),
        (CDWA.historicalContext, "", "民國六十三年起推動的交通與重工業建設。"),
        (CDWA.material, "紙", "紙"),
        (CDWA.color, "剪紙有紅、桃紅、藍、黑、綠、黃六色。", "黑色剪紙，黃色襯紙。"),
        (CDWA.measurement, "縱長 53.5 cm|橫長 38.2 cm", "縱長 179.5 cm|橫長 88 cm"),
        (CDWA.technique, "單剪|點綴貼", "單剪|襯底"),
        (DCTERMS.subject, "民間故事", "現實生活描繪"),
        (CDWA.subjectRemarks, "作者自題剪於丙午年冬。", ""),
        (CDWA.workType, "創作觀賞", "創作觀賞"),
        (CDWA.acquisitionDate, "1974-02-22", "1976-12-02"),
        (CDWA.transferMode, "鄧龔雲章剪紙作品第一批捐贈", "國防部義工總隊捐贈"),
        (CDWA.formerOwner, "", "國防部義工總隊"),
        (CDWA.accessionNumber, "32075", "34334"),
        (CDWA.repository, "國立歷史博物館", "國立歷史博物館"),
        (CDWA.storageLocation, "", "(左)丁"),
        (CDWA.supportCondition, "f-1 狀況良好", "f-1 狀況良好"),
        (CDWA.mediaCondition, "c-1 狀況良好", "c-1 狀況良好"),
        (CDWA.accessoryCondition, "f-1 狀況良好", "f-1 狀況良好"),
        (CDWA.locationInside, "庫房", "庫房"),
        (CDWA.insurance / CDWA.proposedCover, "", "NT$8500"),
        (cited, "中國剪紙藝術", "國立歷史博物館典藏目錄 藝術篇 (一)"),
        (cited / CDWA.citationType, "館內出版品", "館內出版品"),
        (cited / CDWA.citedPage, "35", "331"),
        (cited / CDWA.citedNumber, "35", "58"),
        (cited / CDWA.citationRemarks, "蟠桃仙子", ""),
        (CDWA.formFilledBy, "填表員甲", "填表員甲"),
        (CDWA.enteredBy, "建檔員乙", "建檔員乙"),
    ]:
        found = [texts(item.graph(), URIRef(item.iri), path) for item in (first, second)]
        assert found == [set(value.split("|")) - {""} for value in values], path


def test_dublin_core_takes_the_fields_of_7_3_and_no_others(mapping, tmp_path):
    mark = marks(mapping)
    item = lifted(tmp_path, mark, keep_rejected=True)
    assert {element: list(values) for element, values in item.dc.items()} == {
        "title": [mark["品名-中文品名"]],
        "creator": [mark["作者資料-姓名"]],
        "subject": ["題材 - 類別：" + mark["作品內容-題材-類別"]],
        "description": [mark["說明與詮釋"]],
        "date": [mark["作品資料-西曆-起-年"] + "~" + mark["作品資料-西曆-迄-年"]],
        "type": [mark["藏品類型-館藏類型"]],
        "format": ["縱長：" + mark["作品形式-尺寸-縱長"], "橫長：" + mark["作品形式-尺寸-橫長"]],
        "relation": [mark["著錄-館內出版品-名稱"], mark["著錄-館外出版品-名稱"]],
        "rights": [mark["入藏-收藏地點-典藏單位"]],
    }


@pytest.mark.parametrize("name", LISTS)
def test_a_list_of_10_has_its_codes_and_no_others(vocabulary, report, name):
    table = report[report.index("## 10、代碼表") :]
    row = fold(table.split(LISTS[name][0], 1)[1].split("\n")[0])
    row, handwritten = re.subn(r"其[他它]\(手填\)", "", row)
    assert vocabulary.value(CODE[name], DALOD.open).value == bool(handwritten)
    codes = vocabulary.subjects(SKOS.inScheme, CODE[name])
    labels = [fold(vocabulary.value(code, SKOS.prefLabel)).replace("/", "") for code in codes]
    row = row.replace("/", "")
    for label in sorted(labels, key=len, reverse=True):
        assert label in row
        row = row.replace(label, "|", 1)
    assert row.replace("|", "") == ("短?" if name == "mounting" else "")


def test_each_field_takes_its_codes_and_only_closed_lists_refuse_others(vocabulary, tmp_path):
    assert {CODE[name] for name in LISTS} == set(vocabulary.subjects(DALOD.open))
    codes = {name: min(vocabulary.subjects(SKOS.inScheme, CODE[name])) for name in LISTS}
    coded = {LISTS[name][1]: str(vocabulary.value(code, SKOS.prefLabel)) for name, code in codes.items()}
    graph = lifted(tmp_path, coded | {"作者資料-姓名": "某甲"}, include_private=True).graph()
    assert set(codes.values()) <= set(graph.objects())
    closed = ("classification", "cutting", "pasting", "backing")
    assert findings(tmp_path, *({field: "表外的值"} for _, field in LISTS.values())) == [
        [("error", "sh:Node", field)] if name in closed else [] for name, (_, field) in LISTS.items()
    ]
    shapes = Graph().parse(bundled("shapes")[NAME])
    assert {scheme.rpartition("/")[2] for scheme in shapes.objects(None, SH.hasValue)} == set(closed)


@pytest.mark.parametrize("typed", ["f-1", "f-1 狀況良好", "f-1狀況良好", "狀況良好", "Ｆ－１"])
def test_a_condition_is_known_by_its_code_or_its_words(tmp_path, typed):
    graph = lifted(tmp_path, {"藏品狀況-外觀描述-基底材狀況": typed}).graph()
    assert list(graph.objects(None, CDWA.supportCondition)) == [CODE["support-condition-f-1"]]


def test_the_required_fields_of_9_2(tmp_path):
    fields = [*REQUIRED, *EXPECTED]
    found = findings(tmp_path, {}, {"作品形式-尺寸-縱長": "53~54 公分"}, *({field: ""} for field in fields))
    assert found[:2] == [[], []]
    assert [{(severity, field) for severity, _, field in each} for each in found[2:]] == [
        {("error" if field in REQUIRED else "warning", field)} for field in fields
    ]


def test_the_five_number_formats_of_11_1_2(tmp_path):
    good = ["6900", "9999", "10062", "39999", "71-00030", "h0000370", "82-00173-1", "82-00173-12"]
    bad = ["5900", "690", "40062", "100620", "7-00030", "71-0030", "h000037", "hh000037", "82-00173-123"]
    other_numbers = {"入藏-藏品登錄資料-流水號": "7", "入藏-藏品登錄資料-原始號": "舊 12"}
    found = findings(tmp_path, *(other_numbers | {NUMBER: number} for number in good + bad))
    assert found == [[]] * len(good) + [[("error", "sh:Pattern", NUMBER)]] * len(bad)


@pytest.mark.parametrize("report_name", ["report.json", "report.html", "report.xml", "report.ttl"])
def test_a_repeated_or_malformed_number_is_rejected_and_not_shown(tmp_path, cli, report_name):
    source = records(tmp_path, {NUMBER: "71-00030"}, {NUMBER: "71-00030"}, {NUMBER: "X-77123"})
    done = cli("validate", source, "-m", NAME, "--report", tmp_path / report_name, status=1)
    assert re.findall(r"records.jsonl:(\d)", done.out)[0] == "2"
    assert "2 rejected" in done.out + done.err
    assert not re.search("71-00030|X-77123", done.out.replace("71-00030, h", "") + done.err)
    assert not re.search("71-00030(?!, h|、h)|X-77123", (tmp_path / report_name).read_text("utf-8"))


def marks(mapping):
    """A value for each field that no other field has, and that is no date, number or code.

    The exception is 使用權限, in which any other value would restrict the image.
    """
    return {name: f"mark{n:03}q" for n, name in enumerate(mapping.source_fields)} | {
        "影像檔-使用權限": "一般"
    }


def test_no_internal_value_is_in_any_output_or_report(mapping, tmp_path):
    values = marks(mapping)
    source, everything = records(tmp_path, values), tmp_path / "private.ttl"
    dalod.convert(source, NAME, to="turtle", output=everything, keep_rejected=True, include_private=True)
    assert all(value in everything.read_text("utf-8") for value in values.values())
    for folder, arguments in {"mapped": (source, NAME), "from-rdf": (everything,)}.items():
        out = tmp_path / folder
        formats = ",".join(OUTPUT_FORMATS)
        dalod.convert(*arguments, to=formats, output=out, keep_rejected=True, report=tmp_path / "report.json")
        published = text_of_files(out) + (tmp_path / "report.json").read_text("utf-8")
        assert {name for name, value in values.items() if value not in published} == set(
            filter(INTERNAL.search, values)
        )


def test_no_value_needs_a_sibling(mapping, tmp_path):
    values = marks(mapping)
    source = records(tmp_path, *({name: value} for name, value in values.items()))
    for include_private in (False, True):
        items = dalod.items(source, NAME, keep_rejected=True, include_private=include_private)
        for (name, value), item in zip(values.items(), items, strict=True):
            kept = any(value in term for term in item.graph().objects())
            assert kept == (include_private or not INTERNAL.search(name)), name


def test_repeated_groups_stay_paired(tmp_path):
    change = """{
        "作者資料": [{"姓名": "某甲", "別名/字號": "甲一，甲二"}, {"國籍": "日本", "活動區域": "東京，京都"},
                     {"姓名": "某乙", "國籍": "中華民國"}],
        "展覽": [{"展覽名稱": "春展"}, {"展覽地點": "臺南"}, {"展覽名稱": "秋展", "展覽地點": "臺北"}],
        "著錄": {"館外出版品": [{"名稱": "甲書", "頁碼": "1"}, {"頁碼": "2"}, {"名稱": "乙書", "頁碼": "3"}]},
        "修復紀錄": [{"修復結果": {"修復位置": "左上", "執行人員/單位簽名": "典藏組"}}, {"修復紀要": "托裱"}],
        "影像檔": [{"檔名": "a.tif", "影像角度": "正面"}, {"影像格式": "jpg"}],
        "異動紀錄": {
            "提借紀錄": [{"館內": {"單位": "研究組"}, "用途": "研究"}, {"館外": {"單位": "他館"}, "用途": "展覽"}],
            "移轉": [{"移轉單位": "甲館"}, {"移轉單位": "乙館", "移轉原因": "合併"}]
        },
        "藏品價值": {"保險": [{"險種": "火險", "要保金額": "100"}, {"要保金額": "200"}]}
    }"""
    item = lifted(tmp_path, json.loads(change), include_private=True)
    assert groups(item, DCTERMS.creator, RDFS.label, CDWA.otherName, CDWA.nationality) == {
        ("某甲", "甲一|甲二", ""),
        ("佚名（國籍 日本、活動區域 東京，京都）", "", ""),
        ("某乙", "", "中華民國"),
    }
    assert item.dc["creator"] == ["某甲", "某乙"]
    for predicate, paths, expected in [
        (CDWA.exhibition, (RDFS.label, CDWA.venue), {("春展", ""), ("展覽（臺南）", ""), ("秋展", "臺北")}),
        (
            CDWA.citation,
            (RDFS.label, CDWA.citedPage),
            {("甲書", "1"), ("館外出版品（頁 2）", ""), ("乙書", "3")},
        ),
        (
            CDWA.treatment,
            (CDWA.treatedPart, CDWA.conservator, CDWA.treatmentDescription),
            {("左上", "典藏組", ""), ("", "", "托裱")},
        ),
        (
            CDWA.image,
            (CDWA.imageNumber, CDWA.imageView, CDWA.imageFormat),
            {("a.tif", "正面", ""), ("", "", "*.jpg")},
        ),
        (CDWA.internalLoan, (CDWA.borrowingUnit, CDWA.loanPurpose), {("研究組", "研究")}),
        (CDWA.externalLoan, (CDWA.borrowingUnit, CDWA.loanPurpose), {("他館", "展覽")}),
        (CDWA.transfer, (CDWA.receivingUnit, CDWA.transferReason), {("甲館", ""), ("乙館", "合併")}),
        (CDWA.insurance, (CDWA.insuranceType, CDWA.proposedCover), {("火險", "100"), ("", "200")}),
    ]:
        assert groups(item, predicate, *paths) == expected


MINGUO_55 = {"中曆": {"起": {"朝代別": "民國", "年": "55"}}}


@pytest.mark.parametrize(
    ("dates", "shown", "bounds"),
    [
        ({"西曆": {"起": {"年": "1950"}, "迄": {"年": "1951"}}}, ["1950~1951"], ("1950-01-01", "1951-12-31")),
        ({"西曆": {"迄": {"年": "1951"}}}, ["1951"], ("1951-01-01", "1951-12-31")),
        ({"西曆": {"起": {"年": "1960年代"}}}, ["1960年代"], ("1960-01-01", "1969-12-31")),
        (MINGUO_55 | {"西曆": {"起": {"年": "1966", "月": "3"}}}, ["1966"], ("1966-03-01", "1966-03-31")),
        (
            {"中曆": {"起": {"朝代別": "清", "分期": "晚期", "帝王": "德宗", "年號": "光緒", "年": "21"}}},
            [],
            ("1895-01-26", "1896-02-12"),
        ),
        (MINGUO_55, [], ("1966-01-01", "1966-12-31")),
        (
            {"中曆": {"起": {"朝代別": "清", "年號": "光緒", "年": "十八", "月": "閏六", "日": "初三"}}},
            [],
            ("1892-07-26", "1892-07-26"),
        ),
    ],
)
def test_western_fields_date_the_work_and_else_the_chinese_ones(tmp_path, dates, shown, bounds):
    item = lifted(tmp_path, {"作品資料": dates}, strict=True)
    assert list(item.dc.get("date", [])) == shown
    ends = (item.graph().value(URIRef(item.iri), end) for end in (CDWA.earliestDate, CDWA.latestDate))
    assert tuple(map(str, ends)) == bounds


def test_calendars_that_disagree_are_a_warning(tmp_path):
    def maker(name, minguo, western):
        return {"姓名": name, "生年": {"中曆": {"朝代別": "民國", "年": minguo}, "西曆": {"年": western}}}

    assert findings(
        tmp_path,
        {"作品資料": MINGUO_55 | {"西曆": {"起": {"年": "1967"}}}},
        {"作者資料": [maker("某甲", "10", "1921"), maker("某乙", "20", "1931"), maker("某丙", "30", "")]},
        {"作者資料": [maker("某甲", "10", "1931"), maker("某乙", "20", "1931")]},
    ) == [
        [("warning", "dates-disagree", "作品資料-中曆")],
        [],
        [("warning", "dates-disagree", "作者資料-生年-中曆")],
    ]


@pytest.mark.parametrize(
    ("field", "good", "bad"),
    [
        (
            "藏品價值-保險-要保金額",
            ["123,567", "8500", "NT$1000", "1000元", "NT$ 1,000.00"],
            ["abc", "１２３", "12,34"],
        ),
        ("藏品價值-保險-投保金額", ["123,567", "新台幣 1000 元"], ["abc", "NT$", "一萬元"]),
        ("藏品價值-金額", ["無", "NT$8500"], ["很貴"]),
        ("藏品價值-保險-保險期限-起", ["2005-05-30"], ["2005/5/30", "民國94年5月30日"]),
        ("異動紀錄-提借紀錄-館內-借出-日期", ["2005-05-30"], ["2005.05.30"]),
        ("異動紀錄-註銷-註銷日期", ["2005-05-30"], ["2005/05/30"]),
        ("修復紀錄-修復結果-修復時間", ["2005-05-30"], ["2005年5月30日"]),
        ("影像檔-製作日期", ["2005-05-30"], ["20050530"]),
        ("著錄-館內出版品-頁碼", ["35", "35-36"], ["３５", "第35頁"]),
        ("著錄-館內出版品-圖版編號", ["58"], ["圖五八"]),
        (
            "著錄-館內出版品-期刊卷期",
            ["第 12 期", "3卷2期", "創刊號", "卷一"],
            ["第 期", "3 卷 期", "第 卷 2 期"],
        ),
        ("作品形式-尺寸-縱長", ["53.5 公分", "53.5"], ["535 mm"]),
    ],
)
def test_an_entry_format_of_5_is_a_warning(tmp_path, field, good, bad):
    changes = ({"著錄-館內出版品-名稱": "中國剪紙藝術", field: value} for value in (*good, *bad))
    found = [[(severity, name) for severity, _, name in each] for each in findings(tmp_path, *changes)]
    assert found == [[]] * len(good) + [[("warning", field)]] * len(bad)


def test_a_warning_about_a_private_value_does_not_quote_it(tmp_path):
    (finding,) = dalod.validate(records(tmp_path, {"藏品價值-保險-要保金額": "ZQK"}), NAME).findings()
    assert "ZQK" not in repr(finding) + str(finding)


def test_the_spellings_of_6_are_read(tmp_path):
    cited = {
        "名稱": "中國剪紙藝術",
        "期刊卷期": "1",
        "頁碼": "35",
        "圖版編號": "36",
        "該出版品中文物說明": "蟠桃仙子",
    }
    change = {
        "著錄": {"館內出版品名稱": cited, "館外出版品名稱": cited | {"名稱": "民間剪紙"}},
        "藏品狀況-外觀描述-文物附屬物狀況": "f-1",
    }
    assert list(dalod.validate(records(tmp_path, change), NAME).general) == []
    item = lifted(tmp_path, change)
    assert item.dc["relation"] == ["中國剪紙藝術", "民間剪紙"]
    assert groups(item, CDWA.citation, CDWA.citedPage, CDWA.citedNumber) == {("35", "36")}
    assert texts(item.graph(), URIRef(item.iri), CDWA.accessoryCondition) == {"f-1 狀況良好"}


def test_a_record_can_have_a_hyperlink_and_an_icon(tmp_path):
    dalod.convert(records(tmp_path, LINKS, {}), NAME, to="dacatalog", output=tmp_path / "out.xml")
    found = etree.parse(tmp_path / "out.xml").xpath("//Hyperlink/text() | //ICON/text()")
    assert found == list(LINKS.values())
