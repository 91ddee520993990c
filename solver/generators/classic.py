"""The families from the literature: the hardness construction, Akerlof's fan and the course."""

from dataclasses import asdict, replace
from fractions import Fraction

from solver.errors import InputError
from solver.generators.sketch import Dice, Sketch, expect_arcs
from solver.model.instance import Instance
from solver.model.numbers import MAX_DIGITS, Number
from solver.model.settings import AgentSettings


def k_sum(
    *,
    sets: list[list[int]] | None,
    target: int | None,
    k: int,
    size: int,
    largest: int,
    seed: int,
    parallel: bool,
) -> Instance:
    """The paper's reduction from Modified k-Sum, with every weight doubled, ε = 1/2 and β = 3/10.

    docs/model.md has the construction, and its letters k, z and x.
    """
    dice = Dice(seed)
    z = k * size if sets is None else sum(map(len, sets))
    arcs_per_number = 3 if parallel else 6
    expect_arcs(4 + arcs_per_number * z)
    if sets is None:
        if size > largest:
            raise InputError(f"a set cannot have {size:,} different numbers from 1 to {largest:,}")
        sets = [[1 + x for x in dice.distinct(size, largest)] for _ in range(k)]
    k = len(sets)
    if target is None:
        target = max(2, sum(dice.pick(numbers) for numbers in sets))

    sketch = Sketch()
    places = _k_sum_places(sets, parallel)
    for name, place in places.items():
        sketch.vertex(name, *place)

    def bundle(source: str, sink: str, weights: list[int], level_with: str) -> None:
        """Add parallel arcs, or else a column of middle vertices around the row of `level_with`."""
        column = (places[source][0] + places[sink][0]) / 2
        _, row = places[level_with]
        for i, weight in enumerate(weights):
            if parallel:
                sketch.arc(source, sink, weight)
            else:
                # The weight goes first, so that the agent perceives the two arcs as it did the one.
                middle = sketch.vertex(f"{source}_{i + 1}", column, row + (2 * i + 1 - len(weights)) / 3)
                sketch.arc(source, middle, weight)
                sketch.arc(middle, sink, 0)

    x = target + 2
    sketch.arc("s", "a", 0)
    sketch.arc("a", "b", 0)
    sketch.arc("b", "t", 2 * (x + 1), critical=True)
    sketch.arc("a", "v1", 2)
    bundle("s", "c", [0] * z, level_with="c")
    bundle("c", "t", [2 * x - 1] * z, level_with="c")
    for i, numbers in enumerate(sets, 1):
        following = f"v{i + 1}" if i < k else "t"
        bundle(f"v{i}", following, [2 * number for number in numbers], level_with=f"v{i}")
    notes = (
        f"At most z − k = {z - k} edits are enough exactly when one number from each of the {k} sets "
        f"adds up to {target}. Every weight is doubled, to keep it whole."
    )
    return Instance(
        tuple(sketch.vertices), tuple(sketch.arcs), "s", "t", Fraction(3, 10), 20 * target, notes=notes
    )


def _k_sum_places(sets: list[list[int]], parallel: bool) -> dict[str, tuple[float, float]]:
    """The column and row of each main vertex, with room for the bundles of arcs or of middle vertices."""
    per_row = 6 if parallel else 3
    gap = 1.3 if parallel else 2
    upper_row = -1.6 - max(map(len, sets)) / per_row
    lower_row = 1 + sum(map(len, sets)) / per_row
    end = 1.5 + len(sets) * gap
    places = {
        "s": (0.0, 0.0),
        "a": (1, -0.6),
        "b": (end / 2 + 0.2, -0.6),
        "t": (end, 0),
        "c": (end / 2, lower_row),
    }
    for i in range(len(sets)):
        places[f"v{i + 1}"] = (1.5 + i * gap, upper_row)
    return places


def fan(
    *, days: int, cost: Number, delay: Number, growth: Number, due: int | None, agent: AgentSettings
) -> Instance:
    """Akerlof's fan: each day the agent does the task, or pays for a delay and chooses again tomorrow."""
    expect_arcs(2 * days - 1)
    if due is None:
        due = (days + 1) // 2
    if due > days:
        raise InputError(f"the task cannot be due on day {due:,} of {days:,}")
    sketch = Sketch()
    for day in range(1, days + 1):
        if max(cost.numerator, cost.denominator) >= 10**MAX_DIGITS:
            raise InputError(f"the cost on day {day} is past the limit of {MAX_DIGITS} digits")
        today = sketch.vertex(f"d{day}", day - 1, 0)
        sketch.arc(today, "t", cost, critical=day == due)
        if day < days:
            sketch.arc(today, f"d{day + 1}", delay)
        cost *= growth
    sketch.vertex("t", (days - 1) / 2, 1.5 + days / 4)
    notes = "On each day the agent does the task and reaches t, or waits. Tomorrow always looks cheaper."
    return Instance(tuple(sketch.vertices), tuple(sketch.arcs), "d1", "t", notes=notes, **asdict(agent))


def course(*, weeks: int, projects: int, agent: AgentSettings) -> Instance:
    """A course of weeks by projects, in which a week with j projects costs (j + 1)².

    The vertex w2p1 is the end of week 2 with 1 project done.
    """
    if weeks > 1:
        states = projects + 1
        expect_arcs(2 * states + (weeks - 2) * states * (states + 1) // 2)

    def possible_totals(week: int) -> range:
        if week == 0:
            return range(1)
        if week == weeks:
            return range(projects, projects + 1)
        return range(projects + 1)

    sketch = Sketch()
    for week in range(weeks + 1):
        for done in possible_totals(week):
            here = sketch.vertex(f"w{week}p{done}", 1.5 * week, 1.25 * done)
            if week == weeks:
                continue
            fewest = max(done, possible_totals(week + 1).start)
            for then in range(fewest, projects + 1):
                sketch.arc(here, f"w{week + 1}p{then}", (then - done + 1) ** 2)
    if agent.reward is None:
        agent = replace(agent, reward=8 * projects)
    notes = "w2p1 is the end of week 2 with 1 project done. A week with j projects costs (j + 1)²."
    goal = f"w{weeks}p{projects}"
    return Instance(tuple(sketch.vertices), tuple(sketch.arcs), "w0p0", goal, notes=notes, **asdict(agent))
