"""The text field that opens in place, on a vertex or an arc."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QCompleter

from solver import InputError
from tpath_gui.controls.widgets import LineEdit
from tpath_gui.graph.canvas.viewer import Viewer
from tpath_gui.text import sentence

_OWN_KEYS = (Qt.Key.Key_Escape, Qt.Key.Key_Return, Qt.Key.Key_Enter)
_SEE_THROUGH = Qt.WidgetAttribute.WA_TransparentForMouseEvents
NUMBER_KEYS = frozenset("0123456789.,")


class Editor(LineEdit):
    """One field serves every edit and is only ever hidden, so no handler can outlive it.

    Return and a click elsewhere accept, and Escape cancels. After Return, refused text stays to be mended.
    """

    def __init__(self, viewer: Viewer) -> None:
        super().__init__(viewer)
        self._viewer = viewer
        self._accept: Callable[[str], None] | None = None
        self._place = 0j
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.hide()
        self.textChanged.connect(self._arrange)
        self.textEdited.connect(self._take_up)
        viewer.view_changed.connect(self._arrange)
        viewer.document.changed.connect(self.cancel)

    def ask(
        self,
        prompt: str,
        place: complex,
        text: str,
        accept: Callable[[str], None],
        *,
        replace: bool = True,
        choices: Sequence[str] = (),
        unasked: bool = False,
    ) -> None:
        """`accept` may raise InputError. Typing goes on from the text, or else `replace`s it.

        Until something is typed, a field that opens `unasked` lets the pointer through to the canvas, and
        also a number, if an arc is selected.
        """
        self.setAttribute(_SEE_THROUGH, unasked)
        self._accept, self._place = accept, place
        self.setAccessibleName(prompt)
        self.setPlaceholderText(prompt)
        completer = QCompleter(list(choices), self) if choices else None
        if completer:
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            if popup := completer.popup():
                popup.setMinimumWidth(220)
        self.setCompleter(completer)  # type: ignore[arg-type]
        self.setText(text)
        self._outline(self._viewer.colours.selection)
        self._arrange()
        self.show()
        self.setFocus()
        if replace:
            self.selectAll()

    @property
    def in_use(self) -> bool:
        return not self.isHidden() and not self.testAttribute(_SEE_THROUGH)

    def cancel(self) -> None:
        self._accept = None
        if self.hasFocus():
            self._viewer.setFocus()
        self.hide()

    def commit(self, keep_refused: bool = False) -> None:
        accept, self._accept = self._accept, None
        if accept is None:
            return
        try:
            if text := self.text().strip():
                accept(text)
        except InputError as error:
            self._viewer.message.emit(sentence(str(error)))
            if keep_refused:
                self._accept = accept
                self._outline(self._viewer.colours.fault)
                self.selectAll()
                return
        self.cancel()

    def event(self, event: QEvent) -> bool:
        if (
            event.type() == QEvent.Type.ShortcutOverride
            and isinstance(event, QKeyEvent)
            and event.key() in _OWN_KEYS
        ):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (
            self.testAttribute(_SEE_THROUGH)
            and self._viewer.document.selection.arcs
            and event.text() in NUMBER_KEYS
        ):
            self.cancel()
            self._viewer.keyPressEvent(event)
        elif event.key() not in _OWN_KEYS:
            super().keyPressEvent(event)
        else:
            if (completer := self.completer()) and (popup := completer.popup()):
                popup.hide()
            if event.key() == Qt.Key.Key_Escape:
                self.cancel()
            else:
                self.commit(keep_refused=True)
        event.accept()  # Or an arrow key would go on to the canvas and nudge the selection.

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason):
            self.commit()

    def _take_up(self) -> None:
        self.setAttribute(_SEE_THROUGH, False)
        self._viewer.update()  # Its tip gives way.

    def _outline(self, colour: str) -> None:
        style = self._viewer.colours
        self.setStyleSheet(
            f"QLineEdit {{ border: 2px solid {colour}; border-radius: 6px; padding: 2px; "
            f"background: {style.card}; color: {style.text}; }}"
        )

    def _arrange(self) -> None:
        if self._accept is None:
            return
        viewer, metrics = self._viewer, self.fontMetrics()
        wanted = max(map(metrics.horizontalAdvance, (self.text(), self.placeholderText()))) + 26
        width, height = min(max(wanted, 56), viewer.width()), metrics.height() + 12
        centre = viewer.camera.view.to_widget(self._place)
        left = min(max(centre.real - width / 2, 0), viewer.width() - width)
        top = min(max(centre.imag - height / 2, 0), viewer.height() - height)
        self.setGeometry(round(left), round(top), width, height)
