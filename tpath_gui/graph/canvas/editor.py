"""The text field that opens in place, on a vertex or an arc."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QCompleter

from solver import InputError
from tpath_gui.controls.widgets import LineEdit
from tpath_gui.graph.canvas.viewer import Viewer
from tpath_gui.text import sentence

# In pixels.
_PADDING = QSize(26, 12)
_LEAST_WIDTH = 56

_OWN_KEYS = (Qt.Key.Key_Escape, Qt.Key.Key_Return, Qt.Key.Key_Enter)
_LETS_CLICKS_THROUGH = Qt.WidgetAttribute.WA_TransparentForMouseEvents
NUMBER_KEYS = frozenset("0123456789.,")
"""The characters with which a weight can begin."""


class Editor(LineEdit):
    """The field in which a name or a weight is typed on the canvas.

    One field serves every edit and is only ever hidden, so no handler can outlive it.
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
        self.textEdited.connect(self._take_clicks)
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
        """Open the field at a point of the graph. What is typed goes to `accept`, which may raise InputError.

        Typing goes on from the text, or else `replace`s it, and is completed from the `choices`.
        Until something is typed, a field that opens `unasked` lets the pointer through to the canvas, and
        also a number, if an arc is selected.
        """
        self.setAttribute(_LETS_CLICKS_THROUGH, unasked)
        self._accept = accept
        self._place = place
        self.setAccessibleName(prompt)
        self.setPlaceholderText(prompt)
        self.setCompleter(self._completer_for(choices))  # type: ignore[arg-type]
        self.setText(text)
        self._outline(self._viewer.colours.selection)
        self._arrange()
        self.show()
        self.setFocus()
        if replace:
            self.selectAll()

    @property
    def in_use(self) -> bool:
        """Whether the field is open, and the user has asked for it or typed in it."""
        return not self.isHidden() and not self.testAttribute(_LETS_CLICKS_THROUGH)

    def cancel(self) -> None:
        """Close the field, and drop what was typed."""
        self._accept = None
        if self.hasFocus():
            self._viewer.setFocus()
        self.hide()

    def commit(self, keep_refused: bool = False) -> None:
        """Accept what was typed and close. With `keep_refused`, bad text leaves the field open instead."""
        accept = self._accept
        if accept is None:
            return
        self._accept = None
        text = self.text().strip()
        try:
            if text:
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
        asks_for_key = event.type() == QEvent.Type.ShortcutOverride
        if asks_for_key and isinstance(event, QKeyEvent) and event.key() in _OWN_KEYS:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        begins_weight = event.text() in NUMBER_KEYS and self._viewer.document.selection.arcs
        if begins_weight and self.testAttribute(_LETS_CLICKS_THROUGH):
            self.cancel()
            self._viewer.keyPressEvent(event)
        elif event.key() == Qt.Key.Key_Escape:
            self._hide_choices()
            self.cancel()
        elif event.key() in _OWN_KEYS:
            self._hide_choices()
            self.commit(keep_refused=True)
        else:
            super().keyPressEvent(event)
        event.accept()  # Or an arrow key would go on to the canvas and nudge the selection.

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason):
            self.commit()

    def _completer_for(self, choices: Sequence[str]) -> QCompleter | None:
        if not choices:
            return None
        completer = QCompleter(list(choices), self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        popup = completer.popup()
        if popup:
            popup.setMinimumWidth(220)
        return completer

    def _hide_choices(self) -> None:
        completer = self.completer()
        if not completer:
            return
        popup = completer.popup()
        if popup:
            popup.hide()

    def _take_clicks(self) -> None:
        self.setAttribute(_LETS_CLICKS_THROUGH, False)
        self._viewer.update()  # Its tip gives way.

    def _outline(self, colour: str) -> None:
        style = self._viewer.colours
        self.setStyleSheet(
            f"QLineEdit {{ border: 2px solid {colour}; border-radius: 6px; padding: 2px; "
            f"background: {style.card}; color: {style.text}; }}"
        )

    def _arrange(self) -> None:
        """Make the field as wide as its text, and centre it on its point as far as the canvas allows."""
        if self._accept is None:
            return
        viewer = self._viewer
        metrics = self.fontMetrics()
        text_width = max(metrics.horizontalAdvance(text) for text in (self.text(), self.placeholderText()))
        width = min(max(text_width + _PADDING.width(), _LEAST_WIDTH), viewer.width())
        height = metrics.height() + _PADDING.height()
        centre = viewer.camera.view.to_widget(self._place)
        left = min(max(centre.real - width / 2, 0), viewer.width() - width)
        top = min(max(centre.imag - height / 2, 0), viewer.height() - height)
        self.setGeometry(round(left), round(top), width, height)
