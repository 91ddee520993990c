import time

import shiboken6

from solver.model.numbers import exact
from solver.runtime import worker
from tpath_gui.background.jobs import Job


def test_a_report_and_the_value_arrive(qtbot):
    job, heard = Job(), []
    job.progress.connect(heard.append)
    with qtbot.waitSignal(job.finished, timeout=30_000):
        job.start(worker.report, {"done": (1, 2)})
    assert heard == [{"done": (1, 2)}]
    assert not job.running


def test_an_error_arrives_as_its_message(qtbot):
    job = Job()
    with qtbot.waitSignal(job.failed, timeout=30_000) as failure:
        job.start(exact, "many")
    assert failure.args == ['"many" is not a number']


def test_replaced_work_is_never_heard(qtbot):
    job, heard = Job(), []
    job.finished.connect(heard.append)
    job.start(exact, "1")
    job._run.wait()
    job.start(exact, "2")
    qtbot.waitUntil(lambda: not job.running, timeout=30_000)
    assert heard == [2]


def test_deleting_a_job_ends_its_work(qapp):
    job = Job()
    job.start(time.sleep, 600)
    run = job._run
    shiboken6.delete(job)
    assert run.wait(30_000)
