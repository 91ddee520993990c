"""The sizes of the task table's rows and columns. What they leave is the timeline's."""

from collections.abc import Iterable

from tpath_gui.picture.schedule.rows import has_groups, is_nested
from tpath_gui.schedule.cells import ScheduleTable
from tpath_gui.schedule.task_columns import DUE, HOURS, LOCKED, MODULE, NAME, SPLITS, needs_years
from tpath_gui.schedule.task_delegate import FOLD_WIDTH, TICK_WIDTH

_MEASURED_NAMES = 8
"""Only so many names are measured, those with the most characters, since there may be thousands."""
_ICON_COLUMN_WIDTH = 24


def fit_task_table(table: ScheduleTable, names_only: bool) -> None:
    """Size the rows and columns. No width depends on a deadline, so that dragging one moves nothing else."""
    schedule = table.cells.schedule
    digit = table.fontMetrics().horizontalAdvance("0")
    widths = {
        HOURS: _hours_width(table, digit),
        DUE: _due_width(table, digit),
        MODULE: _module_width(table, digit),
        LOCKED: _ICON_COLUMN_WIDTH,
        SPLITS: _ICON_COLUMN_WIDTH if schedule.order == "free" else 0,
    }
    table.verticalHeader().setDefaultSectionSize(_row_height(table))
    name_width = _name_width(table, digit, sum(widths.values()))
    # The chart's legend stands under the columns, and needs room even if only the names are shown.
    table.setColumnWidth(NAME, max(name_width, 38 * digit) if names_only else name_width)
    for column, width in widths.items():
        table.setColumnHidden(column, names_only or not width)
        if width:
            table.setColumnWidth(column, width)


def _row_height(table: ScheduleTable) -> int:
    """From one line of text to two, so that a few tasks get roomy rows. Folding does not change it."""
    schedule = table.cells.schedule
    rows = len(schedule.tasks) + 1
    if has_groups(schedule):
        rows += len(schedule.groups)
    line = table.fontMetrics().height()
    room = table.height() - table.horizontalHeader().sizeHint().height()
    return max(line + 6, min(room // rows, 2 * line + 6))


def _name_width(table: ScheduleTable, digit: int, other_columns: int) -> int:
    """Long names get a quarter of the table, or up to a third if the periods can spare it."""
    schedule = table.cells.schedule
    wanted = _widest(table, [task.name for task in schedule.tasks])
    if has_groups(schedule):
        in_bold = round(1.15 * _widest(table, schedule.groups))
        wanted = max(wanted, in_bold + TICK_WIDTH)
    wanted += FOLD_WIDTH + 18 if is_nested(schedule) else 26
    timeline = 7 * digit * len(schedule.periods)
    spare = table.width() - other_columns - timeline
    allowed = min(max(spare, table.width() // 4), table.width() // 3)
    return max(20 * digit, min(wanted, allowed))


def _widest(table: ScheduleTable, names: Iterable[str]) -> int:
    longest = sorted(names, key=len)[-_MEASURED_NAMES:]
    return max(map(table.fontMetrics().horizontalAdvance, longest), default=0)


def _hours_width(table: ScheduleTable, digit: int) -> int:
    title = table.fontMetrics().horizontalAdvance(table.cells.columns[HOURS].title)
    has_estimates = any(task.estimated for task in table.cells.schedule.tasks)
    least = 6 * digit if has_estimates else 5 * digit
    return max(least, min(title, 12 * digit)) + 14


def _due_width(table: ScheduleTable, digit: int) -> int:
    schedule = table.cells.schedule
    samples = [f"{schedule.period_name} {len(schedule.periods)}"]
    if has_groups(schedule):
        samples.append("+ Add task")
    if schedule.start or any(task.due_on for task in schedule.tasks):
        samples.append("28 May 2028" if needs_years(schedule) else "Wed 28 May")
    return min(_widest(table, samples), 12 * digit) + 16


def _module_width(table: ScheduleTable, digit: int) -> int:
    """Under its module's row a task needs only a swatch. A plain list in fixed order needs no column."""
    schedule = table.cells.schedule
    if is_nested(schedule):
        return _ICON_COLUMN_WIDTH
    if schedule.order == "fixed" and not has_groups(schedule):
        return 0
    return min(_widest(table, ["Module", *schedule.groups]), 12 * digit) + 16
