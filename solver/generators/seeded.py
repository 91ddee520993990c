"""Random families. Each makes a skeleton from s to t, which `_furnish` turns into an instance."""

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from typing import TypedDict, Unpack

from solver.generators.sketch import Dice, Sketch, expect_arcs
from solver.model.instance import Arc, Instance, Vertex
from solver.model.numbers import Number
from solver.model.settings import Ties

Pairs = list[tuple[str, str]]


class Furniture(TypedDict):
    heaviest: int
    critical: int
    auxiliary: int
    beta: Number
    reward: Number | None
    ties: Ties


def layered(*, layers: int, width: int, degree: int, seed: int, **furniture: Unpack[Furniture]) -> Instance:
    degree = min(degree, width)
    _expect(2 * width + (layers - 1) * width * degree, furniture)
    dice, sketch = Dice(seed), Sketch()
    sketch.vertex("s", -1.5, 0.8 * (width - 1))
    names = [[sketch.vertex(f"n{i}_{j}", 1.5 * i, 1.6 * j) for j in range(width)] for i in range(layers)]
    sketch.vertex("t", 1.5 * layers, 0.8 * (width - 1))
    pairs = [("s", v) for v in names[0]]
    for layer, following in pairwise(names):
        pairs += [(u, following[j]) for u in layer for j in sorted(dice.distinct(degree, width))]
    pairs += [(u, "t") for u in names[-1]]
    return _furnish(sketch.vertices, pairs, dice, furniture, free_finish=True)


def grid(*, rows: int, columns: int, seed: int, **furniture: Unpack[Furniture]) -> Instance:
    _expect(2 * rows * columns - rows - columns + 2, furniture)
    sketch = Sketch()
    sketch.vertex("s", -1, 0)
    names = [[sketch.vertex(f"g{i}_{j}", j, 1.2 * i) for j in range(columns)] for i in range(rows)]
    sketch.vertex("t", columns, 1.2 * (rows - 1))
    pairs = [("s", names[0][0])]
    for i, row in enumerate(names):
        for j, u in enumerate(row):
            if i + 1 < rows:
                pairs.append((u, names[i + 1][j]))
            if j + 1 < columns:
                pairs.append((u, row[j + 1]))
    pairs.append((names[-1][-1], "t"))
    return _furnish(sketch.vertices, pairs, Dice(seed), furniture, free_finish=True)


def series_parallel(*, arcs: int, seed: int, **furniture: Unpack[Furniture]) -> Instance:
    """Grown from one arc: a random arc is split in two, or gets a detour of two arcs beside it."""
    _expect(arcs, furniture)
    dice, vertices, pairs = Dice(seed), [Vertex("s")], [("s", "t")]
    while len(pairs) < arcs:
        i, middle = dice.below(len(pairs)), f"p{len(vertices)}"
        vertices.append(Vertex(middle))
        u, v = pairs[i]
        if len(pairs) + 2 <= arcs and dice.below(20) < 9:
            pairs.append((u, middle))
        else:
            pairs[i] = (u, middle)
        pairs.append((middle, v))
    return _furnish([*vertices, Vertex("t")], pairs, dice, furniture)


def stages(*, stages: int, branches: int, seed: int, **furniture: Unpack[Furniture]) -> Instance:
    """Milestones in a row, with several ways of one to three tasks from each to the next."""
    _expect(2 * stages, furniture)
    dice, sketch = Dice(seed), Sketch()
    pairs: Pairs = []
    here = sketch.vertex("s", 0, 0)
    for i in range(stages):
        there = sketch.vertex(f"m{i + 1}" if i + 1 < stages else "t", 3 * (i + 1), 0)
        lane = 0
        for j in range(2 + dice.below(branches - 1)):
            inner = dice.below(3)
            lane += inner > 0
            # The middle line is left to the direct arcs.
            row = (lane + 1) // 2 * (-1) ** lane
            columns = [3 * i + 3 * (k + 1) / (inner + 1) for k in range(inner)]
            way = [sketch.vertex(f"m{i}_{j}_{k}", column, row) for k, column in enumerate(columns)]
            pairs += pairwise([here, *way, there])
        _expect(len(pairs), furniture)
        here = there
    return _furnish(sketch.vertices, pairs, dice, furniture)


def _expect(arcs: int, furniture: Furniture) -> None:
    expect_arcs(arcs + arcs * furniture["auxiliary"] // 100)


def _furnish(
    vertices: list[Vertex], pairs: Pairs, dice: Dice, furniture: Furniture, free_finish: bool = False
) -> Instance:
    """Add weights, critical arcs on one random path, shortcuts and a reward, and shuffle the tie order."""
    leaving: dict[str, list[int]] = {vertex.id: [] for vertex in vertices}
    for e, (u, _) in enumerate(pairs):
        leaving[u].append(e)

    def ramble(u: str, length: int) -> list[int]:
        path: list[int] = []
        while u != "t" and len(path) < length:
            path.append(dice.pick(leaving[u]))
            u = pairs[path[-1]][1]
        return path

    spine = ramble("s", len(pairs))
    critical = {spine[i] for i in dice.distinct(min(furniture["critical"], len(spine)), len(spine))}
    weights = [0 if free_finish and v == "t" else 1 + dice.below(furniture["heaviest"]) for _, v in pairs]
    shortcuts = []
    for _ in range(len(pairs) * furniture["auxiliary"] // 100):
        u = dice.pick(pairs)[0]
        shortcuts.append((u, pairs[ramble(u, 2 + dice.below(2))[-1]][1]))
        weights.append(1 + dice.below(furniture["heaviest"]))
    ends = pairs + shortcuts
    arcs = tuple(
        Arc(*ends[e], f"e{i}", weights[e], critical=e in critical, auxiliary=e >= len(pairs))
        for i, e in enumerate(dice.distinct(len(ends), len(ends)))
    )
    beta, reward = furniture["beta"], furniture["reward"]
    if reward is None:
        reward = math.ceil(Fraction(11, 10) * _least_reward((weights[e] for e in reversed(spine)), beta))
    return Instance(tuple(vertices), arcs, "s", "t", beta, reward, furniture["ties"])


def _least_reward(weights_from_the_goal: Iterable[int], beta: Number) -> Fraction:
    """What keeps the agent going on a path with nothing beside it, so that some plan always exists."""
    p, q = beta.as_integer_ratio()
    rest = most = 0
    for weight in weights_from_the_goal:
        most = max(most, q * weight + p * rest)
        rest += weight
    return Fraction(most, p or 1)  # Instance has the message for β = 0.
