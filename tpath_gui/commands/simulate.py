"""`tpath simulate`: what the agent does, decision by decision."""

import argparse
import json
from collections.abc import Iterator

from solver import InputError, Instance, Walk, simulate
from solver.agent import Step
from solver.numbers import format_number, format_ratio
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
    print(json.dumps(walk.to_json()) if options.json else "\n".join(_story(instance, walk)))
    return 0


def _story(instance: Instance, walk: Walk) -> Iterator[str]:
    if walk.limit is not None:
        yield f"The agent gives up when every way looks dearer than β·r = {format_number(walk.limit)}."
    for step in walk.steps:
        yield f"At {instance.vertex[step.vertex].name}:"
        yield from (f"  {line}" for line in _decision(instance, step))
    if walk.outcome == "abandoned":
        yield f"The agent gives up at {instance.vertex[walk.steps[-1].vertex].name}."
        return
    if walk.missed:
        yield f"The agent reaches the goal but skips {', '.join(map(instance.arc_name, walk.missed))}."
    else:
        yield "The agent reaches the goal over every critical arc."
    yield f"It pays {format_number(walk.cost)}; the cheapest way costs {format_number(walk.cheapest or 0)}."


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
