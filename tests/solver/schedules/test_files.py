import csv
import json
import pickle
from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest
from icalendar import Calendar

from solver import InputError
from solver.schedules import Period, Schedule, Task, file, load, save, solve
from tests.oracle import DATA

FIXTURE = DATA / "schedule-version-1.json"
EXAMPLES = sorted((DATA.parent.parent / "resources" / "examples" / "schedules").glob("*.json"))
NAMES = ["=1+1", "@x", "-2+3", 'a, "b"; c\\d', "two\nEND:VEVENT", "<b>Übung</b> " + "界" * 40]
AWKWARD = Schedule(
    [Period()] * 7, [Task(name, 2, due=due) for due, name in enumerate(NAMES, 1)], start=date(2026, 3, 2)
)


def test_version_1_opens_whole(tmp_path):
    schedule = load(FIXTURE)
    assert schedule == Schedule(
        [
            Period("Kick-off"),
            Period(busy="3/2", extra={"room": 12}),
            Period("Holiday", closed=True),
            Period(),
            Period(busy="1/3"),
        ],
        [
            Task("Draft", 6, due=2, extra={"colour": "red"}),
            Task("Milestone", 0, after=[1]),
            Task("=Exam", "5/2", opens=2, whole=True, locked=True),
            Task("", Fraction(10, 3), waits_for=[1, 3], after=[2]),
        ],
        ("1/3", "17/20"),
        "801/2",
        title='Étude <1> & "two"',
        notes="Every field of version 1.\nThis file is never edited.",
        start=date(2026, 3, 2),
        period_days=14,
        period_name="sprint",
        unit="days",
        step="1/2",
        extra={"owner": {"team": ["a", "b"], "budget": Decimal("0.1234567890123456789012345")}},
    )
    save(schedule, tmp_path / "again.json")
    assert load(tmp_path / "again.json") == schedule == pickle.loads(pickle.dumps(schedule))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_editor_may_change_the_encoding(tmp_path, encoding):
    (tmp_path / "s.txt").write_text(FIXTURE.read_text(encoding="utf-8"), encoding=encoding)
    assert load(tmp_path / "s.txt") == load(FIXTURE)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_deadlines_help_in_the_examples(path):
    schedule = load(path)
    assert file.dumps(schedule) == path.read_text(encoding="utf-8")
    assert solve(schedule, deadlines=2).best.count == 2


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 3}, "open it with a newer T-Path"),
        ({"periods": 10}, 'needs a list called "periods"'),
        ({"periods": []}, "from 1 to 1,000 periods, not 0"),
        ({"periods": [{}, {"busy": -1}]}, 'period 2: "busy" must be at least 0'),
        ({"periods": [{"closed": "no"}]}, 'period 1: "closed" must be true or false'),
        ({"tasks": [3]}, 'task 1: "3" is not an object'),
        ({"tasks": [{"name": "A"}]}, 'task 1 ("A"): "hours" is missing'),
        ({"tasks": [{"hours": "few"}]}, '"hours": "few" is not a number'),
        ({"tasks": [{"hours": 1, "due": 0}]}, '"due" must be a whole number from 1'),
        ({"tasks": [{"hours": 1, "waits_for": 1}]}, "a list of task numbers"),
        ({"tasks": [{"hours": 1, "waits_for": [2]}, {"name": "B", "hours": 1}]}, 'must come after "B"'),
        ({"tasks": [{"hours": 1, "after": [7]}]}, "task 7, which does not exist"),
        ({"beta_range": [1, 0.5]}, "goes upwards"),
        ({"start": "2 March"}, '"start" must be a date'),
        ({"start": "9999-12-30"}, "after the year 9999"),
        ({"step": 0}, "the step must be above 0"),
    ],
)
def test_a_bad_file_is_refused_with_the_place(tmp_path, change, message):
    path = tmp_path / "bad.json"
    path.write_text(json.dumps({"format": "tpath-schedule", "periods": [{}], "tasks": []} | change))
    with pytest.raises(InputError, match=r"bad\.json: ") as refusal:
        load(path)
    assert message in str(refusal.value)


def test_a_task_list_is_loaded_with_keywords(tmp_path):
    (path := tmp_path / "t.csv").write_text("Task,Hours,Prerequisites\nA,3,\nB,4,A\n")
    with pytest.raises(InputError, match="choose with periods="):
        load(path)
    schedule = load(path, periods=5)
    assert (schedule.hours, len(schedule.periods)) == (7, 5)


def test_rearranging_keeps_the_prerequisites():
    schedule = Schedule([Period()], [Task("A"), Task("B"), Task("C", waits_for=[1], after=[2])])
    moved = schedule.rearranged([2, Task("new", after=[2]), 1, 3])
    assert [(task.waits_for, task.after) for task in moved.tasks[1::2]] == [((), (1,)), ((3,), (1,))]
    assert schedule.rearranged([2, 3]).tasks[1].prerequisites == (1,)
    with pytest.raises(InputError, match='must come after "A"'):
        schedule.rearranged([2, 3, 1])


def events(schedule, path):
    save(schedule, path)
    return Calendar.from_ical(path.read_bytes()).walk("VEVENT")


def test_the_calendar_has_each_deadline_on_the_last_day_of_its_period(tmp_path):
    found = events(AWKWARD, tmp_path / "a.ics")
    assert [str(event["summary"]) for event in found] == [f"{name} due" for name in NAMES]
    assert [event.start for event in found[:2]] == [date(2026, 3, 8), date(2026, 3, 15)]
    moved = events(AWKWARD.with_task(6, due=None), tmp_path / "b.ics")
    assert moved[-1].start == date(2026, 4, 19)
    assert [event["uid"] for event in moved] == list(dict.fromkeys(event["uid"] for event in found))
    with pytest.raises(InputError, match="needs the day"):
        save(replace(AWKWARD, start=None), tmp_path / "c.ics")


def test_names_in_the_table_are_no_formulas(tmp_path):
    save(AWKWARD, tmp_path / "a.csv")
    with open(tmp_path / "a.csv", encoding="utf-8-sig", newline="") as text:
        head, *rows = csv.reader(text)
    assert head[:4] == ["Task", "Due week", "Due date", "Hours done by then"]
    assert [row[0] for row in rows] == [f"'{name}" for name in NAMES[:3]] + NAMES[3:]
    assert rows[1][1:4] == ["2", "2026-03-15", "4"]
