from pathlib import Path

import pytest
from PySide6.QtCore import QCoreApplication, QSettings

import solver
from tpath_gui import jobs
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
