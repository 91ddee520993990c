"""The search for the best few changes. docs/schedule-method.md says why its proofs hold.

An *option* is one change that may be proposed, and a *set* is a choice of options, its *members*. Thousands
of sets share each array operation. `beam` finds good sets, `proof` shows that none is better, and `table`
judges each find for the whole range of β before it counts.

Both searches first try a set on single students (see `estimates`): the most biased one, and the *followed*
ones, who are those that have worked the peak under sets that were judged earlier.
"""
