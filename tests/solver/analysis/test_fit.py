"""Fit β against the agent itself, and files of walks as people keep them."""

import itertools
from dataclasses import replace
from fractions import Fraction as F
from functools import cache

import pytest

from solver import Arc, InputError, Instance, Vertex, load
from solver.analysis import fit_beta
from solver.analysis.fit import covering_range, summary
from tests.oracle import magnified, paper_example, random_instance
from tpath_gui.paths import resource


@cache
def essay():
    return load(resource("examples", "range.json"))


def taken(instance, beta):
    """Every sequence of vertices that this agent may walk, to the goal or to where it gives up."""

    @cache
    def ways(v):
        leaving = [a for a in instance.arcs if a.source == v != instance.goal and not a.auxiliary]
        return [(a, d) for a in leaving if (d := distance(a.target)) is not None]

    def distance(v):
        return 0 if v == instance.goal else min((a.weight + d for a, d in ways(v)), default=None)

    def walks(v):
        seen = [(a.weight + beta * d, a.target) for a, d in ways(v)]
        if not seen or (instance.reward is not None and min(seen)[0] > beta * instance.reward):
            return {(v,)}
        tied = [target for cost, target in seen if cost == min(seen)[0]]
        return {
            (v, *rest) for target in tied[: None if instance.ties == "any" else 1] for rest in walks(target)
        }

    return walks(instance.start)


def every_walk(instance, v):
    targets = {a.target for a in instance.arcs if a.source == v}
    return [(v,), *((v, *rest) for target in sorted(targets) for rest in every_walk(instance, target))]


def test_the_sets_are_exact_at_and_beside_every_end():
    causes, endings = set(), set()
    for seed in range(120):
        instance = random_instance(seed, arcs=11, heaviest=8)
        instance = magnified(instance, seed) if seed % 4 == 0 else instance
        fits = fit_beta(instance, every_walk(instance, instance.start))
        ends = {end for fit in fits for each in fit.betas for end in (each.low, each.high)}
        near = {end + by for end in ends for by in (0, F(1, 10**150), -F(1, 10**150))}
        for beta in {beta for beta in near | {F(n, 7) for n in range(8)} if 0 < beta <= 1}:
            assert {fit.vertices for fit in fits if beta in fit} == taken(instance, beta), (seed, beta)
        for fit in fits:
            assert (fit.misfit is None) == bool(fit.betas) and fit.sentence(instance)
            if fit.misfit is not None:
                [before] = fit_beta(instance, [[*fit.vertices[: fit.misfit.step + 1], "..."]])
                assert before.betas
                causes.add(fit.misfit.cause)
            endings.add((fit.ending, bool(fit.betas)))
    assert len(causes) == 6 and len(endings) == 4


def test_sentences_and_the_covering_range():
    walks = {"Ann": ["draft", "feedback", "done"], "Bo": ["night"], "Cy": ["night", "done"], "Di": ["draft"]}
    fits = fit_beta(essay(), walks)
    assert [fit.sentence(essay()) for fit in fits] == [
        "Reaches “Handed in”: 5/9 ≤ β < 3/5.",
        "Gives up at “Night before”: 0 < β < 5/9.",
        "At step 2, no agent goes from “Night before” to “Handed in”: that needs 19/24 ≤ β ≤ 1, "
        "but getting there needs 0 < β < 5/9.",
        "At step 2, no agent gives up at Draft: that needs 0 < β < 2/9, "
        "but getting there needs 5/9 ≤ β < 3/5.",
    ]
    assert summary(fits) == "2 of 4 walks are explained, but not by one β."
    assert (covering_range(fits), covering_range(fits[:1]), covering_range(fits[2:])) == (
        (F(1, 100), F(3, 5)),
        (F(5, 9), F(3, 5)),
        None,
    )
    with pytest.raises(InputError, match="a walk is a list"):
        fit_beta(essay(), ["set", "draft"])


ANN, BO = ("s", "b", "f", "t"), ("s", "a")
FILES = {
    "arrows": "Ann: s -> b -> f -> t\nBo: s → a\n",
    "arrows with no spaces": "# spring term\n\nAnn: s->b->f->t\nBo: s->a->gave up\n",
    "spaces": "Ann s b f t\nBo s a\n",
    "a colon and commas": "Ann: s, b, f, t\nBo: s, a\n",
    "ragged": "Ann,s,b,f,t\nBo,s,a\n",
    "no start": "Ann;b;f;t\nBo;A;;\n",
    "wide": "Walks\n\nStudent,Step 1,Step 2,Step 3,Step 4,Grade\nAnn,s,b,f,t,B\nBo,s,a,-,N/A,F\n",
    "shuffled columns": "step 2,step 10,who,step 1,step 3\nb,t,Ann,s,f\na,,Bo,s,\n",
    "in one cell": 'name,path,remark\nAnn,"s,b,f,t",a good one\nBo,s > a,left at a\n',
    "unquoted": "name,path\nAnn,s,b,f,t\nBo,s,a\n",
    "a list": "name,path\nAnn,\"['s', 'b', 'f', 't']\"\nBo,\"['s', 'a']\"\n",
    "columns": "Ann\tBo\ns\ts\nb\ta\nf\nt\n",
    "log": "person,step,vertex\nAnn,1,s\nBo,1,s\nAnn,10,t\nAnn,2,b\nBo,2,a\nAnn,3,f\n",
    "log with no header": "Ann,s\nBo,s\nann,b\nBo,a\nAnn,f\nAnn,t\n",
    "log whose steps are vertices": "id,student,step\n1,Ann,s\n2,Ann,b\n3,Ann,f\n4,Ann,t\n5,Bo,s\n6,Bo,a\n",
    "merged cells": "Wer;Ort\nAnn;s\n;b\n;f\n;t\nBo;s\n;a\n",
    "newest first": "time,user,task\n2025-03-04 10:00,Ann,t\n2025-03-02 09:00,Bo,a\n2025-03-02 09:00,Ann,f\n"
    "2025-03-01 09:00,Ann,b\n",
    "local dates": "date,user,task\n1/3/25,Ann,t\n2/2/25,Bo,a\n2/2/25,Ann,f\n31/1/25,Ann,b\n",
    "arcs": "person,from,to\nAnn,s,b\nBo,s,a\nAnn,b,f\nAnn,f,t\n",
}


def read(tmp_path, text, instance=None):
    (path := tmp_path / "walks.txt").write_text(text, encoding="utf-8")
    return {fit.name: fit.vertices for fit in fit_beta(instance or paper_example(), path)}


@pytest.mark.parametrize("layout", FILES)
def test_every_layout_gives_the_same_walks(tmp_path, layout):
    assert read(tmp_path, FILES[layout]) == {"Ann": ANN, "Bo": BO}


def test_walks_with_no_names_or_several_of_one_person(tmp_path):
    assert read(tmp_path, "s b f t\n\ns a\ns\n") == {"row 1": ANN, "row 3": BO, "row 4": ("s",)}
    assert read(tmp_path, "student,group,task\nA,red,c\nB,red,a\n") == {"A": ("s", "c"), "B": BO}
    assert list(read(tmp_path, "s\nb\nf\nt\ns\na\n").values()) == [ANN, BO]
    assert read(tmp_path, "who,step,node\nA,1,s\nA,2,c\nA,1,s\nA,2,a\n") == {"A": ("s", "c"), "A (2)": BO}


def test_numbers_for_vertices_people_and_steps(tmp_path):
    arcs = [Arc(str(u), str(v), f"{u}{v}") for u, v in itertools.combinations(range(4), 2)]
    graph = Instance([Vertex(str(v)) for v in range(4)], arcs, "0", "3")
    expected = {"1": ("0", "2", "3"), "2": ("0", "1")}
    assert read(tmp_path, "id,step,node\n1,1,0\n1,3,3\n1,2,2.0\n2,1,0\n2,2,1\n", graph) == expected
    assert read(tmp_path, "student,1,2,3\n1,0,2,3\n2,0,1\n", graph) == expected
    assert read(tmp_path, "1: 0 2 3\n2: 0 1\n", graph) == expected


def test_labels_may_hold_separators(tmp_path):
    labels = {"b": "Week 1: plan, draft", "f": "Hand-in"}
    graph = paper_example()
    graph = replace(graph, vertices=[replace(v, label=labels.get(v.id)) for v in graph.vertices])
    for text in (
        "Ann: s -> week 1: plan, draft -> Hand-in -> t\n",
        'Ann,s,"Week 1: plan, draft",hand-in,t\n',
    ):
        assert read(tmp_path, text, graph) == {"Ann": ANN}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("s,b,f,t\n\ns,x,t\n", 'row 3: the graph has no vertex "x"'),
        ("s -> b\nss -> b -> f\n", 'row 2: the graph has no vertex "ss"; did you mean "s"'),
        ("name,step 1,step 2,step 3\nAnn,s,b\nBo,s,b,ff\n", 'row 3: the graph has no vertex "ff"'),
        ("person,vertex\nAnn,s\nAnn,zz\nAnn,t\n", 'row 3: the graph has no vertex "zz"'),
        ("person,vertex\nAnn,zz\nAnn,s\n", 'row 2: the graph has no vertex "zz"'),
        ("x -> y\ns -> b\n", 'row 1: the graph has no vertex "x -> y"'),
        ("s,bb\ns,aa\n", 'row 1: the graph has no vertex "bb"'),
        ("Ann,zz\nAnn,b\nAnn,f\n", 'row 1: the graph has no vertex "zz"'),
        ("x,y\nu,v\n", "row 2: no vertex of the graph"),
        ("\n# nothing\n", "holds no walk"),
    ],
)
def test_an_unknown_vertex_is_named_with_its_row(tmp_path, text, message):
    with pytest.raises(InputError, match=f"walks.txt: .*{message}"):
        read(tmp_path, text)
