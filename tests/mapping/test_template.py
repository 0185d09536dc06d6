import pytest

from dalod.mapping.template import Address, CategoryPath, Template


def show(template, **values):
    rows = [[values.get(name, "")] for name in template.fields]
    return template.render(rows)[0]


@pytest.mark.parametrize(
    ("text", "values", "shown"),
    [
        ("主題：{a}", {"a": "剪報"}, "主題：剪報"),
        ("主題：{a}", {}, ""),
        ("名稱：{a}（{b}）", {"a": "甲", "b": "1"}, "名稱：甲（1）"),
        ("名稱：{a}（{b}）", {"a": "甲"}, "名稱：甲"),
        ("名稱：{a}（{b}）", {"b": "1"}, ""),
        ("{a} ({b}, {c})", {"a": "Turner", "c": "1775"}, "Turner (1775)"),
        ("{a}-{b}-{c}", {"a": "全宗", "c": "冊"}, "全宗-冊"),
        ("{a}-{b}-{c}", {"b": "系列"}, "系列"),
        ("{a}~{b}", {"a": "1950"}, "1950"),
        ("{a}~{b}", {"b": "1951"}, "1951"),
        ("{a} {b} {c}", {"a": "碑陽", "b": "229x90", "c": "公分"}, "碑陽 229x90 公分"),
        ("{a} {b} {c}", {"b": "229x90", "c": "公分"}, "229x90 公分"),
        ("{a}年{b}月{c}日", {"a": "18", "b": "6"}, "18年6月"),
        (
            "{d}{e}{a}年{l}{b}月{c}日",
            {"d": "清", "e": "光緒", "a": "18", "l": "閏", "b": "6"},
            "清光緒18年閏6月",
        ),
        ("{d}{e}{a}年{l}{b}月{c}日", {"d": "清", "e": "光緒"}, "清光緒"),
        ("{a}年{b}月{c}日", {"a": "十八年", "b": "正月", "c": "初三"}, "十八年正月初三日"),
        ("長：{a} 公分", {"a": "53 公分"}, "長：53 公分"),
        ("長{a}寬{b}", {"a": "3"}, "長3"),
        ("長{a}寬{b}", {"b": "4"}, "寬4"),
        ("長：{a}，寬：{b}", {"b": "4"}, "寬：4"),
        ("尺寸：長：{a}，寬：{b}", {"b": "4"}, "尺寸：寬：4"),
        ("海拔：{a}~{b} 公尺", {"b": "300"}, "海拔：300 公尺"),
        ("海拔：{a}~{b} 公尺", {"a": "0"}, "海拔：0 公尺"),
        ("{a} x {b} mm", {"a": "9"}, "9 mm"),
        ("長 {a} 公分、重 {b} 公克", {"b": "5"}, "重 5 公克"),
        ("長 {a} 公分、重 {b} 公克", {"a": "5"}, "長 5 公分"),
        ("{g} {s} subsp. {u} var. {v}", {"g": "Acer", "s": "rubrum", "v": "x"}, "Acer rubrum var. x"),
        ("{g} {s} subsp. {u} var. {v}", {"g": "Acer", "s": "rubrum"}, "Acer rubrum"),
        ("{a}: {b}", {"b": "sea"}, "sea"),
        ("{a}：{b}", {"a": "地名"}, "地名"),
        ("《{a}》，頁{b}", {"a": "書"}, "《書》"),
        ("《{a}》，頁{b}", {"b": "3"}, "頁3"),
        ("{{{a}}}", {"a": "{0}"}, "{{0}}"),
        ("館號(登錄號)：{館號(登錄號)}", {"館號(登錄號)": "N1"}, "館號(登錄號)：N1"),
    ],
)
def test_an_empty_field_takes_its_label_and_separators_with_it(text, values, shown):
    assert show(Template(text), **values) == shown


@pytest.mark.parametrize("text", ["{a", "a}", "{}", "{a{b}}"])
def test_stray_braces_are_refused(text):
    with pytest.raises(ValueError, match="brace"):
        Template(text)


def test_an_address_needs_every_field():
    address = Address("https://example.org/{a}/{b}.jpg")
    assert show(address, a="x y", b="甲") == "https://example.org/x%20y/%E7%94%B2.jpg"
    assert show(address, a="x") == ""


def test_a_category_path_has_no_empty_level():
    path = CategoryPath("內容主題:植物:{界}:{門}:{科}")
    assert show(path, 界="植物界", 科="菊科") == "內容主題:植物:植物界:菊科"
    assert show(path, 科="1:2") == "內容主題:植物:1：2"
    assert show(path) == "內容主題:植物"
