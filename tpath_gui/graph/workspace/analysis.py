"""The what-if questions about one document. Nothing is worked out until a panel asks."""

import time
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from functools import partial
from typing import Any

from PySide6.QtCore import QObject

from solver import InputError, Instance, Plan
from solver.analysis import BiasMap, Journey, Reason, Tradeoff, bias_map, compare_agents, tradeoff, why_edit
from solver.model.instance import Edits
from solver.model.numbers import MAX_DIGITS, MAX_EXPONENT, Number, exact, format_number
from solver.model.settings import BetaRange
from solver.runtime import worker
from tpath_gui.background.computation import Computation
from tpath_gui.graph.document import Document, GraphChange
from tpath_gui.graph.workspace.observed import Observed

# Up to here, a few passes over the graph fit in a frame.
_MOST_ARCS_INLINE = 1_500
_INLINE_SECONDS = 0.015

LARGEST_REWARD = 9 * 10**MAX_EXPONENT


def only_the_agent(change: GraphChange) -> bool:
    """Whether the change is to nothing but β, its range and the reward."""
    return change == GraphChange(settings=change.settings & {"beta", "beta_range", "reward"}, problem=True)


def with_agent(instance: Instance, beta: Number, reward: Number | None) -> Instance:
    """The instance with values that an analysis found, rounded up if they have too many digits for a file."""
    return replace(
        instance,
        beta=_writable(beta),
        reward=None if reward is None else _writable(min(reward, LARGEST_REWARD)),
    )


def with_range(instance: Instance, ends: BetaRange | None) -> Instance:
    """Likewise, widened if need be."""
    return replace(instance, beta_range=ends and (_writable(ends[0], ROUND_FLOOR), _writable(ends[1])))


def _writable(value: Number, rounding: str = ROUND_CEILING) -> Number:
    try:
        return exact(format_number(value))
    except InputError:
        return exact(Context(MAX_DIGITS, rounding).divide(value.numerator, value.denominator))


class Analysis(QObject):
    """Each method returns what is known so far, and its task says when there is more.

    The document must be free of faults. The maps outlive a change of the agent, and the curve one of
    the reward. Make this before anything else listens to the document, so that nobody reads a stale answer.
    """

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.before: Computation[BiasMap] = Computation(self)
        self.after: Computation[BiasMap] = Computation(self)
        self.curve: Computation[Tradeoff] = Computation(self)
        self.journeys: Computation[tuple[Journey, ...]] = Computation(self)
        self.reason: Computation[Reason] = Computation(self)
        self.observed = Observed(document, self)
        document.changed.connect(self._drop_stale)

    def map(self, plan: Plan | None = None) -> BiasMap | None:
        work = partial(bias_map, self._document.instance, plan)
        deadline = time.perf_counter() + _INLINE_SECONDS
        return (self.before if plan is None else self.after).want(
            plan,
            partial(work, progress=worker.report),
            quick=partial(work, stop=lambda: time.perf_counter() > deadline) if self._small else None,
            settle=True,
        )

    def tradeoff(self, edits: Edits) -> Tradeoff | None:
        work = partial(tradeoff, self._document.instance, edits=edits, progress=worker.report)
        return self.curve.want(edits, work, settle=True)

    def agents(self, plan: Plan | None) -> tuple[Journey, ...] | None:
        work = partial(compare_agents, self._document.instance, plan)
        return self.journeys.want(plan, work, quick=work if self._small else None, settle=True)

    def why(self, plan: Plan, edit: str) -> Reason | None:
        work = partial(why_edit, self._document.instance, plan, edit)
        return self.reason.want((plan, edit), work, quick=work if self._small else None, settle=True)

    @property
    def tasks(self) -> tuple[Computation[Any], ...]:
        return self.before, self.after, self.curve, self.journeys, self.reason, *self.observed.tasks

    @property
    def _small(self) -> bool:
        return len(self._document.instance.arcs) <= _MOST_ARCS_INLINE

    def _drop_stale(self, change: GraphChange) -> None:
        if not change.problem:
            return
        self.journeys.forget()
        self.reason.forget()
        for task in (self.before, self.after):
            if task.stopped or not only_the_agent(change):
                task.forget()
        if not only_the_agent(change) or "beta" in change.settings:
            self.curve.forget()
