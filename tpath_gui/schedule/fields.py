"""What the side panels of a schedule are built from."""

from collections.abc import Callable

from PySide6.QtWidgets import QVBoxLayout, QWidget

from solver import InputError
from solver.schedules import Schedule
from tpath_gui.controls.widgets import Field
from tpath_gui.schedule.planner import Planner
from tpath_gui.text import tooltip


def schedule_field(
    planner: Planner,
    name: str,
    change: Callable[[Schedule, str], Schedule],
    placeholder: str = "",
    tip: str = "",
) -> Field:
    """A field whose text makes an undo step, or is refused beside it if `change` raises InputError."""
    field = Field(name, placeholder)
    field.setToolTip(tooltip(tip))

    def enter(text: str) -> None:
        try:
            planner.document.edit(f"Set {name.title()}", change(planner.schedule, text.strip()))
        except InputError as error:
            field.refuse(str(error))

    field.entered.connect(enter)
    return field


def enable(control: QWidget, tip: str, why_not: str) -> None:
    """Enable a control and give it its tip, unless there is a reason why not, which it then shows."""
    control.setEnabled(not why_not)
    control.setToolTip(tooltip(why_not or tip))


def panel_layout(panel: QWidget, spacing: int = 8) -> QVBoxLayout:
    """Give a side panel its layout: a column with the margins that all of them have."""
    column = QVBoxLayout(panel)
    column.setContentsMargins(12, 10, 12, 10)
    column.setSpacing(spacing)
    return column
