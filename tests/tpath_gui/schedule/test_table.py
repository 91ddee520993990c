from datetime import date

from PySide6.QtCore import QPoint
from PySide6.QtGui import QGuiApplication

from solver.schedules import Period, Task


def paste(user, text):
    QGuiApplication.clipboard().setText(text)
    user.press("Ctrl+V")


def test_a_new_schedule_is_typed_row_by_row(user):
    user.menu("File", "New Schedule")
    assert "paste" in user.verdict
    user.type("Draft\t6\t4")
    user.type("Revise\t2.5")
    assert user.schedule.tasks == (Task("Draft", 6, due=4), Task("Revise", "2.5"))


def test_bad_cells_are_refused_with_a_reason(user, course):
    for column, text in ((1, "-2"), (1, "lots"), (2, "soon")):
        user.click(*user.cell(2, column))
        user.type(text)
        assert text in user.message and user.schedule == course


def test_a_spreadsheet_is_pasted_into_a_new_schedule(user):
    user.menu("File", "New Schedule")
    paste(user, "Task\tHours\tDue\nRead\t3\t2\nWrite\t8\t15\n")
    assert user.schedule.tasks == (Task("Read", 3, due=2), Task("Write", 8, due=15))
    assert len(user.schedule.periods) == 15 and len(user.steps) == 1


def test_a_cut_row_is_pasted_under_its_prerequisite_and_a_column_fills_down(user):
    user.click(*user.cell(3))
    user.press("Ctrl+X")
    user.click(*user.cell(1))
    user.press("Ctrl+V")
    assert user.schedule.tasks[2] == Task("Problem set 2", 6, due=4, after=(2,)) and len(user.names) == 8
    user.click(*user.cell(2, 1))
    paste(user, "7\n9\n")
    assert [task.hours for task in user.schedule.tasks[:4]] == [3, 7, 9, 8]


def test_rows_move_only_within_their_prerequisites(user):
    lanes, start = user.cell(5)
    user.drag(lanes, start, user.cell(1)[1])
    assert user.names[:3] == ["Reading response", "Project proposal", "Problem set 1"]
    assert user.steps == ["Move Task"] and user.schedule.tasks[6].after == (5, 2)
    user.press("Alt+Up")
    assert user.names[1] == "Project proposal" and "Reading response" in user.message


def test_delete_takes_a_deadline_in_its_column_and_the_task_elsewhere(user):
    user.click(*user.cell(2, 2))
    user.press("Del")
    assert user.schedule.tasks[1] == Task("Problem set 1", 5, after=(1,))
    user.press("Left", "Del")
    assert "Problem set 1" not in user.names and user.steps == ["Remove Deadline", "Delete 1 Task"]


def test_periods_get_dates_breaks_and_other_work(user):
    tab = user.tab
    user.fill(tab.toolbar.start, "2 March 2026")
    user.click(*user.cell(4, 2))
    user.type("2026-03-25")
    assert user.schedule.start == date(2026, 3, 2) and user.schedule.tasks[3].due == 4
    user.click(tab.chart, QPoint(round(tab.board.columns.middle(3)), 40))
    user.type("4")
    user.click(tab.periods.flags["closed"], QPoint(6, 8))
    assert user.schedule.periods[2] == Period(busy=4, closed=True)
    tab.periods.show_period(3)
    paste(user, "1\n2\n")
    user.press("Del")
    assert [period.busy for period in user.schedule.periods[2:5]] == [0, 2, 0] and len(user.names) == 8


def test_a_task_gets_its_rules_in_the_panel(user):
    panel = user.tab.task
    user.click(*user.cell(7))
    user.press("Ctrl+I")
    user.fill(panel.fields["opens"], "week 6")
    user.click(panel.flags["whole"], QPoint(6, 8))
    table = panel.prerequisites
    user.click(table.viewport(), table.visualRect(table.model().index(1, 2)).center())
    assert user.schedule.tasks[6] == Task(
        "Project draft", 12, due=9, opens=6, whole=True, after=(4,), waits_for=(5,)
    )


def test_a_name_keeps_its_line_break_if_its_editor_is_closed_untouched(user, course):
    user.tab.planner.document.edit("Name", course.with_task(2, name="Problem\nset"))
    user.click(*user.cell(2))
    user.press("F2")
    user.type("")
    assert user.tab.board.selected_tasks == [3] and user.names[1] == "Problem\nset"
