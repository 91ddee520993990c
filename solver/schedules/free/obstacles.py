"""Why nobody could keep a schedule in free order: some task has no period in which to be worked on."""

import numpy as np

from solver.model.numbers import quote
from solver.schedules import words
from solver.schedules.free.term import Term
from solver.schedules.results import Obstacle


def find_obstacle(term: Term) -> Obstacle | None:
    """The first stranded piece, with the tasks that set the two ends of its window."""
    stranded = np.flatnonzero((term.at_stake > 0) & (term.due < term.release))
    if not len(stranded):
        return None
    index = int(stranded[0])
    schedule = term.schedule
    task = term.pieces[index].task
    pressing = _most_pressing(term, index)
    due = term.pieces[pressing].due + 1
    opener = _last_to_open(term, index)
    opens = schedule.tasks[opener - 1].opens

    demand = _name_demand(term, task, pressing)
    if opener == task:
        start = f"opens only in {words.period(schedule, opens)}"
    else:
        start = f"comes after {_name(term, opener)}, which opens only in {words.period(schedule, opens)}"
    if opens > due:
        cause = f"it {start}"
    elif opens == 1:
        cause = "there are only breaks until then"
    else:
        cause = f"it {start}, and from then on there are only breaks"
    return Obstacle(f"{demand}, but {cause}.", task, due)


def _name(term: Term, task: int) -> str:
    return quote(words.task(term.schedule, task))


def _name_demand(term: Term, task: int, pressing: int) -> str:
    """By when a task is needed, and for what."""
    schedule = term.schedule
    piece = term.pieces[pressing]
    when = words.period(schedule, piece.due + 1)
    is_milestone = pressing != term.pieces_of[piece.task - 1][-1]
    if piece.due == term.periods - 1 and schedule.tasks[piece.task - 1].due != term.periods:
        return f"{_name(term, task)} must be done by the end of {when}"
    demand = f"has a milestone in {when}" if is_milestone else f"is due in {when}"
    if piece.task == task:
        return f"{_name(term, task)} {demand}"
    return f"{_name(term, task)} is needed for {_name(term, piece.task)}, which {demand}"


def _most_pressing(term: Term, index: int) -> int:
    """Of this piece and all that come after it, the one that is due first."""
    waiting = {index}
    for later in range(index + 1, len(term.pieces)):
        if not waiting.isdisjoint(term.pieces[later].after):
            waiting.add(later)

    def urgency(i: int) -> tuple[int, bool, int]:
        piece = term.pieces[i]
        is_milestone = i != term.pieces_of[piece.task - 1][-1]
        return piece.due, is_milestone, i

    return min(waiting, key=urgency)


def _last_to_open(term: Term, index: int) -> int:
    """The task whose opening releases a piece: its own, or one that it comes after."""
    piece = term.pieces[index]
    while term.schedule.tasks[piece.task - 1].opens - 1 < piece.release:
        piece = next(term.pieces[i] for i in piece.after if term.pieces[i].release == piece.release)
    return piece.task
