"""The verdict line of a schedule's tab."""

from fractions import Fraction
from math import ceil

from solver.schedules import Schedule, Spread, words
from solver.schedules.free.changes import applied_changes
from tpath_gui.notices import Tone, Verdict
from tpath_gui.schedule.planner import Planner

_ALARMING_PACES = 2
"""Where no limit is set, a peak of so many times the even pace is a warning."""
_MOST_EVEN_PACES = Fraction(5, 4)
"""A peak of more times the even pace is not even, however coarse the step of work."""


def schedule_verdict(planner: Planner) -> Verdict:
    """What people do in the schedule that is in sight. Its offer, if any, is that of the free order."""
    schedule = planner.shown
    spread = planner.frame.scene.spread
    if not schedule.tasks:
        text = "Type the tasks below, or paste them from a spreadsheet."
        return Verdict("plain", text, "Each needs a name and its hours.")
    overruled = words.overruled(planner.schedule)
    offer = "Use Free Order" if overruled else ""
    remarks = [overruled, _which_dates(planner)]
    tone: Tone = "plain"
    if spread.worst.ideal or spread.obstacle:
        tone = _tone(schedule, spread)
        text, pace = _finding_and_pace(schedule, spread)
        remarks += [_against_limit(schedule, spread), pace, _estimates(schedule)]
        remarks.append(words.coarseness(schedule, spread))
    elif planner.pending:
        text = "Working out what people do…"
    else:
        text = "What people do has not been worked out."
    return Verdict(tone, text, " ".join(filter(None, remarks)), offer)


def _finding_and_pace(schedule: Schedule, spread: Spread) -> tuple[str, str]:
    """The solver's verdict. In free order it is too long for one line, so its last sentence stands apart."""
    if schedule.order == "fixed":
        return words.verdict(schedule, spread), ""
    return words.finding(schedule, spread), words.even_pace(schedule, spread)


def _tone(schedule: Schedule, spread: Spread) -> Tone:
    """Green means that nobody in the range passes the limit or, with none, an even pace by much."""
    if spread.peak is None:
        return "bad"
    if not schedule.hours:
        return "plain"
    pace = schedule.even_pace
    if schedule.limit is None:
        pace_in_whole_steps = ceil(pace / spread.step) * spread.step
        is_kept = spread.peak <= min(pace_in_whole_steps, _MOST_EVEN_PACES * pace)
        is_alarming = spread.peak >= _ALARMING_PACES * pace
    else:
        is_kept = spread.peak <= schedule.limit
        is_alarming = not is_kept
    if is_kept and not spread.coarse:
        return "good"
    return "warning" if is_alarming else "plain"


def _which_dates(planner: Planner) -> str:
    """In free order, which side of the comparison the verdict is about."""
    if planner.schedule.order != "free":
        return ""
    if planner.showing_proposal:
        return f"With {words.counted(len(planner.changes), 'proposed change')}, not applied yet."
    if planner.first is None:
        return "With the dates as they stand."
    if planner.showing_after:
        return f"With {words.counted(len(applied_changes(planner.schedule)), 'change')} applied."
    return "With the dates as they first were."


def _against_limit(schedule: Schedule, spread: Spread) -> str:
    if schedule.limit is None or spread.peak is None:
        return ""
    limit = words.figure(schedule.limit)
    if spread.peak <= schedule.limit:
        return f"That is within your limit of {limit}."
    return f"That is {words.effort(schedule, spread.peak - schedule.limit)} over your limit of {limit}."


def _estimates(schedule: Schedule) -> str:
    estimated = [task.estimated for task in schedule.tasks if schedule.takes(task)]
    if not any(estimated):
        return ""
    return "The hours are estimates." if all(estimated) else "Some of the hours are estimates."
