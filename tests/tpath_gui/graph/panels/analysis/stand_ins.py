"""Work for a child process, which must not need Qt."""

import threading
import time
from dataclasses import replace

from solver import Plan, Result, solve


def overclaiming(instance, **options):
    plan = Plan(("bf", "ft"), ("ab",))
    return replace(solve(instance), plan=plan, cost=3, lower_bound=3, message="the claims of x were dropped")


def hard(instance, time_limit, stop, **options):
    """Proves a bound of 1 in a search with a time limit, and needs a search with none to finish."""
    if time_limit is None:
        return solve(instance, **options)
    return Result(status="unknown", plan=None, cost=None, lower_bound=1, engine="auto", seconds=time_limit)


def until_overtaken(instance, stop, progress, **options):
    """Solves only for β = 0.55. For any other, it works until it is asked to end."""
    while instance.beta * 100 != 55 and not stop():
        time.sleep(0.001)
    return solve(instance, **options)


def endless(*arguments, **options):
    threading.Event().wait()
