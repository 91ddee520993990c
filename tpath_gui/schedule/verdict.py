"""The verdict line of a schedule's tab."""

from math import ceil

from solver.schedules import Schedule, Spread, words
from tpath_gui.notices import Tone, Verdict
from tpath_gui.picture.schedule.scene import ScheduleScene

_ALARMING_PACES = 2
"""A peak of so many times the even pace is a warning."""


def schedule_verdict(scene: ScheduleScene, pending: bool) -> Verdict:
    """What people do in a scene, in a sentence. `pending` says that this is still being worked out."""
    schedule = scene.schedule
    spread = scene.spread
    if not schedule.tasks:
        text = "Type the tasks below, or paste them from a spreadsheet."
        return Verdict("plain", text, "Each needs a name and its hours.")
    if spread.worst.ideal or spread.obstacle:
        tone = _tone(schedule, spread)
        return Verdict(tone, words.verdict(schedule, spread), words.coarseness(schedule, spread))
    if pending:
        return Verdict("plain", "Working out what people do…")
    return Verdict("plain", "What people do has not been worked out.")


def _tone(schedule: Schedule, spread: Spread) -> Tone:
    """Green means that nobody in the range works more than an even pace, rounded up to a whole step."""
    if spread.peak is None:
        return "bad"
    if not schedule.hours:
        return "plain"
    pace = schedule.even_pace
    pace_in_whole_steps = ceil(pace / spread.step) * spread.step
    if spread.peak <= pace_in_whole_steps and not spread.coarse:
        return "good"
    if spread.peak >= _ALARMING_PACES * pace:
        return "warning"
    return "plain"
