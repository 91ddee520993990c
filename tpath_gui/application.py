"""Starts the window, and is the last stop for errors that nothing else caught."""

import gc
import logging
import os
import signal
import sys
from collections.abc import Sequence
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


def launch(files: Sequence[str]) -> int:
    named = any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))
    if sys.platform not in ("win32", "darwin") and not named:
        raise TPathError(f"the window needs a display, and DISPLAY is not set. {_NO_DISPLAY}")
    qInstallMessageHandler(partial(_hear_qt_starting, []))
    application = _Application(["tpath"])
    qInstallMessageHandler(None)
    prepare()
    window = application.window = MainWindow(None if files else "paper")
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
    if launcher.added():  # Wayland finds the icon by this name.
        QApplication.setDesktopFileName(launcher.NAME)
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    if home := os.environ.get("TPATH_HOME"):
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, home)
    QApplication.setStyle("Fusion")
    QApplication.setWindowIcon(QIcon(str(resource("icons", "application.svg"))))
    theme().apply()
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
            log = _log(kind, error, trace)
            summary = f"{kind.__name__}: {' '.join(str(error).split())[:200]}"
            text = f"Something went wrong inside T-Path ({summary}). Your work is still here."
            # An error in painting would come again with every repaint that the message causes.
            if text != self._window.tabs.current.message.notice.text:
                offers = (
                    [("Show Log", partial(QDesktopServices.openUrl, QUrl.fromLocalFile(log)))] if log else []
                )
                self._window.tabs.current.notify(text, "bad", offers)
                self._window.files.recovery.keep_now()
        finally:
            self._reporting = False


class _Application(QApplication):
    window: MainWindow | None = None
    launched = False

    def event(self, event: QEvent) -> bool:
        # macOS sends files that are dropped on the Dock's icon this way, and at launch the command line too.
        if isinstance(event, QFileOpenEvent) and self.window:
            echoed = os.path.realpath(event.file()) in map(os.path.realpath, sys.orig_argv)
            if event.file() and (self.launched or not echoed):
                self.window.files.open(event.file())
            return True
        return super().event(event)


class _AfterFirstPaint(QObject):
    def __init__(self, widget: QObject, then: "partial[None]") -> None:
        super().__init__(widget)
        self._then = then
        widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Paint:
            watched.removeEventFilter(self)
            QTimer.singleShot(0, self._then)
        return False


def _finish_launch(application: _Application, window: MainWindow, files: Sequence[str]) -> None:
    application.launched = True
    warm_up()
    window.files.recover()
    window.files.open(*files)


def _log(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> Path | None:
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


def _hear_qt_starting(said: list[str], kind: QtMsgType, _: object, message: str) -> None:
    """Qt aborts when it cannot reach the display, so leave first, with one line."""
    if kind == QtMsgType.QtFatalMsg:
        reason = (sys.platform == "linux" and libraries.diagnosis()) or " ".join(
            (said or [message])[0].split()
        )
        print(f"tpath: cannot open the window: {reason}. {_NO_DISPLAY}", file=sys.stderr, flush=True)
        os._exit(2)
    said.append(message)


def _end_on_signals(window: MainWindow) -> None:
    """Ctrl-C or a shutdown asks no questions: unsaved work comes back at the next launch."""

    def leave() -> None:
        window.files.recovery.close()
        QApplication.exit(130)

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: QTimer.singleShot(0, leave))
    # Python runs signal handlers only while it has control.
    heartbeat = QTimer(window, interval=300)
    heartbeat.timeout.connect(lambda: None)
    heartbeat.start()
