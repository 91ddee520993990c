import random
from dataclasses import replace
from datetime import date, timedelta

import pytest

from solver import InputError
from solver.schedules import Milestone, Period, Schedule, Task
from solver.schedules.assessed_hours import with_estimated_hours
from tpath_gui.importing.merging import with_edits_kept

START = date(2027, 1, 11)
OLD = Schedule(
    [Period()] * 6,
    [
        Task("Essay", 10, group="History", due=2, due_on=date(2027, 1, 20), splits=True),
        Task("Quiz", 2, group="Maths", due=3, due_on=date(2027, 1, 25)),
        Task("Quiz", 3, group="History", due=4, due_on=date(2027, 2, 2)),
        Task("Project", 20, group="Maths", due=6, due_on=date(2027, 2, 19), splits=True),
    ],
    order="free",
    start=START,
)


def each(schedule, **changes):
    return replace(schedule, tasks=[replace(task, **changes) for task in schedule.tasks])


def with_period(schedule, number, period):
    return replace(schedule, periods=[*schedule.periods[: number - 1], period, *schedule.periods[number:]])


def column(schedule, field):
    return [getattr(task, field) for task in schedule.tasks]


def test_typed_hours_stay_and_the_rest_is_read_anew():
    merged = with_edits_kept(OLD, OLD.with_task(3, hours=7), each(OLD, hours=5, kind="work"))
    assert column(merged.schedule, "hours") == [5, 5, 7, 5]
    assert column(merged.schedule, "kind") == ["work"] * 4 and not merged.warnings


def test_edits_follow_their_tasks_into_other_names_and_another_order():
    renamed = replace(OLD, tasks=[replace(task, name=f"T{n}") for n, task in enumerate(OLD.tasks, 1)])
    merged = with_edits_kept(OLD, OLD.with_task(2, locked=True), renamed.rearranged([4, 3, 2, 1])).schedule
    assert [(task.name, task.locked) for task in merged.tasks][1:3] == [("T3", False), ("T2", True)]


def test_added_deleted_and_renamed_tasks_and_links():
    edited = OLD.with_task(1, name="Long essay").rearranged([1, Task("Trip", 4), 3, 4])
    merged = with_edits_kept(OLD, edited.with_task(4, after=(2,)), each(OLD, kind="work")).schedule
    assert column(merged, "name") == ["Long essay", "Trip", "Quiz", "Project"]
    assert column(merged, "kind") == ["work", "", "work", "work"] and merged.tasks[3].after == (2,)


def test_a_task_goes_below_a_prerequisite_that_the_user_gave_it():
    merged = with_edits_kept(OLD, OLD.with_task(4, after=(1,)), OLD.rearranged([4, 2, 3, 1])).schedule
    assert column(merged, "name") == ["Quiz", "Quiz", "Essay", "Project"] and merged.tasks[3].after == (3,)


def test_moves_milestones_and_breaks_keep_their_days_when_the_first_day_changes():
    edited = with_period(OLD, 3, Period(closed=True)).with_deadlines([(4, 5), Milestone(4, 2, 5)])
    merged = with_edits_kept(OLD, edited, OLD.with_start(START - timedelta(14))).schedule
    project = merged.tasks[3]
    assert (project.due, project.due_on, project.milestones) == (7, date(2027, 2, 12), ((4, 5),))
    assert merged.as_first_set().tasks[3].due_on == date(2027, 2, 19)
    assert [number for number, period in enumerate(merged.periods, 1) if period.closed] == [5]


def test_later_dates_lengthen_a_schedule_whose_length_the_user_set():
    merged = with_edits_kept(OLD, OLD.with_periods(7), OLD.with_periods(9).with_task(4, due=9)).schedule
    assert len(merged.periods) == 9


def test_the_users_first_day_stays_unless_they_choose_another():
    earlier, earliest = START - timedelta(7), START - timedelta(21)
    edited, new = OLD.with_start(earlier), OLD.with_start(earliest)
    for new_start, start, dues in ((False, earlier, [3, 4, 5, 7]), (True, earliest, [5, 6, 7, 9])):
        merged = with_edits_kept(OLD, edited, new, new_start=new_start).schedule
        assert (merged.start, column(merged, "due"), len(merged.periods)) == (start, dues, dues[-1])
        assert column(merged, "due_on") == column(OLD, "due_on")


def test_the_answer_about_hours_is_shared_out_by_the_new_reading():
    old = with_estimated_hours(each(OLD, estimated=True), 60)
    edited = with_estimated_hours(old, 100).with_task(2, hours=1, estimated=False)
    new = with_estimated_hours(old.with_task(1, share=80).with_task(3, share=20), 60)
    assert column(with_edits_kept(old, edited, new).schedule, "hours") == [80, 1, 20, 50]


def test_what_has_no_place_in_the_new_reading_is_named():
    edited = replace(OLD.with_task(1, hours=11), left_out=("Maths",))
    merged = with_edits_kept(OLD, edited, replace(OLD, tasks=[Task("Other", 1)]))
    assert sorted(column(merged.schedule, "name")) == ["Essay", "Other"]
    assert "Essay" in merged.warnings[0] and "Maths" in merged.warnings[1]


def test_contradictions_are_refused():
    with pytest.raises(InputError, match="circle"):
        with_edits_kept(OLD, OLD.with_task(4, after=(1,)), OLD.rearranged([4, 1]).with_task(2, after=(1,)))
    with pytest.raises(InputError, match="week 1 would fall before the first day"):
        with_edits_kept(OLD, with_period(OLD, 1, Period(busy=3)), OLD.with_start(START + timedelta(7)))


def random_edit(schedule, rng):
    numbers = list(range(1, len(schedule.tasks) + 1))
    task = rng.choice(numbers)
    edits = [
        lambda: schedule.with_task(task, hours=rng.randint(1, 30)),
        lambda: schedule.with_task(task, name=rng.choice(["Quiz", "Talk", ""])),
        lambda: schedule.with_task(task, group=rng.choice(["Maths", "Art"])),
        lambda: schedule.with_task(task, due=rng.choice([None, 1, 3, 5])),
        lambda: schedule.with_task(task, after=tuple(numbers[: task - 1][-1:])),
        lambda: schedule.with_deadlines([(task, rng.randint(1, 6))]),
        lambda: schedule.rearranged(rng.sample(numbers, len(numbers))),
        lambda: schedule.rearranged([*numbers[:task], Task("New", 2), *numbers[task + 1 :]]),
        lambda: schedule.with_start(schedule.start - timedelta(rng.choice([2, 7, 14]))),
        lambda: schedule.with_periods(len(schedule.periods) + 1),
        lambda: with_period(schedule, rng.randint(1, 6), Period(busy=4)),
        lambda: replace(schedule, limit=30, left_out=("Maths",)),
    ]
    try:
        return rng.choice(edits)()
    except InputError:
        return schedule


def test_the_same_reading_again_changes_nothing():
    for seed in range(500):
        rng = random.Random(seed)
        edited = OLD
        for _ in range(rng.randint(1, 8)):
            edited = random_edit(edited, rng)
        assert with_edits_kept(OLD, edited, OLD).schedule == edited, seed
