"""What the β slider says about every β: where the walk changes, and the steps of the edits needed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from solver.agent import Outcome
from solver.analysis.edit_steps import EditStep
from solver.analysis.intervals import Interval, format_beta
from solver.analysis.walk_changes import SameWalk
from solver.analysis.words import OUTCOMES
from solver.model.numbers import Number
from tpath_gui.text import counted

_MOST_LISTED = 8


@dataclass(frozen=True)
class BetaTrack:
    """The agent's `walks` by β and, after Solve, the `steps` that are proved so far.

    `name` gives a vertex's name from its id. `priced` says that some edits cost more than 1.
    `nothing_required` says that Solve was asked with no critical arc, so that completing earns no colour.
    """

    walks: Sequence[SameWalk] = ()
    steps: Sequence[EditStep] | None = None
    name: Callable[[str], str] = str
    priced: bool = False
    nothing_required: bool = False

    @cached_property
    def marks(self) -> list[Number]:
        """The β at which the walk or the cost of edits is known to change, and 1, in rising order."""
        marks = {walk.high for walk in self.walks}
        marks.update(lower.high for lower, upper in pairwise(self.steps or ()) if _touch(lower, upper))
        return sorted(marks)

    @cached_property
    def unknown(self) -> list[Interval]:
        """The intervals that the steps leave out. There are none before Solve."""
        if self.steps is None:
            return []
        bounds = [Interval(0, 0, True, True), *self.steps, Interval(1, 1, False, False)]
        return [
            Interval(lower.high, upper.low, not lower.high_closed, not upper.low_closed)
            for lower, upper in pairwise(bounds)
            if not _touch(lower, upper)
        ]

    def describe(self) -> list[str]:
        """Lines on the first few walks, and on the first few steps."""
        lines = _first_few([self._describe_walk(walk) for walk in self.walks[:_MOST_LISTED]], len(self.walks))
        if self.steps is not None:
            parts = sorted([*self.steps, *self.unknown], key=lambda part: part.ends)
            lines.append("The numbers are the edits that each single β needs:")
            lines += _first_few([self._describe_step(part) for part in parts[:_MOST_LISTED]], len(parts))
        return lines

    def describe_mark(self, beta: Number) -> list[str]:
        """Lines that give a mark's exact value, and what holds on each side of it."""
        lines = [f"β = {format_beta(beta)}"]
        walks = [walk for walk in self.walks if walk.low <= beta <= walk.high]
        forks = dict.fromkeys(self.name(walk.fork) for walk in walks[1:] if walk.fork is not None)
        if forks:
            lines.append(f"The choice changes at {' and '.join(forks)}.")
        lines += map(self._describe_walk, walks)
        parts = [part for part in (*(self.steps or ()), *self.unknown) if part.low <= beta <= part.high]
        return lines + [self._describe_step(part) for part in sorted(parts, key=lambda part: part.ends)]

    def _describe_walk(self, walk: SameWalk) -> str:
        if shown_outcome(walk) != walk.outcome:
            return f"{walk.interval()}: skips {counted(walk.skipped_tasks, 'task')}"
        return f"{walk.interval()}: {OUTCOMES[walk.outcome]}"

    def _describe_step(self, part: Interval) -> str:
        if not isinstance(part, EditStep):
            needs = "edits not yet known"
        elif part.cost is None:
            needs = "no plan exists"
        elif self.priced and part.cost:
            needs = f"edits costing {part.cost:,}"
        else:
            needs = counted(part.cost, "edit")
        return f"{part.interval()}: {needs}"


def shown_outcome(walk: SameWalk) -> Outcome:
    """The outcome whose colour a walk gets. To skip tasks of a list is no success."""
    if walk.outcome == "complete" and walk.skipped_tasks:
        return "missed-critical"
    return walk.outcome


def _touch(lower: Interval, upper: Interval) -> bool:
    """Whether no β lies between two intervals."""
    return lower.high == upper.low and (lower.high_closed or upper.low_closed)


def _first_few(lines: list[str], total: int) -> list[str]:
    if total > len(lines):
        return [*lines, f"and {counted(total - len(lines), 'more range')}"]
    return lines
