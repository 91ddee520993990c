"""The state of solving one document."""

import time
from dataclasses import asdict, dataclass
from functools import partial

from PySide6.QtCore import QObject, Signal

from solver import Plan, Result, solve, worker
from solver.instance import Edits
from tpath_gui.document import Change, Document
from tpath_gui.jobs import Job


@dataclass(frozen=True)
class SolveOptions:
    """Keywords of `solver.solve`. The tie rule is part of the instance."""

    engine: str = "auto"
    edits: Edits = "both"
    budget: int | None = None
    time_limit: float | None = None


def warm_up() -> None:
    """Have a child process ready, so that a small solve answers at once."""
    worker.warm_up("solver.engines.auto")


class Solution(QObject):
    """Runs the solver and holds its answer, which is dropped when the problem changes.

    `result` is the answer or, while `running` and once `stopped`, the best so far. `plan` is the one on show:
    the result's, unless `show_plan` chose another. `after` says that the edited graph is on show.
    `outdated` says that an edit has dropped an answer, and `applied` that the edit was this plan.
    """

    changed = Signal()
    started = Signal()

    result: Result | None
    plan: Plan | None
    after: bool

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.options = SolveOptions()
        self._began = 0.0
        self._forget()
        self._job = Job(self)
        self._job.progress.connect(self._take)
        self._job.finished.connect(self._take)
        self._job.failed.connect(self._fail)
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

    def set_options(self, options: SolveOptions) -> None:
        """An answer to the old options is dropped."""
        if options != self.options:
            self.options = options
            self._outdate()

    def solve(self) -> None:
        self._forget()
        self._began = time.monotonic()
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

    def set_after(self, after: bool) -> None:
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
        self.result = self.plan = None
        self.error = ""
        self.after = self.stopped = self.outdated = self.applied = False

    def _cancel(self) -> None:
        if self.running:
            self._job.cancel()
            warm_up()

    def _take(self, result: Result) -> None:
        self.result, self.plan = result, result.plan
        self.after = self.after and self.has_edits
        self.changed.emit()

    def _fail(self, message: str) -> None:
        self.error = message
        self.changed.emit()

    def _drop_stale(self, change: Change) -> None:
        if change.problem:
            self._outdate()

    def _outdate(self) -> None:
        outdated = self.outdated or self.running or self.result is not None
        self._cancel()
        self._forget()
        self.outdated = outdated
        self.changed.emit()
