"""The what-if questions about one document. Nothing is worked out until a panel asks."""

import time
from collections.abc import Callable, Hashable
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject

from solver import InputError, Instance, Plan
from solver.analysis import BiasMap, Journey, Reason, Tradeoff, bias_map, compare_agents, tradeoff, why_edit
from solver.analysis.edit_steps import EditStep, edit_steps
from solver.analysis.walk_changes import SameWalk, walks_by_beta
from solver.model.instance import Edits
from solver.model.numbers import MAX_DIGITS, MAX_EXPONENT, Number, exact, format_number
from solver.model.settings import BetaRange
from solver.runtime import worker
from tpath_gui.background.computation import Computation
from tpath_gui.graph.document import Document, GraphChange
from tpath_gui.graph.workspace.observed import BETA_SETTINGS, ObservedWalks

T = TypeVar("T")

# Up to here, a few passes over the graph fit in a frame.
_MOST_ARCS_INLINE = 1_500
_INLINE_SECONDS = 0.015
# The slider's walks are asked for at every edit, and a try that fails would hold up the plan.
_MOST_ARCS_INLINE_AT_EACH_EDIT = 300
_SECONDS_FOR_STEPS = 10.0

# The settings that an answer does not depend on. Any other, a new one included, makes it stale.
_IGNORED_BY_MAP = BETA_SETTINGS | {"reward"}
_IGNORED_BY_CURVE = _IGNORED_BY_MAP - {"beta"}

LARGEST_REWARD = 9 * 10**MAX_EXPONENT


def with_beta_and_reward(instance: Instance, beta: Number, reward: Number | None) -> Instance:
    """The instance with values that an analysis found, rounded up if they have too many digits for a file."""
    if reward is not None:
        reward = _writable(min(reward, LARGEST_REWARD))
    return replace(instance, beta=_writable(beta), reward=reward)


def with_range(instance: Instance, ends: BetaRange | None) -> Instance:
    """The instance with a range of β, or none. Ends with too many digits for a file are rounded outwards."""
    if ends is None:
        return instance.without_range()
    low, high = ends
    return replace(instance, beta_range=(_writable(low, ROUND_FLOOR), _writable(high)))


def _writable(value: Number, rounding: str = ROUND_CEILING) -> Number:
    """The value itself if a file can hold it, and otherwise a rounded one."""
    try:
        return exact(format_number(value))
    except InputError:
        return exact(Context(MAX_DIGITS, rounding).divide(value.numerator, value.denominator))


class Analysis(QObject):
    """The analyses of a document, each kept until an edit makes it stale.

    A method returns what is known so far, and its computation says when there is more. `before` and `after`
    are the maps without and with a plan, and `walks` and `steps` are for the β slider. The document must be
    free of faults. Make this before anything else listens to the document, so that no answer is read stale.
    """

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.before: Computation[BiasMap] = Computation(self)
        self.after: Computation[BiasMap] = Computation(self)
        self.walks: Computation[tuple[SameWalk, ...]] = Computation(self)
        self.steps: Computation[tuple[EditStep, ...]] = Computation(self)
        self._edits_of_steps: Edits = "both"
        self.curve: Computation[Tradeoff] = Computation(self)
        self.journeys: Computation[tuple[Journey, ...]] = Computation(self)
        self.reason: Computation[Reason] = Computation(self)
        self.observed = ObservedWalks(document, self)
        document.changed.connect(self._drop_stale)

    def map(self, plan: Plan | None = None) -> BiasMap | None:
        """What the agent does at each β and reward, on the graph as it is or after a plan."""
        work = partial(bias_map, self._document.instance, plan)
        computation = self.before if plan is None else self.after
        reporting = partial(work, progress=worker.report)
        return computation.want(plan, reporting, quick=self._within_a_frame(work), settle=True)

    def walks_by_beta(self, plan: Plan | None) -> tuple[SameWalk, ...]:
        """The intervals of β that share a walk, on the graph as it is or after a plan."""
        work = partial(walks_by_beta, self._document.instance, plan)
        quick = None
        if len(self._document.instance.arcs) <= _MOST_ARCS_INLINE_AT_EACH_EDIT:
            quick = self._within_a_frame(work)
        return self.walks.want(plan, work, quick=quick, settle=True) or ()

    def edit_steps(self, edits: Edits, give_way: bool) -> tuple[EditStep, ...]:
        """The least cost of edits by β, as far as it is proved. With `give_way`, the work is broken off.

        Work that has run out of time goes on when β moves to a value that is not yet known.
        """
        if edits != self._edits_of_steps:
            self._edits_of_steps = edits
            self.steps.forget()
        instance = self._document.instance
        known = self.steps.value or ()
        wanted = not self.steps.asked or not any(instance.beta in step for step in known)
        if give_way and self.steps.running:
            self.steps.forget()
        elif wanted and not give_way and not self.steps.running:
            work = partial(edit_steps, instance, edits=edits, known=known, time_limit=_SECONDS_FOR_STEPS)
            self.steps.want(instance.beta, partial(work, progress=worker.report), settle=True)
        self.steps.value = known
        return known

    def tradeoff(self, edits: Edits) -> Tradeoff | None:
        """The curve of edits against reward."""
        work = partial(tradeoff, self._document.instance, edits=edits, progress=worker.report)
        return self.curve.want(edits, work, settle=True)

    def agents(self, plan: Plan | None) -> tuple[Journey, ...] | None:
        """The journeys of the different kinds of agent."""
        work = partial(compare_agents, self._document.instance, plan)
        return self._want_inline_if_small(self.journeys, plan, work)

    def why(self, plan: Plan, edit: str) -> Reason | None:
        """Why a plan needs one of its edits."""
        work = partial(why_edit, self._document.instance, plan, edit)
        return self._want_inline_if_small(self.reason, (plan, edit), work)

    @property
    def tasks(self) -> tuple[Computation[Any], ...]:
        """Every computation that may be at work in the background."""
        by_beta = (self.before, self.after, self.walks, self.steps)
        return *by_beta, self.curve, self.journeys, self.reason, *self.observed.tasks

    @property
    def _small(self) -> bool:
        return len(self._document.instance.arcs) <= _MOST_ARCS_INLINE

    def _within_a_frame(self, work: Callable[..., T]) -> Callable[[], T] | None:
        """For a small graph, the same work with a `stop` that ends it before it holds up the window."""
        if not self._small:
            return None
        deadline = time.perf_counter() + _INLINE_SECONDS
        return partial(work, stop=lambda: time.perf_counter() > deadline)

    def _want_inline_if_small(self, task: Computation[T], key: Hashable, work: Callable[[], T]) -> T | None:
        if self._small:
            return task.want(key, work, quick=work, settle=True)
        return task.want(key, work, settle=True)

    def _drop_stale(self, change: GraphChange) -> None:
        if not change.problem:
            return
        self.journeys.forget()
        self.reason.forget()
        for task in (self.before, self.after):
            if task.stopped or not change.is_only_to(_IGNORED_BY_MAP):
                task.forget()
        for by_beta in (self.walks, self.steps):
            if by_beta.stopped or not change.is_only_to(BETA_SETTINGS):
                by_beta.forget()
        if not change.is_only_to(_IGNORED_BY_CURVE):
            self.curve.forget()
