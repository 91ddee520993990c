"""Solving many instances on any executor."""

from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Executor, as_completed
from functools import partial
from typing import TypeVar

from solver.engines.search import MEMORY_LIMIT
from solver.errors import TPathError
from solver.formats import load
from solver.formats.disk import PathLike
from solver.model.instance import Edits, Instance
from solver.model.result import Result
from solver.model.settings import Ties
from solver.solving import check_options, solve

Item = TypeVar("Item")
Value = TypeVar("Value")


def solve_many(
    sources: Iterable[Instance | PathLike],
    *,
    executor: Executor | None = None,
    engine: str = "auto",
    ties: Ties | None = None,
    beta_range: tuple[object, object] | None = None,
    edits: Edits = "both",
    budget: int | None = None,
    time_limit: float | None = None,
    memory_limit: int = MEMORY_LIMIT,
    verify: bool = False,
    reproducible: bool = False,
) -> list[Result | TPathError]:
    """`solve` each instance or file, on any `concurrent.futures` executor or else one after another.

    The answers come in the order given. Where one fails, its place holds the error, and the others stand.
    Files are read where the work runs, and the limits apply to each instance.
    """
    check_options(engine, edits, budget, time_limit)
    if isinstance(sources, str):
        raise TypeError("solve_many takes a list of instances or files, not one file name")
    solve_one = partial(
        solve,
        engine=engine,
        ties=ties,
        beta_range=beta_range,
        edits=edits,
        budget=budget,
        time_limit=time_limit,
        memory_limit=memory_limit,
        verify=verify,
        reproducible=reproducible,
    )
    return list(in_order(partial(_load_and_solve, solve_one), list(sources), executor))


def in_order(
    task: Callable[[Item], Value],
    items: list[Item],
    executor: Executor | None,
    on_done: Callable[[], object] = lambda: None,
) -> Generator[Value | TPathError, None, None]:
    """Each item's value or error, as soon as it and all before it are ready.

    `on_done` is called whenever an item is finished, in whatever order that happens.
    """
    if executor is None:
        for item in items:
            value = _attempt(partial(task, item))
            on_done()
            yield value
        return
    futures = [executor.submit(task, item) for item in items]
    yielded = 0
    try:
        for _ in as_completed(futures):
            on_done()
            while yielded < len(futures) and futures[yielded].done():
                yield _attempt(futures[yielded].result)
                yielded += 1
    finally:
        for future in futures[yielded:]:
            future.cancel()


def _attempt(work: Callable[[], Value]) -> Value | TPathError:
    """The value of the work, or the error that it raised."""
    try:
        return work()
    except TPathError as error:
        return error
    except Exception as error:
        # A worker that dies, or a bug, must not cost the other results either.
        failure = TPathError(f"the work failed: {error!r}")
        failure.__cause__ = error
        return failure


def _load_and_solve(
    solve_one: Callable[[Instance], Result], source: Instance | PathLike
) -> Result | TPathError:
    """The result for an instance or a file.

    An error is returned, not raised: a cluster logs a raised one as its own failure, and may change its type.
    """

    def work() -> Result:
        instance = source if isinstance(source, Instance) else load(source)
        return solve_one(instance)

    return _attempt(work)
