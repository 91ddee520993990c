"""Starts the window, and is the last stop for errors that nothing else caught."""

import gc
import logging
import os
import signal
import sys
from collections.abc import Callable, Sequence
from functools import partial
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QObject, QSettings, QTimer, QtMsgType, QUrl, qInstallMessageHandler
from PySide6.QtGui import QDesktopServices, QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from solver import TPathError
from tpath_gui.background import jobs
from tpath_gui.desktop import launcher, libraries
from tpath_gui.document.recovery import data_folder
from tpath_gui.graph.workspace.solution import warm_up
from tpath_gui.paths import resource
from tpath_gui.theme import theme
from tpath_gui.window import MainWindow

_NO_DISPLAY = "Commands such as `tpath solve FILE` work without one; see `tpath --help`."
_DISPLAY_VARIABLES = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
_INTERRUPTED_STATUS = 130


def launch(files: Sequence[str]) -> int:
    """Show the window with these files, or the paper's example, and return the exit status at its end."""
    has_display = any(os.environ.get(name) for name in _DISPLAY_VARIABLES)
    if sys.platform not in ("win32", "darwin") and not has_display:
        raise TPathError(f"the window needs a display, and DISPLAY is not set. {_NO_DISPLAY}")
    qInstallMessageHandler(partial(_exit_if_qt_cannot_start, []))
    application = _Application(["tpath"])
    qInstallMessageHandler(None)
    prepare()
    window = MainWindow(None if files else "paper")
    application.window = window
    sys.excepthook = ErrorReporter(window)
    _end_on_signals(window)
    window.present()
    _AfterFirstPaint(window.tabs.current, partial(_finish_launch, application, window, files))
    status = application.exec()
    jobs.shut_down()
    return status


def prepare() -> None:
    """Give the QApplication its name, settings and look."""
    QApplication.setOrganizationName("T-Path")
    QApplication.setApplicationName("T-Path")
    if launcher.is_added():  # Wayland finds the icon by this name.
        QApplication.setDesktopFileName(launcher.NAME)
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    if home := os.environ.get("TPATH_HOME"):
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, home)
    QApplication.setStyle("Fusion")
    QApplication.setWindowIcon(QIcon(str(resource("icons", "application.svg"))))
    theme().apply()
    _tune_interpreter()


def _tune_interpreter() -> None:
    """Keep Python's garbage collector and its threads from holding up the window."""
    # A full collection would walk every imported module, and cost a frame.
    gc.freeze()
    # Opening a large graph makes objects by the hundred thousand, and next to no garbage.
    # A collection holds the window for as long as it takes, so keep them small, and full ones rare.
    gc.set_threshold(10_000, 3, 1000)
    # While another thread saves or edits a large graph, each call from Qt into Python waits this long.
    sys.setswitchinterval(0.0002)


class ErrorReporter:
    """An exception hook that logs the error, secures unsaved work, and says so in the window."""

    def __init__(self, window: MainWindow) -> None:
        self._window = window
        self._reporting = False

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        sys.__excepthook__(kind, error, trace)
        if self._reporting:
            return
        self._reporting = True
        try:
            self._report(kind, error, trace)
        finally:
            self._reporting = False

    def _report(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        log = _log(kind, error, trace)
        one_line = " ".join(str(error).split())
        summary = f"{kind.__name__}: {one_line[:200]}"
        text = f"Something went wrong inside T-Path ({summary}). Your work is still here."
        tab = self._window.tabs.current
        # An error in painting would come again with every repaint that the message causes.
        if text == tab.message.notice.text:
            return
        offers = []
        if log is not None:
            offers.append(("Show Log", partial(QDesktopServices.openUrl, QUrl.fromLocalFile(log))))
        tab.notify(text, "bad", offers)
        self._window.files.recovery.keep_now()


class _Application(QApplication):
    """The application, which also opens the files that macOS sends it."""

    window: MainWindow | None = None
    launched = False

    def event(self, event: QEvent) -> bool:
        # macOS sends files that are dropped on the Dock's icon this way, and at launch the command line too.
        if isinstance(event, QFileOpenEvent) and self.window:
            on_command_line = os.path.realpath(event.file()) in map(os.path.realpath, sys.orig_argv)
            if event.file() and (self.launched or not on_command_line):
                self.window.files.open(event.file())
            return True
        return super().event(event)


class _AfterFirstPaint(QObject):
    """Calls a function once, just after a widget has first been painted."""

    def __init__(self, widget: QObject, then: Callable[[], None]) -> None:
        super().__init__(widget)
        self._then = then
        widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Paint:
            watched.removeEventFilter(self)
            QTimer.singleShot(0, self._then)
        return False


def _finish_launch(application: _Application, window: MainWindow, files: Sequence[str]) -> None:
    """Do what can wait until the user sees the window."""
    application.launched = True
    warm_up()
    window.files.recover()
    window.files.open(*files)


def _log(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> Path | None:
    """Add an error to the log, and return the log's path, or None if it cannot be written."""
    path = data_folder() / "errors.log"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(path, maxBytes=1_000_000, backupCount=1, encoding="utf-8")
    except OSError:
        return None
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    handler.emit(logging.makeLogRecord({"msg": "Unexpected error", "exc_info": (kind, error, trace)}))
    handler.close()
    return path


def _exit_if_qt_cannot_start(messages: list[str], kind: QtMsgType, _: object, message: str) -> None:
    """Collect Qt's messages. It aborts when it cannot reach the display, so leave first, with one line."""
    messages.append(message)
    if kind != QtMsgType.QtFatalMsg:
        return
    reason = libraries.diagnosis() if sys.platform == "linux" else ""
    if not reason:
        reason = " ".join(messages[0].split())
    print(f"tpath: cannot open the window: {reason}. {_NO_DISPLAY}", file=sys.stderr, flush=True)
    os._exit(2)


def _end_on_signals(window: MainWindow) -> None:
    """Ctrl-C or a shutdown asks no questions: unsaved work comes back at the next launch."""

    def leave() -> None:
        window.files.recovery.close()
        QApplication.exit(_INTERRUPTED_STATUS)

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: QTimer.singleShot(0, leave))
    # Python runs signal handlers only while it has control.
    heartbeat = QTimer(window, interval=300)
    heartbeat.timeout.connect(lambda: None)
    heartbeat.start()
