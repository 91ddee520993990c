"""The record that a generated graph keeps: the command that makes it again.

It is one text, since networkx's writers refuse a graph attribute that is a dict.
"""

from collections.abc import Mapping
from typing import Any

from solver.generators.options import Family, FamilyParameter
from solver.model.numbers import format_ratio

FIELD = "generated_by"
"""The name of the record among the graph's `extra` fields."""


def command(name: str, family: Family, values: Mapping[str, Any]) -> str:
    """The command for these checked values. It spells out the defaults, but not what the family picks."""
    words = ["tpath generate", name]
    for option in family.options:
        is_unused = values.get(option.unless) is not None
        if values[option.name] is not None and not is_unused:
            words.append(_flag(option, values[option.name]))
    return " ".join(words)


def _flag(option: FamilyParameter, value: Any) -> str:
    if option.kind == "flag":
        return f"--{option.name}" if value else f"--no-{option.name}"
    if option.kind == "sets":
        sets = "; ".join(" ".join(map(str, numbers)) for numbers in value)
        return f'--{option.name} "{sets}"'
    text = value if isinstance(value, str) else format_ratio(value)
    return f"--{option.name} {text}"
