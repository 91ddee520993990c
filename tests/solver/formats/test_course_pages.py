"""Course pages and lists of classes as teachers write them, from their bytes to the days that work is due."""

from dataclasses import replace
from datetime import date, time

import pytest

from solver import InputError
from solver.formats.choices import Choices, Report, ScheduleChoices
from solver.formats.reading import read_data
from solver.schedules import disk, task_lists


def read(text, suffix=".md"):
    report = Report()
    schedule = task_lists.read(text.encode(), suffix, ScheduleChoices(), report).schedule
    return schedule, "\n".join(note.text for note in report.notes)


def due_days(text, suffix=".md"):
    schedule, _ = read(text, suffix)
    return {task.name: f"{task.due_on:%m-%d}" for task in schedule.tasks}


@pytest.mark.parametrize("suffix", [".md", ""])
@pytest.mark.parametrize(
    "text",
    [
        "- **Essay:** Oct 7\n- **Lab 2:** Oct. 21\n",
        "Essay: Wednesday 10/7\n\nLab 2: Wednesday 10/21\n",
        "+ Oct 7, 2026: Essay (in pairs)\n+ Oct 21, 2026 - Lab 2\n",
        "## Essay\n* Due date: Oct 7\n## Lab 2\n* The assignment is due by 5pm on October 21\n",
        "### Class 1 (Oct 7)\n- Essay due\n- Lab 2 assigned: due Oct 21\n### Class 2 (Oct 21)\n- Lab 2 due\n",
    ],
)
def test_lines_that_name_work_and_its_date_are_tasks(text, suffix):
    assert due_days(text, suffix) == {"Essay": "10-07", "Lab 2": "10-21"}


def test_other_dated_lines_are_no_tasks_and_a_note_says_what_is_read():
    text = (
        "# Maps, Fall 2019\n## Deadlines\n- Atlas: Oct 7\n  - Graded: Oct 9\n- Add/drop deadline: Sep 9\n"
        "- Fall break: Oct 14\n- Essay released: Oct 1\n## Nov 4\n- Writing unit tests\n- Midterm\n"
        "You will hear more on Nov 8.\n"
    )
    schedule, notes = read(text)
    days = {task.name: task.due_on for task in schedule.tasks}
    assert days == {"Atlas": date(2019, 10, 7), "Midterm": date(2019, 11, 4)}
    assert "2 tasks are taken from the lines that name work" in notes


def test_a_table_of_work_comes_before_lines_and_lines_before_a_table_of_topics():
    lines = "\n- Essay due Oct 7\n- Atlas due Oct 21\n"
    topics = "| Date | Topic |\n|-|-|\n| Oct 1 | Maps |\n| Oct 8 | Globes |\n| Oct 15 | Stars |\n"
    work = "| Date | Topic | Due |\n|-|-|-|\n| Oct 1 | Maps | HW 1 |\n| Oct 8 | Globes | |\n"
    assert list(due_days(topics + lines)) == ["Essay", "Atlas"]
    assert list(due_days(work + lines)) == ["HW 1"]


def test_a_page_of_prose_is_refused_with_an_example():
    with pytest.raises(InputError, match="Essay: Oct 7"):
        read("Welcome\n")


def test_typed_arcs_on_a_page_stay_a_graph():
    text = "Essay -> Exam: 1/2\nExam -> Report: 1/3\n"
    assert task_lists.read(text.encode(), ".md", ScheduleChoices(), Report()) is None
    assert len(read_data(text.encode(), ".md", Choices(), Report()).arcs) == 2


@pytest.mark.parametrize(("start", "suffix"), [("Welcome\n\n", ".md"), ("<!DOCTYPE html><html>", ".html")])
def test_a_table_in_html(start, suffix):
    table = """<table><tr><th>Week<th>Date<th>Topic<th>Assignments
    <tr><td rowspan="2">1<td>Oct 5<td>Maps<td>
    <tr><td>Oct 7<td>Globes<td><a href="1.pdf">Lab
        1</a><br>Q&amp;A sheet
    <tr><td>2<td><s>Oct 12</s> Oct 13<td colspan="2">Midterm</table>"""
    assert due_days(start + table, suffix) == {"Lab 1": "10-07", "Q&A sheet": "10-07", "Midterm": "10-13"}


def test_tables_for_each_kind_of_work_are_one_and_numbers_take_their_kind():
    text = (
        "(A draft, and subject to change)\n\n| Lab | Due |\n|-|-|\n| 1 | Oct 7 |\n\n"
        f"| Essay | Due |\n|-|-|\n| 1 | Oct 9 |\n| **Atlas** - {'Draw it. ' * 20} | Oct 21 |\n"
    )
    assert due_days(text) == {"Lab 1": "10-07", "Essay 1": "10-09", "Atlas": "10-21"}


def test_tables_of_work_with_different_columns_are_one():
    text = (
        "## Labs\n| # | Lab | Released | Due |\n|-|-|-|-|\n| 1 | Maps | Oct 1 | Oct 7 |\n\n"
        "## Projects\n| Name | Deadline | Team |\n|-|-|-|\n| Atlas | Oct 21 | pairs |\n\n"
        "## Exams\n| Exam | Date | Room |\n|-|-|-|\n| Midterm | Oct 28 | B2 |\n"
    )
    assert due_days(text) == {"Maps": "10-07", "Atlas": "10-21", "Midterm": "10-28"}


def test_a_schedule_takes_the_work_before_a_flowchart_and_a_graph_the_flowchart():
    text = "```mermaid\nflowchart LR\na --> b\n```\n\n| Task | Due |\n|-|-|\n| Essay | Oct 7 |\n"
    assert due_days(text) == {"Essay": "10-07"}
    assert len(read_data(text.encode(), ".md", Choices(), Report()).arcs) == 1


def test_a_list_of_dates_and_titles_may_be_of_classes():
    assert "even if it is a class" in read("Date,Title\nOct 5,Maps\nOct 12,Stars\n", ".csv")[1]
    assert "even if it is a class" not in read("Date,Assignment\nOct 5,Maps\nOct 12,Stars\n", ".csv")[1]


def test_a_column_for_each_weekday():
    dated = "|Week|Tuesday|Friday|\n|-|-|-|\n|1|Oct 6: Maps|Oct 9: Stars<br>HW 1 due|\n|2|Oct 13: Midterm||\n"
    assert due_days(dated) == {"HW 1": "10-09", "Midterm": "10-13"}
    by_week = "Date,Tuesday,Friday\n2026-10-05,Maps,HW 1 due\n2026-10-12,Midterm,Stars\n"
    assert due_days(by_week, ".csv") == {"HW 1": "10-09", "Midterm": "10-13"}


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["Maps,HW 1 due Friday", "Stars,"], {"HW 1": "10-09"}),
        (["Maps,F: PSet 1", "Stars,Wed: Essay"], {"PSet 1": "10-09", "Essay": "10-14"}),
        (["Maps,HW 1 due Oct 12", "Stars,HW1 due"], {"HW 1": "10-12"}),
        (['Maps,"Essay due Monday, Oct 19"', "Stars,"], {"Essay": "10-19"}),
        (['Maps,"__Due Oct 8:__\n* Lab 1\n* Atlas"', "Stars,"], {"Lab 1": "10-08", "Atlas": "10-08"}),
        (["Maps,Quiz 1; HW 1", "Stars,HW 1 due"], {"Quiz 1": "10-05", "HW 1": "10-12"}),
        (["Quiz 1,", "Sign test,Lab 1"], {"Quiz 1": "10-05", "Lab 1": "10-12"}),
        (["Finals work time,Lab 1", "No final exam,"], {"Lab 1": "10-05"}),
        (["Maps,/labs/01-maps", "Stars,"], {"01-maps": "10-05"}),
    ],
)
def test_the_work_in_a_list_of_classes(rows, expected):
    text = "Class,Date,Topic,Assignments\n1,2026-10-05,{}\n2,2026-10-12,{}\n".format(*rows)
    assert due_days(text, ".csv") == expected


def test_a_weekday_keeps_its_time_and_yields_to_a_due_date():
    schedule, _ = read("Date,Topic,Notes\n2026-10-05,Maps,HW 1 due Fri 5pm\n2026-10-12,Stars,\n", ".csv")
    assert [(task.due_on, task.due_time) for task in schedule.tasks] == [(date(2026, 10, 9), time(17))]
    text = "Date,Topic,Homework,Due\n2026-10-05,Maps,HW 1 (Fri),2026-10-16\n"
    assert list(due_days(text, ".csv").values()) == ["10-16"]


def test_a_header_of_dates_and_lectures():
    assert due_days("Date,Lecture,Notes\nOct 5,Maps,\nOct 12,Stars,HW 1 due\n", ".csv") == {"HW 1": "10-12"}


def test_work_that_is_never_due_is_named():
    _, notes = read("Date,Topic,Assignments\nOct 5,Maps,HW 1 due\nOct 12,Stars,HW 2 out\n", ".csv")
    assert 'passed over: "HW 2"' in notes


def test_readings_beside_the_work_are_no_tasks():
    text = "Date,Topic,Readings/Assignments\nOct 5,Maps,Chapter 1; Lab 1\nOct 12,Stars,Chapter 2\n"
    assert due_days(text, ".csv") == {"Lab 1": "10-05"}


def test_rows_of_work_among_rows_of_classes():
    text = (
        "date,date_end,title,deadline,content,assignment\n2026-10-05,,Maps,,content/01-maps,\n"
        "2026-10-09,,Atlas,noon,,work/01-atlas\n2026-10-12,2026-10-14,Stars,,content/02-stars,\n"
        "2026-10-16,,Essay,11:59 PM,,\n2026-10-23,,Report,,,work/02-report\n"
    )
    assert due_days(text, ".csv") == {"Atlas": "10-09", "Essay": "10-16", "Report": "10-23"}


def test_day_and_month_in_two_columns_beside_the_length_of_a_class():
    text = "Day,Month,Topic,Duration,Work due\n5,Oct,Maps,2,\n2,Nov,Stars,1,Essay\n"
    assert due_days(text, ".csv") == {"Essay": "11-02"}


@pytest.mark.parametrize("cell", ["Oct 9, late until Oct 12", "#2 Oct 5 - Oct 9", "2\nOct 5 - Oct 9"])
def test_a_grace_period_or_a_weeks_number_is_not_the_due_day(cell):
    assert due_days(f'Task,Due\nEssay,"{cell}"\nAtlas,Oct 30\n', ".csv")["Essay"] == "10-09"


@pytest.mark.parametrize("name", ["term.ics", "term.csv"])
def test_estimated_hours_stay_estimates_when_an_export_is_read_back(tmp_path, name):
    given, _ = read("Module,Task,Hours,Due\nArt,Essay,4,2026-10-09\nLaw,Atlas,6,2026-10-30\n", ".csv")
    essay, atlas = given.tasks
    disk.export(replace(given, tasks=(replace(essay, estimated=True), atlas)), tmp_path / name)
    back, notes = read((tmp_path / name).read_text(encoding="utf-8"), (tmp_path / name).suffix)
    assert "Estimated" not in notes
    assert [(task.hours, task.estimated) for task in back.tasks] == [(4, True), (6, False)]
