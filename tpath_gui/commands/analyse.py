"""`tpath analyse`: what other values of β and the reward would do."""

import argparse
import math
import sys
import time
from collections.abc import Iterator
from typing import Any, NamedTuple, get_args

from solver import Instance
from solver.agent.walk import extremes_to_json, name_price, route
from solver.analysis import (
    Journey,
    LeastReward,
    Tradeoff,
    WalkSpan,
    beta_ranges,
    compare_agents,
    least_reward,
    needed_reward,
    tradeoff,
)
from solver.analysis.intervals import format_beta, name_range
from solver.analysis.words import OUTCOMES, name_number
from solver.formats.reading import errors_naming_file
from solver.model.instance import Edits
from solver.model.numbers import Number, format_number, to_json
from tpath_gui.commands import complain, interruptible, one_line, seconds
from tpath_gui.commands.inputs import add_input_flags, load_input
from tpath_gui.commands.many import add_file_arguments, for_each_file, print_json
from tpath_gui.commands.notice import announced

_STOPS_SHOWN = 9
_TIME_LIMIT = 30
_STATUS_WIDTH = 78


class _Unedited(NamedTuple):
    """What is found about the graph as it is: the walk for each β, three agents, and the least reward."""

    spans: tuple[WalkSpan, ...]
    journeys: tuple[Journey, ...]
    least_reward: Number | None


class _WithEdits(NamedTuple):
    """What the search over edits found, and whether Ctrl-C ended it. There is a `curve` only if asked for."""

    least: LeastReward
    curve: Tradeoff | None
    interrupted: bool


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `tpath analyse`."""
    add_file_arguments(parser)
    parser.add_argument("--edits", choices=get_args(Edits), default="both", help="the kinds of edit allowed")
    parser.add_argument(
        "--curve", action="store_true", help="also find the least cost of edits at every reward"
    )
    parser.add_argument(
        "--time-limit",
        type=_time_limit,
        default=_TIME_LIMIT,
        metavar="SECONDS",
        help=f"end the search over edits after this long, and print what is proved (default: {_TIME_LIMIT}; "
        '"none" for no limit)',
    )
    add_input_flags(parser)


def run(options: argparse.Namespace) -> int:
    """Analyse each file. Each has the whole time limit, and Ctrl-C leaves out those that follow."""
    return for_each_file(options, _analyse_file)


def _analyse_file(path: str, options: argparse.Namespace) -> None:
    """Print what is quick to find, and then what the search over edits proves in its time."""
    instance = load_input(path, options)
    if instance.beta_range:
        beta = format_beta(instance.beta)
        ends = name_range(instance.beta_range)
        complain(f"{path}: note: rewards and edits are for β = {beta} alone, not the range {ends}")
    instance = instance.without_range()
    with errors_naming_file(path):
        reward = needed_reward(instance)
    with announced("still finding the ranges of β"):
        unedited = _Unedited(beta_ranges(instance), compare_agents(instance), reward)
    if not options.json:
        # The rest is NP-hard, so show this much first.
        print(*_unedited_lines(instance, unedited), sep="\n", flush=True)
    least, curve, interrupted = _search(instance, options)
    if options.json:
        print_json(path, _to_json(unedited, least, curve), options)
    else:
        print(f"  with edits  {_name_least_reward(least)}")
        if curve is not None:
            print(*_curve_lines(curve), sep="\n")
    if interrupted:
        raise KeyboardInterrupt
    if not least.proved or (curve is not None and not curve.complete):
        complain(f"{path}: note: the search over edits ended without a proof (see --time-limit)")


def _search(instance: Instance, options: argparse.Namespace) -> _WithEdits:
    """Search for the least reward with edits. If the curve is wanted too, it gets at least half the time."""
    began = time.perf_counter()
    limit = options.time_limit
    until = "" if limit == math.inf else f", for up to {limit:g} s"
    notice = f"still searching over edits{until}; Ctrl-C prints what is proved so far"
    curve = None
    with interruptible() as stop, announced(notice):
        share = limit / 2 if options.curve else limit
        least = least_reward(
            instance, edits=options.edits, time_limit=share, progress=_show_bracket, stop=stop
        )
        if options.curve and not stop():
            left = max(0.0, limit - (time.perf_counter() - began))
            curve = tradeoff(instance, edits=options.edits, time_limit=left, progress=_show_offers, stop=stop)
    _show_status("")
    return _WithEdits(least, curve, interrupted=stop())


def _time_limit(text: str) -> float:
    return math.inf if text.strip().lower() == "none" else seconds(text)


def _show_bracket(least: LeastReward) -> None:
    _show_status(f"the least reward is {_bracket(least)}")


def _show_offers(curve: Tradeoff) -> None:
    _show_status(f"plans on the curve so far: {len(curve.offers)}")


def _show_status(text: str) -> None:
    """Overwrite the last line of a terminal."""
    if sys.stderr is not None and sys.stderr.isatty():
        print(f"\r{text[:_STATUS_WIDTH]:{_STATUS_WIDTH}}\r", end="", file=sys.stderr, flush=True)


def _unedited_lines(instance: Instance, unedited: _Unedited) -> Iterator[str]:
    if instance.reward is None:
        yield "Other values of β, with no limit on the reward:"
    else:
        yield f"Other values of β, at r = {format_number(instance.reward)}:"
    yield from _table(
        [[span.interval(), OUTCOMES[span.outcome], _route(instance, span.path)] for span in unedited.spans]
    )
    beta = format_beta(instance.beta)
    yield f"Three agents, at β = {beta}:"
    yield from _table([_journey_row(instance, journey) for journey in unedited.journeys])
    yield f"The least reward at which the agent completes, at β = {beta}:"
    yield f"  unedited    {_name_reward(unedited.least_reward)}"


def _journey_row(instance: Instance, journey: Journey) -> list[str]:
    price = name_price(journey.cost_range, journey.ratio_range)
    return [journey.kind, OUTCOMES[journey.outcome], f"pays {price}", _route(instance, journey.path)]


def _route(instance: Instance, path: tuple[str, ...]) -> str:
    stops = [instance.start or "", *(instance.arc[key].target for key in path)]
    return route([one_line(instance.vertex[stop].name) for stop in stops], _STOPS_SHOWN)


def _table(rows: list[list[str]]) -> Iterator[str]:
    """The rows as indented lines, with their columns aligned."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "".join(f"  {cell:{width}}" for cell, width in zip(row, widths, strict=True)).rstrip()


def _name_reward(reward: Number | None) -> str:
    return "none is enough" if reward is None else name_number(reward)


def _name_least_reward(least: LeastReward) -> str:
    if least.proved:
        return _name_reward(least.reward)
    return f"{_bracket(least)} (not proved: {least.message})"


def _bracket(least: LeastReward) -> str:
    """The bounds on the least reward, in words."""
    low = name_number(least.lower_bound)
    if least.reward is None:
        return f"at least {low}"
    return f"between {low} and {name_number(least.reward)}"


def _curve_lines(curve: Tradeoff) -> Iterator[str]:
    if curve.complete:
        yield "The least cost of edits:"
    else:
        yield f"The cheapest edits found ({curve.message}):"
    rows = []
    for offer in curve.offers:
        bound = curve.lower_bound(offer.reward)
        doubt = "" if bound == offer.cost else f"at least {bound} at that reward"
        rows.append([f"r ≥ {name_number(offer.reward)}", str(offer.cost), doubt])
    if not rows:
        rows.append(["no plan at any reward" if curve.complete else "none yet"])
    yield from _table(rows)


def _to_json(unedited: _Unedited, least: LeastReward, curve: Tradeoff | None) -> dict[str, Any]:
    line = {
        "least_reward": _json_number(unedited.least_reward),
        "least_reward_with_edits": _json_number(least.reward),
        "least_reward_with_edits_proved": least.proved,
        "beta_ranges": [span.to_json() for span in unedited.spans],
        "agents": {journey.kind: _journey_to_json(journey) for journey in unedited.journeys},
    }
    if not least.proved:
        line["least_reward_with_edits_lower_bound"] = _json_number(least.lower_bound)
    if curve is not None:
        line["curve"] = [
            {
                "reward": _json_number(offer.reward),
                "cost": offer.cost,
                "delete": offer.plan.delete,
                "add": offer.plan.add,
            }
            for offer in curve.offers
        ]
        line["curve_proved"] = curve.complete
    return line


def _journey_to_json(journey: Journey) -> dict[str, Any]:
    return {
        "outcome": journey.outcome,
        "path": journey.path,
        "cost": _json_number(journey.cost),
        "ratio": _json_number(journey.ratio),
        "cost_range": extremes_to_json(journey.cost_range),
        "ratio_range": extremes_to_json(journey.ratio_range),
    }


def _json_number(value: Number | None) -> object:
    return None if value is None else to_json(value)
