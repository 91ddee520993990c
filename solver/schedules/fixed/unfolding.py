"""A schedule as the task graph that it stands for, in which the agent takes the person's walk."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.errors import InputError
from solver.formats import limits
from solver.model.instance import Arc, Instance, Vertex
from solver.model.numbers import Number, format_number
from solver.schedules import words
from solver.schedules.arrays import Array
from solver.schedules.fixed.grid import WorkGrid, coarser_steps, count_places
from solver.schedules.fixed.obstacles import find_obstacle
from solver.schedules.model import Schedule, amount
from solver.schedules.steps import own_step

NO_GRAPH_IN_FREE_ORDER = (
    "in free order a schedule has no graph that could be drawn: it would need a vertex for every mix of "
    "hours done on the tasks"
)

_LEAST_COLUMN_POINTS = 380
_ROW_POINTS = 80
_LEAST_ASPECT = 1.6


class _PeriodArcs(NamedTuple):
    """The places before a period that lie on some way to the end, each with its first and last target."""

    sources: Array
    first_targets: Array
    last_targets: Array

    @property
    def arc_count(self) -> int:
        return int((self.last_targets - self.first_targets + 1).sum())


def unfold(schedule: Schedule, beta: object = None, step: object = None) -> Instance:
    """The task graph: a vertex for each period's end and amount done, and an arc for each amount of work.

    What a due date rules out is left out. The agent has this β, by default the lowest of the range. A `step`
    replaces the schedule's own. Raises InputError if the schedule cannot be kept or the graph is too large.
    """
    if schedule.order == "free":
        raise InputError(NO_GRAPH_IN_FREE_ORDER)
    schedule = schedule.as_taken()
    chosen = own_step(schedule) if step is None else amount(step, "the step")
    if not chosen:
        raise InputError("the step must be above 0")
    if count_arcs(schedule, chosen) > limits.MAX_ARCS:
        raise InputError(f"the graph is past the limit of {limits.MAX_ARCS:,} arcs; take a larger step")
    grid = WorkGrid(schedule, chosen)
    obstacle = find_obstacle(grid)
    if obstacle is not None:
        raise InputError(f"nobody could keep this schedule. {obstacle.message}")

    vertices = [Vertex(_vertex_id(grid, 0, 0), "Start", 0, 0)]
    arcs: list[Arc] = []
    for p, period_arcs in enumerate(_arcs_by_period(grid)):
        _add_period(grid, p, period_arcs, vertices, arcs)
    low, high = schedule.beta_range
    notes = (
        f"Each vertex is the end of a {schedule.period_name} with so much done. An arc costs the square of "
        f"that {schedule.period_name}'s work, other commitments included. "
        f"Work is done in steps of {words.effort(schedule, chosen)}."
    )
    return Instance(
        tuple(vertices),
        tuple(arcs),
        start=vertices[0].id,
        goal=vertices[-1].id,
        beta=low if beta is None else amount(beta, "β"),
        reward=schedule.reward,
        beta_range=(low, high) if low < high else None,
        title=schedule.title,
        notes=notes,
    )


def count_arcs(schedule: Schedule, step: Number | None = None) -> int:
    """How many arcs `unfold` would give. For a graph far past the limit, it is only some number past it."""
    schedule = schedule.as_taken()
    step = step or own_step(schedule)
    places = count_places(schedule, step)
    if places > limits.MAX_ARCS:
        return places
    return sum(period_arcs.arc_count for period_arcs in _arcs_by_period(WorkGrid(schedule, step)))


def step_within(schedule: Schedule, arcs: int) -> Number | None:
    """The finest step that gives at most so many arcs; None if even one step for each task gives more."""
    return next((step for step in coarser_steps(schedule) if count_arcs(schedule, step) <= arcs), None)


def _arcs_by_period(grid: WorkGrid) -> Iterator[_PeriodArcs]:
    floors = grid.floors()
    if floors[0] > 0:  # Nobody could keep the schedule.
        return
    highest = 0
    for p in range(grid.periods):
        sources = np.arange(floors[p], highest + 1)
        yield _PeriodArcs(sources, np.maximum(sources, floors[p + 1]), grid.furthest[p][sources])
        highest = grid.furthest[p][highest]


def _add_period(
    grid: WorkGrid, p: int, period_arcs: _PeriodArcs, vertices: list[Vertex], arcs: list[Arc]
) -> None:
    """Add the vertices at the end of a period, as one column of the drawing, and the arcs into them."""
    schedule = grid.schedule
    column_width = max(_LEAST_COLUMN_POINTS, round(_LEAST_ASPECT * grid.last * _ROW_POINTS / grid.periods))
    when = words.sentence(words.period(schedule, p + 1))
    sources, first_targets, last_targets = (column.tolist() for column in period_arcs)
    ids = {place: _vertex_id(grid, p + 1, place) for place in range(first_targets[0], last_targets[-1] + 1)}
    for place, vertex_id in ids.items():
        done = words.effort(schedule, grid.amount(grid.done[place]))
        vertices.append(
            Vertex(vertex_id, f"{when}: {done} done", (p + 1) * column_width, place * _ROW_POINTS)
        )
    for source, first, last in zip(sources, first_targets, last_targets, strict=True):
        source_id = _vertex_id(grid, p, source)
        # The order of the arcs gives a tie to the least work.
        for target in range(first, last + 1):
            load = grid.amount(grid.busy[p] + grid.done[target] - grid.done[source])
            arcs.append(Arc(source_id, ids[target], f"e{len(arcs) + 1}", load**2))


def _vertex_id(grid: WorkGrid, boundary: int, place: int) -> str:
    return f"p{boundary}h{format_number(grid.amount(grid.done[place]))}"
