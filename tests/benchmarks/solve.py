"""How fast `solve` proves its answers, beside a plain CP-SAT model.

    python -m tests.benchmarks.solve [FOLDER] [--seeds 1 2 3] [--limit 20] [--only 'grid*'] [--no-plain]

With no folder it runs the suite of tests/benchmarks/suite.py. Each solve has a new process. A run with no
proof counts as the whole limit, and times under 10 ms count as 10 ms. Exits with 1 if the two disagree.
"""

import argparse
import multiprocessing
import statistics
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from fnmatch import fnmatch
from pathlib import Path
from typing import NamedTuple

import psutil

from solver import Result, load, solve
from tests.benchmarks.suite import SUITE


class Run(NamedTuple):
    result: Result
    first_plan: float | None
    longest_deafness: float
    """The longest time between two looks at the stop rule, which bounds the wait for a cancel."""
    megabytes: float


def measure(instance, engine, limit):
    planned, looks, sizes, done = [], [time.perf_counter()], [], threading.Event()

    def watch_memory():
        while not done.wait(0.1):
            sizes.append(psutil.Process().memory_info().rss)

    def look():
        now = time.perf_counter()
        looks[:] = [now, max(now - looks[0], *looks[1:], 0)]
        return False

    def note(report):
        if report.plan is not None:
            planned.append(time.perf_counter() - began)

    threading.Thread(target=watch_memory, daemon=True).start()
    began = looks[0] = time.perf_counter()
    result = solve(instance, engine=engine, time_limit=limit, progress=note, stop=look)
    note(result)
    look()
    done.set()
    return Run(result, min(planned, default=None), looks[1], max(sizes, default=0) / 1e6)


def plain(instance, limit):
    from tests.benchmarks.plain_model import solve_plainly

    return solve_plainly(instance, time_limit=limit, workers=2)


def in_new_process(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def contradicts(ours, theirs):
    if theirs.cost is not None and (ours.lower_bound is None or theirs.cost < ours.lower_bound):
        return True
    return theirs.proved and ours.cost is not None and (theirs.cost is None or ours.cost < theirs.cost)


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--seeds", type=int, nargs="+", default=[1])
    parser.add_argument("--limit", type=float, default=20)
    parser.add_argument("--only", default="*")
    parser.add_argument("--engine", default="auto")
    parser.add_argument("--no-plain", action="store_true")
    options = parser.parse_args()
    if options.folder:
        cases = [(path.stem, load, path) for path in sorted(options.folder.glob("*.json"))]
    else:
        cases = [(f"{name} #{seed}", make, seed) for name, make in SUITE.items() for seed in options.seeds]
    runs, ratios, proved, plain_proved, faults = [], [], 0, 0, 0
    for name, make, source in (case for case in cases if fnmatch(case[0], options.only)):
        instance = make(source)
        runs.append(run := in_new_process(measure, instance, options.engine, options.limit))
        ours = run.result
        proved += (done := ours.status in ("optimal", "infeasible"))
        bounds = f"{ours.lower_bound}..{ours.cost}"
        line = f"{name:32} {len(instance.arcs):6} arcs  {ours.status:10} {bounds:10} {ours.seconds:7.3f} s"
        line += f"  first plan {run.first_plan or 0:.2f} s  deaf {run.longest_deafness:.2f} s"
        if not options.no_plain:
            theirs = in_new_process(plain, instance, options.limit)
            plain_proved += theirs.proved
            their_time = max(0.01, theirs.seconds if theirs.proved else options.limit)
            ratios.append(their_time / max(0.01, ours.seconds if done else options.limit))
            faults += (wrong := contradicts(ours, theirs))
            line += f" | plain {theirs.cost} {f'{theirs.seconds:.2f} s' if theirs.proved else 'unproved'}"
            line += f"  {ratios[-1]:.1f}x{'  THEY DISAGREE' * wrong}"
        print(line, flush=True)
    if not runs:
        sys.exit("no instance matches")
    print(f"Proved {proved} of {len(runs)}.")
    if ratios:
        print(f"The plain model proved {plain_proved}. Speed-up: {statistics.geometric_mean(ratios):.1f}x.")
    print(f"Latest first plan: {max(run.first_plan or 0 for run in runs):.2f} s.")
    print(f"Longest wait for a cancel: {max(run.longest_deafness for run in runs):.2f} s.")
    print(f"Most memory: {max(run.megabytes for run in runs):.0f} MB.")
    sys.exit(faults > 0)


if __name__ == "__main__":
    main()
