"""The parameters of one graph, as values to show."""

from dataclasses import dataclass
from typing import Any

LABELS = {
    "treewidth": "Treewidth",
    "vertex_cover": "Vertex cover",
    "feedback_vertex_set": "Feedback vertex set",
    "tree_depth": "Tree-depth",
    "longest_path": "Longest path",
    "distinct_weights": "Distinct weights",
    "path_costs": "Path costs |L|",
}

_LONGEST_NUMBER = 10**12
_LONGEST_EXPONENT = 10**6
_TOO_HIGH_A_POWER = 64
"""Any base from 2 is past the longest number at this power, so no higher one is ever computed."""


@dataclass(frozen=True)
class Parameter:
    """A value that is proved to lie from `low` to `high`, with a witness as vertex ids and arc keys."""

    low: int
    high: int
    vertices: tuple[str, ...] = ()
    arcs: tuple[str, ...] = ()

    @property
    def exact(self) -> bool:
        """Whether the two ends meet."""
        return self.low == self.high

    def __str__(self) -> str:
        if self.exact:
            return f"{self.low:,}"
        return f"{self.low:,} to {_at_most(self.high)}"


@dataclass(frozen=True)
class PathCostBound:
    """One of the paper's upper bounds on |L|. `value` is None if it has more than 12 digits."""

    formula: str
    value: int | None
    text: str

    @classmethod
    def of(cls, formula: str, base: int, exponent: int = 1, plus: int = 0) -> "PathCostBound":
        """The bound `base^exponent + plus`, which may be far too large to compute."""
        if base < 2 or exponent < _TOO_HIGH_A_POWER:
            value = base ** min(exponent, _TOO_HIGH_A_POWER) + plus
            if value < _LONGEST_NUMBER:
                return cls(formula, value, f"{value:,}")
        if exponent == 1:
            return cls(formula, None, _at_most(base + plus))
        if exponent < _LONGEST_EXPONENT:
            text = f"{base:,}^{exponent}"
        else:
            text = f"{base:,}^(2^{(exponent - 1).bit_length()})"
        if plus:
            text += f" + {plus}"
        return cls(formula, None, text)


@dataclass(frozen=True)
class Structure:
    """The parameters by their keys in `LABELS`. `undefined` says why a graph has no value for some."""

    parameters: dict[str, Parameter]
    undefined: dict[str, str]
    bounds: tuple[PathCostBound, ...] = ()

    def to_json(self) -> dict[str, Any]:
        """The fields that `tpath inspect --json` prints about the parameters."""
        parameters: dict[str, Any] = dict.fromkeys(LABELS)
        for key, found in self.parameters.items():
            witness = {"vertices": list(found.vertices), "arcs": list(found.arcs)}
            parameters[key] = {"low": found.low, "high": found.high, "exact": found.exact, "witness": witness}
        bounds = [{"formula": b.formula, "value": b.value, "text": b.text} for b in self.bounds]
        return {"parameters": parameters, "path_cost_bounds": bounds}


def _at_most(number: int) -> str:
    """An upper bound as text. A long one is rounded up to a power of ten."""
    if number < _LONGEST_NUMBER:
        return f"{number:,}"
    digits = (number - 1).bit_length() * 3 // 10  # Just too few, as log₁₀ 2 is above 3/10.
    while 10**digits < number:
        digits += 1
    return f"10^{digits}"
