"""Every least-cost plan, and the edits that they all share.

A *part* is the set of least-cost plans that make some edits and avoid others. The solver is asked for a plan
in a part, and each plan splits the rest of its part into smaller ones (Lawler's partition). When every part
is empty, the list is complete.

Most plans need no call of the solver. A *swap* is the difference between two known plans. Tried on a third
with the simulator, it usually gives a fourth.
"""

import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from solver.agent import succeeds
from solver.agent.ranges import failing_intervals
from solver.analysis.probing import (
    CONTRADICTION,
    STOPPED_EARLY,
    Prober,
    RefutedAnswer,
    plan_of,
    why_cut_short,
    with_locks,
)
from solver.analysis.words import counted
from solver.errors import Cancelled, GaveUp, InputError
from solver.model.indexed import IndexedGraph
from solver.model.instance import Edits, Instance, Plan
from solver.model.numbers import quote
from solver.model.result import Result
from solver.model.support import Feature, Support, features_of
from solver.solving import check_options

_SUPPORT = Support("all_plans", "analysis", frozenset({Feature.BETA_RANGE}))

DEFAULT_CAP = 1_000
_REPORT_INTERVAL = 0.2
_MOST_MISSES = 20

_Keys = frozenset[str]
"""A set of edits, as the keys of their arcs."""


@dataclass(frozen=True, kw_only=True)
class Plans:
    """Least-cost plans, each replayed by the simulator.

    `complete` says that there is proved to be no other, and `capped` that more than `cap` exist. `shared`
    holds the edits that are proved to be in every least-cost plan, also in those past the cap, and
    `undecided` those for which that is still open. `message` says why the search was cut short.
    """

    plans: tuple[Plan, ...] = ()
    shared: tuple[str, ...] = ()
    undecided: tuple[str, ...] = ()
    complete: bool = False
    capped: bool = False
    cap: int = DEFAULT_CAP
    message: str = ""

    def summary(self) -> str:
        """One line in plain words, such as "2 least-cost plans; all share 1 edit"."""
        if self.complete and not self.plans:
            return "No plan exists"
        if not self.plans:
            return "No plan is proved least yet"
        if self.complete and len(self.plans) == 1:
            return "This is the only least-cost plan"

        amount = counted(len(self.plans), "least-cost plan")
        if self.capped:
            amount = f"More than {amount}"
        elif not self.complete:
            amount = f"At least {amount}"

        if not self.shared and self.undecided:
            return amount
        if not self.shared:
            return f"{amount}; no edit is in all of them"
        edits = "1 edit" if len(self.shared) == 1 else f"{len(self.shared)} edits"
        if self.undecided:
            return f"{amount}; all share at least {edits}"
        return f"{amount}; all share {edits}"

    def to_json(self) -> dict[str, Any]:
        """The fields that `--all` adds to the line of `tpath solve --json`."""
        return {
            "plans": [{"delete": list(plan.delete), "add": list(plan.add)} for plan in self.plans],
            "plans_cap": self.cap,
            "plans_capped": self.capped,
            "plans_complete": self.complete,
            "shared": list(self.shared),
        }


def all_plans(
    instance: Instance,
    *,
    first: Result | None = None,
    edits: Edits = "both",
    budget: int | None = None,
    engine: str = "auto",
    cap: int = DEFAULT_CAP,
    time_limit: float | None = None,
    progress: Callable[[Plans], None] | None = None,
    stop: Callable[[], bool] | None = None,
) -> Plans:
    """List the least-cost plans, up to `cap` of them, and find the edits that they all share.

    With a range of β, each serves all of it. `first` saves one solve, if it is what `solve` gave for the same
    instance and options; its plan comes first. After `time_limit` seconds, or once `stop()` is true, the
    plans found so far are returned.
    """
    if not isinstance(cap, int) or cap < 1:
        raise InputError(f"the cap must be a whole number of at least 1, not {quote(cap)}")
    check_options(engine, edits, budget, time_limit)
    _SUPPORT.require(features_of(instance))
    prober = Prober(time_limit, stop, engine)
    if first is None:
        try:
            first = prober.solve(instance, edits, budget)
        except (Cancelled, GaveUp) as error:
            return Plans(cap=cap, message=why_cut_short(error))
    if first.status == "infeasible":
        return Plans(cap=cap, complete=True)
    if first.status != "optimal" or first.plan is None:
        return Plans(cap=cap, message=first.message or STOPPED_EARLY)

    as_solved = replace(instance, beta_range=first.beta_range)
    listing = _Listing(as_solved, first.plan, edits, cap, prober, progress)
    try:
        listing.settle_shared()
        listing.find_the_rest()
    except RefutedAnswer:
        return Plans(cap=cap, message=CONTRADICTION)
    except (Cancelled, GaveUp) as error:
        return listing.state(message=why_cut_short(error))
    return listing.state(complete=not listing.capped)


class _Part(NamedTuple):
    """The least-cost plans that make all of some edits, and none of some others."""

    made: _Keys
    avoided: _Keys


@dataclass
class _Swap:
    """A difference between two plans. It was `tried` on so many plans, and the last `misses` failed."""

    old: _Keys
    new: _Keys
    tried: int = 0
    misses: int = 0


class _Listing:
    """The list of plans while it grows. It stops at one plan past the cap, which proves that it is capped."""

    def __init__(
        self,
        instance: Instance,
        first: Plan,
        edits: Edits,
        cap: int,
        prober: Prober,
        progress: Callable[[Plans], None] | None,
    ) -> None:
        self._instance = instance
        self._edits: Edits = edits
        self._cap = cap
        self._prober = prober
        self._progress = progress
        self._next_report = 0.0
        self._graph = IndexedGraph(instance)
        self._arc_number = {arc.key: e for e, arc in enumerate(instance.arcs)}

        first_keys = frozenset(first.edits)
        self._least_cost = self._price(first_keys)
        self._plans = [first]
        self._found = [first_keys]  # The same plans, as sets.
        self._tested = {first_keys}
        self._shared_so_far = first_keys
        self._proved_shared: _Keys = frozenset()
        self._swaps: list[_Swap] = []

    @property
    def capped(self) -> bool:
        """Whether more plans exist than the cap."""
        return len(self._found) > self._cap

    def state(self, complete: bool = False, message: str = "") -> Plans:
        """What is known so far."""
        first_edits = self._plans[0].edits
        undecided = self._shared_so_far - self._proved_shared
        return Plans(
            plans=tuple(self._plans[: self._cap]),
            shared=tuple(key for key in first_edits if key in self._proved_shared),
            undecided=tuple(key for key in first_edits if key in undecided),
            complete=complete,
            capped=self.capped,
            cap=self._cap,
            message=message,
        )

    def settle_shared(self) -> None:
        """For each edit of the first plan, find a plan without it or prove that there is none."""
        for key in self._plans[0].edits:
            if key in self._shared_so_far and not self._find_plan(
                _Part(self._proved_shared, frozenset([key]))
            ):
                self._proved_shared |= {key}

    def find_the_rest(self) -> None:
        """Split parts until all of them are empty, or the cap is passed."""
        parts = [_Part(self._proved_shared, frozenset())]
        while parts and not self.capped:
            part = parts.pop()
            made, avoided = part
            known = [keys for keys in self._found if made <= keys and avoided.isdisjoint(keys)]
            if known:
                parts += self._split(part, known)
            elif self._find_plan(part):
                parts.append(part)

    def _split(self, part: _Part, known: list[_Keys]) -> list[_Part]:
        """Smaller parts that hold every plan of this one except the first of those `known`."""
        # Prices are positive, so any other plan lacks one of that plan's edits. With the commonest first,
        # fewer of the parts are empty.
        count = Counter(key for keys in known for key in keys)
        made = part.made
        smaller = []
        for key in sorted(known[0] - made, key=lambda key: (-count[key], self._arc_number[key])):
            smaller.append(_Part(made, part.avoided | {key}))
            made |= {key}
        return smaller

    def _price(self, keys: _Keys) -> int:
        return sum(self._instance.arc[key].edit_cost for key in keys)

    def _find_plan(self, part: _Part) -> bool:
        """Ask the solver for a plan in a part, and list it and all that swaps give. False if none."""
        self._report()
        begun = self._instance.edited(plan_of(self._instance, part.made))
        begun = with_locks(begun, part.made | part.avoided, True)
        completion = self._prober.any_plan(begun, self._edits, self._least_cost - self._price(part.made))
        if completion is None:
            return False
        keys = part.made.union(completion.edits)
        nearest = max(self._found, key=lambda other: len(other & keys))
        self._swaps += [_Swap(nearest - keys, keys - nearest), _Swap(keys - nearest, nearest - keys)]
        self._add(keys)
        self._try_swaps()
        return True

    def _try_swaps(self) -> None:
        """Try each swap on each plan, and drop the swaps that keep failing."""
        while not self.capped:
            swap = next((each for each in self._swaps if each.tried < len(self._found)), None)
            if swap is None:
                return
            while swap.tried < len(self._found) and swap.misses < _MOST_MISSES and not self.capped:
                keys = self._found[swap.tried]
                swap.tried += 1
                if swap.old <= keys and swap.new.isdisjoint(keys):
                    self._try_swap(swap, keys)
            if swap.misses >= _MOST_MISSES:
                self._swaps.remove(swap)

    def _try_swap(self, swap: _Swap, plan: _Keys) -> None:
        keys = (plan - swap.old) | swap.new
        if keys in self._tested:
            return
        self._prober.check()
        self._report()
        self._tested.add(keys)
        if self._works(keys):
            swap.misses = 0
            self._add(keys)
        else:
            swap.misses += 1

    def _works(self, keys: _Keys) -> bool:
        present = list(self._graph.present)
        for key in keys:
            e = self._arc_number[key]
            present[e] = not present[e]
        if self._instance.beta_range:
            return not failing_intervals(self._graph, present, self._instance.beta_range)
        return succeeds(self._graph, present)

    def _add(self, keys: _Keys) -> None:
        """List a plan that works. Raises RefutedAnswer if the solver had ruled it out."""
        if self._price(keys) < self._least_cost or not self._proved_shared <= keys:
            raise RefutedAnswer
        self._tested.add(keys)
        self._found.append(keys)
        self._plans.append(plan_of(self._instance, keys))
        self._shared_so_far &= keys

    def _report(self) -> None:
        if self._progress is not None and time.perf_counter() >= self._next_report:
            self._progress(self.state())
            self._next_report = time.perf_counter() + _REPORT_INTERVAL
