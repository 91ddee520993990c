"""The state of solving one document."""

import time
from contextlib import suppress
from dataclasses import asdict, replace
from functools import partial
from math import inf
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from solver import InputError, Plan, Result, solve
from solver.analysis import Diagnosis, Plans, all_plans, diagnose
from solver.model.sameness import same_problem
from solver.replanning import SolveOptions, prove_or_replace, replay
from solver.runtime import worker
from solver.verification import Check, verify
from tpath_gui.background.computation import Computation
from tpath_gui.background.parcels import Packer
from tpath_gui.background.relay import Relay
from tpath_gui.graph.document import Document, GraphChange
from tpath_gui.graph.workspace.answers import PastAnswer, PastAnswers

_FOLLOWING_SECONDS = 3.0
"""The time limit of a search that an edit has started."""
_BRIEF_MS = 300
"""Until such a search has run for this long, it shows no progress bar, so that the panel holds still."""
_MOST_ARCS_REPLAYED_INLINE = 5_000
_WARM_UP_DELAY_MS = 100


def warm_up() -> None:
    """Have a child process ready, so that a small solve answers at once."""
    worker.warm_up("solver.engines.auto", "solver.replanning", "tpath_gui.background.parcels")


class Solution(QObject):
    """The solver's answer for a document. It is `asked` from Solve until `clear`, and follows every edit.

    `result` is the answer or, while `running` and once `stopped`, the best so far. `plan` is the one on show:
    the result's, unless `show_plan` chose another. Both are always about the problem as it stands, so a plan
    on show works. `last_plan_works` is what replaying the plan in hand said after the latest edit, or None if
    none was replayed. `applied` says that the latest edit was the plan itself. `short_search` says that
    the search has less time than the options allow, because an edit started it.

    Four computations follow up an answer: `others` lists the least-cost plans, `diagnosis` says why there is
    none, `check` is the second proof, and `alone` solves for the agent on show in place of a range.
    """

    changed = Signal()
    started = Signal()
    """The user has asked for a solve."""

    result: Result | None
    plan: Plan | None
    last_plan_works: bool | None

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.options = SolveOptions()
        self.asked = False
        self._began = 0.0
        self._posed = document.instance
        # The latest plan on show. It outlasts problems that have no plan, and graphs that are unfinished.
        self._in_hand = Plan()
        self._after_wanted = False
        self._past = PastAnswers()
        self.others: Computation[Plans] = Computation(self)
        self.diagnosis: Computation[Diagnosis] = Computation(self)
        self.check: Computation[Check] = Computation(self)
        self.alone: Computation[Result] = Computation(self)
        self._packer = Packer()
        self._search = Relay(self)
        self._search.progress.connect(self._take)
        self._search.finished.connect(self._take)
        self._search.failed.connect(self._fail)
        self._brief = QTimer(self, singleShot=True, interval=_BRIEF_MS)
        self._brief.timeout.connect(self.changed)
        self._forget()
        self.check.changed.connect(self._take_check)
        for task in self.tasks:
            task.changed.connect(self.changed)
        document.changed.connect(self._follow_document)

    @property
    def tasks(self) -> tuple[Computation[Any], ...]:
        """The computations that follow up an answer."""
        return self.others, self.diagnosis, self.check, self.alone

    @property
    def running(self) -> bool:
        """Whether the solver is at work."""
        return self._search.running

    @property
    def catching_up(self) -> bool:
        """Whether the solver is at work on an edit that was made only a moment ago."""
        return self.running and self._brief.isActive()

    @property
    def searching(self) -> bool:
        """Whether the solver is at work, and the user is waiting for it."""
        return self.running and not self.catching_up

    @property
    def elapsed(self) -> float:
        """Seconds since the last solve began."""
        return time.monotonic() - self._began

    @property
    def has_edits(self) -> bool:
        """Whether a plan is on show, and has something to edit."""
        return self.plan is not None and bool(self.plan.edits)

    @property
    def after(self) -> bool:
        """Whether the edited graph is on show. The choice outlasts a time with no edits to show."""
        return self._after_wanted and self.has_edits

    @property
    def nothing_required(self) -> bool:
        """Whether the answer has no edits only because no arc is critical."""
        if self.result is None or self.result.cost != 0 or self.applied:
            return False
        return not any(arc.critical for arc in self._posed.arcs)

    @property
    def can_go_on(self) -> bool:
        """Whether the search has ended before its proof."""
        if self.running:
            return False
        if self.result is None:
            return self.stopped
        return not _is_settled(self.result)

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
        return self.diagnosis.want(None, work, settle=True)

    def verify(self) -> None:
        """Start proving the answer again, into `check`."""
        if self.result is None or not self.verifiable:
            return
        claim = replace(self.result, plan=self.plan)
        options = self.options
        work = partial(
            verify, self._document.instance, claim, edits=options.edits, time_limit=options.time_limit
        )
        self.check.forget()
        self.check.want(None, work)
        self.changed.emit()

    def solve_alone(self) -> Result | None:
        """The answer for the single β in place of the range, once it is known."""
        instance = self._document.instance
        options = asdict(replace(self.options, budget=None))
        work = partial(solve, instance.without_range(), **options)
        return self.alone.want(instance.beta, work, settle=True)

    def set_options(self, options: SolveOptions) -> None:
        """Use these options from now on. The answer follows them."""
        if options == self.options:
            return
        self._put_away()
        if options.engine != self.options.engine:
            self._in_hand = Plan()  # Whoever compares engines wants each to start from nothing.
        self.options = options
        self._follow()

    def solve(self) -> None:
        """Solve the document afresh, and keep the answer current from now on."""
        self._forget()
        self.asked = True
        self._posed = self._document.instance
        self._in_hand = Plan()
        self._after_wanted = False
        self._start(self.options)
        self.changed.emit()
        self.started.emit()

    def go_on(self) -> None:
        """Search again from the best plan so far, with no time limit but the user's own."""
        if self.can_go_on:
            best = self.result
            self._forget()
            if best is not None:
                self._resume_from(best)
            self._start(self.options)
            self.changed.emit()

    def stop(self) -> None:
        """End the search and keep the best plan so far."""
        if self.running:
            self._cancel()
            self.stopped = True
            self.changed.emit()

    def clear(self) -> None:
        """Dismiss the answer. Nothing is solved until the user asks again."""
        self._cancel()
        self._forget()
        self._past = PastAnswers()
        self.asked = False
        self.changed.emit()

    def show_plan(self, plan: Plan) -> None:
        """Put a plan on show in place of the result's own."""
        self.plan = self._in_hand = plan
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
        was_after = self.after
        self._after_wanted = after and self.has_edits
        if self.after != was_after:
            self.changed.emit()

    def apply(self) -> None:
        """Make the plan's edits, as one undo step."""
        if self.plan is not None and self.has_edits:
            self._document.edit("Apply Edits", self._document.instance.edited(self.plan))
            self.applied = True
            self.changed.emit()

    def _forget(self) -> None:
        """Go back to having no answer. The plan in hand and the past answers stay."""
        self._search.withdraw()
        self._brief.stop()
        for task in self.tasks:
            task.forget()
        self.result = self.plan = self.last_plan_works = None
        self.error = ""
        self.stopped = self.applied = self.short_search = False
        self._earlier_bound = 0

    def _cancel(self) -> None:
        if self.running:
            # Starting a process at once would hold up the frame that shows the search as ended.
            QTimer.singleShot(_WARM_UP_DELAY_MS, self, warm_up)
        self._search.cancel()

    def _start(self, options: SolveOptions) -> None:
        """Start a search that proves the plan in hand cheapest, or replaces it."""
        self._began = time.monotonic()
        search = partial(solve, **asdict(options), stop=worker.asked_to_end)
        work = partial(prove_or_replace, search, plan=self._in_hand, options=options, progress=worker.report)
        self._search.start(partial(self._packer.pack(self._posed).deliver, work))

    def _show(self, result: Result) -> None:
        self.result = result
        self.plan = result.plan
        if result.plan is not None:
            self._in_hand = result.plan

    def _resume_from(self, result: Result) -> None:
        """Show what an earlier search of this problem has found, and keep its bound for the next."""
        self._show(result)
        self._earlier_bound = result.lower_bound or 0

    def _take(self, result: Result) -> None:
        if not self.running:
            self._brief.stop()
        same_plan = result.plan == self.plan
        self._show(_with_bound(result, self._earlier_bound))
        # A bound that is about to become a proof is not worth a frame.
        if not (self.catching_up and same_plan):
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
            self._show(self.result)

    def _fail(self, message: str) -> None:
        self.error = message
        self.changed.emit()

    def _follow_document(self, change: GraphChange) -> None:
        # The problem stays the same when, for one, another agent of the range is put on show.
        if self.asked and change.problem and not same_problem(self._posed, self._document.instance):
            self._put_away()
            self._follow()

    def _put_away(self) -> None:
        """Keep the answer, so that it comes back with its question, as after an undo."""
        only_just_begun = self.catching_up and not self._earlier_bound
        if self.result is not None and not only_just_begun:
            on_show = replace(self.result, plan=self.plan)
            self._past.add(PastAnswer(self._posed, self.options, on_show, self.check.value))

    def _follow(self) -> None:
        """Answer a new question: with what is known at once, and then by a short search if need be."""
        self._forget()
        if self.asked:
            self._posed = self._document.instance
            with suppress(InputError):  # An unfinished graph has no answer, until an edit finishes it.
                self._replay_plan_in_hand()
                self._recall()
                if self.result is None or not _is_settled(self.result):
                    self._catch_up()
        self.changed.emit()

    def _replay_plan_in_hand(self) -> None:
        """Show the plan in hand if it still works. On a large graph, that is left to the search."""
        if len(self._posed.arcs) > _MOST_ARCS_REPLAYED_INLINE:
            return
        held = replay(self._posed, self._in_hand, self.options)
        if self._in_hand.edits:
            self.last_plan_works = held is not None
        if held is not None:
            self._show(held)

    def _recall(self) -> None:
        """Bring back a past answer to this question. A plan on show that is as cheap keeps its place."""
        past = self._past.take(self._posed, self.options)
        if past is None:
            return
        held = self.result
        if held is None or _cost(past.result) < _cost(held) or past.result.plan == held.plan:
            self._resume_from(past.result)
            self.check.value = past.check
        elif _cost(past.result) == _cost(held):
            self._resume_from(replace(past.result, plan=held.plan, verification=None))

    def _catch_up(self) -> None:
        time_limit = min(self.options.time_limit or inf, _FOLLOWING_SECONDS)
        self._start(replace(self.options, time_limit=time_limit))
        self.short_search = time_limit != self.options.time_limit
        self._brief.start()


def _is_settled(result: Result) -> bool:
    """Whether a result is proved, so that no search can improve on it."""
    return result.status in ("optimal", "infeasible")


def _cost(result: Result) -> float:
    return inf if result.cost is None else result.cost


def _with_bound(result: Result, bound: int) -> Result:
    """The result with an earlier search's bound, if that is higher. No proof is made to rest on it."""
    if not _is_settled(result) and (result.lower_bound or 0) < bound < _cost(result):
        return replace(result, lower_bound=bound)
    return result
