"""What the agent would do on a drawing, and the plain words for it. No Qt, so a child process can run it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from solver import InputError, Instance, Plan, Walk, simulate
from solver.agent import Agent, Step
from solver.agent.walk import spread, trace
from solver.analysis.intervals import Interval, brief_beta, name_intervals, name_range, who_fails
from solver.analysis.words import name_number
from solver.formats.choices import LISTED_TASK
from solver.model.indexed import IndexedGraph
from solver.model.numbers import Number, format_number
from solver.model.settings import AgentSettings
from solver.model.validation import Fault, faults
from solver.runtime.collector import collector_paused
from tpath_gui.layout.sizes import shortened
from tpath_gui.notices import Tone, Verdict
from tpath_gui.text import counted, sentence

NO_REWARD = "With no reward, the agent cannot give up, however hard the way."

_MOST_NAMED = 2
_LONGEST_NAMES = 50
_LONGEST_VERTEX_NAME = 28


@dataclass(frozen=True)
class Assessment:
    """What the agent does on a drawing: either a walk, or the faults that prevent one.

    `failing` is who in the range of β does not complete. `tied` says that any tied arc may win, and the
    agent meets a tie. `skipped_tasks` is the sentence from the function of that name.
    """

    walk: Walk | None = None
    faults: tuple[Fault, ...] = ()
    failing: tuple[Interval, ...] = ()
    tied: bool = False
    skipped_tasks: str = ""


def assess(instance: Instance, plan: Plan | None = None) -> Assessment:
    """Follow the agent on a drawing, after the edits of a plan if one is given."""
    with collector_paused():
        try:
            graph = IndexedGraph(instance if plan is None else instance.edited(plan))
        except InputError:
            return Assessment(faults=tuple(faults(instance)))
        agent = Agent(graph, graph.present)
        tied = instance.ties == "any" and any(len(arcs) > 1 for arcs in agent.reachable_favourites().values())
        walk = trace(agent)
        return Assessment(
            walk, failing=who_fails(graph), tied=tied, skipped_tasks=skipped_tasks(instance, walk)
        )


def verdict(instance: Instance, assessment: Assessment) -> Verdict:
    """The verdict line. What matters most comes first: a task list, the range, then the agent on show."""
    if assessment.walk is None:
        return _unfinished(instance, assessment.faults)
    said = _for_agent(instance, assessment.walk, assessment.tied)
    if instance.beta_range:
        said = _for_range(instance.agent_settings, assessment.failing, said)
    if assessment.skipped_tasks:
        detail = f"If all are required, open the list as a schedule. {said.text} {said.detail}"
        said = replace(said, tone=_at_best_warning(said.tone), text=assessment.skipped_tasks, detail=detail)
    return said


def caveats(instance: Instance, plan: Plan | None, walk: Walk | None = None) -> Iterator[str]:
    """Sentences, for a command to print, on what a success does not mean. `walk` saves a simulation."""
    if plan is not None and not plan.edits and instance.reward is None:
        yield NO_REWARD
    if not _listed_tasks(instance):
        return
    skipped = skipped_tasks(instance, walk or simulate(instance, plan))
    if skipped:
        yield f"{skipped} A graph offers alternatives; if all are required, use `tpath schedule`."


def skipped_tasks(instance: Instance, walk: Walk) -> str:
    """A sentence, if the graph was read from a list of tasks and the walk leaves some out."""
    tasks = _listed_tasks(instance)
    if not tasks:
        return ""
    visited = {instance.start, *(instance.arc[key].target for key in walk.path)}
    skipped = tasks - visited
    if not skipped:
        return ""
    return f"The walk skips {len(skipped):,} of {counted(len(tasks), 'task')}."


def name_in_sentence(instance: Instance, vertex: str) -> str:
    """A vertex's name within a sentence: not too long, and quoted if it has several words."""
    name = shortened(instance.vertex[vertex].name, _LONGEST_VERTEX_NAME)
    if " " in name:
        return f"“{name}”"
    return name


def uncapitalised(text: str) -> str:
    """A sentence made fit to continue another."""
    return text[0].lower() + text[1:]


def _listed_tasks(instance: Instance) -> set[str]:
    """The vertices that were read from a list of tasks."""
    return {vertex.id for vertex in instance.vertices if vertex.extra.get(LISTED_TASK) is True}


def _at_best_warning(tone: Tone) -> Tone:
    return "bad" if tone == "bad" else "warning"


def _for_range(agent: AgentSettings, failing: tuple[Interval, ...], on_show: Verdict) -> Verdict:
    """The verdict on a range of β. That on the agent on show becomes its detail."""
    who = name_range(agent.served)
    detail = f"At β = {brief_beta(agent.beta)}, {uncapitalised(on_show.text)} {on_show.detail}"
    if not failing:
        tone: Tone = "good" if on_show.tone == "good" else "warning"
        return Verdict(tone, f"Everyone with {who} completes.", detail)
    if failing == (Interval(*agent.served, True, True),):
        text = f"No one with {who} completes."
    else:
        text = f"Some in the range fail: {name_intervals(failing)}."
    said = Verdict(_at_best_warning(on_show.tone), text, detail)
    offered = _next_failing_beta(failing, agent.beta)
    if offered is None:
        return said
    return replace(said, offer=f"Show β = {brief_beta(offered)}", beta=offered)


def _next_failing_beta(failing: tuple[Interval, ...], beta: Number) -> Number | None:
    """A β from the next failing interval after this one's, so that click after click goes round them all."""
    others = [interval for interval in failing if beta not in interval]
    if not others:
        return None
    following = next((interval for interval in others if interval.high > beta), others[0])
    return following.member()


def _for_agent(instance: Instance, walk: Walk, tied: bool) -> Verdict:
    """The verdict on the walk of the agent on show."""
    goal = name_in_sentence(instance, instance.goal or "")
    if walk.outcome == "abandoned" and walk.last_step:
        return _gives_up(instance, walk.last_step, walk.limit, goal)
    if walk.missed:
        return _skips_critical_arcs(instance, walk, goal, tied)
    crossed = tuple(key for key in walk.path if instance.arc[key].critical)
    if not crossed:
        return Verdict("good", f"The agent reaches {goal}.", _cost(walk))
    over = _named_arcs(instance, crossed)
    if not over:
        over = "every critical arc" if len(crossed) > 1 else "the critical arc"
    return Verdict("good", f"The agent reaches {goal} over {over}.", _cost(walk))


def _gives_up(instance: Instance, step: Step, limit: Number | None, goal: str) -> Verdict:
    place = name_in_sentence(instance, step.vertex)
    perceived = step.options[0].perceived if step.options else None
    if perceived is None or limit is None:
        return Verdict("bad", f"The agent gives up at {place}: no path leads to {goal}.")
    why = f"Going on feels like {name_number(perceived)}, above β·r = {name_number(limit)}."
    return Verdict("bad", f"The agent gives up at {place}.", why)


def _skips_critical_arcs(instance: Instance, walk: Walk, goal: str, tied: bool) -> Verdict:
    opening = f"The agent reaches {goal} but skips"
    if tied:
        opening = f"On a tie the agent may reach {goal} but skip"
    named = _named_arcs(instance, walk.missed_in_turn)
    if named:
        return Verdict("warning", f"{opening} {named}.", _cost(walk))
    which = "The first is" if len(walk.missed) > 1 else "It is"
    detail = f"{which} {instance.arc_name(walk.missed_in_turn[0])}. {_cost(walk)}"
    return Verdict("warning", f"{opening} {counted(len(walk.missed), 'critical arc')}.", detail)


def _cost(walk: Walk) -> str:
    """A sentence on what the agent pays, against the cheapest path."""
    over_ties = spread(walk)
    if over_ties:
        return over_ties
    paid = format_number(walk.cost)
    cheapest = format_number(walk.cheapest or 0)
    if paid == cheapest:
        return f"It pays {paid}, the least possible."
    return f"It pays {paid}; the least is {cheapest}."


def _named_arcs(instance: Instance, keys: tuple[str, ...]) -> str:
    """Critical arcs by name, or an empty text if that would not fit on the line."""
    if len(keys) > _MOST_NAMED:
        return ""
    names = " and ".join(map(instance.arc_name, keys))
    if len(names) > _LONGEST_NAMES:
        return ""
    if len(keys) > 1:
        return f"the critical arcs {names}"
    return f"the critical arc {names}"


def _unfinished(instance: Instance, found: tuple[Fault, ...]) -> Verdict:
    """The verdict on a drawing that no agent can walk yet: what it lacks, and how to add that."""
    if not instance.vertices:
        return Verdict("plain", "The graph is empty.", "Double-click the canvas to add a vertex.")
    about_arcs = [fault.message for fault in found if fault.arcs]
    if about_arcs:
        return Verdict("bad", " ".join(map(sentence, about_arcs)))
    if instance.start is None and instance.goal is None:
        return Verdict("plain", "The agent needs a start and a goal.", "Select a vertex and press S or G.")
    if instance.start is None:
        return Verdict("plain", "The agent needs a start.", "Select a vertex and press S.")
    return Verdict("plain", "The agent needs a goal.", "Select a vertex and press G.")
