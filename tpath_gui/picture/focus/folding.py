"""The small graph that some threads make. Between the vertices that matter, a path folds into one arc."""

from collections import Counter
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from solver import Arc, Instance
from tpath_gui.layout.sizes import arc_text, short_number
from tpath_gui.picture.focus.threads import ArcPath, Thread


class FoldedArc(NamedTuple):
    """An arc of the small graph, and the arcs of the whole one that it stands for.

    They are a path, unless this is a `bundle` of deleted arcs that leave one vertex.
    """

    arc: Arc
    members: ArcPath
    text: str
    feel: str = ""
    bundle: bool = False

    def caption(self, feels: bool = True) -> str:
        return " · ".join(filter(None, (self.text, self.feel * feels)))


def stretches(instance: Instance, path: ArcPath, kept: Container[str]) -> Iterator[ArcPath]:
    """A path cut at these vertices."""
    first = 0
    for end, key in enumerate(path, 1):
        if end == len(path) or instance.arc[key].target in kept:
            yield path[first:end]
            first = end


def folded(instance: Instance, threads: Sequence[Thread], edited: Container[str]) -> list[list[FoldedArc]]:
    """For each path, the links that the earlier ones lack."""
    feels: dict[str, tuple[str, ...]] = {}
    for thread in threads:
        feels |= {key: said for key, said in thread.feels.items() if len(said) > len(feels.get(key, ()))}
    arcs, paths = instance.arc, [path for thread in threads for path in thread.paths if path]
    plain = [*feels, *(key for thread in threads for key in thread.plain)]
    kept = {end for key in plain for end in (arcs[key].source, arcs[key].target)}
    kept.update(end for path in paths for end in (arcs[path[0]].source, arcs[path[-1]].target))
    kept.update(_partings(instance, paths[:2]))
    seen: set[ArcPath] = set()
    lines = []
    for path in paths:
        new = [part for part in stretches(instance, path, kept) if part not in seen]
        lines.append([_link(instance, part, len(seen) + i, feels, edited) for i, part in enumerate(new)])
        seen.update(new)
    return lines


def hidden_arcs(instance: Instance, links: Sequence[FoldedArc], shown: Iterable[str]) -> dict[str, int]:
    """For each vertex that is shown, how many of its arcs are in none of the links."""
    drawn = {key for link in links for key in link.members}
    ends = (end for arc in instance.arcs if arc.key not in drawn for end in (arc.source, arc.target))
    counts = Counter(ends)
    return {vertex: counts[vertex] for vertex in shown if counts[vertex]}


def _partings(instance: Instance, paths: Sequence[ArcPath]) -> Iterator[str]:
    """Where two paths first part."""
    for one, other in zip(*paths, strict=False) if len(paths) == 2 else ():
        if one != other:
            yield instance.arc[one].source
            return


def _link(
    instance: Instance,
    part: ArcPath,
    number: int,
    feels: Mapping[str, tuple[str, ...]],
    edited: Container[str],
) -> FoldedArc:
    arcs = [instance.arc[key] for key in part]
    if len(arcs) == 1:
        said = feels.get(part[0], ())
        verb = "feels " if said and said[0][0] != "d" else ""
        return FoldedArc(arcs[0], part, arc_text(arcs[0]), verb + " → ".join(said))
    # No file can hold a key with a null in it.
    whole = Arc(arcs[0].source, arcs[-1].target, f"\0{number}", sum(arc.weight for arc in arcs))
    counts = {"critical": sum(arc.critical for arc in arcs), "edited": sum(key in edited for key in part)}
    within = "".join(f", {count:,} {kind}" for kind, count in counts.items() if count)
    return FoldedArc(whole, part, f"{short_number(whole.weight)} in {len(arcs):,} arcs{within}")
