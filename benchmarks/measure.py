"""Clocks and memory gauges."""

import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

Rows = Iterator[tuple[str, ...]]  # A header, then the rows.

# A child starts with its parent's peak memory, so a small process must be the parent.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def of_call(work: Callable[[], Any], repeats: int) -> Cost:
    """The best time, and the peak of what one further call allocates through Python and numpy."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return Cost(min(times), peak / 1e6)


def of_module(folder: Path, *arguments: str | Path, repeats: int = 1) -> Cost:
    """`python -m ...`: the best wall time, and the resident memory of its largest process."""
    costs = []
    for _ in range(repeats):
        command = [sys.executable, "-c", _LAUNCHER, sys.executable, "-m", *map(str, arguments)]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        if done.returncode:
            sys.exit(done.stderr[-3000:])
        seconds, peak = map(float, done.stdout.split())
        costs.append(Cost(seconds, peak / 1e6 * (1 if sys.platform == "darwin" else 1024)))
    return min(costs)
