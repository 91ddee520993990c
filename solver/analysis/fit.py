"""The values of β that explain a walk that someone took.

Distances do not depend on β, so the agents that take a step form intervals, and a walk's are their meet.
"""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Literal

from solver.agent import ranges
from solver.analysis.intervals import Interval, name_intervals
from solver.analysis.observations import Ending, Observation, Vertices
from solver.analysis.words import cite_vertex, listed
from solver.errors import InputError
from solver.formats.choices import Choices, Report
from solver.formats.disk import PathLike
from solver.model.indexed import IndexedGraph
from solver.model.instance import Instance
from solver.model.numbers import Number
from solver.model.settings import BetaRange

MisfitCause = Literal["no-arc", "dead-end", "never-cheapest", "too-dear", "goes-on", "other-beta"]
_Betas = list[ranges.Endpoints]

_EVERYONE: ranges.Endpoints = ((0, 1), (1, 0))
_LOWEST_COVERED = Fraction(1, 100)


@dataclass(frozen=True)
class Misfit:
    """The first step that no agent would take after those before it.

    It is number `step` from 0, from `vertex` to `target`, which is None for giving up. The agents of
    `needs` would take it if they stood there, and those of `before` get there by this walk.
    """

    step: int
    vertex: str
    target: str | None
    cause: MisfitCause
    needs: tuple[Interval, ...] = field(repr=False)
    before: tuple[Interval, ...] = field(repr=False)

    def sentence(self, instance: Instance) -> str:
        here = cite_vertex(instance, self.vertex)
        there = "" if self.target is None else cite_vertex(instance, self.target)
        act = f"goes from {here} to {there}" if there else f"gives up at {here}"
        going_on = "with no reward set, none ever does" if instance.reward is None else "the reward is enough"
        why = {
            "no-arc": "its walk ends at the goal" if self.vertex == instance.goal else "there is no such arc",
            "dead-end": "no path leads from there to the goal",
            "never-cheapest": "another arc wins at every β",
            "too-dear": "whoever prefers that arc gives up instead",
            "goes-on": going_on,
            "other-beta": f"that needs {name_intervals(self.needs)}, "
            f"but getting there needs {name_intervals(self.before)}",
        }[self.cause]
        return f"At step {self.step + 1:,}, no agent {act}: {why}."


@dataclass(frozen=True)
class Fit:
    """An agent takes this walk exactly if its β is in one of `betas`. With none, `misfit` says why.

    `path` holds arc keys, as far as there are arcs between the `vertices`.
    """

    name: str
    vertices: tuple[str, ...]
    ending: Ending
    betas: tuple[Interval, ...]
    misfit: Misfit | None
    path: tuple[str, ...] = field(repr=False)

    def __contains__(self, beta: Number) -> bool:
        return any(beta in each for each in self.betas)

    def sentence(self, instance: Instance) -> str:
        """In plain words, with the instance's present names."""
        if self.misfit is not None:
            return self.misfit.sentence(instance)
        last = cite_vertex(instance, self.vertices[-1])
        act = {"arrived": "Reaches", "gave-up": "Gives up at", "unfinished": "As far as"}[self.ending]
        everyone = self.betas == (Interval.of(_EVERYONE),)
        return f"{act} {last}: {'every β' if everyone else listed([each.interval() for each in self.betas])}."

    def to_json(self) -> dict[str, Any]:
        """One of the `walks` that `tpath fit --json` prints."""
        misfit = self.misfit and {
            name: getattr(self.misfit, name) for name in ("step", "vertex", "target", "cause")
        }
        return {
            "name": self.name,
            "vertices": list(self.vertices),
            "ending": self.ending,
            "betas": [each.to_json() for each in self.betas],
            "misfit": misfit,
        }


def fit_beta(
    instance: Instance, walks: PathLike | Mapping[str, Sequence[str]] | Iterable[Sequence[str]]
) -> tuple[Fit, ...]:
    """For each walk, exactly the β at which the agent takes it, at the instance's reward and tie rule.

    `walks` is the path of a file of them, or a list of walks, or a dict of them by name. A walk is a list of
    vertices, by id or label. One that stops short of the goal gave up there, unless it ends in "...".
    """
    if isinstance(walks, str | os.PathLike):
        from solver.analysis.walk_files import read_walks  # It loads the table readers.

        return fit_observed(instance, read_walks(walks, instance, Choices(), Report()))
    vertices, observed = Vertices(instance), []
    for name, walk in walks.items() if isinstance(walks, Mapping) else enumerate(walks, 1):
        if isinstance(walk, str) or not isinstance(walk, Iterable):
            raise InputError('a walk is a list of vertices, so one walk is given as [["s", "a", "t"]]')
        observed.append(vertices.observation(str(name), [(f"walk {name}", str(stop)) for stop in walk]))
    return fit_observed(instance, observed)


def fit_observed(instance: Instance, observed: Iterable[Observation]) -> tuple[Fit, ...]:
    fitter = _Fitter(IndexedGraph(instance))
    known: dict[tuple[tuple[str, ...], Ending], Fit] = {}
    fits = []
    for each in observed:
        if (walk := (each.vertices, each.ending)) not in known:
            known[walk] = fitter.fit(each)
        fits.append(replace(known[walk], name=each.name))
    return tuple(fits)


def covering(fits: Iterable[Fit]) -> BetaRange | None:
    """The least closed range around every β that explains a walk, but from 1/100 in place of 0."""
    intervals = [each for fit in fits for each in fit.betas]
    if not intervals:
        return None
    low = min(each.low or min(_LOWEST_COVERED, each.member()) for each in intervals)
    return low, max(each.high for each in intervals)


def summary(fits: Sequence[Fit]) -> str:
    """Such as "3 of 4 walks are explained, and no one β explains them all."."""
    explained = [fit for fit in fits if fit.betas]
    if not explained:
        return f"No β explains {'this walk' if len(fits) == 1 else 'any of these walks'}."
    if len(fits) == 1:
        return "The walk is explained."
    count = f"{len(explained):,} of {len(fits):,} walks {'is' if len(explained) == 1 else 'are'} explained"
    if len(explained) == 1:
        return f"{count}."
    common = [_EVERYONE]
    for betas in {fit.betas for fit in explained}:
        common = _meet(common, [each.ends for each in betas])
    return f"{count}, {f'all by {name_intervals(_shown(common))}' if common else 'but not by one β'}."


def _meet(some: _Betas, others: _Betas) -> _Betas:
    pairs = ((max(a[0], b[0]), min(a[1], b[1])) for a in some for b in others)
    return ranges.joined(pair for pair in pairs if pair[0] <= pair[1])


def _shown(betas: _Betas) -> tuple[Interval, ...]:
    return tuple(map(Interval.of, betas))


class _Fitter:
    def __init__(self, graph: IndexedGraph) -> None:
        self._graph, self._distance = graph, graph.distances(graph.present)
        self._number = {name: v for v, name in enumerate(graph.ids)}
        self._choices: dict[int, tuple[dict[int, ranges.Endpoints], _Betas, _Betas]] = {}

    def fit(self, walk: Observation) -> Fit:
        graph, stops = self._graph, walk.vertices
        betas, misfit = [_EVERYONE], None
        path: list[int] = []
        targets = (*stops[1:], None) if walk.ending == "gave-up" else stops[1:]
        for step, (vertex, target) in enumerate(zip(stops, targets, strict=False)):
            u = self._number[vertex]
            arcs = [e for e in graph.out[u] if graph.present[e] and graph.ids[graph.head[e]] == target]
            if arcs and len(path) == step:
                # Of parallel arcs, every agent prefers the lightest.
                path.append(min(arcs, key=graph.weight.__getitem__))
            if misfit is None:
                needs, cause = self._step(u, arcs) if target is not None else (self._at(u)[2], "goes-on")
                before, betas = betas, _meet(betas, needs)
                if not betas:
                    cause = "other-beta" if needs else cause
                    misfit = Misfit(step, vertex, target, cause, _shown(needs), _shown(before))
        keys = tuple(graph.instance.arcs[e].key for e in path)
        return Fit(walk.name, stops, walk.ending, _shown(betas), misfit, keys)

    def _step(self, u: int, arcs: list[int]) -> tuple[_Betas, MisfitCause]:
        """Who takes one of these parallel arcs, and why if no one does."""
        if not arcs or u == self._graph.goal:
            return [], "no-arc"
        if self._distance[self._graph.head[arcs[0]]] is None:
            return [], "dead-end"
        favoured, going_on, _ = self._at(u)
        wanting = [favoured[e] for e in arcs if e in favoured]
        return _meet(wanting, going_on), "too-dear" if wanting else "never-cheapest"

    def _at(self, u: int) -> tuple[dict[int, ranges.Endpoints], _Betas, _Betas]:
        """Who prefers each arc, who goes on, and who gives up."""
        if u not in self._choices:
            graph, reward = self._graph, self._graph.reward
            rests = ((e, self._distance[graph.head[e]]) for e in graph.out[u] if graph.present[e])
            lines = [(graph.weight[e], d, e) for e, d in rests if d is not None]
            # The least β at which some arc is worth the reward; 2 stands for none.
            bold = min((_boldness(w, d, reward) for w, d, _ in lines), default=2)
            self._choices[u] = (
                {line[2]: share for line, share in ranges.takers(lines, _EVERYONE, graph.ordered)},
                _meet([_EVERYONE], [((bold, 0), (1, 0))]),
                _meet([_EVERYONE], [((0, 1), (bold, -1))]),
            )
        return self._choices[u]


def _boldness(weight: int, rest: int, reward: int | None) -> Number:
    if reward is None or (not weight and rest <= reward):
        return 0
    return Fraction(weight, reward - rest) if rest < reward else 2
