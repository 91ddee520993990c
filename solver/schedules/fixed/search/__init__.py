"""The search for deadlines on one grid. docs/schedule-method.md says why it is exact.

`table` asks questions of the form "can k deadlines keep a peak of T?", and `sweep` answers them. `baseline`
and `bounds` limit the places that a sweep must look at, and `stepping` is its inner loop.
"""
