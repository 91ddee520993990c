"""Exact days, and version 2 of the file, which holds them."""

import json
from dataclasses import replace
from datetime import date, time
from pathlib import Path

import pytest

from solver import InputError
from solver.schedules import Period, Schedule, Task, file, load, words

FIXTURE = Path(__file__).parents[2] / "data" / "schedule-version-2.json"
WEDNESDAY = date(2027, 2, 10)


@pytest.fixture
def thesis():
    tasks = [Task("Draft", 9, due=2), Task("Submit", 1, due=5, due_on=WEDNESDAY)]
    return Schedule([Period()] * 6, tasks, start=date(2027, 1, 11))


def loaded(version, task, **fields):
    data = {
        "format": "tpath-schedule",
        "version": version,
        "periods": [{}] * 6,
        "tasks": [{"hours": 1} | task],
    }
    return file.loads(json.dumps(data | fields))


def test_version_2_opens_whole_and_is_saved_as_it_was():
    schedule = load(FIXTURE)
    essay, exam, translation = schedule.tasks
    assert (schedule.order, schedule.reach, schedule.left_out, schedule.hours) == ("free", 1, ("Latin",), 26)
    assert (essay.due_on, essay.due_time, essay.milestones, essay.was.due) == (
        WEDNESDAY,
        time(14),
        ((2, 4),),
        6,
    )
    assert (exam.kind, exam.opens_on, translation.share) == ("exam", date(2027, 2, 9), 25)
    assert file.dumps(schedule) == FIXTURE.read_text(encoding="utf-8")


def test_a_schedule_is_saved_as_version_1_for_as_long_as_that_holds_it(thesis):
    undated = thesis.with_task(2, due_on=None).with_deadlines([(2, 4)])
    assert [json.loads(file.dumps(each))["version"] for each in (undated, thesis)] == [1, 2]


def test_in_version_1_a_field_with_a_new_name_stays_its_authors_own():
    old = loaded(1, {"group": 7, "due_on": "soon"}, order="by date")
    assert (old.order, old.tasks[0].group, old.tasks[0].extra) == (
        "fixed",
        "",
        {"group": 7, "due_on": "soon"},
    )
    assert file.loads(file.dumps(old)) == old
    upgraded = json.loads(file.dumps(replace(old, order="free")))
    assert (upgraded["order"], upgraded["imported_order"]) == ("free", "by date")
    assert upgraded["tasks"] == [{"hours": 1, "imported_group": 7, "imported_due_on": "soon"}]


def test_a_day_alone_gives_its_period():
    assert loaded(2, {"due_on": "2027-02-10"}, start="2027-01-11").tasks[0].due == 5


@pytest.mark.parametrize(
    ("task", "message"),
    [
        ({"due": 4, "due_on": "2027-02-10"}, 'lies in period 5, but "due" is 4'),
        ({"due_on": "2026-02-10"}, 'before the "start"'),
        ({"due_on": "10 Feb"}, '"due_on" must be a date'),
        ({"due_time": 14}, '"due_time" must be a time'),
        ({"milestones": [3]}, '"milestones" must be a list such as'),
        ({"milestones": [{"period": 1, "hours": 1}]}, "belong to the free order"),
        ({"was": 3}, '"was" holds due'),
    ],
)
def test_a_bad_field_is_named_with_its_task(task, message):
    with pytest.raises(InputError, match=f"task 1.*{message}"):
        loaded(2, task, start="2027-01-11")


def test_another_first_day_leaves_a_real_date_where_it_is(thesis):
    earlier = thesis.with_start(date(2026, 12, 28))
    assert [(task.due, task.due_on) for task in earlier.tasks] == [(2, None), (7, WEDNESDAY)]
    assert len(earlier.periods) == 7
    with pytest.raises(InputError, match='"Submit" has the date 2027-02-10, before the first day'):
        thesis.with_start(date(2027, 3, 1))


def test_a_day_follows_its_period_and_keeps_its_weekday(thesis):
    a_week_earlier = date(2027, 2, 3)
    by_replace = replace(thesis, tasks=[replace(thesis.tasks[1], due=4)])
    assert by_replace.tasks[0].due_on == a_week_earlier
    assert thesis.with_task(2, due=4).tasks[1].due_on == a_week_earlier
    assert thesis.without_due_dates().with_deadlines([(2, 4)]).tasks[1].due_on == a_week_earlier
    assert thesis.with_task(2, due_on=a_week_earlier).tasks[1].due == 4
    assert thesis.with_task(2, due=None).tasks[1].due_on is None


def test_a_due_date_that_a_later_task_overrules_is_named(thesis):
    assert words.overruled(thesis) == ""
    assert words.overruled(thesis.with_task(2, due=1)) == (
        "Draft is due in week 2, but in fixed order it must be done by week 1, since Submit stands below it."
    )


def test_a_name_that_runs_right_to_left_is_kept_apart_from_its_date(thesis):
    assert words.deadline(thesis.with_task(1, name="מבחן 2"), (1, 3)) == "\u2068מבחן 2\u2069 due by week 3"
