import gc
import re
from collections import Counter
from dataclasses import replace

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QLabel, QMenu, QWidget

from solver import simulate, solve
from solver.formats import native
from solver.generators import generate
from tests.tpath_gui.window.user import wait_for_layout
from tpath_gui.graph.docks import PANELS
from tpath_gui.graph.document import edits
from tpath_gui.layout import place_missing
from tpath_gui.paths import resource
from tpath_gui.picture.style import DARK, LIGHT
from tpath_gui.theme import theme
from tpath_gui.window import MainWindow
from tpath_gui.window.examples import EXAMPLES, load_example


@pytest.mark.parametrize("kind", ["graph", "schedule"])
def test_every_command_is_in_a_menu_and_no_key_is_taken_twice(window, kind):
    window.front_actions[f"new-{kind}"].trigger()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    menus = window.findChildren(QMenu)
    listed = {action.objectName() for menu in menus for action in menu.actions()}
    assert window.front_actions.keys() - listed <= {"delete-tasks"}  # That one is in a context menu.
    keys = Counter(key.toString() for action in window.front_actions.values() for key in action.shortcuts())
    assert [key for key, uses in keys.items() if uses > 1] == []
    for menu in menus:
        letters = re.findall(r"&(\w)", " ".join(action.text() for action in menu.actions()).lower())
        assert len(letters) == len(set(letters)), menu.title()


def test_a_disabled_command_says_why(newcomer):
    act = newcomer.window.front_actions
    disabled = [name for name, action in act.items() if not action.isEnabled()]
    assert {"solve", "play", "undo", "critical", "apply"} <= set(disabled)
    assert all(act[name].toolTip().endswith(".</p>") for name in disabled)
    assert "No start vertex is set" in act["solve"].toolTip()


def nameless(window):
    return [
        (type(widget), type(widget.parent()))
        for widget in window.findChildren(QWidget)
        if widget.isVisible() and not widget.focusProxy()
        if isinstance(widget, QAbstractButton) or widget.focusPolicy() & Qt.FocusPolicy.TabFocus
        if not (widget.accessibleName() or (isinstance(widget, QAbstractButton) and widget.text()))
    ]


def test_controls_have_accessible_names(qtbot, user, window):
    user.press("Ctrl+Return", "Ctrl+F")
    qtbot.waitUntil(window.front_actions["apply"].isEnabled, timeout=30_000)
    for name in PANELS:
        window.docks.show_panel(name)
        assert nameless(window) == []
    window.docks.show_solver_options()
    window.docks.show_panel("Selection")
    user.pick("a", "sb")
    assert nameless(window) == []


def test_space_presses_a_focused_button_instead_of_playing(user, window):
    window.toolbar.button("tool-arc").setFocus()
    user.press("Space")
    assert (window.canvas.tool, window.canvas.player.playing) == ("arc", False)


def test_each_tab_has_its_own_state(user, window):
    user.fill(window.agent_controls.reward, "7")
    user.press("Space", "Ctrl+N")
    first = window.workspaces[0]
    assert not first.canvas.player.playing
    assert (window.agent_controls.reward.text(), window.front_actions["undo"].isEnabled()) == ("", False)
    user.press("Ctrl+W")
    assert window.workspace is first
    assert (window.agent_controls.reward.text(), window.front_actions["undo"].text()) == (
        "7",
        "&Undo Set Reward",
    )


def test_the_window_remembers_its_shape_and_preferences(user, window, make_window):
    user.press("Ctrl+3")
    user.menu("View", "Motion")
    window.docks.solution.close()
    window.resize(700, 560)
    window.close()
    again = type(window)()
    assert (again.width(), again.height()) == (max(700, window.minimumWidth()), 560)
    again.show()
    assert again.docks.solution.isHidden()
    assert again.docks.details.panels["Arcs"].isVisible()
    assert not again.front_actions["motion"].isChecked()
    again.close()
    again.deleteLater()


def test_the_first_window_fits_a_small_screen(qtbot, styled):
    window = MainWindow()
    qtbot.addWidget(window)
    screen = window.screen().availableSize()
    assert screen.width() < 1280 and window.height() <= screen.height() - 40
    window.present()
    assert window.isMaximized()


def test_the_solver_options_leave_the_docks_as_they_were(qtbot, user, window):
    user.press("Ctrl+Return")
    qtbot.waitUntil(window.front_actions["apply"].isEnabled, timeout=30_000)
    height = window.docks.details.height()
    for _ in range(2):
        user.click(window.docks.solution_panel.options_button)
    assert window.docks.details.height() == height


def test_play_and_solve_stay_in_sight_in_a_narrow_window(window):
    window.open_example("range")
    window.resize(900, 560)
    wait_for_layout()
    assert window.width() == 900
    assert window.toolbar.button("solve").isVisible()


def test_themes(user, window, monkeypatch):
    def backdrop():
        return window.grab().toImage().pixelColor(window.width() - 4, 4).name()

    size = window.canvas.size()
    user.menu("View", "Theme", "Dark")
    assert (backdrop(), window.canvas.size()) == (DARK.window, size)
    user.menu("View", "Theme", "Follow the System")
    assert backdrop() == LIGHT.window
    hints = QGuiApplication.styleHints()
    for scheme, colours in ((Qt.ColorScheme.Dark, DARK), (Qt.ColorScheme.Light, LIGHT)):
        monkeypatch.setattr(type(hints), "colorScheme", lambda _, scheme=scheme: scheme)
        hints.colorSchemeChanged.emit(scheme)
        assert (theme().colours, backdrop()) == (colours, colours.window)


def test_no_widget_can_be_collected_while_the_theme_changes(user):
    collecting = []

    class Witness(QLabel):
        def changeEvent(self, event):
            collecting.append(gc.isenabled())

    witness = Witness()
    witness.ensurePolished()
    collecting.clear()
    user.menu("View", "Theme", "Dark")
    user.menu("View", "Theme", "Follow the System")
    assert False in collecting and gc.isenabled()


def test_the_gallery_opens_an_example_with_its_notes(user, window):
    user.press("Ctrl+Shift+O")
    gallery = window.findChild(QDialog)
    user.click(gallery.cards["lure"])
    assert not gallery.isVisible()
    assert window.windowTitle().startswith("A lure")
    assert "never walked" in window.docks.details.panels["Selection"].notes.toPlainText()


@pytest.mark.parametrize(
    ("name", "outcome", "deletions", "additions"),
    [
        ("paper", "missed-critical", 1, 1),
        ("procrastination", "missed-critical", 1, 0),
        ("deadline", "abandoned", 1, 0),
        ("lure", "abandoned", 0, 1),
        ("tie", "missed-critical", 1, 0),
        ("range", "abandoned", 2, 0),
        ("onboarding", "missed-critical", 2, 1),
    ],
)
def test_examples_do_what_their_notes_say(name, outcome, deletions, additions):
    instance = load_example(name)
    plan = solve(instance).plan
    assert (simulate(instance).outcome, len(plan.delete), len(plan.add)) == (outcome, deletions, additions)
    assert name != "lure" or plan.add[0] not in simulate(instance, plan).path
    assert name in EXAMPLES
    assert native.dumps(instance) == resource("examples", f"{name}.json").read_text(encoding="utf-8")


@pytest.mark.parametrize(("key", "words"), [("F1", "present-biased"), ("Ctrl+/", "Ctrl+Return")])
def test_help(user, window, key, words):
    user.press(key)
    dialog = window.findChild(QDialog)
    assert dialog.isVisible() and not dialog.isModal()
    assert words in dialog.browser.toPlainText()


def test_long_names_leave_the_verdict_its_point(user, window):
    name = "a step that has a long name, as those in spreadsheets often do"
    window.document.edit("Rename", edits.rename(window.document.instance, "e", name))
    assert user.verdict == "The agent reaches t but skips 1 critical arc."
    assert window.page.verdict.detail.text().startswith(f"It is b → {name}.")


def test_a_message_offers_a_way_on(user, window):
    taken = []
    size = window.canvas.size()
    window.workspace.notify("<b>R&D</b>", "warning", [("Go on", lambda: taken.append(1))])
    assert user.message == "<b>R&D</b>"
    user.click(window.page.message.buttons[0])
    assert (taken, user.message, window.canvas.size()) == ([1], "", size)


def test_new_from_opens_a_generated_graph_in_a_tab(qtbot, user, window):
    user.menu("File", "New from", "k-Sum")
    dialog = window.findChild(QDialog)
    user.click(next(button for button in dialog.findChildren(QAbstractButton) if button.text() == "Create"))
    qtbot.waitUntil(lambda: window.workspace.name.startswith("k-Sum"), timeout=30_000)
    assert "skips the critical arc" in user.verdict


def test_a_long_reason_leaves_three_long_edits_in_sight_and_gives_the_room_back(qtbot, user, window):
    stages = generate("stages", stages=30, critical=15)
    names = tuple(replace(v, label=f"A task with the long name {v.id}") for v in stages.vertices)
    workspace = window.add_tab(place_missing(replace(stages, vertices=names)))
    user.tool("solve")
    qtbot.waitUntil(lambda: workspace.solution.proved, timeout=30_000)
    listed, height = window.docks.solution_panel.edits, window.docks.details.height()
    user.click(listed.viewport(), listed.visualItemRect(listed.item(0)).center())
    qtbot.waitUntil(lambda: "Without this edit" in window.docks.solution_panel.detail.text(), timeout=30_000)
    QApplication.processEvents()
    assert window.docks.details.height() < height
    assert listed.visualItemRect(listed.item(2)).bottom() <= listed.viewport().height()
    user.press("Ctrl+Shift+A")
    assert window.docks.details.height() == height


def test_focus_is_offered_after_a_solve_that_is_too_small_to_read(qtbot, user, window, paper):
    far = {vertex.id: (30 * vertex.x, 30 * vertex.y) for vertex in paper.vertices}
    window.add_tab(edits.place(paper, far))
    user.press("F5")
    qtbot.waitUntil(lambda: "Focus" in user.message, timeout=60_000)
    user.press("X")
    assert (window.canvas.focus.wanted, window.front_actions["focus"].isChecked(), user.message) == (
        True,
        True,
        "",
    )
    user.tool("focus")
    assert not window.canvas.focus.wanted


def test_names_as_mathematics_is_remembered(user, window, make_window):
    user.menu("View", "Names as Mathematics")
    assert window.canvas.mathematics and make_window().canvas.mathematics


def test_solve_stays_in_sight_when_a_range_widens_the_toolbar(user, window):
    window.resize(window.toolbar.sizeHint().width(), 720)
    window.open_example("range")
    wait_for_layout()
    user.tool("solve")
    assert window.workspace.solution.running or window.workspace.solution.result
