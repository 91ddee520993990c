"""Why a plan has an edit: what goes wrong when that one edit is left out."""

from dataclasses import dataclass, replace
from itertools import accumulate

from solver.agent import Agent, Step, Walk, simulate
from solver.analysis.intervals import Interval, format_beta, name_intervals, who_fails
from solver.analysis.probing import plan_of
from solver.analysis.words import cite_arc, cite_arcs, cite_vertex, name_number
from solver.errors import InputError
from solver.model.indexed import IndexedGraph
from solver.model.instance import Instance, Plan
from solver.model.numbers import Number, quote


@dataclass(frozen=True)
class Reason:
    """`walk` is what the agent does with every edit of the plan but `edit`.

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
        """In plain words, with the instance's present names."""
        if self.step is None:
            return "The plan also works without this edit."
        subject = "Without this edit the agent"
        if self.beta is not None:
            needed = name_intervals(self.needed_by)
            subject = f"Needed for {needed}. Without it, the agent with β = {format_beta(self.beta)}"
        if self.step.taken is None:
            return f"{subject} would {self._giving_up(instance)}.{self._remedy(instance)}"
        choice = f"take {cite_arc(instance, self.step.taken)}, {self._comparison(instance, self.step)}"
        verb = "might" if self.step.tied and instance.ties == "any" else "would"
        if self.walk.outcome == "abandoned":
            ending = f"then {self._giving_up(instance)}"
        elif self.walk.missed == (self.wanted,):
            ending = "so skip that critical arc"
        else:
            arcs = f"arc{'s' * (len(self.walk.missed) > 1)} {cite_arcs(instance, self.walk.missed_in_turn)}"
            ending = f"skip the critical {arcs}"
        return f"{subject} {verb} {choice}, and {ending}.{self._remedy(instance)}"

    def _giving_up(self, instance: Instance) -> str:
        last = self.walk.steps[-1]
        place = cite_vertex(instance, last.vertex)
        perceived = last.options[0].perceived if last.options else None
        if perceived is None or self.walk.limit is None:
            return f"give up at {place}, with no way to the goal"
        feels, limit = name_number(perceived), name_number(self.walk.limit)
        return f"give up at {place}, where going on feels like {feels}, above β·r = {limit}"

    def _comparison(self, instance: Instance, step: Step) -> str:
        taken = f"perceived {name_number(step.options[0].perceived or 0)}"
        rival = next((option for option in step.options if option.arc == self.wanted), None)
        if rival is None:
            return taken
        name = cite_arc(instance, rival.arc)
        if rival.perceived is None:
            return f"as {name} would lead nowhere"
        if rival.arc in step.tied:
            return f"{taken} just like {name}{' but earlier in the tie order' * (instance.ties == 'order')}"
        return f"{taken} against {name_number(rival.perceived)} for {name}"

    def _remedy(self, instance: Instance) -> str:
        """How the edit helps, unless it simply removes the arc that tempts."""
        assert self.step is not None and self.wanted is not None and self.wanted_perceived is not None
        if self.edit == self.step.taken:
            return ""
        perceived = name_number(self.wanted_perceived)
        if self.edit == self.wanted:
            return f" The added arc is perceived as {perceived}, and the agent takes it."
        if instance.arc[self.edit].auxiliary:
            wanted = cite_arc(instance, self.wanted)
            effect = "is a lure: never walked, it makes" if self.lure else "makes"
            return f" The added arc {effect} {wanted} feel like {perceived}."
        return " The deletion cuts the way that the agent would count on from there."


def why_edit(instance: Instance, plan: Plan, edit: str) -> Reason:
    """Explain one edit of a plan that works. For a range, it prefers the instance's own β as the example."""
    if edit not in plan.edits:
        raise InputError(f"the plan does not edit arc {quote(edit)}")
    rest = plan_of(instance, set(plan.edits) - {edit})
    if instance.beta_range is None:
        return _for_one(instance, plan, rest, edit)
    if not (needed_by := who_fails(IndexedGraph(instance.edited(rest)))):
        return Reason(edit, simulate(instance, rest))
    beta = instance.beta if any(instance.beta in each for each in needed_by) else needed_by[0].member()
    return replace(_for_one(replace(instance, beta=beta), plan, rest, edit), beta=beta, needed_by=needed_by)


def _for_one(instance: Instance, plan: Plan, rest: Plan, edit: str) -> Reason:
    graph = IndexedGraph(instance.edited(plan))
    guided, arcs = Agent(graph, graph.present), graph.instance.arcs
    total = sum(arc.critical for arc in arcs)
    # The critical arcs that the guided agent is sure to cross from each vertex; below zero if it may abandon.
    ahead = [-total - 1] * len(graph.ids)
    ahead[graph.goal] = 0
    for u in range(graph.goal - 1, graph.start - 1, -1):
        tied = guided.choices(u)
        ahead[u] = min((arcs[e].critical + ahead[graph.head[e]] for e in tied), default=ahead[u])
    if ahead[graph.start] < total:
        raise InputError("the plan does not work, even with all its edits")
    walk = simulate(instance, rest)
    if walk.outcome == "complete":
        return Reason(edit, walk)
    number = {name: v for v, name in enumerate(graph.ids)}
    crossed = accumulate((instance.arc[key].critical for key in walk.path), initial=0)
    savable = [
        s for s, behind in zip(walk.steps, crossed, strict=False) if behind + ahead[number[s.vertex]] == total
    ]
    perceived, wanted = min(guided.perceptions(number[savable[-1].vertex]))
    lure = edit in plan.add and all(arcs[e].key != edit for e in guided.path())
    return Reason(edit, walk, savable[-1], arcs[wanted].key, graph.unscaled(perceived, graph.q), lure)
