"""`simulate` and `analyse` on several files."""

import json

import pytest

from tpath_gui.main import main
from tpath_gui.paths import resource

pytestmark = pytest.mark.parametrize("command", ["simulate", "analyse"])
FILES = [str(resource("examples") / name) for name in ("paper.json", "lure.json")]


def printed(capsys, *arguments, status=0):
    assert main(list(arguments)) == status
    return capsys.readouterr()


def test_each_answer_stands_under_its_files_name(command, capsys):
    alone = [f"{path}:\n{printed(capsys, command, path).out}" for path in FILES]
    assert printed(capsys, command, *FILES).out == "\n".join(alone)


def test_a_bad_file_gets_its_line_of_json_and_stops_no_other(command, capsys):
    first, last = (json.loads(printed(capsys, command, path, "--json").out) for path in FILES)
    assert "file" not in first
    out, err = printed(capsys, command, FILES[0], "missing.json", FILES[1], "--json", status=2)
    error = "cannot read missing.json: no such file or directory"
    assert list(map(json.loads, out.splitlines())) == [
        {"file": FILES[0]} | first,
        {"file": "missing.json", "error": error},
        {"file": FILES[1]} | last,
    ]
    assert f"tpath: {error}\n" in err


def test_a_bad_file_alone_prints_only_its_complaint(command, capsys):
    out, err = printed(capsys, command, "missing.json", "--json", status=2)
    assert not out and "missing.json" in err
