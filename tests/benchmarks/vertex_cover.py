"""How the vertex-cover engine's time grows with the arcs while the cover stays at 3 or 4 vertices.

    python -m tests.benchmarks.vertex_cover [--arcs 25 50 100 200 400] [--seeds 5]

On a log-log scale a polynomial is a straight line, so the slope between sizes levels off at its degree.
An exponential's slope would double from each size to the next. CP-SAT checks every answer.
"""

import argparse
import math
import statistics
import sys
import time
from fractions import Fraction
from functools import partial
from itertools import pairwise

from solver import Arc, Instance, Vertex, generate, solve
from solver.generators.sketch import Dice
from solver.parameters.measuring import measure


def hubs(cover, arcs, seed):
    """`cover` hubs in a row, and tasks that each join two or three of them. One task is critical.

    Weights run to 1,000 for each hub passed, so few paths cost the same. The critical task is among the
    dearest, so the edits that it takes grow in step with the arcs.
    """
    dice = Dice(seed)
    names = [f"h{i}" for i in range(cover)]
    tasks = [[i, i + 1] for i in range(cover - 1)]
    while (room := arcs - sum(map(len, tasks))) > 0:
        tasks.append(
            sorted(dice.distinct(room if room < 4 else 2 if room == 4 else 2 + dice.below(2), cover))
        )
    made = []
    for i, stops in enumerate(tasks):
        entries = 1 + dice.below(len(stops) - 1)
        place = (stops[entries - 1] + stops[entries]) / 2
        for j, hub in enumerate(stops):
            ends = (names[hub], f"t{i}") if j < entries else (f"t{i}", names[hub])
            dearest = int(1000 * abs(hub - place))
            weight = dearest if i < cover - 1 else 1 + dice.below(dearest)
            critical = i == cover - 2 and j == 0
            auxiliary = i >= cover - 1 and dice.below(10) == 0
            made.append(Arc(*ends, f"e{len(made)}", weight, critical=critical, auxiliary=auxiliary))
    vertices = [Vertex(name) for name in (*names, *(f"t{i}" for i in range(len(tasks))))]
    return Instance(vertices, made, names[0], names[-1], Fraction(1, 2))


def two_sum(arcs, seed):
    """The hardness construction for two sets, with a cover of 4. Its target is seldom a sum."""
    return generate("k-sum", k=2, size=(arcs - 4) // 6, largest=10**5, target=10**5, seed=seed)


FAMILIES = [("hubs", 3, partial(hubs, 3)), ("hubs", 4, partial(hubs, 4)), ("2-Sum", 4, two_sum)]


def timed(instance, cover):
    """The engine's CPU time and least cost, checked."""
    began = time.process_time()
    result = solve(instance, engine="vertex-cover")
    seconds = time.process_time() - began
    if result.status != "optimal" or result.cost != solve(instance, engine="cp-sat").cost:
        sys.exit(f"{instance}: {result.summary()}, and CP-SAT disagrees")
    if measure(instance).parameters["vertex_cover"].high > cover:
        sys.exit(f"{instance}: the cover is larger than {cover}")
    return seconds, result.cost


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--arcs", type=int, nargs="+", default=[25, 50, 100, 200, 400])
    parser.add_argument("--seeds", type=int, default=5)
    options = parser.parse_args()
    timed(hubs(3, 10, 0), 3)  # Imports stay out of the timings.
    print(
        "| family | cover | arcs | median edits | median CPU ms | worst CPU ms | slope |\n" + "|---" * 7 + "|"
    )
    for name, cover, make in FAMILIES:
        median = {}
        for before, arcs in pairwise([None, *options.arcs]):
            seconds, costs = zip(
                *(timed(make(arcs, seed), cover) for seed in range(options.seeds)), strict=True
            )
            median[arcs] = statistics.median(seconds)
            slope = f"{math.log(median[arcs] / median[before], arcs / before):.1f}" if before else ""
            times = f"{1000 * median[arcs]:.0f}", f"{1000 * max(seconds):.0f}"
            row = (name, cover, arcs, statistics.median(costs), *times, slope)
            print("|", " | ".join(map(str, row)), "|", flush=True)


if __name__ == "__main__":
    main()
