"""Every least-cost plan, and the edits that they all share.

The solver is asked for a plan that makes some edits and avoids others, and each answer splits what is left
to ask (Lawler's partition). Most plans need no such call: the difference between two plans, tried on a third
with the simulator, usually gives a fourth.
"""

import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from solver.agent import succeeds
from solver.agent.ranges import failing_intervals
from solver.analysis.probing import CONTRADICTION, Prober, RefutedAnswer, plan_of, why_cut, with_locks
from solver.errors import Cancelled, GaveUp, InputError
from solver.model.indexed import IndexedGraph
from solver.model.instance import Edits, Instance, Plan
from solver.model.numbers import quote
from solver.model.result import Result
from solver.solving import check_options

DEFAULT_CAP = 1_000
_REPORT_INTERVAL = 0.2
_MOST_MISSES = 20

_Keys = frozenset[str]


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
        count = len(self.plans)
        if not count:
            return "No plan exists" if self.complete else "No plan is proved least yet"
        if self.complete and count == 1:
            return "This is the only least-cost plan"
        amount = "More than " if self.capped else "" if self.complete else "At least "
        text = f"{amount}{count:,} least-cost plan{'s' * (count > 1)}"
        if not self.shared:
            return text if self.undecided else f"{text}; no edit is in all of them"
        edits = f"{len(self.shared)} edit{'s' * (len(self.shared) > 1)}"
        return f"{text}; all share {'at least ' * bool(self.undecided)}{edits}"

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
    prober = Prober(time_limit, stop, engine)
    try:
        first = first or prober.solve(instance, edits, budget)
    except (Cancelled, GaveUp) as error:
        return Plans(cap=cap, message=why_cut(error))
    if first.status == "infeasible":
        return Plans(cap=cap, complete=True)
    if first.status != "optimal" or first.plan is None:
        return Plans(cap=cap, message=first.message or why_cut(Cancelled()))
    listing = _Listing(
        replace(instance, beta_range=first.beta_range), first.plan, edits, cap, prober, progress
    )
    try:
        listing.settle_shared()
        listing.exhaust()
    except RefutedAnswer:
        return Plans(cap=cap, message=CONTRADICTION)
    except (Cancelled, GaveUp) as error:
        return listing.state(message=why_cut(error))
    return listing.state(complete=not listing.capped)


@dataclass
class _Swap:
    """A difference between two plans, and how far down the list it has been tried."""

    old: _Keys
    new: _Keys
    tried: int = 0
    misses: int = 0


class _Listing:
    def __init__(
        self,
        instance: Instance,
        first: Plan,
        edits: Edits,
        cap: int,
        prober: Prober,
        progress: Callable[[Plans], None] | None,
    ) -> None:
        self._instance, self._cap, self._prober, self._progress = instance, cap, prober, progress
        self._edits: Edits = edits
        self._graph = IndexedGraph(instance)
        self._number = {arc.key: e for e, arc in enumerate(instance.arcs)}
        self._found = [frozenset(first.edits)]
        self._plans = [first]
        self._seen = set(self._found)
        self._cost = self._price(self._found[0])
        self._common = self._found[0]
        self._shared: _Keys = frozenset()
        self._swaps: list[_Swap] = []
        self._next_report = 0.0

    @property
    def capped(self) -> bool:
        return len(self._found) > self._cap

    def state(self, complete: bool = False, message: str = "") -> Plans:
        return Plans(
            plans=tuple(self._plans[: self._cap]),
            shared=tuple(key for key in self._plans[0].edits if key in self._shared),
            undecided=tuple(key for key in self._plans[0].edits if key in self._common - self._shared),
            complete=complete,
            capped=self.capped,
            cap=self._cap,
            message=message,
        )

    def settle_shared(self) -> None:
        for key in self._plans[0].edits:
            if key in self._common and not self._discover(self._shared, frozenset([key])):
                self._shared |= {key}

    def exhaust(self) -> None:
        parts: list[tuple[_Keys, _Keys]] = [(self._shared, frozenset())]
        while parts and not self.capped:
            made, avoided = parts[-1]
            known = [keys for keys in self._found if made <= keys and avoided.isdisjoint(keys)]
            if not known:
                if not self._discover(made, avoided):
                    parts.pop()
                continue
            parts.pop()
            # Prices are positive, so any other plan lacks one of these edits. With the commonest first,
            # fewer of the parts are empty.
            count = Counter(key for keys in known for key in keys)
            for key in sorted(known[0] - made, key=lambda key: (-count[key], self._number[key])):
                parts.append((made, avoided | {key}))
                made |= {key}

    def _price(self, keys: _Keys) -> int:
        return sum(self._instance.arc[key].edit_cost for key in keys)

    def _discover(self, made: _Keys, avoided: _Keys) -> bool:
        """Add a least-cost plan that makes and avoids these edits; false if there is none."""
        self._report()
        rest = with_locks(self._instance.edited(plan_of(self._instance, made)), made | avoided, True)
        plan = self._prober.any_plan(rest, self._edits, self._cost - self._price(made))
        if plan is None:
            return False
        keys = made.union(plan.edits)
        nearest = max(self._found, key=lambda other: len(other & keys))
        self._swaps += [_Swap(nearest - keys, keys - nearest), _Swap(keys - nearest, nearest - keys)]
        self._add(keys)
        self._spread()
        return True

    def _spread(self) -> None:
        """Try each swap on each plan, and retire the swaps that keep failing."""
        while not self.capped and (
            swap := next((s for s in self._swaps if s.tried < len(self._found)), None)
        ):
            while swap.tried < len(self._found) and swap.misses < _MOST_MISSES and not self.capped:
                keys = self._found[swap.tried]
                swap.tried += 1
                if swap.old <= keys and swap.new.isdisjoint(keys):
                    self._try(keys - swap.old | swap.new, swap)
            if swap.misses >= _MOST_MISSES:
                self._swaps.remove(swap)

    def _try(self, keys: _Keys, swap: _Swap) -> None:
        if keys in self._seen:
            return
        self._prober.check()
        self._report()
        self._seen.add(keys)
        present = list(self._graph.present)
        for key in keys:
            present[self._number[key]] ^= True
        ends = self._instance.beta_range
        if not failing_intervals(self._graph, present, ends) if ends else succeeds(self._graph, present):
            swap.misses = 0
            self._add(keys)
        else:
            swap.misses += 1

    def _add(self, keys: _Keys) -> None:
        if self._price(keys) < self._cost or not self._shared <= keys:
            raise RefutedAnswer
        self._seen.add(keys)
        self._found.append(keys)
        self._plans.append(plan_of(self._instance, keys))
        self._common &= keys

    def _report(self) -> None:
        if self._progress is not None and time.perf_counter() >= self._next_report:
            self._progress(self.state())
            self._next_report = time.perf_counter() + _REPORT_INTERVAL
