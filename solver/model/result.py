"""The answer of `solve`."""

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
            within = "" if self.budget is None else f" within the budget of {self.budget}"
            return f"No plan exists{within} (proved)"
        if self.plan is None:
            return "No plan found yet" + (
                f"; any costs at least {self.lower_bound}" if self.lower_bound else ""
            )
        count = len(self.plan.edits)
        if not count:
            return "No edits are needed"
        edits = f"{count} edit{'' if count == 1 else 's'}"
        if count != self.cost:
            proof = (
                ", proved cheapest"
                if self.status == "optimal"
                else f"; any plan costs at least {self.lower_bound}"
            )
            return f"{edits} costing {self.cost}{proof}"
        if self.status == "optimal":
            return f"{edits}, proved fewest"
        return f"{edits}; at least {self.lower_bound} {'is' if self.lower_bound == 1 else 'are'} needed"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """A notebook's output. It is plain text, so no key can turn into markup or mathematics."""
        heading = self.summary()
        if self.beta_range:
            heading += ", for every β from {} to {}".format(*map(format_ratio, self.beta_range))
        lines = [heading]
        for verb, keys in (("Delete", self.delete), ("Add", self.add)):
            if keys:
                more = f" and {len(keys) - _MOST_SHOWN:,} more" * (len(keys) > _MOST_SHOWN)
                lines.append(f"{verb} {', '.join(keys[:_MOST_SHOWN])}{more}")
        lines += [self.message, f"Verification: {self.verification}" if self.verification else ""]
        printer.text("\n".join(" ".join(line.split()) for line in lines if line))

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
