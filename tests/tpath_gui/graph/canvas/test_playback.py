from dataclasses import replace
from itertools import combinations, pairwise

import pytest
from PySide6.QtCore import Qt

from solver import Arc, Instance, Plan, Vertex, simulate
from solver.generators import generate
from tpath_gui.graph.document import edits
from tpath_gui.layout import lay_out, quick_layout
from tpath_gui.picture.drawing import Drawing
from tpath_gui.picture.playback.chips import arrange
from tpath_gui.picture.playback.painting import agent_point
from tpath_gui.picture.playback.timeline import Timeline


def stills(instance, plan=None):
    timeline = Timeline(instance, simulate(instance, plan))
    return [timeline.frame(time) for time in timeline.stops]


def pair(*arcs, **settings):
    return Instance([Vertex("s", x=0, y=0), Vertex("t", x=200, y=0)], arcs, "s", "t", **settings)


def test_the_four_phases_at_a_vertex(paper):
    weigh, plan, judge, move = (frame for frame in stills(paper) if frame.step == 1)
    assert [each.text for each in weigh.sums] == ["2 + ½·10 = 7", "10 + ½·10 = 15"]
    assert not any(each.chosen for each in weigh.sums)
    assert (plan.intended, plan.sums[0].chosen) == (("bf", "ft"), True)
    assert (judge.note, judge.lost) == ("7 ≤ β·r = 18", ())
    assert (move.vertex, move.walked, move.lost) == ("f", ("sb", "bf"), ("be",))
    assert "b → e is now out of reach" in move.caption.text


def test_a_dropped_plan_and_the_true_cost(paper):
    frames = stills(paper, Plan(("bf",), ("ab",)))
    turn = next(frame for frame in frames if frame.dropped)
    assert (turn.dropped, turn.intended) == (("ad", "dt"), ("ab", "be", "et"))
    assert turn.caption.text.startswith("It drops its plan a → d → t")
    assert frames[-1].caption.detail == "True cost 31; the cheapest possible is 26."
    assert frames[-1].caption.tone == "good"


def test_long_names_are_not_chained_with_arrows(paper):
    named = replace(paper, vertices=[replace(v, label=f"Week: {v.id}") for v in paper.vertices])
    turn, _, move = [frame for frame in stills(named, Plan(("bf",), ("ab",))) if frame.step == 1][1:]
    assert (
        turn.caption.text == "It drops its plan to go via “Week: d”: going via “Week: b” now feels cheaper."
    )
    assert turn.caption.detail == "“Week: b”: 1 + ½·20 = 11   |   “Week: d”: 8 + ½·8 = 12"
    assert move.caption.text == "It takes the arc to “Week: b” and pays 1."


def test_giving_up(paper):
    *_, judge, end = stills(replace(paper, reward=31))
    assert (judge.note, judge.caption.tone) == ("16 > β·r = 15.5", "bad")
    assert (end.vertex, end.caption.text) == ("s", "The agent gives up at s.")
    assert stills(pair())[-1].caption.text == "The agent gives up at s: no path leads to t."
    assert [frame.phase for frame in stills(replace(pair(), goal="s"))] == ["end"]


def test_ties_are_told_and_many_arcs_are_counted():
    frames = stills(pair(*(Arc("s", "t", f"e{i}", max(i, 1)) for i in range(9))))
    assert [frame.phase for frame in frames] == ["weigh", "plan", "move", "end"]
    assert (len(frames[0].sums), frames[0].more) == (4, 5)
    assert "tie with s → t, and the earlier arc wins" in frames[1].caption.text


def test_a_frame_depends_on_the_time_alone(paper):
    timeline, drawing = Timeline(paper, simulate(paper)), Drawing(paper)
    times = [timeline.duration * i / 2000 for i in range(2001)]
    frames = [timeline.frame(time) for time in times]
    assert frames[::-1] == [timeline.frame(time) for time in reversed(times)]
    points = [agent_point(drawing, frame) for frame in frames]
    assert max(abs(a - b) for a, b in pairwise(points)) < 10
    assert all(timeline.frame(time, motion=False) in stills(paper) for time in times[::20])


@pytest.mark.parametrize("family", ["layered", "course", "fan", "k-sum"])
def test_sums_do_not_cover_each_other(family):
    drawing = Drawing(lay_out(generate(family)))
    for frame in stills(drawing.instance):
        chips = arrange(drawing, 0, frame.vertex, tuple((each.arc, each.text) for each in frame.sums), 1.0)
        boxes = [drawing.nodes[frame.vertex].box, *(chip.box for chip in chips)]
        assert not any(a.meets(b) for a, b in combinations(boxes, 2))


def test_playing_runs_to_the_end_and_escape_leaves_it(user):
    player = user.canvas.player
    user.canvas.set_walk(simulate(user.graph))
    before = user.picture()
    player.set_speed(200)
    player.play()
    user.qtbot.waitUntil(lambda: not player.playing)
    assert player.frame.phase == "end"
    assert not user.sees(before)
    user.key(Qt.Key.Key_Escape)
    assert user.sees(before)


def test_a_rename_reaches_the_caption_without_stopping_playback(user):
    user.canvas.set_walk(simulate(user.graph))
    user.canvas.player.to_start()
    user.document.edit("Rename", edits.rename(user.graph, "s", "Monday"))
    assert user.canvas.player.frame.caption.text == "At Monday the agent weighs 3 arcs."


def test_the_agent_stays_in_view_on_a_large_graph(open_canvas):
    user = open_canvas(quick_layout(generate("stages", stages=40)))
    canvas = user.canvas
    canvas.set_walk(simulate(user.graph))
    for i in range(300):
        canvas.player.seek(canvas.player.timeline.duration * i / 299)
        assert canvas.rect().contains(canvas.to_widget(agent_point(canvas.drawing, canvas.player.frame)))
    assert canvas.zoom > 0.5
