"""One page of a schedule before and after its deadlines or changes, as PDF, SVG or PNG."""

from pathlib import Path

from solver import InputError
from solver.schedules import Schedule
from tpath_gui.export import devices, fonts
from tpath_gui.export.pages import PAGE_FORMATS, page_file
from tpath_gui.export.request import Options, Product
from tpath_gui.export.schedule.fixed_page import FixedOrderPage
from tpath_gui.export.schedule.term_page import TermPage


def write(before: Schedule, after: Schedule | None, path: str | Path) -> Product:
    """Write the page in the format of the path's suffix. The product comes back without its bytes."""
    return render(before, after, Path(path).suffix.lower().removeprefix(".")).saved_as(path)


def render(before: Schedule, after: Schedule | None, format_name: str) -> Product:
    """The page as a file's bytes. `after` is `before` with other due dates.

    With no `after`, and always in free order, the comparison starts from the dates as they were first set.
    """
    if format_name not in PAGE_FORMATS:
        raise InputError(f"a schedule is drawn as PDF, SVG or PNG, not as {format_name or 'that'}")
    if not before.tasks:
        raise InputError("the schedule has no tasks, so there is nothing to draw")
    if not any(map(before.takes, before.tasks)):
        raise InputError("every module is left out, so there is nothing to draw")
    fonts.start("")
    task_names = [task.name for task in before.tasks]
    period_names = [period.name for period in before.periods]
    font_notes = fonts.check([before.title, *before.groups, *task_names, *period_names])
    return page_file(_page(before, after), format_name, before.title, Options()).with_notes(font_notes)


def _page(before: Schedule, after: Schedule | None) -> devices.Paintable:
    if before.order == "free":
        return TermPage(before.as_first_set(), after or before)
    if after is None:
        return FixedOrderPage(before.as_first_set(), before)
    return FixedOrderPage(before, after)
