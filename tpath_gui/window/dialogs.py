"""The dialogs that stay open beside the window. Each is imported and built when it is first asked for."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QDialog, QMenu

from tpath_gui.tab import Tab
from tpath_gui.window.examples import load_example
from tpath_gui.window.tabs import Tabs


class Dialogs:
    """The gallery, the help pages and the generators' forms. There is at most one of each."""

    def __init__(self, tabs: Tabs) -> None:
        self._tabs = tabs
        self._made: dict[object, QDialog] = {}

    def open_example(self, name: str) -> Tab:
        """Open an example in a new tab, with its notes on show."""
        tab = self._tabs.add(load_example(name))
        if self._tabs.isVisible():
            tab.kind.show_notes()
        return tab

    def show_gallery(self) -> None:
        from tpath_gui.window.gallery import Gallery

        self._show("gallery", partial(Gallery, self._tabs.window(), self.open_example))

    def show_help(self, topic: str) -> None:
        from tpath_gui.window.help import HelpDialog

        kind = self._tabs.current.kind
        self._show((topic, kind), partial(HelpDialog, self._tabs.window(), topic, kind))

    def fill_generators(self, menu: QMenu) -> None:
        """Give the menu an entry for each family of graphs, the first time that it opens."""
        from solver.generators import FAMILIES

        if menu.isEmpty():
            for name, family in FAMILIES.items():
                menu.addAction(f"{family.title}…", partial(self._show, name, partial(self._generator, name)))

    def _generator(self, family: str) -> QDialog:
        from tpath_gui.graph.panels.generate import GenerateDialog

        dialog = GenerateDialog(self._tabs.window(), family)
        dialog.generated.connect(self._tabs.add)
        return dialog

    def _show(self, key: object, make: Callable[[], QDialog]) -> None:
        """Bring the dialog with this key to the front, after making it if need be."""
        if key not in self._made:
            self._made[key] = make()
        dialog = self._made[key]
        dialog.show()
        dialog.raise_()
        dialog.activateWindow()
