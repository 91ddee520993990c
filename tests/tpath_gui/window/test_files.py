import errno
import os
import threading
from dataclasses import replace
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

import solver
from solver.formats.disk import write_atomically
from tpath_gui.document import file
from tpath_gui.graph.document import document
from tpath_gui.text import file_name


@pytest.fixture
def path(qtbot, window, tmp_path, paper):
    """A file that is open in the window."""
    path = tmp_path / "plan & co.json"
    solver.save(paper, path)
    window.files.open(path)
    qtbot.waitUntil(lambda: window.workspace.path == path, timeout=20_000)
    return path


def change(user, reward="40"):
    user.fill(user.window.agent_controls.reward, reward)


def test_the_title_shows_the_name_and_whether_it_has_changed(user, window, path):
    assert window.windowHandle().title() == "plan & co.json — T-Path"
    change(user)
    assert window.windowHandle().title() == "plan & co.json* — T-Path"
    user.press("Ctrl+S")
    assert (window.isWindowModified(), solver.load(path).reward) == (False, 40)
    user.press("Ctrl+Z")
    assert window.isWindowModified()


def test_save_takes_what_is_still_being_typed(user, path):
    user.press("Ctrl+R", "9", "Ctrl+S")
    assert solver.load(path).reward == 9
    user.pick("sa")
    user.press("7", "Ctrl+S")
    assert solver.load(path).arc["sa"].weight == 7
    user.press("Ctrl+3", "5", "Ctrl+S")
    assert solver.load(path).arc["sa"].weight == 5


def test_a_failure_among_several_files_is_still_shown(qtbot, user, window, tmp_path, paper):
    solver.save(paper, tmp_path / "good.json")
    window.files.open(tmp_path / "missing.json", tmp_path / "good.json")
    qtbot.waitUntil(lambda: window.workspace.name == "good", timeout=20_000)
    assert "missing.json" in user.message


def test_the_first_save_asks_for_a_name_and_the_file_becomes_recent(
    qtbot, user, window, tmp_path, save_dialog
):
    save_dialog.append(tmp_path / "week 1.2")
    user.press("Ctrl+S", "Ctrl+W")
    assert not window.document.instance.vertices
    user.menu("File", "Open Recent", "week 1.2.json")
    qtbot.waitUntil(lambda: window.workspace.name == "week 1.2", timeout=20_000)
    assert user.walk == "s-b-f-t"


def test_an_open_file_is_not_opened_twice(user, window, path):
    user.press("Ctrl+N")
    window.files.open(path.parent / "." / path.name)
    assert (window.tabs.count(), window.workspace.path) == (2, path)


@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent")  # Its replacement is missing from Qt 6.8.
def test_a_dropped_file_opens_and_an_import_is_never_saved_over(qtbot, user, window, tmp_path, save_dialog):
    source, text = tmp_path / "tasks.gv", "digraph { a -> b [weight=2]; b -> c [weight=1] }"
    source.write_text(text)
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(source))])
    how = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(window.windowHandle(), QDragEnterEvent(QPoint(300, 300), *how))
    QApplication.sendEvent(window.windowHandle(), QDropEvent(QPointF(300, 300), *how))
    qtbot.waitUntil(
        lambda: window.workspace.name == "tasks" and not window.workspace.arranger.running, timeout=30_000
    )
    assert (user.walk, user.steps, window.isWindowModified()) == ("a-b-c", [], False)
    save_dialog.append(tmp_path / "tasks.json")
    user.press("Ctrl+S")
    assert source.read_text() == text
    assert len(solver.load(tmp_path / "tasks.json").arcs) == 2


def test_arcs_pasted_as_text_join_the_graph(qtbot, user, window):
    QApplication.clipboard().setText("x -> y 3\ny -> z 4\n")
    user.press("Ctrl+V")
    qtbot.waitUntil(lambda: user.steps == ["Paste"], timeout=20_000)
    assert window.document.selection.vertices == {"x", "y", "z"}


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [('"1/2"', "7", "β"), ('"target": "d"', '"target": "q"', "unknown vertex"), ('"nodes"', "nodes", "line")],
)
def test_a_bad_file_leaves_open_work_untouched(qtbot, user, window, tmp_path, paper, old, new, reason):
    bad = tmp_path / "bad.json"
    solver.save(paper, bad)
    bad.write_text(
        bad.read_text().replace(old, new).replace('"beta": 0.5', '"beta": 7' if new == "7" else '"beta": 1')
    )
    change(user)
    before = window.document.instance
    window.files.open(bad)
    qtbot.waitUntil(lambda: bool(user.message), timeout=20_000)
    assert "bad.json" in user.message and reason in user.message
    assert (window.tabs.count(), window.document.instance) == (1, before)


@pytest.mark.parametrize(
    ("call", "code"), [("fsync", errno.ENOSPC), ("open", errno.EACCES)], ids=["full disk", "read-only folder"]
)
def test_a_failed_save_says_so_and_leaves_the_old_file_whole(
    user, window, path, monkeypatch, save_dialog, call, code
):
    def refuse(*_):
        raise OSError(code, os.strerror(code))

    old = path.read_bytes()
    change(user)
    with monkeypatch.context() as patch:
        patch.setattr(os, call, refuse)
        user.will_answer("Save")
        user.press("Ctrl+W")
    assert os.strerror(code).lower() in user.message.lower()
    assert (path.read_bytes(), list(path.parent.iterdir())) == (old, [path])
    assert window.isWindowModified()
    save_dialog.append(path.with_name("elsewhere.json"))
    user.click(window.page.message.buttons[0])
    assert solver.load(path.with_name("elsewhere.json")).reward == 40


@pytest.mark.parametrize(("answer", "reward"), [("Cancel", 1000), ("Overwrite", 40)])
def test_a_file_changed_on_disk_is_overwritten_only_if_the_user_says_so(user, path, paper, answer, reward):
    change(user)
    solver.save(replace(paper, reward=1000), path)
    asked = user.will_answer(answer)
    user.press("Ctrl+S")
    assert "Something else has changed" in asked[0]
    assert solver.load(path).reward == reward


def test_reloading_a_changed_file_can_be_undone(qtbot, user, window, path, paper):
    change(user)
    user.press("Ctrl+N")
    solver.save(replace(paper, reward=1000), path)
    user.press("Ctrl+W")
    assert "on disk" in user.message
    user.click(window.page.message.buttons[0])
    qtbot.waitUntil(lambda: window.document.instance.reward == 1000, timeout=20_000)
    assert not window.isWindowModified()
    user.press("Ctrl+Z", "Ctrl+S")
    assert solver.load(path).reward == 40


@pytest.mark.parametrize(
    ("answer", "stays", "reward"), [("Cancel", True, 36), ("Don't Save", False, 36), ("Save", False, 40)]
)
def test_quitting_asks_about_unsaved_work(user, window, path, answer, stays, reward):
    change(user)
    user.will_answer(answer)
    user.press("Ctrl+Q")
    assert (window.isVisible(), solver.load(path).reward) == (stays, reward)


@pytest.fixture
def slow_disk(monkeypatch, path):
    """Saves go to the background, and reach the disk once `go` is set, or fail if `full`."""
    disk = SimpleNamespace(go=threading.Event(), full=False)

    def write(*args):
        assert disk.go.wait(30)
        if disk.full:
            raise solver.InputError("the disk is full")
        write_atomically(*args)

    monkeypatch.setattr(document, "MOST_ITEMS_AT_ONCE", 0)
    monkeypatch.setattr(file, "write_atomically", write)
    yield disk
    disk.go.set()


def test_work_goes_on_during_a_large_save_and_stays_unsaved(qtbot, user, window, path, slow_disk):
    change(user, "40")
    user.press("Ctrl+S")
    assert window.isWindowModified()
    change(user, "50")
    with qtbot.waitSignal(window.workspace.file.saved, timeout=30_000):
        slow_disk.go.set()
    assert (solver.load(path).reward, window.isWindowModified()) == (40, True)
    user.press("Ctrl+Z")
    assert not window.isWindowModified()
    assert not window.workspace.file.changed_on_disk()


def test_a_second_save_waits_for_the_first_and_asks_nothing(user, window, path, slow_disk):
    change(user, "40")
    user.press("Ctrl+S")
    change(user, "50")
    asked = user.will_answer("Cancel")
    threading.Timer(0.05, slow_disk.go.set).start()
    user.press("Ctrl+S", "Ctrl+Q")
    assert (asked, solver.load(path).reward, window.isVisible()) == ([], 50, False)


@pytest.mark.parametrize("keys", [("Ctrl+S", "Ctrl+Q"), ("Ctrl+Q",)], ids=["under way", "on request"])
@pytest.mark.parametrize("full", [False, True])
def test_quitting_waits_for_a_large_save_and_stays_if_it_fails(user, window, path, slow_disk, keys, full):
    change(user)
    slow_disk.full = full
    user.will_answer("Save")
    user.press(*keys[:-1])
    threading.Timer(0.05, slow_disk.go.set).start()
    user.press(keys[-1])
    assert (window.isVisible(), solver.load(path).reward) == ((True, 36) if full else (False, 40))
    assert ("disk is full" in user.message, window.workspace.file.modified) == (full, full)


def test_a_crash_during_a_large_save_loses_nothing(user, window, make_window, slow_disk):
    change(user)
    user.press("Ctrl+S")
    window.files.recovery.close()
    again = make_window()
    again.files.recover()
    slow_disk.go.set()
    assert again.document.instance.reward == 40


@pytest.mark.parametrize(
    ("title", "name"), [("a/b: c?", "a b c"), ("Aux", "Aux_"), ("con.1", "con_.1"), ("Control", "Control")]
)
def test_a_proposed_name_is_allowed_on_every_system(title, name):
    assert file_name(title) == name
