"""The object behind a tab."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from solver import Instance, simulate
from tpath_gui.background.computation import Computation
from tpath_gui.document.file import DocumentFile
from tpath_gui.graph.canvas.player import WalkPlayer
from tpath_gui.graph.canvas.widget import Canvas
from tpath_gui.graph.document import Document, edits, marking
from tpath_gui.graph.workspace.analysis import Analysis
from tpath_gui.graph.workspace.arranger import Arranger
from tpath_gui.graph.workspace.live import LiveWalk
from tpath_gui.graph.workspace.overlay import Overlay
from tpath_gui.graph.workspace.shared_names import SharedNameWarning
from tpath_gui.graph.workspace.solution import Solution
from tpath_gui.notices import Notice, Offer, Tone
from tpath_gui.text import sentence


class Workspace(QObject):
    """A document with its canvas, live walk and solution. It keeps the canvas's marks in step with them."""

    noticed = Signal(Notice)

    def __init__(
        self, instance: Instance | None = None, parent: QObject | None = None, name: str = "Untitled"
    ) -> None:
        super().__init__(parent)
        self.document = Document(instance, self)
        self.file = DocumentFile(self.document, name, self)
        self.analysis = Analysis(self.document, self)
        self.solution = Solution(self.document, self)
        self.live = LiveWalk(self.document, self.solution, self)
        self.arranger = Arranger(self.document, self)
        self.document.backlog.refused.connect(self._tell)
        SharedNameWarning(self.document, self.notify)
        self.arranger.failed.connect(self._layout_failed)

    @property
    def name(self) -> str:
        """What the tab is called."""
        return self.file.name

    @property
    def path(self) -> Path | None:
        """The document's file, if it has one."""
        return self.file.path

    @cached_property
    def canvas(self) -> Canvas:
        """The canvas, which is made when it is first needed."""
        canvas = Canvas(self.document)
        self.__dict__["canvas"] = canvas  # Cached early, since the calls below read it.
        canvas.message.connect(self._tell)
        self.arranger.arranged.connect(canvas.fit)
        self.solution.changed.connect(self._show_plan)
        self.live.changed.connect(self._show_walk)
        self._shown_walk: object = object()  # Unlike any walk, and unlike None.
        self._show_plan()
        self._show_walk()
        return canvas

    @property
    def player(self) -> WalkPlayer:
        """The playback of the live walk."""
        return self.canvas.player

    @cached_property
    def overlay(self) -> Overlay:
        """The panels' walks on the canvas."""
        overlay = Overlay(self.canvas, self)
        # The canvas clears its walks at an edit, and may hear of it after the panels have given new ones.
        self.document.changed.connect(overlay.restore)
        return overlay

    @property
    def tasks(self) -> tuple[Computation[Any], ...]:
        """Every analysis that may be at work in the background."""
        return *self.analysis.tasks, *self.solution.tasks

    @property
    def chosen_edit(self) -> str | None:
        """The selected arc, if it is the only one and is an edit of the solver's plan."""
        selection = self.document.selection
        plan = self.solution.plan
        if len(selection) != 1 or plan is None:
            return None
        return next((key for key in selection.arcs if key in plan.edits), None)

    def toggle_mark(self, mark: edits.Mark) -> None:
        """Give the selection a mark, or clear it, and tell the user of anything unexpected."""
        if remark := marking.toggle_mark(self.document, mark):
            self.notify(remark)

    def reject_edit(self) -> None:
        """Lock the chosen edit's arc, as one undo step. The plan then does without it."""
        key = self.chosen_edit
        if key is not None:
            self.document.edit("Lock Arc", edits.set_mark(self.document.instance, [key], "locked", True))
            name = self.document.instance.arc_name(key)
            self.notify(f"The arc {name} is now locked, so no plan edits it. Undo takes that back.")

    def require_cheapest_way(self) -> None:
        """Make the arcs of a cheapest path critical, as one undo step. The agent's own is preferred."""
        instance = self.document.instance
        walk = self.live.walk
        if walk is None or walk.outcome == "abandoned" or walk.cost != walk.cheapest:
            walk = simulate(replace(instance.without_range(), beta=1, reward=None))
        self.document.edit_by("Make the Cheapest Way Critical", edits.set_mark, walk.path, "critical", True)

    def notify(self, text: str, tone: Tone = "plain", actions: Iterable[Offer] = ()) -> None:
        """Show a message in the tab, in place of the last. An empty text only takes that away."""
        self.noticed.emit(Notice(text, tone, tuple(actions)))

    def stop(self) -> None:
        """End the background work, and keep what it has found. The maps outlive a solve that is stopped."""
        spared: list[Computation[Any]] = []
        if self.solution.running:
            spared = [self.analysis.before, self.analysis.after, self.analysis.walks]
        for task in self.tasks:
            if task not in spared:
                task.stop()
        self.arranger.cancel()
        self.solution.stop()

    def retire(self) -> None:
        """End all that is under way, before the tab closes."""
        self.document.backlog.finish()
        self.solution.clear()
        for task in self.tasks:
            task.forget()
        self.arranger.cancel()
        self.canvas.cancel_gesture()
        self.canvas.player.stop()

    def _tell(self, text: str) -> None:
        self.notify(sentence(text) if text else "")

    def _layout_failed(self, reason: str) -> None:
        self.notify(sentence(f"The layout failed: {reason}"), "bad")

    def _show_plan(self) -> None:
        self.canvas.set_plan(self.solution.plan, self.solution.after)

    def _show_walk(self) -> None:
        self.canvas.set_faults([key for fault in self.live.faults for key in fault.arcs])
        if self._shown_walk is not self.live.walk:
            self._shown_walk = self.live.walk
            self.canvas.set_walk(self.live.walk)
