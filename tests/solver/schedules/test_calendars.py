"""The small calendars in tests/data/calendars, against the values in its right.json."""

import json
import re
import time
from datetime import date
from fractions import Fraction
from pathlib import Path

import pytest

from solver import InputError, schedules
from solver.formats.choices import Choices, Report, ScheduleChoices
from solver.formats.reading import read_file
from solver.schedules import disk, task_lists

CALENDARS = Path(__file__).parents[2] / "data" / "calendars"
RIGHT = json.loads((CALENDARS / "right.json").read_text(encoding="utf-8"))
WITH_VALUES = [name for name, right in RIGHT.items() if right.keys() != {"right"}]


def read(name, **choices):
    report = Report()
    return disk.read_file(CALENDARS / name, ScheduleChoices(**choices), report), report


def in_proportion(numbers):
    return [Fraction(number) / sum(numbers) for number in numbers]


@pytest.fixture
def set_zone(monkeypatch):
    def set_to(zone):
        if not hasattr(time, "tzset"):
            pytest.skip("the time zone cannot be set on this system")
        monkeypatch.setenv("TZ", zone)
        time.tzset()

    yield set_to
    monkeypatch.undo()
    if hasattr(time, "tzset"):
        time.tzset()


def graph_values(name):
    graph = read_file(CALENDARS / name, Choices(), Report())
    weight = sum(arc.weight for arc in graph.arcs)
    return {"vertices": len(graph.vertices), "arcs": len(graph.arcs), "weight": weight}


def schedule_values(name, folder):
    schedule, _ = read(name)
    values = {
        "tasks": len(schedule.tasks),
        "hours": schedule.hours,
        "periods": len(schedule.periods),
        "due": [task.due for task in schedule.tasks],
        "opens": [task.opens for task in schedule.tasks],
        "groups": list(schedule.groups),
        "shares": in_proportion([task.hours for task in schedule.tasks]),
    }
    if "event_days" in RIGHT[name]:
        schedules.save(schedule, folder / "out.ics")
        days = re.findall(r"DTSTART[^:]*:(\d{8})", (folder / "out.ics").read_text())
        values["event_days"] = [str(date.fromisoformat(day)) for day in days]
    return values


@pytest.mark.parametrize("name", WITH_VALUES)
def test_the_right_values(name, set_zone, tmp_path):
    right = {key: value for key, value in RIGHT[name].items() if key != "right"}
    if "time_zone" in right:
        set_zone(right.pop("time_zone"))
    if "shares" in right:
        right["shares"] = in_proportion(right["shares"])
    values = graph_values(name) if "arcs" in right else schedule_values(name, tmp_path)
    assert {key: values[key] for key in right} == right


def test_formulas_that_were_never_calculated_are_refused():
    with pytest.raises(InputError, match="spreadsheet program"):
        read("formula.xlsx")


def test_a_term_is_in_free_order_with_its_exams_locked():
    schedule, report = read("term.csv")
    locked = [(task.name, task.due_on) for task in schedule.tasks if task.locked]
    assert schedule.order == "free"
    assert locked == [
        ("Stats exam", date(2027, 1, 12)),
        ("Prog lab test", date(2026, 10, 28)),
        ("Econ exam", date(2027, 1, 14)),
    ]
    assert [task.hours for task in schedule.tasks if task.splits] == [50, 30, 15, 35]
    assert [report.roles[name] for name in report.columns] == [
        "module",
        "task",
        "kind",
        "hours",
        "opens",
        "due",
    ]


def test_one_date_does_not_say_when_a_thesis_begins():
    schedule, report = read("thesis.csv")
    assert len(schedule.periods) == 1
    assert any(note.kind == "one-date" and "one week is unlikely" in note.text for note in report.notes)
    data = (CALENDARS / "thesis.csv").read_bytes()
    guessed = task_lists.read(data, ".csv", ScheduleChoices(), Report(), prefer_free=True)
    chosen, _ = read("thesis.csv", first_day=date(2026, 10, 5))
    assert (guessed.missing, len(guessed.schedule.periods), len(chosen.periods)) == (("first_day",), 12, 31)
    assert guessed.schedule.tasks[-1].due_on == chosen.tasks[-1].due_on == date(2027, 5, 7)


def test_an_exam_is_due_as_its_window_opens():
    schedule, report = read("exam_window.csv")
    exam = schedule.tasks[1]
    assert (exam.locked, exam.opens, exam.due_on) == (True, 1, date(2027, 3, 15))
    assert len(schedule.periods) == schedule.period_of(date(2027, 3, 26))
    assert any("window" in note.text for note in report.notes)


def test_dates_with_no_year_lie_in_one_school_year():
    assert len(read("year.csv")[0].periods) in (34, 35, 36)
