"""The search for deadlines or changes, which follows the document, and what the user makes of its answers."""

from collections.abc import Hashable, Iterable
from functools import partial

from PySide6.QtCore import QObject, Signal

from solver.runtime import worker
from solver.schedules import Curve, Row, Schedule, Task, solve, words
from solver.schedules.free.changes import with_accepted
from solver.schedules.model import Change
from tpath_gui.background.computation import Computation
from tpath_gui.document.history import History
from tpath_gui.schedule.best_rows import best_row, first_within
from tpath_gui.schedule.decisions import Rejection, is_allowed, renumbered

_MORE_DEADLINES = 8
"""The first search goes from none to so many deadlines, and More adds as many rows again."""
_FIRST_SECONDS = 30
_LONGER_FACTOR = 4


class Advice(QObject):
    """The best deadlines or changes for each number of them, as `rows`. `count` is the number chosen, if any.

    In fixed order, while `replacing`, deadlines are sought in place of the due dates. In free order, changes
    are sought around the `accepted` ones, which the rows neither count nor hold.

    While `seeking_limit`, a second search looks for the fewest that keep the schedule's limit, and the count
    follows it. `lapsed` is sent with the sentences of accepted changes that an edit has made impossible.
    """

    changed = Signal()
    lapsed = Signal(list)

    base: Schedule
    """The schedule that the rows' deadlines are added to."""

    def __init__(self, document: History[Schedule], parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._schedule = document.value
        self.rows: tuple[Row, ...] = ()
        self.count: int | None = None
        self.accepted: tuple[Change, ...] = ()
        self.seeking_limit = False
        self._wants_replacing = True
        self._rejections: list[Rejection] = []
        self._question: Hashable = None
        self._earlier_rows: list[Row] = []
        """Answers to this question from before the present searches. They stay until those do better."""
        self._most_deadlines = _MORE_DEADLINES
        self._seconds = _FIRST_SECONDS
        self.search = Computation[Curve](self)
        self.limit_search = Computation[Curve](self)
        self.search.changed.connect(self._publish)
        self.limit_search.changed.connect(self._publish)
        document.changed.connect(self._follow_document)
        self._update_search()

    @property
    def replacing(self) -> bool:
        """Whether the due dates give way to the new deadlines. In free order none is ever dropped."""
        return self._wants_replacing and self._schedule.order == "fixed"

    @property
    def running(self) -> bool:
        return self.search.running or self.limit_search.running

    @property
    def row(self) -> Row | None:
        """The chosen row, once it has been found."""
        if self.count is None:
            return None
        if self.rows:
            return self.rows[self.count] if self.count < len(self.rows) else None
        return best_row(self._earlier_rows, self.count)

    @property
    def changes(self) -> tuple[Change, ...]:
        """The accepted changes, and those of the chosen row."""
        row = self.row
        return (*self.accepted, *(row.deadlines if row else ()))

    @property
    def proposal(self) -> Schedule | None:
        """The schedule with all of `changes`."""
        if self.row is None and not self.accepted:
            return None
        start = self.base if self.replacing else self._schedule
        return start.with_deadlines(self.changes)

    @property
    def rejections(self) -> list[Rejection]:
        """The changes that were rejected in this tab, and still are."""
        return [each for each in self._rejections if each.holds_in(self._schedule)]

    @property
    def could_try_more(self) -> bool:
        """Whether more deadlines than were tried might do better."""
        curve = self.search.value
        if curve is None or not self.rows or curve.exhausted:
            return False
        return self._schedule.order == "free" or self._most_deadlines < self._schedule.most_deadlines

    @property
    def could_try_longer(self) -> bool:
        """Whether the searches have ended before all was proved."""
        if self.running or not self.search.asked:
            return False
        fewest = self.limit_search.value
        if self.limit_search.asked and (fewest is None or not fewest.fewest_proved):
            return True
        return self.search.value is None or not self.search.value.proved

    def open_change(self, tasks: list[int]) -> Change | None:
        """If just one task is given, the chosen row's first deadline or change for it."""
        changes = self.row.deadlines if self.row else ()
        return next((change for change in changes if tasks == [change.task]), None)

    def choose(self, count: int | None) -> None:
        """Propose the row of this count, or with None no row. That ends the search for the limit."""
        known = self.rows if self.seeking_limit else None
        self.count = count
        self.seeking_limit = False
        self._update_search(known=known)

    def withdraw(self) -> None:
        """Propose nothing, not even the accepted changes."""
        self.accepted = ()
        self.count = None
        self.seeking_limit = False
        self._update_search()

    def seek_limit(self) -> None:
        """Propose the fewest that keep the schedule's limit."""
        self.seeking_limit = True
        self._update_search(at_once=True)

    def accept(self, change: Change) -> None:
        """Keep a change of the chosen row, and find the others again around it."""
        row = self.row
        if row is None or change not in row.deadlines:
            return
        others = tuple(other for other in row.deadlines if other != change)
        self.accepted += (change,)
        self.count = row.count - 1
        self._update_search(at_once=True, known=[Row(self.count, row.peak, False, others)])

    def take_back(self, change: Change) -> None:
        """Let an accepted change be an ordinary proposal again."""
        row = self.row
        self.accepted = tuple(other for other in self.accepted if other != change)
        self.count = (self.count or 0) + 1
        known = []
        if row is not None and all(is_allowed(self._schedule, other) for other in row.deadlines):
            known.append(Row(self.count, row.peak, False, (change, *row.deadlines)))
        self._update_search(at_once=True, known=known)

    def note_rejection(self, rejection: Rejection) -> None:
        """Remember a rejection that is about to be made in the document."""
        self._rejections = [*self.rejections, rejection]

    def set_replacing(self, replacing: bool) -> None:
        self._wants_replacing = replacing
        self._update_search(at_once=True)

    def stop(self) -> None:
        """End the searches, and keep what they have found."""
        self.search.stop()
        self.limit_search.stop()

    def try_more(self) -> None:
        """Search again, up to a larger number of deadlines."""
        self._most_deadlines += _MORE_DEADLINES + 1
        self._update_search(at_once=True, known=self.rows)

    def try_longer(self) -> None:
        """Search again, with more time unless it was the user who ended the last search."""
        if not self.search.stopped:
            self._seconds *= _LONGER_FACTOR
        self.search.forget()
        self.limit_search.forget()
        self._update_search(at_once=True, known=self.rows)

    def _follow_document(self) -> None:
        """Carry the decisions over to the edited schedule, in which their tasks may have other numbers."""
        old = self._schedule
        new = self._schedule = self._document.value
        rejections = []
        for rejection in self._rejections:
            change = renumbered(rejection.change, old, new)
            if change is not None and new.order == "free":
                rejections.append(rejection.carried_over(change))
        self._rejections = rejections

        accepted: list[Change] = []
        lapsed = []
        for old_change in self.accepted:
            change = renumbered(old_change, old, new)
            if change is not None and is_allowed(new.with_deadlines(accepted), change):
                accepted.append(change)
            else:
                lapsed.append(words.change(old, old_change))
        self.accepted = tuple(accepted)
        if lapsed:
            self.lapsed.emit(lapsed)
        if new.order != old.order:
            self.count = None
        if new.limit is None:
            self.seeking_limit = False
        self._update_search()

    def _update_search(self, at_once: bool = False, known: Iterable[Row] | None = None) -> None:
        """Search if the question is new. Unless `at_once`, a run of edits may end first.

        `known` are rows that answer the question already.
        """
        schedule = self._schedule
        if self.replacing:
            self.base = schedule.without_due_dates()
        else:
            self.base = with_accepted(schedule, self.accepted)
        question = _question_of(self.base)
        if known is not None:
            self._earlier_rows = list(known)
        elif question != self._question:
            self._earlier_rows = []
        self._question = question

        settle = self.search.asked and not at_once
        work = partial(solve, self.base, time_limit=self._seconds, progress=worker.report)
        most = self._most_deadlines
        if schedule.order == "fixed":
            most = min(most, schedule.most_deadlines)
        if schedule.hours:
            self.search.want((question, most), partial(work, deadlines=most), settle=settle)
        else:
            self.search.forget()
        if schedule.hours and self.seeking_limit:
            limit = schedule.limit
            self.limit_search.want((question, limit), partial(work, limit=limit), settle=settle)
        else:
            self.limit_search.forget()
        self._publish()

    def _publish(self) -> None:
        self.rows = self._best_rows()
        limit = self._schedule.limit
        if self.seeking_limit and limit is not None and self.rows:
            first = first_within(self.rows, limit)
            self.count = None if first is None else first.count
        self.changed.emit()

    def _best_rows(self) -> tuple[Row, ...]:
        """There are none before the first answer, or if no deadline can mend the schedule."""
        found = list(self._earlier_rows)
        length = 0
        for curve in (self.search.value, self.limit_search.value):
            if curve is None or (curve.obstacle and self._schedule.order == "fixed"):
                continue
            found += curve.rows
            if curve.limit is None or curve.advised is not None:
                length = max(length, len(curve.rows))
        if any(row.count == 0 for row in found):
            length = max([length, *(row.count + 1 for row in self._earlier_rows)])
        rows = (best_row(found, count) for count in range(length))
        return tuple(row for row in rows if row is not None)


def _question_of(schedule: Schedule) -> Hashable:
    """All that the answer depends on and no more, so that a new name or first day keeps the answer."""
    tasks = tuple(map(_task_in_question, schedule.as_taken().tasks))
    periods = tuple((period.busy, period.closed, period.no_deadlines) for period in schedule.periods)
    settings = (schedule.order, schedule.reach, schedule.beta_range, schedule.reward, schedule.step)
    return tasks, periods, settings


def _task_in_question(task: Task) -> Hashable:
    work = (task.hours, task.opens, task.due, task.milestones, task.whole, task.waits_for, task.after)
    freedom = (task.locked, task.splits, task.earliest_due, task.latest_due)
    return work, freedom
