"""What the treewidth and vertex-cover engines both promise."""

import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from itertools import count

import pytest

from solver import Arc, Instance, Vertex, solve
from solver.generators import generate
from tests.oracle import DATA, SETTINGS, completes, least_plans, random_instance, recorded_cases


@pytest.fixture(params=["treewidth", "vertex-cover"])
def engine(request):
    return request.param


def proved_cost(instance, engine, **options):
    result = solve(instance, engine=engine, **options)
    assert result.status in ("optimal", "infeasible"), result
    if result.plan is not None:
        assert completes(replace(instance, ties=options.get("ties", instance.ties)), result.plan.edits)
        assert all(instance.arc[key].editable(options.get("edits", "both")) for key in result.plan.edits)
        assert sum(instance.arc[key].edit_cost for key in result.plan.edits) == result.cost
    return result.cost


@pytest.mark.parametrize(("ties", "edits"), SETTINGS)
def test_recorded_cases(engine, ties, edits):
    for name, instance, optimum in recorded_cases():
        assert proved_cost(instance, engine, ties=ties, edits=edits) == optimum[ties][edits], name


def test_agrees_with_enumeration(engine):
    costs = set()
    for seed in range(300):
        instance = random_instance(seed, vertices=3 + seed % 5, arcs=9, heaviest=(1, 3, 8)[seed % 3])
        edits = ("both", "both", "delete", "add")[seed % 4]
        least = least_plans(instance, edits)[0]
        assert proved_cost(instance, engine, edits=edits) == least, seed
        costs.add(least)
    assert costs >= {None, 0, 1, 2, 3, 4}


def test_engines_agree_beyond_the_reach_of_enumeration():
    costs = set()
    for seed in range(60):
        instance = random_instance(seed, vertices=8 + seed % 9, arcs=30, heaviest=(2, 9)[seed % 2])
        found = {proved_cost(instance, engine) for engine in ("treewidth", "vertex-cover", "cp-sat")}
        assert len(found) == 1, seed
        costs |= found
    assert len(costs) > 6


def test_budget_is_met_exactly(engine):
    instance = generate("k-sum", sets="1 4 6; 2 7 9", target=15)
    least = least_plans(replace(instance, arcs=[replace(a, locked=a.source in "sc") for a in instance.arcs]))[
        0
    ]
    assert proved_cost(instance, engine, budget=least) == least == 4
    assert proved_cost(instance, engine, budget=least - 1) is None


@pytest.mark.parametrize("factor", [10**9, 10**25, Fraction(1, 10**25 + 1)])
def test_numbers_past_machine_words_stay_exact(engine, factor):
    for seed in range(25):
        small = random_instance(seed, arcs=12)
        arcs = [replace(a, weight=a.weight * factor, edit_cost=a.edit_cost * 10**20) for a in small.arcs]
        large = replace(small, arcs=arcs, reward=small.reward and small.reward * factor)
        least = proved_cost(small, engine)
        assert proved_cost(large, engine) == (least and least * 10**20), seed


def test_a_deep_graph_needs_no_recursion(engine):
    length = sys.getrecursionlimit() + 100
    arcs = [Arc(f"v{i}", f"v{i + 1}", f"e{i}", 1, critical=True) for i in range(length)]
    arcs += [Arc("v0", f"v{length}", f"shortcut{i}", 1) for i in range(2)]
    instance = Instance([Vertex(f"v{i}") for i in range(length + 1)], arcs, "v0", f"v{length}")
    assert solve(instance, engine=engine).delete == ("shortcut0", "shortcut1")


def test_stopping_anywhere_leaves_honest_bounds(engine):
    instance = generate("k-sum", k=4, size=6, largest=200)
    least = proved_cost(instance, engine)
    statuses = []
    for patience in (2**i for i in count()):
        calls = count()
        result = solve(instance, engine=engine, stop=lambda calls=calls, most=patience: next(calls) >= most)
        assert result.lower_bound <= least <= (result.cost or least)
        statuses.append(result.status)
        if result.status == "optimal":
            break
    assert statuses[0] == "unknown"


def test_reports_what_it_is_doing(engine, monkeypatch):
    monkeypatch.setattr("solver.solving._REPORT_INTERVAL", 0)
    reports = []
    solve(generate("stages", stages=8), engine=engine, progress=reports.append)
    assert any(" of " in report.message for report in reports)


def test_memory_cap_names_the_parameter(engine):
    instance = generate("layered", layers=8, width=8, heaviest=1000)
    result = solve(instance, engine=engine, memory_limit=200_000)
    assert result.status in ("unknown", "feasible")
    assert "memory cap of 200 kB" in result.message
    expected = {"treewidth": ("width ", "|L| is "), "vertex-cover": ("cover has ",)}[engine]
    assert all(words in result.message for words in expected)


def test_loads_no_other_engine(engine):
    script = (
        "import sys, solver\n"
        f"assert solver.solve(solver.load(sys.argv[1]), engine={engine!r}).cost == 2\n"
        "names = {name.replace('-', '_') for name in solver.engines.ENGINES}\n"
        "print(*(name for name in names if f'solver.engines.{name}' in sys.modules))"
    )
    command = [sys.executable, "-c", script, DATA / "paper-figure-1.json"]
    done = subprocess.run(command, capture_output=True, text=True, check=True, cwd=DATA.parents[1])
    assert done.stdout.split() == [engine.replace("-", "_")]
