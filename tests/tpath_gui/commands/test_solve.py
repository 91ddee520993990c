import io
import json
import re
import signal
import subprocess
import sys
from dataclasses import replace

import pytest

from solver import Result, generate, load, save, simulate
from tests.oracle import DATA
from tpath_gui.commands.progress import Progress
from tpath_gui.main import main

EXAMPLE = str(DATA / "paper-figure-1.json")


def lines(capsys):
    return [json.loads(line) for line in capsys.readouterr().out.splitlines()]


def test_json_follows_the_contract(capsys):
    assert main(["solve", EXAMPLE, "--json"]) == 0
    (answer,) = lines(capsys)
    assert answer.pop("seconds") >= 0 and answer.pop("delete") in (["bf"], ["ft"])
    expected = {"status": "optimal", "cost": 2, "lower_bound": 2, "add": ["ab"], "engine": "auto"}
    assert answer == {"file": EXAMPLE} | expected


def test_the_report_names_the_edits(capsys):
    assert main(["solve", EXAMPLE]) == 0
    report = capsys.readouterr().out
    assert "2 edits, proved fewest" in report and "add    a → b" in report


@pytest.mark.parametrize("flags", [["--budget", "1"], ["--reward", "0,5"], ["--edits", "add"]])
def test_infeasible_is_an_answer(capsys, flags):
    assert main(["solve", EXAMPLE, "--json", *flags]) == 0
    assert lines(capsys)[0]["status"] == "infeasible"


def test_all_lists_both_plans(capsys):
    assert main(["solve", EXAMPLE, "--json", "--all", "--reproducible"]) == 0
    (answer,) = lines(capsys)
    assert sorted(plan["delete"] for plan in answer["plans"]) == [["bf"], ["ft"]]
    assert answer["plans_complete"] and not answer["plans_capped"]


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_one_bad_file_does_not_cost_the_others(capsys, tmp_path, jobs):
    (broken := tmp_path / "broken.json").write_text('{"nodes": [')
    assert main(["solve", EXAMPLE, str(broken), EXAMPLE, "--json", "--jobs", jobs]) == 2
    out, err = capsys.readouterr()
    answers = [json.loads(line) for line in out.splitlines()]
    assert [(a["file"], a["cost"]) for a in answers] == [(EXAMPLE, 2), (str(broken), None), (EXAMPLE, 2)]
    assert err == f"tpath: {answers[1]['error']}\n" and "broken.json" in err


def test_output_holds_the_edited_graph_and_only_if_there_is_one(capsys, tmp_path):
    edited = tmp_path / "edited.graphml"
    assert main(["solve", EXAMPLE, "--budget", "0", "--output", str(edited)]) == 0
    assert not edited.exists() and "was not written" in capsys.readouterr().err
    assert main(["solve", EXAMPLE, "--output", str(edited)]) == 0
    assert simulate(load(edited)).outcome == "complete"


def test_an_output_that_cannot_be_written_does_not_lose_the_answer(capsys, tmp_path):
    assert main(["solve", EXAMPLE, "--output", str(tmp_path / "no" / "folder.json")]) == 2
    out, err = capsys.readouterr()
    assert "2 edits" in out and "folder.json" in err


@pytest.mark.parametrize(
    "flags",
    [
        ["--budget", "1.5"],
        ["--jobs", "0"],
        ["--time-limit", "soon"],
        ["--beta", "2"],
        ["--engine", "x"],
        ["--beta-range", "0.9", "0.5"],
        ["--beta-range", "0", "1"],
        ["--beta-range", "0.5"],
    ],
)
def test_a_bad_flag_gets_one_line(capsys, flags):
    with pytest.raises(SystemExit, match="2"):
        main(["solve", EXAMPLE, *flags])
    (line,) = capsys.readouterr().err.splitlines()
    assert flags[0] in line


def test_a_mistyped_command_gets_a_suggestion(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["analyze", EXAMPLE])
    assert "did you mean analyse?" in capsys.readouterr().err


def test_a_cycle_is_refused_by_name(capsys, tmp_path):
    (cyclic := tmp_path / "loop.dot").write_text("digraph { s -> a -> b -> t; b -> a }")
    assert main(["solve", str(cyclic)]) == 2
    assert f"{cyclic}: the graph has a cycle: a → b → a" in capsys.readouterr().err


def test_ctrl_c_prints_the_best_plan_so_far(capsys, tmp_path, monkeypatch):
    save(generate("layered", layers=30, width=25, degree=4), hard := tmp_path / "hard.json")
    pressed = []

    def press_once(_, result):
        if result.plan and not pressed:
            pressed.append(True)
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Progress, "show", press_once)
    assert main(["solve", str(hard), "--json"]) == 130
    assert lines(capsys)[0]["status"] == "feasible"


def test_a_terminal_gets_a_progress_bar(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    assert main(["solve", EXAMPLE, EXAMPLE]) == 0
    # The bar is drawn afresh after each answer is printed, however little time has passed.
    counts = re.findall(r"(\d)/2 \[", terminal.getvalue())
    assert list(dict.fromkeys(counts)) == ["0", "1", "2"]


def test_simulate_tells_the_walk(capsys):
    assert main(["simulate", EXAMPLE, "--json"]) == 0
    (walk,) = lines(capsys)
    assert (walk["outcome"], walk["path"], len(walk["steps"])) == ("missed-critical", ["sb", "bf", "ft"], 3)
    assert main(["simulate", EXAMPLE]) == 0
    assert "b → f  2 + 1/2·10 = 7  ✓" in capsys.readouterr().out


def test_solving_loads_neither_qt_nor_a_heavy_library():
    script = (
        "import sys; from tpath_gui.main import main; main(sys.argv[1:]);"
        "print(sorted({'PySide6', 'numpy', 'ortools', 'networkx'} & set(sys.modules)))"
    )
    output = subprocess.check_output([sys.executable, "-c", script, "solve", EXAMPLE, "--json"], text=True)
    assert output.splitlines()[-1] == "[]"


def test_verify_confirms_a_true_answer_and_replaces_a_false_one(capsys, monkeypatch):
    assert main(["solve", EXAMPLE, "--verify", "--edits", "add"]) == 0
    assert "Confirmed: a second, independent proof shows that no plan exists" in capsys.readouterr().out
    false = Result(status="infeasible", plan=None, cost=None, lower_bound=None, engine="auto", seconds=0)
    monkeypatch.setattr("tpath_gui.commands.solve.solve", lambda *_, **__: false)
    assert main(["solve", EXAMPLE, "--verify", "--json"]) == 0
    (answer,) = lines(capsys)
    assert (answer["verification"], answer["status"]) == ("contradicted", "feasible") and answer["add"]


def test_a_range_comes_from_the_flag_or_the_file_and_beta_asks_for_one_value(capsys, tmp_path):
    save(replace(load(EXAMPLE), beta_range=("1/2", "3/5")), ranged := tmp_path / "ranged.json")
    asked = {(): [0.5, 0.6], ("--beta", "0.4"): None, ("--beta", "0.4", "--beta-range", "60%", "1"): [0.6, 1]}
    for flags, ends in asked.items():
        assert main(["solve", str(ranged), "--json", "--verify", *flags]) == 0
        (answer,) = lines(capsys)
        assert (answer.get("beta_range"), answer["verification"]) == (ends, "confirmed")
    assert main(["solve", EXAMPLE, "--beta-range", "0.01", "1"]) == 0
    assert "every β from 0.01 to 1. There is none even for β = 0.01 alone." in capsys.readouterr().out
