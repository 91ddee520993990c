"""Which of the two styles the window wears, and putting it on the widgets."""

from dataclasses import asdict
from functools import cache
from string import Template
from typing import Literal, get_args

from PySide6.QtCore import QObject, QSettings, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from solver.runtime.collector import collector_paused
from tpath_gui.paths import resource
from tpath_gui.picture.style import DARK, LIGHT, Style

Choice = Literal["system", "light", "dark"]


class Theme(QObject):
    """The light or dark look of the window. It follows the system, unless the user has chosen.

    `changed` comes after the palette has been set.
    """

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.dark = False
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_system)

    @property
    def colours(self) -> Style:
        return DARK if self.dark else LIGHT

    @property
    def choice(self) -> Choice:
        stored = QSettings().value("theme")
        return next((choice for choice in get_args(Choice) if choice == stored), "system")

    def choose(self, choice: Choice) -> None:
        """Remember the user's choice, and apply it."""
        QSettings().setValue("theme", choice)
        self.apply()

    def apply(self) -> None:
        """Set the application's palette and style sheet."""
        self.dark = self._wants_dark()
        # Qt goes through a list of all widgets, and crashes if the collector frees one of them meanwhile.
        with collector_paused():
            QApplication.setPalette(_palette(self.colours))
            application = QApplication.instance()
            if isinstance(application, QApplication):
                application.setStyleSheet(_style_sheet(self.colours, self.dark))
        self.changed.emit()

    def _wants_dark(self) -> bool:
        if self.choice == "system":
            return QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        return self.choice == "dark"

    def _follow_system(self) -> None:
        if self._wants_dark() != self.dark:
            self.apply()


@cache
def theme() -> Theme:
    """The application's one theme. It needs a QApplication."""
    return Theme()


def _palette(colours: Style) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(colours.raised), QColor(colours.window))
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText)
    for roles, colour in (
        ((role.Base, role.ToolTipBase), colours.base),
        ((role.AlternateBase,), colours.window),
        (texts, colours.text),
        ((role.PlaceholderText,), colours.muted),
        ((role.Mid,), colours.border),
        ((role.Highlight,), colours.tint),
        ((role.Accent, role.Link, role.LinkVisited), colours.accent),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(colours.disabled))
    return palette


def _style_sheet(colours: Style, dark: bool) -> str:
    size = QGuiApplication.font().pointSizeF()
    # What differs between the themes by more than a colour of the style.
    if dark:
        variant = {
            "on_window": "light",
            "on_accent_mark": "dark",
            "groove": colours.base,
            "knob": colours.hover,
        }
    else:
        variant = {
            "on_window": "dark",
            "on_accent_mark": "light",
            "groove": colours.hover,
            "knob": colours.base,
        }
    return Template(resource("window.qss").read_text(encoding="utf-8")).substitute(
        asdict(colours) | variant,
        base=colours.base,
        accent=colours.accent,
        controls=resource("icons", "controls").as_posix(),
        accent_hover=QColor(colours.accent).lighter(112).name(),
        title_size=size + 2,
        verdict_size=size + 1,
    )
