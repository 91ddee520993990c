"""Measure every parameter of a graph, finished or not, with its auxiliary arcs."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace

from solver.model.indexed import topological_order
from solver.model.instance import Instance
from solver.parameters.effort import allowance, unlimited
from solver.parameters.elimination import Adjacency, undirected
from solver.parameters.feedback import feedback_vertex_set
from solver.parameters.path_costs import count_path_costs
from solver.parameters.structure import Parameter, PathCostBound, Structure
from solver.parameters.tree_depth import tree_depth
from solver.parameters.treewidth import treewidth
from solver.parameters.vertex_cover import vertex_cover

# For each parameter. A million is a few tenths of a second, and the two caps bound the memory.
_WORK = 1_000_000
_WORK_PER_ARC = 100
_THOROUGH_FACTOR = 10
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
        work = _WORK + _WORK_PER_ARC * len(instance.arcs)
        if thorough:
            work *= _THOROUGH_FACTOR
        work = min(work, _MOST_WORK)
    measurement = _Measurement(instance, work, progress)
    measurement.count_weights()
    measurement.measure_paths()
    measurement.measure_undirected()
    return measurement.finished()


class _Measurement:
    """The parameters found so far. Vertex v is `instance.vertices[v]`, and arc e is `instance.arcs[e]`."""

    def __init__(self, instance: Instance, work: int, progress: Callable[[Structure], None] | None) -> None:
        self._instance = instance
        self._work = work
        self._progress = progress
        self._found: dict[str, Parameter] = {}
        self._undefined: dict[str, str] = {}

        self._ids = list(instance.vertex)
        self._number = {name: v for v, name in enumerate(self._ids)}
        self._ends = [(self._number[arc.source], self._number[arc.target]) for arc in instance.arcs]
        scale = math.lcm(*{arc.weight.denominator for arc in instance.arcs})
        self._weights = [int(arc.weight * scale) for arc in instance.arcs]

        self._order = topological_order(len(self._ids), self._ends)
        self._acyclic = len(self._order) == len(self._ids)
        if not self._acyclic:
            self._order = list(range(len(self._ids)))
        self._place = {v: i for i, v in enumerate(self._order)}

    def count_weights(self) -> None:
        """Record the number of distinct weights, with the first arc of each."""
        first_of_weight = {arc.weight: arc.key for arc in reversed(self._instance.arcs)}
        keys = tuple(key for _, key in sorted(first_of_weight.items()))
        self._record("distinct_weights", Parameter(len(keys), len(keys), arcs=keys))

    def measure_paths(self) -> None:
        """Record the longest path and |L|, or why the graph has none."""
        if not self._acyclic:
            self._undefined["path_costs"] = self._undefined["longest_path"] = "the graph has a cycle"
            return
        self._record("longest_path", self._longest_path())
        if self._instance.goal is None:
            self._undefined["path_costs"] = "no goal is set"
        elif min(self._weights, default=0) < 0:
            self._undefined["path_costs"] = "a weight is negative"
        else:
            self._record("path_costs", self._path_costs(self._number[self._instance.goal]))

    def measure_undirected(self) -> None:
        """Record the four parameters that ignore direction. Each lends its bounds to the others."""
        size = len(self._ids)
        graph = undirected(size, self._ends, unlimited)
        least_cover, cover = self._vertex_cover(graph)

        least_width, bag = treewidth(graph, self._place, allowance(self._work))
        if len(bag) > len(cover) + 1:  # A cover and any one other vertex make a bag, too.
            bag = {*cover, next(v for v in graph if v not in cover)}
        self._record("treewidth", Parameter(least_width, max(0, len(bag) - 1), self._names(sorted(bag))))
        self._record_size("vertex_cover", max(least_cover, least_width), sorted(cover))

        least_feedback, feedback = feedback_vertex_set(size, self._ends, allowance(self._work))
        self._record_size("feedback_vertex_set", max(least_feedback, least_width - 1), sorted(feedback))

        least_depth = min(size, least_width + 1)
        if "longest_path" in self._found:
            least_depth = max(least_depth, len(self._found["longest_path"].vertices).bit_length())
        least_depth, branch = tree_depth(graph, least_depth, cover, self._place, self._work)
        self._record_size("tree_depth", least_depth, branch)

    def finished(self) -> Structure:
        """All the parameters, with the paper's bounds on |L|, which may narrow its interval."""
        found = self._found
        if "path_costs" not in found:
            return Structure(found, self._undefined)
        bounds = _path_cost_bounds(found, len(self._ends), max(self._weights, default=0))
        highs = [bound.value for bound in bounds if bound.value is not None]
        found["path_costs"] = replace(found["path_costs"], high=min([found["path_costs"].high, *highs]))
        return Structure(found, self._undefined, bounds)

    def _record(self, key: str, parameter: Parameter) -> None:
        self._found[key] = parameter
        if self._progress is not None:
            self._progress(Structure(dict(self._found), dict(self._undefined)))

    def _record_size(self, key: str, low: int, witness: list[int]) -> None:
        """Record a parameter whose upper end is the size of its witness."""
        self._record(key, Parameter(low, len(witness), self._names(witness)))

    def _names(self, vertices: Iterable[int]) -> tuple[str, ...]:
        return tuple(self._ids[v] for v in vertices)

    def _vertex_cover(self, graph: Adjacency) -> tuple[int, set[int]]:
        """A lower bound and a cover, also of the loops, which only their own vertices cover."""
        looped = {u for u, v in self._ends if u == v}
        others = {v: graph[v] - looped for v in graph if v not in looped}
        low, cover = vertex_cover(others, allowance(self._work))
        return len(looped) + low, looped | cover

    def _path_costs(self, goal: int) -> Parameter:
        place = self._place
        leaving: list[list[tuple[int, int]]] = [[] for _ in self._ids]
        for (u, v), weight in zip(self._ends, self._weights, strict=True):
            leaving[place[u]].append((place[v], weight))
        spend = allowance(min(4 * self._work, _MOST_WORK_ON_COSTS))
        return Parameter(*count_path_costs(leaving, place[goal], spend))

    def _longest_path(self) -> Parameter:
        """A path with the most arcs. Among equals, it is one from the start."""
        if not self._ids:
            return Parameter(0, 0)
        leaving: list[list[tuple[int, int]]] = [[] for _ in self._ids]
        for e, (u, v) in enumerate(self._ends):
            leaving[u].append((e, v))
        length = [0] * len(self._ids)
        first_step: dict[int, tuple[int, int]] = {}
        for u in reversed(self._order):
            for e, v in leaving[u]:
                if length[v] + 1 > length[u]:
                    length[u] = length[v] + 1
                    first_step[u] = (e, v)

        u = max(self._order, key=lambda v: (length[v], self._ids[v] == self._instance.start))
        vertices = [u]
        keys = []
        while u in first_step:
            e, u = first_step[u]
            vertices.append(u)
            keys.append(self._instance.arcs[e].key)
        return Parameter(len(keys), len(keys), self._names(vertices), tuple(keys))


def _path_cost_bounds(found: dict[str, Parameter], arcs: int, heaviest: int) -> tuple[PathCostBound, ...]:
    """The paper's bounds on |L|, from the upper end of each interval. They need whole weights and m ≥ 2.

    As in the paper, p is the length of a longest path here, and has nothing to do with β.
    """
    p = found["longest_path"].high
    m = max(2, arcs)
    return (
        PathCostBound.of("(p + 1)^|W|", p + 1, found["distinct_weights"].high),
        PathCostBound.of("1 + p·max W", 1 + p * heaviest),
        PathCostBound.of("m^(p + 1)", m, p + 1),
        PathCostBound.of("m^(2·vc)", m, 2 * found["vertex_cover"].high),
        PathCostBound.of("m^(2^(td + 1))", m, 2 ** (found["tree_depth"].high + 1)),
        PathCostBound.of("m^(2·fvs + 1) + 1", m, 2 * found["feedback_vertex_set"].high + 1, plus=1),
    )
