"""The task graph and its agent, as an immutable value."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from functools import cached_property
from itertools import count
from operator import attrgetter
from typing import Any, Literal

from solver.errors import InputError
from solver.model.numbers import Number, exact_named, quote
from solver.model.rounding import warn_if_rounded
from solver.model.settings import AGENT_SETTINGS, AgentSettings, BetaRange, Ties

Edits = Literal["both", "delete", "add"]
Point = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Vertex:
    """A state of the project. `x` grows to the right and `y` downwards, in points.

    `integer_id` says that files write the id as a number; `extra` keeps fields that T-Path does not use.
    """

    id: str
    label: str | None = None
    x: float | None = None
    y: float | None = None
    integer_id: bool = field(default=False, kw_only=True)
    extra: Mapping[str, Any] = field(default_factory=dict, kw_only=True, hash=False)

    def __post_init__(self) -> None:
        if not isinstance(self.id, str):
            raise InputError(f"a vertex's id must be a string, not {self.id!r}")

    @property
    def name(self) -> str:
        """What people see: the label, or else the id."""
        return self.label or self.id

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (Vertex, _FIELD_VALUES[Vertex](self))


@dataclass(frozen=True, slots=True)
class Arc:
    """A task. An auxiliary arc is absent until a plan adds it; locked and critical arcs are never edited.

    `bend` and `route` only shape the drawing. `route` holds the 3n + 1 control points of a cubic Bézier
    spline, from where the source's centre was to where the target's centre was when it was laid out.
    """

    source: str
    target: str
    key: str
    weight: Number = 1
    auxiliary: bool = field(default=False, kw_only=True)
    critical: bool = field(default=False, kw_only=True)
    locked: bool = field(default=False, kw_only=True)
    edit_cost: int = field(default=1, kw_only=True)
    label: str | None = field(default=None, kw_only=True)
    bend: float = field(default=0.0, kw_only=True)
    route: tuple[Point, ...] = field(default=(), kw_only=True)
    extra: Mapping[str, Any] = field(default_factory=dict, kw_only=True, hash=False)

    def __post_init__(self) -> None:
        if not (isinstance(self.source, str) and isinstance(self.target, str) and isinstance(self.key, str)):
            given = f"{self.source!r}, {self.target!r}, {self.key!r}"
            raise InputError(f"an arc's source, target and key must be strings, not {given}")
        if type(self.weight) is not int:
            warn_if_rounded(self.weight, "weight")
            object.__setattr__(
                self, "weight", exact_named(self.weight, f"the weight of arc {quote(self.key)}")
            )
        if self.auxiliary and self.critical:
            raise InputError(f"arc {quote(self.key)} is auxiliary, so it cannot be critical")
        if type(self.edit_cost) is not int or self.edit_cost < 1:
            raise InputError(
                f"the edit cost of arc {quote(self.key)} must be a positive whole number, "
                f"not {quote(self.edit_cost)}"
            )

    def editable(self, edits: Edits = "both") -> bool:
        """Whether a plan that is limited to this kind of edit may touch the arc."""
        if self.critical or self.locked:
            return False
        own_edit = "add" if self.auxiliary else "delete"
        return edits in ("both", own_edit)

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (Arc, _FIELD_VALUES[Arc](self))


@dataclass(frozen=True)
class Plan:
    """A set of edits, as arc keys in the file's order."""

    delete: tuple[str, ...] = ()
    add: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for kind in ("delete", "add"):
            keys = getattr(self, kind)
            if isinstance(keys, str):
                raise InputError(f"a plan's {kind} is a list of keys, such as [{quote(keys)}]")
            object.__setattr__(self, kind, tuple(keys))

    @property
    def edits(self) -> tuple[str, ...]:
        """Every edited arc: the deletions, then the additions."""
        return (*self.delete, *self.add)


@dataclass(frozen=True)
class Instance:
    """A task graph with its agent. The order of `arcs` is the tie order.

    An instance may be unfinished: it can lack a start or a goal, or have cycles or negative weights.
    Only simulating and solving refuse those. A reward of None means that the agent never abandons.
    With a `beta_range`, `solve` serves every β from its first value to its second, and `beta` is only the
    agent that is simulated. Change an instance with `dataclasses.replace`.
    """

    vertices: tuple[Vertex, ...] = ()
    arcs: tuple[Arc, ...] = ()
    start: str | None = None
    goal: str | None = None
    beta: Number = Fraction(1, 2)
    reward: Number | None = None
    ties: Ties = "order"
    beta_range: BetaRange | None = field(default=None, kw_only=True)
    title: str = field(default="", kw_only=True)
    notes: str = field(default="", kw_only=True)
    extra: Mapping[str, Any] = field(default_factory=dict, kw_only=True, hash=False)
    file_extra: Mapping[str, Any] = field(default_factory=dict, kw_only=True, hash=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "vertices", tuple(self.vertices))
        object.__setattr__(self, "arcs", tuple(self.arcs))
        for name in AGENT_SETTINGS:
            object.__setattr__(self, name, getattr(self.agent_settings, name))
        self._check_references()

    @cached_property
    def agent_settings(self) -> AgentSettings:
        """The fields that set up the agent, as one value."""
        return AgentSettings(**{name: getattr(self, name) for name in AGENT_SETTINGS})

    @cached_property
    def vertex(self) -> Mapping[str, Vertex]:
        """The vertices by id."""
        return {vertex.id: vertex for vertex in self.vertices}

    @cached_property
    def arc(self) -> Mapping[str, Arc]:
        """The arcs by key."""
        return {arc.key: arc for arc in self.arcs}

    @cached_property
    def _ends(self) -> tuple[Sequence[int], Sequence[int]]:
        """The places in `vertices` of each arc's source, and of its target."""
        place = {name: i for i, name in enumerate(self.vertex)}
        sources = [place[arc.source] for arc in self.arcs]
        targets = [place[arc.target] for arc in self.arcs]
        return array("i", sources), array("i", targets)

    def with_agent_settings(self, settings: AgentSettings) -> "Instance":
        """The same graph with another agent."""
        return replace(self, **{name: getattr(settings, name) for name in AGENT_SETTINGS})

    def without_range(self, beta: Number | None = None) -> "Instance":
        """The same graph for a single agent: the one on show, unless another β is given."""
        return replace(self, beta=self.beta if beta is None else beta, beta_range=None)

    def arc_name(self, key: str) -> str:
        """An arc as people say it, such as "b → f"."""
        arc = self.arc[key]
        return f"{self.vertex[arc.source].name} → {self.vertex[arc.target].name}"

    def edited(self, plan: Plan) -> "Instance":
        """The graph after a plan: deleted arcs are gone, and added ones are no longer auxiliary."""
        for key in plan.delete:
            self._check_edit("delete", key)
        for key in plan.add:
            self._check_edit("add", key)
        deleted = set(plan.delete)
        added = set(plan.add)
        kept = (arc for arc in self.arcs if arc.key not in deleted)
        return replace(self, arcs=tuple(replace(a, auxiliary=False) if a.key in added else a for a in kept))

    def __repr__(self) -> str:
        return (
            f"<Instance: {len(self.vertices)} vertices, {len(self.arcs)} arcs, start={self.start!r}, "
            f"goal={self.goal!r}, beta={self.beta}, reward={self.reward}, ties={self.ties!r}>"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (Instance, _FIELD_VALUES[Instance](self))

    def _check_edit(self, verb: str, key: str) -> None:
        arc = self.arc.get(key)
        if arc is None:
            fault = "the graph has no such arc"
        elif arc.critical:
            fault = "it is critical"
        elif verb == "add" and not arc.auxiliary:
            fault = "it is not auxiliary"
        elif verb == "delete" and arc.auxiliary:
            fault = "it is auxiliary"
        else:
            return
        raise InputError(f"cannot {verb} arc {quote(key)}: {fault}")

    def _check_references(self) -> None:
        known = self.vertex
        if len(known) < len(self.vertices):
            raise InputError(
                f"two vertices have the id {quote(_first_repeated(v.id for v in self.vertices))}"
            )
        if len(self.arc) < len(self.arcs):
            raise InputError(f"two arcs have the key {quote(_first_repeated(a.key for a in self.arcs))}")
        try:
            _ = self._ends
        except KeyError:
            arc = next(a for a in self.arcs if a.source not in known or a.target not in known)
            if arc.source in known:
                fault = f"ends at the unknown vertex {quote(arc.target)}"
            else:
                fault = f"starts at the unknown vertex {quote(arc.source)}"
            raise InputError(f"arc {quote(arc.key)} {fault}") from None
        for role, chosen in (("start", self.start), ("goal", self.goal)):
            if chosen is not None and chosen not in known:
                raise InputError(f"the {role} {quote(chosen)} is not a vertex of the graph")


def fresh_keys(taken: set[str], first: int = 1) -> Iterator[str]:
    """Keys for new arcs, such as "e7", that are not among those taken."""
    keys = (f"e{number}" for number in count(first))
    return (key for key in keys if key not in taken)


def _first_repeated(names: Iterable[str]) -> str:
    seen: set[str] = set()
    for name in names:
        if name in seen:
            break
        seen.add(name)
    return name


# Snapshots travel to worker processes, and the default pickling of frozen dataclasses is slow.
_FIELD_NAMES: dict[type, list[str]] = {
    kind: [f.name for f in fields(kind)] for kind in (Vertex, Arc, Instance)
}
_FIELD_VALUES: dict[type, Callable[[Any], Any]] = {
    kind: attrgetter(*names) for kind, names in _FIELD_NAMES.items()
}


def _rebuild(kind: type, values: tuple[Any, ...]) -> object:
    """Unpickle a value without checking it again."""
    rebuilt: object = object.__new__(kind)
    for name, value in zip(_FIELD_NAMES[kind], values, strict=True):
        object.__setattr__(rebuilt, name, value)
    return rebuilt
