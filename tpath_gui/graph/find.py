"""Find a vertex by its name."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QWidget

from tpath_gui.controls.widgets import label, row, set_role, tool_button
from tpath_gui.graph.canvas.widget import Canvas

# The pixels that a match must keep from the bar: at its sides, and below it.
_SIDE_CLEARANCE = 40
_CLEARANCE_BELOW = 20


class FindBar(QFrame):
    """The search field that floats over the canvas. It selects and shows the best match as the user types."""

    def __init__(self, parent: QWidget, canvas: Canvas) -> None:
        super().__init__(parent)
        self._canvas = canvas
        self.document = canvas.document
        set_role(self, "floating")
        self.field = QLineEdit(placeholderText="Find a vertex")
        self.field.setAccessibleName("Find a vertex")
        self.field.setFixedWidth(200)
        self.count = label(role="muted", wrap=False)
        self.count.setMinimumWidth(self.fontMetrics().horizontalAdvance("No match"))
        self.count.setAlignment(Qt.AlignmentFlag.AlignCenter)
        buttons = (
            tool_button("up", "Previous match", lambda: self.step(-1)),
            tool_button("down", "Next match", lambda: self.step(1)),
            tool_button("close", "Close", self.leave),
        )
        self.setLayout(row(self.field, self.count, *buttons, margins=(6, 6, 6, 6)))
        self.field.textEdited.connect(lambda: self.step(0))
        # Whether the user has taken the present match, so that Return goes on to the next.
        self._confirmed = False
        self.hide()

    def begin(self) -> None:
        """Open the bar, ready for a new name."""
        self.show()
        self.field.setFocus()
        self.field.selectAll()

    def leave(self) -> None:
        """Close the bar, and give the keyboard back to the canvas."""
        self._canvas.setFocus()
        self.hide()

    def step(self, by: int) -> None:
        """Go to another match, or to the best one if `by` is 0."""
        self._confirmed = by != 0
        matches = self._matches()
        if not matches:
            self.count.setText("No match" if self.field.text().strip() else "")
            return
        selected = self.document.selection.vertices
        current = next((place for place, vertex in enumerate(matches) if vertex in selected), None)
        place = 0
        if by != 0 and current is not None:
            place = (current + by) % len(matches)
        self.count.setText(f"{place + 1:,} of {len(matches):,}")
        self._show_match(matches[place])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.leave()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._confirm(backwards=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        elif event.key() == Qt.Key.Key_Up:
            self.step(-1)
        elif event.key() == Qt.Key.Key_Down:
            self.step(1)
        else:
            super().keyPressEvent(event)

    def _confirm(self, backwards: bool) -> None:
        if backwards:
            self.step(-1)
        elif self._confirmed:
            self.step(1)
        else:
            # People type a name and press Return to get the best match, not the one after it.
            self.step(0)
        self._confirmed = True

    def _show_match(self, vertex: str) -> None:
        """Select a vertex and bring it into view, where the bar does not cover it."""
        self.document.select([vertex])
        self._canvas.reveal([vertex])
        covered = self.geometry().adjusted(-_SIDE_CLEARANCE, 0, _SIDE_CLEARANCE, _CLEARANCE_BELOW)
        if covered.contains(self._canvas.mapToParent(self._canvas.point_of(vertex))):
            self._canvas.camera.pan(1j * (self.height() + _CLEARANCE_BELOW))

    def _matches(self) -> list[str]:
        """The vertices that match: by their whole name first, then by its beginning, then the rest."""
        wanted = self.field.text().strip().casefold()
        if not wanted:
            return []
        whole = []
        by_beginning = []
        others = []
        for vertex in self.document.instance.vertices:
            name = " ".join(vertex.name.casefold().split())
            if name == wanted:
                whole.append(vertex.id)
            elif name.startswith(wanted):
                by_beginning.append(vertex.id)
            elif wanted in name or wanted in vertex.id.casefold():
                others.append(vertex.id)
        return whole + by_beginning + others
