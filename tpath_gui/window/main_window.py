"""Joins the tabs, their files and their commands, and shows the menus of the kind that is in front."""

from functools import partial

from PySide6.QtCore import QByteArray, QEvent, QMargins, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QDialog, QMainWindow, QMenu, QSizePolicy

from tpath_gui.graph.kind import Graphs
from tpath_gui.schedule.kind import Schedules
from tpath_gui.tab import Tab, TabKind
from tpath_gui.tab.commands import Actions, Command, fill_menu
from tpath_gui.window import menus
from tpath_gui.window.dialogs import Dialogs
from tpath_gui.window.files import Files, local_files
from tpath_gui.window.keys import belongs_to_control
from tpath_gui.window.tabs import Tabs

KINDS: list[type[TabKind]] = [Graphs, Schedules]
_SIZE = QSize(1280, 720)
# The size of the window's frame is unknown until it is shown, so this leaves room for a large one.
_FRAME = QMargins(8, 40, 8, 8)


class MainWindow(QMainWindow):
    """The application's window. It opens with the named example, or else with an empty graph."""

    def __init__(self, example: str | None = None) -> None:
        super().__init__()
        self._performing = False
        """Whether a command is running, after which the actions are refreshed once."""
        self._refresh_soon = QTimer(self, singleShot=True, interval=0)
        self._refresh_soon.timeout.connect(self.refresh)
        self._front: Tab | None = None
        self.tabs = Tabs([kind(self) for kind in KINDS])
        self.files = Files(self, self.tabs)
        self.dialogs = Dialogs(self.tabs)
        self._actions = Actions(self, menus.commands(self.tabs, self.files, self.dialogs))
        self.addActions(list(self._actions.values()))
        for actions in (self._actions, *(kind.actions for kind in self.tabs.kinds)):
            for name, action in actions.items():
                action.triggered.connect(partial(self._perform, actions.commands[name]))
        self.setAcceptDrops(True)
        self.setDockOptions(QMainWindow.DockOption.AllowNestedDocks)
        self.setCentralWidget(self.tabs)
        self.tabs.added.connect(self._watch)
        self.tabs.currentChanged.connect(self._follow_tab)
        self._restore_geometry()
        if example:
            self.tabs.spare = self.dialogs.open_example(example)
        else:
            self.tabs.spare = self.tabs.new(self.tabs.kinds[0])

    @property
    def front_actions(self) -> dict[str, QAction]:
        """The commands that the tab in front has."""
        return self._actions | self.tabs.current.kind.actions

    def present(self) -> None:
        """Show the window. The first time, it fills a screen that is too small for its usual size."""
        if self.size() != _SIZE and not QSettings().contains("geometry"):
            self.showMaximized()
        else:
            self.show()

    def refresh(self) -> None:
        """Bring the text and state of every action up to date with the tab in front."""
        if not self._performing and self.tabs.count():
            for actions in (self._actions, self.tabs.current.kind.actions):
                actions.refresh(self.tabs.current)

    def event(self, event: QEvent) -> bool:
        if belongs_to_control(event):
            event.accept()
            return True
        if event.type() == QEvent.Type.WindowActivate and not QApplication.activeModalWidget():
            self.files.warn_if_changed_on_disk(self.tabs.current)
        return super().event(event)

    def createPopupMenu(self) -> QMenu:
        """Qt's own would offer to hide the toolbars, with no way back."""
        return fill_menu(
            QMenu(self),
            [name for name in ("panels", "reset-panels") if name in self.front_actions],
            self.front_actions,
        )

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        data = event.mimeData()
        if local_files(data) or (data.hasText() and not data.hasUrls()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        self.files.read(event.mimeData())

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_close(self.tabs.all):
            event.ignore()
            return
        QSettings().setValue("geometry", self.saveGeometry())
        for kind in self.tabs.kinds:
            kind.save_settings()
        self.files.opener.cancel()
        for tab in self.tabs.all:
            self.tabs.retire(tab)
        self.files.recovery.close()
        for dialog in self.findChildren(QDialog):
            dialog.close()

    def _restore_geometry(self) -> None:
        geometry = QSettings().value("geometry")
        restored = isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)
        if not restored:
            self.resize(_SIZE.boundedTo(self.screen().availableSize().shrunkBy(_FRAME)))

    def _watch(self, tab: Tab) -> None:
        tab.undo_stack.indexChanged.connect(self.refresh)
        tab.state_changed.connect(self._follow_state)

    def _follow_state(self) -> None:
        """Refresh, but for a large document only once after a run of signals."""
        if self.tabs.count() and self.tabs.current.file.document.large:
            self._refresh_soon.start()
        else:
            self.refresh()

    def _follow_tab(self) -> None:
        """Give the window the toolbar, panels and menus of the tab that has come to the front."""
        if not self.tabs.count():
            return
        previous = self._front
        tab = self.tabs.current
        self._front = tab
        # Only the tab in front may keep the window from shrinking.
        for each in self.tabs.all:
            policy = QSizePolicy.Policy.Preferred if each is tab else QSizePolicy.Policy.Ignored
            each.setSizePolicy(policy, policy)
        if previous and previous.toolbar:
            self.removeToolBar(previous.toolbar)
            previous.toolbar.setParent(previous)
        if previous is None:
            self._enter_kind(tab.kind)
        elif previous.kind is not tab.kind:
            self._leave_kind(previous.kind)
            self._enter_kind(tab.kind)
        tab.kind.follow(tab)
        if tab.toolbar:
            self.addToolBar(tab.toolbar)
            tab.toolbar.show()
        tab.setFocus()
        self.refresh()
        self.files.warn_if_changed_on_disk(tab)

    def _leave_kind(self, kind: TabKind) -> None:
        kind.follow(None)
        for action in kind.actions.values():
            self.removeAction(action)

    def _enter_kind(self, kind: TabKind) -> None:
        """Take on the shortcuts of a kind of tab, and build the menu bar for it."""
        self.addActions(list(kind.actions.values()))
        bar = self.menuBar()
        for old in bar.findChildren(QMenu):
            old.deleteLater()
        bar.clear()
        for title, entries in menus.menu_bar(self.tabs.kinds, kind).items():
            bar.addMenu(fill_menu(QMenu(title, bar), entries, self.front_actions))
        fillers = {menus.RECENT: self.files.fill_recent, menus.NEW_FROM: self.dialogs.fill_generators}
        for menu in bar.findChildren(QMenu):
            if menu.title() in fillers:
                menu.aboutToShow.connect(partial(fillers[menu.title()], menu))
            else:
                menu.aboutToShow.connect(self.refresh)

    def _perform(self, command: Command, *_: object) -> None:
        """Run a command on the tab in front, unless something that it needs is missing."""
        tab = self.tabs.current
        tab.commit_typing()
        # One edit sends many signals, and each refresh would go through the whole selection.
        self._performing = True
        try:
            subject = command.subject(tab)
            obstacle = command.needs(subject)
            if not obstacle:
                tab.attempt(partial(command.run, subject))
        finally:
            self._performing = False
            self.refresh()
