"""Every command of a graph's tab.

Each group is given just the part that it works on, its *subject*. A *need* is a function of the subject that
says why a command is disabled, or gives "" if it is not.
"""

from collections.abc import Iterator
from functools import partial
from itertools import chain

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
from tpath_gui.tab.commands import Command, Need, Std, command, unless, with_subject
from tpath_gui.text import sentence

Rows = Iterator[Command]
_AXES: list[tuple[Axis, str, tuple[str, ...]]] = [
    ("x", "Horizontally", ("Left", "Centre", "Right")),
    ("y", "Vertically", ("Top", "Middle", "Bottom")),
]

drawn = unless(lambda subject: _document(subject).instance.vertices, "The graph is empty.")
_needs_selection = unless(lambda subject: _document(subject).selection, "Select a vertex or an arc first.")
_needs_arcs = unless(lambda subject: _document(subject).selection.arcs, "Select an arc first.")


def commands(preferences: Preferences, docks: Docks, agent: AgentControls) -> Rows:
    """All of the commands, each with its subject."""
    yield from with_subject("document", chain(_editing(), _roles(), _arc_edits(), _arranging()))
    yield from with_subject("canvas", chain(_view(), _tools(), _building()))
    yield from with_subject(
        "finder", [command("find", "&Find Vertex…", FindBar.begin, Std.Find, needs=drawn)]
    )
    yield from with_subject("workspace", chain(_marks(), _layout_and_focus(), _playback(), _solving()))
    yield from with_subject("workspace.solution", _solution())
    yield from with_subject(preferences, _preferences())
    yield from with_subject(docks, _docks())
    yield from with_subject(agent.beta, [command("beta", "Se&t β", Field.start_typing, "Ctrl+B")])
    yield from with_subject(
        agent.beta_controls,
        [command("beta-range", "Set a Ra&nge of β", BetaControls.type_range, "Ctrl+Shift+B")],
    )
    yield from with_subject(
        agent.reward, [command("reward", "Set the &Reward", Field.start_typing, "Ctrl+R")]
    )


def _editing() -> Rows:
    yield command("cut", "Cu&t", editing.cut, Std.Cut, needs=_needs_selection)
    yield command("copy", "&Copy", editing.copy, Std.Copy, needs=_needs_selection)
    yield command("duplicate", "Dup&licate", editing.duplicate, "Ctrl+D", needs=_needs_selection)
    yield command("delete", "&Delete", editing.delete, "Del", "Backspace", needs=_needs_selection)
    yield command("select-all", "Select &All", editing.select_all, "Ctrl+A", needs=drawn)
    yield command("select-none", "Select &None", Document.select, "Ctrl+Shift+A", needs=_needs_selection)


def _roles() -> Rows:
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


def _arc_edits() -> Rows:
    yield command("reverse", "R&everse", editing.reverse, "R", needs=_needs_arcs)
    yield command("straighten", "Straig&hten", editing.straighten, "Shift+R", needs=_needs_arcs)
    yield command("tie-first", "&First in Tie Order", partial(editing.prefer, first=True), needs=_needs_arcs)
    yield command("tie-last", "Last in Tie &Order", partial(editing.prefer, first=False), needs=_needs_arcs)


def _arranging() -> Rows:
    for axis, way, places in _AXES:
        for share, place in zip((0, 0.5, 1), places, strict=True):
            run = partial(editing.align, axis=axis, share=share)
            yield command(f"align-{place.lower()}", f"Align &{place}", run, needs=_needs_vertices(2, "two"))
        run = partial(editing.distribute, axis=axis)
        yield command(f"distribute-{axis}", f"Distribute &{way}", run, needs=_needs_vertices(3, "three"))


def _view() -> Rows:
    yield command("zoom-in", "Zoom &In", Canvas.zoom_in, Std.ZoomIn, "Ctrl+=", repeats=True)
    yield command("zoom-out", "Zoom &Out", Canvas.zoom_out, Std.ZoomOut, repeats=True)
    yield command("actual-size", "&Actual Size", Canvas.actual_size, "Ctrl+0")
    yield command("fit", "&Fit", Canvas.fit, "F", icon="fit", tip="Bring the whole graph into view")
    yield command("focus-canvas", "Go to the &Canvas", Canvas.setFocus, "F6")


def _tools() -> Rows:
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


def _building() -> Rows:
    yield command("add-vertex", "Add &Vertex", Canvas.add_vertex, "N")
    one = unless(lambda canvas: len(canvas.document.selection) == 1, "Select the vertex that the arc leaves.")
    yield command("add-arc", "Add A&rc…", Canvas.add_arc, "E", needs=one)
    yield command(
        "edit",
        "Rename or Set &Weight",
        Canvas.edit_selection,
        "F2",
        needs=unless(_has_text_to_edit, "Select one vertex, or some arcs."),
        retitle=lambda canvas: "Set &Weight" if canvas.document.selection.arcs else "Re&name",
    )


def _marks() -> Rows:
    for mark, tip in MARKS.items():
        yield command(
            mark,
            f"&{mark.capitalize()}",
            partial(Workspace.toggle_mark, mark=mark),
            mark[0].upper(),
            needs=_needs_selection if mark == "critical" else _needs_arcs,
            checked=lambda workspace, mark=mark: marking.has_mark(workspace.document, mark),
            tip=tip,
            meaning=f"Mark or unmark the selection as {mark}",
        )


def _layout_and_focus() -> Rows:
    yield command(
        "layout",
        "Lay Out Lef&t to Right",
        lambda workspace: workspace.arranger.start("right"),
        "Ctrl+L",
        needs=drawn,
        icon="layout",
        short="Layout",
        tip="Arrange the graph from left to right",
    )
    yield command(
        "layout-down",
        "Lay Out Top &Down",
        lambda workspace: workspace.arranger.start("down"),
        "Ctrl+Shift+L",
        needs=drawn,
    )
    yield command(
        "focus",
        "Foc&us",
        lambda workspace: workspace.canvas.focus.set_wanted(not workspace.canvas.focus.wanted),
        "X",
        needs=_needs_walk_or_focus,
        checked=lambda workspace: workspace.canvas.focus.wanted,
        icon="focus",
        tip="Show only the part that explains the walk or the edits",
    )


def _playback() -> Rows:
    playback = partial(command, needs=_needs_walk)
    yield playback(
        "play",
        "&Play",
        lambda workspace: workspace.player.toggle(),
        "Space",
        icon="play",
        tip="Watch the agent decide",
        retitle=lambda workspace: "&Pause" if workspace.player.playing else "&Play",
    )
    step = partial(playback, repeats=True)
    yield step("step", "Step &Forward", lambda workspace: workspace.player.step_forward(), "Ctrl+Right")
    yield step("step-back", "Step &Back", lambda workspace: workspace.player.step_back(), "Ctrl+Left")
    yield playback("to-start", "To the &Start", lambda workspace: workspace.player.to_start(), "Home")
    yield playback("to-end", "To the &End", lambda workspace: workspace.player.to_end(), "End")
    yield command(
        "stop-playing",
        "Stop Play&ing",
        lambda workspace: workspace.player.stop(),
        "Shift+Space",
        needs=unless(lambda workspace: workspace.player.active, "The agent is not on its way."),
    )


def _solving() -> Rows:
    yield command(
        "solve",
        "&Solve",
        lambda workspace: workspace.solution.solve(),
        *("Ctrl+Return", "Ctrl+Enter", "F5"),
        needs=_needs_idle_solver,
        icon="solve",
        tip="Find the fewest edits that get the agent over every critical arc",
    )
    yield command(
        "reject",
        "&Reject Edit",
        Workspace.reject_edit,
        needs=unless(lambda workspace: workspace.chosen_edit is not None, "Select a proposed edit first."),
        tip="Lock the selected arc and solve again",
    )


def _solution() -> Rows:
    has_edits = unless(lambda solution: solution.has_edits, "There are no proposed edits. Solve first.")
    yield command(
        "after",
        "Show After the &Edits",
        lambda solution: solution.set_after(not solution.after),
        "B",
        needs=has_edits,
        checked=lambda solution: solution.after,
    )
    yield command("apply", "&Apply Edits", Solution.apply, "Ctrl+Shift+Return", needs=has_edits)
    proved = unless(
        lambda solution: solution.proved and solution.has_edits, "No plan with edits is proved least yet."
    )
    yield command("next-plan", "&Next Plan", partial(Solution.browse, by=1), "F8", needs=proved)
    yield command(
        "previous-plan", "&Previous Plan", partial(Solution.browse, by=-1), "Shift+F8", needs=proved
    )
    yield command(
        "verify",
        "&Verify",
        Solution.verify,
        needs=unless(lambda solution: solution.verifiable, "There is no answer left to verify. Solve first."),
        tip="Prove the answer again, by a method that shares no code with the first",
    )
    solved = unless(lambda solution: solution.asked, "There is no solution to clear.")
    yield command("clear", "&Clear Solution", Solution.clear, needs=solved)


def _preferences() -> Rows:
    def choice(name: str, text: str, *keys: str, tip: str = "") -> Command:
        toggle = partial(Preferences.toggle, name=name)
        return command(name, text, toggle, *keys, checked=lambda preferences: preferences[name], tip=tip)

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


def _has_text_to_edit(canvas: Canvas) -> bool:
    selection = canvas.document.selection
    return len(selection) == 1 or bool(selection.arcs)


def _needs_vertices(least: int, in_words: str) -> Need:
    reason = f"Select {in_words} or more vertices first."
    return unless(lambda document: len(document.selection.vertices) >= least, reason)


def _needs_walk(workspace: Workspace) -> str:
    if workspace.live.faults:
        return _describe_faults(workspace)
    if not workspace.player.available:
        return "The agent's walk is not known yet."
    return ""


def _needs_walk_or_focus(workspace: Workspace) -> str:
    if workspace.canvas.focus.wanted:
        return ""  # Focus can always be left.
    return _needs_walk(workspace)


def _needs_idle_solver(workspace: Workspace) -> str:
    if workspace.live.faults:
        return _describe_faults(workspace)
    if workspace.solution.searching:
        return "The solver is at work."
    return ""


def _describe_faults(workspace: Workspace) -> str:
    return " ".join(sentence(fault.message) for fault in workspace.live.faults)
