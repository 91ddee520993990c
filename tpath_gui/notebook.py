"""Drawing from Python. Qt is loaded only in a child process, so it cannot clash with the caller's own."""

import os
from collections.abc import Callable
from dataclasses import replace
from typing import Any
from warnings import warn

from solver import InputError, Instance, Plan, Result, solve
from solver.formats.disk import write_atomically
from solver.model.numbers import quote
from solver.runtime import worker
from solver.schedules import Curve, Row, Schedule
from tpath_gui.export import work
from tpath_gui.export.request import (
    EXTENSIONS,
    FORMATS,
    LEAST_SCALE,
    MOST_SCALE,
    ExportView,
    Format,
    Options,
    Product,
    Request,
    format_of,
)

_SOLVER_KEYWORDS = {"engine", "edits", "budget", "time_limit", "reproducible"}


class Picture:
    """What `draw` returns. A notebook shows it, and `save` writes it."""

    def __init__(self, render: Callable[[Format], Product], slides: bool = False) -> None:
        self._render = render
        self._slides = slides
        self._svg: str | None = None

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it in the format that the extension names. A warning tells of anything left out."""
        name = os.fspath(path)
        chosen = format_of(os.path.splitext(name)[1], self._slides)
        if chosen is None or chosen.kind == "graph":
            raise InputError(f"cannot write {name}: the name must end in {', '.join(EXTENSIONS)}")
        write_atomically(name, self._bytes(chosen))

    def _repr_svg_(self) -> str:
        if self._svg is None:
            document = self._bytes(FORMATS["svg"]).decode()
            _xml_declaration, _, self._svg = document.partition("\n")
        return self._svg

    def __repr__(self) -> str:
        return "<Picture: a notebook shows it, and save(path) writes it>"

    def _bytes(self, chosen: Format) -> bytes:
        """The file in a format. Its notes become warnings."""
        product = self._render(chosen)
        for note in product.notes:
            warn(note, stacklevel=3)
        return product.data


def draw(
    instance: Instance | Schedule,
    plan: Plan | Result | Row | Curve | None = None,
    *,
    solved: bool = False,
    edited: bool = False,
    focus: bool | str = False,
    walk: bool = False,
    legend: bool = False,
    mathematics: bool = False,
    transparent: bool = False,
    scale: float = Options.scale,
    slides: bool = False,
    **solving: Any,
) -> Picture:
    """A picture of a graph, with a plan's edits marked; or of a schedule, before and after new deadlines.

    The keywords are the flags of `tpath convert`, and a format passes over those that it has no use for.
    `focus` may also be the key of one edit. With `solved`, the plan is that of `solve`, which is given
    `engine`, `edits`, `budget`, `time_limit` and `reproducible`. A schedule takes no keywords.
    """
    if unknown := solving.keys() - _SOLVER_KEYWORDS:
        raise TypeError(f"draw() got an unexpected keyword argument {min(unknown)!r}")
    view: ExportView = "edited" if edited else "edits"
    options = Options(view, scale, transparent, legend, walk, bool(focus), mathematics)
    if isinstance(instance, Schedule):
        if options != Options("edits") or solved or slides or solving:
            raise InputError("the picture of a schedule has no options")
        return _of_schedule(instance, plan)
    if not isinstance(instance, Instance) or not isinstance(plan, Plan | Result | None):
        raise InputError(
            "draw takes an Instance with a Plan or a Result, or a Schedule with a Row or a Curve"
        )
    if not LEAST_SCALE <= scale <= MOST_SCALE:
        raise InputError(f"the scale must be from {LEAST_SCALE} to {MOST_SCALE:g}, not {scale}")
    if solving and not solved:
        raise InputError(f"{min(solving)} needs solved=True")
    if solved and plan is not None:
        raise InputError("give either a plan or solved=True")
    if solved:
        plan = solve(instance, **solving)
    chosen = _plan_of(plan)
    if edited and chosen is None:
        raise InputError("edited=True needs a plan")
    instance.edited(chosen or Plan())  # Refuses the plan of another graph.
    edit = focus if isinstance(focus, str) else None
    if edit is not None and (chosen is None or edited or edit not in chosen.edits):
        raise InputError(f"cannot focus on arc {quote(edit)}: it is not one of the edits that are drawn")
    request = Request(instance, chosen, FORMATS["svg"], options, edit=edit)
    return Picture(lambda format: worker.run(work.render, replace(request, format=format)), slides)


def _plan_of(answer: Plan | Result | None) -> Plan | None:
    if not isinstance(answer, Result):
        return answer
    if answer.plan is None:
        raise InputError(f"there is no plan to draw: {answer.summary()}")
    return answer.plan


def _of_schedule(schedule: Schedule, answer: object) -> Picture:
    row = answer.best if isinstance(answer, Curve) else answer
    if not isinstance(row, Row | None):
        raise InputError("a schedule is drawn with a Row or a Curve from solver.schedules.solve")
    after = None
    if row and row.deadlines:
        after = schedule.with_deadlines(row.deadlines)
    return Picture(lambda format: worker.run(_render_schedule, schedule, after, format.name))


def _render_schedule(before: Schedule, after: Schedule | None, format_name: str) -> Product:
    """Runs in the child process, which alone may import what needs Qt."""
    from tpath_gui.export.schedule import render

    return render(before, after, format_name)
