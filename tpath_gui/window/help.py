"""The guide, the shortcut sheet and the About page."""

from collections.abc import Iterable, Iterator
from html import escape
from importlib import metadata
from string import Template

from PySide6.QtGui import QKeySequence, QTextBlockFormat, QTextCursor
from PySide6.QtWidgets import QDialog, QMenu, QMenuBar, QTextBrowser, QWidget

from tpath_gui.controls.widgets import row
from tpath_gui.paths import resource
from tpath_gui.tab import TabKind

_TOPICS = {
    "guide": ("Guide to the Model", 620, 600),
    "shortcuts": ("Keys and Gestures", 660, 600),
    "about": ("About T-Path", 460, 250),
}


class HelpDialog(QDialog):
    def __init__(self, parent: QWidget, topic: str, kind: TabKind) -> None:
        super().__init__(parent)
        title, width, height = _TOPICS[topic]
        self.setWindowTitle(title)
        self.resize(width, height)
        self.browser = QTextBrowser()
        self.browser.setAccessibleName(title)
        self.setLayout(row(self.browser))
        self.browser.document().setDocumentMargin(22)
        if topic == "shortcuts":
            self.browser.setHtml(_sheet(parent, kind))
        else:
            own = resource("help", f"{topic}-{kind.name}.md")
            page = Template(
                (own if own.exists() else resource("help", f"{topic}.md")).read_text(encoding="utf-8")
            )
            self.browser.setMarkdown(page.safe_substitute(version=_version()))
            self._loosen()

    def _loosen(self) -> None:
        """Qt sets Markdown tightly."""
        block = self.browser.document().begin()
        while block.isValid():
            spacing = QTextBlockFormat()
            spacing.setLineHeight(120, 1)
            spacing.setTopMargin(18 if block.blockFormat().headingLevel() and block.position() else 0)
            spacing.setBottomMargin(7)
            QTextCursor(block).mergeBlockFormat(spacing)
            block = block.next()


def _version() -> str:
    try:
        return metadata.version("tpath")
    except metadata.PackageNotFoundError:
        return ""


def _sheet(window: QWidget, kind: TabKind) -> str:
    """The kind's gestures and its own menus come first."""
    menus = {
        action.text(): QMenu.menuInAction(action) for action in window.findChildren(QMenuBar)[0].actions()
    }
    sections: dict[str, Iterable[tuple[str, str]]] = dict(kind.gestures)
    for title in sorted(menus, key=("&File", "&Edit", "&View", "&Help").__contains__):
        sections[title.replace("&", "")] = _keys(menus[title])
    lines: list[str] = []
    for title, pairs in sections.items():
        lines.append(f"<tr><td colspan=2 style='padding-top:{14 * bool(lines)}px'><h3>{title}</h3></td></tr>")
        lines += [
            f"<tr><td width=40%>{escape(keys)}</td><td>{escape(what)}</td></tr>" for keys, what in pairs
        ]
    return f"<table width=100% cellpadding=3>{''.join(lines)}</table>"


def _keys(menu: QMenu) -> Iterator[tuple[str, str]]:
    for action in menu.actions():
        if submenu := QMenu.menuInAction(action):
            yield from _keys(submenu)
        elif shortcuts := action.shortcuts():
            keys = (shortcut.toString(QKeySequence.SequenceFormat.NativeText) for shortcut in shortcuts[:2])
            yield " or ".join(keys), action.data()
