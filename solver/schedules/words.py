"""A schedule in the designer's words."""

import unicodedata
from collections import Counter
from datetime import date
from fractions import Fraction

from solver.model.numbers import Number, format_number
from solver.schedules.model import Change, Milestone, Schedule
from solver.schedules.results import Curve, Spread

BETA = "β is how much later effort counts beside today's: 1 is no bias, and at 0.5 it counts half."

_ORDER_ASSUMED = {"fixed": "a fixed order of tasks", "free": "work on what is due first"}
# The program's own language, whatever the locale.
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_QUARTERS = {1: "a quarter", 2: "half", 3: "three quarters"}
_RIGHT_TO_LEFT = {"R", "AL", "AN", "RLE", "RLO", "RLI"}


def figure(value: Number) -> str:
    """A number, exact if that is short, and otherwise to three digits or two places."""
    text = format_number(value)
    if "/" not in text and len(text.partition(".")[2]) <= 3:
        return text
    if value >= 1:
        return format_number(round(Fraction(value), 2))
    return f"{float(value):.3g}"


def effort(schedule: Schedule, hours: Number) -> str:
    """An amount of work with its unit, such as "17 hours" or "1 credit"."""
    unit = schedule.unit.removesuffix("s") if hours == 1 else schedule.unit
    return f"{figure(hours)} {unit}".strip()


def counted(count: int, noun: str) -> str:
    """A number of things, such as "no deadlines" or "1 deadline"."""
    if count == 1:
        return f"1 {noun}"
    return f"{count or 'no'} {noun}s"


def sentence(text: str) -> str:
    """The text with a capital first letter, and the rest as it is."""
    return text[:1].upper() + text[1:]


def isolated(name: str) -> str:
    """A name for use in a sentence. One that runs right to left is kept from turning its neighbours."""
    if name.isascii() or _RIGHT_TO_LEFT.isdisjoint(map(unicodedata.bidirectional, name)):
        return name
    return f"\N{FIRST STRONG ISOLATE}{name}\N{POP DIRECTIONAL ISOLATE}"


def caveat(schedule: Schedule) -> str:
    """What the model assumes."""
    return (
        f"This is a what-if, not a forecast. It assumes {_ORDER_ASSUMED[schedule.order]}, that a period's "
        "strain is the square of its work, and a person who does not foresee their own delay."
    )


def proposal_noun(schedule: Schedule) -> str:
    """The word for what the solver proposes."""
    return "change" if schedule.order == "free" else "deadline"


def period(schedule: Schedule, number: int) -> str:
    """A period, such as "week 4", or by its own name."""
    name = schedule.periods[number - 1].name if number <= len(schedule.periods) else ""
    plain = f"{schedule.period_name} {number}"
    return plain if name.casefold() in ("", plain.casefold(), str(number)) else isolated(name)


def day(when: date) -> str:
    """A day with its year, such as "2 Mar 2026"."""
    return f"{when.day} {_MONTHS[when.month - 1]} {when.year}"


def weekday(when: date) -> str:
    """A day as in a timetable, such as "Mon 2 Mar"."""
    return f"{_WEEKDAYS[when.weekday()]} {when.day} {_MONTHS[when.month - 1]}"


def task(schedule: Schedule, number: int) -> str:
    """A task's name, after its group's where there are several and the name does not say it already."""
    name = schedule.task_name(number)
    group = schedule.tasks[number - 1].group
    if len(schedule.groups) < 2 or group.casefold() in name.casefold():
        return isolated(name)
    return f"{isolated(group)} {isolated(name)}"


def when_due(schedule: Schedule, number: int, due: int) -> str:
    """When a task would be due in this period: its day if the schedule has dates, or else the period."""
    when = schedule.due_day(number, due)
    return period(schedule, due) if when is None else weekday(when)


def deadline(schedule: Schedule, due: tuple[int, int]) -> str:
    """A deadline, such as "Draft due by week 4"."""
    number, due_period = due
    return f"{task(schedule, number)} due by {period(schedule, due_period)}"


def change(schedule: Schedule, proposed: Change) -> str:
    """What to do to the schedule, such as "Move History essay from Wed 10 Feb to Wed 3 Feb"."""
    own = schedule.tasks[proposed.task - 1]
    name = task(schedule, proposed.task)
    when = when_due(schedule, proposed.task, proposed.period)
    if isinstance(proposed, Milestone):
        hours = effort(schedule, proposed.hours)
        # A milestone is rounded up, so it is named after the quarter that it has reached.
        part = _QUARTERS.get(4 * proposed.hours // own.hours) if own.hours else None
        if part is None:
            return f"Ask for {hours} of {name} by {when}"
        return f"Ask for {part} of {name} ({hours}) by {when}"
    if schedule.order == "fixed":
        return deadline(schedule, proposed)
    if own.due is None:
        return f"Make {name} due by {when}"
    return f"Move {name} from {when_due(schedule, proposed.task, own.due)} to {when}"


def load(schedule: Schedule, hours: Number, number: int) -> str:
    """The work of one period, such as "17 hours in week 10"."""
    return f"{effort(schedule, hours)} in {period(schedule, number)}"


def things_due(schedule: Schedule) -> Counter[int]:
    """How many tasks and milestones are due in each period."""
    counts = Counter(due.period for due in schedule.due_dates)
    counts.update(part.period for own in schedule.tasks if schedule.takes(own) for part in own.milestones)
    return counts


def outcome(schedule: Schedule, spread: Spread) -> str:
    """How the worst off fares, such as "the most biased person works 17 hours in week 10"."""
    worst = spread.worst
    if spread.obstacle is not None:
        return "nobody could keep the schedule"
    lowest, highest = schedule.beta_range
    who = f"someone with β = {figure(worst.beta)}"
    if worst.beta == lowest < highest:
        who = "the most biased student" if schedule.order == "free" else "the most biased person"
    if worst.peak is None or worst.peak_period is None:
        return f"{who} gives up in {period(schedule, len(worst.work) + 1)}"
    text = f"{who} works {load(schedule, worst.peak, worst.peak_period)}"
    busy = schedule.periods[worst.peak_period - 1].busy
    if busy:
        text += f", {figure(busy)} of them on other commitments"
    return text


def verdict(schedule: Schedule, spread: Spread) -> str:
    """The schedule as it stands: the `finding`, and the `even_pace` to compare it with."""
    return f"{finding(schedule, spread)} {even_pace(schedule, spread)}".rstrip()


def finding(schedule: Schedule, spread: Spread) -> str:
    """A sentence on the peak, or on why there is none."""
    if spread.obstacle is not None:
        return f"Nobody could keep this schedule. {spread.obstacle.message}"
    if not schedule.hours:
        return "There is no work to do yet."
    if schedule.order == "fixed":
        return f"With {counted(len(schedule.due_dates), 'deadline')}, {outcome(schedule, spread)}."
    text = sentence(outcome(schedule, spread))
    due = things_due(schedule)[spread.worst.peak_period or 0]
    if due > 1:
        text += f", when {due} things are due"
    return f"{text}."


def even_pace(schedule: Schedule, spread: Spread) -> str:
    """A sentence on the even pace. Empty if there is no work, or nobody could do it."""
    if spread.obstacle is not None or not schedule.hours:
        return ""
    pace = schedule.even_pace
    return f"An even pace is {figure(round(Fraction(pace), 1) if pace >= 1 else pace)}."


def overruled(schedule: Schedule) -> str:
    """In fixed order, the first due date that a task further down brings forward. Empty if there is none."""
    if schedule.order == "free":
        return ""
    found = ""
    earliest = None
    for due in reversed(schedule.due_dates):
        if earliest is None or due.period <= earliest.period:
            earliest = due
        elif schedule.tasks[due.task - 1].hours:
            found = (
                f"{task(schedule, due.task)} is due in {period(schedule, due.period)}, but in fixed order it "
                f"must be done by {period(schedule, earliest.period)}, since {task(schedule, earliest.task)} "
                "stands below it."
            )
    return found


def coarseness(schedule: Schedule, result: Spread | Curve) -> str:
    """What to say when a coarser step was taken, or else nothing."""
    if not result.coarse:
        return ""
    step = effort(schedule, result.step)
    if schedule.order == "free":
        return f"The work is too finely divided to follow exactly, so it is rounded to steps of {step}."
    if isinstance(result, Spread):
        return f"The work is too finely divided to follow exactly, so these figures are for steps of {step}."
    return (
        f"The work is too finely divided to try everything: deadlines were sought in steps of at least "
        f"{effort(schedule, result.search_step)}, and the peaks are for steps of {step}."
    )


def without(schedule: Schedule, spread: Spread) -> str:
    """What goes wrong without a deadline or a change, given its spread from `without_each`."""
    worst = spread.worst
    if schedule.order == "free" and worst.peak is not None and worst.peak_period is not None:
        return f"Without it: {load(schedule, worst.peak, worst.peak_period)}."
    return f"Without it, {outcome(schedule, spread)}."


def comparison(schedule: Schedule, peak: Number | None, curve: Curve) -> str:
    """How the schedule's own due dates, which give this peak, compare with the curve for it without them."""
    own = len(schedule.due_dates) - len(schedule.without_due_dates().due_dates)
    theirs = "its due date" if own == 1 else f"its {own} due dates"
    found = [(row.count, row.peak) for row in curve.rows if row.peak is not None and row.count <= own]
    better = [(count, other) for count, other in found if peak is None or other < peak]
    as_good = [count for count, other in found if other == peak and count < own]
    if better:
        count, other = better[0]
        gain = "and everyone would finish" if peak is None else f"instead of {figure(peak)}"
        result = f"{effort(schedule, other)} {gain}"
        if count == 0:
            return f"Without {theirs}, the peak would be {result}."
        return f"In place of {theirs}, {counted(count, 'deadline')} would give a peak of {result}."
    if not as_good:
        return f"Nothing was found that does better than {theirs}."
    if as_good[0] == 0:
        return f"Without {theirs}, the peak would be the same."
    return f"In place of {theirs}, {counted(as_good[0], 'deadline')} would do as well."
