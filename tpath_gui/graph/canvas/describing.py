"""A vertex or an arc in words, for tooltips and screen readers."""

from solver import Instance
from solver.model.numbers import format_number
from tpath_gui.graph.document import Selection
from tpath_gui.layout.sizes import shortened
from tpath_gui.picture.focus.shown import Focus
from tpath_gui.text import counted

_MOST_LISTED = 15
# In characters.
_LONGEST_NAME = 400
_LONGEST_LISTED_NAME = 80


def describe_vertex(instance: Instance, vertex: str) -> str:
    """A vertex's name, and whether it is the start or the goal."""
    parts = [shortened(instance.vertex[vertex].name, _LONGEST_NAME)]
    if vertex == instance.start:
        parts.append("the start")
    if vertex == instance.goal:
        parts.append("the goal")
    return ", ".join(parts)


def describe_arc(instance: Instance, key: str) -> str:
    """An arc's ends, its label if it has one, and its weight and marks, each on a line."""
    arc = instance.arc[key]
    facts = [f"weight {format_number(arc.weight)}"]
    facts += [mark for mark in ("auxiliary", "critical", "locked") if getattr(arc, mark)]
    if arc.edit_cost != 1:
        facts.append(f"edit cost {arc.edit_cost}")
    name = shortened(instance.arc_name(key), _LONGEST_NAME)
    label = shortened(arc.label or "", _LONGEST_NAME)
    return "\n".join(line for line in (name, label, ", ".join(facts)) if line)


def describe_focused(instance: Instance, focus: Focus, name: str, is_vertex: bool) -> str:
    """A vertex or an arc of a Focus. A fold or a bundle lists the arcs that it stands for."""
    vertices, arcs = focus.stands_for(name, is_vertex)
    if not (instance.vertex.keys() >= set(vertices) and instance.arc.keys() >= set(arcs)):
        return ""  # The next Focus is on its way.
    if vertices:
        lines = [describe_vertex(instance, name)]
        if hidden := focus.marks.hidden.get(name):
            lines.append(counted(hidden, "hidden arc"))
    elif len(arcs) == 1:
        lines = [describe_arc(instance, arcs[0])]
    else:
        lines = [_name_and_weight(instance, key) for key in arcs[:_MOST_LISTED]]
        if len(arcs) > _MOST_LISTED:
            lines.append(f"and {len(arcs) - _MOST_LISTED:,} more")
    return "\n".join(lines)


def describe_selection(instance: Instance, selection: Selection) -> str:
    """The one selected thing, or else how many there are."""
    if not selection:
        return "Nothing selected"
    if len(selection) > 1:
        vertices = counted(len(selection.vertices), "vertex", "vertices")
        arcs = counted(len(selection.arcs), "arc")
        return f"{vertices} and {arcs} selected"
    if selection.vertices:
        return describe_vertex(instance, *selection.vertices)
    return describe_arc(instance, *selection.arcs)


def _name_and_weight(instance: Instance, key: str) -> str:
    name = shortened(instance.arc_name(key), _LONGEST_LISTED_NAME)
    return f"{name}: {format_number(instance.arc[key].weight)}"
