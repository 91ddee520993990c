"""Names of arcs, vertices and numbers, for the sentences that explain an answer."""

from collections.abc import Sequence

from solver.agent import Outcome
from solver.model.instance import Instance
from solver.model.numbers import Number, format_number

OUTCOMES: dict[Outcome, str] = {
    "complete": "completes",
    "missed-critical": "misses a critical arc",
    "abandoned": "abandons",
}

_MOST_NAMED = 3


def name_arc(instance: Instance, key: str) -> str:
    """An arc's name, such as "b → f", with what tells it from any arcs that are parallel to it."""
    arc = instance.arc[key]
    parallel = [
        a for a in instance.arcs if a.source == arc.source and a.target == arc.target and a is not arc
    ]
    name = instance.arc_name(key)
    if not parallel:
        return name
    if arc.label and all(other.label != arc.label for other in parallel):
        return f"{name} ({arc.label})"
    if all(other.weight != arc.weight for other in parallel):
        return f"{name} (weight {format_number(arc.weight)})"
    return f"{name} ({key})"


def cite_arc(instance: Instance, key: str) -> str:
    """An arc's name within a sentence, where names of several words need quotes to show where they end."""
    arc = instance.arc[key]
    name = name_arc(instance, key)
    if any(" " in instance.vertex[end].name for end in (arc.source, arc.target)):
        return f"“{name}”"
    return name


def cite_vertex(instance: Instance, vertex: str) -> str:
    """A vertex's name within a sentence, in quotes if it has several words."""
    name = instance.vertex[vertex].name
    if " " in name:
        return f"“{name}”"
    return name


def cite_arcs(instance: Instance, keys: Sequence[str]) -> str:
    """A few arcs by name, and a count of the others."""
    if len(keys) <= _MOST_NAMED:
        return listed([cite_arc(instance, key) for key in keys])
    named = [cite_arc(instance, key) for key in keys[: _MOST_NAMED - 1]]
    return listed([*named, f"{len(keys) - len(named):,} more"])


def name_number(value: Number) -> str:
    """A number as exact text. A fraction above 1 is followed by a rounded decimal."""
    text = format_number(value)
    if "/" not in text or value <= 1:
        return text
    places = 1 if value >= 100 else 2
    return f"{text} (≈ {decimals(value, places)})"


def decimals(value: Number, places: int) -> str:
    """A number rounded to so many places. A float would invent the last digits of a long one."""
    whole, part = divmod(round(value * 10**places), 10**places)
    return f"{whole}.{part:0{places}}"


def counted(count: int, noun: str) -> str:
    """A count with its noun, such as "1 edit" or "2 edits"."""
    if count == 1:
        return f"1 {noun}"
    return f"{count:,} {noun}s"


def listed(parts: Sequence[str]) -> str:
    """The parts as a list in a sentence, such as "a, b and c"."""
    if len(parts) < 2:
        return "".join(parts)
    return f"{', '.join(parts[:-1])} and {parts[-1]}"
