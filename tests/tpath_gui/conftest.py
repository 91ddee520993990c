from pathlib import Path

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QSettings
from PySide6.QtGui import QGuiApplication

import solver
from tests.tpath_gui.window.user import Window
from tpath_gui import application
from tpath_gui.background import jobs
from tpath_gui.layout import place_missing


@pytest.fixture(autouse=True)
def isolated(tmp_path_factory, monkeypatch):
    """Keep settings, recovery files and logs away from the user's own, and leave no job running."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("TPATH_HOME", str(home))
    QCoreApplication.setOrganizationName("T-Path")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(home))
    yield home
    jobs.shut_down()


@pytest.fixture
def paper():
    """The paper's example, with positions."""
    return place_missing(solver.load(Path(__file__).parents[1] / "data" / "paper-figure-1.json"))


@pytest.fixture(scope="session")
def styled(qapp):
    application.prepare()


@pytest.fixture
def make_window(qtbot, styled, isolated):
    """Makes shown, active windows, and at the end closes them without asking about unsaved work."""
    made = []
    QGuiApplication.clipboard().clear()

    def make(example=None):
        window = Window(example)
        made.append(window)
        window.resize(1280, 720)
        window.show()
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow, timeout=30_000)
        return window

    yield make
    for window in made:
        for tab in window.tabs.all:
            tab.apply_accepted_changes()
            tab.undo_stack.setClean()
        window.close()
        window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def window(make_window):
    """The window with the paper's example."""
    return make_window("paper")
