import json
import re
import subprocess
import sys
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import pytest

import solver
from solver import Arc, InputError, Instance, Vertex
from solver.formats import limits, native
from tests.oracle import DATA


def file_with(graph="", node="", edge='"weight": 1', more=""):
    return (
        f'{{"directed": true, "multigraph": true, "graph": {{"format": "tpath", "version": 1{graph}}},\n'
        f'"nodes": [{{"id": "s"}}, {{"id": "t"{node}}}],\n'
        f'"edges": [{{"source": "s", "target": "t", "key": "k", {edge}}}{more}]}}'
    )


def test_version_1_always_opens(everything):
    assert everything == Instance(
        (
            Vertex("s", "Enrol", 0, 0),
            Vertex("任务", 'a"b\\', 140.25, -60, extra={"colour": "teal"}),
            Vertex("007"),
            Vertex("7", "<b>", 300, 0, integer_id=True),
        ),
        (
            Arc("s", "任务", "read", Fraction(7, 10), critical=True, label="Read the book"),
            Arc("s", "007", "skim", Fraction(1, 3), edit_cost=3, bend=-0.25),
            Arc(
                "任务",
                "7",
                "exam",
                10,
                locked=True,
                route=((140.25, -60), (190, -60), (250, -40.5), (300, 0)),
            ),
            Arc("007", "7", "cram", 4, extra={"room": None, "tags": ["late", 2.5]}),
            Arc("007", "7", "cram harder", Fraction(123456789012345678901234567891, 1000)),
            Arc("007", "任务", "catch up", 0, auxiliary=True),
        ),
        "s",
        "7",
        Fraction(1, 3),
        Fraction(241, 2),
        "any",
        title="Every field of version 1",
        notes="This file must open in every release.\nNever change it.",
        extra={"course": {"term": "spring", "weeks": [1, 2]}},
        file_extra={"made_by": {"script": "by-term.py", "precise": Decimal("0.12345678901234567890123")}},
    )


def test_saving_gives_the_same_bytes(everything, version_1, tmp_path):
    solver.save(everything, tmp_path / "again.json")
    assert (tmp_path / "again.json").read_bytes() == version_1.read_bytes().replace(b"\r\n", b"\n")


def test_equal_positions_are_written_alike():
    assert native.dumps(Instance([Vertex("a", x=1, y=0)])) == native.dumps(
        Instance([Vertex("a", x=1.0, y=-0.0)])
    )


def test_networkx_opens_it_and_its_additions_come_back(everything):
    graph = nx.node_link_graph(json.loads(native.dumps(everything)))
    assert graph["s"]["任务"]["read"]["weight"] == 0.7
    graph.add_edge("s", 7, weight=1)
    graph.add_edge("s", "new", weight=2)
    assert len(native.loads(json.dumps(nx.node_link_data(graph, edges="links"))).arc) == 8


@pytest.mark.parametrize(
    ("written", "value"),
    [
        ("0.1", Fraction(1, 10)),
        ('"1/3"', Fraction(1, 3)),
        ("1e-30", Fraction(1, 10**30)),
        ("1e23", 10**23),
        ("0.10000000000000000001", Fraction(10**19 + 1, 10**20)),
        ("-2", -2),
    ],
)
def test_numbers_are_exact(written, value):
    instance = native.loads(file_with(edge=f'"weight": {written}'))
    assert instance.arcs[0].weight == value
    assert native.loads(native.dumps(instance)) == instance


def test_a_fraction_is_allowed_wherever_a_number_is():
    instance = native.loads(
        file_with(', "reward": "7/2"', ', "x": "1/4", "y": 0', '"weight": 1, "edit_cost": "4/2"')
    )
    assert (instance.reward, instance.vertex["t"].x, instance.arcs[0].edit_cost) == (3.5, 0.25, 2)


def test_someone_elses_route_and_bend_survive():
    text = native.dumps(native.loads(file_with(edge='"weight": 1, "route": "A7", "bend": [1]')))
    assert '"route": "A7", "bend": [1]' in text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (file_with().replace('"version": 1', '"version": 2, "nodes": 5'), "version 2 .* newer T-Path"),
        (file_with()[:-3], "line 3, column .*ends too early"),
        (file_with().replace('"t"}]', '"t"},]'), "line 2, column"),
        (
            file_with(edge='"weight": "heavy"'),
            'entry 1 of "edges" (arc "k"): "weight": "heavy" is not a number',
        ),
        (file_with(edge='"weight": true'), '"weight" cannot be true'),
        (file_with(edge='"weight": NaN'), "not a number"),
        (file_with(edge='"wieght": 1'), '"weight" is missing'),
        (file_with(edge='"weight": 1, "weight": 2'), '"weight" has two values'),
        (file_with(edge='"weight": 1e31'), "exponent limit"),
        (file_with(edge='"weight": 1e-400'), "exponent limit"),
        (file_with(edge='"weight": 1e99999999999999999999'), "exponent limit"),
        (file_with(edge=f'"weight": {"1" * 31}'), "30 digits"),
        (file_with(edge=f'"weight": {"1" * 9000}'), "30 digits"),
        (file_with(edge='"weight": 1, "critical": "false"'), "true or false"),
        (file_with(edge='"weight": 1, "critical": true, "auxiliary": true'), "cannot be critical"),
        (file_with(edge='"weight": 1, "edit_cost": 0'), "positive whole number"),
        (
            file_with(more=', {"source": "s", "target": "t", "key": "k", "weight": 1}'),
            'two arcs have the key "k"',
        ),
        (file_with(more=', {"source": "s", "target": "u", "key": "j", "weight": 1}'), 'unknown vertex "u"'),
        (file_with(more=", 5"), 'entry 2 of "edges"'),
        (file_with(node=', "x": 1e200'), 'vertex "t"): "x"'),
        (file_with(', "beta": 0'), "β must be above 0"),
        (file_with(', "start": "x"'), 'start "x" is not a vertex'),
        (file_with(', "deep": ' + "[" * 200 + "]" * 200), "limit of 100 levels"),
        ("[" * 100_000, "limit of 100 levels"),
    ],
    ids=lambda value: value[-30:],
)
def test_errors_name_the_cause_and_the_place(text, message):
    with pytest.raises(InputError, match=re.escape(message).replace(r"\.\*", ".*")):
        native.loads(text)


def test_limits_hold_for_loading_and_saving(everything, version_1, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ARCS", 5)
    for attempt in (lambda: solver.load(version_1), lambda: solver.save(everything, tmp_path / "x.json")):
        with pytest.raises(InputError, match="limit of 5 arcs"):
            attempt()
    with open(tmp_path / "huge.json", "wb") as file:
        file.truncate(limits.MAX_BYTES + 1)
    with pytest.raises(InputError, match="limit of 100 MB"):
        solver.load(tmp_path / "huge.json")


def test_what_could_not_be_opened_again_is_not_written(everything, tmp_path):
    for instance in (replace(everything, reward=Fraction(1, 3**99)), replace(everything, extra={"set": {1}})):
        with pytest.raises(InputError, match="cannot write"):
            solver.save(instance, tmp_path / "x.json")
    assert not list(tmp_path.iterdir())


def test_load_can_override_the_agent_and_names_an_unknown_keyword():
    path = DATA / "paper-figure-1.json"
    instance = solver.load(path, beta="1/3", reward=None, ties="any")
    assert (instance.beta * 3, instance.reward, instance.ties) == (1, None, "any")
    with pytest.raises(InputError, match="no keyword wieght=; choose from beta"):
        solver.load(path, wieght="cost")


def test_a_range_of_beta_is_read_and_written():
    instance = native.loads(file_with(', "beta_range": [0.5, "0.95"]'))
    assert (instance.beta_range, instance.extra) == ((Fraction(1, 2), Fraction(19, 20)), {})
    assert '"version": 1' in native.dumps(instance)
    assert '"beta_range": ["1/2", 0.95]' in native.dumps(instance)


@pytest.mark.parametrize("value", ['"0.5 1"', "[0.9, 0.5]", "[0, 1]", "[1, 1, 1]", '{"a": 1}', "[true, []]"])
def test_someone_elses_beta_range_survives_with_a_note(read, value):
    opened = read(file_with(f', "beta_range": {value}'))
    assert opened.instance.beta_range is None
    assert "is no range of β" in opened.notes
    assert f'"beta_range": {value}' in native.dumps(opened.instance)
    ranged = native.loads(native.dumps(replace(opened.instance, beta_range=(1, 1))))
    assert (ranged.beta_range, ranged.extra) == ((1, 1), {"imported_beta_range": json.loads(value)})


def test_other_formats_may_give_the_range_as_text(read):
    assert read('digraph { beta_range="1/2, 0.9"; a -> b }').instance.beta_range == (0.5, Fraction(9, 10))


def test_a_schedule_is_sent_to_its_own_command(read):
    with pytest.raises(InputError, match="tpath schedule"):
        read('{"format": "tpath-schedule", "version": 1, "tasks": [{"name": "a", "hours": 1, "after": []}]}')


def test_reading_a_native_file_loads_no_other_reader(version_1):
    script = "import sys, solver; solver.load(sys.argv[1]); print(*sys.modules)"
    run = subprocess.run(
        [sys.executable, "-c", script, version_1], capture_output=True, text=True, check=True
    )
    modules = run.stdout.split()
    others = ("graphs", "tables", "own", "detection", "xml_tree", "meaning.interpret")
    assert "solver.formats.reading" in modules
    assert not [name for name in modules if name.startswith(tuple(f"solver.formats.{o}" for o in others))]
