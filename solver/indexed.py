"""A valid instance in whole numbers, with its vertices numbered in topological order."""

import math
from collections.abc import Sequence
from fractions import Fraction

from solver.instance import Instance
from solver.numbers import Number, simplest
from solver.validation import refusal


class Indexed:
    """Arc `e` is `instance.arcs[e]`. With β = p/q, the agent compares `q·w + p·d` with `p·r`.

    Weights and the reward are multiplied by `scale`. Raises InputError for an unfinished instance.
    """

    def __init__(self, instance: Instance) -> None:
        arcs = instance.arcs
        self.ids = _topological_ids(instance)
        if (
            instance.start is None
            or instance.goal is None
            or len(self.ids) < len(instance.vertices)
            or any(arc.weight < 0 for arc in arcs)
        ):
            raise refusal(instance)
        number = {name: v for v, name in enumerate(self.ids)}
        self.instance = instance
        self.start, self.goal = number[instance.start], number[instance.goal]
        self.tail = [number[arc.source] for arc in arcs]
        self.head = [number[arc.target] for arc in arcs]
        self.p, self.q = instance.beta.as_integer_ratio()
        reward = instance.reward
        self.scale = scale = math.lcm((reward or 0).denominator, *{arc.weight.denominator for arc in arcs})
        self.weight = [arc.weight.numerator * (scale // arc.weight.denominator) for arc in arcs]
        self.reward = None if reward is None else int(reward * scale)
        self.present = [not arc.auxiliary for arc in arcs]
        self.out: list[list[int]] = [[] for _ in self.ids]
        for e, u in enumerate(self.tail):
            self.out[u].append(e)

    def distances(self, present: Sequence[bool]) -> list[int | None]:
        """Each vertex's distance to the goal over the present arcs; None where there is no path."""
        head, weight = self.head, self.weight
        distance: list[int | None] = [None] * len(self.ids)
        distance[self.goal] = 0
        for u in range(self.goal - 1, -1, -1):
            least = None
            for e in self.out[u]:
                rest = distance[head[e]]
                if rest is not None and present[e] and (least is None or weight[e] + rest < least):
                    least = weight[e] + rest
            distance[u] = least
        return distance

    def unscaled(self, value: int, divisor: int = 1) -> Number:
        """A scaled value, over `divisor`, in the user's units."""
        whole, remainder = divmod(value, self.scale * divisor)
        return simplest(Fraction(value, self.scale * divisor)) if remainder else whole


def _topological_ids(instance: Instance) -> list[str]:
    """Leaves out the vertices on or after a cycle."""
    waiting = dict.fromkeys(instance.vertex, 0)
    following: dict[str, list[str]] = {name: [] for name in waiting}
    for arc in instance.arcs:
        waiting[arc.target] += 1
        following[arc.source].append(arc.target)
    order = [name for name, count in waiting.items() if not count]
    for name in order:
        for target in following[name]:
            waiting[target] -= 1
            if not waiting[target]:
                order.append(target)
    return order
