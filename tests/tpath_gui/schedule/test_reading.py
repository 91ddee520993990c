"""How a list was read: the strip, the preview's roles, and reading again. Children do the reading."""

from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCalendarWidget

from solver.schedules import Period, Schedule, Task
from tpath_gui.background.jobs import Job
from tpath_gui.importing.preview import ImportPreview
from tpath_gui.schedule.importing import SHOW_READING
from tpath_gui.schedule.tasks import HOURS

TERM = """Module,Assessment,Hours,Due,Feedback
History,Essay,20,2027-02-10,2027-03-03
Maths,Problem set,8,2027-02-19,2027-03-05
History,Exam,12,2027-03-15,2027-04-01
"""
WEIGHTS = """Module,Assessment,Weight,Due
History,Essay,20%,2027-02-10
Maths,Portfolio,100%,2027-02-19
History,Project,80%,2027-03-15
"""
CALENDAR = """BEGIN:VCALENDAR
VERSION:2.0
PRODID:-//Test//EN
BEGIN:VEVENT
UID:lecture
DTSTART:20270111T100000
DTEND:20270111T120000
RRULE:FREQ=WEEKLY;COUNT=6
SUMMARY:Lecture
END:VEVENT
BEGIN:VEVENT
UID:essay
DTSTART;VALUE=DATE:20270115
SUMMARY:Essay
END:VEVENT
BEGIN:VEVENT
UID:report
DTSTART;VALUE=DATE:20270212
SUMMARY:Report
END:VEVENT
END:VCALENDAR
"""


@pytest.fixture
def user(newcomer, no_search):
    return newcomer


@pytest.fixture
def open_list(user, tmp_path):
    def open_text(text, name="term.csv"):
        (tmp_path / name).write_text(text)
        user.window.files.open(tmp_path / name)
        user.wait(lambda: not user.window.files.opener.running)
        return user.tab.strip if user.tab.kind.name == "schedule" else None

    return open_text


def column(user, field):
    return [getattr(task, field) for task in user.schedule.tasks]


def preview_in_front():
    preview = QApplication.activeModalWidget()
    assert isinstance(preview, ImportPreview)
    return preview


def show_reading(user):
    user.click(user.tab.strip.notes.buttons[SHOW_READING])
    return preview_in_front()


def pick(user, box, text):
    user.click(box)
    box.view().setCurrentIndex(box.model().index(box.findText(text), 0))
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    user.wait(lambda: not box.window().findChild(Job).running)


def confirm(user, preview):
    user.click(preview.confirm)
    user.window.activateWindow()
    QApplication.processEvents()


def give_role(user, name, role):
    preview = show_reading(user)
    pick(user, preview.table.role_boxes[name], role)
    confirm(user, preview)


def type_hours(user, task, text):
    user.tab.board.type_into(task, HOURS)
    user.press("Ctrl+A")
    user.type(text)


def test_a_clean_list_opens_in_free_order_with_its_reading_one_click_away(user, open_list):
    strip = open_list(TERM)
    assert QApplication.activeModalWidget() is None and user.schedule.order == "free"
    assert strip.unused_dates.isVisible() and "Feedback" in strip.unused_dates.text.text()
    roles = [box.currentText() for box in show_reading(user).table.role_boxes.values()]
    assert roles == ["Module", "Task", "Hours", "Due", "Unused"]


@pytest.mark.parametrize(
    ("text", "order"),
    [
        ("Task,Hours,Due week\nA,3,2\nB,4,5\n", "free"),
        ("Task,Hours,Due week\nA,3,\nB,4,5\n", "fixed"),
        ("Course,Credits,Prerequisites\nCS 101,4,\nCS 102,4,CS 101\n", "fixed"),
    ],
)
def test_the_order_at_first(user, open_list, text, order):
    open_list(text)
    assert user.schedule.order == order


def test_typed_hours_outlast_a_new_role_and_its_undoing(user, open_list):
    open_list(TERM)
    type_hours(user, 1, "33")
    give_role(user, "Feedback", "Due")
    assert column(user, "due_on") == [date(2027, 3, 3), date(2027, 3, 5), date(2027, 4, 1)]
    assert column(user, "hours") == [33, 8, 12] and user.message == "Your own changes are kept."
    user.menu("Edit", "Undo Import Again")
    assert column(user, "due_on")[0] == date(2027, 2, 10)
    # The dates that Undo brought back are the file's, not the user's, so they give way again.
    give_role(user, "Feedback", "Due")
    assert column(user, "due_on")[0] == date(2027, 3, 3) and column(user, "hours") == [33, 8, 12]
    user.click(user.tab.message.buttons[0])
    assert column(user, "due_on")[0] == date(2027, 3, 3) and column(user, "hours") == [20, 8, 12]


def test_one_question_gives_the_hours_and_leaves_typed_ones(user, open_list):
    strip = open_list(WEIGHTS)
    assert strip.hours.text.text() == "How many hours of assessed work is a module?"
    assert column(user, "hours") == [12, 60, 48] and "by weight" in strip.notes.text.text()
    type_hours(user, 2, "7")
    for wrong in ("many", "0"):
        user.fill(strip.module_hours, wrong)
        assert strip.hours.isVisible() and column(user, "hours") == [12, 7, 48]
    user.fill(strip.module_hours, "100")
    assert column(user, "hours") == [20, 7, 80] and user.schedule.tasks[0].splits
    assert user.tab.board.hasFocus()
    assert not strip.hours.isVisible() and "2 tasks are estimates: 100 hours" in strip.notes.text.text()
    give_role(user, "Weight", "Unused")
    assert column(user, "hours") == [50, 7, 50] and not strip.hours.isVisible()


def test_many_modules_can_be_ticked_and_the_strip_stays_small(user, open_list):
    user.window.resize(1280, 720)
    rows = "".join(f"Module {n},Essay {n},100%,2027-02-{n + 10}\n" for n in range(1, 10))
    strip = open_list(f"Module,Assessment,Weight,Due\n{rows}")
    QApplication.processEvents()
    assert "9 modules: tick" in strip.notes.text.text()
    assert strip.height() < 6 * strip.fontMetrics().lineSpacing()


def test_what_the_reader_assumed_comes_before_the_note_on_estimates(user, open_list):
    strip = open_list("Task,Weight,Due\nQuiz,20%,2027-02-10T09:00Z\nEssay,80%,2027-03-17T09:00Z\n")
    assert strip.notes.text.text().startswith("Times in UTC")


def test_a_crowded_first_week_asks_whether_the_work_begins_sooner(user, open_list):
    assert not open_list("Task,Hours,Due\nQuiz,2,2027-02-10\nEssay,30,2027-03-17\n").first_day.isVisible()
    strip = open_list("Task,Hours,Due\nEssay,30,2027-02-10\nQuiz,2,2027-03-17\n", "crowded.csv")
    assert "30 hours in week 1" in user.verdict and "8 Feb 2027 is a guess" in strip.first_day.text.text()
    periods = [Period(closed=week == 3) for week in range(1, 7)]
    user.tab.planner.document.edit("Break", replace(user.schedule, periods=periods))
    user.click(strip.first_day.buttons["Pick the Day…"])
    QApplication.activePopupWidget().findChild(QCalendarWidget).setSelectedDate(date(2027, 1, 11))
    user.press("Return")
    user.wait(lambda: user.schedule.start == date(2027, 1, 11))
    assert column(user, "due_on") == [date(2027, 2, 10), date(2027, 3, 17)]
    assert user.schedule.periods[user.schedule.period_of(date(2027, 2, 22)) - 1].closed
    assert not strip.first_day.isVisible() and "30 hours" not in user.verdict


def test_one_date_asks_for_the_first_day(user, open_list):
    strip = open_list("Task,Hours,Due\nRead,30,\nWrite,80,2027-05-07\n")
    type_hours(user, 1, "35")
    user.click(strip.first_day.buttons["Pick the Day…"])
    QApplication.activePopupWidget().findChild(QCalendarWidget).setSelectedDate(date(2027, 4, 5))
    user.press("Return")
    user.wait(lambda: user.schedule.start == date(2027, 4, 5))
    assert len(user.schedule.periods) == 5 and column(user, "due_on") == [None, date(2027, 5, 7)]
    assert column(user, "hours") == [35, 80] and not strip.first_day.isVisible()


def test_an_ambiguous_paste_gets_its_question_and_can_be_read_again(user):
    user.window.tabs.add(Schedule([Period()] * 12, [Task("Own", 5)], start=date(2027, 1, 4)), "mine")
    QGuiApplication.clipboard().setText("Task\tHours\tDue\nA\t1\t01/02/2027\nB\t2\t02/03/2027\n")
    user.menu("Edit", "Paste")
    preview = preview_in_front()
    assert preview.confirm.text() == "Paste" and not preview.confirm.isEnabled()
    pick(user, preview.form.boxes["dates"], "Day first: 31/12")
    confirm(user, preview)
    assert column(user, "due_on") == [None, date(2027, 2, 1), date(2027, 3, 2)]
    assert user.steps == ["Paste 2 Tasks"]
    give_role(user, "Due", "Unused")
    assert user.names == ["Own", "A", "B"] and column(user, "due") == [None] * 3


def test_a_long_paste_joins_the_schedule_as_it_is_by_then(user):
    user.window.tabs.add(Schedule([Period()] * 12, [Task("Own", 5)]), "mine")
    QGuiApplication.clipboard().setText("".join(f"Exercise number {n}\t1\n" for n in range(400)))
    user.menu("Edit", "Paste")
    user.tab.planner.edit("Set Hours", lambda schedule: schedule.with_task(1, hours=9))
    user.wait(lambda: len(user.names) == 401)
    assert user.schedule.tasks[0].hours == 9


def test_a_table_with_unknown_headings_can_be_made_a_schedule(user, open_list):
    open_list("Wer,Was,Wo\nAda,Plan,Lab\nBo,Build,Shop\n")
    preview = preview_in_front()
    pick(user, preview.form.boxes["rows"], "A task of a schedule")
    pick(user, preview.form.boxes["rows"], "An arc")
    assert "3 arcs" in preview.outcome.text() and not preview.table.role_boxes
    pick(user, preview.form.boxes["rows"], "A task of a schedule")
    assert "which column names the tasks" in preview.outcome.text() and not preview.confirm.isEnabled()
    user.click(preview.form.switches["header"])
    user.wait(lambda: "Was" in preview.table.role_boxes)
    pick(user, preview.table.role_boxes["Was"], "Task")
    pick(user, preview.table.role_boxes["Wo"], "Module")
    confirm(user, preview)
    assert user.names == ["Plan", "Build"] and user.schedule.groups == ("Lab", "Shop")
    assert user.tab.strip.isVisible()


def test_a_dropped_calendar_and_its_classes(user, tmp_path):
    (tmp_path / "term.ics").write_text(CALENDAR)
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(tmp_path / "term.ics")])
    buttons = (Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    user.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, dropped, *buttons))
    user.wait(lambda: user.tab.kind.name == "schedule")
    assert user.names == ["Essay", "Report"] and user.schedule.order == "free"
    for choice, busy in (("Left out", 0), ("Other commitments", 2)):
        preview = show_reading(user)
        pick(user, preview.form.boxes["classes"], choice)
        confirm(user, preview)
        assert {period.busy for period in user.schedule.periods} == {busy}


def test_yaml_opens_as_a_schedule(user, open_list):
    open_list(
        "- {name: Essay, hours: 4, due: 2027-02-05}\n- {name: Talk, hours: 7, due: 2027-03-05}\n", "a.yml"
    )
    assert user.names == ["Essay", "Talk"] and user.schedule.order == "free"
