"""Taking as many threads as can be read at once.

Threads wait in queues, with the most telling first. Each is tried by laying the picture out with it, and is
kept if the picture still fits its room.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice

from solver import Arc, Instance, Plan, simulate
from tpath_gui.layout.sizes import short_number
from tpath_gui.picture.focus import lanes, threads
from tpath_gui.picture.focus.folding import FoldedArc, folded, hidden_arcs, made_up_name
from tpath_gui.picture.focus.shown import Focus
from tpath_gui.picture.focus.threads import ArcPath, GuidedAgent, Thread
from tpath_gui.picture.marks import Highlight, Marks
from tpath_gui.text import counted

ROOM = 1120 + 470j
"""The width and height, in points, that the canvas of a 1280×720 window holds at a zoom that can be read."""

_MOST_THREADS = 40
_CRITICAL_ALWAYS_SHOWN = 2


def focus_on(
    instance: Instance, plan: Plan | None = None, edit: str | None = None, room: complex = ROOM
) -> Focus:
    """What explains a plan, or one `edit` of it, or else the walk. Raises InputError if there is no walk."""
    if plan is None or not plan.edits:
        return _focus_on_walk(instance, room)
    if edit is not None:
        return _focus_on_edit(instance, plan, edit, room)
    return _focus_on_plan(instance, plan, room)


def _focus_on_walk(instance: Instance, room: complex) -> Focus:
    agent = GuidedAgent(instance, Plan())
    choice = _ThreadChoice(agent, Plan(), room)
    other_critical = choice.take_first_critical()
    choice.take_in_turn(other_critical, threads.rival_threads(agent))
    return choice.focus("The agent's walk")


def _focus_on_edit(instance: Instance, plan: Plan, edit: str, room: complex) -> Focus:
    reason = threads.reason_for(instance, plan, edit)
    if reason and reason.beta:
        instance = replace(instance, beta=reason.beta)  # The agent of the range that needs this edit.
    after = GuidedAgent(instance, plan)
    choice = _ThreadChoice(after, plan, room)
    choice.take(threads.edit_thread(after, edit, reason, alone=True))
    other_critical = choice.take_first_critical()
    choice.take_in_turn(other_critical)
    if reason is None:
        return choice.focus("Walk with all edits")
    return choice.focus("Walk with all edits", reason.walk.path, "Without this edit")


def _focus_on_plan(instance: Instance, plan: Plan, room: complex) -> Focus:
    after = GuidedAgent(instance, plan)
    old_walk = simulate(instance).path
    walked = set(old_walk)
    tempting = threads.temptations(after, plan)

    def walked_first(keys: Iterable[str]) -> list[str]:
        """The edits that the old walk runs into are the first that need explaining."""
        return sorted(keys, key=lambda key: key not in walked)

    def temptation_threads(wanted: str) -> Iterator[Thread]:
        for key in walked_first(tempting[wanted]):
            yield threads.rivalry(after, key, wanted)

    def distant_threads() -> Iterator[Thread]:
        """The threads of the edits that do more than cut a temptation on the walk."""
        direct = {key for keys in tempting.values() for key in keys}
        for key in walked_first(key for key in plan.edits if key not in direct):
            yield threads.edit_thread(after, key, threads.reason_for(instance, plan, key))

    choice = _ThreadChoice(after, plan, room, tempting)
    choice.take(Thread((old_walk,)))
    other_critical = choice.take_first_critical()
    queues = [temptation_threads(wanted) for wanted in tempting]
    choice.take_in_turn(*(islice(queue, 1) for queue in queues))
    # A bundle accounts for the other temptations, so the edits that act from afar come before them.
    choice.take_in_turn(distant_threads(), other_critical)
    choice.take_in_turn(*queues)
    return choice.focus("Walk after the edits", old_walk, "Walk before", every_edit=True)


class _ThreadChoice:
    """The threads that are taken so far, starting with the agent's walk.

    `tempting` is as from `threads.temptations`. Those of its arcs that get no thread are bundled.
    """

    def __init__(
        self, agent: GuidedAgent, plan: Plan, room: complex, tempting: Mapping[str, Sequence[str]] = {}
    ) -> None:
        self._agent = agent
        self._instance = agent.instance
        self._plan = plan
        self._edited = frozenset(plan.edits)
        self._room = room
        self._tempting = tempting
        self._threads = [threads.walk_thread(agent)]
        self._least_zoom: float | None = None

    def take(self, thread: Thread) -> None:
        """Take a thread whether or not it fits."""
        self._threads.append(thread)

    def take_first_critical(self) -> Iterator[Thread]:
        """Take the threads of the first critical arcs, and return the queue of the others."""
        queue = threads.critical_threads(self._agent)
        self._threads += islice(queue, _CRITICAL_ALWAYS_SHOWN)
        return queue

    def take_in_turn(self, *queues: Iterator[Thread]) -> None:
        """Take a thread from each queue in turn, until its next would make the picture too small."""
        waiting = list(queues)
        while waiting and len(self._threads) < _MOST_THREADS:
            queue = waiting.pop(0)
            thread = next(queue, None)
            if thread is None:
                continue
            trial = self._unmarked([*self._threads, thread])
            zoom = lanes.place(trial.lines, trial.names, self._room).zoom
            if self._least_zoom is None:
                # The first thread that is tried is shown whatever it takes, and sets the measure.
                self._least_zoom = lanes.LEAST_ZOOM * zoom
            if zoom >= self._least_zoom:
                self.take(thread)
                waiting.append(queue)

    def focus(
        self, walk_name: str, other_walk: ArcPath = (), other_name: str = "", every_edit: bool = False
    ) -> Focus:
        """The result, with another walk highlighted where it differs from the agent's.

        With `every_edit`, a note counts the edits that are not drawn.
        """
        focus = self._unmarked(self._threads)
        links = list(focus.links.values())
        walk = focus.along(self._instance, self._agent.walk.path)
        differing = frozenset(focus.along(self._instance, other_walk)).difference(walk)
        highlight = Highlight()
        if differing:
            highlight = Highlight(arcs=differing, label=other_name)
        marks = Marks(
            plan=self._drawn_plan(focus),
            walk=walk,
            walk_name=walk_name,
            highlight=highlight,
            folded=frozenset(link.arc.key for link in links if link.is_fold),
            hidden=hidden_arcs(self._instance, links, focus.names),
            notes=(self._formula(links), *self._not_drawn(links, every_edit)),
        )
        return replace(focus, marks=marks)

    def _drawn_plan(self, focus: Focus) -> Plan | None:
        if not self._edited:
            return None
        delete = tuple(key for key in self._plan.delete if key in focus.links)
        add = tuple(key for key in self._plan.add if key in focus.links)
        return Plan(delete, add)

    def _formula(self, links: Sequence[FoldedArc]) -> str:
        """The note that says what "feels" means, and for which agent."""
        text = "feels = weight + β·rest"
        if any("→" in link.feel for link in links):
            text += ", without → with an edit"
        text += f"; {self._instance.agent_settings.name_beta()}"
        limit = self._agent.walk.limit
        if limit is not None:
            text += f", β·r = {short_number(limit)}"
        return text

    def _not_drawn(self, links: Sequence[FoldedArc], every_edit: bool) -> list[str]:
        """The note that counts what is left out or folded away, if anything is."""
        drawn = {key for link in links if not link.is_fold for key in link.members}
        edits = len(self._edited - drawn)
        critical = sum(arc.critical and arc.key not in drawn for arc in self._instance.arcs)
        parts = []
        if every_edit and edits:
            parts.append(counted(edits, "edit"))
        if critical:
            parts.append(counted(critical, "critical arc"))
        if not parts:
            return []
        return [f"Not drawn: {' and '.join(parts)}"]

    def _unmarked(self, chosen: Sequence[Thread]) -> Focus:
        """The small graph of these threads, with its bundles."""
        instance = self._instance
        lines = folded(instance, chosen, self._edited)
        links = {link.arc.key: link for line in lines for link in line}
        ends = (end for link in links.values() for end in (link.arc.source, link.arc.target))
        names = {v: instance.vertex[v].name for v in (instance.start or "", *ends, instance.goal or "")}
        for bundle in self._bundles(links):
            lines.append([bundle])
            names[bundle.arc.target] = f"{len(bundle.members):,} more"
        return Focus(lines, names, self._room, instance.start, instance.goal)

    def _bundles(self, links: Mapping[str, FoldedArc]) -> Iterator[FoldedArc]:
        """For each decision that is shown, one link for all the temptations that are not."""
        for wanted, keys in self._tempting.items():
            members = tuple(key for key in keys if key not in links)
            if not members or wanted not in links or not links[wanted].feel:
                continue
            least = short_number(self._agent.perceived(members[0]) or 0)
            greatest = short_number(self._agent.perceived(members[-1]) or 0)
            verb = "feels" if len(members) == 1 else "feel"
            costs = least if least == greatest else f"{least} to {greatest}"
            arc = Arc(links[wanted].arc.source, made_up_name(wanted), members[0])
            yield FoldedArc(arc, members, "", f"{verb} {costs}", bundle=True)
