"""How fast terms in free order are solved.

    python -m tests.benchmarks.terms [term|year] [--seeds 10] [--first 0] [--seconds 10]

A term has 5 modules, 40 tasks and 14 weeks, and a year 20, 200 and 52. Every one is drawn from its seed, so
other seeds give unseen ones. Times are CPU times. "drag" is for following everyone under one moved date, and
"off at 1 s" is how far the worst row then was above its final peak.
"""

import argparse
import random
import time
from collections import Counter

import psutil

from solver.schedules import Period, Schedule, Task, solve, spread

SIZES = {"term": (5, 8, 14), "year": (20, 10, 52)}
CHANGES = 6


def module(rng, name, tasks, weeks):
    """Short exercises through the weeks, a test, long work that splits, and an exam at the end."""
    first, last = weeks[0], weeks[-1]
    made = [Task("Exam", rng.randint(8, 20), group=name, opens=last - 2, due=last, locked=True)]
    test = rng.randint(first + 4, last - 5)
    made.append(Task("Test", rng.randint(5, 12), group=name, opens=test - 2, due=test, locked=True))
    for number in range(rng.randint(1, 2)):
        due = rng.randint(first + 6, last - 1)
        opens = max(first, due - rng.randint(4, 8))
        hours = rng.randint(12, 32)
        made.append(Task(f"Project {number + 1}", hours, group=name, opens=opens, due=due, splits=True))
    for number, due in enumerate(sorted(rng.sample(weeks[1:-1], tasks - len(made))), 1):
        opens = max(first, due - rng.randint(1, 2))
        made.append(Task(f"Exercise {number}", rng.randint(3, 9), group=name, opens=opens, due=due))
    return made


def draw(seed, modules, tasks_each, weeks):
    rng = random.Random(seed)
    tasks = []
    for number in range(modules):
        first = 1 if weeks <= 26 else rng.choice((1, 14, 27, 39))
        length = weeks if weeks <= 26 else min(rng.choice((14, 26)), weeks - first + 1)
        tasks += module(rng, f"Module {number + 1}", tasks_each, range(first, first + length))
    classes = rng.choice((0, 3, 12, 15))
    periods = [
        Period(no_deadlines=True) if week % 13 == 8 else Period(busy=classes) for week in range(1, weeks + 1)
    ]
    return Schedule(periods, tasks, order="free")


def measure(seed, schedule, seconds):
    began = time.process_time()
    spread(
        schedule.with_deadlines([(schedule.unlocked[0], schedule.tasks[schedule.unlocked[0] - 1].due - 1)])
    )
    drag = time.process_time() - began

    began = time.process_time()
    early, memory, process = [], [], psutil.Process()

    def progress(curve):
        if time.process_time() - began <= 1:
            early[:] = [curve]

    def stop():
        spent = time.process_time() - began
        if spent >= len(memory) / 20:
            memory.append(process.memory_info().rss)
        return spent > seconds

    curve = solve(schedule, deadlines=CHANGES, stop=stop, progress=progress)
    took = time.process_time() - began
    first = curve if took <= 1 else early[0]
    off = max(a.peak / b.peak - 1 for a, b in zip(first.rows, curve.rows, strict=True))
    peaks = " ".join(f"{row.peak}{'' if row.proved else '?'}" for row in curve.rows)
    print(f"{seed:5} {drag * 1000:8.0f} {off:11.0%} {took:8.2f}  {peaks}", flush=True)
    return next((row.count - 1 for row in curve.rows if not row.proved), CHANGES), max(memory)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("size", nargs="?", choices=SIZES, default="term")
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--seconds", type=float, default=10)
    options = parser.parse_args()
    print(" seed  drag ms  off at 1 s  seconds  peaks (? is not proved)")
    seeds = range(options.first, options.first + options.seeds)
    results = [measure(seed, draw(seed, *SIZES[options.size]), options.seconds) for seed in seeds]
    for changes, count in sorted(Counter(proved for proved, _ in results).items()):
        print(f"{count} proved up to {changes} changes")
    print(f"at most {max(memory for _, memory in results) / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
