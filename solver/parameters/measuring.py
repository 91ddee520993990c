"""Measure every parameter of a graph, finished or not, with its auxiliary arcs."""

import math
from collections.abc import Callable
from dataclasses import replace

from solver.model.indexed import topological_order
from solver.model.instance import Instance
from solver.parameters.effort import allowance, unlimited
from solver.parameters.elimination import undirected
from solver.parameters.feedback import feedback_vertex_set
from solver.parameters.path_costs import count_path_costs
from solver.parameters.structure import Parameter, PathCostBound, Structure
from solver.parameters.tree_depth import tree_depth
from solver.parameters.treewidth import treewidth
from solver.parameters.vertex_cover import vertex_cover

# For each parameter. A million is a few tenths of a second, and the two caps bound the memory.
_WORK = 1_000_000
_WORK_PER_ARC = 100
_MOST_WORK = 20_000_000
_MOST_WORK_ON_COSTS = 12_000_000


def measure(
    instance: Instance,
    *,
    thorough: bool = False,
    work: int | None = None,
    progress: Callable[[Structure], None] | None = None,
) -> Structure:
    """Each parameter exactly where that is quick, and otherwise as a proved interval.

    `thorough` allows ten times the usual work, and `work` sets it outright. `progress` gets the parameters
    so far, as each is found.
    """
    if work is None:
        work = min((_WORK + _WORK_PER_ARC * len(instance.arcs)) * (10 if thorough else 1), _MOST_WORK)
    ids = list(instance.vertex)
    number = {name: v for v, name in enumerate(ids)}
    ends = [(number[arc.source], number[arc.target]) for arc in instance.arcs]
    found: dict[str, Parameter] = {}
    undefined: dict[str, str] = {}

    def record(key: str, parameter: Parameter) -> None:
        found[key] = parameter
        if progress is not None:
            progress(Structure(dict(found), dict(undefined)))

    def witnessed(low: int, members: set[int] | list[int], spare: int = 0) -> Parameter:
        names = tuple(ids[v] for v in (sorted(members) if isinstance(members, set) else members))
        return Parameter(low, max(0, len(names) - spare), names)

    first_of_weight = {arc.weight: arc.key for arc in reversed(instance.arcs)}
    keys = tuple(key for _, key in sorted(first_of_weight.items()))
    record("distinct_weights", Parameter(len(keys), len(keys), arcs=keys))
    scale = math.lcm(*(weight.denominator for weight in first_of_weight))
    weights = [int(arc.weight * scale) for arc in instance.arcs]

    order = topological_order(len(ids), ends)
    acyclic = len(order) == len(ids)
    place = {v: i for i, v in enumerate(order if acyclic else range(len(ids)))}
    if not acyclic:
        undefined["longest_path"] = undefined["path_costs"] = "the graph has a cycle"
    else:
        record("longest_path", _longest_path(instance, order, ends))
        if instance.goal is None or min(weights, default=0) < 0:
            undefined["path_costs"] = "no goal is set" if instance.goal is None else "a weight is negative"
        else:
            leaving: list[list[tuple[int, int]]] = [[] for _ in ids]
            for (u, v), weight in zip(ends, weights, strict=True):
                leaving[place[u]].append((place[v], weight))
            goal = place[number[instance.goal]]
            spend = allowance(min(4 * work, _MOST_WORK_ON_COSTS))
            record("path_costs", Parameter(*count_path_costs(leaving, goal, spend)))

    graph = undirected(len(ids), ends, unlimited)
    looped = {u for u, v in ends if u == v}  # Only its own vertex covers a loop.
    low, cover = vertex_cover({v: graph[v] - looped for v in graph if v not in looped}, allowance(work))
    cover_low, cover = len(looped) + low, looped | cover
    width, bag = treewidth(graph, place, allowance(work))
    if len(bag) > len(cover) + 1:
        bag = {*cover, next(v for v in graph if v not in cover)}
    record("treewidth", witnessed(width, bag, spare=1))
    record("vertex_cover", witnessed(max(cover_low, width), cover))
    low, feedback = feedback_vertex_set(len(ids), ends, allowance(work))
    record("feedback_vertex_set", witnessed(max(low, width - 1), feedback))
    low = width + 1 if ids else 0
    if "longest_path" in found:
        low = max(low, len(found["longest_path"].vertices).bit_length())
    record("tree_depth", witnessed(*tree_depth(graph, low, cover, place, work)))

    if "path_costs" not in found:
        return Structure(found, undefined)
    bounds = _bounds(found, len(ends), max(weights, default=0))
    highs = [bound.value for bound in bounds if bound.value is not None]
    found["path_costs"] = replace(found["path_costs"], high=min([found["path_costs"].high, *highs]))
    return Structure(found, undefined, bounds)


def _longest_path(instance: Instance, order: list[int], ends: list[tuple[int, int]]) -> Parameter:
    if not order:
        return Parameter(0, 0)
    leaving: list[list[int]] = [[] for _ in order]
    for e, (u, _) in enumerate(ends):
        leaving[u].append(e)
    length, first = [0] * len(order), [-1] * len(order)
    for u in reversed(order):
        for e in leaving[u]:
            if length[ends[e][1]] >= length[u]:
                length[u], first[u] = length[ends[e][1]] + 1, e
    u = max(order, key=lambda v: (length[v], instance.vertices[v].id == instance.start))
    vertices, arcs = [instance.vertices[u].id], []
    while first[u] >= 0:
        arc = instance.arcs[first[u]]
        vertices.append(arc.target)
        arcs.append(arc.key)
        u = ends[first[u]][1]
    return Parameter(len(arcs), len(arcs), tuple(vertices), tuple(arcs))


def _bounds(found: dict[str, Parameter], arcs: int, heaviest: int) -> tuple[PathCostBound, ...]:
    """The paper's lemma, with the upper end of each interval. It needs whole weights and m ≥ 2."""
    p, m = found["longest_path"].high, max(2, arcs)
    return (
        PathCostBound.of("(p + 1)^|W|", p + 1, found["distinct_weights"].high),
        PathCostBound.of("1 + p·max W", 1 + p * heaviest),
        PathCostBound.of("m^(p + 1)", m, p + 1),
        PathCostBound.of("m^(2·vc)", m, 2 * found["vertex_cover"].high),
        PathCostBound.of("m^(2^(td + 1))", m, 2 ** (found["tree_depth"].high + 1)),
        PathCostBound.of("m^(2·fvs + 1) + 1", m, 2 * found["feedback_vertex_set"].high + 1, plus=1),
    )
