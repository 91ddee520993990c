"""The small graph that some threads make. Between the vertices that matter, a path folds into one arc."""

from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import NamedTuple

from solver import Arc, Instance
from tpath_gui.layout.sizes import arc_text, short_number
from tpath_gui.picture.focus.threads import DEAD_END, ArcPath, Feels, Thread


class FoldedArc(NamedTuple):
    """A link: an arc of the small graph, and the `members` of the whole one that it stands for.

    They are a path, unless this is a `bundle` of deleted arcs that leave one vertex. `text` tells the weight,
    and `feel` the perceived cost.
    """

    arc: Arc
    members: ArcPath
    text: str
    feel: str = ""
    bundle: bool = False

    @property
    def is_fold(self) -> bool:
        """Whether it stands for a path of several arcs."""
        return len(self.members) > 1 and not self.bundle

    def caption(self) -> str:
        """All that is written on it."""
        return " · ".join(part for part in (self.text, self.feel) if part)


def made_up_name(stem: object) -> str:
    """An id or a key that the whole graph cannot have, since no file can hold one with a null in it."""
    return f"\0{stem}"


def stretches(instance: Instance, path: ArcPath, kept: Container[str]) -> Iterator[ArcPath]:
    """A path cut at these vertices."""
    first = 0
    for end, key in enumerate(path, 1):
        if end == len(path) or instance.arc[key].target in kept:
            yield path[first:end]
            first = end


def folded(instance: Instance, threads: Sequence[Thread], edited: Container[str]) -> list[list[FoldedArc]]:
    """For each path of the threads, the links that the earlier ones lack."""
    feels = _fullest_feels(threads)
    paths = [path for thread in threads for path in thread.paths if path]
    plain = [*feels, *(key for thread in threads for key in thread.plain)]
    kept = _kept_vertices(instance, paths, plain)
    seen: set[ArcPath] = set()
    lines = []
    for path in paths:
        line = []
        for stretch in stretches(instance, path, kept):
            if stretch in seen:
                continue
            if len(stretch) == 1:
                line.append(_single(instance.arc[stretch[0]], feels))
            else:
                line.append(_fold(instance, stretch, len(seen), edited))
            seen.add(stretch)
        lines.append(line)
    return lines


def hidden_arcs(instance: Instance, links: Sequence[FoldedArc], shown: Iterable[str]) -> dict[str, int]:
    """For each vertex that is shown, how many of its arcs are in none of the links."""
    drawn = {key for link in links for key in link.members}
    hidden = (arc for arc in instance.arcs if arc.key not in drawn)
    counts = Counter(end for arc in hidden for end in (arc.source, arc.target))
    return {vertex: counts[vertex] for vertex in shown if counts[vertex]}


def _fullest_feels(threads: Sequence[Thread]) -> Feels:
    """For each arc, the first of the threads' texts that has the most values."""
    feels: dict[str, tuple[str, ...]] = {}
    for thread in threads:
        for key, values in thread.feels.items():
            if len(values) > len(feels.get(key, ())):
                feels[key] = values
    return feels


def _kept_vertices(instance: Instance, paths: Sequence[ArcPath], plain: Iterable[str]) -> set[str]:
    """The vertices that no fold hides: the ends of paths and plain arcs, and where the two walks part."""
    arcs = instance.arc
    kept = {end for key in plain for end in (arcs[key].source, arcs[key].target)}
    for path in paths:
        kept.add(arcs[path[0]].source)
        kept.add(arcs[path[-1]].target)
    if len(paths) >= 2:
        for one, other in zip(paths[0], paths[1], strict=False):
            if one != other:
                kept.add(arcs[one].source)
                break
    return kept


def _single(arc: Arc, feels: Feels) -> FoldedArc:
    """The link for one arc."""
    feel = " → ".join(feels.get(arc.key, ()))
    if feel and not feel.startswith(DEAD_END):
        feel = f"feels {feel}"
    return FoldedArc(arc, (arc.key,), arc_text(arc), feel)


def _fold(instance: Instance, path: ArcPath, number: int, edited: Container[str]) -> FoldedArc:
    """The link for a path, which tells its total weight and what it hides."""
    arcs = [instance.arc[key] for key in path]
    whole = Arc(arcs[0].source, arcs[-1].target, made_up_name(number), sum(arc.weight for arc in arcs))
    text = f"{short_number(whole.weight)} in {len(arcs):,} arcs"
    counts = {"critical": sum(arc.critical for arc in arcs), "edited": sum(key in edited for key in path)}
    for kind, count in counts.items():
        if count:
            text += f", {count:,} {kind}"
    return FoldedArc(whole, path, text)
