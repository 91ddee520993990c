"""Whatever the input, a reader gives an instance that can be saved, or one line that says why not."""

import io
import json
import os
import random
import zipfile

import openpyxl
import pytest

from solver import InputError
from solver.formats import WRITERS, native
from solver.formats.registry import DUMPS
from tests.solver.formats import test_drawio as drawio

ROUNDS = int(os.environ.get("TPATH_FUZZ_ROUNDS", "150"))
SAMPLES = [
    'digraph g { start=a; node [shape=record]; a [label="<p> x|\\N" pos="1,2"]; a:p -> {b "c d"} '
    "[size=2.5 style=invis]; subgraph cluster_1 { edge [label=<<b>3</b>>] b -> e } /* end */ }",
    '<graphml><key id="w" for="edge" attr.name="weight" attr.type="double"><default>2</default></key>'
    '<graph><node id="a"><data key="g"><Geometry x="1" y="2" width="3"/></data>'
    '<graph><node id="b"/></graph></node>'
    '<edge id="e" source="a" target="b"><data key="w">1.5</data></edge></graph></graphml>',
    "<gexf><graph>"
    '<attributes class="node"><attribute id="0" title="cost" type="integer"/></attributes><nodes>'
    '<node id="a"><position x="1" y="2"/></node><node id="b" pid="a"><attvalues>'
    '<attvalue for="0" value="3"/></attvalues></node></nodes>'
    '<edges><edge source="a" target="b" weight="1"/></edges></graph></gexf>',
    'graph [ directed 1 beta 0.5 node [ id 0 label "a" graphics [ x 1 y 2 ] ] node [ id 1 isGroup 1 ] '
    "edge [ source 0 target 1 value 2 critical 1 ] ]",
    '{"graph": {"start": "a", "reward": 3}, "nodes": [{"id": "a", "pos": [1, 2]},'
    ' {"id": 1, "data": {"cost": 2}}],'
    ' "links": [{"source": "a", "target": 1, "value": 2, "key": 0, "edit_cost": 2}]}',
    '{"directed": false, "nodes": [{"id": 0}, {"id": 1}], "adjacency": [[{"id": 1}], [{"id": 0}]]}',
    '[{"id": "a", "duration": 1}, {"id": "b", "depends": ["a"], "duration": 2}]',
    '{"elements": [{"data": {"id": "a"}, "position": {"x": 1, "y": 2}},'
    ' {"data": {"source": "a", "target": "a"}}]}',
    "Title\n\nfrom;to;cost;critical\na;b;1,5;x\nb;c;1.200;\nTotal;;3;\n",
    'ID,Task,Duration,Predecessors,Critical\n1,a,2 days,,\n2,b,1:30,1FS+1d,x\n3,c,4 h,"1,2",\n',
    '{"Term 1": [{"id": "a", "hours": 1}], "Term 2": [{"id": "p", "after": {"or": ["a"]},'
    ' "children": [{"id": "b", "hours": {"value": 2, "unit": "h"}}]}]}',
    "Task,1-2,2-3,1-3\nStart,1/2/26,3/2/26,1/2/26\nFinish,2/2/26,4/2/26,4/2/26\nTime,2,2,4\n",
    "a b 1\nb c 2\n",
    "a -> b 3\nWeek 1 -2-> c: 1/2 critical\n",
    '---\ntitle: t\n---\ngraph LR\nsubgraph g [G]\na(["#35;"]):::k -- x --> b & c@{ label: "`*d*`" }\nend\n'
    "%% note\nb e@-.->|2| g; style b fill:#f96",
    "gantt\ndateFormat YYYY-MM-DD\nA :a, 2026-03-02, 2026-03-04\nB :crit, b, after a, 1w\nC :12h\n",
    "1 Enrol\n2 Read\n#\n1 2 3\n",
    ";a;b;c\na;0;2,5;x\nb;inf;0;1\nc;;;\n",
    "0 2 5\n0 0 1\n0 0 0\n",
    '{"names": ["a", "b"], "matrix": [[0, 2], [null, 0]]}',
    '{"title": "t", "a": {"effort": {"likely": 1}, "pred": []}, "b": {"pred": [{"id": "a"}]}}',
    '{"duration": {"a": 1, "b": 3}, "dependencies": {"b": ["a"]}}',
    '{"jobs": [{"ref": 1}, {"ref": 2}], "order": [{"from": 1, "to": 2}]}',
    "<Project><Tasks><Task><UID>1</UID><ID>1</ID><Name>all</Name><OutlineLevel>1</OutlineLevel></Task>"
    "<Task><UID>5</UID><ID>2</ID><Name>a</Name><Duration>PT8H0M0S</Duration><OutlineLevel>2</OutlineLevel>"
    "</Task><Task><UID>3</UID><ID>3</ID><Name>b</Name><Duration>PT24H0M0S</Duration>"
    "<DurationFormat>8</DurationFormat><PredecessorLink><PredecessorUID>1</PredecessorUID><Type>3</Type>"
    "</PredecessorLink></Task></Tasks></Project>",
    '<project name="p"><tasks><task id="0" name="all"><depend id="2" type="2" difference="1"/>'
    '<task id="1" name="a" duration="2"/></task><task id="2" name="b" meeting="true"/></tasks></project>',
    "Code,Title,Credits,Prerequisites,Corequisites\nCS 1,a,3-4,,CS 2\nCS 2,b,1,,CS 1\n"
    "CS 3,c,3,CS 1 and (CS 2 or 9),\n\nName,Role\nx,y\n",
    "WBS;Task;Work;Blocks;Blocked by\n1;A;;;\n1.1;B;1d 4h;C;\n1.2;C;2-3h;;\n2;D;2h;;1EA+0,5 Tage\n",
    "s;a;b\na;b;t\nb;t\n",
    drawio.file(drawio.PLAN),
    drawio.file(drawio.packed(drawio.PLAN)),
]
PIECES = [
    *(bytes([byte]) for byte in b"\"'{}[]<>\\,;:=#&|-./ \t\n\r\x00\xff"),
    *b"1e999 1e-999 nan -inf 1/0 null true -> tpath &#0; &#xD800; \\ud800 weight id x".split(),
    *"² ٣ 任 \u2028".encode().split(b" "),
    b"9" * 5000,
]
VALUES = [
    None,
    True,
    0,
    -1,
    1.5,
    1e308,
    float("nan"),
    "",
    "a",
    "1/0",
    [],
    [[]],
    [1, 2],
    {},
    {"id": []},
    10**40,
]
CHOICES = [{}] * 8 + [
    {"join": True},
    {"reverse": True},
    {"weight": "cost"},
    {"header": False},
    {"header": True, "source": "1", "target": "2"},
    {"task": "1", "predecessors": "2"},
    {"decimal": "comma"},
]


def mutated(data, rng):
    for _ in range(rng.randint(1, 3)):
        at, other, length = (
            rng.randint(0, len(data)),
            rng.randint(0, len(data)),
            rng.choice([0, 0, 1, 1, 3, 20]),
        )
        data = (
            data[:at] + rng.choice([b"", rng.choice(PIECES), data[other : other + 15]]) + data[at + length :]
        )
    return data


def with_another_value(data, rng):
    if not data or not isinstance(data, dict | list) or rng.random() < 0.1:
        return rng.choice(VALUES)
    copy = data.copy()
    key = rng.choice(list(data) if isinstance(data, dict) else range(len(data)))
    copy[key] = with_another_value(data[key], rng)
    return copy


def opens(read, data, rng):
    try:
        instance = read(data, rng.choice(["", ".json", ".csv"]), **rng.choice(CHOICES)).instance
    except InputError as error:
        assert len(str(error).splitlines()) == 1, data
        return False
    except Exception as error:
        error.add_note(repr(data))
        raise
    assert len(native.loads(native.dumps(instance)).arcs) == len(instance.arcs), data
    return True


@pytest.mark.parametrize("sample", [*range(len(SAMPLES)), *sorted(set(WRITERS.values()))])
def test_damaged_text(read, everything, sample):
    text = SAMPLES[sample] if isinstance(sample, int) else DUMPS[sample](everything)
    rng = random.Random(sample)
    assert read(text).arcs
    outcomes = {opens(read, mutated(text.encode(), rng), rng) for _ in range(ROUNDS)}
    assert outcomes == {True, False}
    if text[0] in "{[":
        for _ in range(ROUNDS):
            opens(read, json.dumps(with_another_value(json.loads(text), rng)).encode(), rng)


def test_damaged_workbooks(read):
    book, rng = openpyxl.Workbook(), random.Random(0)
    for row in (["from", "to", "cost"], ["a", "b", 1.5], ["b", 7, 2]):
        book.active.append(row)
    book.save(file := io.BytesIO())
    with zipfile.ZipFile(file) as archive:
        parts = {name: archive.read(name) for name in archive.namelist() if "docProps" not in name}
    outcomes = set()
    for _ in range(ROUNDS // 4):
        victim = rng.choice([*parts, *(name for name in parts if "sheet" in name)])
        with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
            for name, content in parts.items():
                archive.writestr(name, mutated(content, rng) if name == victim else content)
        outcomes.add(opens(read, file.getvalue(), rng))
    assert outcomes == {True, False}
