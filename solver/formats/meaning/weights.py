"""Which field is the weight, and each arc's weight by it."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from solver.errors import InputError
from solver.formats.choices import NO_WEIGHT, Ambiguous, Choices, Report, listing, some
from solver.formats.meaning import cells, roles, vocabulary
from solver.formats.meaning.roles import role
from solver.formats.meaning.vocabulary import matching, plain
from solver.formats.raw import Fields, RawGraph
from solver.model.numbers import Number, format_number, quote, simplest

_SAMPLE = 2000
_UNWEIGHTED = "the arcs have no weights, so each gets 1"


class FieldColumns:
    """The fields of all arcs, or of all vertices, by name."""

    def __init__(self, rows: Sequence[Fields], place: Callable[[int], str]) -> None:
        self.rows, self.place = rows, place
        self.samples: dict[str, list[Any]] = {}
        for row in rows:
            for name, value in row.items():
                sample = self.samples.setdefault(name, [])
                if len(sample) < _SAMPLE and not cells.is_blank(value):
                    sample.append(value)

    def find(self, wanted: str) -> str | None:
        """The field that a user means by this name."""
        for same in (str, str.casefold, plain):
            if found := [name for name in self.samples if same(name) == same(wanted)]:
                return found[0]
        return None

    def mostly_numbers(self, name: str, *, units: bool = True) -> bool:
        sample = self.samples[name]
        return 2 * sum(cells.is_number(value, units=units) for value in sample) > len(sample)

    def take(self, name: str) -> list[Any]:
        """Remove a field from every row, and return its values."""
        return [row.pop(name, None) for row in self.rows]


def weigh(
    raw: RawGraph, arcs: FieldColumns, vertices: FieldColumns, choices: Choices, report: Report
) -> list[Number]:
    """A weight for each arc. The field that it came from is taken off the arcs."""
    if raw.task_list:
        # Its reader has chosen the column of effort, and read it.
        chosen = report.chosen["vertex_weight"]
        on_arcs, on_vertices = None, None if chosen == NO_WEIGHT else chosen
        if raw.arcs and not on_vertices and choices.weight is None:
            report.note(_UNWEIGHTED)
    else:
        on_arcs, on_vertices = _choose(raw, arcs, vertices, choices, report)
        report.chosen |= {"weight": on_arcs or NO_WEIGHT, "vertex_weight": on_vertices or NO_WEIGHT}
    weights: list[Number | None] = [None] * len(raw.arcs)
    if on_arcs is not None:
        if plain(on_arcs) in vocabulary.ARC_LABEL:
            # A label that is no number stays a label.
            values = [row.pop(on_arcs) if cells.is_number(row.get(on_arcs)) else None for row in arcs.rows]
        else:
            values = arcs.take(on_arcs)
        weights = cells.read_numbers(values, on_arcs, arcs.place, raw.decimal_marks, choices, report)
    if on_vertices is not None and raw.task_list:
        _add_vertex_costs(raw, weights, raw.task_costs, on_vertices, report)
    elif on_vertices is not None:
        values = [row.get(on_vertices) for row in vertices.rows]
        costs = cells.read_numbers(values, on_vertices, vertices.place, raw.decimal_marks, choices, report)
        _add_vertex_costs(raw, weights, dict(zip(raw.vertices, costs, strict=True)), on_vertices, report)
    missing = [index for index, weight in enumerate(weights) if weight is None]
    if missing and (on_arcs or on_vertices):
        arc = raw.arcs[missing[0]]
        first = f"{quote(arc.source)} → {quote(arc.target)}, {arcs.place(missing[0])}"
        lacking = some(len(missing), "arc has no weight and gets 1", "arcs have no weight and get 1")
        report.note(f"{lacking} ({'the first is ' * (len(missing) > 1)}{first})")
    return [1 if weight is None else weight for weight in weights]


def differing(names: list[str], rows: Sequence[Fields]) -> bool:
    return any(not _same(row.get(names[0]), row.get(other)) for other in names[1:] for row in rows)


def note_unread(samples: Mapping[str, Sequence[Any]], report: Report) -> None:
    """Name the fields that are called effort, but hold none that can be read."""
    for name, sample in samples.items():
        if odd := [value for value in sample if not cells.is_amount(value)]:
            report.note(f"{quote(name)} is not used, since it holds values such as {quote(odd[0])}", "weight")


def _add_vertex_costs(
    raw: RawGraph, weights: list[Number | None], costs: dict[str, Number | None], name: str, report: Report
) -> None:
    for index, arc in enumerate(raw.arcs):
        if (cost := costs[arc.target]) is not None:
            weights[index] = simplest((weights[index] or 0) + cost)
    entered = {arc.target for arc in raw.arcs}
    report.entry_costs = {v: cost for v, cost in costs.items() if cost and v not in entered}
    report.note(f"each vertex's {quote(name)} is the weight of the arcs that enter it", "vertex_weight")
    if report.entry_costs and raw.arcs:
        vertex, cost = next(iter(report.entry_costs.items()))
        label = raw.vertices[vertex].get("label") or vertex
        more = f" and {len(report.entry_costs) - 1:,} more" if len(report.entry_costs) > 1 else ""
        report.note(
            f"no arc enters {quote(label)} ({format_number(cost)}){more}, "
            "so that cost counts only after joining to a new start",
            "join",
        )


def _choose(
    raw: RawGraph, arcs: FieldColumns, vertices: FieldColumns, choices: Choices, report: Report
) -> tuple[str | None, str | None]:
    arc_offers, vertex_offers = _offers(arcs), _offers(vertices)
    vertex_offers = [name for name in vertex_offers if plain(name) not in ("x", "y", "label")]
    report.offers |= {"weight": arc_offers, "vertex_weight": vertex_offers}
    if choices.weight is not None or choices.vertex_weight not in (None, NO_WEIGHT):
        return _as_told(arcs, vertices, choices, report)
    vertex_candidates = [] if choices.vertex_weight else _candidates(vertex_offers, raw)
    if name := _of_arcs(raw, arcs, _candidates(arc_offers, raw), report):
        return name, None
    unread = (name for name in arcs.samples if role(name) in roles.EFFORT and name not in arc_offers)
    note_unread({name: arcs.samples[name] for name in unread if name not in raw.cosmetic}, report)
    if name := _the_one(matching(vertex_candidates, vocabulary.WEIGHT), vertices, "vertex_weight"):
        return None, name
    if raw.arcs and vertex_candidates:
        offer = f"a cost on the vertices can be used instead: {listing(vertex_candidates)}"
        report.note(f"{_UNWEIGHTED}; {offer}", "vertex_weight")
    elif raw.arcs:
        report.note(_UNWEIGHTED)
    return None, None


def _offers(columns: FieldColumns) -> list[str]:
    return [
        name
        for name, sample in columns.samples.items()
        if (sample and plain(name) in vocabulary.WEIGHT)
        or columns.mostly_numbers(name)
        or (role(name) in roles.EFFORT and 2 * sum(map(cells.is_amount, sample)) > len(sample))
    ]


def _candidates(offers: list[str], raw: RawGraph) -> list[str]:
    others = {*vocabulary.NOT_WEIGHTS, *(word for words in vocabulary.MARKS.values() for word in words)}
    others.update(word for word in vocabulary.TASK_NAME if word != "label")
    names = [name for name in offers if name not in raw.cosmetic and plain(name) not in others]
    if raw.unit == "row":
        return [name for name in names if role(name) not in ("id", "term", "due", *roles.LINKS)]
    return names


def _of_arcs(raw: RawGraph, arcs: FieldColumns, candidates: list[str], report: Report) -> str | None:
    named = matching(candidates, vocabulary.WEIGHT)
    labels = [n for n in matching(candidates, ("label", "edgelabel")) if arcs.mostly_numbers(n, units=False)]
    # In DOT, "weight" steers the layout, so a number in the label has as good a claim.
    rivals = labels if raw.weight_is_layout_hint and named == ["weight"] else []
    efforts = [name for name in candidates if raw.unit == "row" and role(name) in roles.EFFORT]
    name = _the_one(named + rivals or labels or efforts or candidates, arcs, "weight")
    if name is None:
        return None
    for label in labels:
        if label != name and all(str(row.get(label)) == str(row.get(name)) for row in arcs.rows):
            arcs.take(label)
    if plain(name) != "weight":
        others = [other for other in candidates if other != name and other not in labels]
        passed = f", not from {listing(others)}" if others else ""
        report.note(f"the weights are taken from {quote(name)}{passed}", "weight")
    return name


def _the_one(names: list[str], columns: FieldColumns, choice: str) -> str | None:
    if differing(names, columns.rows):
        raise Ambiguous(f"the weight could be any of {listing(names)}", choice)
    return names[0] if names else None


def _same(one: object, other: object) -> bool:
    try:
        return one == other or float(str(one)) == float(str(other))
    except ValueError:
        return False


def _as_told(
    arcs: FieldColumns, vertices: FieldColumns, choices: Choices, report: Report
) -> tuple[str | None, str | None]:
    on_arcs = on_vertices = None
    if choices.weight is not None:
        on_arcs = arcs.find(choices.weight)
        if on_arcs is None and choices.weight != NO_WEIGHT:
            on_vertices = vertices.find(choices.weight)
            if on_vertices is None:
                raise _unknown(choices.weight, "arc or vertex", report, "weight", "vertex_weight")
    if choices.vertex_weight not in (None, NO_WEIGHT):
        on_vertices = vertices.find(str(choices.vertex_weight))
        if on_vertices is None:
            raise _unknown(str(choices.vertex_weight), "vertex", report, "vertex_weight")
    for choice, name in (("weight", on_arcs), ("vertex_weight", on_vertices)):
        if name is not None and name not in report.offers[choice]:
            report.offers[choice].append(name)
    return on_arcs, on_vertices


def _unknown(name: str, owner: str, report: Report, *choices: str) -> InputError:
    offers = list(dict.fromkeys(offer for choice in choices for offer in report.offers[choice]))
    known = f"those with numbers are {listing(offers)}" if offers else "none holds numbers"
    return InputError(f"no {owner} has an attribute {quote(name)}; {known}")
