"""A vertex or an arc in words, for tooltips and screen readers."""

from solver import Instance
from solver.model.numbers import format_number
from tpath_gui.graph.document import Selection
from tpath_gui.layout.sizes import shortened
from tpath_gui.picture.focus.shown import Focus
from tpath_gui.text import counted

_MOST_LISTED = 15


def describe_vertex(instance: Instance, vertex: str) -> str:
    roles = [
        role
        for role, chosen in (("the start", instance.start), ("the goal", instance.goal))
        if chosen == vertex
    ]
    return ", ".join([shortened(instance.vertex[vertex].name, 400), *roles])


def describe_arc(instance: Instance, key: str) -> str:
    arc = instance.arc[key]
    facts = [f"weight {format_number(arc.weight)}"]
    facts += [mark for mark in ("auxiliary", "critical", "locked") if getattr(arc, mark)]
    facts += [f"edit cost {arc.edit_cost}"] if arc.edit_cost != 1 else []
    lines = shortened(instance.arc_name(key), 400), shortened(arc.label or "", 400), ", ".join(facts)
    return "\n".join(filter(None, lines))


def describe_focused(instance: Instance, focus: Focus, name: str, vertex: bool) -> str:
    """A vertex or an arc of a Focus. A fold or a bundle lists the arcs that it stands for."""
    vertices, arcs = focus.meant(name, vertex)
    if not (instance.vertex.keys() >= set(vertices) and instance.arc.keys() >= set(arcs)):
        return ""  # The next Focus is on its way.
    if vertices:
        hidden = focus.marks.hidden.get(name)
        return describe_vertex(instance, name) + (f"\n{counted(hidden, 'hidden arc')}" if hidden else "")
    if len(arcs) == 1:
        return describe_arc(instance, arcs[0])
    lines = [
        f"{shortened(instance.arc_name(key), 80)}: {format_number(instance.arc[key].weight)}"
        for key in arcs[:_MOST_LISTED]
    ]
    return "\n".join([*lines, *[f"and {len(arcs) - len(lines):,} more"] * (len(arcs) > len(lines))])


def describe_selection(instance: Instance, selection: Selection) -> str:
    if len(selection) == 1:
        vertices, arcs = selection.vertices, selection.arcs
        return describe_vertex(instance, *vertices) if vertices else describe_arc(instance, *arcs)
    counts = counted(len(selection.vertices), "vertex", "vertices"), counted(len(selection.arcs), "arc")
    return f"{counts[0]} and {counts[1]} selected" if selection else "Nothing selected"
