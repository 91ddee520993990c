import json
import random
from datetime import date
from fractions import Fraction
from pathlib import Path

import pytest

from solver.schedules import Deadline, Milestone, Period, Schedule, Task, file, load, solve, spread, words
from solver.schedules.free import changes, solving
from solver.schedules.free.search import estimates, options
from tests.solver.schedules.free.plain import random_term, sets_of_changes, single_changes

ROOT = Path(__file__).parents[4]
LINES = (ROOT / "tests" / "data" / "courses.jsonl").read_text(encoding="utf-8").splitlines()
CASES = {case["name"]: case for case in map(json.loads, LINES)}


def case_schedule(name):
    return file.loads(json.dumps(CASES[name]["schedule"]))


def lowest_peaks(schedule, count):
    peaks, rows = [], []
    for size in range(count + 1):
        peaks += [spread(schedule.with_deadlines(each)).peak for each in sets_of_changes(schedule, size)]
        rows.append(min((peak for peak in peaks if peak is not None), default=None))
    return rows


def check_rows(schedule, curve):
    for row in curve.rows:
        assert len(row.deadlines) <= row.count
        assert set(row.deadlines) <= set(single_changes(schedule))
        assert spread(schedule.with_deadlines(row.deadlines)).peak == row.peak


def test_the_known_cases_are_proved():
    for name, case in CASES.items():
        schedule = case_schedule(name)
        curve = solve(schedule, deadlines=len(case["peaks"]) - 1)
        assert ([row.peak for row in curve.rows], curve.proved) == (case["peaks"], True), name
        check_rows(schedule, curve)


@pytest.mark.parametrize(
    "busy", [(0, 0, 0, 1, 3), (0, Fraction(1, 2), Fraction(4, 3))], ids=["whole", "parts"]
)
def test_the_proof_alone_agrees_with_enumeration(monkeypatch, busy):
    monkeypatch.setattr(solving.ChangeBeam, "run", lambda *_: iter(()))
    monkeypatch.setattr(estimates, "_CELLS", 1)  # So that batches are split as on a real term.
    rng = random.Random(5)
    improved = 0
    for _ in range(40):
        schedule = random_term(rng, periods=6, tasks=4, longest=12, busy=busy)
        count = 3 if len(list(single_changes(schedule))) <= 9 else 2
        if len(list(single_changes(schedule))) > 20:
            count = 1
        curve = solve(schedule, deadlines=count)
        assert ([row.peak for row in curve.rows], curve.proved) == (lowest_peaks(schedule, count), True)
        check_rows(schedule, curve)
        improved += curve.rows[0].peak != curve.rows[-1].peak
    assert improved >= 10


def test_a_limit_gives_the_fewest_changes_or_proves_that_none_do():
    schedule = case_schedule("term-0")  # Its peaks are 23, 16, 15 and 13.
    for limit, count in ((23, 0), (22, 1), ("15.5", 2), (13, 3)):
        curve = solve(schedule, limit=limit)
        assert (curve.advised.count, len(curve.rows), curve.fewest_proved) == (count, count + 1, True)
    curve = solve(schedule, limit=5, deadlines=2)
    assert (curve.advised, curve.fewest_proved) == (None, True)
    curve = solve(schedule, limit=13, deadlines=2)
    assert (curve.advised, curve.fewest_proved) == (None, False)


def test_a_later_date_clears_an_obstacle():
    curve = solve(Schedule([Period()] * 4, [Task("A", 4, opens=3, due=2)], order="free"), deadlines=2)
    assert [(row.peak, row.proved) for row in curve.rows] == [(None, True), (3, True), (3, True)]
    assert curve.best.deadlines == (Deadline(1, 4),)
    assert curve.obstacle.task == 1


def test_among_equal_peaks_the_rest_is_flatter_and_the_move_shorter():
    schedule = case_schedule("term-1")
    row = solve(schedule, deadlines=1).rows[1]
    rivals = []
    for change in single_changes(schedule):
        everyone = spread(schedule.with_deadlines([change]))
        if everyone.peak == row.peak:
            work = zip(schedule.periods, everyone.worst.work, strict=True)
            rivals.append((sum((period.busy + hours) ** 6 for period, hours in work), change))
    assert row.deadlines[0] == min(rivals)[1]

    # Either later week takes the quiz out of the exam's way, with the same loads.
    weeks = [Period(), Period(), Period(closed=False, busy=5), Period(busy=9)]
    tasks = [Task("Exam", 9, opens=2, due=2, locked=True), Task("Quiz", 1, opens=2, due=2)]
    assert solve(Schedule(weeks, tasks, order="free"), deadlines=1).best.deadlines == (Deadline(2, 3),)


def test_among_equal_peaks_no_milestone_falls_in_the_week_in_which_its_task_opens():
    schedule = load(ROOT / "resources" / "examples" / "schedules" / "term.json").with_task(3, splits=False)
    row = solve(schedule, deadlines=3).rows[3]
    (milestone,) = (change for change in row.deadlines if isinstance(change, Milestone))
    opens = schedule.tasks[milestone.task - 1].opens
    hasty = [change._replace(period=opens) if change is milestone else change for change in row.deadlines]
    assert spread(schedule.with_deadlines(hasty)).peak == row.peak
    assert milestone.period > opens


def test_stopping_gives_the_best_so_far_and_claims_no_more():
    schedule, case = case_schedule("term-4"), CASES["term-4"]
    seen = []
    for patience in (0, 60, 600):
        calls = iter(range(patience))
        curve = solve(schedule, deadlines=6, stop=lambda calls=calls: next(calls, None) is None)
        assert len(curve.rows) == 7 and curve.rows[0].peak == 73 and not curve.proved
        assert all(row.bound <= reached for row, reached in zip(curve.rows, case["reached"], strict=True))
        check_rows(schedule, curve)
        seen.append(curve.rows[-1].peak)
    assert seen[-1] < seen[0]


def test_nothing_is_proved_for_rounded_hours_or_with_options_left_out(monkeypatch):
    tasks = [Task(hours="7.383333333333334", due=3, splits=True), Task(hours=9, due=3)]
    rounded = Schedule([Period()] * 5, tasks, order="free")
    curve = solve(rounded, deadlines=2)
    assert curve.coarse and not any(row.proved for row in curve.rows) and not curve.exhausted
    assert spread(rounded.with_deadlines(curve.best.deadlines)).peak == curve.best.peak < curve.rows[0].peak

    monkeypatch.setattr(options, "_MOST_OPTIONS", 3)
    curve = solve(case_schedule("term-0"), deadlines=2)
    assert [row.proved for row in curve.rows] == [True, False, False] and not curve.exhausted


@pytest.fixture
def spring():
    tasks = [
        Task("essay", 16, group="History", due=5, due_on=date(2027, 2, 10), splits=True),
        Task("Exam", 10, group="Statistics", opens=5, due=6, locked=True),
        Task("Statistics diary", 3, group="Statistics"),
    ]
    return Schedule([Period()] * 7, tasks, order="free", start=date(2027, 1, 11))


def test_a_change_reads_as_a_sentence_with_real_days(spring):
    assert [words.change(spring, each) for each in (Deadline(1, 4), Milestone(1, 2, 8), Deadline(3, 1))] == [
        "Move History essay from Wed 10 Feb to Wed 3 Feb",
        "Ask for half of History essay (8 hours) by Wed 20 Jan",
        "Make Statistics diary due by Sun 17 Jan",
    ]
    assert words.change(spring.with_start(None), Deadline(3, 1)) == "Make Statistics diary due by week 1"


def test_an_accepted_date_moves_no_further_and_a_rejected_change_does_not_come_back(spring):
    def of_the_essay(schedule):
        return {change for change in single_changes(schedule) if change[0] == 1}

    assert {
        change for change in of_the_essay(changes.with_accepted(spring, [Deadline(1, 4)])) if len(change) == 2
    } == set()
    assert {c[1] for c in of_the_essay(changes.with_rejected(spring, Deadline(1, 4))) if len(c) == 2} == {
        6,
        7,
    }
    assert {len(c) for c in of_the_essay(changes.with_rejected(spring, Milestone(1, 2, 8)))} == {2}


def test_the_first_dates_outlast_several_rounds_of_changes_and_saving(spring):
    after = spring.with_deadlines([Deadline(1, 4), Milestone(1, 2, 8)]).with_deadlines([Deadline(1, 3)])
    again = file.loads(file.dumps(after))
    assert again == after and again.tasks[0].due_on == date(2027, 1, 27)
    assert again.as_first_set() == spring
    assert changes.applied_changes(again) == (Deadline(1, 3), Milestone(1, 2, 8))
    assert spring.with_deadlines([Deadline(1, 4)]).with_deadlines([Deadline(1, 5)]) == spring
