"""The agent's walk, kept current while the user edits."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from solver import Instance, Plan, Walk
from solver.model.validation import Fault
from tpath_gui.assessment import Assessment, assess, uncapitalised, verdict
from tpath_gui.background.backlog import Backlog
from tpath_gui.background.jobs import Job
from tpath_gui.graph.document import Document, GraphChange
from tpath_gui.graph.workspace.analysis import with_agent
from tpath_gui.graph.workspace.solution import Solution
from tpath_gui.notices import Verdict
from tpath_gui.text import sentence

# Up to the first size, simulating is part of the edit. Up to the second it runs on a thread, and takes less
# time than sending the graph to a child would.
MOST_ARCS_INLINE = 5_000
_MOST_ARCS_HERE = 25_000

_Question = tuple[int, Plan | None]
"""The version of the problem, and the plan on show."""


class Live(QObject):
    """The walk on the graph on show: the document's or, under After, the edited one.

    On a big graph it is `pending` for a moment after an edit, with neither a walk nor faults.
    """

    changed = Signal()

    def __init__(self, document: Document, solution: Solution, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document, self._solution = document, solution
        self._assessment = Assessment()
        self._failure = ""
        self._wanted: _Question | None = None
        self._sent: object = None
        self._beside = Backlog(self, before_input=False)
        self._job = Job(self)
        self._job.finished.connect(self._arrive)
        self._job.failed.connect(self._fail)
        # The solution hears of an edit first, so its plan always fits the document by now.
        solution.changed.connect(self._update)
        document.changed.connect(self._follow)
        self._update()

    @property
    def walk(self) -> Walk | None:
        return self._assessment.walk

    @property
    def faults(self) -> tuple[Fault, ...]:
        return self._assessment.faults

    @property
    def pending(self) -> bool:
        return self.walk is None and not self.faults

    @property
    def verdict(self) -> Verdict:
        if self._failure:
            return Verdict("bad", "The agent could not be simulated.", sentence(self._failure))
        if self.pending:
            return Verdict("plain", "Following the agent…")
        said = verdict(self._document.instance, self._assessment)
        if self._solution.after:
            return replace(said, text=f"After the edits, {uncapitalised(said.text)}")
        return said

    def take_offer(self) -> None:
        """Show the failing agent that the verdict offers."""
        if (beta := self.verdict.beta) is not None:
            instance = self._document.instance
            self._document.edit("Set β", with_agent(instance, beta, instance.reward))

    def _follow(self, change: GraphChange) -> None:
        if change.renamed:
            if self.faults:
                self._wanted = None  # Their messages hold names.
            else:
                self.changed.emit()
        self._update()

    def _update(self) -> None:
        plan = self._solution.plan if self._solution.after else None
        if self._wanted == (wanted := (self._document.problem_version, plan)):
            return
        self._wanted, self._failure = wanted, ""
        instance = self._document.instance
        size = len(instance.arcs)
        if size <= MOST_ARCS_INLINE:
            self._take(wanted, assess(instance, plan))
            return
        self._assessment = Assessment()
        if size <= _MOST_ARCS_HERE:
            self._beside.add(partial(self._assess_beside, instance, wanted), slow=True)
        # Cancelling would kill the child at every notch of a slider, so a running job may finish.
        elif not self._job.running:
            self._send()
        self.changed.emit()

    def _assess_beside(self, instance: Instance, wanted: _Question) -> Callable[[], object]:
        """Runs on the thread, where a question may have been overtaken while it waited."""
        found = assess(instance, wanted[1]) if wanted == self._wanted else None
        return partial(self._take, wanted, found)

    def _take(self, wanted: _Question, assessment: Assessment | None) -> None:
        if wanted == self._wanted and assessment is not None:
            self._job.cancel()
            self._assessment = assessment
            self.changed.emit()

    def _send(self) -> None:
        self._sent = self._wanted
        self._job.start(assess, self._document.instance, self._wanted and self._wanted[1])

    def _arrive(self, assessment: Assessment) -> None:
        if self._sent == self._wanted:
            self._assessment = assessment
            self.changed.emit()
        else:
            self._send()

    def _fail(self, message: str) -> None:
        self._failure = message
        self.changed.emit()
