"""Names for the sentences that explain an answer."""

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
    """Such as "b → f", with what tells it from its parallel twins if it has any."""
    arc = instance.arc[key]
    twins = [a for a in instance.arcs if a.source == arc.source and a.target == arc.target and a is not arc]
    name = instance.arc_name(key)
    if not twins:
        return name
    if arc.label and all(twin.label != arc.label for twin in twins):
        return f"{name} ({arc.label})"
    if all(twin.weight != arc.weight for twin in twins):
        return f"{name} (weight {format_number(arc.weight)})"
    return f"{name} ({key})"


def cite_arc(instance: Instance, key: str) -> str:
    """`name_arc` within a sentence, where names of several words need quotes to show where they end."""
    arc, name = instance.arc[key], name_arc(instance, key)
    spaced = any(" " in instance.vertex[v].name for v in (arc.source, arc.target))
    return f"“{name}”" if spaced else name


def cite_vertex(instance: Instance, vertex: str) -> str:
    name = instance.vertex[vertex].name
    return f"“{name}”" if " " in name else name


def cite_arcs(instance: Instance, keys: Sequence[str]) -> str:
    """A few arcs by name, and a count of the rest."""
    if len(keys) <= _MOST_NAMED:
        return listed([cite_arc(instance, key) for key in keys])
    named = [cite_arc(instance, key) for key in keys[: _MOST_NAMED - 1]]
    return listed([*named, f"{len(keys) - len(named):,} more"])


def name_number(value: Number) -> str:
    """Exact, and followed by a rounded decimal if only a fraction is exact."""
    text = format_number(value)
    places = 1 if value >= 100 else 2
    return f"{text} (≈ {decimals(value, places)})" if "/" in text and value > 1 else text


def decimals(value: Number, places: int) -> str:
    """Rounded without a float, which would invent the last digits of a long number."""
    whole, part = divmod(round(value * 10**places), 10**places)
    return f"{whole}.{part:0{places}}"


def listed(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))
