import pytest
from PySide6.QtWidgets import QFileDialog

from tests.tpath_gui.window.user import User


@pytest.fixture
def user(window):
    return User(window)


@pytest.fixture
def newcomer(make_window):
    """A user before an empty canvas."""
    return User(make_window())


@pytest.fixture
def save_dialog(monkeypatch):
    """Paths that the system's Save dialog will return, in turn."""
    paths = []
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(paths.pop(0)), ""))
    return paths
