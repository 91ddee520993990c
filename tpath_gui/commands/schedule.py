"""`tpath schedule`: the few deadlines or changes that keep people from cramming or giving up."""

import argparse
import json
import os
import sys
import time
from dataclasses import replace
from datetime import date, timedelta

from solver import InputError, schedules
from solver.model.numbers import Number, parse_typed, to_json
from solver.schedules import Curve, Schedule, words
from solver.schedules.disk import WRITERS, export, export_module_calendars
from tpath_gui.commands import INTERRUPTED, complain, interruptible, seconds, whole_number
from tpath_gui.commands.inputs import add_task_list_flags, read_task_list
from tpath_gui.commands.notice import announced
from tpath_gui.commands.schedule_report import NOT_BEGUN, order_hint, report
from tpath_gui.commands.solver_flags import RangeFlag

_PICTURES = (".pdf", ".svg", ".png")
_OUTPUTS = (*WRITERS, *_PICTURES)
_USUAL_SECONDS = {"fixed": 60, "free": 10}


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags."""
    flag = parser.add_argument
    flag("file", metavar="FILE", help="a schedule, or a list of tasks")
    flag(
        "--order",
        choices=["fixed", "free"],
        help="whether tasks are done as listed, or by what is due first, as in a term with several modules",
    )
    flag(
        "--beta-range",
        nargs=2,
        action=RangeFlag,
        metavar=("LOW", "HIGH"),
        help="whom to serve (usually 1/2 1)",
    )
    either = parser.add_mutually_exclusive_group().add_argument
    either(
        "--deadlines", type=whole_number(0), metavar="K", help="try up to this many new deadlines or changes"
    )
    either("--limit", type=_limit, metavar="HOURS", help="the fewest that keep the peak within this")
    flag(
        "--replace",
        action="store_true",
        help="in fixed order, clear the file's due dates first, but those of locked tasks",
    )
    flag(
        "--time-limit",
        type=seconds,
        metavar="SECONDS",
        help="then give the best so far (default: {fixed}, or {free} in free order)".format(**_USUAL_SECONDS),
    )
    flag("--json", action="store_true", help="print one line of JSON")
    flag("--output", metavar="OUT", help=f"save the best answer as {', '.join(_OUTPUTS)}")
    flag("--by-module", action="store_true", help="with --output OUT.ics, save a calendar for each module")
    add_task_list_flags(parser)


def run(options: argparse.Namespace) -> int:
    """Solve the schedule, print the answer, and save it if asked."""
    began = time.monotonic()
    suffix = _output_suffix(options)
    given = _read(options)
    schedule = given.without_due_dates() if options.replace else given
    time_limit = _USUAL_SECONDS[given.order] if options.time_limit is None else options.time_limit
    with interruptible() as interrupted:

        def stop() -> bool:
            return interrupted() or time.monotonic() >= began + time_limit

        with announced(f"searching for up to {time_limit:g} s; Ctrl-C gives the best so far"):
            curve = schedules.solve(schedule, deadlines=options.deadlines, limit=options.limit, stop=stop)
        hint = "" if options.order or options.replace else order_hint(given)
        if options.json:
            print(json.dumps(_json(schedule, curve)))
            shortfall = words.coarseness(schedule, curve) if curve.begun else NOT_BEGUN
            for note in filter(None, (shortfall, hint)):
                complain(f"{options.file}: note: {note}")
        else:
            for index, paragraph in enumerate(report(given, schedule, curve, hint, stop)):
                print(f"\n{paragraph}" if index else paragraph, flush=True)
    if suffix is not None:
        sys.stdout.flush()
        _write(given, schedule, curve, options, suffix)
    return INTERRUPTED if interrupted() else 0


def _limit(text: str) -> Number:
    seconds(text)  # Refuses what is no number, or negative.
    return parse_typed(text)


def _read(options: argparse.Namespace) -> Schedule:
    """The schedule as the flags set it up. `--replace` implies the fixed order, the only one that has it."""
    if options.replace:
        if options.order == "free":
            raise InputError("--replace is for the fixed order; in free order no due date is ever dropped")
        options = argparse.Namespace(**vars(options) | {"order": "fixed"})
    schedule = read_task_list(options.file, options)
    return replace(schedule, beta_range=options.beta_range or schedule.beta_range)


def _output_suffix(options: argparse.Namespace) -> str | None:
    """The format of `--output`, which is checked before any time is spent on the search."""
    if options.by_module and not (options.output or "").lower().endswith(".ics"):
        raise InputError("--by-module needs --output with a name that ends in .ics")
    if options.output is None:
        return None
    suffix: str = os.path.splitext(options.output)[1].lower()
    if suffix not in _OUTPUTS:
        raise InputError(f"--output must end in one of {', '.join(_OUTPUTS)}")
    both = (options.file, options.output)
    if suffix != ".json" and all(map(os.path.exists, both)) and os.path.samefile(*both):
        raise InputError(f"--output would replace the tasks in {options.file}; choose another name")
    return suffix


def _json(schedule: Schedule, curve: Curve) -> dict[str, object]:
    answer: dict[str, object] = {"tasks": len(schedule.tasks), "hours": to_json(schedule.hours)}
    if schedule.order == "free":
        answer["order"] = schedule.order
    answer["curve"] = curve.to_json()
    if curve.limit is not None:
        row = curve.advised
        count = None if row is None else row.count
        answer["limit"] = {"hours": to_json(curve.limit), "count": count, "proved": curve.fewest_proved}
    if curve.coarse:
        answer["coarse"] = {"step": to_json(curve.step), "search_step": to_json(curve.search_step)}
    if curve.obstacle is not None:
        answer["obstacle"] = vars(curve.obstacle)
    return answer


def _write(
    given: Schedule, schedule: Schedule, curve: Curve, options: argparse.Namespace, suffix: str
) -> None:
    """Save the advised row. With `--deadlines 0`, the schedule's own file is saved however it fares."""
    path = options.output
    row = curve.advised
    if row is None and suffix == ".json" and len(curve.rows) == 1 and curve.limit is None:
        row = curve.rows[0]
    if row is None:
        goal = "with which everyone finishes" if curve.best.peak is None else "that keep the limit"
        complain(f"{path} was not written, since no {words.proposal_noun(schedule)}s were found {goal}")
        return
    after = schedule.with_deadlines(row.deadlines)
    if suffix in _PICTURES:
        from tpath_gui.export import schedule as picture

        picture.write(given, None if after == given else after, path)
        return
    if suffix == ".ics" and after.start is None:
        monday = date.today() + timedelta(7 - date.today().weekday())
        begins = f"{after.period_name} 1 is taken to begin on Monday {words.day(monday)}"
        complain(f"note: the schedule has no dates, so {begins} (see --first-day)")
        after = after.with_start(monday)
    if options.by_module:
        for written in export_module_calendars(after, path):
            complain(f"wrote {written}")
    else:
        export(after, path, before=given.as_first_set())
