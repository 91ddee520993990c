"""Parallel arcs as one choice, a *bundle*: of those that are present, only the lightest matters."""

from dataclasses import dataclass

from solver.engines.problem import Problem


@dataclass(frozen=True, slots=True)
class BundleSetting:
    """The cheapest edits that make `arc` the first of its bundle, or leave none if it is None."""

    arc: int | None
    cost: int
    edits: tuple[int, ...]


def bundles(problem: Problem, u: int) -> list[list[BundleSetting]]:
    """For each bundle that leaves u, its settings by rising cost. So the unedited one comes first."""
    parallel: dict[int, list[int]] = {}
    for e in problem.out[u]:
        parallel.setdefault(problem.head[e], []).append(e)
    return [_settings(problem, arcs) for arcs in parallel.values()]


def _settings(problem: Problem, arcs: list[int]) -> list[BundleSetting]:
    def precedence(e: int) -> tuple[int, bool, int]:
        # Under "any", a tie with an unwalkable twin is lost.
        loses_ties = not problem.ordered and problem.walkable[e]
        return problem.weight[e], loses_ties, e

    settings = []
    cost = 0
    deleted: tuple[int, ...] = ()
    for e in sorted(arcs, key=precedence):
        price = problem.price[e]
        if not problem.present[e]:
            settings.append(BundleSetting(e, cost + (price or 0), (*deleted, e)))
            continue
        settings.append(BundleSetting(e, cost, deleted))
        if price is None:
            break
        cost += price
        deleted = (*deleted, e)
    else:
        settings.append(BundleSetting(None, cost, deleted))
    return sorted(settings, key=lambda setting: setting.cost)
