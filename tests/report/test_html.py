import pytest
from lxml import html

from dalod.core.dublin_core import ELEMENTS, REQUIRED
from tests.report.samples import NO_ICON, NO_TITLE, UNREADABLE, entry, mixed, report_of, written


def page_of(report, language="en", **options):
    """The page as a reader sees it, with the other language taken out."""
    page = html.fromstring(written(report, "html", language, **options))
    assert page.xpath("//input[@checked]/@id") == [f"in-{language}"]
    for phrase in page.find_class("zh" if language == "en" else "en"):
        phrase.drop_tree()
    return page


def texts(element, path):
    return [" ".join(found.text_content().split()) for found in element.xpath(path)]


def test_verdict_counts_and_causes():
    page = page_of(mixed())
    assert texts(page, "//h1") == ["2 of 4 records were rejected"]
    figures = zip(
        texts(page, "//*[@class='figures']//dt"), texts(page, "//*[@class='figures']//dd"), strict=True
    )
    assert dict(figures) == {"Read": "4", "Passed": "2", "Rejected": "2", "Written": "2", "Warnings": "3"}
    assert texts(page, "//article//*[@class='tag']") == [
        "1 error",
        "1 error",
        "2 warnings",
        "1 warning",
        "1 note",
    ]
    assert texts(page, "//article[4]//h3 | //article[4]//td") == [
        "日期 is not a date.",
        "records.csv:3",
        "A2",
        "日期",
        '"1912-13-01" There is no month 13.',
    ]


def test_chinese():
    page = page_of(mixed(), "zh")
    assert page.get("lang") == "zh-Hant-TW"
    assert texts(page, "//h1 | //article[1]/h3") == ["4 筆紀錄中有 2 筆未通過", NO_TITLE.message.zh]


@pytest.mark.parametrize(
    ("count", "verdict"), [(0, "No records were read"), (1, "The record passed"), (2, "All 2 records passed")]
)
def test_a_clean_run(count, verdict):
    assert texts(page_of(report_of(*[entry(2, "A")] * count)), "//h1") == [verdict]


def test_a_failure_outside_the_records_is_no_pass():
    report = report_of(entry(2, "A"))
    report.add_note(UNREADABLE)
    page = page_of(report)
    assert texts(page, "//h1") == ["The run failed on a fault outside the records"]
    assert not page.xpath("//article//table")


def test_a_bar_for_each_element_and_only_all_is_100_percent():
    report = report_of(*[entry(2, "A")] * 10_000)
    report.filled.update(title=9_999, rights=10_000, date=1)
    page = page_of(report)
    assert page.xpath("//@data-element") == list(ELEMENTS)
    assert set(page.xpath("//tr[th/small]/@data-element")) == set(REQUIRED)
    cells = {row.get("data-element"): texts(row, "td") for row in page.xpath("//tr[@data-element]")}
    assert [cells[name] for name in ("title", "rights", "date", "source")] == [
        ["99.9%", "9,999"],
        ["100%", "10,000"],
        ["<0.1%", "1"],
        ["0%", "0"],
    ]
    assert page.xpath("//tr[@data-element='title']//@style") == ["width: 99.9%"]


@pytest.mark.parametrize(("shown", "errors"), [(10, 50), (60, 60), (0, 70)])
def test_how_many_places_are_listed(shown, errors):
    report = report_of(*(entry(line, "A", NO_ICON, NO_TITLE) for line in range(1, 71)))
    listed = [len(article.xpath(".//tbody/tr")) for article in page_of(report, shown=shown).iter("article")]
    assert listed == [errors, 50]


def test_the_page_needs_nothing_else():
    page = page_of(mixed())
    assert not page.xpath("//script | //link | //@src | //@href")
    assert not any(word in page.findtext(".//style") for word in ("url(", "@import"))
