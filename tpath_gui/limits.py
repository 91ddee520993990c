"""How large a graph the window takes. The library takes more."""

MOST_ARCS = 50_000
MOST_VERTICES = 2 * MOST_ARCS
