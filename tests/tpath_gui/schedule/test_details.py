"""The toolbar's length, first day and order, and the Task, Weeks and Settings panels."""

from dataclasses import replace
from datetime import date, time

import pytest
from PySide6.QtCore import QPoint, Qt

from solver import InputError
from solver.schedules import Deadline, Period, Schedule, Task
from tests.tpath_gui.window.user import wait_for_layout
from tpath_gui.schedule import edits

FIXED, FREE = range(2)
BOX = QPoint(6, 8)


def change(user, schedule):
    user.tab.planner.document.edit("Prepare", schedule)
    return schedule


def take_offer(user, text):
    user.click(next(button for button in user.tab.message.buttons if button.text() == text))


def click_cell(user, table, row, column, **how):
    user.click(table.viewport(), table.visualRect(table.model().index(row - 1, column)).center(), **how)


def task_panel(user, task):
    user.click(*user.cell(task))
    user.press("Ctrl+I")
    return user.tab.task


def test_fewer_weeks_and_then_more_bring_back_what_was_set(user, course):
    marked = change(user, edits.with_each_period(course, {9: {"closed": True}, 10: {"busy": 3}}))
    user.click(user.tab.toolbar.length)
    user.press("Down", "Down")
    assert len(user.schedule.periods) == 8
    assert "week 9 and week 10" in user.message and "Project draft and Final project" in user.message
    user.click(*user.cell(1))
    user.type("Reading")
    user.click(user.tab.toolbar.length)
    user.press("Up", "Up")
    assert user.schedule == marked.with_task(1, name="Reading") and not user.message


def test_another_first_day_leaves_due_dates_and_breaks_on_their_days(term_user, term):
    change(term_user, edits.with_period(term, 3, closed=True))
    term_user.fill(term_user.tab.toolbar.start, "4 Jan 2027")
    schedule = term_user.schedule
    assert [task.due_on for task in schedule.tasks] == [task.due_on for task in term.tasks]
    assert schedule.periods[3].closed and len(schedule.periods) == 9 and "9 weeks" in term_user.message


def test_a_later_first_day_names_the_weeks_that_it_drops(term_user, term):
    change(term_user, edits.with_period(term, 1, name="Welcome week"))
    term_user.fill(term_user.tab.toolbar.start, "18 Jan 2027")
    assert len(term_user.schedule.periods) == 7 and "Welcome week" in term_user.message


def test_a_term_goes_to_another_year_only_on_purpose(term_user, term):
    applied = change(term_user, term.with_deadlines([Deadline(1, 3)]))
    term_user.fill(term_user.tab.toolbar.start, "10 Jan 2028")
    assert term_user.schedule == applied and "Source review" in term_user.message
    take_offer(term_user, "Move the Whole Term")
    review = term_user.schedule.tasks[0]
    assert (review.due_on, review.was.due_on) == (date(2028, 1, 26), date(2028, 2, 2))
    assert term_user.schedule.periods == term.periods


def test_the_order_is_one_click_and_one_step_and_defaults_come_once(user, course):
    change(user, course.with_task(6, name="Midterm exam"))
    buttons = user.tab.toolbar.order.buttons
    user.click(buttons[FREE])
    assert user.schedule.order == "free" and user.steps == ["Prepare", "Use Free Order"]
    assert user.schedule.tasks[5].locked and user.schedule.tasks[7].splits and "Midterm exam" in user.message
    chosen = change(user, edits.with_tasks(user.schedule, [6, 8], locked=False, splits=False))
    user.click(buttons[FIXED])
    user.click(buttons[FREE])
    assert user.schedule == chosen


def test_what_the_free_order_cannot_hold_waits_for_an_answer(user, course):
    ruled = course.with_task(3, whole=True).with_task(5, after=(), waits_for=(1,))
    ruled = change(user, replace(ruled, reward=900))
    choice = user.tab.toolbar.order
    user.click(choice.buttons[FREE])
    assert all(text in user.message for text in ("Problem set 2", "Project proposal", "900"))
    take_offer(user, "Cancel")
    assert user.schedule == ruled and choice.current == FIXED
    user.click(choice.buttons[FREE])
    take_offer(user, "Use Free Order")
    assert user.schedule.tasks[2].opens == 4 and user.schedule.tasks[4].after == (1,)
    assert choice.current == FREE
    user.press("Ctrl+Z")
    assert user.schedule == ruled and choice.current == FIXED


def test_milestones_are_dropped_only_with_consent(term_user, term):
    change(term_user, term.with_deadlines([(2, 5, 10)]))
    term_user.click(term_user.tab.toolbar.order.buttons[FIXED])
    assert term_user.schedule.order == "free" and "History Essay" in term_user.message
    take_offer(term_user, "Use Fixed Order")
    assert term_user.schedule == replace(term, order="fixed")


def test_a_task_gets_its_days_and_limits_in_the_panel(term_user, term):
    panel = task_panel(term_user, 2)
    typed = {
        "kind": "essay",
        "share": "40%",
        "opens": "20 Jan",
        "due": "25 Feb",
        "due_time": "2 pm",
        "earliest_due": "17 Feb",
        "latest_due": "week 8",
        "group": "Latin",
    }
    for name, text in typed.items():
        term_user.fill(panel.fields[name], text)
    term_user.click(panel.flags["splits"], BOX)
    expected = Task("Essay", 20, group="Latin", kind="essay", share=40, opens=2, opens_on=date(2027, 1, 20))
    expected = replace(expected, due=7, due_on=date(2027, 2, 25), due_time=time(14))
    assert term_user.schedule.tasks[1] == replace(expected, earliest_due=6, latest_due=8)
    assert panel.fields["latest_due"].text() == "Thu 4 Mar" and not panel.flags["whole"].isVisible()


@pytest.mark.parametrize(
    ("name", "text"), [("share", "140"), ("due", "1 Jan 2027"), ("due_time", "25:00"), ("latest_due", "2")]
)
def test_a_bad_entry_is_refused_beside_its_field(term_user, term, name, text):
    limited = change(term_user, term.with_task(2, earliest_due=5))
    field = task_panel(term_user, 2).fields[name]
    term_user.fill(field, text)
    assert term_user.schedule == limited and field.property("role") == "bad"


def test_milestones_are_added_changed_and_removed(term_user):
    table = task_panel(term_user, 2).milestones
    click_cell(term_user, table, 1, 0)
    term_user.type("10 Feb")
    assert term_user.schedule.tasks[1].milestones == ((5, 10),)
    click_cell(term_user, table, 1, 1)
    term_user.type("21")
    assert "at most" in term_user.message
    click_cell(term_user, table, 1, 1)
    term_user.type("6")
    assert term_user.schedule.tasks[1].milestones == ((5, 6),)
    click_cell(term_user, table, 1, 0)
    term_user.press("Del")
    assert not term_user.schedule.tasks[1].milestones and len(term_user.names) == 6


def test_in_free_order_a_task_may_need_one_below_it(term_user):
    panel = task_panel(term_user, 1)
    term_user.click(panel.table_choice.buttons[1])
    click_cell(term_user, panel.prerequisites, 1, 1)
    assert term_user.names[:2] == ["Essay", "Source review"] and term_user.schedule.tasks[1].after == (1,)
    assert panel.title.text() == "Source review"
    with pytest.raises(InputError, match="cannot be its prerequisite too"):
        edits.with_prerequisite(term_user.schedule, 1, 2, "after")


def test_several_weeks_are_marked_at_once(term_user):
    panel = term_user.tab.periods
    term_user.tab.show_panel(panel)
    assert not panel.busy.isEnabled() and "Select" in panel.busy.toolTip()
    term_user.click(panel.select_all)
    term_user.fill(panel.busy, "12")
    click_cell(term_user, panel.table, 3, 1)
    click_cell(term_user, panel.table, 4, 1, modifiers=Qt.KeyboardModifier.ShiftModifier)
    term_user.click(panel.flags["no_deadlines"], BOX)
    usual, reading = Period(busy=12), Period(busy=12, no_deadlines=True)
    assert term_user.schedule.periods == (usual, usual, reading, reading, *[usual] * 4)
    assert len(term_user.steps) == 2 and "Source review" in term_user.message


def test_settings_have_only_what_the_order_has(term_user):
    panel = term_user.tab.settings
    term_user.tab.show_panel(panel)
    term_user.fill(panel.fields["reach"], "0")
    assert term_user.schedule.reach == 0 and not panel.fields["reward"].isVisible()
    term_user.click(term_user.tab.toolbar.order.buttons[FIXED])
    assert panel.fields["reward"].isVisible() and not panel.fields["reach"].isVisible()


def test_estimates_follow_the_hours_of_a_module_and_the_shares(user):
    tasks = [Task("Essay", share=50, estimated=True), Task("Exam", estimated=True), Task("Lab", 7, share=0)]
    user.window.tabs.add(Schedule([Period()] * 4, tasks, order="free"), "shares")
    user.tab.show_panel(user.tab.settings)
    user.fill(user.tab.settings.fields["group_hours"], "40")
    assert [task.hours for task in user.schedule.tasks] == [20, 20, 7]
    user.fill(task_panel(user, 1).fields["share"], "25")
    assert [task.hours for task in user.schedule.tasks] == [10, 30, 7]


def test_longer_periods_leave_the_days_alone(term_user, term):
    term_user.tab.show_panel(term_user.tab.settings)
    term_user.fill(term_user.tab.settings.fields["period_days"], "14")
    review = term_user.schedule.tasks[0]
    assert (review.due, review.due_on) == (2, term.tasks[0].due_on)


def test_a_typed_due_date_may_have_a_time(term):
    typed = edits.typed_due("Wed 10 Feb 14:30", term)
    assert typed == {"due": 5, "due_on": date(2027, 2, 10), "due_time": time(14, 30)}


@pytest.mark.parametrize("width", [900, 1024, 1280, 1700])
def test_the_toolbar_keeps_its_controls_in_sight(term_user, width):
    term_user.window.resize(width, 720)
    wait_for_layout()
    bar = term_user.tab.toolbar
    assert bar.export.isVisible() and bar.order.width() >= bar.order.sizeHint().width()
    assert bar.meaning.isHidden() or bar.meaning.width() >= bar.meaning.sizeHint().width()


def test_no_move_within_the_limits_passes_a_typed_day(term_user):
    panel = task_panel(term_user, 2)  # It is due on a Wednesday.
    term_user.fill(panel.fields["earliest_due"], "Fri 5 Feb")
    term_user.fill(panel.fields["latest_due"], "Mon 1 Mar")
    assert [panel.fields[name].text() for name in ("earliest_due", "latest_due")] == [
        "Wed 10 Feb",
        "Wed 24 Feb",
    ]


def test_an_opening_keeps_its_distance_from_an_exact_due_day(term_user):
    term_user.fill(term_user.tab.toolbar.start, "1 Feb 2027")
    exam = term_user.schedule.tasks[3]
    assert (exam.opens, exam.due) == (3, 5)


def test_adding_and_moving_stay_within_a_module(term_user, term):
    change(term_user, term.rearranged([1, 3, 2, 4, 5, 6]))
    term_user.click(*term_user.cell(3))
    term_user.press("Alt+Up")
    assert term_user.names[:2] == ["Essay", "Source review"]
    term_user.click(*term_user.cell("Statistics", 1))
    term_user.press("Ctrl+Return")
    term_user.type("Quiz")
    assert term_user.schedule.tasks[4] == Task("Quiz", group="Statistics")
