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
