"""What the Solution panel says about the state of solving."""

from typing import NamedTuple

from solver import Result
from solver.analysis import OutcomeSpan
from solver.analysis.intervals import brief_beta, name_range
from solver.analysis.words import decimals
from solver.model.numbers import Number, format_number
from solver.model.settings import AgentSettings
from tpath_gui.assessment import NO_REWARD, skipped_tasks
from tpath_gui.graph.workspace import Workspace
from tpath_gui.graph.workspace.solution import Solution
from tpath_gui.text import counted, sentence

# A fraction with a greater denominator is hard to read, so decimals follow it.
_PLAIN_DENOMINATOR = 12
_INVITATION = "Solve finds the fewest arcs to delete or add so that {} crosses every critical arc."


class SolutionText(NamedTuple):
    """The panel's title, and the sentences under it. Either may be empty."""

    title: str
    detail: str


def headline(workspace: Workspace) -> SolutionText:
    """The state of solving in words: an error, progress, the answer, or what to do next."""
    solution = workspace.solution
    result = solution.result
    if not solution.asked:
        return SolutionText("", _invitation(workspace.document.instance.agent_settings))
    if workspace.live.faults:
        return SolutionText("No plan for now", "It comes back as soon as the graph can be walked.")
    if solution.error:
        return SolutionText("Could not solve", sentence(solution.error))
    if solution.applied:
        return SolutionText("Edits applied", "Play to watch the agent, or undo to take them back.")
    if solution.catching_up:
        return _replayed(solution)
    if solution.running:
        return _progress(solution)
    if result is None:
        return SolutionText("Stopped", "No plan had been found yet.")
    if solution.stopped and result.plan is None:
        return SolutionText("Stopped", f"{result.summary()}.")
    if solution.nothing_required:
        return SolutionText("Nothing asked for yet", _what_to_ask_for(workspace))
    detail = join_lines(_proof_caveat(solution, result), _explanation(workspace, result))
    return SolutionText(result.summary(), detail)


def timing(workspace: Workspace) -> str:
    """How long the search took, if it has ended with a proof."""
    result = workspace.solution.result
    if result is None or workspace.solution.running or result.status not in ("optimal", "infeasible"):
        return ""
    if result.seconds < 0.001:
        return "Solved in under 1 ms."
    if result.seconds < 1:
        return f"Solved in {result.seconds * 1000:.0f} ms."
    return f"Solved in {result.seconds:.1f} s."


def join_lines(*lines: str) -> str:
    """The texts that are not empty, one to a line."""
    return "\n".join(line for line in lines if line)


def name_edits(cost: int, priced: bool) -> str:
    """A plan's cost, such as "3 edits", or "edits costing 3" if they are `priced` at other than 1 each."""
    if cost == 0:
        return "no edits"
    if priced:
        return f"edits costing {cost:,}"
    return counted(cost, "edit")


def _invitation(agent: AgentSettings) -> str:
    if agent.beta_range is None:
        return _INVITATION.format("the agent")
    return _INVITATION.format(f"everyone with {name_range(agent.beta_range)}")


def _replayed(solution: Solution) -> SolutionText:
    """What is known straight after an edit."""
    if solution.last_plan_works is None:
        return SolutionText("Solving…", "")
    if solution.last_plan_works:
        return SolutionText("The last plan still works", "Looking for a cheaper one…")
    if solution.plan is None:
        return SolutionText("The last plan no longer works", "Looking for another…")
    return SolutionText("A new plan works", "Looking for a cheaper one…")


def _progress(solution: Solution) -> SolutionText:
    best = solution.result
    title = _replayed(solution).title
    if best and best.plan and best.lower_bound:
        title = best.summary()
    detail = f"Searching for {solution.elapsed:.0f} s"
    if best and best.message:
        detail += f": {best.message}"
    return SolutionText(title, detail)


def _proof_caveat(solution: Solution, result: Result) -> str:
    """Why there is no proof or, beside one, that an engine's claims were dropped on the way."""
    if result.verification == "contradicted":
        return ""
    if solution.stopped:
        return "Stopped; a better plan may exist."
    if result.message:
        return sentence(result.message)
    if not solution.can_go_on:
        return ""
    if solution.short_search:
        return "Not proved in a few seconds."
    return "The time limit ended the search."


def _explanation(workspace: Workspace, result: Result) -> str:
    """What the answer means: why there is no plan, or whom the plan serves and what others there are."""
    solution = workspace.solution
    instance = workspace.document.instance
    if result.status == "infeasible":
        diagnosis = solution.diagnose()
        if diagnosis:
            return diagnosis.sentence(instance)
        return ""
    if result.cost == 0:
        return join_lines(_skipped_tasks(workspace) or _where_plan_works(workspace), _no_reward(workspace))
    lines = [_where_plan_works(workspace)]
    if result.beta_range and result.cost and solution.proved:
        lines.append(_cost_of_range(workspace, result))
    return join_lines(*lines, _other_plans(workspace))


def _what_to_ask_for(workspace: Workspace) -> str:
    """Why a graph with no critical arc needs no edits, and what that leaves open."""
    text = "No arc is critical, so any way to the goal counts."
    walk = workspace.live.walk
    if walk and walk.outcome == "complete" and walk.cheapest is not None and walk.cost > walk.cheapest:
        text += f" The agent pays {format_number(walk.cost)} where {format_number(walk.cheapest)} would do."
    text += " Select the arcs that it must cross, and press C."
    return join_lines(text, _skipped_tasks(workspace), _no_reward(workspace))


def _skipped_tasks(workspace: Workspace) -> str:
    walk = workspace.live.walk
    skipped = skipped_tasks(workspace.document.instance, walk) if walk else ""
    if not skipped:
        return ""
    return f"{skipped} A graph offers alternatives; a schedule requires every task."


def _no_reward(workspace: Workspace) -> str:
    if workspace.document.instance.reward is None:
        return f"{NO_REWARD} Set one to see whether it would."
    return ""


def _other_plans(workspace: Workspace) -> str:
    search = workspace.solution.others
    found = search.value
    if found is None:
        return ""
    if len(found.plans) > 1 and not search.running:
        return f"{found.summary()}."
    if found.message:
        return sentence(found.message)
    return ""


def _cost_of_range(workspace: Workspace, result: Result) -> str:
    """What it costs to serve the whole range, beyond serving the β on show alone."""
    alone = workspace.solution.solve_alone()
    if alone is None or alone.status == "unknown":
        return ""
    who = f"β = {brief_beta(workspace.document.instance.beta)} alone"
    if alone.cost is None or alone.plan is None or result.cost is None or result.plan is None:
        return f"No plan serves {who}."
    priced = any(each.cost != len(each.delete + each.add) for each in (alone, result))
    edits = name_edits(alone.cost, priced)
    extra = result.cost - alone.cost
    if alone.status == "optimal":
        if extra > 0:
            return f"{who} needs {edits}: the range costs {extra:,} more."
        return f"{who} needs {edits}: the range costs no more."
    if extra > 0:
        return f"{who} needs at most {edits}: the range costs at least {extra:,} more."
    return f"{who} needs at most {edits}."


def _where_plan_works(workspace: Workspace) -> str:
    """The values of β at which the plan on show works. Empty until they are known."""
    plan = workspace.solution.plan
    if plan is None:
        return ""
    bias_map = workspace.analysis.map(plan if plan.edits else None)
    if bias_map is None:
        return ""
    agent = workspace.document.instance.agent_settings
    completing = [span for span in bias_map.spans(agent.reward) if span.outcome == "complete"]
    if not completing:
        return "At this reward the plan works for no β."
    lowest, _ = agent.served
    subject = "The plan works" if plan.edits else "The agent completes"
    text = f"{subject} for {_name_span(_nearest_span(completing, lowest))}"
    if len(completing) > 1:
        text += f" and {counted(len(completing) - 1, 'other range')}"
    return f"{text}."


def _nearest_span(spans: list[OutcomeSpan], beta: Number) -> OutcomeSpan:
    for span in spans:
        if beta in span:
            return span
    return min(spans, key=lambda span: max(span.low - beta, beta - span.high))


def _name_span(span: OutcomeSpan) -> str:
    if span.low == 0 and 1 in span:
        return "every β"
    hard_to_read = max(span.low.denominator, span.high.denominator) > _PLAIN_DENOMINATOR
    if hard_to_read and span.low < span.high:
        return f"{span.interval()} (≈ {decimals(span.low, 2)}–{decimals(span.high, 2)})"
    return span.interval()
