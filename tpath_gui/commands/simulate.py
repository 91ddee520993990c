"""`tpath simulate`: what the agent does, decision by decision."""

import argparse
from collections.abc import Iterator

from solver import Instance, Walk, simulate
from solver.agent import Step
from solver.agent.walk import spread
from solver.analysis.intervals import name_range, who_fails
from solver.analysis.words import listed
from solver.formats.reading import errors_naming_file
from solver.model.indexed import IndexedGraph
from solver.model.numbers import format_number, format_ratio
from tpath_gui.assessment import caveats, skipped_tasks
from tpath_gui.commands import complain
from tpath_gui.commands.inputs import add_input_flags, load_input
from tpath_gui.commands.many import add_file_arguments, for_each_file, print_json

_OPTIONS_SHOWN = 6


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `tpath simulate`."""
    add_file_arguments(parser)
    add_input_flags(parser)


def run(options: argparse.Namespace) -> int:
    """Simulate the agent on each file."""
    return for_each_file(options, _simulate_file)


def _simulate_file(path: str, options: argparse.Namespace) -> None:
    """Print the walk, in words or as JSON."""
    instance = load_input(path, options)
    with errors_naming_file(path):
        walk = simulate(instance)
    if options.json:
        print_json(path, walk.to_json(), options)
        for caveat in caveats(instance, None, walk):
            complain(f"{path}: note: {caveat}")
    else:
        print(*_walk_lines(instance, walk), *_range_lines(instance), *caveats(instance, None, walk), sep="\n")


def _walk_lines(instance: Instance, walk: Walk) -> Iterator[str]:
    if walk.limit is not None:
        yield f"The agent gives up when every way looks dearer than β·r = {format_number(walk.limit)}."
    for step in walk.steps:
        yield f"At {instance.vertex[step.vertex].name}:"
        yield from (f"  {line}" for line in _decision_lines(instance, step))
    yield from _outcome_lines(instance, walk)
    if other_costs := spread(walk):
        yield other_costs


def _outcome_lines(instance: Instance, walk: Walk) -> Iterator[str]:
    if walk.outcome == "abandoned":
        yield f"The agent gives up at {instance.vertex[walk.steps[-1].vertex].name}."
        return
    if walk.missed:
        skipped = ", ".join(map(instance.arc_name, walk.missed_in_turn))
        yield f"The agent reaches the goal but skips {skipped}."
    elif skipped_tasks(instance, walk):
        yield "The agent reaches the goal."
    else:
        yield "The agent reaches the goal over every critical arc."
    yield f"It pays {format_number(walk.cost)}; the cheapest way costs {format_number(walk.cheapest or 0)}."


def _range_lines(instance: Instance) -> Iterator[str]:
    """How the other agents in the range of β fare, if there is a range."""
    if not instance.beta_range:
        return
    failing = listed([span.interval() for span in who_fails(IndexedGraph(instance))])
    verdict = f"the agent fails for {failing}" if failing else "everyone completes"
    beta = format_ratio(instance.beta)
    yield f"That is for β = {beta}. In the range {name_range(instance.beta_range)}, {verdict}."


def _decision_lines(instance: Instance, step: Step) -> Iterator[str]:
    shown = step.options[:_OPTIONS_SHOWN]
    width = max((len(instance.arc_name(option.arc)) for option in shown), default=0)
    for option in shown:
        if option.rest is None or option.perceived is None:
            reckoning = "no way to the goal"
        else:
            rest = f"{format_ratio(instance.beta)}·{format_number(option.rest)}"
            reckoning = f"{format_number(option.weight)} + {rest} = {format_number(option.perceived)}"
        if option.arc == step.taken:
            reckoning += "  ✓"
        yield f"{instance.arc_name(option.arc):{width}}  {reckoning}"
    if len(step.options) > len(shown):
        yield f"and {len(step.options) - len(shown)} more"
    if not step.options:
        yield "No arc leaves this vertex."
    if step.tied and step.taken:
        if instance.ties == "order":
            yield "A tie: the earliest arc wins."
        else:
            yield "A tie: it might take any of them."
    if step.dropped:
        yield f"It drops its plan to take {instance.arc_name(step.dropped)}."
    if step.lost and step.taken:
        yield f"Now out of reach: {', '.join(map(instance.arc_name, step.lost))}."
