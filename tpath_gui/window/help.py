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

_COMMON_MENUS = ("&File", "&Edit", "&View", "&Help")


class HelpDialog(QDialog):
    """A page of help, on the topic "guide", "shortcuts" or "about", for one kind of tab."""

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
            self.browser.setHtml(_shortcut_sheet(parent, kind))
        else:
            self.browser.setMarkdown(_page(topic, kind))
            self._add_spacing()

    def _add_spacing(self) -> None:
        """Open up the lines and paragraphs, which Qt sets tightly for Markdown."""
        block = self.browser.document().begin()
        while block.isValid():
            is_later_heading = block.blockFormat().headingLevel() > 0 and block.position() > 0
            spacing = QTextBlockFormat()
            spacing.setLineHeight(120, QTextBlockFormat.LineHeightTypes.ProportionalHeight.value)
            spacing.setTopMargin(18 if is_later_heading else 0)
            spacing.setBottomMargin(7)
            QTextCursor(block).mergeBlockFormat(spacing)
            block = block.next()


def _page(topic: str, kind: TabKind) -> str:
    """The Markdown for a topic: the kind's own page if it has one, or else the common one."""
    path = resource("help", f"{topic}-{kind.name}.md")
    if not path.exists():
        path = resource("help", f"{topic}.md")
    return Template(path.read_text(encoding="utf-8")).safe_substitute(version=_version())


def _version() -> str:
    try:
        return metadata.version("tpath")
    except metadata.PackageNotFoundError:
        return ""


def _shortcut_sheet(window: QWidget, kind: TabKind) -> str:
    """An HTML table of every gesture and key. The kind's gestures and its own menus come first."""
    bar = window.findChildren(QMenuBar)[0]
    menus = {action.text(): QMenu.menuInAction(action) for action in bar.actions()}
    sections: dict[str, Iterable[tuple[str, str]]] = dict(kind.gestures)
    for title in sorted(menus, key=lambda title: title in _COMMON_MENUS):
        sections[title.replace("&", "")] = _keys(menus[title])
    lines: list[str] = []
    for title, pairs in sections.items():
        padding = 14 if lines else 0
        lines.append(f"<tr><td colspan=2 style='padding-top:{padding}px'><h3>{title}</h3></td></tr>")
        for keys, what in pairs:
            lines.append(f"<tr><td width=40%>{escape(keys)}</td><td>{escape(what)}</td></tr>")
    return f"<table width=100% cellpadding=3>{''.join(lines)}</table>"


def _keys(menu: QMenu) -> Iterator[tuple[str, str]]:
    """The keys and the name of each command that has a shortcut, in a menu and its submenus."""
    for action in menu.actions():
        if submenu := QMenu.menuInAction(action):
            yield from _keys(submenu)
        elif shortcuts := action.shortcuts():
            keys = (shortcut.toString(QKeySequence.SequenceFormat.NativeText) for shortcut in shortcuts[:2])
            yield " or ".join(keys), action.data()
