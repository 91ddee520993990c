"""The answer of `solve`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from solver.model.instance import Plan
from solver.model.numbers import Number, format_ratio, to_json
from solver.model.settings import BetaRange

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
Verification = Literal["confirmed", "contradicted", "out-of-time"]

_MOST_SHOWN = 12


@dataclass(frozen=True, kw_only=True)
class Result:
    """The best plan found, and what has been proved about it.

    `status` is "optimal" (proved least), "feasible" (works, but is not proved least), "infeasible" (proved:
    no plan, or none within the budget) or "unknown". Every plan has been replayed by the simulator.
    `lower_bound` is a proved bound on the cost of any plan, and None when infeasible. `message` says why an
    engine gave up or, in a progress report, what it is doing.

    For a `beta_range`, the plan serves every β in it, and the agents of `betas` alone account for the bound,
    or for there being no plan. `verification` is what a second, independent proof found, if asked for.
    """

    status: Status
    plan: Plan | None
    cost: int | None
    lower_bound: int | None
    engine: str
    seconds: float
    budget: int | None = None
    message: str = ""
    beta_range: BetaRange | None = None
    betas: tuple[Number, ...] = ()
    verification: Verification | None = None

    @property
    def delete(self) -> tuple[str, ...]:
        """The keys of the arcs to delete."""
        return self.plan.delete if self.plan else ()

    @property
    def add(self) -> tuple[str, ...]:
        """The keys of the auxiliary arcs to add."""
        return self.plan.add if self.plan else ()

    def summary(self) -> str:
        """One line in plain words, such as "2 edits, proved fewest"."""
        if self.status == "infeasible":
            if self.budget is None:
                return "No plan exists (proved)"
            return f"No plan exists within the budget of {self.budget} (proved)"
        if self.plan is None:
            if self.lower_bound:
                return f"No plan found yet; any costs at least {self.lower_bound}"
            return "No plan found yet"
        count = len(self.plan.edits)
        if not count:
            return "No edits are needed"
        edits = "1 edit" if count == 1 else f"{count} edits"
        if count != self.cost:
            if self.status == "optimal":
                return f"{edits} costing {self.cost}, proved cheapest"
            return f"{edits} costing {self.cost}; any plan costs at least {self.lower_bound}"
        if self.status == "optimal":
            return f"{edits}, proved fewest"
        verb = "is" if self.lower_bound == 1 else "are"
        return f"{edits}; at least {self.lower_bound} {verb} needed"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """A notebook's output. It is plain text, so no key can turn into markup or mathematics."""
        heading = self.summary()
        if self.beta_range:
            low, high = map(format_ratio, self.beta_range)
            heading += f", for every β from {low} to {high}"
        lines = [heading]
        for verb, keys in (("Delete", self.delete), ("Add", self.add)):
            if keys:
                lines.append(f"{verb} {name_first(keys[:_MOST_SHOWN], len(keys))}")
        lines.append(self.message)
        if self.verification:
            lines.append(f"Verification: {self.verification}")
        printer.text(plain_lines(lines))

    def to_json(self) -> dict[str, Any]:
        """The object that `tpath solve --json` prints, less the file's name."""
        optional = {
            "message": self.message,
            "beta_range": [to_json(beta) for beta in self.beta_range or ()],
            "betas": [to_json(beta) for beta in self.betas],
            "verification": self.verification,
        }
        return {
            "status": self.status,
            "cost": self.cost,
            "lower_bound": self.lower_bound,
            "delete": list(self.delete),
            "add": list(self.add),
            "engine": self.engine,
            "seconds": round(self.seconds, 6),
        } | {name: value for name, value in optional.items() if value}


def name_first(names: Sequence[str], total: int) -> str:
    """The first few of so many things, such as "a, b and 7 more"."""
    text = ", ".join(names)
    if total > len(names):
        text += f" and {total - len(names):,} more"
    return text


def plain_lines(lines: Iterable[str]) -> str:
    """The lines that are not empty, each kept to one line whatever the names in it hold."""
    return "\n".join(" ".join(line.split()) for line in lines if line)
