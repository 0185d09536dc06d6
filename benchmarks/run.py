#!/usr/bin/env python3
"""Install dalod and its peers, run them in turn, and print the ratios and peak memory.

It needs Linux. All that it makes is under benchmarks/.work.
"""

import argparse
import os
import platform
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from measuring import compare, measure, own_cpu_time, size_on_disk, table
from serving import free_port, server, time_pages
from targets import Target, megabytes, print_targets
from workload import (
    PEERS,
    ROOT,
    TATE,
    WORK,
    as_json,
    as_xml,
    environment,
    for_delivery,
    photographs,
    records,
    tate,
    titled,
    with_authority,
)

JOB = "ntriples,dc"
MAPPING = "taiwan-historica"
ENDINGS = {"turtle": "ttl", "ntriples": "nt", "dc": "dc.xml", "dacatalog": "dacatalog.xml", "xlsx": "xlsx"}


def dalod(*arguments: object) -> list[str]:
    return [str(environment("dalod") / "dalod"), *map(str, arguments)]


def job(source: object, to: str = JOB, mapping: str | None = MAPPING) -> list[str]:
    return dalod("convert", source, *(("-m", mapping) if mapping else ()), "--to", to, "-o", "out/")


def store_of(count: int) -> Path:
    return WORK / f"store-{count}"


def load(count: int) -> list[str]:
    return dalod("load", records(count), "-m", MAPPING, "--store", store_of(count))


def converted(count: int, to: str) -> Path:
    """Return a file that dalod has written from `count` records, none of which it rejected."""
    target = WORK / f"archive-{count}.{ENDINGS[to]}"
    if not target.exists():
        measure(dalod("convert", titled(count), "-m", MAPPING, "--to", to, "-o", target), may_reject=False)
    return target


def peers(options: argparse.Namespace) -> Iterator[Target]:
    """Compare dalod's whole job with other tools that lift the same records."""
    source = records(options.records)
    subprocess.run(
        [sys.executable, PEERS / "with_morph_kgc.py", source, "out/morph.nt"], cwd=WORK, check=True
    )
    commands = {
        "Morph-KGC, lifting only": [environment("morph-kgc") / "python", "-m", "morph_kgc", "morph.ini"],
        "maplib, lifting only": [
            environment("maplib") / "python",
            PEERS / "with_maplib.py",
            source,
            "out/maplib.nt",
        ],
        "dalod, the whole job": job(source),
        "dalod, --jobs 1": [*job(source), "--jobs", "1"],
    }
    if options.large:
        commands["rdflib and pySHACL"] = [
            environment("dalod") / "python",
            PEERS / "with_rdflib.py",
            source,
            "out",
        ]
    results = compare(commands, options.repeat)
    table(f"Peers, {options.records:,} records", results)
    morph_kgc, _, ours, *_ = results.values()
    yield Target("The job, against Morph-KGC", ours.wall / morph_kgc.wall, 0.7)
    yield megabytes("The job's memory", ours.megabytes, 200)
    yield Target("The coordinator's share of the job's CPU time", ours.own_cpu / ours.cpu, 0.15, "{:.0%}")


def validating(options: argparse.Namespace) -> Iterator[Target]:
    """Compare validating the same records by `union-catalog` in each format, and with a rule across records."""
    count = options.records
    from_csv = dalod("validate", titled(count), "-m", MAPPING)
    commands = {
        "CSV": from_csv,
        "Turtle": dalod("validate", converted(count, "turtle")),
        "N-Triples": dalod("validate", converted(count, "ntriples")),
        "oai_dc": dalod("validate", converted(count, "dc")),
        "DACatalog": dalod("validate", converted(count, "dacatalog")),
        "CSV with unique titles": [*from_csv, "--shapes", str(ROOT / "benchmarks/unique-titles.ttl")],
    }
    results = compare(commands, options.repeat)
    table(f"Validating, {count:,} records", results)
    for name, most in zip(list(results)[1:], (3, 3, 2, 2, 4), strict=True):
        yield Target(f"Validating {name}, against CSV", results[name].wall / results["CSV"].wall, most)
    yield megabytes("The memory of that last run", results["CSV with unique titles"].megabytes, 1024)


def variations(options: argparse.Namespace) -> None:
    """Compare the job with other output formats, and with records that are all faulty."""
    source = records(options.records)
    commands = {
        "the job": job(source),
        "Turtle and DACatalog": job(source, "turtle,dacatalog"),
        "every record lacks its title": job(records(options.records, untitled_every=1)),
        "every date runs backwards": job(records(options.records, backwards=True)),
    }
    table(f"Variations, {options.records:,} records", compare(commands, options.repeat))


def formats(options: argparse.Namespace) -> Iterator[Target]:
    """Compare each format that describes works with N-Triples, on records that all pass."""
    source = titled(options.records)
    # One file each: a folder would get a file for each record, and so measure the disk.
    commands = {
        name: dalod(
            "convert", source, "-m", for_delivery(name == "dwca"), "--to", name, "-o", "out/records.out"
        )
        for name in ("ntriples", "cdwalite", "lido", "edm", "linked-art", "dwca")
    }
    results = compare(commands, options.repeat, may_reject=False)
    table(f"Formats, {options.records:,} records", results)
    yield Target(
        "Writing CDWA Lite, against N-Triples", results["cdwalite"].wall / results["ntriples"].wall, 3
    )


def scaling(options: argparse.Namespace) -> None:
    """Show how time and memory grow with ten times the records, for each input format."""
    counts = (
        (options.records, options.records * 10) if options.large else (options.records // 10, options.records)
    )
    sources: dict[str, tuple[Callable[[int], Path], str | None]] = {
        "CSV": (records, MAPPING),
        "JSON": (as_json, MAPPING),
        "XML": (as_xml, MAPPING),
        "oai_dc": (partial(converted, to="dc"), None),
        "Turtle": (partial(converted, to="turtle"), None),
        "N-Triples": (partial(converted, to="ntriples"), None),
        "xlsx": (partial(converted, to="xlsx"), MAPPING),
    }
    for name in options.sources or sources:
        source, mapping = sources[name]
        commands = {f"{count:,} records": job(source(count), mapping=mapping) for count in counts}
        table(f"Scaling, from {name}", compare(commands, 1))
        if name != "CSV":
            source(counts[1]).unlink()  # A million records take 7 GB as N-Triples.


def real(options: argparse.Namespace) -> None:
    """Convert a real museum's records, if they are at hand."""
    if not TATE.exists():
        print("\nSkipped Tate's records. CONTRIBUTING.md says where to get them.")
        return
    command = job(tate(), mapping="tate")
    table("Tate, 69,202 files", compare({"dalod": command, "dalod, --jobs 1": [*command, "--jobs", "1"]}, 1))


def start(options: argparse.Namespace) -> None:
    """Time how long the command takes to start."""
    table("Start-up", compare({"--help": dalod("--help"), "two records": job(records(2))}, 5))


def cluster(options: argparse.Namespace) -> None:
    """Run on Dask. The coordinator's own CPU time bounds what any number of workers can do."""
    port = free_port()
    dask, address = environment("dalod") / "dask", f"tcp://127.0.0.1:{port}"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    worker = [dask, "worker", address, "--nthreads", "1", "--no-nanny", *local]
    commands = [[dask, "scheduler", "--port", str(port), *local], worker, worker]
    source = records(options.records)
    jobs = {"the job": job(source), "validating": dalod("validate", source, "-m", MAPPING)}
    services = [subprocess.Popen(command, cwd=WORK, stderr=subprocess.DEVNULL) for command in commands]
    print(
        f"\n| Dask, {options.records:,} records | Wall | Coordinator's CPU | Its memory | Scheduler's CPU ",
        end="",
    )
    print("| Workers' CPU | Workers fed |\n|---|--:|--:|--:|--:|--:|--:|")
    try:
        time.sleep(8)
        for name, command in jobs.items():
            before = [own_cpu_time(service.pid) for service in services]
            run = measure([*command, "--scheduler", address])
            scheduler, *workers = (
                own_cpu_time(each.pid) - was for each, was in zip(services, before, strict=True)
            )
            figures = f"{run.wall:.1f} s | {run.cpu:.1f} s | {run.megabytes:.0f} MB | {scheduler:.1f} s"
            print(f"| {name} | {figures} | {sum(workers):.1f} s | {sum(workers) / run.cpu:.1f} |", flush=True)
    finally:
        for service in services:
            service.kill()
            service.wait()


def store(options: argparse.Namespace) -> Iterator[Target]:
    """Time loading a store, with and without its triples."""
    source = records(options.records)
    convert = dalod("convert", source, "-m", MAPPING, "--to", "ntriples", "-o", "out/records.nt")
    deferred = dalod("load", source, "-m", MAPPING, "--store", "out/store", "--defer-index")
    results = compare({"convert to N-Triples": convert, "load --defer-index": deferred}, options.repeat)
    converting, deferring = results.values()
    folder = store_of(options.records)
    shutil.rmtree(folder, ignore_errors=True)
    (WORK / "out/store").rename(folder)
    results["the first query after it"] = measure(dalod("query", "--store", folder, "ASK { ?s ?p ?o }"))
    shutil.rmtree(folder)
    results["a full load"] = measure(load(options.records))
    size = size_on_disk(folder)
    results["an unchanged reload"] = measure(load(options.records))
    table(f"Store, {options.records:,} records", results)
    print(f"The store has {size:,} MB.")
    yield Target("`load --defer-index`, against `convert`", deferring.wall / converting.wall, 3)
    yield megabytes("That load's memory", deferring.megabytes, 300)


def pages(options: argparse.Namespace) -> Iterator[Target]:
    """Time the pages of a store."""
    measure(load(options.records))
    with server(dalod("serve", "--store", store_of(options.records))) as port:
        slowest = time_pages(port, options.records)
    yield Target("Search and record pages, the worst 95th percentile of five runs", slowest, 100, "{:.0f} ms")


def large_store(options: argparse.Namespace) -> Iterator[Target]:
    """Load ten times the records. The targets are for a million."""
    count = options.records * 10
    run = measure(dalod("load", records(count), "-m", MAPPING, "--store", "out/store"))
    table(f"Store, {count:,} records", {"a full load": run})
    yield megabytes(f"A full load's memory, at {count:,}", run.megabytes, 1024)
    yield megabytes(f"The store on disk, at {count:,}", size_on_disk(WORK / "out/store"), 8 * 1024)


def pictures(options: argparse.Namespace) -> None:
    """Compare loading photographs with a bare loop that makes the same derivatives. The target is 1.5 times."""
    folder = photographs(options.photographs)
    bare = [environment("dalod") / "python", ROOT / "benchmarks/photographs.py", "derive", folder]
    source, mapping = folder.with_suffix(".csv"), folder.with_suffix(".yaml")
    loading = dalod("load", source, "-m", mapping, "--images", folder, "--store", "out/store")
    commands = {"a bare loop, on every core": [*bare, len(os.sched_getaffinity(0))], "load --images": loading}
    results = compare(commands, 1)
    if len(list(WORK.glob("out/store/images/derived/*/*.jpg"))) != 2 * options.photographs:
        sys.exit("The load did not make two derivatives of each photograph.")
    table(f"Pictures, {options.photographs:,} photographs of 12 megapixels", results)


def linking(options: argparse.Namespace) -> None:
    """Compare the job with the same job when makers link to an authority. The target is 1.5 times."""
    source, mapping = with_authority(options.records)
    commands = {"plain": job(source), "linked": job(source, mapping=str(mapping))}
    table(f"Linking, {options.records:,} records and as many entries", compare(commands, options.repeat))


PARTS: dict[str, Callable[[argparse.Namespace], Iterator[Target] | None]] = {
    part.__name__.replace("_", "-"): part
    for part in (
        *(peers, validating, formats, store, pages, large_store),
        *(variations, scaling, real, start, cluster, pictures, linking),
    )
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument("--records", type=int, default=100_000)
    parser.add_argument("--photographs", type=int, default=1000, help="each takes about 9 MB of disk")
    parser.add_argument("--sources", nargs="+", help="the kinds of source for `scaling`; by default all")
    parser.add_argument("--repeat", type=int, default=3, help="rounds; the median counts")
    parser.add_argument(
        "--large", action="store_true", help="add the slowest peer, and scale up to ten times the records"
    )
    options = parser.parse_args()
    if unknown := set(options.parts) - PARTS.keys():
        parser.error(f"no part {', '.join(unknown)}")
    WORK.mkdir(exist_ok=True)
    print(f"Python {platform.python_version()} on {platform.machine()}, {len(os.sched_getaffinity(0))} cores")
    print_targets([target for name in options.parts or PARTS for target in PARTS[name](options) or ()])
    shutil.rmtree(WORK / "out", ignore_errors=True)


if __name__ == "__main__":
    main()
