"""Just the part of a graph that explains its walk or a plan, laid out afresh. No Qt.

A *thread* is a few paths that make one point, such as "this deleted arc would tempt the agent here".
`threads` finds them, `folding` makes a small graph of them, `lanes` places that, and `choosing` takes as many
as can be read at once. The result is a `shown.Focus`.

An arc of the small graph is a *link*. It stands for one arc of the whole graph, for a folded path, or for a
bundle of deleted arcs. What an arc *feels* like is its perceived cost.
"""
