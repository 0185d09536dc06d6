"""Time the pages of `dalod serve` on loopback, with eight clients at once."""

import random
import re
import socket
import subprocess
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from html import unescape
from http.client import HTTPConnection
from statistics import median, quantiles
from urllib.parse import quote

CLIENTS = 8
REQUESTS = 800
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


def time_pages(port: int, records: int) -> None:
    pick = random.Random(1)
    listed = oai_pages(port)
    kinds = {
        "Search, one word or two": [
            "/search?q=" + quote(" ".join(pick.sample(WORDS, pick.choice((1, 2))))) for _ in range(REQUESTS)
        ],
        "Record": [
            f"/taiwan-historica/item/{pick.randrange(records // 100) * 100 + 1:011d}" for _ in range(REQUESTS)
        ],
        "OAI-PMH, any page": pick.choices(listed, k=REQUESTS),
        "OAI-PMH, the first page": listed[:1] * (REQUESTS // 4),
        "OAI-PMH, the last full page": listed[-2:-1] * (REQUESTS // 4),
    }
    print(f"\n| Pages, {records:,} records, {CLIENTS} clients | Median | 95th percentile |\n|---|---|---|")
    for name, paths in kinds.items():
        with ThreadPoolExecutor(CLIENTS) as clients:
            times = [1000 * seconds for seconds, _ in clients.map(lambda path: get(port, path), paths)]
        print(f"| {name} | {median(times):.0f} ms | {quantiles(times, n=20)[-1]:.0f} ms |", flush=True)
