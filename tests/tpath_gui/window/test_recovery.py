import os
import subprocess
import sys
import textwrap
from dataclasses import replace
from pathlib import Path

import pytest

import solver
from tests.tpath_gui.window.user import User
from tpath_gui.application import ErrorReporter
from tpath_gui.document import recovery

ROOT = Path(__file__).parents[3]
# The real application, with a user who draws a vertex, names it, and keeps on nudging it.
DRAWING = textwrap.dedent("""
    import sys
    from PySide6.QtCore import QTimer
    from PySide6.QtTest import QTest
    from tests.tpath_gui.window.user import User
    from tpath_gui import application

    def draw(_, window, files):
        assert QTest.qWaitForWindowActive(window, 60_000)
        user = User(window)
        user.press("Ctrl+N", "N")
        user.type(sys.argv[1])
        timer = QTimer(window, interval=300)
        timer.timeout.connect(lambda: user.press("Down"))
        timer.start()

    application._finish_launch = draw
    sys.exit(application.launch([]))
""")


def copies(home):
    return list(home.glob("recovery/*/*.json"))


def recovered(window):
    window.files.recover()
    return [v.name for w in window.workspaces if w.file.modified for v in w.document.instance.vertices]


@pytest.fixture
def quick(monkeypatch):
    monkeypatch.setattr(recovery, "DELAY_MS", 1)


def test_work_comes_back_after_a_kill_but_not_from_a_copy_that_still_runs(qtbot, make_window, isolated):
    first, second = (
        subprocess.Popen([sys.executable, "-c", DRAWING, name], cwd=ROOT) for name in ("one", "two")
    )
    try:
        qtbot.waitUntil(lambda: len(copies(isolated)) == 2, timeout=60_000)
        first.kill()
        first.wait()
        window = make_window("paper")
        assert recovered(window) == ["one"]
        assert "recovered" in User(window).message
        assert (window.tabs.count(), window.isWindowModified()) == (1, True)
        second.terminate()
        second.wait()
        assert recovered(make_window()) == ["two"]
    finally:
        for process in (first, second):
            process.kill()
            process.wait()


def test_a_recovered_file_still_knows_its_place_and_notices_changes(
    qtbot, user, make_window, tmp_path, save_dialog
):
    path = tmp_path / "plan.json"
    save_dialog.append(path)
    user.press("Ctrl+S")
    user.fill(user.window.agent_controls.reward, "40")
    user.window.files.recovery.close()
    solver.save(replace(solver.load(path), reward=1000), path)
    again = make_window()
    again.files.recover()
    assert again.document.instance == user.window.document.instance
    assert again.workspace.path == path
    assert again.workspace.file.changed_on_disk()


@pytest.mark.parametrize("keys", ["Ctrl+S", "Ctrl+Z", "Ctrl+W", "Ctrl+Q"])
def test_work_that_was_saved_or_given_up_does_not_come_back(
    qtbot, quick, user, isolated, tmp_path, save_dialog, keys
):
    save_dialog.append(tmp_path / "plan.json")
    user.fill(user.window.agent_controls.reward, "40")
    qtbot.waitUntil(lambda: len(copies(isolated)) == 1, timeout=30_000)
    user.will_answer("Don't Save")
    user.press(keys)
    qtbot.waitUntil(lambda: not copies(isolated), timeout=30_000)


def test_the_user_hears_when_no_copy_can_be_kept(qtbot, quick, user, isolated):
    (isolated / "recovery").write_text("in the way")
    user.fill(user.window.agent_controls.reward, "40")
    qtbot.waitUntil(lambda: "would not survive a crash" in user.message, timeout=30_000)


def test_a_copy_from_the_first_release_comes_back(window, isolated, paper, tmp_path):
    origin = {"name": "plan", "path": str(tmp_path / "plan.json"), "stamp": "1:2"}
    (isolated / "recovery" / "gone").mkdir(parents=True)
    kept = replace(paper, file_extra={"course": "CS 1"})
    copy = replace(kept, file_extra={**kept.file_extra, "tpath_recovery": origin})
    solver.save(copy, isolated / "recovery" / "gone" / "work.json")
    window.files.recover()
    assert (window.document.instance, window.workspace.path) == (kept, tmp_path / "plan.json")


def test_a_damaged_copy_is_set_aside(user, window, isolated):
    (isolated / "recovery" / "gone").mkdir(parents=True)
    (isolated / "recovery" / "gone" / "work.json").write_text('{"directed": tr')
    assert recovered(window) == []
    assert "could not be recovered" in user.message
    assert (isolated / "damaged-work.json").read_text() == '{"directed": tr'


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_is_logged_and_shown_and_the_work_stays(user, window, isolated, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", ErrorReporter(window))
    monkeypatch.setattr(window.canvas.camera, "look", lambda *_, **__: 1 / 0)
    user.fill(window.agent_controls.reward, "40")
    user.tool("fit")
    assert "ZeroDivisionError" in user.message
    assert "Traceback" in (isolated / "errors.log").read_text(encoding="utf-8")
    assert window.document.instance.reward == solver.load(copies(isolated)[0]).reward == 40


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_no_display_is_one_clear_line():
    bare = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    for environment in (bare, bare | {"QT_QPA_PLATFORM": "absent"}):
        command = [sys.executable, "-m", "tpath_gui"]
        done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=60)
        assert (done.returncode, done.stderr.count("\n")) == (2, 1)
        assert "tpath solve" in done.stderr


def test_a_file_from_the_dock_opens_but_the_echo_of_the_command_line_does_not():
    script = textwrap.dedent("""
        from types import SimpleNamespace
        from PySide6.QtGui import QFileOpenEvent
        from tpath_gui.application import _Application

        application = _Application(["tpath", "-platform", "offscreen"])
        application.window = SimpleNamespace(files=SimpleNamespace(open=print))
        for name, application.launched in (("./given", False), ("dropped", False), ("given", True)):
            application.event(QFileOpenEvent(name))
    """)
    output = subprocess.check_output([sys.executable, "-c", script, "given"], cwd=ROOT)
    assert output.split() == [b"dropped", b"given"]
