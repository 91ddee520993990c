import json

import pytest

from solver.errors import InputError
from solver.formats.choices import Ambiguous
from solver.formats.meaning.label_numbers import number_in


def drawio(*cells):
    shapes = "".join(f'<mxCell id="{v}" value="{v}" vertex="1" parent="1"/>' for v in "abc")
    layer = '<mxCell id="0"/><mxCell id="1" parent="0"/>'
    return f"<mxGraphModel><root>{layer}{shapes}{''.join(cells)}</root></mxGraphModel>"


def connector(source, target, label="", layer="1"):
    ends = f'source="{source}" target="{target}"'
    return f'<mxCell id="{source}{target}" value="{label}" edge="1" parent="{layer}" {ends}/>'


@pytest.mark.parametrize(
    ("label", "amount", "rest"),
    [
        ("A (3)", "3", "A"),
        ("A1[2.5]", "2.5", "A1"),
        ("read: 2 h", "2 h", "read"),
        ("B,4", "4", "B"),
        ("Dig\n3d", "3 d", "Dig"),
        ("cost=1/2", "1/2", ""),
        ("A - 3", "3", "A"),
        ("Read 2 papers (5)", "5", "Read 2 papers"),
        ("takes 5 days", "5 days", "takes 5 days"),
        ("12km", "12", "12km"),
    ],
)
def test_the_number_in_a_label(label, amount, rest):
    assert number_in(label)[:2] == (amount, rest)


@pytest.mark.parametrize(
    "label",
    ["e1", "CS-101", "Step 2", "x > 0", "50%", "50 %", "2nd try", "by 2026-03-02", "at 10:30", "v 1.2.3",
     "3 of 4", "1. Read", "yes"],
)  # fmt: skip
def test_labels_without_an_amount(label):
    assert number_in(label) is None


@pytest.mark.parametrize(
    "text",
    [
        'flowchart LR\na -->|"A (3)"| b\nb -->|"B (5)"| c',
        'digraph { a -> b [label="A (3)"]; b -> c [label="B: 5"] }',
        "a a\nb b\nc c\n#\na b A (3)\nb c B (5)",
        "from,to,activity\na,b,A (3)\nb,c,B (5)",
        'graph [ directed 1 edge [ source "a" target "b" label "A (3)" ] '
        'edge [ source "b" target "c" label "B=5" ] ]',
        '<graphml><graph edgedefault="directed"><edge source="a" target="b" label="A (3)"/>'
        '<edge source="b" target="c" label="B (5)"/></graph></graphml>',
        drawio(connector("a", "b", "A (3)"), connector("b", "c", "B (5)")),
    ],
)
def test_every_format_takes_the_number_in_a_label(read, text):
    got = read(text)
    assert got.text == "a>b:3 b>c:5"
    assert [arc.label for arc in got.instance.arcs] == ["A", "B"]
    assert "label" in got.notes or "activity" in got.notes
    assert read(text, weight="none").text == "a>b:1 b>c:1"


def test_bare_numbers_and_worded_labels_mix(read):
    assert read("flowchart LR\na -->|3| b\nb -->|B: 5| c").text == "a>b:3 b>c:5"


def test_a_field_of_numbers_comes_before_a_label(read):
    assert read("from,to,label,hours\na,b,Read 2 papers,7").text == "a>b:7"


def test_a_layout_weight_that_differs_from_the_label_is_a_question(read):
    assert read('digraph { a -> b [label="A (3)", weight=3] }').text == "a>b:3"
    with pytest.raises(Ambiguous):
        read('digraph { a -> b [label="A (3)", weight=100] }')


@pytest.mark.parametrize("field", ["BEND_MAP_ID", "EDGE_WIDTH", "lineOpacity", "__zOrder"])
def test_a_display_field_is_a_weight_only_on_request(read, field):
    nodes = [{"data": {"id": "a"}}, {"data": {"id": "b"}}]
    edges = [{"data": {"source": "a", "target": "b", field: 77}}]
    text = json.dumps({"elements": {"nodes": nodes, "edges": edges}})
    assert read(text).text == "a>b:1"
    assert read(text, weight=field).text == "a>b:77"


def test_a_hidden_layer_is_noted_and_can_be_left_out(read):
    layer = '<mxCell id="2" value="Draft" parent="0" visible="0"/>'
    text = drawio(connector("a", "b"), connector("b", "c"), layer, connector("a", "c", layer="2"))
    assert len(read(text).arcs) == 3
    assert 'hidden layer "Draft"' in read(text).notes
    assert read(text, skip_invisible=True).text == "a>b:1 b>c:1"


@pytest.mark.parametrize(
    "text",
    [
        "[('a', 'b', 3), ('b', 'c', 0.5)]",
        'edges = [  # all\n  ("a", "b", 3),\n  ("b", "c", 1/2),\n]',
        "  (a, b, 3),\n  (b, c, 0.5)",
        "('a', 'b', {'weight': 3}), ('b', 'c', {'weight': 0.5})",
        "{('a', 'b'): 3, ('b', 'c'): 0.5}",
        "{'a': [('b', 3)], 'b': [('c', 0.5)], 'c': []}",
        "graph = {'a': {'b': 3}, 'b': {'c': 0.5}}",
        "import networkx as nx\nG = nx.DiGraph()\nG.add_edge('a', 'b', weight=3)\n"
        "G.add_weighted_edges_from([('b', 'c', 0.5)])\nnx.draw(G)",
    ],
)
def test_python_gives_arcs(read, text):
    assert read(text).text == "a>b:3 b>c:1/2"


@pytest.mark.parametrize(
    "text",
    [
        "[('a', 'b', 3), ('b', 'c'",
        "[('a', 'b', 3, 4)]",
        "[(i, i + 1) for i in range(3)]",
        "edges = [(1, 2)]\nfor u, v in edges:\n    G.add_edge(v, u)",
        "edges = [(1, 2)]\nplaces = [(0, 0), (5, 5)]",
        "(1, 2) 3\n(2, 3) 4",
    ],
)
def test_other_python_is_refused_with_its_line(read, text):
    with pytest.raises(InputError, match=r"line \d"):
        read(text)


def test_vertices_named_by_pairs_are_not_python(read):
    assert read("(0, 0) -> (0, 1): 3").text == "(0, 0)>(0, 1):3"
