"""What the Deadlines panel says about the search and its answers."""

from solver.schedules import Row, Schedule, Spread, words
from tpath_gui.schedule.planner import Planner
from tpath_gui.text import sentence

_CHOOSE = "Click a number above to see its deadlines."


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
        return "All are proved best."
    if search.value and search.value.coarse:
        step = words.effort(planner.schedule, search.value.search_step)
        return f"Sought in steps of {step}, so not proved best."
    if search.running:
        return "Pale bars may yet improve…"
    return "Pale bars are not proved best."


def row_headline(base: Schedule, row: Row) -> str:
    """Such as "3 deadlines: at most 10 hours a week". A row may need fewer than its count."""
    noun = "new deadline" if base.due_dates else "deadline"
    deadlines = words.counted(len(row.deadlines), noun).capitalize()
    if row.peak is None:
        return f"{deadlines}: someone gives up"
    return f"{deadlines}: at most {words.effort(base, row.peak)} a {base.period_name}"


def list_heading(planner: Planner) -> str:
    """The heading of the list: the chosen row's headline, or else how things stand."""
    schedule = planner.schedule
    if not schedule.tasks:
        return ""
    if planner.advice.row is not None:
        return row_headline(planner.advice.base, planner.advice.row)
    heading = f"Now: {words.counted(len(schedule.due_dates), 'deadline')}"
    peak = planner.current.spread.peak
    if peak:
        heading += f", at most {words.effort(schedule, peak)}"
    return heading


def list_comparison(planner: Planner) -> str:
    """The text under the heading: what the chosen row gains, or else what there is to gain."""
    if planner.advice.row is not None:
        return _gain_of_row(planner, planner.advice.row)
    return _possible_gain(planner)


def without_it(schedule: Schedule, lacking: Spread, having: Spread) -> str:
    """What one deadline is worth, from what people do when `lacking` it and when `having` it."""
    worst = lacking.worst
    if lacking.obstacle or (lacking.peak == having.peak and not having.obstacle):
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
        sentences.append(f"Up to {chosen.count} {verb} no better.")
    sentences.append(_as_things_stand(planner))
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
    return "As things stand, someone gives up."


def _possible_gain(planner: Planner) -> str:
    advice = planner.advice
    current = planner.current.spread
    curve = advice.search.value
    if current.obstacle:
        return current.obstacle.message
    if curve is None or not advice.rows or planner.just_applied:
        return ""
    if advice.replacing and replaceable_due_dates(planner.schedule):
        return f"{words.comparison(planner.schedule, current.peak, curve)} {_CHOOSE}"
    if curve.best.count == 0 and curve.proved:
        if curve.exhausted:
            return "No new deadline would help."
        return "None of these numbers helps."
    return _CHOOSE
