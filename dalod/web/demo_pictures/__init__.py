"""The pictures of `dalod demo`, which are drawn when the demo starts."""

from collections.abc import Iterator

from PIL.Image import Image

from dalod.web.demo_pictures import objects, papers
from dalod.web.demo_pictures.objects import CLAY, LINEN, PORCELAIN, SLATE, dish, mirror, underside, vessel


def drawings() -> Iterator[tuple[str, str, Image]]:
    """Yield each picture of the demo as (record id, caption, image). A record's main picture comes first."""
    yield "A-001", "", vessel(objects.JAR, "#8f8b84", LINEN, objects.streaks("#66625c"))
    yield "A-002", "鏡背", mirror("#4f6b5a", "#a9b48a", LINEN, 8)
    yield "A-002", "鏡面", mirror("#7f917a", "#a9b48a", LINEN, 0)
    yield "A-003", "", objects.cicada()
    yield "A-004", "鏡背", mirror("#6b5a38", "#cdb476", "#30373a", 12)
    yield "A-005", "", objects.horse()
    yield "A-007", "", vessel(objects.BOWL, "#9dc0a8", "#30373a", objects.petals("#6c9680"))
    yield "A-008", "", vessel(objects.BOWL, "#33261f", LINEN, objects.streaks("#96622f"))
    yield "A-009", "", vessel(objects.JAR, PORCELAIN, CLAY, objects.fishes)
    vase = vessel(objects.VASE, PORCELAIN, SLATE, objects.lotus_scroll)
    yield "A-010", "正面", vase
    yield "A-010", "腹部的纏枝蓮", vase.resize(vase.size, box=(190, 150, 450, 410))
    yield "A-010", "器底", underside(SLATE)
    yield "A-011", "盤面", dish(CLAY, 8)
    yield "A-013", "", vessel(objects.CUP, "#f3ecda", SLATE, objects.plum_branch)
    yield "A-017", "", objects.candlestick()
    yield "A-018", "", vessel(objects.TALL_JAR, PORCELAIN, "#7c3f36", objects.double_happiness)
    yield "R-001", "", papers.document("#e4d2a8", ruled=False)
    yield "R-005", "第一頁", papers.document("#efe7d2", ruled=True)
    yield "P-001", "", papers.chart(walled=False)
    yield "P-002", "", papers.chart(walled=True)
    yield "P-003", "", papers.bamboo()
    yield "P-005", "", papers.view("harbour", papers.SEPIA)
    yield "P-007", "", papers.view("railway", papers.TINTED)
    yield "P-008", "", papers.view("temple", papers.TINTED)
    yield "P-009", "", papers.view("salt", papers.SEPIA)
    yield "F-0001", "盤面", dish(SLATE, 6)
    yield "F-0002", "正面的龜甲紋", objects.cake_mould(turtle=True)
    yield "F-0002", "背面的壽桃", objects.cake_mould(turtle=False)
    yield "F-0003", "", objects.embroidery()
