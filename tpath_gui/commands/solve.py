"""`tpath solve`: the fewest edits, for one file or many."""

import argparse
import json
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from functools import partial
from typing import NamedTuple

from solver import InputError, Instance, Plan, Result, TPathError, all_plans, save, solve
from solver.analysis import Plans
from solver.analysis.intervals import format_beta
from solver.analysis.words import listed
from solver.batch import in_order
from solver.formats import WRITERS
from solver.runtime import worker
from solver.verification import Check, verify
from tpath_gui.assessment import caveats
from tpath_gui.commands import BAD_INPUT, INTERRUPTED, complain, interruptible, whole
from tpath_gui.commands.inputs import add_input_flags, load_input
from tpath_gui.commands.progress import Progress
from tpath_gui.commands.solver_flags import add_solver_flags, solver_keywords, with_asked_range


def configure(parser: argparse.ArgumentParser) -> None:
    flag = parser.add_argument
    flag("files", nargs="+", metavar="FILE")
    flag("--json", action="store_true", help="print one line of JSON for each file")
    flag("--jobs", type=whole(1), default=1, metavar="N", help="solve this many files at once")
    flag("--all", action="store_true", help="list every least-cost plan, up to 1,000")
    flag("--verify", action="store_true", help="prove the answer again, by an independent method")
    flag("--output", metavar="EDITED", help="save the edited graph")
    add_solver_flags(parser)
    add_input_flags(parser)


def run(options: argparse.Namespace) -> int:
    files = options.files
    if options.output is not None:
        if len(files) > 1:
            raise InputError(f"--output takes the result of one file, not {len(files)}")
        if not options.output.lower().endswith(tuple(WRITERS)):
            raise InputError(f"--output must end in one of {', '.join(WRITERS)}")
    status = 0
    with ExitStack() as stack:
        progress = stack.enter_context(closing(Progress(len(files))))
        task: Callable[[str], _Answer]
        if options.jobs > 1 and len(files) > 1:
            pool = stack.enter_context(ThreadPoolExecutor(options.jobs))
            leaving = threading.Event()
            stack.callback(leaving.set)
            stop = leaving.is_set
            task = partial(worker.run, _answer, options, stop=stop)
        else:
            pool = None
            stop = stack.enter_context(interruptible())
            task = partial(_answer, options, progress=progress.show, stop=stop)
        answers = stack.enter_context(closing(in_order(task, files, pool, progress.advance)))
        for path, answer in zip(files, answers, strict=True):
            if isinstance(answer, TPathError):
                answer = _refusal(path, answer, options)
            with progress.paused():
                if answer.text:
                    print(answer.text, flush=True)
                for complaint in answer.complaints:
                    complain(complaint)
            status = status or answer.status
            if stop():
                return INTERRUPTED
    return status


class _Answer(NamedTuple):
    text: str
    complaints: list[str]
    status: int = 0


def _answer(
    options: argparse.Namespace,
    path: str,
    progress: Callable[[Result], None] | None = None,
    stop: Callable[[], bool] | None = None,
) -> _Answer:
    instance = with_asked_range(load_input(path, options), options)
    keywords = solver_keywords(options)
    result = solve(instance, progress=progress, stop=stop, **keywords)
    check = plans = None
    if options.verify:
        check = verify(
            instance, result, edits=options.edits or "both", time_limit=options.time_limit, stop=stop
        )
        result = check.amend(result)
    if options.all:
        keywords.pop("reproducible", None)
        if options.time_limit is not None:
            keywords["time_limit"] = max(0.0, options.time_limit - result.seconds)
        plans = all_plans(instance, first=result, stop=stop, **keywords)
    notes = [] if result.plan is None else list(caveats(instance, result.plan))
    if options.json:
        text = json.dumps({"file": path} | result.to_json() | (plans.to_json() if plans else {}))
        complaints = [f"{path}: note: {note}" for note in notes]
    else:
        heading = f"{path}: {result.summary()} [{result.engine}, {result.seconds:.2f} s]"
        text, complaints = "\n  ".join([heading, *_details(instance, result, plans, check), *notes]), []
    if options.output is not None and result.plan is None:
        complaints.append(f"{options.output} was not written, since there is no plan")
    elif options.output is not None and result.plan is not None:
        try:
            save(instance.edited(result.plan), options.output)
        except InputError as error:
            return _Answer(text, [*complaints, str(error)], BAD_INPUT)
    return _Answer(text, complaints)


def _refusal(path: str, error: TPathError, options: argparse.Namespace) -> _Answer:
    message = str(error) if path in str(error) else f"{path}: {error}"
    engine = options.engine or "auto"
    nothing = Result(status="unknown", plan=None, cost=None, lower_bound=None, engine=engine, seconds=0)
    line = json.dumps({"file": path} | nothing.to_json() | {"error": message})
    return _Answer(line if options.json else "", [message], BAD_INPUT)


def _details(instance: Instance, result: Result, plans: Plans | None, check: Check | None) -> Iterator[str]:
    if result.message:
        yield f"{'Note' if result.status in ('optimal', 'infeasible') else 'Stopped early'}: {result.message}"
    if plans is not None and len(plans.plans) > 1:
        for number, plan in enumerate(plans.plans, 1):
            yield f"plan {number}"
            yield from (f"  {line}" for line in _edits(instance, plan))
    elif result.plan is not None:
        yield from _edits(instance, result.plan)
    if plans is not None and result.plan is not None:
        yield plans.summary()
    if result.beta_range is not None:
        yield _about_range(result, *map(format_beta, result.beta_range))
    if check is not None:
        yield f"{check.summary()} [{check.seconds:.2f} s]"


def _edits(instance: Instance, plan: Plan) -> Iterator[str]:
    for verb, keys in (("delete", plan.delete), ("add", plan.add)):
        yield from (f"{verb:6} {instance.arc_name(key)}  [{key}]" for key in keys)


def _about_range(result: Result, low: str, high: str) -> str:
    text = f"This is for {'one plan that serves ' * (result.plan is None)}every β from {low} to {high}."
    if not result.betas or result.lower_bound == 0:
        return text
    who = (
        f"β = {listed([*map(format_beta, result.betas)])} {'alone' if len(result.betas) == 1 else 'together'}"
    )
    if result.status == "infeasible":
        return f"{text} There is none even for {who}."
    return f"{text} Serving {who} costs at least {result.lower_bound}."
