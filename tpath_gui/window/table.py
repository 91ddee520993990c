"""Every command of the window, once. Menus, the toolbar, keys and the shortcut sheet all come from here."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, get_args

from PySide6.QtGui import QAction, QKeySequence

from tpath_gui.document import marking
from tpath_gui.document.edits import MARKS, Mark
from tpath_gui.text import sentence
from tpath_gui.theme import Choice, theme
from tpath_gui.window import editing
from tpath_gui.window.actions import Command, Key
from tpath_gui.window.docks import PANELS

if TYPE_CHECKING:
    from tpath_gui.window.main_window import MainWindow

Row = Command["MainWindow"]
Need = Callable[["MainWindow"], str]
Std = QKeySequence.StandardKey


def commands() -> Iterator[Row]:
    for group in (_file, _edit, _view, _graph, _agent, _solve, _help):
        yield from group()


def _row(name: str, text: str, run: Callable[["MainWindow"], object], *keys: Key, **more: Any) -> Row:
    return Command(name, text, run, keys, **more)


def _unless(holds: Callable[["MainWindow"], object], reason: str) -> Need:
    return lambda w: "" if holds(w) else reason


def _on_document(function: Callable[..., Any], *args: object) -> Callable[["MainWindow"], Any]:
    return lambda w: function(w.document, *args)


def _walk(w: "MainWindow") -> str:
    faults = w.workspace.live.faults
    return " ".join(sentence(fault.message) for fault in faults)


def _playable(w: "MainWindow") -> str:
    return _walk(w) or ("" if w.canvas.player.available else "The agent's walk is not known yet.")


_graph_drawn = _unless(lambda w: w.document.instance.vertices, "The graph is empty.")
_selection = _unless(lambda w: w.document.selection, "Select a vertex or an arc first.")
_arcs = _unless(lambda w: w.document.selection.arcs, "Select an arc first.")
_one_vertex = _unless(lambda w: len(w.document.selection.vertices) == 1, "Select one vertex first.")
_two_vertices = _unless(
    lambda w: len(w.document.selection.vertices) > 1, "Select two or more vertices first."
)
_three_vertices = _unless(
    lambda w: len(w.document.selection.vertices) > 2, "Select three or more vertices first."
)
_plan = _unless(lambda w: w.workspace.solution.has_edits, "There are no proposed edits. Solve first.")
_other_tabs = _unless(lambda w: w.tabs.count() > 1, "Only one graph is open.")


def _file() -> Iterator[Row]:
    yield _row("new", "&New", lambda w: w.add_tab(), Std.New, "Ctrl+T")
    yield _row("open", "&Open…", lambda w: w.files.choose_and_open(), Std.Open)
    yield _row("gallery", "E&xamples…", lambda w: w.show_gallery(), "Ctrl+Shift+O")
    yield _row("save", "&Save", lambda w: w.files.save(w.workspace), Std.Save)
    yield _row("save-as", "Save &As…", lambda w: w.files.save_as(w.workspace), "Ctrl+Shift+S")
    yield _row(
        "reload",
        "Re&load from Disk",
        lambda w: w.files.reload(w.workspace),
        needs=_unless(lambda w: w.workspace.path, "This graph has not been saved yet."),
        tip="Undo brings back what was here",
    )
    yield _row("export", "&Export…", lambda w: w.exporter.export(w.workspace), "Ctrl+E", needs=_graph_drawn)
    yield _row("close", "&Close Tab", lambda w: w.close_tab(w.tabs.currentIndex()), "Ctrl+W", Std.Close)
    yield _row("quit", "&Quit", lambda w: w.close(), "Ctrl+Q", role=QAction.MenuRole.QuitRole)


def _edit() -> Iterator[Row]:
    yield _row(
        "undo",
        "&Undo",
        lambda w: w.document.undo_stack.undo(),
        Std.Undo,
        needs=_unless(lambda w: w.document.undo_stack.canUndo(), "There is nothing to undo."),
        retitle=lambda w: f"&Undo {w.document.undo_stack.undoText()}".strip(),
        repeats=True,
    )
    yield _row(
        "redo",
        "&Redo",
        lambda w: w.document.undo_stack.redo(),
        Std.Redo,
        "Ctrl+Shift+Z",
        "Ctrl+Y",
        needs=_unless(lambda w: w.document.undo_stack.canRedo(), "There is nothing to redo."),
        retitle=lambda w: f"&Redo {w.document.undo_stack.redoText()}".strip(),
        repeats=True,
    )
    yield _row("cut", "Cu&t", _on_document(editing.cut), Std.Cut, needs=_selection)
    yield _row("copy", "&Copy", _on_document(editing.copy), Std.Copy, needs=_selection)
    yield _row(
        "copy-picture",
        "Copy as P&icture",
        lambda w: w.exporter.copy_picture(w.workspace),
        "Ctrl+Shift+C",
        needs=_graph_drawn,
    )
    yield _row("paste", "&Paste", lambda w: w.files.paste(), Std.Paste, tip="Also takes arcs written as text")
    yield _row("duplicate", "Dup&licate", _on_document(editing.duplicate), "Ctrl+D", needs=_selection)
    yield _row("delete", "&Delete", _on_document(editing.delete), "Del", "Backspace", needs=_selection)
    yield _row("select-all", "Select &All", _on_document(editing.select_all), "Ctrl+A", needs=_graph_drawn)
    yield _row("select-none", "Select &None", lambda w: w.document.select(), "Ctrl+Shift+A", needs=_selection)
    yield _row("find", "&Find Vertex…", lambda w: w.page.finder.begin(), Std.Find, needs=_graph_drawn)


def _view() -> Iterator[Row]:
    yield _row("zoom-in", "Zoom &In", lambda w: w.canvas.zoom_in(), Std.ZoomIn, "Ctrl+=", repeats=True)
    yield _row("zoom-out", "Zoom &Out", lambda w: w.canvas.zoom_out(), Std.ZoomOut, repeats=True)
    yield _row("actual-size", "&Actual Size", lambda w: w.canvas.actual_size(), "Ctrl+0")
    yield _row(
        "fit", "&Fit", lambda w: w.canvas.fit(), "F", icon="fit", tip="Bring the whole graph into view"
    )
    yield _preference("walk", "The Agent's &Walk", "W")
    yield _preference("legend", "&Legend", "K")
    yield _preference("snap", "Snap to &Grid", "Ctrl+'")
    yield _preference("motion", "&Motion", tip="When off, playback and the view move in steps")
    for choice in get_args(Choice):
        yield _theme(choice)
    for number, name in enumerate(PANELS, 1):
        yield _panel(name, f"Ctrl+{number}")
    yield _row("focus-canvas", "Go to the &Canvas", lambda w: w.canvas.setFocus(), "F6")
    yield _row(
        "panels",
        "Side &Panels",
        lambda w: w.docks.toggle(),
        "F9",
        checked=lambda w: w.docks.any_shown(),
    )
    yield _row("reset-panels", "&Reset Panels", lambda w: w.docks.reset())
    yield _row(
        "next-tab", "&Next Tab", lambda w: w.turn_tab(1), "Ctrl+PgDown", Std.NextChild, needs=_other_tabs
    )
    yield _row(
        "previous-tab",
        "Pre&vious Tab",
        lambda w: w.turn_tab(-1),
        "Ctrl+PgUp",
        Std.PreviousChild,
        needs=_other_tabs,
    )


def _preference(name: str, text: str, *keys: Key, tip: str = "") -> Row:
    return _row(
        name, text, lambda w: w.toggle_preference(name), *keys, checked=lambda w: w.preferences[name], tip=tip
    )


def _theme(choice: Choice) -> Row:
    text = "Follow the &System" if choice == "system" else f"&{choice.capitalize()}"
    return _row(
        f"theme-{choice}", text, lambda w: theme().choose(choice), checked=lambda w: theme().choice == choice
    )


def _panel(name: str, key: str) -> Row:
    return _row(
        f"panel-{name.lower()}",
        name,
        lambda w: w.docks.show_panel(name, focus=True),
        key,
        meaning=f"Go to the {name} panel",
    )


def _graph() -> Iterator[Row]:
    yield _tool("select", "V", "Select and move. Double-click adds a vertex; drag from a rim for an arc")
    yield _tool("vertex", "Shift+N", "Click to add vertices")
    yield _tool("arc", "Shift+E", "Drag from vertex to vertex to add arcs")
    yield _tool("auxiliary", "Shift+A", "Draw arcs that are absent until the solver adds them")
    yield _tool("critical", "Shift+C", "Mark the arcs that the agent must cross")
    yield _row("add-vertex", "Add &Vertex", lambda w: w.canvas.add_vertex(), "N")
    yield _row(
        "add-arc",
        "Add A&rc…",
        lambda w: w.canvas.add_arc(),
        "E",
        needs=_unless(lambda w: len(w.document.selection) == 1, "Select the vertex that the arc leaves."),
    )
    yield _row(
        "edit",
        "Rename or Set &Weight",
        lambda w: w.canvas.edit_selection(),
        "F2",
        needs=_unless(
            lambda w: w.document.selection.arcs or len(w.document.selection) == 1,
            "Select one vertex, or some arcs.",
        ),
        retitle=lambda w: "Set &Weight" if w.document.selection.arcs else "Re&name",
    )
    for role in ("start", "goal"):
        yield _row(
            role,
            f"&{role.capitalize()}",
            _on_document(marking.toggle_role, role),
            role[0].upper(),
            needs=_one_vertex,
            checked=_on_document(marking.has_role, role),
            meaning=f"Make the selected vertex the {role}",
        )
    yield from map(_mark, MARKS)
    yield _row("reverse", "R&everse", _on_document(editing.reverse), "R", needs=_arcs)
    yield _row("straighten", "Straig&hten", _on_document(editing.straighten), "Shift+R", needs=_arcs)
    yield _row("tie-first", "&First in Tie Order", _on_document(editing.prefer, True), needs=_arcs)
    yield _row("tie-last", "Last in Tie &Order", _on_document(editing.prefer, False), needs=_arcs)
    for axis, places in (("x", ("Left", "Centre", "Right")), ("y", ("Top", "Middle", "Bottom"))):
        for share, place in zip((0, 0.5, 1), places, strict=True):
            run = _on_document(editing.align, axis, share)
            yield _row(f"align-{place.lower()}", f"Align &{place}", run, needs=_two_vertices)
    for axis, way in (("x", "&Horizontally"), ("y", "&Vertically")):
        run = _on_document(editing.distribute, axis)
        yield _row(f"distribute-{axis}", f"Distribute {way}", run, needs=_three_vertices)
    yield _row(
        "layout",
        "Lay Out Lef&t to Right",
        lambda w: w.workspace.arranger.start("right"),
        "Ctrl+L",
        needs=_graph_drawn,
        icon="layout",
        short="Layout",
        tip="Arrange the graph from left to right",
    )
    yield _row(
        "layout-down",
        "Lay Out Top &Down",
        lambda w: w.workspace.arranger.start("down"),
        "Ctrl+Shift+L",
        needs=_graph_drawn,
    )


def _tool(name: str, key: str, tip: str) -> Row:
    return _row(
        f"tool-{name}",
        name.capitalize(),
        lambda w: w.canvas.set_tool(name),
        key,
        checked=lambda w: w.canvas.tool == name,
        icon=name,
        meaning=f"{name.capitalize()} tool",
        tip=tip,
    )


def _mark(mark: Mark) -> Row:
    return _row(
        mark,
        f"&{mark.capitalize()}",
        lambda w: w.workspace.toggle_mark(mark),
        mark[0].upper(),
        needs=_selection if mark == "critical" else _arcs,
        checked=_on_document(marking.has_mark, mark),
        tip=MARKS[mark],
        meaning=f"Mark or unmark the selection as {mark}",
    )


def _agent() -> Iterator[Row]:
    playback = partial(_row, needs=_playable)
    yield playback(
        "play",
        "&Play",
        lambda w: w.canvas.player.toggle(),
        "Space",
        icon="play",
        tip="Watch the agent decide",
        retitle=lambda w: "&Pause" if w.canvas.player.playing else "&Play",
    )
    yield playback(
        "step", "Step &Forward", lambda w: w.canvas.player.step_forward(), "Ctrl+Right", repeats=True
    )
    yield playback(
        "step-back", "Step &Back", lambda w: w.canvas.player.step_back(), "Ctrl+Left", repeats=True
    )
    yield playback("to-start", "To the &Start", lambda w: w.canvas.player.to_start(), "Home")
    yield playback("to-end", "To the &End", lambda w: w.canvas.player.to_end(), "End")
    yield _row(
        "stop-playing",
        "Stop Play&ing",
        lambda w: w.canvas.player.stop(),
        "Shift+Space",
        needs=_unless(lambda w: w.canvas.player.active, "The agent is not on its way."),
    )
    yield _row("beta", "Se&t β", lambda w: w.type_into(w.agent_controls.beta), "Ctrl+B")
    yield _row("reward", "Set the &Reward", lambda w: w.type_into(w.agent_controls.reward), "Ctrl+R")


def _solve() -> Iterator[Row]:
    yield _row(
        "solve",
        "&Solve",
        lambda w: w.workspace.solution.solve(),
        "Ctrl+Return",
        "Ctrl+Enter",
        "F5",
        needs=lambda w: _walk(w) or ("The solver is at work." if w.workspace.solution.running else ""),
        icon="solve",
        tip="Find the fewest edits that get the agent over every critical arc",
    )
    yield _row(
        "stop",
        "S&top",
        lambda w: w.stop_work(),
        "Ctrl+.",
        tip="End any solve, analysis, layout or opening. A solve keeps its best plan so far",
    )
    yield _row(
        "after",
        "Show After the &Edits",
        lambda w: w.workspace.solution.set_after(not w.workspace.solution.after),
        "B",
        needs=_plan,
        checked=lambda w: w.workspace.solution.after,
    )
    yield _row(
        "apply", "&Apply Edits", lambda w: w.workspace.solution.apply(), "Ctrl+Shift+Return", needs=_plan
    )
    proved = _unless(
        lambda w: w.workspace.solution.proved and w.workspace.solution.has_edits,
        "No plan with edits is proved least yet.",
    )
    yield _row("next-plan", "&Next Plan", lambda w: w.workspace.solution.step(1), "F8", needs=proved)
    yield _row(
        "previous-plan", "&Previous Plan", lambda w: w.workspace.solution.step(-1), "Shift+F8", needs=proved
    )
    yield _row(
        "reject",
        "&Reject Edit",
        lambda w: w.workspace.reject_edit(),
        needs=_unless(lambda w: w.workspace.chosen_edit is not None, "Select a proposed edit first."),
        tip="Lock the selected arc and solve again",
    )
    yield _row(
        "clear",
        "&Clear Solution",
        lambda w: w.workspace.solution.clear(),
        needs=_unless(
            lambda w: w.workspace.solution.result or w.workspace.solution.parked,
            "There is no solution to clear.",
        ),
    )
    yield _row("options", "&Options…", lambda w: w.docks.show_solver_options())


def _help() -> Iterator[Row]:
    yield _row("guide", "&Guide to the Model", lambda w: w.show_help("guide"), Std.HelpContents, "F1")
    yield _row("shortcuts", "&Keys and Gestures", lambda w: w.show_help("shortcuts"), "Ctrl+/", "?")
    yield _row("about", "&About T-Path", lambda w: w.show_help("about"), role=QAction.MenuRole.AboutRole)
