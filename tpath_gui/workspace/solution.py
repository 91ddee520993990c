"""The state of solving one document."""

import time
from dataclasses import asdict, dataclass
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from solver import Plan, Result, solve, worker
from solver.analysis import Diagnosis, Plans, all_plans, diagnose
from solver.instance import Edits
from solver.numbers import Number
from tpath_gui.document import Change, Document
from tpath_gui.jobs import Job
from tpath_gui.workspace.analysis import only_the_agent
from tpath_gui.workspace.task import Task


@dataclass(frozen=True)
class SolveOptions:
    """Keywords of `solver.solve`. The tie rule is part of the instance."""

    engine: str = "auto"
    edits: Edits = "both"
    budget: int | None = None
    time_limit: float | None = None


@dataclass(frozen=True)
class Parked:
    """A plan, and the values that it was found for before the user tried others."""

    plan: Plan
    beta: Number
    reward: Number | None


def warm_up() -> None:
    """Have a child process ready, so that a small solve answers at once."""
    worker.warm_up("solver.engines.auto")


class Solution(QObject):
    """Runs the solver and holds its answer, which is dropped when the problem changes.

    `result` is the answer or, while `running` and once `stopped`, the best so far. `plan` is the one on show:
    the result's, unless `show_plan` chose another. `after` says that the edited graph is on show.
    `outdated` says that an edit has dropped an answer, and `applied` that the edit was this plan.

    A change of only β or the reward leaves the plan `parked`, for asking "what if". Under After it stays on
    show, with no `result`, since nothing is proved about it at the new values.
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
        self.others: Task[Plans] = Task(self)
        self.diagnosis: Task[Diagnosis] = Task(self)
        self._forget()
        self._job = Job(self)
        self._job.progress.connect(self._take)
        self._job.finished.connect(self._take)
        self._job.failed.connect(self._fail)
        self.others.changed.connect(self.changed)
        self.diagnosis.changed.connect(self.changed)
        document.changed.connect(self._drop_stale)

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

    def set_options(self, options: SolveOptions) -> None:
        """An answer to the old options is dropped."""
        if options != self.options:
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
        self.changed.emit()

    def show_plan(self, plan: Plan) -> None:
        self.plan = plan
        self.changed.emit()

    def step(self, by: int) -> None:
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
        self.others.forget()
        self.diagnosis.forget()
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

    def _fail(self, message: str) -> None:
        self.error = message
        self.changed.emit()

    def _drop_stale(self, change: Change) -> None:
        if change.problem:
            self._outdate(park=only_the_agent(change))

    def _outdate(self, park: bool = False) -> None:
        plan, after = self.plan if self.has_edits else self.latest_plan, self.after
        outdated = self.outdated or self.running or self.result is not None
        self._cancel()
        self._forget()
        self.outdated = outdated
        if park and plan is not None:
            self.parked = Parked(plan, self._solved.beta, self._solved.reward)
            self.plan, self.after = plan if after else None, after
        self.changed.emit()
