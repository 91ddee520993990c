import os
import subprocess
import sys
import time
from functools import partial

import psutil
import pytest

from solver import InputError, load, solve
from solver.errors import Cancelled, GaveUp
from solver.runtime import worker
from tests.oracle import DATA, paper_example


def test_a_value_and_its_reports_come_back():
    reports = []
    result = worker.run(partial(solve, progress=worker.report), paper_example(), on_report=reports.append)
    assert result.cost == 2 and reports


def test_an_error_is_raised_in_the_caller():
    with pytest.raises(InputError, match=r"missing\.json"):
        worker.run(load, "missing.json")


def test_a_reused_child_follows_the_working_folder(tmp_path, monkeypatch):
    worker.run(abs, 1)
    monkeypatch.chdir(tmp_path)
    assert tmp_path.samefile(worker.run(os.getcwd))


def test_a_crash_is_reported_and_the_next_call_works():
    with pytest.raises(GaveUp, match="exit code 3"):
        worker.run(os._exit, 3)
    assert worker.run(abs, -1) == 1


def test_a_cancel_ends_the_child():
    child = psutil.Process(worker.run(os.getpid))
    with pytest.raises(Cancelled):
        worker.run(time.sleep, 600, stop=lambda: True)
    assert not psutil.wait_procs([child], timeout=60)[1]


def test_the_memory_cap_ends_the_child():
    with pytest.raises(GaveUp, match="memory"):
        worker.run(time.sleep, 600, memory_limit=1)


def test_a_busy_child_dies_with_its_parent():
    script = (
        "import os, time; from solver.runtime import worker;"
        "print(worker.run(os.getpid), flush=True); worker.run(time.sleep, 600)"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        child = psutil.Process(int(parent.stdout.readline()))
        parent.kill()
    survivors = psutil.wait_procs([child], timeout=5)[1]
    assert all(process.status() == psutil.STATUS_ZOMBIE for process in survivors)


def script_output(folder, *lines, **environment):
    """What a script prints that has a child solve the paper's example after these lines."""
    solving = "print(worker.run(solver.solve, solver.load(sys.argv[1])).cost)"
    script = folder / "script.py"
    script.write_text(
        "\n".join(["import os, sys, solver", "from solver.runtime import worker", *lines, solving])
    )
    command = [sys.executable, script, DATA / "paper-figure-1.json"]
    return subprocess.check_output(command, env=os.environ | environment, text=True, timeout=60).split()


def test_a_script_with_no_main_guard_can_solve(tmp_path):
    # A child that imported the script again, as those of `multiprocessing` do, would add a mark.
    marks = tmp_path / "marks"
    lines = (
        f"print(1, file=open({str(marks)!r}, 'a'), flush=True)",
        "assert worker.run(os.getpid) != os.getpid()",
    )
    assert script_output(tmp_path, *lines) == ["2"]
    assert marks.read_text().split() == ["1"]


def test_a_child_may_print_as_it_starts(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        "print('hello', flush=True); print('and', end=' ', flush=True)"
    )
    path = os.pathsep.join([str(tmp_path), *sys.path])
    assert script_output(tmp_path, PYTHONPATH=path) == ["hello", "and", "2"]


def test_a_child_is_not_misled_by_the_users_own_solver(tmp_path):
    (folder := tmp_path / "work").mkdir()
    (folder / "solver.py").write_text("raise SystemExit('the wrong solver')")
    # A notebook has the working folder first on its path.
    assert script_output(tmp_path, "sys.path.insert(0, '')", f"os.chdir({str(folder)!r})") == ["2"]
