"""What the columns and cells of a teacher's calendar mean."""

from datetime import date, time

import pytest

from solver.formats.choices import Ambiguous, Report, ScheduleChoices
from solver.formats.meaning.dates import read_moments
from solver.schedules import Period, Schedule, Task, task_lists


def read(text, **choices):
    report = Report()
    return task_lists.whole_schedule(text.encode(), ".csv", ScheduleChoices(**choices), report), report


def column(text, field, **choices):
    return [getattr(task, field) for task in read(text, **choices)[0].tasks]


def notes(text, kind):
    return " ".join(note.text for note in read(text)[1].notes if note.kind == kind)


@pytest.mark.parametrize(
    ("cell", "day", "at"),
    [
        ("2026-10-20", "10-20", None),
        ("2026-10-20 00:00:00", "10-20", None),
        ("2026-10-20T00:00:00Z", "10-20", None),
        ("2026-10-20T23:59:00-05:00", "10-20", time(23, 59)),
        ("Oct 20 5pm", "10-20", time(17)),
        ("20 Oct 17h", "10-20", time(17)),
        ("20.10.2026 23.59", "10-20", time(23, 59)),
        ("20.10 9:00-11:00", "10-20", time(9)),
        ("Oct 16-20", "10-20", None),
        ("16-20 October", "10-20", None),
        ("Oct 18, 20", "10-20", None),
        ("10/16-20", "10-20", None),
        ("Oct 30-3", "11-03", None),
        ("30 Oct-3 Nov", "11-03", None),
        ("Oct 20 (late until Oct 22)", "10-20", None),
        ("Week 7 (Oct 20)", "10-20", None),
        ("mar. 20 octobre", "10-20", None),
        ("2026年10月20日", "10-20", None),
    ],
)
def test_a_cells_day_and_time(cell, day, at):
    choices = ScheduleChoices(first_day=date(2026, 9, 7))
    assert read_moments([cell], str, choices, Report()) == [(date.fromisoformat(f"2026-{day}"), at)]


@pytest.mark.parametrize(
    ("cell", "week"), [("Weeks 2, 4", 4), ("Day 15", 3), ("Problem set 1", None), ("Ch 2.1", None)]
)
def test_cells_that_are_no_days(cell, week):
    assert read_moments([cell], str, ScheduleChoices(), Report()) == [week]


@pytest.mark.parametrize(
    "text",
    [
        "Task,Hours,Due,Created\nA,1,01/02/2026,12/25/2025\nB,2,02/01/2026,",
        "Task,Hours,Due\nA,1,Fri 01/02/2026\nB,2,Sun 02/01/2026",
        "Task,Hours,Due,Week\nA,1,01/02/2026,1\nB,2,02/01/2026,5",
    ],
)
def test_the_rest_of_the_file_says_that_the_month_is_first(text):
    assert column(text, "due_on") == [date(2026, 1, 2), date(2026, 2, 1)]


def test_an_order_that_nothing_settles_is_asked_once_for_all_columns():
    text = "Task,Hours,Opens,Due\nA,1,01/02/2026,02/02/2026\nB,2,02/01/2026,03/03/2026"
    with pytest.raises(Ambiguous, match="day or the month"):
        read(text)
    assert column(text, "opens_on", dates="mdy") == [date(2026, 1, 2), date(2026, 2, 1)]


def test_days_with_no_year_lie_beside_one_that_has_it():
    text = "Task,Hours,Due\nA,1,Nov 20\nB,1,12 Jan 2024\nC,1,Feb 29"
    assert column(text, "due_on") == [date(2023, 11, 20), date(2024, 1, 12), date(2024, 2, 29)]


def test_dates_that_are_not_used_are_named():
    assert '"Feedback"' in notes("Task,Hours,Due,Feedback\nA,1,2026-03-02,2026-03-20", "unused-dates")
    assert '"Notes"' in notes("Task,Hours,Due,Notes\nA,1,3,draft by 2 March\nB,1,4,", "unused-dates")
    assert "row 2" in notes("Task,Hours,Due\nA,1,2 March 2026 or 9 March 2026", "unused-dates")
    assert not notes("Task,Hours,Opens,Due,Notes\nA,1,2026-03-02,2026-03-20,Ch 2.1", "unused-dates")


def test_a_date_far_from_the_others_is_doubted():
    assert "wrong year" in notes("Task,Hours,Due\nA,1,2026-03-02\nB,1,2027-03-09", "general")


@pytest.mark.parametrize(
    "header", ["Course,Assignment", "Unit code,Title", "Modul,Prüfungsleistung", "Subject,Type"]
)
def test_modules_group_the_tasks_and_do_not_name_them(header):
    schedule, _ = read(f"{header},Hours,Due\nArt,Essay,4,2\nLaw,Essay,5,3\nArt,Talk,6,1")
    assert [(task.group, task.name) for task in schedule.tasks] == [
        ("Art", "Essay"),
        ("Law", "Essay"),
        ("Art", "Talk"),
    ]
    assert schedule.order == "free"


def test_modules_with_nothing_under_them_are_the_tasks():
    schedule, _ = read("Module,Name,Credits,Semester\nA1,Art,5,1\nL1,Law,5,2")
    assert (schedule.period_name, schedule.groups, schedule.order) == ("term", ("",), "fixed")


@pytest.mark.parametrize(
    "text",
    [
        "Task,Duration,Unit,Due\nA,2,weeks,4\nB,3,days,5",
        "Subject,Description,Due\nA,Write it,4\nB,Read it,5",
        "Module,Task,Due\nUnit 1,A,4\nUnit 2,B,5",
    ],
)
def test_what_is_no_module(text):
    schedule, _ = read(text)
    assert ([task.name for task in schedule.tasks], schedule.groups) == (["A", "B"], ("",))


def test_assessments_with_numbers_for_names_and_for_dates():
    text = "code_module,code_presentation,id_assessment,assessment_type,date,weight\n"
    text += "A,2013J,11,Essay,19,40\nA,2013J,12,Exam,117,60\nB,2013J,13,Essay,54,100"
    tasks = read(text)[0].tasks
    assert [(task.name, task.due, task.hours) for task in tasks] == [
        ("Essay", 3, 24),
        ("Exam", 17, 36),
        ("Essay", 8, 60),
    ]


def test_a_module_is_one_however_it_is_spelled():
    text = "Module,Credits,Task,Due\nCS 101,15,A,2\ncs101.,15.0,B,3\nC#,n/a,C,4\nC++,15,D,4"
    assert column(text, "group") == ["CS 101", "CS 101", "C#", "C++"]
    assert column(text, "hours") == [30, 30, 60, 60]


def test_groups_that_share_one_mark_are_one_module():
    text = "Group,Task,Weight,Due\nHomework,A,10,2\nHomework,B,20,3\nProject,C,70,4"
    assert column(text, "hours") == [6, 12, 42]
    assert column(text, "group", module="Group") == ["Homework", "Homework", "Project"]


@pytest.mark.parametrize("shares", ["25% 75%", "0.25 0.75", "50 150", "5x5% 75%"])
def test_shares_in_the_usual_spellings(shares):
    first, second = shares.split()
    text = f"Assessment,Weighting,Due\nA,{first},2\nB,{second},3"
    assert column(text, "share") == [25, 75]
    assert column(text, "hours", module_hours=40) == [10, 30]


@pytest.mark.parametrize(
    ("name", "cells"), [("Time", "9:00 14:00"), ("Estimated", "0 1"), ("Presentation", "2013J 2014J")]
)
def test_what_is_no_effort(name, cells):
    first, second = cells.split()
    assert column(f"Task,{name},Due\nA,{first},2\nB,{second},3", "estimated") == [True, True]


def test_the_length_of_an_exam_is_not_its_effort():
    text = "Assessment,Weight,Duration,Due\nEssay,25%,,3\nTalk,25%,,4\nExam,50%,2 hours,9"
    assert column(text, "hours") == [15, 15, 30]


def test_a_task_with_no_share_is_named():
    assert '"Mock"' in notes("Assessment,Weight,Due\nMock,0%,2\nEssay,100%,4", "general")


def test_a_column_can_be_given_another_role():
    text = "Part,Task,Hours,A,B\nx,Essay,3,2,5\ny,Talk,4,3,6"
    schedule, report = read(text, module="Part", opens="A", due="B")
    assert [(task.group, task.opens, task.due) for task in schedule.tasks] == [("x", 2, 5), ("y", 3, 6)]
    choices = ScheduleChoices(module="Part", opens="A", due="B").with_role("A", "due", report)
    assert (choices.opens, choices.due) == ("none", "A")


def test_the_default_order():
    text = "Task,Hours,Due\nExam,20,5\nEssay,20,3"
    assert column(text, "name") == ["Essay", "Exam"]
    assert column(text, "locked") == [False, False]
    free = task_lists.read(text.encode(), "", ScheduleChoices(), Report(), prefer_free=True).schedule
    assert free == read(text, order="free")[0]
    assert [(task.locked, task.splits) for task in free.tasks] == [(True, False), (False, True)]


CLASSES = """Week,Date,Topic,Out,Due
1,2026-01-13,Sets,HW 1,
,2026-01-15,Hypothesis tests,,
2,2026-01-20,Maps,HW 2,hw1
3,2026-01-27,Midterm,,"HW 2 (Jan 30); Quiz 1, Quiz 2"
4,2026-02-03,Review for the exam,,
"""


def test_in_a_list_of_classes_the_work_makes_the_tasks():
    schedule, report = read(CLASSES)
    assert [(task.name, task.opens, task.due_on.day) for task in schedule.tasks] == [
        ("hw1", 1, 20),
        ("HW 2", 2, 30),
        ("Quiz 1", 1, 27),
        ("Quiz 2", 1, 27),
        ("Midterm", 1, 27),
    ]
    assert (schedule.start, len(schedule.periods), report.roles["Due"]) == (date(2026, 1, 12), 4, "task")
    assert column(CLASSES, "name", due="Date") == column(CLASSES, "name")
    assert column(CLASSES, "name", task="Topic")[:2] == ["Sets", "Hypothesis tests"]


@pytest.mark.parametrize(
    "text",
    [
        "Topic,Assignment,Due date\n1/13: Sets,HW1,2026-01-20\n1/15: Maps,,\n1/20: Rings,Lab 2,2026-01-27",
        "Date,Topic,Due\n2026-01-13,Sets,HW1 1/20\n2026-01-15,Maps,\n2026-01-20,Rings,Lab 2: Jan 27",
        "Date,Topic\n2026-01-13,Sets; HW1 out\n2026-01-20,Maps; HW1 due\n2026-01-27,Due: Lab 2",
    ],
)
def test_other_ways_to_say_what_is_due_in_class(text):
    assert [(task.name, task.due_on.day) for task in read(text)[0].tasks] == [("HW1", 20), ("Lab 2", 27)]


def test_work_opens_in_the_class_that_hands_it_out():
    text = "Date,Topic,Homework\n2026-01-13,a,\n2026-01-20,b,HW1 out\n"
    text += '2026-01-27,c,"HW1 (maps), due Jan 30"'
    (task,) = read(text)[0].tasks
    assert (task.name, task.opens_on, task.due_on) == ("HW1 (maps)", date(2026, 1, 20), date(2026, 1, 30))


@pytest.mark.parametrize(("modules", "groups"), [("AABB", ("",)), ("ABAB", ("A", "B"))])
def test_the_modules_of_classes_run_side_by_side(modules, groups):
    rows = [f"2026-01-1{n},{module},x,<b>HW {n}</b>" for n, module in enumerate(modules)]
    schedule, _ = read("\n".join(["Date,Module,Topic,Due", *rows]))
    assert (schedule.groups, schedule.tasks[0].name) == (groups, "HW 0")


@pytest.mark.parametrize("other", ["Submission", "Content"])
def test_a_list_of_tasks_is_no_list_of_classes(other):
    text = f"Task,Date,{other}\nEssay,2026-03-02,Online\nExam,2026-03-09,Paper"
    assert column(text, "name") == ["Essay", "Exam"]


def test_pasting_lengthens_a_schedule_and_gives_it_a_first_day():
    blank = Schedule((Period(busy=2),) * 12)
    short = task_lists.with_pasted(blank, "Task\tHours\tDue\nProposal\t3\t2\nDraft\t20\nFinal\t30", Report())
    assert short.periods == blank.periods
    base = Schedule((Period(),) * 2, (Task("Read", 2),))
    dated = task_lists.with_pasted(base, "Task\tHours\tDue\nA\t3\t2026-03-04\nB\t3\t2026-03-25", Report())
    assert (dated.start, len(dated.periods)) == (date(2026, 3, 2), 4)
    assert dated.tasks[-1].due_on == date(2026, 3, 25)
