"""Taking as many threads as can be read at once."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice

from solver import Arc, Instance, Plan
from solver.model.numbers import format_ratio
from tpath_gui.layout.sizes import short_number
from tpath_gui.picture.focus import lanes, threads
from tpath_gui.picture.focus.folding import FoldedArc, folded, hidden_arcs
from tpath_gui.picture.focus.shown import Focus
from tpath_gui.picture.focus.threads import ArcPath, Thread, World
from tpath_gui.picture.marks import Highlight, Marks
from tpath_gui.text import counted

# In points: what the canvas of a 1280×720 window holds at a zoom that can be read.
ROOM = 1120 + 470j

_MOST_THREADS = 40


def focus_on(
    instance: Instance, plan: Plan | None = None, edit: str | None = None, room: complex = ROOM
) -> Focus:
    """What explains a plan, or one `edit` of it, or else the walk. Raises InputError if there is no walk."""
    if plan is None or not plan.edits:
        world = World(instance)
        selection = _Selection(world, Plan(), room, [world.main()])
        selection.more(selection.critical(), threads.rival_threads(world))
        return selection.focus((), "The agent's walk", "")
    if edit is not None:
        reason = threads.reason_for(instance, plan, edit)
        after = World(replace(instance, beta=reason.beta) if reason and reason.beta else instance, plan)
        selection = _Selection(
            after, plan, room, [after.main(), threads.edit_thread(after, edit, reason, True)]
        )
        selection.more(selection.critical())
        return selection.focus(reason.walk.path if reason else (), "Walk with all edits", "Without this edit")
    after, before = World(instance, plan), World(instance).walk.path
    tempting = threads.temptations(after, plan)
    direct = {key for keys in tempting.values() for key in keys}
    # The edits that the old walk runs into are the first that need explaining.
    walked = set(before)
    others = sorted((key for key in plan.edits if key not in direct), key=lambda key: key not in walked)

    def at(wanted: str) -> Iterator[Thread]:
        for key in sorted(tempting[wanted], key=lambda key: key not in walked):
            yield threads.rivalry(after, key, wanted)

    selection = _Selection(after, plan, room, [after.main(), Thread((before,))], tempting)
    queues = [*map(at, tempting)]
    critical = selection.critical()
    selection.more(*(islice(queue, 1) for queue in queues))
    # A bundle accounts for the other temptations, so the edits that act from afar come before them.
    afar = (threads.edit_thread(after, key, threads.reason_for(instance, plan, key)) for key in others)
    selection.more(afar, critical)
    selection.more(*queues)
    return selection.focus(before, "Walk after the edits", "Walk before", every_edit=True)


class _Selection:
    """`tempting` is as from `temptations`. Those that get no thread are bundled."""

    def __init__(
        self,
        world: World,
        plan: Plan,
        room: complex,
        first: list[Thread],
        tempting: Mapping[str, Sequence[str]] = {},
    ) -> None:
        self._world, self._plan, self._threads, self._tempting = world, plan, first, tempting
        self._instance, self._edited = world.instance, frozenset(plan.edits)
        self._room = room
        self._least_zoom = 0.0  # The first thread is shown whatever it takes.

    def critical(self) -> Iterator[Thread]:
        """Take the first two critical arcs, and return the others."""
        queue = threads.critical_threads(self._world)
        self._threads += islice(queue, 2)
        return queue

    def more(self, *queues: Iterator[Thread]) -> None:
        """A thread from each queue in turn, until its next would make the picture too small."""
        waiting = list(queues)
        while waiting and len(self._threads) < _MOST_THREADS:
            if (thread := next(queue := waiting.pop(0), None)) is None:
                continue
            trial = self._unmarked([*self._threads, thread])
            zoom = lanes.place(trial.lines, trial.names, self._room).zoom
            if zoom >= self._least_zoom:
                self._least_zoom = self._least_zoom or lanes.LEAST_ZOOM * zoom
                self._threads.append(thread)
                waiting.append(queue)

    def focus(self, former: ArcPath, name: str, former_name: str, every_edit: bool = False) -> Focus:
        instance, plan = self._instance, self._plan
        focus = self._unmarked(self._threads)
        links = list(focus.links.values())
        walk = focus.along(instance, self._world.walk.path)
        former = tuple(key for key in focus.along(instance, former) if key not in walk)
        drawn = {key for link in links if link.bundle or len(link.members) == 1 for key in link.members}
        lacking = {
            "edit": len(self._edited - drawn) * every_edit,
            "critical arc": sum(arc.critical and arc.key not in drawn for arc in instance.arcs),
        }
        left_out = " and ".join(counted(count, noun) for noun, count in lacking.items() if count)
        marks = Marks(
            Plan(*(tuple(key for key in keys if key in focus.links) for keys in (plan.delete, plan.add)))
            if self._edited
            else None,
            walk=walk,
            walk_name=name,
            highlight=Highlight(arcs=frozenset(former), label=former_name if former else ""),
            folded=frozenset(link.arc.key for link in links if len(link.members) > 1 and not link.bundle),
            hidden=hidden_arcs(instance, links, focus.names),
            notes=(
                _formula(instance, any("→" in link.feel for link in links)),
                *[f"Not drawn: {left_out}"] * bool(left_out),
            ),
        )
        return replace(focus, marks=marks)

    def _unmarked(self, chosen: Sequence[Thread]) -> Focus:
        instance = self._instance
        lines = folded(instance, chosen, self._edited)
        ends = (end for each in lines for link in each for end in (link.arc.source, link.arc.target))
        names = {v: instance.vertex[v].name for v in (instance.start or "", *ends, instance.goal or "")}
        for link in list(self._bundles(link for each in lines for link in each)):
            lines.append([link])
            names[link.arc.target] = f"{len(link.members):,} more"
        return Focus(lines, names, self._room, instance.start, instance.goal)

    def _bundles(self, links: Iterable[FoldedArc]) -> Iterator[FoldedArc]:
        shown = {link.arc.key: link for link in links}
        for wanted, keys in self._tempting.items():
            rest = tuple(key for key in keys if key not in shown)
            if rest and wanted in shown and shown[wanted].feel:
                ends = dict.fromkeys(short_number(self._world.perceived(rest[i]) or 0) for i in (0, -1))
                arc = Arc(shown[wanted].arc.source, f"\0{wanted}", rest[0])
                yield FoldedArc(
                    arc, rest, "", f"feel{'s' * (len(rest) == 1)} {' to '.join(ends)}", bundle=True
                )


def _formula(instance: Instance, changing: bool) -> str:
    """What "feels" means, and for which agent."""
    text = (
        f"feels = weight + β·rest{', without → with an edit' * changing}; β = {format_ratio(instance.beta)}"
    )
    if instance.beta_range:
        text += " (one of {} to {})".format(*map(format_ratio, instance.beta_range))
    if instance.reward is not None:
        text += f", β·r = {short_number(instance.beta * instance.reward)}"
    return text
