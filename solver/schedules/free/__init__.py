"""Schedules in free order: modules side by side, and a student who works on whatever is due first.

`term` puts a schedule in whole numbers, `choosing` has the student's rule, and `people` follows one student
or the whole range of β. `changes` lists what may be proposed, and `search` finds the best few.
"""
