"""The values of β that explain a walk that someone took.

A naive agent's rests do not depend on β, so the agents that take one step form intervals (see
`solver.agent.ranges`). Those that take a whole walk are the intersection over its steps.
"""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from solver.agent import Agent, ranges
from solver.agent.ranges import EXACTLY, JUST_ABOVE, JUST_BELOW
from solver.analysis.intervals import Interval, name_intervals
from solver.analysis.observations import Ending, Mention, Observation, VertexFinder
from solver.analysis.words import cite_vertex, listed
from solver.errors import InputError
from solver.formats.choices import Choices, Report
from solver.formats.disk import PathLike
from solver.model.indexed import IndexedGraph
from solver.model.instance import Instance
from solver.model.numbers import Number
from solver.model.settings import BetaRange
from solver.model.support import Feature, Support, features_of

# Every β is tried, so it makes no difference whether the instance has a range.
_SUPPORT = Support("fit_beta", "analysis", frozenset({Feature.BETA_RANGE}))

MisfitCause = Literal["no-arc", "dead-end", "never-cheapest", "too-dear", "goes-on", "other-beta"]
_Betas = list[ranges.Endpoints]
"""A set of agents, as intervals of β."""

_EVERYONE: ranges.Endpoints = ((0, JUST_ABOVE), (1, EXACTLY))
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
        """The step and its cause in plain words, with the instance's present names."""
        here = cite_vertex(instance, self.vertex)
        if self.target is None:
            act = f"gives up at {here}"
        else:
            act = f"goes from {here} to {cite_vertex(instance, self.target)}"
        return f"At step {self.step + 1:,}, no agent {act}: {self._why(instance)}."

    def _why(self, instance: Instance) -> str:
        if self.cause == "no-arc" and self.vertex == instance.goal:
            return "its walk ends at the goal"
        if self.cause == "goes-on" and instance.reward is None:
            return "with no reward set, none ever does"
        if self.cause == "other-beta":
            needs = name_intervals(self.needs)
            return f"that needs {needs}, but getting there needs {name_intervals(self.before)}"
        return {
            "no-arc": "there is no such arc",
            "dead-end": "no path leads from there to the goal",
            "never-cheapest": "another arc wins at every β",
            "too-dear": "whoever prefers that arc gives up instead",
            "goes-on": "the reward is enough",
        }[self.cause]


@dataclass(frozen=True)
class Fit:
    """A walk, and the intervals `betas` of exactly the agents that take it. With none, `misfit` says why.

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
        """The fit in plain words, with the instance's present names."""
        if self.misfit is not None:
            return self.misfit.sentence(instance)
        last = cite_vertex(instance, self.vertices[-1])
        act = {"arrived": "Reaches", "gave-up": "Gives up at", "unfinished": "As far as"}[self.ending]
        if self.betas == (Interval.of(_EVERYONE),):
            return f"{act} {last}: every β."
        return f"{act} {last}: {listed([each.interval() for each in self.betas])}."

    def to_json(self) -> dict[str, Any]:
        """One of the `walks` that `tpath fit --json` prints."""
        misfit = None
        if self.misfit is not None:
            misfit = {name: getattr(self.misfit, name) for name in ("step", "vertex", "target", "cause")}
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
    finder = VertexFinder(instance)
    named_walks = walks.items() if isinstance(walks, Mapping) else enumerate(walks, 1)
    observed = []
    for name, walk in named_walks:
        if isinstance(walk, str) or not isinstance(walk, Iterable):
            raise InputError('a walk is a list of vertices, so one walk is given as [["s", "a", "t"]]')
        mentions = [Mention(f"walk {name}", str(vertex)) for vertex in walk]
        observed.append(finder.observation(str(name), mentions))
    return fit_observed(instance, observed)


def fit_observed(instance: Instance, observed: Iterable[Observation]) -> tuple[Fit, ...]:
    """`fit_beta` for walks whose vertices have been looked up already."""
    _SUPPORT.require(features_of(instance))
    fitter = _Fitter(IndexedGraph(instance))
    known: dict[tuple[tuple[str, ...], Ending], Fit] = {}
    fits = []
    for each in observed:
        walk = (each.vertices, each.ending)
        if walk not in known:
            known[walk] = fitter.fit(each)
        fits.append(replace(known[walk], name=each.name))
    return tuple(fits)


def covering_range(fits: Iterable[Fit]) -> BetaRange | None:
    """The least closed range around every β that explains a walk, but from 1/100 in place of 0."""
    intervals = [each for fit in fits for each in fit.betas]
    if not intervals:
        return None
    return min(_lowest_covered(each) for each in intervals), max(each.high for each in intervals)


def _lowest_covered(interval: Interval) -> Number:
    if interval.low > 0:
        return interval.low
    return min(_LOWEST_COVERED, interval.member())


def summary(fits: Sequence[Fit]) -> str:
    """The fits in one sentence, such as "3 of 4 walks are explained, but not by one β."."""
    explained = [fit for fit in fits if fit.betas]
    if len(fits) == 1:
        return "The walk is explained." if explained else "No β explains this walk."
    if not explained:
        return "No β explains any of these walks."
    if len(explained) == 1:
        return f"1 of {len(fits):,} walks is explained."

    common = [_EVERYONE]
    for betas in {fit.betas for fit in explained}:
        common = _intersection(common, [each.ends for each in betas])
    count = f"{len(explained):,} of {len(fits):,} walks are explained"
    if common:
        return f"{count}, all by {name_intervals(_intervals(common))}."
    return f"{count}, but not by one β."


def _intersection(some: _Betas, others: _Betas) -> _Betas:
    overlaps = []
    for first, last in some:
        for other_first, other_last in others:
            overlaps.append((max(first, other_first), min(last, other_last)))
    return ranges.joined((first, last) for first, last in overlaps if first <= last)


def _intervals(betas: _Betas) -> tuple[Interval, ...]:
    return tuple(Interval.of(ends) for ends in betas)


class _Decisions(NamedTuple):
    """What the agents do at one vertex: who prefers each arc, who goes on, and who gives up."""

    preferring: dict[int, ranges.Endpoints]
    going_on: _Betas
    giving_up: _Betas


class _Fitter:
    """Fits walks on one graph, and works out the choices at each vertex only once."""

    def __init__(self, graph: IndexedGraph) -> None:
        self._graph = graph
        self._rest = Agent(graph, graph.present).rest
        self._number = {name: v for v, name in enumerate(graph.ids)}
        self._decisions: dict[int, _Decisions] = {}

    def fit(self, walk: Observation) -> Fit:
        """The agents that take this walk, or its first step that none takes."""
        targets: list[str | None] = list(walk.vertices[1:])
        if walk.ending == "gave-up":
            targets.append(None)
        betas = [_EVERYONE]
        misfit = None
        for step, (vertex, target) in enumerate(zip(walk.vertices, targets, strict=False)):
            needs, cause = self._who_takes(vertex, target)
            before = betas
            betas = _intersection(before, needs)
            if not betas:
                if needs:
                    cause = "other-beta"
                misfit = Misfit(step, vertex, target, cause, _intervals(needs), _intervals(before))
                break
        return Fit(walk.name, walk.vertices, walk.ending, _intervals(betas), misfit, self._path(walk))

    def _path(self, walk: Observation) -> tuple[str, ...]:
        """The keys of the walk's arcs, as far as there are any."""
        keys = []
        for vertex, target in pairwise(walk.vertices):
            arcs = self._arcs_between(vertex, target)
            if not arcs:
                break
            lightest = min(arcs, key=lambda e: self._graph.weight[e])  # Every agent prefers it to the others.
            keys.append(self._graph.instance.arcs[lightest].key)
        return tuple(keys)

    def _arcs_between(self, vertex: str, target: str) -> list[int]:
        graph = self._graph
        leaving = graph.out[self._number[vertex]]
        return [e for e in leaving if graph.present[e] and graph.ids[graph.head[e]] == target]

    def _who_takes(self, vertex: str, target: str | None) -> tuple[_Betas, MisfitCause]:
        """Who goes from a vertex to the target, or gives up if that is None; and the cause, should no one."""
        u = self._number[vertex]
        if target is None:
            return self._decisions_at(u).giving_up, "goes-on"
        arcs = self._arcs_between(vertex, target)
        if not arcs or u == self._graph.goal:
            return [], "no-arc"
        if self._rest[self._number[target]] is None:
            return [], "dead-end"
        decisions = self._decisions_at(u)
        preferring = [decisions.preferring[e] for e in arcs if e in decisions.preferring]
        if not preferring:
            return [], "never-cheapest"
        return _intersection(preferring, decisions.going_on), "too-dear"

    def _decisions_at(self, u: int) -> _Decisions:
        if u not in self._decisions:
            graph = self._graph
            lines = ranges.arc_lines(graph, graph.present, self._rest, u)
            preferring = {e: betas for (_, _, e), betas in ranges.takers(lines, _EVERYONE, graph.ordered)}
            self._decisions[u] = _Decisions(preferring, *self._going_on_and_giving_up(lines))
        return self._decisions[u]

    def _going_on_and_giving_up(self, lines: list[ranges.ArcLine]) -> tuple[_Betas, _Betas]:
        """Those to whom the reward is worth one of these arcs, and all the others."""
        reward = self._graph.reward
        if reward is None:
            if lines:
                return [_EVERYONE], []
            return [], [_EVERYONE]
        thresholds = (ranges.least_beta_to_go_on(weight, rest, reward) for weight, rest, _ in lines)
        least = min((beta for beta in thresholds if beta is not None), default=None)
        if least is None:
            return [], [_EVERYONE]
        first, last = _EVERYONE
        going_on = _intersection([_EVERYONE], [((least, EXACTLY), last)])
        giving_up = _intersection([_EVERYONE], [(first, (least, JUST_BELOW))])
        return going_on, giving_up
