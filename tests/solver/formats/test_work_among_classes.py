"""Telling the work that is due from the classes, remarks and holidays around it."""

import pytest

from solver.formats.choices import Ambiguous, Report, ScheduleChoices
from solver.schedules import task_lists


def read(text, suffix=".csv"):
    return task_lists.read(text.encode(), suffix, ScheduleChoices(), Report()).schedule


def due_days(schedule):
    return sorted((task.name, task.due_on.day) for task in schedule.tasks)


def march(header, *rows):
    """A table with a row for each day from 1 March."""
    return "\n".join([f"Date,{header}", *(f"2027-03-{day:02},{row}" for day, row in enumerate(rows, 1))])


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (march("Activities,Due", "Sketch,", ",Map", "Survey,", ",Log"), [("Log", 4), ("Map", 2)]),
        (
            march("Activity", "Welcome", "", "HW 1 due", "", "Midterm break", "HW 2 due"),
            [("HW 1", 3), ("HW 2", 6)],
        ),
        (
            march("Topic,Milestones", "Maps,Lab 1 due", "Midterm,", "Soil,", "Ice,Lab 2 due"),
            [("Lab 1", 1), ("Lab 2", 4), ("Midterm", 2)],
        ),
        (
            march("Title,Homework", "Maps,Assign HW1", "Soil,HW1 due", "Ice,", "Sand,HW2 due", "Clay,"),
            [("HW1", 2), ("HW2", 4)],
        ),
        (march("Topic,Lab", "Maps,Lab 1", "Holiday,--", "Ice,Lab 2"), [("Lab 1", 1), ("Lab 2", 3)]),
    ],
)
def test_the_cells_show_which_column_lists_the_work(table, expected):
    assert due_days(read(table)) == expected


def test_a_full_column_of_tasks_keeps_those_that_are_not_called_due():
    assert len(read(march("Task", "HW 1 due", "Talk", "HW 2 due")).tasks) == 3


@pytest.mark.parametrize(
    ("row", "names"),
    [
        ("Ice,Map due. Proposal due.", ["Map", "Proposal"]),
        ("Ice,Map due; hard deadline", ["Map"]),
        ("Ice,Final deadline for resits", ["resits"]),
        ("Ice,Map due; Replaces midterm", ["Map"]),
        ("Unit Exam 1,", ["Unit Exam 1"]),
        ("Unit tests,", []),
        ("Exam,Exam in the hall", ["Exam in the hall"]),
    ],
)
def test_the_work_in_one_row(row, names):
    schedule = read(march("Topic,Assignments", "Maps,Essay due", row))
    assert [name for name, day in due_days(schedule) if day == 2] == names


def calendar(*titles):
    events = (
        f"BEGIN:VEVENT\nSUMMARY:{title}\nDTSTART;VALUE=DATE:202703{day:02}\nEND:VEVENT\n"
        for day, title in enumerate(titles, 1)
    )
    return f"BEGIN:VCALENDAR\n{''.join(events)}END:VCALENDAR\n"


def test_all_day_classes_are_no_tasks():
    feed = calendar(
        "GEO 1: (Session 1) Maps", "Lecture 2: Ice", "Lecture 2 reflection", "Final project workday"
    )
    assert due_days(read(feed, ".ics")) == [("Lecture 2 reflection", 3)]


def test_a_time_may_stand_before_the_course():
    (task,) = read(calendar("18:00 [Geology] Map"), ".ics").tasks
    assert (task.name, task.group) == ("18:00 Map", "Geology")


@pytest.mark.parametrize(
    "text",
    [
        "- {title: map, ddl: 2027-03-01}\n- {title: log, ddl: 2027-03-02}",
        "map: {text: A, icon: pen, date: 2027-03-01}\nlog: {text: B, icon: pen, date: 2027-03-02}",
    ],
)
def test_dated_entries_in_yaml(text):
    assert due_days(read(text, ".yml")) == [("log", 2), ("map", 1)]


@pytest.mark.parametrize(("second", "count"), [("Map", 1), ("Log", 2)])
def test_events_of_one_title_and_day_differ_by_their_descriptions(second, count):
    feed = calendar("Upload\nDESCRIPTION:Map", f"Upload\nDESCRIPTION:{second}").replace("0302", "0301")
    assert len(read(feed, ".ics").tasks) == count


def test_a_column_of_what_is_due_names_the_tasks():
    table = "Deadline,What's due\n2027-03-05,Sketch\n2027-03-12,Field report"
    assert due_days(read(table)) == [("Field report", 12), ("Sketch", 5)]


def test_the_question_for_the_names_lists_the_columns_when_none_is_likely():
    with pytest.raises(Ambiguous, match=r"names the tasks: .*Deadline"):
        read("# Dates\n\n| Deadline | Work due |\n|---|---|\n| Mar 5 | Sketch |\n| Mar 12 | Log |\n", ".md")


@pytest.mark.parametrize("aside", ["HW3 out", "HW 3 out", "HW3 out (not due)"])
def test_work_that_is_out_is_no_day_in_october(aside):
    table = march("Topic,Homework", "Maps,HW1 due", "Soil,", f'Ice,"HW2 due, {aside}"')
    assert due_days(read(table)) == [("HW1", 1), ("HW2", 3)]


def test_a_number_under_exam_is_no_week():
    table = march("Topic,Homework,Exam", "Maps,HW1,", "Soil,,1", "Ice,,2")
    assert due_days(read(table)) == [("Exam 1", 2), ("Exam 2", 3), ("HW1", 1)]


def test_a_row_of_the_kind_exam_is_named_by_its_topic():
    table = march("Topic,Type", "Maps,lecture", "Proposal due,exam", "Soil,lecture", "Poster talk,exam")
    assert due_days(read(table)) == [("Poster talk", 4), ("Proposal", 2)]


def test_weeks_may_have_a_letter_for_each_class():
    schedule = read("Week,Topic,Due\n1a,Maps,\n1b,Soil,Sketch\n2a,Ice,\n2b,Sand,Log")
    assert [(task.name, task.due) for task in schedule.tasks] == [("Sketch", 1), ("Log", 2)]


def test_the_days_of_classes_need_no_heading():
    table = ",Topic,Due\n2027-03-01,Maps,\n2027-03-08,Soil,Sketch\n2027-03-15,Ice,\n2027-03-22,Sand,Log"
    assert due_days(read(table)) == [("Log", 22), ("Sketch", 8)]


def calendar_of(*events):
    """A calendar with an event for each title, day in March and location."""
    parts = [
        f"BEGIN:VEVENT\nSUMMARY:{title}\nDTSTART:202703{day:02}T100000\nLOCATION:{place}\nEND:VEVENT\n"
        for title, day, place in events
    ]
    return read(f"BEGIN:VCALENDAR\nVERSION:2.0\n{''.join(parts)}END:VCALENDAR\n", ".ics")


def test_a_remark_may_follow_opens_and_closes():
    schedule = calendar_of(("Quiz 4 OPENS (online)", 2, ""), ("Quiz 4 CLOSES (firm)", 9, ""))
    assert due_days(schedule) == [("Quiz 4", 9)]
    assert schedule.tasks[0].opens_on.day == 2


def test_a_room_in_brackets_is_no_module():
    schedule = calendar_of(
        ("Midterm [Annex]", 2, "Annex 12"), ("Test 2 [Room 5]", 9, ""), ("Final [GEO 1]", 16, "Annex 12")
    )
    assert [task.name for task in schedule.tasks if task.group] == ["Final"]
