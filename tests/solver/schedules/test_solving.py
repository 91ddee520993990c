import json
import random
from dataclasses import replace
from fractions import Fraction

import pytest

from solver import InputError
from solver.schedules import Period, Schedule, Task, file, solve, spread, supervision
from solver.schedules.fixed import solving
from solver.schedules.fixed.search import sweep
from tests.oracle import DATA
from tests.solver.schedules import plain

CASES = [json.loads(line) for line in (DATA / "schedules.jsonl").read_text().splitlines()]
TERM = file.from_data(next(case["schedule"] for case in CASES if case["name"] == "term-12x10"))


def peaks(schedule, **keywords):
    """Checked against their own deadlines."""
    curve = solve(schedule, **keywords)
    for count, row in enumerate(curve.rows):
        assert row.count == count >= len(row.deadlines)
        assert row.peak == spread(schedule.with_deadlines(row.deadlines)).peak
        for task, period in row.deadlines:
            assert not schedule.tasks[task - 1].locked and not schedule.periods[period - 1].closed
    return [row.peak if row.proved else "unproved" for row in curve.rows]


def test_the_known_answers():
    for case in CASES:
        schedule = file.from_data(case["schedule"])
        assert peaks(schedule, deadlines=len(case["peaks"]) - 1) == case["peaks"], case["name"]


def test_the_solver_agrees_with_enumeration():
    rng = random.Random(1)
    for _ in range(40):
        schedule = plain.small(rng)
        assert peaks(schedule, deadlines=3) == plain.lowest_peaks(schedule, 3), schedule


@pytest.mark.parametrize("cells", [sweep._MOST_CELLS, 2000])
def test_the_proving_search_finds_the_best_without_the_quick_ones(monkeypatch, cells):
    """They find most answers first, which would hide a proof that rules out too much."""
    monkeypatch.setattr(solving, "FIRST", sweep.SweepBreadth(None))
    monkeypatch.setattr(solving, "FURTHER", ())
    monkeypatch.setattr(sweep, "_MOST_CELLS", cells)
    rng = random.Random(cells)
    for _ in range(60):
        schedule = plain.small(rng, 6, 5, 9)
        assert peaks(schedule, deadlines=3) == plain.lowest_peaks(schedule, 3, lambda s: spread(s).peak)


@pytest.mark.parametrize("size", [1000, 40_000, 10**8, 10**9, 10**13])
def test_numbers_of_any_length_are_exact(size):
    rng = random.Random(size)
    for _ in range(4):
        periods = [Period(busy=rng.randint(0, 2) * size + rng.randint(0, 1)) for _ in range(5)]
        tasks = [Task(hours=rng.randint(1, 4) * size + rng.randint(0, 2), whole=True) for _ in range(4)]
        low = rng.choice(("1/2", "0.4999999999999999999999", "0.5000000000000001", 1 / 3))
        schedule = Schedule(periods, tasks, (low, "0.9"), rng.choice((None, 90 * size**2)))
        assert peaks(schedule, deadlines=2) == plain.lowest_peaks(schedule, 2)


def test_a_limit_ends_the_rows_at_the_first_that_keeps_it():
    assert peaks(TERM, limit="11.5") == [17, 12, 11]
    assert peaks(TERM, limit=17) == [17]
    beyond = solve(TERM, limit=5)
    assert beyond.exhausted and beyond.best.peak > 5


def test_stopping_gives_the_best_so_far_and_claims_no_more(monkeypatch):
    monkeypatch.setattr(supervision, "_REPORT_SECONDS", 0)
    curves = []
    final = solve(TERM, deadlines=4, progress=curves.append)
    assert final.proved and not curves[0].proved
    for curve in curves:
        for row, best in zip(curve.rows, final.rows, strict=True):
            assert row.bound <= best.peak <= row.peak and (row.peak == best.peak or not row.proved)
    assert peaks(TERM, deadlines=2, stop=lambda: True) == [17, "unproved", "unproved"]
    assert peaks(TERM, deadlines=2, time_limit=0) == [17, "unproved", "unproved"]


def test_nothing_is_proved_by_a_coarser_step(monkeypatch):
    monkeypatch.setattr(solving, "_FINEST_STEPS", 2)
    schedule = Schedule([Period()] * 5, [Task(hours=hours) for hours in (11, 17, 13, 19)])
    curve = solve(schedule, deadlines=2)
    assert curve.coarse and curve.search_step > curve.step == 1 and curve.best.peak < curve.rows[0].peak
    assert peaks(schedule, deadlines=2)[1:] == ["unproved"] * 2


def test_hours_too_fine_to_follow_keep_their_total():
    schedule = Schedule([Period()] * 3, [Task(hours="1.0000001"), Task(hours=2)])
    curve, found = solve(schedule, deadlines=0), spread(schedule)
    assert curve.coarse and found.coarse and not curve.rows[0].proved
    assert found.worst.done[-1] == Fraction("3.0000001")


def test_an_impossible_schedule_is_an_answer():
    schedule = TERM.with_task(2, opens=5, due=3)
    assert peaks(schedule, deadlines=2) == [None] * 3
    assert solve(schedule).obstacle.task == 2


def test_a_rejected_deadline_does_not_come_back():
    [(task, _)] = solve(TERM, deadlines=1).best.deadlines
    [(other, _)] = solve(TERM.with_task(task, locked=True), deadlines=1).best.deadlines
    assert other != task


def test_a_schedule_without_work():
    assert peaks(replace(TERM, tasks=()), deadlines=1) == [0, 0]


@pytest.mark.parametrize("bad", [{"deadlines": -1}, {"deadlines": 10**9}, {"limit": "x"}, {"time_limit": -1}])
def test_bad_keywords_are_refused(bad):
    with pytest.raises(InputError):
        solve(TERM, **bad)


def test_a_very_large_schedule_can_be_stopped_before_its_first_row_and_then_goes_on(monkeypatch):
    monkeypatch.setattr("solver.schedules.fixed.search.table._MOST_STATES_WITHOUT_A_CHECK", 0)
    schedule = Schedule([Period()] * 9, [Task(hours=31)], title="Not seen before")
    calls = iter(range(4))
    curve = solve(schedule, deadlines=1, stop=lambda: next(calls, None) is None)
    assert not curve.begun and [(row.peak, row.proved) for row in curve.rows] == [(None, False)] * 2
    assert spread(schedule) == spread(Schedule(schedule.periods, schedule.tasks))
