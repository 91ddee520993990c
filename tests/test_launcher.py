"""run.py, with the installers replaced by a record of what it would have run."""

import os
import sys

import pytest

import run


@pytest.fixture
def calls(tmp_path, monkeypatch):
    made = []
    (tmp_path / "pyproject.toml").write_text("first")
    (python := tmp_path / "python").touch()
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "ENVIRONMENT", tmp_path)
    monkeypatch.setattr(run, "PYTHON", python)
    monkeypatch.setattr(run.subprocess, "call", lambda command, **_: made.append(command) or 0)
    return made


def test_it_installs_once_and_again_when_the_requirements_change(calls, tmp_path):
    def installs():
        run.prepare_environment("")
        return sum("install" in command for command in calls)

    assert [installs(), installs()] == [1, 1]
    (tmp_path / "pyproject.toml").write_text("second")
    assert installs() == 2


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system packages")
@pytest.mark.parametrize("user", [0, 1000])
def test_a_missing_library_is_installed_by_root_and_named_to_others(calls, monkeypatch, capsys, user):
    monkeypatch.setattr(run, "loads", lambda library: library != "libxcb-cursor.so.0")
    monkeypatch.setattr(run.shutil, "which", lambda name: name == "apt-get")
    monkeypatch.setattr(os, "geteuid", lambda: user)
    run.prepare_system()
    if user:
        assert not calls and "sudo apt-get install" in capsys.readouterr().err
    else:
        assert len(calls) == 1 and "libxcb-cursor0" in calls[0]
