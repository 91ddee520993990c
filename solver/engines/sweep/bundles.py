"""Parallel arcs as one choice: of those that are present, only the lightest matters."""

from dataclasses import dataclass

from solver.engines.problem import Problem


@dataclass(frozen=True, slots=True)
class Setting:
    """The cheapest edits that make `arc` the first of its bundle, or leave none if it is None."""

    arc: int | None
    cost: int
    edits: tuple[int, ...]


def bundles(problem: Problem, u: int) -> dict[int, list[Setting]]:
    """For each head of an arc from u, the bundle's settings; the unedited one comes first."""
    parallel: dict[int, list[int]] = {}
    for e in problem.out[u]:
        parallel.setdefault(problem.head[e], []).append(e)
    return {v: _settings(problem, arcs) for v, arcs in parallel.items()}


def _settings(problem: Problem, arcs: list[int]) -> list[Setting]:
    # Under "any", a tie with an unwalkable twin is lost.
    arcs.sort(key=lambda e: (problem.weight[e], not problem.ordered and problem.walkable[e], e))
    found, cost = [], 0
    deleted: tuple[int, ...] = ()
    for e in arcs:
        price = problem.price[e]
        if not problem.present[e]:
            found.append(Setting(e, cost + (price or 0), (*deleted, e)))
            continue
        found.append(Setting(e, cost, deleted))
        if price is None:
            break
        cost, deleted = cost + price, (*deleted, e)
    else:
        found.append(Setting(None, cost, deleted))
    return sorted(found, key=lambda setting: setting.cost)
