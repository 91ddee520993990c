"""What playback says about each period. No Qt."""

from solver.model.numbers import Number
from solver.schedules import words
from tpath_gui.picture.schedule.scene import ScheduleScene


def period_caption(scene: ScheduleScene, now: int) -> tuple[str, str]:
    """Two lines: what the person meant to do and does in a period, and what that leaves. 0 is the outset."""
    schedule = scene.schedule
    person = scene.person
    if now == 0:
        return "At the outset, they have a plan.", _first_plan(scene)
    when = words.sentence(words.period(schedule, now))
    left = schedule.hours - sum(person.work[:now])
    if now == person.gives_up:
        return f"{when}: they give up.", f"The {words.effort(schedule, left)} left no longer seem worth it."
    text = _what_they_do(scene, now, when)
    return f"{text} {_what_is_due(scene, now)}".strip(), _what_is_left(scene, now, left)


def _what_is_due(scene: ScheduleScene, now: int) -> str:
    schedule = scene.schedule
    count = words.things_due(schedule)[now]
    tasks_due = [task for task, period in schedule.due_dates if period == now]
    if schedule.order == "free" and count > 1:
        return f"{count} things are due."
    if tasks_due:
        return f"{words.task(schedule, tasks_due[-1])} is due."
    return "A milestone is due." if count else ""


def _first_plan(scene: ScheduleScene) -> str:
    schedule = scene.schedule
    whole = words.effort(schedule, schedule.hours)
    heaviest = words.effort(schedule, max(scene.person.ideal))
    return f"It spreads {whole}, with at most {heaviest} a {schedule.period_name}."


def _what_they_do(scene: ScheduleScene, now: int, when: str) -> str:
    schedule = scene.schedule
    meant = scene.person.meant[now - 1]
    done = scene.person.work[now - 1]
    if schedule.periods[now - 1].closed:
        return f"{when} is a break."
    if meant == done:
        return f"{when}: they do {words.effort(schedule, done)}, as they meant to."
    return f"{when}: they meant to do {words.effort(schedule, meant)}, and do {words.figure(done)}."


def _what_is_left(scene: ScheduleScene, now: int, left: Number) -> str:
    if left <= 0 or now == len(scene.schedule.periods):
        return "Everything is done."
    schedule = scene.schedule
    heaviest = max(scene.person.plans[now - 1][now:])
    heaviest_at_outset = max(scene.person.ideal[now:])
    text = (
        f"That leaves {words.effort(schedule, left)}: up to {words.figure(heaviest)} a {schedule.period_name}"
    )
    if heaviest != heaviest_at_outset:
        text += f"; at the outset it was {words.figure(heaviest_at_outset)}"
    return f"{text}."
