"""The lines of the strips that tell of an import, for a graph and for a schedule."""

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
_LONGEST_ITEM = 80
_CANDIDATE = {"start": "source", "goal": "sink"}
_JOIN = {"start": "a new start ahead of every source", "goal": "a new goal after every sink"}


def item_text(name: str) -> str:
    """A name from a file as one short line, for a list to pick from."""
    return " ".join(name.split())[:_LONGEST_ITEM]


class Line(QWidget):
    """An icon, a text and buttons, which are found by their text in `buttons`. A `wide` text wraps."""

    def __init__(self, tone: str, actions: Mapping[str, Callable[[], object]], *, wide: bool = False) -> None:
        super().__init__()
        sign = QToolButton()
        sign.setIcon(icon(tone, "muted" if tone == "info" else tone))
        sign.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        sign.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.text = label(role="muted" if wide else "", wrap=wide)
        self.buttons = {text: button(text, slot, "flat") for text, slot in actions.items()}
        self.line = row(sign)
        self.line.addWidget(self.text, stretch=1 if wide else 0)
        for each in self.buttons.values():
            self.line.addWidget(each)
        if not wide:
            self.line.addStretch()
        self.setLayout(self.line)

    def say(self, text: str) -> None:
        """Show this text. An empty one hides the line."""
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
        """Offer the candidates for each end that is unset. With none, the line is hidden."""
        candidates = {}
        if instance.start is None or instance.goal is None:
            for end, vertices in zip(self.boxes, sources_and_sinks(instance), strict=True):
                if vertices and getattr(instance, end) is None:
                    candidates[end] = vertices
        self.say(f"Pick the {' and the '.join(candidates)}:" if candidates else "")
        for end, box in self.boxes.items():
            box.setVisible(end in candidates)
        for end, vertices in candidates.items():
            self._ids[end] = vertices[:_MOST_LISTED]
            box = self.boxes[end]
            box.clear()
            box.setPlaceholderText(f"{end.title()}: {counted(len(vertices), _CANDIDATE[end])}")
            box.addItems([item_text(instance.vertex[v].name) for v in self._ids[end]])
            box.setCurrentIndex(-1)
        joins = " and ".join(_JOIN[end] for end in candidates)
        self.buttons["Join All"].setToolTip(tooltip(f"Add {joins}"))

    def _pick(self, end: str, index: int) -> None:
        self.picked.emit(end, self._ids[end][index])
