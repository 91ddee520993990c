"""Work for a child process that reports once and then never ends."""

import threading

from solver import Plan, Result
from solver.runtime import worker
from tpath_gui.layout import quick_layout


def solve(instance, **options):
    plan = Plan(("bf",), ("ab",))
    worker.report(Result(status="feasible", plan=plan, cost=2, lower_bound=1, engine="auto", seconds=0.1))
    threading.Event().wait()


def lay_out(instance, direction="right"):
    worker.report(quick_layout(instance, direction))
    threading.Event().wait()
