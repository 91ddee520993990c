"""The sizes of the task table's rows and columns. What they leave is the timeline's."""

from tpath_gui.schedule.cells import ScheduleTable
from tpath_gui.schedule.tasks import DUE, HOURS, NAME

_MEASURED_NAMES = 8
"""Only so many names are measured, those with the most characters, since there may be thousands."""
_PADLOCK_WIDTH = 16


def fit_task_table(table: ScheduleTable) -> None:
    """Size the rows and columns. No width depends on a deadline, so that dragging one moves nothing else."""
    digit = table.fontMetrics().horizontalAdvance("0")
    table.verticalHeader().setDefaultSectionSize(_row_height(table))
    table.setColumnWidth(NAME, _name_width(table, digit))
    table.setColumnWidth(HOURS, _hours_width(table, digit))
    table.setColumnWidth(DUE, _due_width(table, digit))


def _row_height(table: ScheduleTable) -> int:
    """From one line of text to two, so that a few tasks get roomy rows."""
    line = table.fontMetrics().height()
    room = table.height() - table.horizontalHeader().sizeHint().height()
    return max(line + 6, min(room // table.cells.rowCount(), 2 * line + 6))


def _name_width(table: ScheduleTable, digit: int) -> int:
    """Long names get a quarter of the table, or up to a third if the periods can spare it."""
    schedule = table.cells.schedule
    longest = sorted((task.name for task in schedule.tasks), key=len)[-_MEASURED_NAMES:]
    wanted = max(map(table.fontMetrics().horizontalAdvance, longest), default=0) + 26
    figures = 18 * digit
    timeline = 7 * digit * len(schedule.periods)
    spare = table.width() - figures - timeline
    allowed = min(max(spare, table.width() // 4), table.width() // 3)
    return max(20 * digit, min(wanted, allowed))


def _hours_width(table: ScheduleTable, digit: int) -> int:
    title = table.fontMetrics().horizontalAdvance(table.cells.columns[HOURS].title)
    return max(5 * digit, min(title, 12 * digit)) + 14


def _due_width(table: ScheduleTable, digit: int) -> int:
    schedule = table.cells.schedule
    last_period = table.fontMetrics().horizontalAdvance(f"{schedule.period_name} {len(schedule.periods)}")
    width = min(last_period, 12 * digit) + 18
    if any(task.locked for task in schedule.tasks):
        width += _PADLOCK_WIDTH
    return width
