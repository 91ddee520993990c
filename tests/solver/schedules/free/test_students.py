import random
from dataclasses import replace
from fractions import Fraction

import pytest

from solver import InputError
from solver.schedules import Period, Schedule, Task, simulate, spread, unfold, words
from solver.schedules.answers import hours_by_task
from tests.solver.schedules.free.plain import Definition, betas_to_try, random_term, single_changes


def term(tasks, periods=4, **fields):
    weeks = [Period()] * periods if isinstance(periods, int) else periods
    return Schedule(weeks, tasks, order="free", **fields)


def with_some_changes(schedule, rng):
    changes = list(single_changes(schedule))
    return schedule.with_deadlines(rng.sample(changes, min(len(changes), rng.randint(0, 2))))


@pytest.mark.parametrize(
    ("busy", "count"),
    [((0, 0, 0, 1, 3), 120), ((0, Fraction(1, 2), Fraction(4, 3), 2), 30)],
    ids=["whole", "parts"],
)
def test_students_do_what_the_definition_says(busy, count):
    rng = random.Random(1)
    kept = 0
    for _ in range(count):
        schedule = with_some_changes(random_term(rng, periods=5, tasks=3, longest=4, busy=busy), rng)
        definition = Definition(schedule)
        everyone = spread(schedule)
        if definition.work(1) is None:
            assert everyone.obstacle is not None and everyone.peak is None
            continue
        kept += 1
        walks = [definition.work(beta) for beta in betas_to_try(schedule)]
        assert everyone.least == tuple(map(min, zip(*walks, strict=True)))
        assert everyone.most == tuple(map(max, zip(*walks, strict=True)))
        assert everyone.peak == max(p.busy + x for p, x in zip(schedule.periods, everyone.most, strict=True))
        assert everyone.worst.work == definition.work(everyone.worst.beta)
        assert everyone.worst.ideal == definition.work(1)
        assert schedule.beta_range[0] <= everyone.worst.beta <= schedule.beta_range[1]
    assert count / 2 < kept < count


def test_a_range_agrees_with_each_of_its_students_on_longer_terms():
    rng = random.Random(2)
    for _ in range(10):
        schedule = random_term(rng, periods=8, tasks=5, longest=6)
        everyone = spread(schedule)
        walks = [simulate(schedule, beta).work for beta in betas_to_try(schedule)]
        assert everyone.most == tuple(map(max, zip(*walks, strict=True)))


def test_each_plan_is_shared_out_within_the_windows_and_in_order():
    rng = random.Random(3)
    plans = 0
    for _ in range(60):
        schedule = with_some_changes(random_term(rng, periods=7, tasks=5, longest=9), rng)
        for plan in simulate(schedule).plans:
            plans += 1
            lanes = hours_by_task(schedule, plan)
            assert [sum(lane.get(p, 0) for lane in lanes) for p in range(1, len(plan) + 1)] == list(plan)
            for task, lane in zip(schedule.tasks, lanes, strict=True):
                assert sum(lane.values()) == task.hours
                assert task.opens <= min(lane) and max(lane) <= (task.due or len(plan))
                assert all(max(lanes[earlier - 1]) <= min(lane) for earlier in task.after)
                for period, hours in task.milestones:
                    assert sum(x for p, x in lane.items() if p <= period) >= hours
    assert plans > 100


def test_modules_listed_one_after_another_can_be_kept():
    tasks = [Task("Exam", 6, opens=4, due=4), Task("Quiz", 2, due=1)]
    assert spread(Schedule([Period()] * 4, tasks)).obstacle is not None
    assert spread(term(tasks)).most == (2, 0, 0, 6)


def test_the_order_of_the_list_changes_nothing():
    rng = random.Random(4)
    tasks = [
        Task(hours=rng.randint(3, 30), opens=rng.randint(1, 5), due=rng.randint(5, 12)) for _ in range(20)
    ]
    assert spread(term(tasks, 12)) == spread(term(tasks[::-1], 12))


def test_parts_of_an_hour_act_like_the_same_term_in_smaller_units():
    tasks = [Task(hours=15, due=3), Task(hours=22, opens=2), Task(hours=5, opens=2, due=2)]
    halved = [replace(task, hours=Fraction(task.hours, 2)) for task in tasks]
    in_halves = spread(term(halved, 6))
    assert (in_halves.step, in_halves.coarse) == (Fraction(1, 2), False)
    assert tuple(2 * hours for hours in in_halves.most) == spread(term(tasks, 6)).most


@pytest.mark.parametrize("hours", ["7.383333333333334", 10**25])
def test_work_that_is_too_finely_divided_is_rounded_and_says_so(hours):
    schedule = term([Task(hours=hours, due=3), Task(hours=1)])
    everyone = spread(schedule)
    assert everyone.coarse and "rounded" in words.coarseness(schedule, everyone)
    assert abs(sum(everyone.worst.work) - schedule.hours) <= everyone.step <= schedule.hours / 100


def test_rounding_hides_no_task_that_cannot_be_done():
    everyone = spread(term([Task("Thesis", 4000), Task("Form", "1/4", opens=3, due=2)]))
    assert everyone.coarse and everyone.obstacle.task == 2


def test_a_long_beta_falls_on_the_right_side_of_a_tie():
    schedule = term([Task(hours=2)], 2)  # One hour now costs 1, and saves 3 later.
    tiny = Fraction(1, 10**29)
    assert [simulate(schedule, Fraction(1, 3) + d).work[0] for d in (-tiny, 0, tiny)] == [0, 0, 1]
    assert spread(replace(schedule, beta_range=(tiny, Fraction(1, 3)))).most == (0, 2)
    assert spread(replace(schedule, beta_range=(tiny, Fraction(1, 3) + tiny))).most == (1, 2)


def test_a_module_that_is_left_out_counts_for_nothing():
    tasks = [Task("Lab", 30, group="Physics", opens=4, due=1), Task("Essay", 8, group="History", after=(1,))]
    schedule = term(tasks, left_out=("Physics",))
    assert (schedule.hours, schedule.due_dates) == (8, ())
    assert spread(schedule).most == spread(term([Task(hours=8)])).most


@pytest.mark.parametrize(
    ("tasks", "message"),
    [
        ([Task("A", 2, opens=4, due=1)], '"A" is due in week 1, but it opens only in week 4.'),
        ([Task("A", 2, opens=9)], '"A" must be done by the end of week 4, but it opens only in week 9.'),
        (
            [Task("A", 2, opens=2, due=2)],
            '"A" is due in week 2, but it opens only in week 2, and from then on there are only breaks.',
        ),
        (
            [Task("A", 2, opens=3), Task("B", 2, after=(1,), due=1)],
            '"A" is needed for "B", which is due in week 1, but it opens only in week 3.',
        ),
        (
            [Task("A", 0, opens=3), Task("B", 2, after=(1,), milestones=[(1, 1)])],
            '"B" has a milestone in week 1, but it comes after "A", which opens only in week 3.',
        ),
    ],
)
def test_an_obstacle_names_the_tasks_and_the_weeks(tasks, message):
    weeks = [Period(), Period(closed=True), Period(), Period()]
    assert spread(term(tasks, weeks)).obstacle.message == message


@pytest.mark.parametrize(
    ("tasks", "fields", "named"),
    [
        ([Task("Exam", whole=True)], {}, 'task 1, "Exam", is "whole"'),
        ([Task(), Task("B", waits_for=(1,))], {}, 'task 2, "B", has "waits_for"'),
        ([], {"reward": 5}, '"reward"'),
    ],
)
def test_what_belongs_to_the_fixed_order_is_refused_by_name(tasks, fields, named):
    with pytest.raises(InputError, match=f"{named}.* belongs to the fixed order"):
        term(tasks, **fields)


def test_a_term_has_no_graph_and_says_why():
    with pytest.raises(InputError, match="free order"):
        unfold(term([Task()]))
