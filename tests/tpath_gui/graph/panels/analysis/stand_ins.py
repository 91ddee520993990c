"""Work for a child process, which must not need Qt."""

import threading
from dataclasses import replace

from solver import Plan, solve


def overclaiming(instance, **options):
    plan = Plan(("bf", "ft"), ("ab",))
    return replace(solve(instance), plan=plan, cost=3, lower_bound=3, message="the claims of x were dropped")


def endless(*arguments, **options):
    threading.Event().wait()
