"""A schedule as the task graph that it stands for, in which the agent takes the person's walk."""

from collections.abc import Iterator

import numpy as np

from solver.errors import InputError
from solver.formats import limits
from solver.model.instance import Arc, Instance, Vertex
from solver.model.numbers import Number, format_number
from solver.schedules import words
from solver.schedules.fixed.grid import Array, WorkGrid, coarser_steps, count_places, own_step
from solver.schedules.fixed.obstacles import find_obstacle
from solver.schedules.model import Schedule, amount

# In points.
_LEAST_COLUMN, _ROW = 380, 80
_LEAST_ASPECT = 1.6


def unfold(schedule: Schedule, beta: object = None, step: object = None) -> Instance:
    """A vertex for each period's end and amount done, on a grid, and an arc for each amount of work.

    What a due date rules out is left out. The agent has this β, by default the lowest of the range. A `step`
    replaces the schedule's own. Raises InputError if the schedule cannot be kept or the graph is too large.
    """
    chosen = own_step(schedule) if step is None else amount(step, "the step")
    if not chosen:
        raise InputError("the step must be above 0")
    if count_arcs(schedule, chosen) > limits.MAX_ARCS:
        raise InputError(f"the graph is past the limit of {limits.MAX_ARCS:,} arcs; take a larger step")
    grid = WorkGrid(schedule, chosen)
    if obstacle := find_obstacle(grid):
        raise InputError(f"nobody could keep this schedule. {obstacle.message}")
    vertices, arcs = [Vertex(_id(grid, 0, 0), "Start", 0, 0)], list[Arc]()
    column = max(_LEAST_COLUMN, round(_LEAST_ASPECT * grid.last * _ROW / grid.periods))
    for p, (places, firsts, lasts) in enumerate(_moves(grid)):
        ids = {place: _id(grid, p + 1, place) for place in range(firsts[0], lasts[-1] + 1)}
        when = words.sentence(words.period(schedule, p + 1))
        for place, name in ids.items():
            done = words.effort(schedule, grid.amount(grid.marks[place]))
            vertices.append(Vertex(name, f"{when}: {done} done", (p + 1) * column, place * _ROW))
        for place, first, last in zip(places.tolist(), firsts.tolist(), lasts.tolist(), strict=True):
            source = _id(grid, p, place)
            # The order of the arcs gives a tie to the least work.
            for target in range(first, last + 1):
                load = grid.amount(grid.busy[p] + grid.marks[target] - grid.marks[place])
                arcs.append(Arc(source, ids[target], f"e{len(arcs) + 1}", load**2))
    low, high = schedule.beta_range
    notes = (
        f"Each vertex is the end of a {schedule.period_name} with so much done. An arc costs the square of "
        f"that {schedule.period_name}'s work, other commitments included. "
        f"Work is done in steps of {words.effort(schedule, chosen)}."
    )
    return Instance(
        tuple(vertices),
        tuple(arcs),
        vertices[0].id,
        vertices[-1].id,
        low if beta is None else amount(beta, "β"),
        schedule.reward,
        beta_range=(low, high) if low < high else None,
        title=schedule.title,
        notes=notes,
    )


def count_arcs(schedule: Schedule, step: Number | None = None) -> int:
    """Of the graph that `unfold` would give. For one far past the limit, it is only a number past it too."""
    step = step or own_step(schedule)
    if (places := count_places(schedule, step)) > limits.MAX_ARCS:
        return places
    return sum(int((lasts - firsts + 1).sum()) for _, firsts, lasts in _moves(WorkGrid(schedule, step)))


def step_within(schedule: Schedule, arcs: int) -> Number | None:
    """The finest step that gives at most so many arcs; None if even one step for each task gives more."""
    return next((step for step in coarser_steps(schedule) if count_arcs(schedule, step) <= arcs), None)


def _moves(grid: WorkGrid) -> Iterator[tuple[Array, Array, Array]]:
    """For each period: the places on some way from the start to the end, and the ends of their targets."""
    floors, furthest = grid.floors(), 0
    for p in range(0 if floors[0] else grid.periods):
        places = np.arange(floors[p], furthest + 1)
        yield places, np.maximum(places, floors[p + 1]), grid.top[p][places]
        furthest = grid.top[p][furthest]


def _id(grid: WorkGrid, boundary: int, place: int) -> str:
    return f"p{boundary}h{format_number(grid.amount(grid.marks[place]))}"
