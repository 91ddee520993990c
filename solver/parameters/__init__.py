"""The structural parameters that the paper's running times depend on."""

from solver.model.instance import Instance
from solver.parameters.measuring import measure
from solver.parameters.structure import LABELS, Parameter


def graph_parameters(instance: Instance, *, thorough: bool = False) -> dict[str, Parameter]:
    """Treewidth and the other parameters of the graph with its auxiliary arcs, by `tpath inspect`'s keys.

    Each is proved to lie from `low` to `high`, and has a witness in `vertices` and `arcs`. Those that an
    unfinished graph does not have are left out. `thorough` allows ten times the work to narrow the intervals.
    """
    found = measure(instance, thorough=thorough).parameters
    return {key: found[key] for key in LABELS if key in found}
