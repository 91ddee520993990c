"""Why a plan has an edit: what goes wrong when that one edit is left out."""

from dataclasses import dataclass, replace

from solver.agent import Agent, Step, Walk, simulate
from solver.analysis.intervals import Interval, format_beta, name_intervals, who_fails
from solver.analysis.probing import plan_of
from solver.analysis.words import cite_arc, cite_arcs, cite_vertex, name_number
from solver.errors import InputError
from solver.model.indexed import IndexedGraph
from solver.model.instance import Instance, Plan
from solver.model.numbers import Number, quote
from solver.model.support import Feature, Support, features_of

_SUPPORT = Support("why_edit", "analysis", frozenset({Feature.BETA_RANGE}))


@dataclass(frozen=True)
class Reason:
    """Why a plan has one `edit`. `walk` is what the agent does with all of the plan's other edits.

    `step` is its last decision at which the whole plan would still save it, and None if the edit is not
    needed. With the whole plan it takes `wanted` there, which it then perceives as `wanted_perceived`.
    `lure` says that the edit adds an arc that the agent then does not walk.

    For a range, `needed_by` holds all who fail without the edit, and the rest is about `beta`, one of them.
    """

    edit: str
    walk: Walk
    step: Step | None = None
    wanted: str | None = None
    wanted_perceived: Number | None = None
    lure: bool = False
    beta: Number | None = None
    needed_by: tuple[Interval, ...] = ()

    def sentence(self, instance: Instance) -> str:
        """The reason in plain words, with the instance's present names."""
        if self.step is None:
            return "The plan also works without this edit."
        subject = "Without this edit the agent"
        if self.beta is not None:
            needed = name_intervals(self.needed_by)
            subject = f"Needed for {needed}. Without it, the agent with β = {format_beta(self.beta)}"
        if self.step.taken is None:
            return f"{subject} would {self._giving_up(instance)}.{self._how_it_helps(instance)}"
        choice = f"take {cite_arc(instance, self.step.taken)}, {self._comparison(instance, self.step)}"
        verb = "might" if self.step.tied and instance.ties == "any" else "would"
        return f"{subject} {verb} {choice}, and {self._consequence(instance)}.{self._how_it_helps(instance)}"

    def _consequence(self, instance: Instance) -> str:
        """What the wrong choice leads to."""
        if self.walk.outcome == "abandoned":
            return f"then {self._giving_up(instance)}"
        if self.walk.missed == (self.wanted,):
            return "so skip that critical arc"
        missed = cite_arcs(instance, self.walk.missed_in_turn)
        if len(self.walk.missed) > 1:
            return f"skip the critical arcs {missed}"
        return f"skip the critical arc {missed}"

    def _giving_up(self, instance: Instance) -> str:
        """Where the agent gives up, and why."""
        last = self.walk.steps[-1]
        place = cite_vertex(instance, last.vertex)
        perceived = last.options[0].perceived if last.options else None
        if perceived is None or self.walk.limit is None:
            return f"give up at {place}, with no way to the goal"
        limit = name_number(self.walk.limit)
        return f"give up at {place}, where going on feels like {name_number(perceived)}, above β·r = {limit}"

    def _comparison(self, instance: Instance, step: Step) -> str:
        """How the arc that the agent takes looks beside the wanted one."""
        taken = f"perceived {name_number(step.options[0].perceived or 0)}"
        rival = next((option for option in step.options if option.arc == self.wanted), None)
        if rival is None:
            return taken
        name = cite_arc(instance, rival.arc)
        if rival.perceived is None:
            return f"as {name} would lead nowhere"
        if rival.arc in step.tied:
            if instance.ties == "order":
                return f"{taken} just like {name} but earlier in the tie order"
            return f"{taken} just like {name}"
        return f"{taken} against {name_number(rival.perceived)} for {name}"

    def _how_it_helps(self, instance: Instance) -> str:
        """How the edit helps, unless it simply removes the arc that tempts."""
        assert self.step is not None and self.wanted is not None and self.wanted_perceived is not None
        if self.edit == self.step.taken:
            return ""
        perceived = name_number(self.wanted_perceived)
        if self.edit == self.wanted:
            return f" The added arc is perceived as {perceived}, and the agent takes it."
        if instance.arc[self.edit].auxiliary:
            wanted = cite_arc(instance, self.wanted)
            if self.lure:
                return f" The added arc is a lure: never walked, it makes {wanted} feel like {perceived}."
            return f" The added arc makes {wanted} feel like {perceived}."
        return " The deletion cuts the way that the agent would count on from there."


def why_edit(instance: Instance, plan: Plan, edit: str) -> Reason:
    """Explain one edit of a plan that works. For a range, it prefers the instance's own β as the example."""
    if edit not in plan.edits:
        raise InputError(f"the plan does not edit arc {quote(edit)}")
    _SUPPORT.require(features_of(instance))
    other_edits = plan_of(instance, set(plan.edits) - {edit})
    if instance.beta_range is None:
        return _reason_for_one_agent(instance, plan, other_edits, edit)

    needed_by = who_fails(IndexedGraph(instance.edited(other_edits)))
    if not needed_by:
        return Reason(edit, simulate(instance, other_edits))
    beta = instance.beta
    if not any(beta in each for each in needed_by):
        beta = needed_by[0].member()
    reason = _reason_for_one_agent(instance.without_range(beta), plan, other_edits, edit)
    return replace(reason, beta=beta, needed_by=needed_by)


def _reason_for_one_agent(instance: Instance, plan: Plan, other_edits: Plan, edit: str) -> Reason:
    """Compare the walk under the `other_edits` with the choices of the agent that the whole plan guides."""
    graph = IndexedGraph(instance.edited(plan))
    guided = Agent(graph, graph.present)
    critical_ahead = _critical_arcs_ahead(guided)
    if critical_ahead[graph.start] < len(guided.critical):
        raise InputError("the plan does not work, even with all its edits")
    walk = simulate(instance, other_edits)
    if walk.outcome == "complete":
        return Reason(edit, walk)

    number = {name: v for v, name in enumerate(graph.ids)}
    to_cross = len(guided.critical)
    last_chance = walk.steps[0]
    for step in walk.steps:
        if critical_ahead[number[step.vertex]] == to_cross:
            last_chance = step
        if step.taken is not None and instance.arc[step.taken].critical:
            to_cross -= 1

    _, wanted = min(guided.perceptions(number[last_chance.vertex]))
    is_lure = edit in plan.add and all(guided.arcs[e].key != edit for e in guided.path())
    return Reason(edit, walk, last_chance, guided.arcs[wanted].key, guided.perceived_cost(wanted), is_lure)


def _critical_arcs_ahead(agent: Agent) -> list[int]:
    """How many critical arcs the agent is sure to cross from each vertex. Negative if it may abandon."""
    graph = agent.graph
    abandons = -len(agent.critical) - 1
    ahead = [abandons] * len(graph.ids)
    ahead[graph.goal] = 0
    for u in reversed(range(graph.start, graph.goal)):
        counts = (int(e in agent.critical) + ahead[graph.head[e]] for e in agent.choices(u))
        ahead[u] = min(counts, default=abandons)
    return ahead
