"""Joins the tabs, their files and their commands, and shows the menus of the kind that is in front."""

from functools import partial

from PySide6.QtCore import QByteArray, QEvent, QMargins, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QDialog, QMainWindow, QMenu, QSizePolicy

from tpath_gui.graph.kind import Graphs
from tpath_gui.schedule.kind import Schedules
from tpath_gui.tab import Tab, TabKind
from tpath_gui.tab.commands import Actions, Command, fill
from tpath_gui.window import menus
from tpath_gui.window.dialogs import Dialogs
from tpath_gui.window.files import Files, local_files
from tpath_gui.window.keys import belongs_to_control
from tpath_gui.window.tabs import Tabs

KINDS: list[type[TabKind]] = [Graphs, Schedules]
_SIZE = QSize(1280, 720)
_FRAME = QMargins(8, 40, 8, 8)


class MainWindow(QMainWindow):
    def __init__(self, example: str | None = None) -> None:
        super().__init__()
        self._performing = False
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self.refresh)
        self._front: Tab | None = None
        self.tabs = Tabs([kind(self) for kind in KINDS])
        self.files, self.dialogs = Files(self, self.tabs), Dialogs(self.tabs)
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
        geometry = QSettings().value("geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            # The frame's size is unknown until the window is shown, so leave room for a large one.
            self.resize(_SIZE.boundedTo(self.screen().availableSize().shrunkBy(_FRAME)))
        self.tabs.spare = self.dialogs.open_example(example) if example else self.tabs.new(self.tabs.kinds[0])

    @property
    def act(self) -> dict[str, QAction]:
        """The commands that the tab in front has."""
        return self._actions | self.tabs.current.kind.actions

    def present(self) -> None:
        """Show the window. The first time, it fills a screen that is too small for its usual size."""
        if self.size() != _SIZE and not QSettings().contains("geometry"):
            self.showMaximized()
        else:
            self.show()

    def refresh(self) -> None:
        if not self._performing and self.tabs.count():
            for actions in (self._actions, self.tabs.current.kind.actions):
                actions.refresh(self.tabs.current)

    def event(self, event: QEvent) -> bool:
        if belongs_to_control(event):
            event.accept()
            return True
        if event.type() == QEvent.Type.WindowActivate and not QApplication.activeModalWidget():
            self.files.look_at_disk(self.tabs.current)
        return super().event(event)

    def createPopupMenu(self) -> QMenu:
        """Qt's own would offer to hide the toolbars, with no way back."""
        return fill(QMenu(self), [name for name in ("panels", "reset-panels") if name in self.act], self.act)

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

    def _watch(self, tab: Tab) -> None:
        tab.undo_stack.indexChanged.connect(self.refresh)
        tab.state_changed.connect(self._follow_state)

    def _follow_state(self) -> None:
        """A large document's signals come in runs, and each refresh may go through its whole selection."""
        if self.tabs.count() and self.tabs.current.file.document.large:
            self._soon.start()
        else:
            self.refresh()

    def _follow_tab(self) -> None:
        if not self.tabs.count():
            return
        left, tab = self._front, self.tabs.current
        self._front = tab
        # Only the tab in front may keep the window from shrinking.
        for each in self.tabs.all:
            policy = QSizePolicy.Policy.Preferred if each is tab else QSizePolicy.Policy.Ignored
            each.setSizePolicy(policy, policy)
        if left and left.toolbar:
            self.removeToolBar(left.toolbar)
            left.toolbar.setParent(left)
        if not left or left.kind is not tab.kind:
            self._change_kind(left.kind if left else None, tab.kind)
        tab.kind.follow(tab)
        if tab.toolbar:
            self.addToolBar(tab.toolbar)
            tab.toolbar.show()
        tab.setFocus()
        self.refresh()
        self.files.look_at_disk(tab)

    def _change_kind(self, left: TabKind | None, kind: TabKind) -> None:
        if left is not None:
            left.follow(None)
            for action in left.actions.values():
                self.removeAction(action)
        self.addActions(list(kind.actions.values()))
        bar = self.menuBar()
        for old in bar.findChildren(QMenu):
            old.deleteLater()
        bar.clear()
        for title, entries in menus.menu_bar(self.tabs.kinds, kind).items():
            bar.addMenu(fill(QMenu(title, bar), entries, self.act))
        late = {menus.RECENT: self.files.fill_recent, menus.NEW_FROM: self.dialogs.fill_generators}
        for menu in bar.findChildren(QMenu):
            menu.aboutToShow.connect(
                partial(late[menu.title()], menu) if menu.title() in late else self.refresh
            )

    def _perform(self, command: Command, *_: object) -> None:
        tab = self.tabs.current
        tab.commit_typing()
        # One edit sends many signals, and each refresh would go through the whole selection.
        self._performing = True
        try:
            if not command.needs(subject := command.subject(tab)):
                tab.attempt(partial(command.run, subject))
        finally:
            self._performing = False
            self.refresh()
