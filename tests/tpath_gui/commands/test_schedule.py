import json
import signal
from dataclasses import replace

import pytest

from solver import schedules
from solver.schedules.fixed.search.table import PeakTable
from tpath_gui.main import main

COURSE = """Assignment,Hours,Prerequisites,Due week
Reading response,3,,1
Problem set 1,5,Reading response,2
Problem set 2,6,Problem set 1,4
Lab report,8,Problem set 1,5
Project proposal,4,Reading response,5
Midterm essay,10,"Problem set 2, Lab report",7
Project draft,12,"Project proposal, Lab report",9
Final project,15,"Project draft, Midterm essay",10
"""


@pytest.fixture(autouse=True)
def course(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "course.csv").write_text(COURSE)


def printed(capsys, *arguments, file="course.csv", status=0):
    assert main(["schedule", file, *arguments]) == status
    return capsys.readouterr()


def answer(capsys, *arguments, **keywords):
    return json.loads(printed(capsys, "--json", *arguments, **keywords).out)


def test_the_json_follows_the_contract(capsys):
    line = answer(capsys, "--deadlines", "4", "--replace")
    assert (list(line), line["tasks"], line["hours"]) == (["tasks", "hours", "curve"], 8, 63)
    assert line["curve"][0] == {"count": 0, "peak": 17, "proved": True, "deadlines": []}
    assert [row["peak"] for row in line["curve"]] == [17, 13, 11, 10, 9]
    assert list(line["curve"][1]["deadlines"][0]) == ["task", "period"]
    assert answer(capsys, "--deadlines", "0")["curve"][0]["peak"] == 15
    assert answer(capsys, "--deadlines", "0", "--replace", "--beta-range", "1", "1")["curve"][0]["peak"] == 7


def test_a_limit_is_kept_or_shown_to_be_out_of_reach(capsys, tmp_path):
    line = answer(capsys, "--limit", "10", "--replace")
    assert (len(line["curve"]), line["limit"]) == (4, {"hours": 10, "count": 3, "proved": True})
    assert answer(capsys, "--limit", "8")["limit"] == {"hours": 8, "count": None, "proved": True}
    out, err = printed(capsys, "--limit", "8", "--output", "s.json")
    assert "No deadlines can keep the peak within 8 hours." in out
    assert "was not written" in err and not (tmp_path / "s.json").exists()
    assert "were found" in printed(capsys, "--limit", "8", "--time-limit", "0").out


def test_the_report_speaks_to_a_designer(capsys):
    out = printed(capsys, "--deadlines", "1").out
    assert "With 8 deadlines, the most biased person works 15 hours in week 10. An even pace is 6.3." in out
    assert " due by week " in out and "Without it, the most biased person works 15 hours" in out
    assert "In place of its 8 due dates, 1 deadline would give a peak of 13 hours instead of 15." in out
    assert "not a forecast" in out


def test_a_schedule_that_nobody_could_keep_is_an_answer(capsys):
    schedules.save(schedules.load("course.csv").with_task(2, opens=3), "late.json")
    line = answer(capsys, "--deadlines", "1", file="late.json")
    assert [(row["peak"], row["proved"]) for row in line["curve"]] == [(None, True)] * 2
    assert (line["obstacle"]["task"], line["obstacle"]["period"]) == (2, 2)
    assert '"Problem set 1" opens only in week 3' in printed(capsys, file="late.json").out


def test_a_reward_that_is_too_small_is_an_answer(capsys):
    schedules.save(replace(schedules.load("course.csv"), reward=10), "poor.json")
    assert "Someone always gives up" in printed(capsys, file="poor.json").out


def test_the_output_has_the_best_deadlines(capsys, tmp_path):
    asked = ("--replace", "--deadlines", "3", "--output")
    printed(capsys, *asked, "s.json")
    saved = schedules.load("s.json")
    assert (len(saved.due_dates), schedules.spread(saved).peak) == (3, 10)
    assert "see --first-day" in printed(capsys, *asked, "guessed.ics").err
    printed(capsys, "--deadlines", "0", "--first-day", "2026-03-02", "--output", "s.ics", file="s.json")
    assert "DTSTART;VALUE=DATE:20260510" in (tmp_path / "s.ics").read_text()


def test_the_output_can_be_a_picture(capsys, tmp_path, qapp):
    printed(capsys, "--json", "--deadlines", "1", "--output", "s.pdf")
    assert (tmp_path / "s.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(("name", "cause"), [("s.docx", "must end in"), ("course.csv", "would replace")])
def test_a_bad_output_is_refused_before_solving(capsys, tmp_path, name, cause):
    out, err = printed(capsys, "--output", name, status=2)
    assert not out and cause in err and (tmp_path / "course.csv").read_text() == COURSE


def test_ctrl_c_prints_the_best_so_far(capsys, monkeypatch):
    offer = PeakTable.offer

    def interrupting(table, deadlines):
        if deadlines:
            signal.raise_signal(signal.SIGINT)
        return offer(table, deadlines)

    monkeypatch.setattr(PeakTable, "offer", interrupting)
    curve = answer(capsys, "--replace", status=130)["curve"]
    assert curve[-1]["peak"] < 17 and not all(row["proved"] for row in curve)
