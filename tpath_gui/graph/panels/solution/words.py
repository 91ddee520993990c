"""What the Solution dock says about the state of solving."""

from solver import Result
from solver.analysis.intervals import brief_beta, name_range
from solver.analysis.words import decimals
from solver.model.numbers import format_number
from tpath_gui.assessment import NO_REWARD, skipped_tasks
from tpath_gui.graph.workspace import Workspace
from tpath_gui.text import counted, sentence

_PLAIN_DENOMINATOR = 12
_INVITATION = "Solve finds the fewest arcs to delete or add so that {} crosses every critical arc."


def headline(workspace: Workspace) -> tuple[str, str]:
    """A title, and the sentences under it."""
    solution, instance = workspace.solution, workspace.document.instance
    result = solution.result
    if solution.error:
        return "Could not solve", sentence(solution.error)
    if solution.running:
        activity = f": {result.message}" if result and result.message else ""
        summary = result.summary() if result and result.plan else "Solving…"
        return summary, f"Searching for {solution.elapsed:.0f} s{activity}"
    if solution.stopped and (result is None or result.plan is None):
        return "Stopped", f"{result.summary()}." if result else "No plan had been found yet."
    if result is not None:
        return result.summary(), "\n".join(
            filter(None, (_doubt(workspace, result), _gist(workspace, result)))
        )
    if solution.plan is not None:
        return _trial(workspace)
    if solution.applied:
        return "Edits applied", "Play to watch the agent, or undo to take them back."
    if solution.outdated:
        return "", "The problem has changed. Solve again for a new plan."
    ends = instance.beta_range
    return "", _INVITATION.format(f"everyone with {name_range(ends)}" if ends else "the agent")


def timing(workspace: Workspace) -> str:
    result = workspace.solution.result
    if result is None or workspace.solution.running or result.status not in ("optimal", "infeasible"):
        return ""
    took = f"{result.seconds * 1000:.0f} ms" if result.seconds < 1 else f"{result.seconds:.1f} s"
    return f"Solved in {took if result.seconds >= 0.001 else 'under 1 ms'}."


def _doubt(workspace: Workspace, result: Result) -> str:
    """Why there is no proof or, beside one, that an engine's claims were dropped on the way."""
    if result.verification == "contradicted":
        return ""
    if workspace.solution.stopped:
        return "Stopped; a better plan may exist."
    if result.message or result.status in ("feasible", "unknown"):
        return sentence(result.message or "the time limit ended the search")
    return ""


def _gist(workspace: Workspace, result: Result) -> str:
    solution, instance = workspace.solution, workspace.document.instance
    if result.status == "infeasible":
        diagnosis = solution.diagnose()
        return diagnosis.sentence(instance) if diagnosis else ""
    lines = [_holds(workspace)]
    if result.cost == 0 and (walk := workspace.live.walk) and (skipped := skipped_tasks(instance, walk)):
        lines = [f"{skipped} A graph offers alternatives; a schedule requires every task."]
    if result.cost == 0 and instance.reward is None:
        lines.append(f"{NO_REWARD} Set one to see whether it would.")
    if result.beta_range and result.cost and solution.proved:
        lines.append(_surcharge(workspace, result))
    others = solution.others.value
    if others is not None and len(others.plans) > 1 and not solution.others.running:
        lines.append(f"{others.summary()}.")
    elif others is not None and others.message:
        lines.append(sentence(others.message))
    return "\n".join(filter(None, lines))


def _surcharge(workspace: Workspace, result: Result) -> str:
    """What the range costs beyond the single β."""
    alone, one = workspace.solution.solve_alone(), f"β = {brief_beta(workspace.document.instance.beta)} alone"
    if alone is None or alone.status == "unknown":
        return ""
    if alone.cost is None or alone.plan is None or result.cost is None or result.plan is None:
        return f"No plan serves {one}."
    priced = any(each.cost != len(each.delete + each.add) for each in (alone, result))
    amount = f"edits costing {alone.cost:,}" if priced else counted(alone.cost, "edit")
    proved, extra = alone.status == "optimal", result.cost - alone.cost
    needs = f"{one} needs {'' if proved else 'at most '}{amount if alone.cost else 'no edits'}"
    if extra > 0:
        return f"{needs}: the range costs {'' if proved else 'at least '}{extra:,} more."
    return f"{needs}{': the range costs no more' * proved}."


def _trial(workspace: Workspace) -> tuple[str, str]:
    solution, instance = workspace.solution, workspace.document.instance
    assert solution.plan is not None and solution.parked is not None
    solved = solution.parked.solved
    found = f"Found for {name_range(solved.beta_range or (solved.beta, solved.beta))}" + (
        "" if solved.reward is None else f", r = {format_number(solved.reward)}"
    )
    edits = counted(len(solution.plan.edits), "edit")
    if (after := workspace.analysis.map(solution.plan)) is None:
        return f"Trying the last plan’s {edits}", f"{found}."
    low, high = instance.beta_range or (instance.beta, instance.beta)
    works = any(s.outcome == "complete" and low in s and high in s for s in after.spans(instance.reward))
    fails = "fails for some" if instance.beta_range else "fails here"
    return f"The last plan {'still works' if works else fails}", f"{found}.\n{_holds(workspace)}"


def _holds(workspace: Workspace) -> str:
    """The values of β at which the plan on show works."""
    plan, instance = workspace.solution.plan, workspace.document.instance
    if plan is None or (found := workspace.analysis.map(plan if plan.edits else None)) is None:
        return ""
    good = [span for span in found.spans(instance.reward) if span.outcome == "complete"]
    if not good:
        return "At this reward the plan works for no β."
    beta = instance.beta_range[0] if instance.beta_range else instance.beta
    nearest = min(good, key=lambda s: (beta not in s, max(s.low - beta, beta - s.high)))
    everywhere = nearest.low == 0 and 1 in nearest
    text = f"{'The plan works' if plan.edits else 'The agent completes'} for "
    text += "every β" if everywhere else nearest.interval()
    if (
        max(nearest.low.denominator, nearest.high.denominator) > _PLAIN_DENOMINATOR
        and nearest.low < nearest.high
    ):
        text += f" (≈ {decimals(nearest.low, 2)}–{decimals(nearest.high, 2)})"
    if len(good) > 1:
        text += f" and {counted(len(good) - 1, 'other range')}"
    return f"{text}."
