"""GraphML, GEXF and GML."""

from fractions import Fraction

import pytest

from solver import InputError

YED = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key for="node" id="d6" yfiles.type="nodegraphics"/><key for="edge" id="d10" yfiles.type="edgegraphics"/>
<graph edgedefault="directed">
 <node id="n0"><data key="d6"><y:ShapeNode><y:Geometry height="30" width="80" x="0" y="10"/>
  <y:NodeLabel>Plan<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>
 <node id="n1" yfiles.foldertype="group"><data key="d6"><y:NodeLabel>Team</y:NodeLabel></data>
  <graph edgedefault="directed">
   <node id="n1::n0"><data key="d6"><y:NodeLabel>R&amp;D</y:NodeLabel></data></node>
   <node id="n1::n1"><data key="d6"><y:NodeLabel>R&amp;D</y:NodeLabel></data></node>
   <edge id="e0" source="n1::n0" target="n1::n1"><data key="d10"><y:EdgeLabel>4</y:EdgeLabel></data></edge>
  </graph></node>
 <edge id="e0" source="n0" target="n1::n0"><data key="d10"><y:EdgeLabel>2.5</y:EdgeLabel></data></edge>
</graph></graphml>"""


def graphml(keys, body):
    return f'<graphml>{keys}\n<graph><node id="a"/><node id="b"/>\n{body}</graph></graphml>'


def test_yed_labels_positions_and_groups(read):
    got = read(YED, ".json")
    assert got.arcs == [("R&D", "R&D", 4), ("Plan", "R&D", 2.5)]
    assert len(got.names) == 3 and '1 group is left out ("Team")' in got.notes
    assert (got.instance.vertex["n0"].x, got.instance.vertex["n0"].y) == (40, 25)


def test_graphml_defaults_apply(read):
    keys = (
        '<key id="d0" for="edge" attr.name="Cost" attr.type="double"><default>0.7</default></key>'
        '<key id="d1" attr.name="locked" attr.type="boolean"><default>true</default></key>'
    )
    own = '<data key="d0">2</data><data key="d1">False</data>'
    got = read(graphml(keys, f'<edge source="a" target="b"/><edge source="a" target="b">{own}</edge>'))
    assert [(arc.weight, arc.locked) for arc in got.instance.arcs] == [(Fraction(7, 10), True), (2, False)]


def test_igraph_names_and_vertex_costs(read):
    keys = '<key id="v_name" for="node" attr.name="name"/><key id="t" for="node" attr.name="run_s"/>'
    node = '<node id="n0"><data key="v_name">Ship</data><data key="t">5e-1</data></node>'
    edges = '<edge source="a" target="n0"/><edge source="b" target="n0" directed="false"/>'
    text = graphml(keys, node + edges)
    assert '"run_s"' in read(text).notes and "1 undirected edge" in read(text).notes
    assert read(text, weight="run_s").arcs == read(text, vertex_weight="run_s").arcs
    assert read(text, vertex_weight="run_s").arcs == [("a", "Ship", 0.5), ("b", "Ship", 0.5)]


def test_gexf_defaults_mixed_edges_and_a_wrong_namespace(read):
    got = read(
        """\n<?xml version="1.0" encoding="ISO-8859-1"?><gexf xmlns:viz="http:///viz">
        <graph defaultedgetype="directed">
        <attributes class="edge"><attribute id="0" title="critical" type="boolean"><default>true</default>
        </attribute></attributes>
        <nodes><node id="1.0" label="é"><viz:position x="1" y="2"/></node><node id="2.0"/></nodes>
        <edges><edge source="1.0" target="2.0" weight="4.56"/>
        <edge source="2.0" target="1.0" type="undirected">
        <attvalues><attvalue for="0" value="false"/></attvalues></edge></edges></graph></gexf>""".encode(
            "latin-1"
        )
    )
    assert got.arcs == [("é", "2.0", Fraction(456, 100)), ("2.0", "é", 1)]
    assert [arc.critical for arc in got.instance.arcs] == [True, False]
    assert got.instance.vertex["1.0"].y == -2 and "1 undirected edge" in got.notes


def test_gml_with_two_candidates(read):
    text = """Creator "graph [" # comment
    graph [ directed 1 goal "0" node [ id 0 label "P&#233;" graphics [ x 1.5 y 2 ] ] node [ id 1 label "0" ]
    edge [ source 0 target 1 rate 1 data 12 ] ]"""
    with pytest.raises(InputError, match='any of "rate", "data"'):
        read(text)
    got = read(text, weight="data")
    assert got.arcs == [("Pé", "0", 12)]
    assert (got.instance.goal, got.instance.vertex["0"].x) == ("1", 1.5)
    with pytest.raises(InputError, match='"size"; those with numbers are "rate", "data"'):
        read(text, weight="size")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE g [<!ENTITY a "x"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>', "limit is 0 entities"),
        ("<graphml>" + "<graph>" * 5000, "limit of 100 levels"),
        ("graph [" + " a [" * 5000, "limit of 100 levels"),
        (graphml("", '<edge source="a" target="c"/>'), 'line 3: an arc ends at the unknown vertex "c"'),
        (graphml("", '<edge source="a"/>'), 'line 3: this <edge> has no "target"'),
        (graphml("", '<node id="a"/>'), 'line 3: two vertices have the id "a"'),
        (graphml("", "<node>"), "line 3, column .* mismatched tag"),
        ('<?xml version="1.0"?><svg/>', "holds <svg>"),
        ("graph [\n node [ id 1 ]\n edge [ source 1 ] ]", 'line 3: this block needs one "target"'),
        ("graph [\n node [ id 1", "line 2: this bracket is never closed"),
    ],
    ids=lambda value: value[-20:],
)
def test_errors(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
