"""`tpath schedule` in free order."""

import json
from dataclasses import replace

import pytest

from solver import schedules
from solver.schedules import Period, Schedule, Task
from tpath_gui.main import main
from tpath_gui.paths import resource

TERM = str(resource("examples", "schedules", "term.json"))


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def printed(capsys, *arguments, status=0):
    assert main(["schedule", *arguments]) == status
    return capsys.readouterr()


def test_the_json_has_moves_and_milestones(capsys):
    answer = json.loads(printed(capsys, TERM, "--limit", "34", "--json").out)
    assert (answer["order"], answer["limit"]) == ("free", {"hours": 34, "count": 3, "proved": True})
    assert answer["curve"][3]["deadlines"] == [
        {"task": 3, "period": 8, "hours": 23},
        {"task": 2, "period": 10},
        {"task": 15, "period": 16},
    ]


def test_the_text_names_real_days_and_what_each_change_is_for(capsys):
    text = printed(capsys, TERM, "--deadlines", "3").out
    assert "works 57 hours in week 15, 12 of them on other commitments, when 4 things are due." in text
    assert "  Move History Essay from Wed 10 Mar to Wed 17 Mar. Without it: 53 hours in week 9." in text


def test_modules_in_fixed_order_point_to_the_free_order(capsys):
    schedules.save(replace(schedules.load(TERM), order="fixed"), "fixed.json")
    text = " ".join(printed(capsys, "fixed.json", "--deadlines", "0").out.split())
    assert "Nobody could keep" in text and "stands below it" in text and "--order free" in text
    assert "57 hours" in printed(capsys, "fixed.json", "--deadlines", "0", "--order", "free").out


def test_with_no_changes_even_a_schedule_that_nobody_could_keep_is_saved_as_it_was_read(capsys):
    broken = Schedule([Period()] * 4, [Task("A", 4, opens=3, due=2)], order="free")
    schedules.save(broken, "in.json")
    printed(capsys, "in.json", "--deadlines", "0", "--output", "out.json")
    assert schedules.load("out.json") == broken
    assert "Move A from week 2 to week 4. Without it, nobody could keep" in printed(capsys, "in.json").out


def test_each_module_gets_its_calendar(capsys, tmp_path):
    printed(capsys, TERM, "--deadlines", "0", "--output", "t.ics", "--by-module")
    assert len(list(tmp_path.glob("t*.ics"))) == 4


@pytest.mark.parametrize(
    ("flags", "message"),
    [(["--replace", "--order", "free"], "no due date is ever dropped"), (["--by-module"], "needs --output")],
)
def test_flags_that_do_not_go_together_are_refused(capsys, flags, message):
    assert message in printed(capsys, TERM, *flags, status=2).err
