"""The lines of the import bar."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QToolButton, QWidget

from solver import Instance
from solver.formats.meaning.ends import sources_and_sinks
from tpath_gui.controls.widgets import button, label, row
from tpath_gui.icons import icon
from tpath_gui.text import counted, tooltip

_MOST_LISTED = 2_000


class Line(QWidget):
    """An icon, a text and buttons, which are found by their text in `buttons`."""

    def __init__(self, tone: str, actions: Mapping[str, Callable[[], object]], *, wide: bool = False) -> None:
        super().__init__()
        sign = QToolButton()
        sign.setIcon(icon(tone, "muted" if tone == "info" else tone))
        sign.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        sign.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.text = label(role="muted" if wide else "", wrap=wide)
        self.buttons = {text: button(text, slot, "flat") for text, slot in actions.items()}
        self.line = row(sign)
        self.line.addWidget(self.text, int(wide))
        for each in self.buttons.values():
            self.line.addWidget(each)
        if not wide:
            self.line.addStretch()
        self.setLayout(self.line)

    def say(self, text: str) -> None:
        """An empty text hides the line."""
        self.text.setText(text)
        self.setVisible(bool(text))


class EndsLine(Line):
    """Picks the start among the sources and the goal among the sinks, or joins them all."""

    picked = Signal(str, str)

    def __init__(self, join: Callable[[], object]) -> None:
        super().__init__("warning", {"Join All": join})
        self.boxes = {"start": QComboBox(), "goal": QComboBox()}
        self._ids: dict[str, list[str]] = {}
        for place, (end, box) in enumerate(self.boxes.items(), 2):
            box.setAccessibleName(end.title())
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.setMinimumContentsLength(14)
            box.setMaxVisibleItems(16)
            box.activated.connect(partial(self._pick, end))
            self.line.insertWidget(place, box)

    def show_instance(self, instance: Instance) -> None:
        missing = [end for end in self.boxes if getattr(instance, end) is None]
        found = dict(zip(self.boxes, sources_and_sinks(instance), strict=True)) if missing else {}
        missing = [end for end in missing if found[end]]
        self.say(f"Pick the {' and the '.join(missing)}:" if missing else "")
        joins = []
        for end, kind in (("start", "source"), ("goal", "sink")):
            box = self.boxes[end]
            box.setVisible(end in missing)
            if end in missing:
                ids = self._ids[end] = found[end][:_MOST_LISTED]
                box.clear()
                box.setPlaceholderText(f"{end.title()}: {counted(len(found[end]), kind)}")
                box.addItems([" ".join(instance.vertex[v].name.split())[:80] for v in ids])
                box.setCurrentIndex(-1)
                joins.append(f"a new {end} {'ahead of' if end == 'start' else 'after'} every {kind}")
        self.buttons["Join All"].setToolTip(tooltip(f"Add {' and '.join(joins)}"))

    def _pick(self, end: str, index: int) -> None:
        self.picked.emit(end, self._ids[end][index])
