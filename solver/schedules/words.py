"""A schedule in the designer's words."""

from datetime import date
from fractions import Fraction

from solver.model.numbers import Number, format_number
from solver.schedules.model import Schedule
from solver.schedules.results import Curve, Spread

BETA = "β is how much later effort counts beside today's: 1 is no bias, and at 0.5 it counts half."
CAVEAT = (
    "This is a what-if, not a forecast. It assumes a fixed order of tasks, that a period's strain is the "
    "square of its work, and a person who does not foresee their own delay."
)

_MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"


def figure(value: Number) -> str:
    """Exact if that is short, and otherwise to three digits or two places."""
    text = format_number(value)
    if "/" not in text and len(text.partition(".")[2]) <= 3:
        return text
    return format_number(round(Fraction(value), 2)) if value >= 1 else f"{float(value):.3g}"


def effort(schedule: Schedule, hours: Number) -> str:
    """ "17 hours", "1 credit"."""
    return f"{figure(hours)} {schedule.unit.removesuffix('s') if hours == 1 else schedule.unit}".strip()


def counted(count: int, noun: str) -> str:
    """ "No deadlines" is `counted(0, "deadline").capitalize()`."""
    return f"{count or 'no'} {noun}{'' if count == 1 else 's'}"


def period(schedule: Schedule, number: int) -> str:
    """ "week 4", or the period's own name."""
    name = schedule.periods[number - 1].name if number <= len(schedule.periods) else ""
    plain = f"{schedule.period_name} {number}"
    return plain if name.casefold() in ("", plain.casefold(), str(number)) else name


def day(when: date) -> str:
    """ "2 Mar 2026"."""
    return f"{when.day} {_MONTHS.split()[when.month - 1]} {when.year}"


def deadline(schedule: Schedule, due: tuple[int, int]) -> str:
    """ "Draft due by week 4"."""
    return f"{schedule.task_name(due[0])} due by {period(schedule, due[1])}"


def load(schedule: Schedule, hours: Number, number: int) -> str:
    """ "17 hours in week 10"."""
    return f"{effort(schedule, hours)} in {period(schedule, number)}"


def outcome(schedule: Schedule, spread: Spread) -> str:
    """ "the most biased person works 17 hours in week 10", or who gives up when."""
    worst = spread.worst
    if spread.obstacle is not None:
        return "nobody could keep the schedule"
    who = f"someone with β = {figure(worst.beta)}"
    if worst.beta == schedule.beta_range[0] < schedule.beta_range[1]:
        who = "the most biased person"
    if worst.peak is None or worst.peak_period is None:
        return f"{who} gives up in {period(schedule, len(worst.work) + 1)}"
    busy = schedule.periods[worst.peak_period - 1].busy
    others = f", {figure(busy)} of them on other commitments" if busy else ""
    return f"{who} works {load(schedule, worst.peak, worst.peak_period)}{others}"


def verdict(schedule: Schedule, spread: Spread) -> str:
    """ "With no deadlines, the most biased person works 17 hours in week 10. An even pace is 6.3." """
    if spread.obstacle is not None:
        return f"Nobody could keep this schedule. {spread.obstacle.message}"
    if not schedule.hours:
        return "There is no work to do yet."
    pace = schedule.even_pace
    even = figure(round(Fraction(pace), 1) if pace >= 1 else pace)
    given = counted(len(schedule.due_dates), "deadline")
    return f"With {given}, {outcome(schedule, spread)}. An even pace is {even}."


def coarseness(schedule: Schedule, result: Spread | Curve) -> str:
    """What to say when a coarser step was taken, or else nothing."""
    if not result.coarse:
        return ""
    step = effort(schedule, result.step)
    if isinstance(result, Spread):
        return f"The work is too finely divided to follow exactly, so these figures are for steps of {step}."
    return (
        f"The work is too finely divided to try everything: deadlines were sought in steps of at least "
        f"{effort(schedule, result.search_step)}, and the peaks are for steps of {step}."
    )


def without(schedule: Schedule, spread: Spread) -> str:
    """What goes wrong, given one of the spreads of `without_each`."""
    return f"Without it, {outcome(schedule, spread)}."


def comparison(schedule: Schedule, peak: Number | None, curve: Curve) -> str:
    """How the schedule's own due dates, which give this peak, compare with the curve for it without them."""
    own = len(schedule.due_dates) - len(schedule.without_due_dates().due_dates)
    theirs = "its due date" if own == 1 else f"its {own} due dates"
    found = [(row.count, row.peak) for row in curve.rows if row.peak is not None and row.count <= own]
    better = [(count, other) for count, other in found if peak is None or other < peak]
    equal = [(count, other) for count, other in found if other == peak and count < own]
    if not better and not equal:
        return f"Nothing was found that does better than {theirs}."
    count, other = (better or equal)[0]
    gain = "and everyone would finish" if peak is None else f"instead of {figure(peak)}"
    if count == 0:
        result = f"{effort(schedule, other)} {gain}" if better else "the same"
        return f"Without {theirs}, the peak would be {result}."
    result = f"give a peak of {effort(schedule, other)} {gain}" if better else "do as well"
    return f"In place of {theirs}, {counted(count, 'deadline')} would {result}."


def sentence(text: str) -> str:
    """With a capital first letter, and the rest as it is."""
    return text[:1].upper() + text[1:]
