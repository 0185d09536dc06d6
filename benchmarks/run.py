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
from collections.abc import Callable

from measuring import Measured, compare, measure, table
from serving import free_port, server, time_pages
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
    with_authority,
)

JOB = "ntriples,dc"
BULK_LOAD = """import pyoxigraph
store = pyoxigraph.Store("out/bare")
store.bulk_load(path="triples.nt", to_graph=pyoxigraph.NamedNode("https://example.org/taiwan-historica"))
store.flush()
"""


def dalod(*arguments: object) -> list[str]:
    return [str(environment("dalod") / "dalod"), *map(str, arguments)]


def job(source: object, to: str = JOB, mapping: str | None = "taiwan-historica") -> list[str]:
    return dalod("convert", source, *(("-m", mapping) if mapping else ()), "--to", to, "-o", "out/")


def peers(options: argparse.Namespace) -> None:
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
    table(f"Peers, {options.records:,} records", compare(commands, options.repeat))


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


def formats(options: argparse.Namespace) -> None:
    """Compare each format that describes works with N-Triples, on records that all pass. The target is 3 times."""
    source = records(options.records, untitled_every=options.records + 1)
    # One file each: a folder would get a file for each record, and so measure the disk.
    commands = {
        name: dalod("convert", source, "-m", for_delivery(name == "dwca"), "--to", name, "-o", "out/records")
        for name in ("ntriples", "cdwalite", "lido", "edm", "linked-art", "dwca")
    }
    results = compare(commands, options.repeat, may_reject=False)
    table(f"Formats, {options.records:,} records", results)


def scaling(options: argparse.Namespace) -> None:
    """Show how time and memory grow with ten times the records, for each input format."""
    counts = (
        (options.records, options.records * 10) if options.large else (options.records // 10, options.records)
    )

    def as_rdf(count: int) -> str:
        target = f"archive-{count}.ttl"
        if not (WORK / target).exists():
            measure(
                dalod("convert", records(count), "-m", "taiwan-historica", "--to", "turtle", "-o", target)
            )
        return target

    sources: dict[str, Callable[[int], object]] = {
        "CSV": records,
        "JSON array": as_json,
        "XML": as_xml,
        "Turtle": as_rdf,
    }
    for name, source in sources.items():
        mapping = None if name == "Turtle" else "taiwan-historica"
        commands = {f"{count:,} records": job(source(count), mapping=mapping) for count in counts}
        table(f"Scaling, from {name}", compare(commands, 1))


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
    """Run the job on Dask. The coordinator's own CPU time bounds what any number of workers can do."""
    port = free_port()
    dask, address = environment("dalod") / "dask", f"tcp://127.0.0.1:{port}"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    worker = [dask, "worker", address, "--nthreads", "1", "--no-nanny", *local]
    commands = [[dask, "scheduler", "--port", str(port), *local], worker, worker]
    services = [subprocess.Popen(command, cwd=WORK, stderr=subprocess.DEVNULL) for command in commands]
    try:
        time.sleep(8)
        run: Measured = measure([*job(records(options.records)), "--scheduler", address])
    finally:
        for service in services:
            service.kill()
            service.wait()
    table("Dask, two workers on this machine; CPU and memory are the coordinator's", {"dalod": run})
    print(f"The coordinator feeds {options.records / run.cpu:,.0f} records for each second of its CPU time.")


def store(options: argparse.Namespace) -> None:
    """Time loading a store, and serving its pages."""
    source, folder = records(options.records), WORK / "store"
    convert = dalod("convert", source, "-m", "taiwan-historica", "--to", "ntriples", "-o", "triples.nt")
    load = dalod("load", source, "-m", "taiwan-historica", "--store", folder)
    shutil.rmtree(folder, ignore_errors=True)
    commands = {
        "convert to N-Triples": convert,
        "a bare bulk_load of those": [environment("dalod") / "python", "-c", BULK_LOAD],
        "first load": load,
        "unchanged reload": load,
    }
    results = compare(commands, 1)
    (WORK / "triples.nt").unlink()
    table(f"Store, {options.records:,} records", results)
    converting, bare, first, _ = (run.wall for run in results.values())
    size = sum(path.stat().st_size for path in folder.rglob("*")) >> 20
    print(f"The first load takes {first / (converting + bare):.2f} times convert plus bulk_load.")
    print(f"The store has {size:,} MB.")
    with server(dalod("serve", "--store", folder)) as port:
        time_pages(port, options.records)


def pictures(options: argparse.Namespace) -> None:
    """Compare loading photographs with a bare loop that makes the same derivatives. The target is 1.5 times."""
    folder = photographs(options.photographs)
    bare = [environment("dalod") / "python", ROOT / "benchmarks/photographs.py", "derive", folder]
    source, mapping = folder.with_suffix(".csv"), folder.with_suffix(".yaml")
    load = dalod("load", source, "-m", mapping, "--images", folder, "--store", "out/store")
    commands = {"a bare loop, on every core": [*bare, len(os.sched_getaffinity(0))], "load --images": load}
    results = compare(commands, 1)
    if len(list(WORK.glob("out/store/images/derived/*/*.jpg"))) != 2 * options.photographs:
        sys.exit("The load did not make two derivatives of each photograph.")
    table(f"Pictures, {options.photographs:,} photographs of 12 megapixels", results)


def linking(options: argparse.Namespace) -> None:
    """Compare the job with the same job when makers link to an authority. The target is 1.5 times."""
    source, mapping = with_authority(options.records)
    commands = {"plain": job(source), "linked": job(source, mapping=str(mapping))}
    table(f"Linking, {options.records:,} records and as many entries", compare(commands, options.repeat))


PARTS = {
    part.__name__: part
    for part in (peers, variations, formats, scaling, real, start, cluster, store, pictures, linking)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument("--records", type=int, default=100_000)
    parser.add_argument("--photographs", type=int, default=1000, help="each takes about 9 MB of disk")
    parser.add_argument("--repeat", type=int, default=3, help="rounds; the median counts")
    parser.add_argument(
        "--large", action="store_true", help="add ten times the records, and the slowest peer"
    )
    options = parser.parse_args()
    if unknown := set(options.parts) - PARTS.keys():
        parser.error(f"no part {', '.join(unknown)}")
    WORK.mkdir(exist_ok=True)
    print(f"Python {platform.python_version()} on {platform.machine()}, {len(os.sched_getaffinity(0))} cores")
    for name in options.parts or PARTS:
        PARTS[name](options)
    shutil.rmtree(WORK / "out", ignore_errors=True)


if __name__ == "__main__":
    main()
