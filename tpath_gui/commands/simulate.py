"""`tpath simulate`: what the agent does, decision by decision."""

import argparse
import json
from collections.abc import Iterator

from solver import InputError, Instance, Walk, simulate
from solver.agent import Step
from solver.agent.walk import spread
from solver.analysis.intervals import name_range, who_fails
from solver.analysis.words import listed
from solver.model.indexed import IndexedGraph
from solver.model.numbers import format_number, format_ratio
from tpath_gui.assessment import caveats, skipped_tasks
from tpath_gui.commands import complain
from tpath_gui.commands.inputs import add_input_flags, load_input

_OPTIONS_SHOWN = 6


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--json", action="store_true", help="print one line of JSON")
    add_input_flags(parser)


def run(options: argparse.Namespace) -> int:
    instance = load_input(options.file, options)
    try:
        walk = simulate(instance)
    except InputError as error:
        raise InputError(f"{options.file}: {error}") from None
    if options.json:
        print(json.dumps(walk.to_json()))
        for caveat in caveats(instance, None, walk):
            complain(f"{options.file}: note: {caveat}")
    else:
        others = _others(instance) if options.beta is None else ()
        print(*_story(instance, walk), *others, *caveats(instance, None, walk), sep="\n")
    return 0


def _story(instance: Instance, walk: Walk) -> Iterator[str]:
    if walk.limit is not None:
        yield f"The agent gives up when every way looks dearer than β·r = {format_number(walk.limit)}."
    for step in walk.steps:
        yield f"At {instance.vertex[step.vertex].name}:"
        yield from (f"  {line}" for line in _decision(instance, step))
    if walk.outcome == "abandoned":
        yield f"The agent gives up at {instance.vertex[walk.steps[-1].vertex].name}."
        yield from filter(None, [spread(walk)])
        return
    if walk.missed:
        skipped = ", ".join(map(instance.arc_name, walk.missed_in_turn))
        yield f"The agent reaches the goal but skips {skipped}."
    elif skipped_tasks(instance, walk):
        yield "The agent reaches the goal."
    else:
        yield "The agent reaches the goal over every critical arc."
    yield f"It pays {format_number(walk.cost)}; the cheapest way costs {format_number(walk.cheapest or 0)}."
    yield from filter(None, [spread(walk)])


def _others(instance: Instance) -> Iterator[str]:
    if instance.beta_range:
        failing = listed([each.interval() for each in who_fails(IndexedGraph(instance))])
        rest = f"the agent fails for {failing}" if failing else "everyone completes"
        beta, ends = format_ratio(instance.beta), name_range(instance.beta_range)
        yield f"That is for β = {beta}. In the range {ends}, {rest}."


def _decision(instance: Instance, step: Step) -> Iterator[str]:
    shown = step.options[:_OPTIONS_SHOWN]
    width = max((len(instance.arc_name(option.arc)) for option in shown), default=0)
    for option in shown:
        if option.rest is None or option.perceived is None:
            sum_ = "no way to the goal"
        else:
            rest = f"{format_ratio(instance.beta)}·{format_number(option.rest)}"
            sum_ = f"{format_number(option.weight)} + {rest} = {format_number(option.perceived)}"
        yield f"{instance.arc_name(option.arc):{width}}  {sum_}{'  ✓' if option.arc == step.taken else ''}"
    if len(step.options) > len(shown):
        yield f"and {len(step.options) - len(shown)} more"
    if not step.options:
        yield "No arc leaves this vertex."
    if step.tied and step.taken:
        yield "A tie: " + (
            "the earliest arc wins." if instance.ties == "order" else "it might take any of them."
        )
    if step.dropped:
        yield f"It drops its plan to take {instance.arc_name(step.dropped)}."
    if step.lost and step.taken:
        yield f"Now out of reach: {', '.join(map(instance.arc_name, step.lost))}."
