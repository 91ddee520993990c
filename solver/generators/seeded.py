"""Random families. Each makes a skeleton of arcs from s to t, which `_complete` turns into an instance.

A seed must give the same graph in every release, so the order in which random numbers are drawn is fixed.
"""

import math
from dataclasses import asdict, replace
from fractions import Fraction
from itertools import pairwise
from typing import TypedDict, Unpack

from solver.agent import Rule
from solver.generators.sketch import Dice, Sketch, expect_arcs
from solver.model.instance import Arc, Instance, Vertex
from solver.model.numbers import Number
from solver.model.settings import AgentSettings

_Skeleton = list[tuple[str, str]]
"""The source and the target of each arc."""

_REWARD_MARGIN = Fraction(11, 10)


class RandomOptions(TypedDict):
    """The parameters that all the random families share. If the agent has no reward, one is chosen."""

    heaviest: int
    critical: int
    auxiliary: int
    agent: AgentSettings


def layered(*, layers: int, width: int, degree: int, seed: int, **options: Unpack[RandomOptions]) -> Instance:
    """Layers of vertices, each with `degree` random arcs into the next layer."""
    degree = min(degree, width)
    _expect_skeleton(2 * width + (layers - 1) * width * degree, options)
    dice = Dice(seed)
    sketch = Sketch()
    middle_row = 0.8 * (width - 1)
    sketch.vertex("s", -1.5, middle_row)
    names = [[sketch.vertex(f"n{i}_{j}", 1.5 * i, 1.6 * j) for j in range(width)] for i in range(layers)]
    sketch.vertex("t", 1.5 * layers, middle_row)

    skeleton = [("s", v) for v in names[0]]
    for layer, following in pairwise(names):
        for u in layer:
            skeleton += [(u, following[j]) for j in sorted(dice.distinct(degree, width))]
    skeleton += [(u, "t") for u in names[-1]]
    return _complete(sketch.vertices, skeleton, dice, options, free_finish=True)


def grid(*, rows: int, columns: int, seed: int, **options: Unpack[RandomOptions]) -> Instance:
    """A grid whose arcs go right and down."""
    _expect_skeleton(2 * rows * columns - rows - columns + 2, options)
    sketch = Sketch()
    sketch.vertex("s", -1, 0)
    names = [[sketch.vertex(f"g{i}_{j}", j, 1.2 * i) for j in range(columns)] for i in range(rows)]
    sketch.vertex("t", columns, 1.2 * (rows - 1))

    skeleton = [("s", names[0][0])]
    for i, row in enumerate(names):
        for j, u in enumerate(row):
            if i + 1 < rows:
                skeleton.append((u, names[i + 1][j]))
            if j + 1 < columns:
                skeleton.append((u, row[j + 1]))
    skeleton.append((names[-1][-1], "t"))
    return _complete(sketch.vertices, skeleton, Dice(seed), options, free_finish=True)


def series_parallel(*, arcs: int, seed: int, **options: Unpack[RandomOptions]) -> Instance:
    """A graph grown from one arc: a random arc is split in two, or gets a detour of two arcs beside it."""
    _expect_skeleton(arcs, options)
    dice = Dice(seed)
    vertices = [Vertex("s")]
    skeleton = [("s", "t")]
    while len(skeleton) < arcs:
        middle = f"p{len(vertices)}"
        vertices.append(Vertex(middle))
        e = dice.below(len(skeleton))
        u, v = skeleton[e]
        is_detour = len(skeleton) + 2 <= arcs and dice.below(20) < 9
        if is_detour:
            skeleton.append((u, middle))
        else:
            skeleton[e] = (u, middle)
        skeleton.append((middle, v))
    return _complete([*vertices, Vertex("t")], skeleton, dice, options)


def stages(*, stages: int, branches: int, seed: int, **options: Unpack[RandomOptions]) -> Instance:
    """Milestones in a row, with several ways of one to three tasks from each to the next."""
    _expect_skeleton(2 * stages, options)
    dice = Dice(seed)
    sketch = Sketch()
    skeleton: _Skeleton = []
    here = sketch.vertex("s", 0, 0)
    for i in range(stages):
        there = sketch.vertex(f"m{i + 1}" if i + 1 < stages else "t", 3 * (i + 1), 0)
        lane = 0
        for j in range(2 + dice.below(branches - 1)):
            inner_vertices = dice.below(3)
            if inner_vertices:
                lane += 1
            # Lanes lie above and below in turn, and the middle line is left to the direct arcs.
            row = (lane + 1) // 2 * (-1) ** lane
            columns = [3 * i + 3 * (k + 1) / (inner_vertices + 1) for k in range(inner_vertices)]
            way = [sketch.vertex(f"m{i}_{j}_{k}", column, row) for k, column in enumerate(columns)]
            skeleton += pairwise([here, *way, there])
        _expect_skeleton(len(skeleton), options)
        here = there
    return _complete(sketch.vertices, skeleton, dice, options)


def _count_shortcuts(arcs: int, options: RandomOptions) -> int:
    return arcs * options["auxiliary"] // 100


def _expect_skeleton(arcs: int, options: RandomOptions) -> None:
    """Refuse a skeleton that would be past the limit once it has its shortcuts."""
    expect_arcs(arcs + _count_shortcuts(arcs, options))


def _complete(
    vertices: list[Vertex], skeleton: _Skeleton, dice: Dice, options: RandomOptions, free_finish: bool = False
) -> Instance:
    """Add weights, critical arcs on one random path, shortcuts and a reward, and shuffle the tie order.

    With `free_finish`, the skeleton's arcs into the goal weigh nothing.
    """
    leaving: dict[str, list[int]] = {vertex.id: [] for vertex in vertices}
    for e, (u, _) in enumerate(skeleton):
        leaving[u].append(e)

    def random_path(u: str, most_arcs: int) -> list[int]:
        path: list[int] = []
        while u != "t" and len(path) < most_arcs:
            path.append(dice.pick(leaving[u]))
            _, u = skeleton[path[-1]]
        return path

    def random_weight() -> int:
        return 1 + dice.below(options["heaviest"])

    wanted_path = random_path("s", len(skeleton))
    places = dice.distinct(min(options["critical"], len(wanted_path)), len(wanted_path))
    critical = {wanted_path[i] for i in places}
    weights = [0 if free_finish and v == "t" else random_weight() for _, v in skeleton]

    ends = list(skeleton)
    for _ in range(_count_shortcuts(len(skeleton), options)):
        source, _ = dice.pick(skeleton)
        bypassed = random_path(source, 2 + dice.below(2))
        _, target = skeleton[bypassed[-1]]
        ends.append((source, target))
        weights.append(random_weight())

    arcs = tuple(
        Arc(*ends[e], f"e{i}", weights[e], critical=e in critical, auxiliary=e >= len(skeleton))
        for i, e in enumerate(dice.distinct(len(ends), len(ends)))
    )
    agent = options["agent"]
    if agent.reward is None:
        enough = _reward_to_follow([weights[e] for e in wanted_path], agent.beta)
        agent = replace(agent, reward=math.ceil(_REWARD_MARGIN * enough))
    return Instance(tuple(vertices), arcs, "s", "t", **asdict(agent))


def _reward_to_follow(weights: list[int], beta: Number) -> Fraction:
    """The least reward that keeps the agent going on a path with nothing beside it, so that a plan exists."""
    rule = Rule(*beta.as_integer_ratio(), limit=None, ordered=True)
    rest = 0
    hardest = 0
    for weight in reversed(weights):
        hardest = max(hardest, rule.perceived(weight, rest))
        rest += weight
    return Fraction(hardest, rule.p)
