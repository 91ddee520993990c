import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from functools import partial

import pytest

from solver import InputError, TPathError, solve_many
from solver.batch import in_order
from tests.oracle import DATA, paper_example


@contextmanager
def dask_executor():
    from dask.distributed import Client

    with Client(n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None) as client:
        yield client.get_executor()


EXECUTORS = {
    "none": nullcontext,
    "threads": partial(ThreadPoolExecutor, 2),
    "processes": partial(ProcessPoolExecutor, 2, multiprocessing.get_context("spawn")),
    "dask": dask_executor,
}


@pytest.mark.parametrize("kind", EXECUTORS)
def test_answers_keep_their_order_and_a_bad_one_costs_no_other(kind, tmp_path):
    example = paper_example()
    sources = [example, tmp_path / "missing.json", replace(example, reward=1), DATA / "paper-figure-1.json"]
    with EXECUTORS[kind]() as executor:
        first, missing, poor, last = solve_many(sources, executor=executor, time_limit=60)
    assert (first.cost, poor.status, last.cost) == (2, "infeasible", 2)
    assert isinstance(missing, InputError) and "missing.json" in str(missing)


def test_a_bad_option_is_raised_at_once():
    with pytest.raises(InputError, match="no engine"):
        solve_many([paper_example()], engine="magic")


def test_an_unexpected_failure_takes_only_its_own_place():
    broken, fine = in_order(lambda n: 1 // n, [0, 1], None)
    assert isinstance(broken, TPathError) and isinstance(broken.__cause__, ZeroDivisionError)
    assert fine == 1
