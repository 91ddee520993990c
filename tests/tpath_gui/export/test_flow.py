from dataclasses import replace

import pytest
from PIL import Image
from PySide6.QtCore import QCoreApplication, QEvent, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QMessageBox

import solver
from tpath_gui.background.jobs import Job
from tpath_gui.graph.exporting.dialog import ExportDialog
from tpath_gui.tab import exporting
from tpath_gui.theme import theme

PATIENCE = 60_000


class User:
    """Works the dialog with real events. Only the system's file chooser is stood in for."""

    def __init__(self, window, qtbot, monkeypatch):
        self.window, self.qtbot, self.typed, self.proposed = window, qtbot, "", ""
        monkeypatch.setattr(QFileDialog, "getSaveFileName", self._choose_file)

    def _choose_file(self, parent, title, proposal, patterns):
        self.proposed = proposal
        return str(self.typed), patterns

    def open(self, title=""):
        self.window.front_actions["export"].trigger()
        (self.dialog,) = (each for each in self.window.findChildren(ExportDialog) if each.isVisible())
        return self.pick(title) if title else self.dialog

    def pick(self, title):
        formats = self.dialog.formats
        self.qtbot.keyClick(formats, Qt.Key.Key_Home)
        for _ in range(formats.count()):
            if formats.currentText() != title:
                self.qtbot.keyClick(formats, Qt.Key.Key_Down)
        assert formats.currentText() == title
        return self.dialog

    def click(self, widget):
        self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton)

    def save(self, path):
        self.typed = path
        self.click(self.dialog.save)

    def hear(self, words):
        message = self.window.page.message
        self.qtbot.waitUntil(lambda: words in message.notice.text, timeout=PATIENCE)
        return message

    def see_preview(self):
        self.qtbot.waitUntil(lambda: not self.dialog.preview.pending, timeout=PATIENCE)
        return self.dialog.preview

    def solve(self):
        solution = self.window.workspace.solution
        self.window.front_actions["solve"].trigger()
        self.qtbot.waitUntil(lambda: solution.has_edits and not solution.running, timeout=PATIENCE)
        return solution.plan


@pytest.fixture
def user(window, qtbot, monkeypatch):
    return User(window, qtbot, monkeypatch)


def test_a_png_is_as_previewed_and_white_in_the_dark_theme(user, qtbot, tmp_path, request):
    theme().choose("dark")
    request.addfinalizer(lambda: theme().choose("system"))
    dialog = user.open()
    assert [each.isEnabled() for each in dialog.views.buttons] == [True, False, False]
    plain = user.see_preview().product.summary
    qtbot.keyClick(dialog.flags["legend"], Qt.Key.Key_Space)
    user.see_preview()
    summary = dialog.summary.text()
    assert summary != plain
    user.save(tmp_path / "figure 1.5")
    user.hear("Exported figure 1.5.png")
    picture = Image.open(tmp_path / "figure 1.5.png")
    assert summary == f"{picture.width:,} × {picture.height:,} pixels"
    assert picture.getpixel((0, 0)) == (255, 255, 255)
    assert user.open().flags["legend"].isChecked()
    user.save("")
    assert user.dialog.isVisible()
    assert user.proposed.startswith(str(tmp_path))
    user.dialog.close()


def test_a_graph_file_holds_the_graph_as_edited_or_as_drawn(user, window, tmp_path):
    plan, drawn = user.solve(), window.document.instance
    assert user.open().request.view == "edits"
    assert user.pick("GraphML").request.view == "edited"
    assert user.pick("SVG picture").request.view == "edits"
    user.pick("T-Path graph (JSON)")
    user.save(tmp_path / "after.json")
    user.hear("Exported after.json")
    assert user.proposed.endswith("-edited.json")
    assert solver.load(tmp_path / "after.json") == drawn.edited(plan)
    user.click(user.open().views.buttons[0])
    user.save(tmp_path / "before.dot")
    user.hear("Exported before.dot")
    assert [arc.key for arc in solver.load(tmp_path / "before.dot").arcs] == [arc.key for arc in drawn.arcs]
    assert window.document.instance is drawn
    assert window.workspace.path is None


def test_a_failure_is_told_and_can_be_made_good(user, tmp_path):
    user.open("SVG picture")
    user.save(tmp_path / "gone" / "a.svg")
    message = user.hear("its folder does not exist")
    assert message.notice.tone == "bad"
    user.typed = tmp_path / "a.svg"
    user.click(message.buttons[0])
    user.hear("Exported a.svg")
    assert b"<svg" in (tmp_path / "a.svg").read_bytes()


def test_an_added_extension_does_not_overwrite_unasked(user, tmp_path, monkeypatch):
    (tmp_path / "a.png").write_text("old")
    monkeypatch.setattr(QMessageBox, "exec", lambda box: QMessageBox.StandardButton.Cancel)
    dialog = user.open()
    user.save(tmp_path / "a")
    assert dialog.isVisible()
    assert (tmp_path / "a.png").read_text() == "old"
    dialog.close()


def test_cancel_leaves_the_old_file_whole(user, window, tmp_path, monkeypatch):
    monkeypatch.setattr(exporting, "_PROGRESS_DELAY_MS", 0)
    (tmp_path / "a.gif").write_text("old")
    user.open("Animated GIF")
    user.save(tmp_path / "a.gif")
    user.click(user.hear("%").buttons[0])
    user.hear("cancelled")
    assert not any(job.running for job in window.findChildren(Job))
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.gif", "old")]


def test_an_export_outlives_its_tab(user, window, qtbot, tmp_path):
    user.open("PDF slides")
    user.save(tmp_path / "a.pdf")
    window.close_tab(0)
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    qtbot.waitUntil(lambda: not any(job.running for job in window.findChildren(Job)), timeout=PATIENCE)
    assert (tmp_path / "a.pdf").read_bytes().count(b"/MediaBox") == 5


def test_an_unfinished_drawing_has_pictures_but_no_playback(user, window):
    window.document.edit("Clear Goal", replace(window.document.instance, goal=None))
    dialog = user.open("Animated GIF")
    assert "goal" in user.see_preview().error
    assert not dialog.save.isEnabled()
    user.pick("PDF picture")
    assert not user.see_preview().image.isNull()
    assert dialog.save.isEnabled()
    assert not dialog.flags["walk"].isEnabled()
    dialog.close()


def test_copying_a_picture_and_tikz(user, window):
    clipboard = QGuiApplication.clipboard()
    window.front_actions["copy-picture"].trigger()
    message = user.hear("Copied the PNG")
    assert f"{clipboard.image().width():,} × {clipboard.image().height():,}" in message.notice.text
    user.click(user.open("TikZ picture").copy)
    user.hear("Copied the TikZ")
    assert r"\begin{tikzpicture}" in clipboard.text()
    clipboard.clear()
