"""What the panel of deadlines or changes says about the search and its answers."""

from solver.schedules import Row, Schedule, Spread, words
from solver.schedules.free.changes import applied_changes
from tpath_gui.schedule.planner import Planner
from tpath_gui.text import sentence


def proposal_noun(planner: Planner) -> str:
    """What the rows count: changes or deadlines, and further or new ones where the schedule has some."""
    if planner.has_first_dates:
        return "further change"
    if planner.schedule.order == "fixed" and planner.advice.base.due_dates:
        return "new deadline"
    return words.proposal_noun(planner.schedule)


def given_accepted(planner: Planner) -> str:
    """The end of a sentence about a proof, which holds only around the accepted changes."""
    accepted = len(planner.advice.accepted)
    return f", given the {accepted} that you accepted" if accepted else ""


def title(planner: Planner) -> str:
    """The question that the trade-off answers."""
    if planner.has_first_dates:
        return "How many further changes?"
    return f"How many {words.proposal_noun(planner.schedule)}s?"


def replaceable_due_dates(schedule: Schedule) -> int:
    """The number of due dates that new deadlines could replace: those of tasks that are not locked."""
    return sum(1 for task in schedule.tasks if task.due and not task.locked)


def bars_caption(planner: Planner) -> str:
    """What the bars of the trade-off measure."""
    schedule = planner.schedule
    text = f"{schedule.unit or 'work'} in the heaviest {schedule.period_name}.".capitalize()
    if planner.current.spread.peak and planner.advice.rows:
        text += " Dashed: now."
    return text


def search_status(planner: Planner) -> str:
    """How far the search has come, and how much of its answer is proved."""
    search = planner.advice.search
    rows = planner.advice.rows
    if search.error:
        return sentence(f"the search failed: {search.error}")
    if not search.asked:
        return "The choices appear here once there are tasks."
    if not rows:
        if search.running:
            return "Searching…"
        if search.stopped:
            return "Stopped."
        return "No deadlines can help."
    if all(row.proved for row in rows):
        return f"All are proved best{given_accepted(planner)}."
    if search.value and search.value.coarse:
        step = words.effort(planner.schedule, search.value.search_step)
        return f"Sought in steps of {step}, so not proved best."
    pale = "Pale bars are not proved best."
    if planner.advice.running:
        pale = "Pale bars may yet improve…"
    proved = next(row.count for row in rows if not row.proved) - 1
    accepted = len(planner.advice.accepted)
    if proved < 1:
        return pale
    if accepted:
        return f"Proved best up to {proved + accepted}{given_accepted(planner)}."
    return f"Proved best up to {proved}.\n{pale}"


def row_headline(planner: Planner, row: Row) -> str:
    """Such as "3 deadlines: at most 10 hours a week". A row may need fewer than its count."""
    schedule = planner.schedule
    count = len(planner.advice.accepted) + len(row.deadlines)
    proposed = words.counted(count, proposal_noun(planner)).capitalize()
    if row.peak is not None:
        return f"{proposed}: at most {words.effort(schedule, row.peak)} a {schedule.period_name}"
    if schedule.order == "free":
        return f"{proposed}: nobody could keep it"
    return f"{proposed}: someone gives up"


def list_heading(planner: Planner) -> str:
    """The heading of the list: the chosen row's headline, or else how things stand."""
    schedule = planner.schedule
    if not schedule.tasks:
        return ""
    if planner.advice.row is not None:
        return row_headline(planner, planner.advice.row)
    if planner.advice.count is not None and planner.advice.running:
        return "Searching…"
    if planner.advice.accepted:
        return f"{words.counted(len(planner.advice.accepted), 'change')} accepted"
    if schedule.order == "fixed":
        heading = f"Now: {words.counted(len(schedule.due_dates), 'deadline')}"
    elif planner.has_first_dates:
        heading = f"{words.counted(len(applied_changes(schedule)), 'change')} applied"
    else:
        heading = "Now: no changes"
    peak = planner.current.spread.peak
    if peak:
        heading += f", at most {words.effort(schedule, peak)}"
    return heading


def list_comparison(planner: Planner) -> str:
    """The text under the heading: what the chosen row gains, or else what there is to gain."""
    if planner.pending:
        return ""
    if planner.advice.row is not None:
        return _gain_of_row(planner, planner.advice.row)
    return _possible_gain(planner)


def without_it(schedule: Schedule, lacking: Spread, having: Spread) -> str:
    """What one deadline is worth, from what people do when `lacking` it and when `having` it."""
    worst = lacking.worst
    if lacking.obstacle and having.obstacle:
        return "Without it: still nobody could keep the schedule"
    if lacking.obstacle:
        return "Without it: nobody could keep the schedule"
    if lacking.peak == having.peak and not having.obstacle:
        return "Without it: the peak is the same"
    if worst.peak is None or worst.peak_period is None:
        return f"Without it: someone gives up in {words.period(schedule, worst.gives_up or 1)}"
    load = words.load(schedule, worst.peak, worst.peak_period)
    if having.peak is None or worst.peak < having.peak:
        return f"Better without it: {load}"
    return f"Without it: {load}"


def _gain_of_row(planner: Planner, chosen: Row) -> str:
    sentences = []
    if len(chosen.deadlines) < chosen.count:
        verb = "do" if chosen.proved else "have so far done"
        sentences.append(f"Up to {chosen.count + len(planner.advice.accepted)} {verb} no better.")
    sentences.append(_as_things_stand(planner))
    if planner.schedule.order == "free":
        return " ".join(sentences)
    kept = len(planner.advice.base.due_dates)
    if kept == 1:
        sentences.append("One due date stays too.")
    elif kept > 1:
        sentences.append(f"{kept} due dates stay too.")
    return " ".join(sentences)


def _as_things_stand(planner: Planner) -> str:
    current = planner.current.spread
    if planner.proposed is None:
        return "That is how things stand."
    if current.peak is not None:
        return f"As things stand, it is {words.figure(current.peak)}."
    if current.obstacle:
        return "As things stand, nobody could keep it."
    return "As things stand, someone gives up." if current.worst.ideal else ""


def _possible_gain(planner: Planner) -> str:
    advice = planner.advice
    current = planner.current.spread
    curve = advice.search.value
    noun = words.proposal_noun(planner.schedule)
    choose = f"Click a number above to see its {noun}s."
    if current.obstacle:
        return f"{current.obstacle.message} {_mending(planner)}".strip()
    if advice.accepted or advice.count is not None:
        return ""
    if planner.first is not None:
        return _with_first_dates(planner.first.spread)
    if curve is None or not advice.rows or planner.just_applied:
        return ""
    if advice.replacing and replaceable_due_dates(planner.schedule):
        return f"{words.comparison(planner.schedule, current.peak, curve)} {choose}"
    if curve.best.count == 0 and curve.proved:
        if curve.exhausted:
            return f"No {proposal_noun(planner)} would help."
        return "None of these numbers helps."
    return choose


def _with_first_dates(first: Spread) -> str:
    if first.obstacle:
        return "With the first dates, nobody could keep it."
    return "" if first.peak is None else f"With the first dates, it was {words.figure(first.peak)}."


def _mending(planner: Planner) -> str:
    """Which number of changes mends a schedule that nobody could keep."""
    for row in planner.advice.rows:
        if row.peak is not None:
            return f"Click {row.count + len(planner.advice.accepted)} above to mend it."
    if planner.advice.rows and not planner.advice.running:
        return "No changes were found that mend it. Edit those dates, or let them move further."
    return ""
