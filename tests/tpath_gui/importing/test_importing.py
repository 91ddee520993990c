import subprocess
import sys
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

import solver
from solver.formats import native
from solver.formats.choices import Choices
from tpath_gui.background.jobs import Job
from tpath_gui.graph.import_bar import ImportBar
from tpath_gui.importing import work
from tpath_gui.importing.opener import Opener

WAIT = 30_000


@pytest.fixture
def file(tmp_path):
    def write(content, name="plan.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write


@pytest.fixture
def click(qtbot):
    def press(button):
        assert button.isVisible() and button.isEnabled()
        qtbot.mouseClick(button, Qt.MouseButton.LeftButton)

    return press


@pytest.fixture
def choose(qtbot):
    def pick(box, text):
        assert box.isVisible()
        box.showPopup()
        box.view().setCurrentIndex(box.model().index(box.findText(text), 0))
        qtbot.keyClick(box.view(), Qt.Key.Key_Return)

    return pick


@pytest.fixture
def show(qtbot, window, file):
    """Open a text as a file, and give its document and bar once it is laid out."""

    def open_text(text):
        with qtbot.waitSignal(window.files.opener.opened, timeout=WAIT):
            window.files.open(file(text, "graph.txt"))
        if window.page.kind.name == "schedule":
            window.front_actions["read-graph"].trigger()
        qtbot.waitUntil(lambda: not window.workspace.arranger.running, timeout=WAIT)
        return window.workspace.document, window.tabs.currentWidget().findChild(ImportBar)

    return open_text


@pytest.fixture
def preview_of(qtbot, window, file):
    def open_preview(content):
        window.files.open(file(content))
        qtbot.waitUntil(lambda: window.files.opener.preview is not None, timeout=WAIT)
        return window.files.opener.preview

    return open_preview


def settle(qtbot, widget):
    qtbot.waitUntil(lambda: not widget.findChild(Job).running, timeout=WAIT)


def arcs(instance):
    return [(arc.source, arc.target, arc.weight) for arc in instance.arcs]


def test_a_queue_goes_on_past_a_bad_file(qtbot, window, file, paper, tmp_path):
    solver.save(paper, tmp_path / "paper.json")
    opener, heard = Opener(window), []
    opener.opened.connect(lambda opened: heard.append((opened.name, opened.native)))
    opener.failed.connect(heard.append)
    opener.open(file("digraph { a -> ", "bad.dot"))
    opener.open(tmp_path / "paper.json")
    opener.open(file((tmp_path / "paper.json").read_bytes(), "misnamed.dot"))
    opener.paste("a -> b 2")
    qtbot.waitUntil(lambda: len(heard) == 4, timeout=WAIT)
    assert heard[0].startswith("bad.dot: line 1: broken DOT")
    assert heard[1:] == [("paper", True), ("misnamed", False), ("Pasted graph", False)]


def test_the_windows_limit_is_named(file, monkeypatch):
    monkeypatch.setattr(work, "MOST_ARCS", 1)
    opened = work.read(file("from,to\na,b\nb,c"), Choices())
    assert "2 arcs, past the window's limit of 1" in opened.error and not opened.needs_preview


def test_the_reader_places_only_a_graph_without_positions(file, paper):
    placement = work.read(file("from,to\na,b"), Choices()).placement
    assert placement["a"][0] < placement["b"][0]
    assert not work.read(file(native.dumps(paper), "paper.json"), Choices()).placement


def test_reading_needs_no_qt():
    code = (
        "import sys, tpath_gui.importing.work, tpath_gui.commands.convert; sys.exit('PySide6' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_choosing_columns_in_the_preview(qtbot, window, preview_of, choose, click):
    preview = preview_of("old;new;hours;price\n<b>;b;1.500;7\n")
    assert not preview.confirm.isEnabled() and "unclear which columns" in preview.outcome.text()
    assert preview.table.item(0, 0).text() == "<b>"
    for name, text in (("source", "new"), ("target", "old"), ("weight", "hours")):
        choose(preview.form.boxes[name], text)
        settle(qtbot, preview)
    assert "could mean 1.5 or 1500" in preview.outcome.text()
    choose(preview.form.boxes["decimal"], "Comma: 1.234,5")
    settle(qtbot, preview)
    click(preview.confirm)
    assert arcs(window.workspace.document.instance) == [("b", "<b>", 1500)]
    assert window.workspace.path is None


def test_a_table_without_a_header_can_be_read_as_tasks(qtbot, window, preview_of, choose, click):
    preview = preview_of("a,b\nb,c\n")
    assert "a → b (1)" in preview.outcome.text()
    choose(preview.form.boxes["target"], "column 1")
    settle(qtbot, preview)
    assert "b → a (1)" in preview.outcome.text()
    choose(preview.form.boxes["rows"], "A task of a graph")
    settle(qtbot, preview)
    assert preview.form.boxes["task"].currentText() == "column 1"
    click(preview.confirm)
    assert arcs(window.workspace.document.instance) == [("b", "a", 1), ("c", "b", 1)]


def test_escape_while_reading_again_opens_nothing(qtbot, window, preview_of, choose):
    preview = preview_of("from,to\nПлан,Итог".encode("cp1251"))
    choose(preview.form.boxes["encoding"], "Cyrillic (windows-1251)")
    qtbot.keyClick(preview, Qt.Key.Key_Escape)
    assert window.files.opener.preview is None and len(window.workspaces) == 1


def test_a_sound_native_graph_has_no_bar(window):
    assert not window.tabs.currentWidget().findChild(ImportBar).isVisible()


def test_a_native_graph_with_a_cycle_offers_its_repair(window, file, paper, click):
    looped = replace(paper, arcs=(*paper.arcs, solver.Arc("f", "s", "back")))
    window.files.open(file(native.dumps(looped), "looped.json"))
    click(window.page.import_bar.cycles.buttons["Delete"])
    assert window.document.instance.arcs == paper.arcs


def test_repairs_are_one_undo_step_each(qtbot, show, click):
    document, bar = show("digraph { s -> a [cost=-1]; a -> b -> a; b -> t; t -> s [style=invis] }")
    before = document.instance
    click(bar.negatives.buttons["Select"])
    assert document.selection.arcs == {"e1"}
    for line, text in ((bar.negatives, "Set to 0"), (bar.invisible, "Delete"), (bar.cycles, "Reverse")):
        click(line.buttons[text])
        settle(qtbot, bar)
        assert not line.isVisible()
    assert solver.simulate(document.instance).outcome == "complete"
    assert document.undo_stack.count() == 3
    document.undo_stack.setIndex(0)
    assert document.instance == before and bar.cycles.isVisible() and bar.invisible.isVisible()


def test_picking_the_start_and_joining_the_sinks(qtbot, show, choose, click):
    document, bar = show("a -> m\nb -> m\nm -> x\nm -> y")
    assert "no weights" in bar.notes.text.text()
    choose(bar.ends.boxes["start"], "b")
    click(bar.ends.buttons["Join All"])
    settle(qtbot, bar)
    assert (document.instance.start, document.instance.goal) == ("b", "goal") and not bar.ends.isVisible()
    document.undo_stack.undo()
    assert "goal" not in document.instance.vertex and bar.ends.boxes["goal"].isVisible()
    click(bar.dismiss)
    assert not bar.isVisible()


def test_the_first_tasks_cost_and_importing_again(qtbot, show, choose, click):
    document, bar = show("task,duration,risk,predecessors\na,2,7,\nb,3,8,a")
    click(bar.notes.buttons["Join to a Start"])
    assert arcs(document.instance) == [("a", "b", 3), ("start", "a", 2)]
    assert "No arc enters" not in bar.notes.text.text()
    click(bar.notes.buttons["Options…"])
    choose(bar.preview.form.boxes["weight"], "risk")
    settle(qtbot, bar.preview)
    click(bar.preview.confirm)
    settle(qtbot, bar)
    assert arcs(document.instance) == [("a", "b", 8)]
    document.undo_stack.undo()
    assert document.instance.start == "start"
