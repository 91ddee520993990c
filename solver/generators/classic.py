"""The families from the literature: the hardness construction, Akerlof's fan and the course."""

from fractions import Fraction

from solver.errors import InputError
from solver.generators.sketch import Dice, Sketch, expect_arcs
from solver.model.instance import Instance
from solver.model.numbers import MAX_DIGITS, Number
from solver.model.settings import Ties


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
    """The paper's reduction from Modified k-Sum, with every weight doubled, ε = 1/2 and β = 3/10."""
    dice = Dice(seed)
    z = k * size if sets is None else sum(map(len, sets))
    expect_arcs(4 + (3 if parallel else 6) * z)
    if sets is None:
        if size > largest:
            raise InputError(f"a set cannot have {size:,} different numbers from 1 to {largest:,}")
        sets = [[1 + x for x in dice.distinct(size, largest)] for _ in range(k)]
    k = len(sets)
    if target is None:
        target = max(2, sum(dice.pick(numbers) for numbers in sets))

    sketch = Sketch()
    widest = max(map(len, sets))
    # Room for the fans of parallel arcs, or for the columns of vertices that replace them.
    upper, lower = (widest / 6, z / 6) if parallel else (widest / 3, z / 3)
    gap = 1.3 if parallel else 2
    end = 1.5 + k * gap
    places = {"s": (0.0, 0.0), "a": (1, -0.6), "b": (end / 2 + 0.2, -0.6), "t": (end, 0)}
    places |= {"c": (end / 2, 1 + lower)} | {f"v{i + 1}": (1.5 + i * gap, -1.6 - upper) for i in range(k)}
    for name, place in places.items():
        sketch.vertex(name, *place)

    def bundle(source: str, sink: str, weights: list[int], row: float) -> None:
        column = (places[source][0] + places[sink][0]) / 2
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
    bundle("s", "c", [0] * z, 1 + lower)
    bundle("c", "t", [2 * x - 1] * z, 1 + lower)
    for i, numbers in enumerate(sets, 1):
        bundle(f"v{i}", f"v{i + 1}" if i < k else "t", [2 * number for number in numbers], -1.6 - upper)
    notes = (
        f"At most z − k = {z - k} edits are enough exactly when one number from each of the {k} sets "
        f"adds up to {target}. Every weight is doubled, to keep it whole."
    )
    return Instance(
        tuple(sketch.vertices), tuple(sketch.arcs), "s", "t", Fraction(3, 10), 20 * target, notes=notes
    )


def fan(
    *,
    days: int,
    cost: Number,
    delay: Number,
    growth: Number,
    due: int | None,
    beta: Number,
    reward: Number | None,
    ties: Ties,
) -> Instance:
    """Each day the agent does the task, or pays for the delay and meets the same choice tomorrow."""
    expect_arcs(2 * days - 1)
    if due is None:
        due = (days + 1) // 2
    if due > days:
        raise InputError(f"the task cannot be due on day {due:,} of {days:,}")
    sketch = Sketch()
    for day in range(1, days + 1):
        if max(cost.numerator, cost.denominator) >= 10**MAX_DIGITS:
            raise InputError(f"the cost on day {day} is past the limit of {MAX_DIGITS} digits")
        sketch.arc(sketch.vertex(f"d{day}", day - 1, 0), "t", cost, critical=day == due)
        if day < days:
            sketch.arc(f"d{day}", f"d{day + 1}", delay)
        cost *= growth
    sketch.vertex("t", (days - 1) / 2, 1.5 + days / 4)
    notes = "On each day the agent does the task and reaches t, or waits. Tomorrow always looks cheaper."
    return Instance(tuple(sketch.vertices), tuple(sketch.arcs), "d1", "t", beta, reward, ties, notes=notes)


def course(*, weeks: int, projects: int, beta: Number, reward: Number | None, ties: Ties) -> Instance:
    """The vertex w2p1 is the end of week 2 with 1 project done. A week with j projects costs (j + 1)²."""
    choices = projects + 1
    expect_arcs(2 * choices + (weeks - 2) * choices * (choices + 1) // 2 if weeks > 1 else 1)

    def totals(week: int) -> range:
        return range(projects if week == weeks else 0, choices if week else 1)

    sketch = Sketch()
    for week in range(weeks + 1):
        for done in totals(week):
            here = sketch.vertex(f"w{week}p{done}", 1.5 * week, 1.25 * done)
            if week < weeks:
                for then in range(max(done, totals(week + 1).start), choices):
                    sketch.arc(here, f"w{week + 1}p{then}", (then - done + 1) ** 2)
    notes = "w2p1 is the end of week 2 with 1 project done. A week with j projects costs (j + 1)²."
    goal, reward = f"w{weeks}p{projects}", 8 * projects if reward is None else reward
    return Instance(tuple(sketch.vertices), tuple(sketch.arcs), "w0p0", goal, beta, reward, ties, notes=notes)
