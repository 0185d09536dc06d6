"""Time the pages of `dalod serve` on loopback, with eight clients at once."""

import random
import re
import socket
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from html import unescape
from http.client import HTTPConnection
from statistics import median, quantiles
from urllib.parse import parse_qs, quote, urlsplit

CLIENTS = 8
RUNS = 5
REQUESTS = 600
"""How many pages of one kind are asked for in each run."""
FACETS = ("maker", "about", "from", "page")
"""The search parameters that choose a maker, a subject, a range of years and a later page."""
# Words of the benchmark's records. 臺 and 檔案 are in every one.
WORDS = (
    *("臺", "檔案", "臺北", "新竹", "高雄", "花蓮港", "學校", "宿舍", "道路", "鐵道", "樟腦"),
    *("郵便", "改正", "認可", "調查", "庶務課", "山林", "佐藤", "林", "陳太郎", "訓令"),
)


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


@contextmanager
def server(command: Sequence[str]) -> Iterator[int]:
    port = free_port()
    with subprocess.Popen(
        [*command, "--port", str(port)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as process:
        try:
            for _ in range(600):
                try:
                    get(port, "/")
                    break
                except OSError:
                    time.sleep(0.2)
            yield port
        finally:
            process.terminate()


def get(port: int, path: str) -> tuple[float, str]:
    started = time.perf_counter()
    with closing(HTTPConnection("127.0.0.1", port, timeout=120)) as connection:
        connection.request("GET", path, headers={"Accept": "text/html"})
        response = connection.getresponse()
        body = response.read()
    if response.status != 200:
        raise RuntimeError(f"{path} answered {response.status}")
    return time.perf_counter() - started, body.decode()


def oai_pages(port: int) -> list[str]:
    """The address of every page of the whole list."""
    pages = ["/oai?verb=ListRecords&metadataPrefix=oai_dc"]
    while token := re.search(r"<resumptionToken[^>/]*>([^<]+)<", get(port, pages[-1])[1]):
        pages.append("/oai?verb=ListRecords&resumptionToken=" + quote(unescape(token[1])))
    return pages


def searches(pick: random.Random, count: int) -> list[str]:
    """The addresses of `count` searches for one word or two."""
    return ["/search?q=" + quote(" ".join(pick.sample(WORDS, pick.choice((1, 2))))) for _ in range(count)]


def facet_links(port: int, path: str) -> list[list[str]]:
    """The links on the page of results at `path` that add one of `FACETS`, in a list for each facet."""
    links = list(dict.fromkeys(map(unescape, re.findall(r'href="(/search\?[^"]+)"', get(port, path)[1]))))

    def values(address: str, name: str) -> set[str]:
        return set(parse_qs(urlsplit(address).query).get(name, ()))

    groups = ([link for link in links if values(link, name) - values(path, name)] for name in FACETS)
    return [group for group in groups if group]


def narrowed_searches(port: int, pick: random.Random) -> list[str]:
    """The addresses of searches with one or two facets chosen, taken from the links on pages of results."""
    found: list[str] = []
    while len(found) < REQUESTS:
        (path,) = searches(pick, 1)
        for _ in range(2):
            if links := [pick.choice(group) for group in facet_links(port, path)]:
                # The page that is read for more links is not timed, since the server has seen it.
                path = links.pop(pick.randrange(len(links)))
                found += links
    return pick.sample(found, REQUESTS)


def record_pages(pick: random.Random, records: int) -> list[str]:
    """The addresses of records' pages. Every hundredth record has none, since it has no title."""
    numbers = [number for number in range(records) if number % 100]
    return [f"/taiwan-historica/item/{number:011d}" for number in pick.choices(numbers, k=REQUESTS)]


def milliseconds(port: int, paths: Sequence[str]) -> list[float]:
    """The time that each page takes, when `CLIENTS` clients ask for the pages at once."""
    with ThreadPoolExecutor(CLIENTS) as clients:
        return [1000 * seconds for seconds, _ in clients.map(lambda path: get(port, path), paths)]


def print_row(name: str, runs: Sequence[Sequence[float]]) -> float:
    """Print the median time of all runs and each run's 95th percentile, and return the worst of those."""
    percentiles = [quantiles(times, n=20)[-1] for times in runs]
    middle = median(each for times in runs for each in times)
    print(f"| {name} | {middle:.0f} ms | {', '.join(f'{each:.0f}' for each in percentiles)} ms |", flush=True)
    return max(percentiles)


def time_pages(port: int, records: int) -> float:
    """Print a table of the pages' times, and return the worst 95th percentile of search and record pages.

    The result is in milliseconds.
    """
    kinds: dict[str, Callable[[random.Random], list[str]]] = {
        "Search, one word or two": lambda pick: searches(pick, REQUESTS),
        "Search, with facets chosen": lambda pick: narrowed_searches(port, pick),
        "Record": lambda pick: record_pages(pick, records),
    }
    print(f"\n| Pages, {records:,} records, {CLIENTS} clients | Median | 95th percentile of each run |")
    print("|---|---|---|")
    worst = max(
        print_row(name, [milliseconds(port, paths(random.Random(f"{name} {run}"))) for run in range(RUNS)])
        for name, paths in kinds.items()
    )
    listed, count = oai_pages(port), REQUESTS // 4
    harvested = {
        "OAI-PMH, any page": random.Random(1).choices(listed, k=count),
        "OAI-PMH, the first page": listed[:1] * count,
        "OAI-PMH, the last full page": listed[-2:-1] * count,
    }
    for name, pages in harvested.items():
        print_row(name, [milliseconds(port, pages)])
    return worst
