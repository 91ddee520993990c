"""What the agent would do on a drawing, and the plain words for it. No Qt, so a child process can run it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from solver import InputError, Instance, Plan, Walk, simulate
from solver.agent import Agent
from solver.agent.walk import spread, trace
from solver.analysis.intervals import Interval, brief_beta, name_intervals, name_range, who_fails
from solver.analysis.words import name_number
from solver.formats.choices import LISTED_TASK
from solver.model.indexed import IndexedGraph
from solver.model.numbers import format_number
from solver.model.validation import Fault, faults
from solver.runtime.collector import collector_paused
from tpath_gui.layout.sizes import shortened
from tpath_gui.notices import Tone, Verdict
from tpath_gui.text import counted, sentence

NO_REWARD = "With no reward, the agent cannot give up, however hard the way."

_MOST_NAMED = 2
_LONGEST_NAMES = 50


@dataclass(frozen=True)
class Assessment:
    """Either a walk, or the faults that prevent one. `failing` is who in the range does not complete."""

    walk: Walk | None = None
    faults: tuple[Fault, ...] = ()
    failing: tuple[Interval, ...] = ()
    tied: bool = False
    skipped_tasks: str = ""


def assess(instance: Instance, plan: Plan | None = None) -> Assessment:
    with collector_paused():
        try:
            graph = IndexedGraph(instance if plan is None else instance.edited(plan))
        except InputError:
            return Assessment(faults=tuple(faults(instance)))
        agent = Agent(graph, graph.present)
        tied = instance.ties == "any" and any(len(arcs) > 1 for arcs in agent.reachable_favourites().values())
        walk = trace(agent)
        return Assessment(walk, (), who_fails(graph), tied, skipped_tasks(instance, walk))


def verdict(instance: Instance, assessment: Assessment) -> Verdict:
    """What matters most comes first: a task list, then the range, then the agent on show."""
    walk = assessment.walk
    if walk is None:
        return _unfinished(instance, assessment.faults)
    said = _for_one(instance, walk, assessment.tied)
    if instance.beta_range:
        said = _for_range(instance, assessment.failing, said)
    if skipped := assessment.skipped_tasks:
        advice = "If all are required, open the list as a schedule."
        tone: Tone = "bad" if said.tone == "bad" else "warning"
        said = replace(said, tone=tone, text=skipped, detail=f"{advice} {said.text} {said.detail}")
    return said


def caveats(instance: Instance, plan: Plan | None, walk: Walk | None = None) -> Iterator[str]:
    """For a command: what a success does not mean. `walk` saves a simulation."""
    if plan is not None and not plan.edits and instance.reward is None:
        yield NO_REWARD
    if any(vertex.extra.get(LISTED_TASK) is True for vertex in instance.vertices) and (
        skipped := skipped_tasks(instance, walk or simulate(instance, plan))
    ):
        yield f"{skipped} A graph offers alternatives; if all are required, use `tpath schedule`."


def skipped_tasks(instance: Instance, walk: Walk) -> str:
    """A sentence, if the graph was read from a list of tasks and the walk leaves some out."""
    if not (tasks := {vertex.id for vertex in instance.vertices if vertex.extra.get(LISTED_TASK) is True}):
        return ""
    skipped = tasks.difference([instance.start], (instance.arc[key].target for key in walk.path))
    return f"The walk skips {len(skipped):,} of {counted(len(tasks), 'task')}." * bool(skipped)


def _for_range(instance: Instance, failing: tuple[Interval, ...], one: Verdict) -> Verdict:
    assert instance.beta_range is not None
    beta, everyone = instance.beta, name_range(instance.beta_range)
    detail = f"At β = {brief_beta(beta)}, {uncapitalised(one.text)} {one.detail}"
    if not failing:
        return Verdict(
            "good" if one.tone == "good" else "warning", f"Everyone with {everyone} completes.", detail
        )
    if failing == (Interval(*instance.beta_range, True, True),):
        text = f"No one with {everyone} completes."
    else:
        text = f"Some in the range fail: {name_intervals(failing)}."
    said = Verdict("bad" if one.tone == "bad" else "warning", text, detail)
    # Click after click goes round them all.
    if not (others := [each for each in failing if beta not in each]):
        return said
    shown = next((each for each in others if each.high > beta), others[0]).member()
    return replace(said, offer=f"Show β = {brief_beta(shown)}", beta=shown)


def _for_one(instance: Instance, walk: Walk, tied: bool) -> Verdict:
    goal = called(instance, instance.goal or "")
    if walk.outcome == "abandoned" and (step := walk.last_step):
        place = called(instance, step.vertex)
        perceived = step.options[0].perceived if step.options else None
        if perceived is None or walk.limit is None:
            return Verdict("bad", f"The agent gives up at {place}: no path leads to {goal}.")
        feels, limit = name_number(perceived), name_number(walk.limit)
        return Verdict(
            "bad", f"The agent gives up at {place}.", f"Going on feels like {feels}, above β·r = {limit}."
        )
    cheapest = format_number(walk.cheapest or 0)
    paid = format_number(walk.cost)
    cost = spread(walk) or (
        f"It pays {paid}, the least possible."
        if paid == cheapest
        else f"It pays {paid}; the least is {cheapest}."
    )
    if walk.missed:
        agent, verb = ("On a tie the agent may reach", "skip") if tied else ("The agent reaches", "skips")
        if named := _named(instance, walk.missed_in_turn):
            return Verdict("warning", f"{agent} {goal} but {verb} {named}.", cost)
        name = instance.arc_name(walk.missed_in_turn[0])
        first = f"{'The first is' if len(walk.missed) > 1 else 'It is'} {name}."
        missed = counted(len(walk.missed), "critical arc")
        return Verdict("warning", f"{agent} {goal} but {verb} {missed}.", f"{first} {cost}")
    crossed = tuple(key for key in walk.path if instance.arc[key].critical)
    if not crossed:
        return Verdict("good", f"The agent reaches {goal}.", cost)
    over = _named(instance, crossed) or ("every critical arc" if len(crossed) > 1 else "the critical arc")
    return Verdict("good", f"The agent reaches {goal} over {over}.", cost)


def called(instance: Instance, vertex: str) -> str:
    """A vertex's name within a sentence: not too long, and quoted if it has several words."""
    name = shortened(instance.vertex[vertex].name, 28)
    return f"“{name}”" if " " in name else name


def uncapitalised(text: str) -> str:
    return text[0].lower() + text[1:]


def _named(instance: Instance, keys: tuple[str, ...]) -> str:
    """Critical arcs by name, or an empty text if that would not fit on the line."""
    names = " and ".join(map(instance.arc_name, keys[:_MOST_NAMED]))
    fits = len(keys) <= _MOST_NAMED and len(names) <= _LONGEST_NAMES
    return f"the critical arc{'s' * (len(keys) > 1)} {names}" if fits else ""


def _unfinished(instance: Instance, found: tuple[Fault, ...]) -> Verdict:
    if not instance.vertices:
        return Verdict("plain", "The graph is empty.", "Double-click the canvas to add a vertex.")
    if broken := [fault.message for fault in found if fault.arcs]:
        return Verdict("bad", " ".join(map(sentence, broken)))
    if instance.start is None and instance.goal is None:
        return Verdict("plain", "The agent needs a start and a goal.", "Select a vertex and press S or G.")
    role = "start" if instance.start is None else "goal"
    return Verdict("plain", f"The agent needs a {role}.", f"Select a vertex and press {role[0].upper()}.")
