"""Ground truth for tests: the agent and the optimum by enumeration, sharing no logic with the product."""

import itertools
import json
import random
from fractions import Fraction
from functools import cache
from pathlib import Path

from solver import Arc, Instance, Vertex, load
from solver.formats import native

DATA = Path(__file__).parent / "data"
SETTINGS = list(itertools.product(("order", "any"), ("both", "delete", "add")))


def paper_example():
    return load(DATA / "paper-figure-1.json")


@cache
def recorded_cases():
    """(name, instance, optimum[ties][edits]) for each recorded case; None means infeasible."""
    lines = [
        line
        for name in ("named", "random")
        for line in (DATA / f"{name}.jsonl").read_text("utf-8").splitlines()
    ]
    return [
        (c["name"], native.loads(json.dumps(c["instance"])), c["optimum"]) for c in map(json.loads, lines)
    ]


def completes(instance, toggled=()):
    """Whether every walk that the agent may take reaches the goal over all critical arcs."""
    leaving = {vertex.id: [] for vertex in instance.vertices}
    for arc in instance.arcs:
        if arc.auxiliary == (arc.key in toggled):
            leaving[arc.source].append(arc)

    @cache
    def distance(v):
        if v == instance.goal:
            return 0
        return min((a.weight + d for a in leaving[v] if (d := distance(a.target)) is not None), default=None)

    @cache
    def fine(v, remaining):
        if v == instance.goal:
            return remaining == 0
        seen = [
            (a.weight + instance.beta * d, a) for a in leaving[v] if (d := distance(a.target)) is not None
        ]
        least = min((cost for cost, _ in seen), default=None)
        if least is None or (instance.reward is not None and least > instance.beta * instance.reward):
            return False
        tied = [a for cost, a in seen if cost == least]
        return all(
            fine(a.target, remaining - a.critical) for a in (tied if instance.ties == "any" else tied[:1])
        )

    return fine(instance.start, sum(arc.critical for arc in instance.arcs))


def least_plans(instance, edits="both"):
    """(least cost, every plan of that cost as a set of keys), or (None, [])."""
    kinds = {"both": (False, True), "delete": (False,), "add": (True,)}[edits]
    free = [a for a in instance.arcs if not a.critical and not a.locked and a.auxiliary in kinds]
    best, plans = None, []
    for size in range(len(free) + 1):
        if best is not None and size > best:
            break
        for arcs in itertools.combinations(free, size):
            cost, keys = sum(a.edit_cost for a in arcs), frozenset(a.key for a in arcs)
            if (best is None or cost <= best) and completes(instance, keys):
                best, plans = cost, [*plans, keys] if cost == best else [keys]
    return best, plans


def random_instance(seed, vertices=6, arcs=10, heaviest=6):
    """A seeded DAG with zero weights, ties, parallel arcs, dead ends, locks, prices and tight rewards."""
    rng = random.Random(seed)
    count = rng.randint(max(2, vertices - 2), vertices)
    names = [f"v{i}" for i in range(count)]
    last = count - 1 if count < 4 or rng.random() < 0.85 else count - 2
    stops = [0, *(v for v in range(1, last) if rng.random() < 0.6), last]
    spine = list(itertools.pairwise(stops))
    reach = rng.choice([2, 4, count])
    pairs = list(spine)
    while len(pairs) < arcs:
        u = rng.randrange(count - 1)
        pairs.append((u, rng.randint(u + 1, min(count - 1, u + reach))))
    priced, share = rng.random() < 0.4, min(0.4, 2 / len(spine))
    made = []
    for i, (u, v) in enumerate(pairs):
        critical = rng.random() < (share if i < len(spine) else 0.1 / arcs)
        made.append(
            Arc(
                names[u],
                names[v],
                f"e{i}",
                rng.randint(0, heaviest),
                critical=critical,
                auxiliary=not critical and rng.random() < 0.2,
                locked=rng.random() < 0.08,
                edit_cost=rng.randint(1, 4) if priced else 1,
            )
        )
    beta = rng.choice([Fraction(1, 2), Fraction(1, 3), Fraction(7, 10), Fraction(2, 3), 1])
    weights = [arc.weight for arc in made[: len(spine)]]
    enough = int(max(w / Fraction(beta) + sum(weights[i + 1 :]) for i, w in enumerate(weights)))
    reward = rng.choice([None, enough + 1, max(0, enough + rng.randint(-heaviest, heaviest))])
    rng.shuffle(made)
    shuffled = [Vertex(name) for name in rng.sample(names, count)]
    return Instance(shuffled, made, names[0], names[last], beta, reward, rng.choice(["order", "any"]))
