import os
import subprocess
import sys
import time
from functools import partial

import psutil
import pytest

from solver import InputError, load, solve, worker
from solver.errors import Cancelled, GaveUp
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
        "import os, time; from solver import worker;"
        "print(worker.run(os.getpid), flush=True); worker.run(time.sleep, 600)"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        child = psutil.Process(int(parent.stdout.readline()))
        parent.kill()
    survivors = psutil.wait_procs([child], timeout=5)[1]
    assert all(process.status() == psutil.STATUS_ZOMBIE for process in survivors)


def test_a_script_with_no_main_guard_can_solve(tmp_path):
    script = tmp_path / "script.py"
    script.write_text("import solver, sys\nprint(solver.solve(solver.load(sys.argv[1])).cost)")
    assert subprocess.check_output([sys.executable, script, DATA / "paper-figure-1.json"]).split() == [b"2"]
