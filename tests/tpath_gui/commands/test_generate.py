import shlex

import pytest

import solver
from solver.formats import native
from solver.generators import FAMILIES
from tpath_gui.main import main


@pytest.mark.parametrize("family", FAMILIES)
def test_each_family_prints_its_graph_and_its_help(family, capsys):
    assert main(["generate", family]) == 0
    assert native.loads(capsys.readouterr().out) == solver.generate(family)
    with pytest.raises(SystemExit):
        main(["generate", family, "--help"])
    shown = capsys.readouterr().out
    assert all(f"--{option.name}" in shown for option in FAMILIES[family].options)


def test_flags_reach_the_family_and_the_file(tmp_path):
    path = tmp_path / "sum.json"
    flags = ["--sets", "1 4; 2 7", "--target", "6", "--no-parallel", "--output", str(path)]
    assert main(["generate", "k-sum", *flags]) == 0
    assert solver.load(path) == solver.generate("k-sum", sets=[[1, 4], [2, 7]], target=6, parallel=False)


def test_a_bad_value_gets_one_line(capsys):
    assert main(["generate", "grid", "--rows", "many"]) == 2
    printed = capsys.readouterr()
    [line] = printed.err.splitlines()
    assert line.startswith("tpath: rows: ") and not printed.out


@pytest.mark.parametrize(
    ("family", "parameters"),
    [
        *((family, {}) for family in FAMILIES),
        ("k-sum", {"sets": [[1, 4], [2, 7]], "seed": 5, "parallel": False}),
        ("fan", {"growth": "4/3", "cost": 1.234, "due": 0, "reward": "1000/17"}),
        ("layered", {"seed": 9, "width": 5, "beta": "1/13", "reward": "none", "ties": "any"}),
    ],
)
def test_the_recorded_command_makes_the_graph_again(family, parameters, capsys):
    graph = solver.generate(family, **parameters)
    program, *arguments = shlex.split(graph.extra["generated_by"])
    assert program == "tpath" and main(arguments) == 0
    assert capsys.readouterr().out == native.dumps(graph)
