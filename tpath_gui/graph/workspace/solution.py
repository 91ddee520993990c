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
from solver.model.settings import AGENT_SETTINGS
from solver.runtime import worker
from solver.verification import Check, verify
from tpath_gui.background.computation import Computation
from tpath_gui.background.jobs import Job
from tpath_gui.graph.document import Document, GraphChange

_MOST_REMEMBERED = 8
_WARM_UP_DELAY_MS = 100
# A change to these parks the plan. The tie rule is set among the solver's options, and drops it as they do.
_WHAT_IF_SETTINGS = frozenset(AGENT_SETTINGS) - {"ties"}


@dataclass(frozen=True)
class SolveOptions:
    """The options of a solve, which are keywords of `solver.solve`. The tie rule is part of the instance."""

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
    """An answer that was put away, with the question that it answers."""

    instance: Instance
    options: SolveOptions
    result: Result
    plan: Plan | None
    stopped: bool
    check: Check | None


def _solve_for_one(instance: Instance, options: dict[str, Any]) -> Result:
    return solve(instance.without_range(), **options)


def warm_up() -> None:
    """Have a child process ready, so that a small solve answers at once."""
    worker.warm_up("solver.engines.auto")


class Solution(QObject):
    """The solver's work on a document, and its answer, which is put away while the problem is another.

    It is `asked` from Solve until the answer is cleared.
    `result` is the answer or, while `running` and once `stopped`, the best so far. `plan` is the one on show:
    the result's, unless `show_plan` chose another. `after` says that the edited graph is on show.
    `outdated` says that an edit has dropped an answer, and `applied` that the edit was this plan.

    A change of only the agent, such as of β or the reward, leaves the plan `parked`, for asking "what if".
    Under After it stays on show, with no `result`, since nothing is proved about it at the new values.

    Four computations follow up an answer: `others` lists the least-cost plans, `diagnosis` says why there is
    none, `check` is the second proof, and `alone` solves for the agent on show in place of a range.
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
        self.asked = False
        self._began = 0.0
        self._solved = document.instance
        self._last_seen = document.instance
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
        self.check.changed.connect(self._take_check)
        for task in self.tasks:
            task.changed.connect(self.changed)
        document.changed.connect(self._drop_stale)

    @property
    def tasks(self) -> tuple[Computation[Any], ...]:
        """The computations that follow up an answer."""
        return self.others, self.diagnosis, self.check, self.alone

    @property
    def running(self) -> bool:
        """Whether the solver is at work."""
        return self._job.running

    @property
    def elapsed(self) -> float:
        """Seconds since the last solve began."""
        return time.monotonic() - self._began

    @property
    def has_edits(self) -> bool:
        """Whether a plan is on show, and has something to edit."""
        return self.plan is not None and bool(self.plan.edits)

    @property
    def proved(self) -> bool:
        """Whether the search has ended with a proof that its plan costs least."""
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
        work = partial(
            all_plans,
            self._document.instance,
            edits=self.options.edits,
            engine=self.options.engine,
            first=self.result,
            progress=worker.report,
        )
        self.others.want(None, work)
        self.changed.emit()

    def diagnose(self) -> Diagnosis | None:
        """What is known so far about why there is no plan."""
        work = partial(
            diagnose,
            self._document.instance,
            edits=self.options.edits,
            budget=self.options.budget,
            first=self.result,
            progress=worker.report,
        )
        return self.diagnosis.want(None, work)

    def verify(self) -> None:
        """Start proving the answer again, into `check`."""
        if self.result is None or not self.verifiable:
            return
        claim = replace(self.result, plan=self.plan)
        options = self.options
        work = partial(verify, self._solved, claim, edits=options.edits, time_limit=options.time_limit)
        self.check.forget()
        self.check.want(None, work)
        self.changed.emit()

    def solve_alone(self) -> Result | None:
        """The answer for the single β in place of the range, once it is known."""
        instance = self._document.instance
        options = asdict(replace(self.options, budget=None))
        return self.alone.want(instance.beta, partial(_solve_for_one, instance, options), settle=True)

    def set_options(self, options: SolveOptions) -> None:
        """Use these options from now on. An answer to the old ones is put away."""
        if options != self.options:
            self._remember()
            self.options = options
            self._change_question()

    def solve(self) -> None:
        """Start the solver on the document as it stands."""
        self._forget()
        self.asked = True
        self._began = time.monotonic()
        self._solved = self._document.instance
        task = partial(solve, **asdict(self.options), progress=worker.report)
        self._job.start(task, self._solved)
        self.changed.emit()
        self.started.emit()

    def stop(self) -> None:
        """End the search and keep the best plan so far."""
        if self.running:
            self._cancel()
            self.stopped = True
            self.changed.emit()

    def clear(self) -> None:
        """End the search and drop every answer, also those that were put away."""
        self._cancel()
        self._forget()
        self._answers.clear()
        self.asked = False
        self.changed.emit()

    def show_plan(self, plan: Plan) -> None:
        """Put a plan on show in place of the result's own."""
        self.plan = plan
        self.changed.emit()

    def browse(self, by: int) -> None:
        """Show the next or previous least-cost plan, round and round. The first call only lists them."""
        if not self.others.asked:
            self.find_others()
            return
        found = self.others.value
        if found and self.plan in found.plans:
            place = found.plans.index(self.plan) + by
            self.show_plan(found.plans[place % len(found.plans)])

    def set_after(self, after: bool) -> None:
        """Show the graph after the plan's edits, if it has any, or before them."""
        if after and self.plan is None and self.parked is not None:
            self.plan = self.parked.plan
        after = after and self.has_edits
        if after != self.after:
            self.after = after
            self.changed.emit()

    def apply(self) -> None:
        """Make the plan's edits, as one undo step."""
        if self.plan is not None and self.has_edits:
            self._document.edit("Apply Edits", self._document.instance.edited(self.plan))
            self.outdated = False
            self.applied = True
            self.changed.emit()

    def _forget(self) -> None:
        """Go back to having no answer. Those that were put away stay."""
        for task in self.tasks:
            task.forget()
        self.result = self.plan = self.parked = None
        self.error = ""
        self.after = self.stopped = self.outdated = self.applied = False

    def _cancel(self) -> None:
        if self.running:
            self._job.cancel()
            # Starting a process at once would hold up the verdict of the edit that ended the search.
            QTimer.singleShot(_WARM_UP_DELAY_MS, self, warm_up)

    def _take(self, result: Result) -> None:
        self.result = result
        self.plan = result.plan
        self.after = self.after and self.has_edits
        self.changed.emit()

    def _take_check(self) -> None:
        """Amend the result by the second proof. If that contradicts it, drop what was built on it."""
        check = self.check.value
        if self.result is None or check is None:
            return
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
        before = self._last_seen
        self._last_seen = self._document.instance
        if not change.problem:
            return
        what_if = change.is_only_to(_WHAT_IF_SETTINGS)
        if what_if and same_problem(before, self._document.instance):
            return  # As when another agent of the same range is put on show.
        self._remember()
        self._change_question(park=what_if)

    def _remember(self) -> None:
        """Put the answer away, so that it comes back with its question, as after an undo."""
        result = self.result
        if result is None or (self.running and result.plan is None):
            return
        stopped = self.stopped or self.running
        answer = _Answer(self._solved, self.options, result, self.plan, stopped, self.check.value)
        others = [earlier for earlier in self._answers if earlier.result is not result]
        self._answers = [answer, *others][:_MOST_REMEMBERED]

    def _remembered_answer(self) -> _Answer | None:
        """The latest answer that was put away for the present problem and options."""
        for answer in self._answers:
            if answer.options == self.options and same_problem(answer.instance, self._document.instance):
                return answer
        return None

    def _change_question(self, park: bool = False) -> None:
        """Drop the answer, and bring back one to the new question. If there is none, `park` the plan."""
        old_plan = self.latest_plan
        if self.has_edits:
            old_plan = self.plan  # Also the best so far of a search that is still running.
        was_after = self.after
        was_asked = self.outdated or self.running or self.result is not None
        self._cancel()
        self._forget()
        if answer := self._remembered_answer():
            self._restore(answer)
            self.after = was_after and self.has_edits
        else:
            self.outdated = was_asked
            if park and old_plan is not None:
                self.parked = Parked(old_plan, self._solved)
                if was_after:
                    self.plan = old_plan
                    self.after = True
        self.changed.emit()

    def _restore(self, answer: _Answer) -> None:
        self._solved = self._document.instance
        self.result = answer.result
        self.plan = answer.plan
        self.stopped = answer.stopped
        self.check.value = answer.check
