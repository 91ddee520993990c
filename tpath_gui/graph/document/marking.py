"""The marks and roles of the selection, as menus and check boxes show and toggle them."""

from collections.abc import Collection
from operator import attrgetter

from solver.editing.critical_vertices import visiting_arcs, with_critical_vertices
from tpath_gui.graph.document import edits
from tpath_gui.graph.document.document import Document
from tpath_gui.layout import place_missing


def has_mark(document: Document, mark: edits.Mark) -> bool:
    """With no arc selected, "critical" is about the selected vertices."""
    keys = _bearers(document, mark)
    return bool(keys) and all(map(attrgetter(mark), map(document.instance.arc.__getitem__, keys)))


def toggle_mark(document: Document, mark: edits.Mark) -> str:
    """Returns what the user must be told, if anything."""
    instance, on = document.instance, not has_mark(document, mark)
    if document.selection.arcs or not on:
        document.edit_by(edits.mark_step(mark, on), edits.set_mark, _bearers(document, mark), mark, on)
        return ""
    if not (steps := _steps(document)):
        return "Every complete walk has the start and the goal, so they need no mark."
    document.edit(edits.mark_step(mark, on), place_missing(with_critical_vertices(instance, steps)))
    if len(document.instance.arcs) == len(instance.arcs):
        return ""
    added = document.instance.arc_name(document.instance.arcs[-1].key)
    return f"No single arc leads in or out, so the new arc {added} is critical. It costs nothing."


def has_role(document: Document, role: str) -> bool:
    return document.selection.vertices == {getattr(document.instance, role)}


def toggle_role(document: Document, role: str) -> None:
    """Make the one selected vertex the "start" or "goal", or take that from it."""
    vertex = None if has_role(document, role) else next(iter(document.selection.vertices))
    assign = edits.set_start if role == "start" else edits.set_goal
    name = f"{'Clear' if vertex is None else 'Set'} {role.capitalize()}"
    document.edit(name, assign(document.instance, vertex))


def _steps(document: Document) -> frozenset[str]:
    return document.selection.vertices - {document.instance.start, document.instance.goal}


def _bearers(document: Document, mark: edits.Mark) -> Collection[str]:
    """The arcs that bear the selection's mark. There are none unless each vertex has one."""
    if document.selection.arcs or mark != "critical" or not (steps := _steps(document)):
        return document.selection.arcs
    visiting = visiting_arcs(document.instance, steps)
    return visiting.values() if len(visiting) == len(steps) else ()
