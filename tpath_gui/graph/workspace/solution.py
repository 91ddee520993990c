"""The state of solving one document."""

import time
from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from solver import Instance, Plan, Result, solve
from solver.analysis import Diagnosis, Plans, all_plans, diagnose
from solver.model.instance import Edits
from solver.model.sameness import same_problem
from solver.runtime import worker
from solver.verification import Check, verify
from tpath_gui.background.computation import Computation
from tpath_gui.background.jobs import Job
from tpath_gui.graph.document import Document, GraphChange
from tpath_gui.graph.workspace.analysis import only_the_agent

_MOST_REMEMBERED = 8


@dataclass(frozen=True)
class SolveOptions:
    """Keywords of `solver.solve`. The tie rule is part of the instance."""

    engine: str = "auto"
    edits: Edits = "both"
    budget: int | None = None
    time_limit: float | None = None


@dataclass(frozen=True)
class Parked:
    """A plan, and the instance that it was found for before the user tried other agents."""

    plan: Plan
    solved: Instance


@dataclass(frozen=True)
class _Answer:
    instance: Instance
    options: SolveOptions
    result: Result
    plan: Plan | None
    stopped: bool
    check: Check | None


def _solve_for_one(instance: Instance, options: dict[str, Any]) -> Result:
    return solve(replace(instance, beta_range=None), **options)


def warm_up() -> None:
    """Have a child process ready, so that a small solve answers at once."""
    worker.warm_up("solver.engines.auto")


class Solution(QObject):
    """Runs the solver and holds its answer, which is put away while the problem is another.

    `result` is the answer or, while `running` and once `stopped`, the best so far. `plan` is the one on show:
    the result's, unless `show_plan` chose another. `after` says that the edited graph is on show.
    `outdated` says that an edit has dropped an answer, and `applied` that the edit was this plan.

    A change of only β, its range or the reward leaves the plan `parked`, for asking "what if". Under After it
    stays on show, with no `result`, since nothing is proved about it at the new values.
    """

    changed = Signal()
    started = Signal()

    result: Result | None
    plan: Plan | None
    after: bool
    parked: Parked | None

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.options = SolveOptions()
        self._began = 0.0
        self._solved = document.instance
        self.others: Computation[Plans] = Computation(self)
        self.diagnosis: Computation[Diagnosis] = Computation(self)
        self.check: Computation[Check] = Computation(self)
        self.alone: Computation[Result] = Computation(self)
        self._answers: list[_Answer] = []
        self._forget()
        self._job = Job(self)
        self._job.progress.connect(self._take)
        self._job.finished.connect(self._take)
        self._job.failed.connect(self._fail)
        self.check.changed.connect(self._amend)
        for task in self.tasks:
            task.changed.connect(self.changed)
        document.changed.connect(self._drop_stale)

    @property
    def tasks(self) -> tuple[Computation[Any], ...]:
        return self.others, self.diagnosis, self.check, self.alone

    @property
    def running(self) -> bool:
        return self._job.running

    @property
    def elapsed(self) -> float:
        """Seconds since the last solve began."""
        return time.monotonic() - self._began

    @property
    def has_edits(self) -> bool:
        return self.plan is not None and bool(self.plan.edits)

    @property
    def proved(self) -> bool:
        return self.result is not None and self.result.status == "optimal" and not self.running

    @property
    def verifiable(self) -> bool:
        """Whether there is a claim that a second proof has yet to settle."""
        result = self.result
        if result is None or self.running or self.check.running:
            return False
        return result.status != "unknown" and result.verification in (None, "out-of-time")

    @property
    def latest_plan(self) -> Plan | None:
        """The finished plan with edits that is on show, or else the parked one."""
        if self.has_edits and not self.running:
            return self.plan
        return self.parked.plan if self.parked else None

    def find_others(self) -> None:
        """Start listing every least-cost plan, into `others`."""
        options = self.options
        work = partial(all_plans, edits=options.edits, engine=options.engine, progress=worker.report)
        self.others.want(None, partial(work, self._document.instance, first=self.result))
        self.changed.emit()

    def diagnose(self) -> Diagnosis | None:
        """What is known so far about why there is no plan."""
        work = partial(diagnose, edits=self.options.edits, budget=self.options.budget, progress=worker.report)
        return self.diagnosis.want(None, partial(work, self._document.instance, first=self.result))

    def verify(self) -> None:
        """Start proving the answer again, into `check`."""
        if self.result is not None and self.verifiable:
            work = partial(verify, edits=self.options.edits, time_limit=self.options.time_limit)
            self.check.forget()
            self.check.want(None, partial(work, self._solved, replace(self.result, plan=self.plan)))
            self.changed.emit()

    def solve_alone(self) -> Result | None:
        """The answer for the single β in place of the range, once it is known."""
        instance = self._document.instance
        options = asdict(replace(self.options, budget=None))
        return self.alone.want(instance.beta, partial(_solve_for_one, instance, options), settle=True)

    def set_options(self, options: SolveOptions) -> None:
        """An answer to the old options is put away."""
        if options != self.options:
            self._remember()
            self.options = options
            self._outdate()

    def solve(self) -> None:
        self._forget()
        self._began, self._solved = time.monotonic(), self._document.instance
        task = partial(solve, **asdict(self.options), progress=worker.report)
        self._job.start(task, self._document.instance)
        self.changed.emit()
        self.started.emit()

    def stop(self) -> None:
        """End the search and keep the best plan so far."""
        if self.running:
            self._cancel()
            self.stopped = True
            self.changed.emit()

    def clear(self) -> None:
        self._cancel()
        self._forget()
        self._answers.clear()
        self.changed.emit()

    def show_plan(self, plan: Plan) -> None:
        self.plan = plan
        self.changed.emit()

    def browse(self, by: int) -> None:
        """Show the next or previous least-cost plan, round and round. The first call only lists them."""
        if not self.others.asked:
            self.find_others()
        elif (found := self.others.value) and self.plan in found.plans:
            self.show_plan(found.plans[(found.plans.index(self.plan) + by) % len(found.plans)])

    def set_after(self, after: bool) -> None:
        if after and self.plan is None and self.parked is not None:
            self.plan = self.parked.plan
        if self.after != (after and self.has_edits):
            self.after = not self.after
            self.changed.emit()

    def apply(self) -> None:
        """Make the plan's edits, as one undo step."""
        if self.plan is not None and self.has_edits:
            self._document.edit("Apply Edits", self._document.instance.edited(self.plan))
            self.outdated, self.applied = False, True
            self.changed.emit()

    def _forget(self) -> None:
        for task in self.tasks:
            task.forget()
        self.result = self.plan = self.parked = None
        self.error = ""
        self.after = self.stopped = self.outdated = self.applied = False

    def _cancel(self) -> None:
        if self.running:
            self._job.cancel()
            # Starting a process would hold up the verdict of the edit that ended the search.
            QTimer.singleShot(100, self, warm_up)

    def _take(self, result: Result) -> None:
        self.result, self.plan = result, result.plan
        self.after = self.after and self.has_edits
        self.changed.emit()

    def _amend(self) -> None:
        if self.result is not None and (check := self.check.value) is not None:
            self.result = check.amend(self.result)
            if check.outcome == "contradicted":
                self.others.forget()
                self.diagnosis.forget()
                self.plan = self.result.plan
                self.after = self.after and self.has_edits

    def _fail(self, message: str) -> None:
        self.error = message
        self.changed.emit()

    def _drop_stale(self, change: GraphChange) -> None:
        only_who_is_shown = change.settings == {"beta"} and self._document.instance.beta_range
        if change.problem and not (only_who_is_shown and only_the_agent(change)):
            self._remember()
            self._outdate(park=only_the_agent(change))

    def _remember(self) -> None:
        if (result := self.result) is not None and (result.plan is not None or not self.running):
            stopped = self.stopped or self.running
            answer = _Answer(self._solved, self.options, result, self.plan, stopped, self.check.value)
            others = (earlier for earlier in self._answers if earlier.result is not result)
            self._answers = [answer, *others][:_MOST_REMEMBERED]

    def _outdate(self, park: bool = False) -> None:
        plan, after = self.plan if self.has_edits else self.latest_plan, self.after
        outdated = self.outdated or self.running or self.result is not None
        self._cancel()
        self._forget()
        now = self._document.instance
        fitting = (a for a in self._answers if a.options == self.options and same_problem(a.instance, now))
        if answer := next(fitting, None):
            self._solved, self.result, self.plan, self.stopped = (
                now,
                answer.result,
                answer.plan,
                answer.stopped,
            )
            self.check.value, self.after = answer.check, after and self.has_edits
        else:
            self.outdated = outdated
            if park and plan is not None:
                self.parked = Parked(plan, self._solved)
                self.plan, self.after = plan if after else None, after
        self.changed.emit()
