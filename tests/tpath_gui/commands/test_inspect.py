import json

from solver import Arc, Instance, Vertex, generate, save
from tests.oracle import DATA
from tpath_gui.main import main

PAPER = str(DATA / "paper-figure-1.json")


def inspected(capsys, *arguments):
    assert main(["inspect", *map(str, arguments), "--json"]) == 0
    [line] = capsys.readouterr().out.splitlines()
    return json.loads(line)


def test_the_json_line_has_size_parameters_and_witnesses(capsys):
    line = inspected(capsys, PAPER)
    assert [line[key] for key in ("vertices", "arcs", "auxiliary", "critical", "problems")] == [
        8,
        11,
        1,
        1,
        [],
    ]
    assert [each["high"] for each in line["parameters"].values() if each["exact"]] == [3, 4, 2, 5, 4, 4, 13]
    assert line["parameters"]["longest_path"]["witness"]["vertices"] == ["s", "a", "b", "e", "t"]
    assert line["path_cost_bounds"][1] == {"formula": "1 + p·max W", "value": 41, "text": "41"}


def test_the_goal_flag_changes_the_path_costs(capsys):
    assert inspected(capsys, PAPER, "--goal", "b")["parameters"]["path_costs"]["high"] == len({0, 1, 10, 11})


def test_an_unfinished_drawing_is_described_and_not_refused(capsys, tmp_path):
    path = tmp_path / "cycle.json"
    save(Instance([Vertex("a"), Vertex("b")], [Arc("a", "b", "ab"), Arc("b", "a", "ba")]), path)
    line = inspected(capsys, path)
    assert [problem["kind"] for problem in line["problems"]] == ["cycle", "no-start", "no-goal"]
    assert line["parameters"]["longest_path"] is None
    assert main(["inspect", str(path)]) == 0
    assert "Longest path         not defined: the graph has a cycle" in capsys.readouterr().out


def test_an_interval_is_marked(capsys, tmp_path, monkeypatch):
    monkeypatch.setattr("solver.parameters.measuring._WORK", 0)
    save(generate("grid", rows=7, columns=7), tmp_path / "grid.json")
    assert main(["inspect", str(tmp_path / "grid.json")]) == 0
    text = capsys.readouterr().out
    assert " to " in next(line for line in text.splitlines() if line.startswith("Tree-depth"))
    assert "proved interval" in text


def test_a_missing_file_gets_one_line(capsys, tmp_path):
    assert main(["inspect", str(tmp_path / "absent.json")]) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert "absent.json" in line
