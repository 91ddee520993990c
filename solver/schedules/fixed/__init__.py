"""Schedules in fixed order: one list of tasks, worked through from top to bottom.

Start with `grid`, which puts a schedule in whole numbers and defines this folder's words. `choosing` has the
person's rule, `cost_to_go` follows one person by it and `everyone` the whole range of β, and `people` gives
that in the schedule's unit. `obstacles` says why a schedule cannot be kept. `search` finds the best few
deadlines at one step, and `solving` chooses the steps. `unfolding` makes the task graph.
"""
