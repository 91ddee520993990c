"""The search for deadlines, which follows the document, and the number of them that the user has chosen."""

from collections.abc import Hashable
from functools import partial

from PySide6.QtCore import QObject, Signal

from solver.runtime import worker
from solver.schedules import Curve, Row, Schedule, Task, solve
from tpath_gui.background.computation import Computation
from tpath_gui.document.history import History

_MORE_DEADLINES = 8
"""The first search goes from none to so many deadlines, and More adds as many rows again."""
_FIRST_SECONDS = 30
_LONGER_FACTOR = 4


class Advice(QObject):
    """The best deadlines for each number of them, as `rows`. `count` is the number chosen, if any.

    While `replacing`, deadlines are sought in place of the due dates, so moving one starts no search.
    """

    changed = Signal()

    def __init__(self, document: History[Schedule], parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.replacing = True
        self.count: int | None = None
        self._most_deadlines = _MORE_DEADLINES
        self._seconds = _FIRST_SECONDS
        self.search = Computation[Curve](self)
        self.search.changed.connect(self.changed)
        document.changed.connect(self._update_search)
        self._update_search()

    @property
    def base(self) -> Schedule:
        """The schedule that the new deadlines are added to."""
        schedule = self._document.value
        return schedule.without_due_dates() if self.replacing else schedule

    @property
    def rows(self) -> tuple[Row, ...]:
        """The best found for 0, 1, 2, … deadlines. There are none if nobody could keep the schedule."""
        curve = self.search.value
        if curve is None or curve.obstacle:
            return ()
        return curve.rows

    @property
    def row(self) -> Row | None:
        """The chosen row, once it has been found."""
        if self.count is None or self.count >= len(self.rows):
            return None
        return self.rows[self.count]

    @property
    def proposal(self) -> Schedule | None:
        """The schedule with the chosen deadlines."""
        return self.base.with_deadlines(self.row.deadlines) if self.row else None

    @property
    def could_try_more(self) -> bool:
        """Whether more deadlines than were tried might do better."""
        curve = self.search.value
        if curve is None or not self.rows or curve.exhausted:
            return False
        return self._most_deadlines < self._document.value.most_deadlines

    def choose(self, count: int | None) -> None:
        self.count = count
        self.changed.emit()

    def set_replacing(self, replacing: bool) -> None:
        self.replacing = replacing
        self._update_search(at_once=True)

    def try_more(self) -> None:
        """Search again, up to a larger number of deadlines."""
        self._most_deadlines += _MORE_DEADLINES + 1
        self._update_search(at_once=True)

    def try_longer(self) -> None:
        """Search again, with more time unless it was the user who ended the last search."""
        if not self.search.stopped:
            self._seconds *= _LONGER_FACTOR
        self.search.forget()
        self._update_search(at_once=True)

    def _update_search(self, at_once: bool = False) -> None:
        """Search if the question is new. Unless `at_once`, a run of edits may end first."""
        schedule = self._document.value
        if schedule.hours:
            most = min(self._most_deadlines, schedule.most_deadlines)
            work = partial(solve, self.base, deadlines=most, time_limit=self._seconds, progress=worker.report)
            self.search.want((self._question(), most), work, settle=self.search.asked and not at_once)
        else:
            self.search.forget()
        self.changed.emit()

    def _question(self) -> Hashable:
        """All that the answer depends on and no more, so that a new name or date keeps the answer."""
        schedule = self._document.value
        tasks = tuple(map(self._task_in_question, schedule.tasks))
        periods = tuple((period.busy, period.closed) for period in schedule.periods)
        return tasks, periods, schedule.beta_range, schedule.reward, schedule.step

    def _task_in_question(self, task: Task) -> Hashable:
        keeps_due_date = task.locked or not self.replacing
        due = task.due if keeps_due_date else None
        return task.hours, task.opens, task.whole, task.waits_for, task.locked, due
