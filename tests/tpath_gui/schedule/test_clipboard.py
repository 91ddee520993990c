"""Cutting, copying and pasting tasks."""

import random
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest
from PySide6.QtGui import QGuiApplication

from solver.schedules import Period, Schedule, Task, file
from tpath_gui.schedule import clipboard, edits

ROOT = Path(__file__).parents[3]


def opened(user, path):
    schedule = file.loads((ROOT / path).read_text(encoding="utf-8"))
    user.window.tabs.add(schedule, "opened")
    return schedule


def copy_all(user, key="Ctrl+C"):
    user.click(*user.cell(1))
    user.press("Ctrl+A", key)


def paste(user, text):
    QGuiApplication.clipboard().setText(text)
    user.press("Ctrl+V")


@pytest.fixture
def user(idle_user):
    return idle_user


@pytest.fixture
def example(user):
    return opened(user, "resources/examples/schedules/course.json")


@pytest.mark.parametrize("task", [5, 8, 9])
def test_a_task_that_is_cut_and_pasted_keeps_its_rules_and_the_links_to_it(user, example, task):
    user.click(*user.cell(task))
    user.press("Ctrl+X")
    assert len(user.names) == 9
    user.click(*user.cell(task - 1))
    user.press("Ctrl+V")
    assert user.schedule == example and user.steps == ["Cut 1 Task", "Paste 1 Task"] and not user.message


def test_all_tasks_come_back_with_all_the_weeks(user, example):
    copy_all(user, "Ctrl+X")
    assert not user.names
    user.press("Ctrl+V")
    assert user.schedule == example


def test_names_that_look_like_something_else_come_back(user):
    odd = Schedule([Period()] * 3, [Task("1", 2), Task("A -> B", 3), Task("Total", 5), Task("a\tb\n", 1)])
    user.window.tabs.add(odd, "odd")
    copy_all(user, "Ctrl+X")
    user.press("Ctrl+V")
    assert user.schedule == odd


def test_every_field_reaches_a_new_schedule(user):
    term = opened(user, "tests/data/schedule-version-2.json")
    user.tab.planner.document.edit("Take All", replace(term, left_out=()))
    copy_all(user)
    user.menu("File", "New Schedule")
    user.press("Ctrl+V")
    pasted = user.schedule
    assert (pasted.tasks, pasted.periods, pasted.start) == (term.tasks, term.periods, term.start)


def test_the_plain_text_is_a_table(term_user):
    term_user.click(*term_user.cell(4))
    term_user.press("Ctrl+C")
    table = "Task\tHours\tDue\tOpens\tModule\nExam\t12\t2027-03-01\tweek 6\tStatistics\n"
    assert QGuiApplication.clipboard().text() == table


def test_days_stay_in_a_schedule_that_begins_earlier(term_user, term):
    copy_all(term_user)
    term_user.window.tabs.add(Schedule([Period()] * 8, order="free", start=date(2026, 12, 28)), "earlier")
    term_user.press("Ctrl+V")
    pasted = term_user.schedule
    assert [task.due_on for task in pasted.tasks] == [task.due_on for task in term.tasks]
    assert pasted.tasks[1].due == len(pasted.periods) == 10 and "10 weeks" in term_user.message


def test_days_before_the_first_day_are_moved_and_that_is_said(term_user):
    copy_all(term_user)
    term_user.window.tabs.add(Schedule([Period()] * 8, order="free", start=date(2028, 1, 10)), "next year")
    term_user.press("Ctrl+V")
    assert term_user.schedule.tasks[0].due_on == date(2028, 2, 2) and "moved" in term_user.message


def test_what_the_other_order_cannot_hold_is_named(user, example, term):
    user.click(*user.cell(9))
    user.press("Ctrl+C")
    user.window.tabs.add(term, "term")
    user.press("Ctrl+V")
    assert user.schedule.tasks[-1] == Task("Peer review", 3)
    assert "within one week: Peer review" in user.message and "prerequisite" in user.message


def test_a_copy_is_another_event_and_takes_over_no_dependant():
    schedule = Schedule([Period()], [Task("Draft", uid="a"), Task("Final", after=(1,))])
    pasted = clipboard.with_copied_tasks(schedule, clipboard.copied_tasks(schedule, [1]), below=2)
    assert pasted.schedule.tasks == (*schedule.tasks, Task("Draft")) and not pasted.notes


@pytest.mark.parametrize("seed", range(40))
def test_any_cut_that_is_pasted_anywhere_keeps_every_link(seed):
    def links(schedule):
        return {(task.name, schedule.task_name(n)) for task in schedule.tasks for n in task.after}

    chance = random.Random(seed)
    tasks = [Task(f"t{n}", after=[k for k in range(1, n) if chance.random() < 0.3]) for n in range(1, 9)]
    schedule = Schedule([Period()], tasks, title="Kept")
    cut = sorted(chance.sample(range(1, 9), chance.randint(1, 8)))
    rest = edits.without_tasks(schedule, cut)
    copied = clipboard.copied_tasks(schedule, cut)
    pasted = clipboard.with_copied_tasks(rest, copied, chance.randint(0, len(rest.tasks)))
    assert links(pasted.schedule) == links(schedule) and not pasted.notes
    assert [pasted.schedule.task_name(n) for n in pasted.tasks] == [f"t{n}" for n in cut]


def test_deleting_a_prerequisite_is_said(user, course):
    user.window.tabs.add(course, "course")
    user.click(*user.cell(7))
    user.press("Del")
    assert "Final project" in user.message


def test_a_table_with_few_due_dates_does_not_shorten_a_new_schedule(user):
    user.menu("File", "New Schedule")
    paste(user, "Task\tHours\tDue\nProposal\t3\t2\nDraft\t20\t\nFinal\t30\t\n")
    assert user.names == ["Proposal", "Draft", "Final"] and len(user.schedule.periods) == 12


def test_a_pasted_table_keeps_its_days(user):
    user.menu("File", "New Schedule")
    paste(user, "Task\tHours\tDue\nProposal\t3\t2027-02-03\nFinal\t30\t2027-03-17\n")
    assert user.schedule.start == date(2027, 2, 1) and user.schedule.tasks[1].due_on == date(2027, 3, 17)


def test_a_pasted_column_makes_no_schedule_for_each_row(user, monkeypatch):
    user.window.tabs.add(Schedule([Period()] * 4, [Task()] * 300), "long")
    user.click(*user.cell(1, 1))
    made = []
    check = Schedule.__post_init__
    monkeypatch.setattr(Schedule, "__post_init__", lambda self: made.append(check(self)))
    paste(user, "2\n" * 300)
    assert user.schedule.hours == 600 and len(made) < 30
