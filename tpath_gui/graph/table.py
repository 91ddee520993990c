"""Every command of a graph's tab. Each group is given just the part that it works on."""

from collections.abc import Iterator
from functools import partial

from tpath_gui.controls.beta_controls import BetaControls
from tpath_gui.controls.widgets import Field
from tpath_gui.graph import editing
from tpath_gui.graph.canvas.widget import Canvas
from tpath_gui.graph.docks import PANELS, Docks
from tpath_gui.graph.document import Document, marking
from tpath_gui.graph.document.arranging import Axis
from tpath_gui.graph.document.edits import MARKS
from tpath_gui.graph.find import FindBar
from tpath_gui.graph.panels.agent_controls import AgentControls
from tpath_gui.graph.preferences import Preferences
from tpath_gui.graph.workspace import Workspace
from tpath_gui.graph.workspace.solution import Solution
from tpath_gui.tab.commands import Command, Need, Std, command, given, unless
from tpath_gui.text import sentence

Rows = Iterator[Command]
_AXES: list[tuple[Axis, str, str]] = [
    ("x", "Horizontally", "Left Centre Right"),
    ("y", "Vertically", "Top Middle Bottom"),
]

drawn = unless(lambda it: _document(it).instance.vertices, "The graph is empty.")
_selection = unless(lambda it: _document(it).selection, "Select a vertex or an arc first.")
_arcs = unless(lambda it: _document(it).selection.arcs, "Select an arc first.")


def commands(preferences: Preferences, docks: Docks, agent: AgentControls) -> Rows:
    yield from given("document", _editing())
    yield from given("canvas", _canvas())
    yield from given("finder", [command("find", "&Find Vertex…", FindBar.begin, Std.Find, needs=drawn)])
    yield from given("workspace", _workspace())
    yield from given("workspace.solution", _solution())
    yield from given(preferences, _preferences())
    yield from given(docks, _docks())
    yield from given(agent.beta, [command("beta", "Se&t β", Field.begin, "Ctrl+B")])
    yield from given(
        agent.bias, [command("beta-range", "Set a Ra&nge of β", BetaControls.type_range, "Ctrl+Shift+B")]
    )
    yield from given(agent.reward, [command("reward", "Set the &Reward", Field.begin, "Ctrl+R")])


def _editing() -> Rows:
    yield command("cut", "Cu&t", editing.cut, Std.Cut, needs=_selection)
    yield command("copy", "&Copy", editing.copy, Std.Copy, needs=_selection)
    yield command("duplicate", "Dup&licate", editing.duplicate, "Ctrl+D", needs=_selection)
    yield command("delete", "&Delete", editing.delete, "Del", "Backspace", needs=_selection)
    yield command("select-all", "Select &All", editing.select_all, "Ctrl+A", needs=drawn)
    yield command("select-none", "Select &None", Document.select, "Ctrl+Shift+A", needs=_selection)
    for role in ("start", "goal"):
        yield command(
            role,
            f"&{role.capitalize()}",
            partial(marking.toggle_role, role=role),
            role[0].upper(),
            needs=unless(lambda document: len(document.selection.vertices) == 1, "Select one vertex first."),
            checked=partial(marking.has_role, role=role),
            meaning=f"Make the selected vertex the {role}",
        )
    yield command("reverse", "R&everse", editing.reverse, "R", needs=_arcs)
    yield command("straighten", "Straig&hten", editing.straighten, "Shift+R", needs=_arcs)
    yield command("tie-first", "&First in Tie Order", partial(editing.prefer, first=True), needs=_arcs)
    yield command("tie-last", "Last in Tie &Order", partial(editing.prefer, first=False), needs=_arcs)
    for axis, way, places in _AXES:
        for share, place in zip((0, 0.5, 1), places.split(), strict=True):
            run = partial(editing.align, axis=axis, share=share)
            yield command(f"align-{place.lower()}", f"Align &{place}", run, needs=_vertices(2, "two"))
        run = partial(editing.distribute, axis=axis)
        yield command(f"distribute-{axis}", f"Distribute &{way}", run, needs=_vertices(3, "three"))


def _canvas() -> Rows:
    yield command("zoom-in", "Zoom &In", Canvas.zoom_in, Std.ZoomIn, "Ctrl+=", repeats=True)
    yield command("zoom-out", "Zoom &Out", Canvas.zoom_out, Std.ZoomOut, repeats=True)
    yield command("actual-size", "&Actual Size", Canvas.actual_size, "Ctrl+0")
    yield command("fit", "&Fit", Canvas.fit, "F", icon="fit", tip="Bring the whole graph into view")
    yield command("focus-canvas", "Go to the &Canvas", Canvas.setFocus, "F6")
    for name, key, tip in (
        ("select", "V", "Select and move. Double-click adds a vertex; drag from a rim for an arc"),
        ("vertex", "Shift+N", "Click to add vertices"),
        ("arc", "Shift+E", "Drag from vertex to vertex to add arcs"),
        ("auxiliary", "Shift+A", "Draw arcs that are absent until the solver adds them"),
        ("critical", "Shift+C", "Mark the arcs that the agent must cross"),
    ):
        yield command(
            f"tool-{name}",
            name.capitalize(),
            partial(Canvas.set_tool, name=name),
            key,
            checked=lambda canvas, name=name: canvas.tool == name,
            icon=name,
            meaning=f"{name.capitalize()} tool",
            tip=tip,
        )
    yield command("add-vertex", "Add &Vertex", Canvas.add_vertex, "N")
    one = unless(lambda canvas: len(canvas.document.selection) == 1, "Select the vertex that the arc leaves.")
    yield command("add-arc", "Add A&rc…", Canvas.add_arc, "E", needs=one)
    yield command(
        "edit",
        "Rename or Set &Weight",
        Canvas.edit_selection,
        "F2",
        needs=lambda canvas: one(canvas) and _arcs(canvas) and "Select one vertex, or some arcs.",
        retitle=lambda canvas: "Set &Weight" if canvas.document.selection.arcs else "Re&name",
    )


def _workspace() -> Rows:
    for mark, tip in MARKS.items():
        yield command(
            mark,
            f"&{mark.capitalize()}",
            partial(Workspace.toggle_mark, mark=mark),
            mark[0].upper(),
            needs=_selection if mark == "critical" else _arcs,
            checked=lambda w, mark=mark: marking.has_mark(w.document, mark),
            tip=tip,
            meaning=f"Mark or unmark the selection as {mark}",
        )
    lay_out = partial(command, needs=drawn)
    yield lay_out(
        "layout",
        "Lay Out Lef&t to Right",
        lambda w: w.arranger.start("right"),
        "Ctrl+L",
        icon="layout",
        short="Layout",
        tip="Arrange the graph from left to right",
    )
    yield lay_out("layout-down", "Lay Out Top &Down", lambda w: w.arranger.start("down"), "Ctrl+Shift+L")
    yield command(
        "focus",
        "Foc&us",
        lambda w: w.canvas.focus.set_wanted(not w.canvas.focus.wanted),
        "X",
        needs=lambda w: "" if w.canvas.focus.wanted else _playable(w),
        checked=lambda w: w.canvas.focus.wanted,
        icon="focus",
        tip="Show only the part that explains the walk or the edits",
    )
    playback = partial(command, needs=_playable)
    yield playback(
        "play",
        "&Play",
        lambda w: w.player.toggle(),
        "Space",
        icon="play",
        tip="Watch the agent decide",
        retitle=lambda w: "&Pause" if w.player.playing else "&Play",
    )
    yield playback("step", "Step &Forward", lambda w: w.player.step_forward(), "Ctrl+Right", repeats=True)
    yield playback("step-back", "Step &Back", lambda w: w.player.step_back(), "Ctrl+Left", repeats=True)
    yield playback("to-start", "To the &Start", lambda w: w.player.to_start(), "Home")
    yield playback("to-end", "To the &End", lambda w: w.player.to_end(), "End")
    active = unless(lambda w: w.player.active, "The agent is not on its way.")
    yield command("stop-playing", "Stop Play&ing", lambda w: w.player.stop(), "Shift+Space", needs=active)
    yield command(
        "solve",
        "&Solve",
        lambda w: w.solution.solve(),
        *("Ctrl+Return", "Ctrl+Enter", "F5"),
        needs=lambda w: _faults(w) or ("The solver is at work." if w.solution.running else ""),
        icon="solve",
        tip="Find the fewest edits that get the agent over every critical arc",
    )
    chosen = unless(lambda w: w.chosen_edit is not None, "Select a proposed edit first.")
    tip = "Lock the selected arc and solve again"
    yield command("reject", "&Reject Edit", Workspace.reject_edit, needs=chosen, tip=tip)


def _solution() -> Rows:
    plan = partial(command, needs=unless(lambda s: s.has_edits, "There are no proposed edits. Solve first."))
    yield plan(
        "after", "Show After the &Edits", lambda s: s.set_after(not s.after), "B", checked=lambda s: s.after
    )
    yield plan("apply", "&Apply Edits", Solution.apply, "Ctrl+Shift+Return")
    proved = unless(lambda s: s.proved and s.has_edits, "No plan with edits is proved least yet.")
    yield command("next-plan", "&Next Plan", partial(Solution.browse, by=1), "F8", needs=proved)
    yield command(
        "previous-plan", "&Previous Plan", partial(Solution.browse, by=-1), "Shift+F8", needs=proved
    )
    answered = unless(lambda s: s.verifiable, "There is no answer left to verify. Solve first.")
    tip = "Prove the answer again, by a method that shares no code with the first"
    yield command("verify", "&Verify", Solution.verify, needs=answered, tip=tip)
    solved = unless(lambda s: s.result or s.parked, "There is no solution to clear.")
    yield command("clear", "&Clear Solution", Solution.clear, needs=solved)


def _preferences() -> Rows:
    def choice(name: str, text: str, *keys: str, tip: str = "") -> Command:
        return command(name, text, lambda p: p.toggle(name), *keys, checked=lambda p: p[name], tip=tip)

    yield choice("walk", "The Agent's &Walk", "W")
    yield choice("legend", "&Legend", "K")
    yield choice(
        "mathematics", "Names as Mat&hematics", tip="Set names such as v_1 as formulas, also in exports"
    )
    yield choice("snap", "Snap to &Grid", "Ctrl+'")
    yield choice("motion", "&Motion", tip="When off, playback and the view move in steps")


def _docks() -> Rows:
    for number, name in enumerate(PANELS, 1):
        show = partial(Docks.show_panel, name=name, focus=True)
        yield command(
            f"panel-{name.lower()}", name, show, f"Ctrl+{number}", meaning=f"Go to the {name} panel"
        )
    yield command("panels", "Side &Panels", Docks.toggle, "F9", checked=Docks.any_shown)
    yield command("reset-panels", "&Reset Panels", Docks.reset)
    yield command(
        "fit-beta", "Fit β to &Walks", Docks.show_fit, tip="Find the β that explains what people did"
    )
    yield command("options", "&Options…", Docks.show_solver_options)


def _document(subject: Document | Canvas | FindBar | Workspace) -> Document:
    return subject if isinstance(subject, Document) else subject.document


def _vertices(least: int, word: str) -> Need:
    return unless(lambda it: len(it.selection.vertices) >= least, f"Select {word} or more vertices first.")


def _faults(workspace: Workspace) -> str:
    return " ".join(sentence(fault.message) for fault in workspace.live.faults)


def _playable(workspace: Workspace) -> str:
    known = workspace.player.available
    return _faults(workspace) or ("" if known else "The agent's walk is not known yet.")
