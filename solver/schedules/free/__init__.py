"""Schedules in free order: modules side by side, and a student who works on whatever is due first.

Start with `term`, which puts a schedule in whole numbers and defines this folder's words. `choosing` has the
student's rule, `walks` follows one student or the whole range of β by it, and `people` gives that in the
schedule's unit. `obstacles` says why a schedule cannot be kept. `changes` lists what may be proposed,
`search` finds the best few, and `solving` runs that search.
"""
