"""Find a vertex by its name."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QWidget

from tpath_gui.controls.widgets import label, row, set_role, tool_button
from tpath_gui.graph.canvas.widget import Canvas


class FindBar(QFrame):
    """Selects and shows the best match while the user types."""

    def __init__(self, parent: QWidget, canvas: Canvas) -> None:
        super().__init__(parent)
        self._canvas, self.document = canvas, canvas.document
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
        self._confirmed = False
        self.hide()

    def begin(self) -> None:
        self.show()
        self.field.setFocus()
        self.field.selectAll()

    def leave(self) -> None:
        self._canvas.setFocus()
        self.hide()

    def step(self, by: int) -> None:
        """Go to another match, or to the best one if `by` is 0."""
        document, matches, self._confirmed = self.document, self._matches(), bool(by)
        if not matches:
            self.count.setText("No match" if self.field.text().strip() else "")
            return
        current = next((i for i, v in enumerate(matches) if v in document.selection.vertices), None)
        place = (current + by) % len(matches) if by and current is not None else 0
        self.count.setText(f"{place + 1:,} of {len(matches):,}")
        document.select([matches[place]])
        self._canvas.reveal([matches[place]])
        if (
            self.geometry()
            .adjusted(-40, 0, 40, 20)
            .contains(self._canvas.mapToParent(self._canvas.point_of(matches[place])))
        ):
            self._canvas.camera.pan(1j * (self.height() + 20))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.leave()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            # People type a name and press Return to get the best match, not the one after it.
            self.step(-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else int(self._confirmed))
            self._confirmed = True
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.step(-1 if event.key() == Qt.Key.Key_Up else 1)
        else:
            super().keyPressEvent(event)

    def _matches(self) -> list[str]:
        """Whole names first, then beginnings, then the rest."""
        wanted = self.field.text().strip().casefold()
        found = [
            (name != wanted, not name.startswith(wanted), place, vertex.id)
            for place, vertex in enumerate(self.document.instance.vertices if wanted else ())
            if wanted in (name := " ".join(vertex.name.casefold().split())) or wanted in vertex.id.casefold()
        ]
        return [match[-1] for match in sorted(found)]
