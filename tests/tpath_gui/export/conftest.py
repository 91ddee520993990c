from itertools import pairwise

import pytest

from solver import Arc, Instance, Plan, Vertex
from tpath_gui.export.request import FORMATS, Options, Request


@pytest.fixture
def plan(paper):
    """One of the two best plans for the paper's example."""
    key = {(arc.source, arc.target): arc.key for arc in paper.arcs}
    return Plan(delete=(key["b", "f"],), add=(key["a", "b"],))


@pytest.fixture
def ask(qapp, paper, plan):
    """Makes requests, for the paper's example unless another instance is given."""

    def make(name, instance=None, **options):
        return Request(instance or paper, None if instance else plan, FORMATS[name], Options(**options))

    return make


@pytest.fixture
def awkward():
    """A path of vertices whose names could be taken for markup, numbers or keywords."""
    names = ["<b>", 'a"b\\', "50%_$x", "=1+1", "007", "node", "任务", "&amp;"]
    vertices = [Vertex(name, x=150.0 * i, y=0.0) for i, name in enumerate(names)]
    arcs = [Arc(a, b, f"e{i}", 1) for i, (a, b) in enumerate(pairwise(names))]
    return Instance(vertices, arcs, names[0], names[-1], title="<i>title</i> & more")


@pytest.fixture
def chain():
    """Makes a path of so many arcs, each so many points long."""

    def make(length, step=120.0):
        vertices = [Vertex(f"v{i}", x=step * i, y=step * (i % 2)) for i in range(length + 1)]
        arcs = [Arc(f"v{i}", f"v{i + 1}", f"e{i}") for i in range(length)]
        return Instance(vertices, arcs, "v0", f"v{length}")

    return make
