"""The search for the best few changes. docs/schedule-model.md says why its proofs hold.

A *set* is a choice of options, and thousands of sets share each array operation. `beam` finds good sets,
`proof` shows that none is better, and `table` judges each find for the whole range of β before it counts.
"""
