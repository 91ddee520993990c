"""Finding and wording the cycle that a new arc would close.

An arc u → v closes a cycle exactly when a path leads from v back to u. That is called the *path back*.
"""

from collections import deque
from collections.abc import Iterable

from solver import InputError, Instance

_MOST_NAMES_SHOWN = 8

_Link = tuple[str, str]
"""The key of an arc, and the vertex at its other end."""


class CycleGuard:
    """The paths back for an arc with one end fixed, wherever its loose end may land.

    `fixed` is the arc's source, or its target if `fixed_is_source` is false. One breadth-first search from
    it serves a whole drag. `ignoring` is the key of an arc to leave out, such as the one being reconnected.
    """

    def __init__(
        self, instance: Instance, fixed: str, *, fixed_is_source: bool = True, ignoring: str | None = None
    ) -> None:
        self._fixed = fixed
        self._fixed_is_source = fixed_is_source
        links = _links(instance, backwards=fixed_is_source, ignoring=ignoring)
        self._towards_fixed: dict[str, _Link] = {}
        waiting = deque([fixed])
        while waiting:
            near = waiting.popleft()
            for key, far in links.get(near, ()):
                if far not in self._towards_fixed:
                    self._towards_fixed[far] = key, near
                    waiting.append(far)

    def cycle(self, loose: str) -> tuple[str, ...] | None:
        """The keys of a shortest path back (empty for a loop), or None if the arc may end at `loose`."""
        if loose != self._fixed and loose not in self._towards_fixed:
            return None
        keys = []
        vertex = loose
        while vertex != self._fixed:
            key, vertex = self._towards_fixed[vertex]
            keys.append(key)
        if not self._fixed_is_source:
            keys.reverse()
        return tuple(keys)


def cycle_closed_by(
    instance: Instance, source: str, target: str, ignoring: str | None = None
) -> tuple[str, ...] | None:
    """The keys of a shortest path back for an arc source → target, or None if the arc is safe."""
    return CycleGuard(instance, source, ignoring=ignoring).cycle(target)


def describe_cycle(instance: Instance, source: str, path_back: Iterable[str]) -> str:
    """The sentence that refuses an arc from `source`."""
    ids = [source, *(instance.arc[key].source for key in path_back), source]
    names = [instance.vertex[vertex].name for vertex in ids]
    if len(names) > _MOST_NAMES_SHOWN:
        names = [*names[:4], "…", *names[-2:]]
    return f"That arc would close the cycle {' → '.join(names)}"


def refuse_cycle(instance: Instance, source: str, target: str, ignoring: str | None = None) -> None:
    """Raise InputError if an arc source → target would close a cycle."""
    path_back = cycle_closed_by(instance, source, target, ignoring)
    if path_back is not None:
        raise InputError(describe_cycle(instance, source, path_back))


def _links(instance: Instance, backwards: bool, ignoring: str | None) -> dict[str, list[_Link]]:
    """The arcs that leave each vertex or, `backwards`, that enter it."""
    links: dict[str, list[_Link]] = {}
    for arc in instance.arcs:
        if arc.key == ignoring:
            continue
        if backwards:
            links.setdefault(arc.target, []).append((arc.key, arc.source))
        else:
            links.setdefault(arc.source, []).append((arc.key, arc.target))
    return links
