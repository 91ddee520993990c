"""The marks and roles of the selection, as menus and check boxes show and toggle them.

Only arcs have marks. A vertex counts as critical when a critical arc makes the agent visit it.
A role is "start" or "goal".
"""

from collections.abc import Collection
from operator import attrgetter

from solver.editing.critical_vertices import visiting_arcs, with_critical_vertices
from tpath_gui.graph.document import edits
from tpath_gui.graph.document.document import Document
from tpath_gui.layout import place_missing


def has_mark(document: Document, mark: edits.Mark) -> bool:
    """Whether all of the selection has the mark. With no arc selected, "critical" is about the vertices."""
    keys = _arcs_to_mark(document, mark)
    if not keys:
        return False
    # Menus ask after every change, and thousands of arcs may be selected, so this loop stays out of Python.
    arcs = map(document.instance.arc.__getitem__, keys)
    return all(map(attrgetter(mark), arcs))


def toggle_mark(document: Document, mark: edits.Mark) -> str:
    """Give the selection a mark, or clear it. Returns what the user must be told, if anything."""
    on = not has_mark(document, mark)
    step_name = edits.mark_step_name(mark, on)
    if on and not document.selection.arcs:
        return _make_vertices_critical(document, step_name)
    document.edit_by(step_name, edits.set_mark, _arcs_to_mark(document, mark), mark, on)
    return ""


def has_role(document: Document, role: str) -> bool:
    """Whether the vertex with this role is the only selected one."""
    return document.selection.vertices == {getattr(document.instance, role)}


def toggle_role(document: Document, role: str) -> None:
    """Give the one selected vertex a role, or take it away."""
    assign = edits.set_start if role == "start" else edits.set_goal
    if has_role(document, role):
        document.edit(f"Clear {role.capitalize()}", assign(document.instance, None))
    else:
        vertex = next(iter(document.selection.vertices))
        document.edit(f"Set {role.capitalize()}", assign(document.instance, vertex))


def _make_vertices_critical(document: Document, step_name: str) -> str:
    vertices = _selected_inner_vertices(document)
    if not vertices:
        return "Every complete walk has the start and the goal, so they need no mark."
    before = document.instance
    document.edit(step_name, place_missing(with_critical_vertices(before, vertices)))
    after = document.instance
    if len(after.arcs) == len(before.arcs):
        return ""
    added = after.arc_name(after.arcs[-1].key)
    return f"No single arc leads in or out, so the new arc {added} is critical. It costs nothing."


def _selected_inner_vertices(document: Document) -> frozenset[str]:
    """The selected vertices, other than the start and the goal."""
    return document.selection.vertices - {document.instance.start, document.instance.goal}


def _arcs_to_mark(document: Document, mark: edits.Mark) -> Collection[str]:
    """The arcs that bear the selection's mark. For vertices there are none, unless each vertex has one."""
    if document.selection.arcs or mark != "critical":
        return document.selection.arcs
    vertices = _selected_inner_vertices(document)
    if not vertices:
        return ()
    visiting = visiting_arcs(document.instance, vertices)
    if len(visiting) != len(vertices):
        return ()
    return visiting.values()
