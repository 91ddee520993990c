"""The search for deadlines, which follows the document, and the number of them that the user has chosen."""

from collections.abc import Hashable
from functools import partial

from PySide6.QtCore import QObject, Signal

from solver.runtime import worker
from solver.schedules import Curve, Row, Schedule, solve
from tpath_gui.background.computation import Computation
from tpath_gui.document.history import History

_MORE_DEADLINES = 8
_FIRST_SECONDS = 30


class Advice(QObject):
    """While `replacing`, deadlines are sought in place of the due dates, so moving one starts no search."""

    changed = Signal()

    def __init__(self, document: History[Schedule], parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.replacing = True
        self.count: int | None = None
        self._most, self._seconds = _MORE_DEADLINES, _FIRST_SECONDS
        self.search = Computation[Curve](self)
        self.search.changed.connect(self.changed)
        document.changed.connect(self._ask)
        self._ask()

    @property
    def base(self) -> Schedule:
        """What the new deadlines are added to."""
        return self._document.value.without_due_dates() if self.replacing else self._document.value

    @property
    def rows(self) -> tuple[Row, ...]:
        return self.search.value.rows if self.search.value and not self.search.value.obstacle else ()

    @property
    def row(self) -> Row | None:
        return self.rows[self.count] if self.count is not None and self.count < len(self.rows) else None

    @property
    def proposal(self) -> Schedule | None:
        """The schedule with the chosen deadlines."""
        return self.base.with_deadlines(self.row.deadlines) if self.row else None

    @property
    def could_try_more(self) -> bool:
        curve = self.search.value
        return (
            curve is not None
            and bool(self.rows)
            and not curve.exhausted
            and self._most < self._document.value.most_deadlines
        )

    def choose(self, count: int | None) -> None:
        self.count = count
        self.changed.emit()

    def set_replacing(self, replacing: bool) -> None:
        self.replacing = replacing
        self._ask(at_once=True)

    def try_more(self) -> None:
        self._most += _MORE_DEADLINES + 1
        self._ask(at_once=True)

    def try_longer(self) -> None:
        self._seconds *= 1 if self.search.stopped else 4
        self.search.forget()
        self._ask(at_once=True)

    def _ask(self, at_once: bool = False) -> None:
        schedule = self._document.value
        most = min(self._most, schedule.most_deadlines)
        if schedule.hours:
            work = partial(solve, self.base, deadlines=most, time_limit=self._seconds, progress=worker.report)
            self.search.want((self._question(), most), work, settle=self.search.asked and not at_once)
        else:
            self.search.forget()
        self.changed.emit()

    def _question(self) -> Hashable:
        """Only what the answer depends on, so that a new name or date keeps it."""
        schedule = self._document.value
        tasks = tuple(
            (
                t.hours,
                t.opens,
                t.whole,
                t.waits_for,
                t.locked,
                t.due if t.locked or not self.replacing else None,
            )
            for t in schedule.tasks
        )
        periods = tuple((period.busy, period.closed) for period in schedule.periods)
        return tasks, periods, schedule.beta_range, schedule.reward, schedule.step
