"""`tpath analyse`: what other values of β and the reward would do."""

import argparse
import json
import math
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, get_args

from solver import InputError, Instance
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
from solver.model.instance import Edits
from solver.model.numbers import Number, format_number, to_json
from tpath_gui.commands import complain, interruptible, seconds
from tpath_gui.commands.inputs import add_input_flags, load_input
from tpath_gui.commands.notice import announced

_STOPS_SHOWN = 9
_TIME_LIMIT = 30


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--json", action="store_true", help="print one line of JSON")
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
    instance = load_input(options.file, options)
    if instance.beta_range and options.beta is None:
        ends, beta = name_range(instance.beta_range), format_beta(instance.beta)
        complain(f"{options.file}: note: rewards and edits are for β = {beta} alone, not the range {ends}")
    instance = replace(instance, beta_range=None)
    try:
        unedited = needed_reward(instance)
    except InputError as error:
        raise InputError(f"{options.file}: {error}") from None
    with announced("still finding the ranges of β"):
        ranges, journeys = beta_ranges(instance), compare_agents(instance)
    if not options.json:
        # The rest is NP-hard, so show this much first.
        print(*_quick_lines(instance, ranges, journeys, unedited), sep="\n", flush=True)
    least, curve, interrupted = _search(instance, options)
    if options.json:
        print(json.dumps(_to_json(ranges, journeys, unedited, least, curve)))
    else:
        print(f"  with edits  {_least_words(least)}", *(_curve_lines(curve) if curve else ()), sep="\n")
    if interrupted:
        raise KeyboardInterrupt
    if not least.proved or (curve is not None and not curve.complete):
        complain(f"{options.file}: note: the search over edits ended without a proof (see --time-limit)")
    return 0


def _search(instance: Instance, options: argparse.Namespace) -> tuple[LeastReward, Tradeoff | None, bool]:
    """The least reward with edits, the curve if it is wanted, and whether Ctrl-C ended the search."""
    began, limit, curve = time.perf_counter(), options.time_limit, None
    until = "" if limit == math.inf else f", for up to {limit:g} s"
    notice = f"still searching over edits{until}; Ctrl-C prints what is proved so far"
    with interruptible() as stop, announced(notice):
        share = limit / 2 if options.curve else limit
        least = least_reward(
            instance, edits=options.edits, time_limit=share, progress=_show_bracket, stop=stop
        )
        if options.curve and not stop():
            left = max(0.0, limit - (time.perf_counter() - began))
            curve = tradeoff(instance, edits=options.edits, time_limit=left, progress=_show_offers, stop=stop)
    _show_status("")
    return least, curve, stop()


def _time_limit(text: str) -> float:
    return math.inf if text.strip().lower() == "none" else seconds(text)


def _show_bracket(least: LeastReward) -> None:
    _show_status(f"the least reward is {_bracket(least)}")


def _show_offers(curve: Tradeoff) -> None:
    _show_status(f"plans on the curve so far: {len(curve.offers)}")


def _show_status(text: str) -> None:
    if sys.stderr is not None and sys.stderr.isatty():
        print(f"\r{text[:78]:78}\r", end="", file=sys.stderr, flush=True)


def _quick_lines(
    instance: Instance, ranges: tuple[WalkSpan, ...], journeys: tuple[Journey, ...], unedited: Number | None
) -> Iterator[str]:
    reward = (
        "with no limit on the reward"
        if instance.reward is None
        else f"at r = {format_number(instance.reward)}"
    )
    yield f"Other values of β, {reward}:"
    yield from _table([[r.interval(), OUTCOMES[r.outcome], _route(instance, r.path)] for r in ranges])
    yield f"Three agents, at β = {format_beta(instance.beta)}:"
    yield from _table([[j.kind, OUTCOMES[j.outcome], _paid(j), _route(instance, j.path)] for j in journeys])
    yield f"The least reward at which the agent completes, at β = {format_beta(instance.beta)}:"
    yield f"  unedited    {'none is enough' if unedited is None else name_number(unedited)}"


def _paid(journey: Journey) -> str:
    return f"pays {name_price(journey.cost_range, journey.ratio_range)}"


def _route(instance: Instance, path: tuple[str, ...]) -> str:
    stops = [instance.start or "", *(instance.arc[key].target for key in path)]
    return route([" ".join(instance.vertex[v].name.split()) for v in stops], _STOPS_SHOWN)


def _table(rows: list[list[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "".join(f"  {cell:{width}}" for cell, width in zip(row, widths, strict=True)).rstrip()


def _least_words(least: LeastReward) -> str:
    if not least.proved:
        return f"{_bracket(least)} (not proved: {least.message})"
    return "none is enough" if least.reward is None else name_number(least.reward)


def _bracket(least: LeastReward) -> str:
    low = name_number(least.lower_bound)
    return f"at least {low}" if least.reward is None else f"between {low} and {name_number(least.reward)}"


def _curve_lines(curve: Tradeoff) -> Iterator[str]:
    yield "The least cost of edits:" if curve.complete else f"The cheapest edits found ({curve.message}):"
    rows = []
    for offer in curve.offers:
        bound = curve.lower_bound(offer.reward)
        doubt = "" if bound == offer.cost else f"at least {bound} at that reward"
        rows.append([f"r ≥ {name_number(offer.reward)}", str(offer.cost), doubt])
    yield from _table(rows or [["no plan at any reward" if curve.complete else "none yet"]])


def _to_json(
    ranges: tuple[WalkSpan, ...],
    journeys: tuple[Journey, ...],
    unedited: Number | None,
    least: LeastReward,
    curve: Tradeoff | None,
) -> dict[str, Any]:
    def number(value: Number | None) -> object:
        return None if value is None else to_json(value)

    line = {
        "least_reward": number(unedited),
        "least_reward_with_edits": number(least.reward),
        "least_reward_with_edits_proved": least.proved,
        "beta_ranges": [each.to_json() for each in ranges],
        "agents": {
            j.kind: {
                "outcome": j.outcome,
                "path": j.path,
                "cost": number(j.cost),
                "ratio": number(j.ratio),
                "cost_range": extremes_to_json(j.cost_range),
                "ratio_range": extremes_to_json(j.ratio_range),
            }
            for j in journeys
        },
    }
    if not least.proved:
        line["least_reward_with_edits_lower_bound"] = number(least.lower_bound)
    if curve is not None:
        line["curve"] = [
            {"reward": number(o.reward), "cost": o.cost, "delete": o.plan.delete, "add": o.plan.add}
            for o in curve.offers
        ]
        line["curve_proved"] = curve.complete
    return line
