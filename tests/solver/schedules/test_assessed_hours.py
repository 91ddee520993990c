from fractions import Fraction

import pytest

from solver.schedules import Period, Schedule, Task
from solver.schedules.assessed_hours import how_estimated, suggested_group_hours, with_estimated_hours


def module(shares, group="A", credits=None):
    return [Task(group=group, share=share, credits=credits, estimated=True) for share in shares]


def hours(tasks, group_hours=60):
    return [task.hours for task in with_estimated_hours(Schedule([Period()], tasks), group_hours).tasks]


@pytest.mark.parametrize(
    ("shares", "expected"),
    [
        ([10, 25, 65], [6, 15, 39]),
        ([None] * 3, [20] * 3),
        ([None] * 7, [9] * 7),
        ([50, None, None], [30, 15, 15]),
        ([200, 100], [40, 20]),
        ([0, 100], [0, 60]),
        (["0.1", "99.9"], [Fraction(1, 4), 60]),
    ],
)
def test_a_modules_hours_are_shared_out_by_weight_or_equally(shares, expected):
    assert hours(module(shares)) == expected


def test_credits_count_once_for_each_module_and_suggest_the_answer():
    tasks = [*module([40, 60], "A", 20), *module([50, 50], "B", 40)]
    schedule = Schedule([Period()], tasks)
    assert suggested_group_hours(schedule) == 80
    assert hours(tasks, 80) == [32, 48, 80, 80]
    assert how_estimated(with_estimated_hours(schedule, 80)) == (
        "The hours of 4 tasks are estimates: 80 hours of assessed work for a module of 20 credits, "
        "shared out by weight."
    )


def test_typed_hours_stay():
    assert hours([Task(hours=7, group="A", share=75), *module([25])]) == [7, 15]
