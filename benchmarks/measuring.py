"""Time whole processes, and print the comparison."""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

from workload import WORK


class Measured(NamedTuple):
    wall: float
    cpu: float
    megabytes: float
    """The peak resident memory of the largest process."""
    own_cpu: float
    """The CPU time of the first process alone, which in dalod is the coordinator."""


def measure(command: Sequence[object], may_reject: bool = True) -> Measured:
    shutil.rmtree(WORK / "out", ignore_errors=True)
    (WORK / "out").mkdir()
    # The last run's writes must not be flushed at this one's cost.
    os.sync()
    log = WORK / "last.log"
    with log.open("wb") as output:
        started = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), cwd=WORK, stdout=output, stderr=output)
        # Once the process is reaped, its own time can no longer be told from its children's.
        os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
        wall = time.perf_counter() - started
        own_cpu = own_cpu_time(process.pid)
        _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    text = log.read_text(errors="replace")
    # dalod's status is 1 where it rejects records, which the workload asks of it.
    if process.returncode and not (
        may_reject and process.returncode == 1 and " rejected" in text and "Traceback" not in text
    ):
        sys.exit(f"{' '.join(map(str, command))} failed:\n{text[-2000:]}")
    return Measured(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, own_cpu)


def own_cpu_time(process: int) -> float:
    """Return the seconds of CPU time that a process has used, without its children's."""
    user, system = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def size_on_disk(folder: Path) -> int:
    """Return the size of all files under a folder, in megabytes."""
    return sum(path.stat().st_size for path in folder.rglob("*")) >> 20


def compare(
    commands: Mapping[str, Sequence[object]], rounds: int, may_reject: bool = True
) -> dict[str, Measured]:
    """In turn and not in blocks, so that a drift in the machine's speed falls on all alike."""
    runs = [{name: measure(command, may_reject) for name, command in commands.items()} for _ in range(rounds)]
    return {
        name: Measured(
            median(run[name].wall for run in runs),
            median(run[name].cpu for run in runs),
            max(run[name].megabytes for run in runs),
            median(run[name].own_cpu for run in runs),
        )
        for name in commands
    }


def table(title: str, results: Mapping[str, Measured]) -> None:
    first = next(iter(results.values()))
    print(
        f"\n| {title} | Wall | Ratio | CPU | In the first process | Peak memory |\n|---|--:|--:|--:|--:|--:|"
    )
    for name, run in results.items():
        times = (
            f"{run.wall:.2f} s | {run.wall / first.wall:.2f} | {run.cpu:.1f} s | {run.own_cpu / run.cpu:.0%}"
        )
        print(f"| {name} | {times} | {run.megabytes:.0f} MB |")
    sys.stdout.flush()
