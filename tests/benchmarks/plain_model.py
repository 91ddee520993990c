"""The problem as a direct CP-SAT model with default settings: a yardstick, and a second opinion in tests.

It shares no code with the engines and uses no reduction.
"""

import math
import time
from collections import defaultdict
from typing import NamedTuple

import networkx as nx
from ortools.sat.python import cp_model


class Answer(NamedTuple):
    proved: bool
    cost: int | None
    seconds: float


def solve_plainly(instance, edits="both", time_limit=60.0, workers=1):
    began = time.perf_counter()
    p, q = instance.beta.as_integer_ratio()
    scale = math.lcm((instance.reward or 0).denominator, *(arc.weight.denominator for arc in instance.arcs))
    weight = {arc.key: int(arc.weight * scale) for arc in instance.arcs}
    reward = q * sum(weight.values()) if instance.reward is None else int(instance.reward * scale)
    model = cp_model.CpModel()
    present = {arc.key: model.new_bool_var("") for arc in instance.arcs}
    distance = {vertex.id: model.new_int_var(0, reward + 1, "") for vertex in instance.vertices}
    visited = {vertex.id: model.new_bool_var("") for vertex in instance.vertices}
    graph = nx.DiGraph((arc.source, arc.target) for arc in instance.arcs)
    graph.add_nodes_from(visited)
    place = {v: i for i, v in enumerate(nx.topological_sort(graph))}
    # A walk has a critical arc exactly when no other arc of it jumps over that arc's tail.
    critical = [(place[arc.source], arc) for arc in instance.arcs if arc.critical]
    model.add(all(place[instance.start] <= at < place[instance.goal] for at, _ in critical))
    model.add(visited[instance.start] == 1)
    model.add(distance[instance.goal] == 0)
    leaving, cost = defaultdict(list), []
    for arc in instance.arcs:
        leaving[arc.source].append(arc)
        edited = present[arc.key] if arc.auxiliary else 1 - present[arc.key]
        if arc.editable(edits):
            cost.append(arc.edit_cost * edited)
        else:
            model.add(edited == 0)
    for u in (v for v in visited if v != instance.goal):
        ranks = max(1, len(leaving[u])) if instance.ties == "order" else 1
        favourite = model.new_int_var(0, ranks * (p * reward + 1) - 1, "")
        stranded = model.new_bool_var("")
        model.add(distance[u] == reward + 1).only_enforce_if(stranded)
        shortest, chosen = [stranded], [~visited[u]]
        for rank, arc in enumerate(leaving[u]):
            here, onward = present[arc.key], weight[arc.key] + distance[arc.target]
            shortest.append(model.new_bool_var(""))
            model.add(distance[u] <= onward).only_enforce_if(here)
            model.add(distance[u] >= onward).only_enforce_if(shortest[-1])
            model.add_implication(shortest[-1], here)
            chosen.append(taken := model.new_bool_var(""))
            perceived = ranks * (q * weight[arc.key] + p * distance[arc.target]) + rank % ranks
            model.add(perceived == favourite).only_enforce_if(taken)
            model.add(perceived > favourite).only_enforce_if([visited[u], here, ~taken])
            model.add_bool_and([here, visited[u], visited[arc.target]]).only_enforce_if(taken)
            if any(place[u] <= at < place[arc.target] and other is not arc for at, other in critical):
                model.add(taken == 0)
        model.add_bool_or(shortest)
        model.add_bool_or(chosen)
    model.minimize(sum(cost))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.num_workers = workers
    status = solver.solve(model)
    found = round(solver.objective_value) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
    return Answer(status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), found, time.perf_counter() - began)
