"""The agent's walk, kept current while the user edits."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from solver import Instance, Plan, Walk
from solver.model.validation import Fault
from tpath_gui.assessment import Assessment, assess, uncapitalised, verdict
from tpath_gui.background.backlog import Backlog
from tpath_gui.background.jobs import Job
from tpath_gui.graph.document import Document, GraphChange
from tpath_gui.graph.workspace.analysis import with_beta_and_reward
from tpath_gui.graph.workspace.solution import Solution
from tpath_gui.notices import Verdict
from tpath_gui.text import sentence

# Up to the first size, simulating is part of the edit. Up to the second it runs on a thread, and takes less
# time than sending the graph to a child would.
MOST_ARCS_INLINE = 5_000
_MOST_ARCS_HERE = 25_000


class _Question(NamedTuple):
    """Which walk is meant: the one on this version of the problem, after this plan if there is one."""

    problem_version: int
    plan: Plan | None


class LiveWalk(QObject):
    """The walk on the graph on show: the document's or, under After, the edited one.

    On a big graph it is `pending` for a moment after an edit, with neither a walk nor faults.
    """

    changed = Signal()

    def __init__(self, document: Document, solution: Solution, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._solution = solution
        self._assessment = Assessment()
        self._failure = ""
        self._wanted: _Question | None = None
        self._sent: _Question | None = None
        self._thread = Backlog(self, before_input=False)
        self._job = Job(self)
        self._job.finished.connect(self._take_from_child)
        self._job.failed.connect(self._fail)
        # The solution hears of an edit first, so its plan always fits the document by now.
        solution.changed.connect(self._update)
        document.changed.connect(self._follow_document)
        self._update()

    @property
    def walk(self) -> Walk | None:
        """The agent's walk, unless the graph has faults or the walk is pending."""
        return self._assessment.walk

    @property
    def faults(self) -> tuple[Fault, ...]:
        """What keeps the graph from being simulated."""
        return self._assessment.faults

    @property
    def pending(self) -> bool:
        """Whether the agent is still being simulated."""
        return self.walk is None and not self.faults

    @property
    def verdict(self) -> Verdict:
        """What the agent does, in words."""
        if self._failure:
            return Verdict("bad", "The agent could not be simulated.", sentence(self._failure))
        if self.pending:
            return Verdict("plain", "Following the agent…")
        said = verdict(self._document.instance, self._assessment)
        if self._solution.nothing_required and said.tone == "good":
            # After Solve, a tick would read as the solver's approval.
            return replace(said, tone="plain", detail=f"{said.detail} No arc is critical.")
        if self._solution.after:
            return replace(said, text=f"After the edits, {uncapitalised(said.text)}")
        return said

    def take_offer(self) -> None:
        """Show the failing agent that the verdict offers."""
        beta = self.verdict.beta
        if beta is not None:
            instance = self._document.instance
            self._document.edit("Set β", with_beta_and_reward(instance, beta, instance.reward))

    def _follow_document(self, change: GraphChange) -> None:
        if change.renamed:
            if self.faults:
                self._wanted = None  # Their messages hold names, so they must be found again.
            else:
                self.changed.emit()
        self._update()

    def _update(self) -> None:
        """Simulate if the question is new: at once, on the thread or in a child, by the graph's size."""
        plan = self._solution.plan if self._solution.after else None
        question = _Question(self._document.problem_version, plan)
        if question == self._wanted:
            return
        self._wanted = question
        self._failure = ""
        instance = self._document.instance
        size = len(instance.arcs)
        if size <= MOST_ARCS_INLINE:
            self._take(question, assess(instance, plan))
            return
        self._assessment = Assessment()
        if size <= _MOST_ARCS_HERE:
            self._thread.add(partial(self._assess_on_thread, instance, question), slow=True)
        # Cancelling would kill the child at every notch of a slider, so a running job may finish.
        elif not self._job.running:
            self._send_to_child()
        self.changed.emit()

    def _assess_on_thread(self, instance: Instance, question: _Question) -> Callable[[], object]:
        """Simulate, and return what the window's thread must then do."""
        if question != self._wanted:  # It was overtaken while it waited.
            return lambda: None
        return partial(self._take, question, assess(instance, question.plan))

    def _take(self, question: _Question, assessment: Assessment) -> None:
        if question == self._wanted:
            self._job.cancel()
            self._assessment = assessment
            self.changed.emit()

    def _send_to_child(self) -> None:
        self._sent = self._wanted
        plan = self._wanted.plan if self._wanted else None
        self._job.start(assess, self._document.instance, plan)

    def _take_from_child(self, assessment: Assessment) -> None:
        if self._sent == self._wanted:
            self._assessment = assessment
            self.changed.emit()
        else:
            self._send_to_child()

    def _fail(self, message: str) -> None:
        self._failure = message
        self.changed.emit()
