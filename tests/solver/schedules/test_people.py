import random
from dataclasses import replace
from fractions import Fraction

import pytest

import solver
from solver import InputError
from solver.schedules import Period, Schedule, Task, simulate, solve, spread, unfold, without_each, words
from solver.schedules.fixed.unfolding import count_arcs, step_within
from tests.solver.schedules import plain

COURSE = Schedule([Period()] * 10, [Task(hours=hours) for hours in (3, 5, 6, 8, 4, 10, 12, 15)])


def in_thirds(schedule):
    tasks = [replace(task, hours=Fraction(task.hours, 3)) for task in schedule.tasks]
    return replace(schedule, tasks=tasks, reward=schedule.reward and Fraction(schedule.reward, 2))


def samples(count):
    rng = random.Random(count)
    for number in range(count):
        schedule = plain.small(rng)
        yield schedule if number % 4 else replace(in_thirds(schedule), step=rng.choice((None, "1/2")))


def test_the_spread_covers_every_beta_of_the_range():
    for schedule in samples(120):
        walks, found = plain.Model(schedule).walks(), spread(schedule)
        longest = max(map(len, walks.values()))
        hours = [[work[p] for work in walks.values() if len(work) > p] for p in range(longest)]
        assert (found.least, found.most) == (tuple(map(min, hours)), tuple(map(max, hours))), schedule
        assert found.peak == plain.peak(schedule)
        assert found.worst.work == plain.Model(schedule).work(found.worst.beta)
        for beta, work in walks.items():
            if beta != found.finish_from:
                finishes = found.finish_from is not None and beta > found.finish_from
                assert finishes == (len(work) == len(schedule.periods))


def test_a_long_schedule_is_followed_exactly():
    tasks = [Task(hours=9 + t % 5, whole=t % 4 == 1, waits_for=(t,) if t % 5 == 3 else ()) for t in range(12)]
    schedule = Schedule([Period(busy=p % 3) for p in range(6)], tasks).with_deadlines([(5, 3)])
    model = plain.Model(schedule)
    for beta in (Fraction(1, 2), Fraction(7, 9), 1):
        assert simulate(schedule, beta).work == model.work(beta)


def test_the_agent_takes_the_same_walk_on_the_unfolded_graph():
    for schedule in samples(80):
        if spread(schedule).obstacle:
            with pytest.raises(InputError, match="nobody could keep"):
                unfold(schedule)
            continue
        for beta in schedule.beta_range:
            graph, person = unfold(schedule, beta), simulate(schedule, beta)
            walk = solver.simulate(graph)
            loads = [work + period.busy for work, period in zip(person.work, schedule.periods, strict=False)]
            assert [graph.arc[key].weight for key in walk.path] == [load**2 for load in loads]
        assert len(graph.arcs) == count_arcs(schedule)
        assert len({(vertex.x, vertex.y) for vertex in graph.vertices}) == len(graph.vertices)


def test_a_large_graph_gets_a_coarser_step():
    step = step_within(COURSE, 2000)
    assert count_arcs(COURSE) > 2000 >= len(unfold(COURSE, step=step).arcs)
    assert unfold(COURSE, step=step).vertices[-1].name == "Week 10: 63 hours done"
    assert step_within(COURSE, 10) is None
    with pytest.raises(InputError, match="take a larger step"):
        unfold(replace(COURSE, step="1e-9"))


def test_plans_are_put_off():
    person = simulate(COURSE)
    assert (person.peak, person.peak_period, person.done[-1]) == (17, 10, 63)
    assert set(person.ideal) == {6, 7}
    for p, plan in enumerate(person.plans, 1):
        assert plan[:p] == person.work[:p] and sum(plan) == 63
    assert all(did < meant for did, meant in zip(person.work[:-1], person.meant, strict=False))


def test_the_words_of_a_verdict():
    assert words.verdict(COURSE, spread(COURSE)) == (
        "With no deadlines, the most biased person works 17 hours in week 10. An even pace is 6.3."
    )
    assert [each.peak for each in without_each(COURSE, [(5, 5), (6, 6), (7, 8)])] == [13, 12, 12]
    quitting = replace(COURSE, reward=100)
    assert words.outcome(quitting, spread(quitting)) == "the most biased person gives up in week 1"


def test_due_dates_are_compared_with_the_fewest_deadlines_that_match_them():
    def compared(*dues):
        given = COURSE.with_deadlines(dues)
        return words.comparison(given, spread(given).peak, solve(COURSE, deadlines=2))

    assert (
        compared((8, 10))
        == "In place of its due date, 1 deadline would give a peak of 13 hours instead of 17."
    )
    assert compared((8, 2)).startswith("Without its due date, the peak would be 17 hours instead of ")
    assert compared((6, 6)) == "Nothing was found that does better than its due date."


def test_an_even_pace_fills_up_around_other_commitments():
    periods = [Period(), Period(busy=2), Period(busy=30), Period(closed=True)]
    assert Schedule(periods, [Task(hours=10)]).even_pace == 6


@pytest.mark.parametrize(
    ("periods", "tasks", "task", "period", "cause"),
    [
        ("...", [Task("A", opens=3), Task("B", due=2), Task()], 1, 2, '"A" opens only in week 3, and tasks'),
        ("..x", [Task("A", opens=3)], 1, 3, '"A" opens only in week 3, during a break'),
        ("..", [Task("A", opens=9)], 1, 2, '"A" opens only in week 9'),
        ("x..", [Task("A", due=1)], 1, 1, "there are only breaks until then"),
        (
            ".x.",
            [Task("A"), Task("B", waits_for=[1]), Task("C", waits_for=[2])],
            3,
            3,
            'only 2 weeks to work in, and each wait takes a new week: "B" waits for "A"; "C" waits for "B"',
        ),
        ("..", [Task("A", opens=2), Task("B", waits_for=[1])], 2, 2, '"A" opens only in week 2, and each'),
    ],
)
def test_an_impossible_schedule_names_its_cause(periods, tasks, task, period, cause):
    found = spread(Schedule([Period(closed=mark == "x") for mark in periods], tasks)).obstacle
    assert (found.task, found.period) == (task, period)
    assert cause in found.message


def test_there_is_an_obstacle_exactly_when_no_way_exists():
    for schedule in samples(200):
        assert (spread(schedule).obstacle is None) == (plain.Model(schedule).rest(0, 0) is not None)
