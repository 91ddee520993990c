"""Qt's fonts in a process that has no display."""

import sys
from collections.abc import Iterable

from PySide6.QtGui import QFont, QFontMetrics, QGuiApplication

from solver import InputError
from tpath_gui.picture import glyphs


def start(family: str) -> None:
    """Make the QGuiApplication that text needs, unless there is one."""
    if QGuiApplication.instance() is None:
        # On Windows the offscreen platform finds no fonts, and the usual one needs no display.
        platform = "windows" if sys.platform == "win32" else "offscreen"
        # A desktop's theme plug-in would try to reach the display.
        QGuiApplication.setDesktopSettingsAware(False)
        QGuiApplication(["tpath", "-platform", platform, "-platformtheme", ""])
        if not family and sys.platform == "darwin":
            family = "Helvetica Neue"
    if family and family != QGuiApplication.font().family():
        QGuiApplication.setFont(QFont(family))
        glyphs.font.cache_clear()
        glyphs.advance.cache_clear()


def check(texts: Iterable[str]) -> tuple[str, ...]:
    """A note on the letters that would come out as boxes, if any would."""
    metrics = QFontMetrics(glyphs.font(12))
    if not metrics.inFontUcs4(ord("0")):
        raise InputError(
            "no font is installed, so the picture would have no text; install one, such as DejaVu"
        )
    letters = sorted(letter for letter in set("".join(texts)) if letter.isprintable())
    missing = [letter for letter in letters if not metrics.inFontUcs4(ord(letter))]
    if not missing:
        return ()
    listed = " ".join(missing[:5])
    if len(missing) > 5:
        listed += " …"
    return (f"No installed font has {listed}, so a box stands in.",)
