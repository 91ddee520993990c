from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import pytest

import solver
from tpath_gui.main import main

PAPER = str(Path(__file__).parents[2] / "data" / "paper-figure-1.json")


@pytest.fixture
def convert(tmp_path, monkeypatch, capsys):
    """Convert a text to out.json, and give the exit status and the lines of standard error."""
    monkeypatch.chdir(tmp_path)

    def run(text, *flags, output="out.json"):
        Path("in.txt").write_text(text, encoding="utf-8")
        try:
            status = main(["convert", "in.txt", output, *flags])
        except SystemExit as refusal:
            status = refusal.code
        return status, capsys.readouterr().err.splitlines()

    return run


def test_through_every_format_and_back(tmp_path, capsys):
    names = [
        PAPER,
        *(str(tmp_path / f"paper.{suffix}") for suffix in ("gv", "GraphML", "csv", "tsv", "json")),
    ]
    for source, output in pairwise(names):
        assert main(["convert", source, output]) == 0
    assert Path(names[-1]).read_text() == Path(PAPER).read_text()
    assert capsys.readouterr() == ("", "")


def test_candidates_are_named_and_a_flag_chooses(convert):
    text = "from,to,rate,data\na,b,1,12\n"
    assert convert(text) == (
        2,
        ['tpath: in.txt: the weight could be any of "rate", "data"; choose with --weight'],
    )
    assert not Path("out.json").exists()
    assert convert(text, "--weight", "Data") == (0, [])
    assert solver.load("out.json").arcs[0].weight == 12


def test_notes_name_their_flags(convert):
    status, lines = convert("a -> c 1\nb -> c 2")
    assert status == 0
    assert lines == [
        'tpath: in.txt: note: no start is set, since there are 2 sources: "a", "b" (see --start or --join)'
    ]
    convert("a -> c 1\nb -> c 2", "--join")
    assert solver.load("out.json").start == "start"


def test_faults_are_kept_with_a_warning_but_not_solved(convert):
    text = "s -> a 1\na -> b -2\nb -> a 1\nb -> t 1"
    status, lines = convert(text)
    assert status == 0 and "cycle: a → b → a" in lines[0] and "negative weight -2" in lines[1]
    assert len(solver.load("out.json").arcs) == 4
    status, (line,) = convert(text, "--solved")
    assert status == 2 and "cycle: a → b → a" in line


def test_typed_overrides(convert):
    text = "digraph { reward=5; a -> b [weight=1] }"
    convert(text, "--beta", "25%", "--reward", "0,5", "--ties", "any")
    instance = solver.load("out.json")
    assert (instance.beta, instance.reward, instance.ties) == (Fraction(1, 4), Fraction(1, 2), "any")
    convert(text, "--reward", "none")
    assert solver.load("out.json").reward is None


@pytest.mark.parametrize(
    ("flags", "output", "message"),
    [
        (["--beta", "2"], "out.json", "β must be above 0"),
        (["--reward", "1,234"], "out.json", "could mean 1.234 or 1234"),
        (["--start", "z"], "out.json", 'the start "z" is not a vertex'),
        (["--encoding", "klingon"], "out.json", 'no encoding called "klingon"'),
        (["--sheet", "2"], "out.json", "no sheets"),
        (["--source", "x"], "out.json", "no columns"),
        (["--budget", "1"], "out.json", "need --solved"),
        ([], "out.docx", "must end in .json"),
        ([], "nowhere/out.json", "its folder does not exist"),
    ],
)
def test_bad_input_gets_one_line(convert, flags, output, message):
    status, (line,) = convert("a -> b 1", *flags, output=output)
    assert status == 2 and message in line


def test_solved_writes_the_edited_graph_or_nothing(tmp_path, capsys):
    output = tmp_path / "edited.dot"
    assert main(["convert", PAPER, str(output), "--solved", "--budget", "1"]) == 2
    assert "No plan exists within the budget" in capsys.readouterr().err and not output.exists()
    assert main(["convert", PAPER, str(output), "--solved"]) == 0
    assert solver.simulate(solver.load(output)).path == ("sa", "ab", "be", "et")


def test_pictures_go_to_the_exporter(convert):
    assert convert("a -> b 1", output="out.png")[0] == 0
    assert Path("out.png").read_bytes().startswith(b"\x89PNG")
