"""Each arc's weight: from a field of the arcs, from a cost on the vertex that it enters, or from both."""

import re
from typing import NamedTuple

from solver.errors import InputError
from solver.formats.choices import NO_WEIGHT, Choices, Report, listing, some
from solver.formats.meaning import cells, roles, vocabulary, weight_choice
from solver.formats.meaning.fields import FieldColumns
from solver.formats.meaning.label_numbers import number_in
from solver.formats.meaning.roles import role
from solver.formats.meaning.vocabulary import camel_case_split, find_name, matching, plain, words_in
from solver.formats.meaning.weight_choice import Shortlist, WeightChoice
from solver.formats.raw import Fields, RawGraph
from solver.model.numbers import Number, format_number, quote, simplest

_UNWEIGHTED = "the arcs have no weights, so each gets 1"
_NEVER_UNASKED = {*vocabulary.NOT_WEIGHTS, *vocabulary.MARK_WORDS, *vocabulary.TASK_NAME} - {"label"}
# The words of a name such as Cytoscape's BEND_MAP_ID or EDGE_WIDTH, for a field that identifies or styles.
_ID_OR_STYLE = re.compile(
    r"\b(?:id|suid|uid|name)$|"
    r"\b(?:bend|colou?r|paint|opacity|transparency|font|stroke|arrow|curve|width|thickness|rotation|angle)\b"
)
_LABELS = ("label", "edgelabel")


class _WeightFields(NamedTuple):
    """The field of the arcs and the field of the vertices that add up to the weight. Either may be None."""

    on_arcs: str | None = None
    on_vertices: str | None = None


def weigh(
    raw: RawGraph, arcs: FieldColumns, vertices: FieldColumns, choices: Choices, report: Report
) -> list[Number]:
    """A weight for each arc. The field that it came from is taken off the arcs."""
    if raw.task_list:
        on_arcs, on_vertices = _effort_field(raw, choices, report)
    else:
        on_arcs, on_vertices = _choose_fields(raw, arcs, vertices, choices, report)
        weight_choice.record(report, on_arcs=on_arcs, on_vertices=on_vertices)
    weights: list[Number | None] = [None] * len(raw.arcs)
    if on_arcs is not None:
        weights = arcs.numbers(on_arcs, _take_weights(arcs, on_arcs, report), raw, choices, report)
    if on_vertices is not None:
        costs = _vertex_costs(raw, vertices, on_vertices, choices, report)
        _add_vertex_costs(raw, weights, costs, on_vertices, report)
    if on_arcs or on_vertices:
        _note_missing(raw, arcs, weights, report)
    return [1 if weight is None else weight for weight in weights]


def _take_weights(arcs: FieldColumns, name: str, report: Report) -> list[object]:
    """Take the field's values. Where a drawing's arc has no "weight", the number in its label stands in."""
    if plain(name) in vocabulary.ARC_LABEL:
        return [_take_label_number(row, name) for row in arcs.rows]
    values = arcs.take(name)
    label = vocabulary.first_matching(arcs.samples, _LABELS)
    if name != "weight" or label is None:
        return values
    from_labels = 0
    for index, row in enumerate(arcs.rows):
        if values[index] is None:
            values[index] = _take_label_number(row, label)
            if values[index] is not None:
                from_labels += 1
    if from_labels:
        report.note(some(from_labels, "weight is the number in a label", "weights are the numbers in labels"))
    return values


def _take_label_number(row: Fields, name: str) -> object:
    """Take the one number out of a label, if it has one. The rest stays a label."""
    number = number_in(row.get(name))
    if number is None:
        return None
    if number.label:
        row[name] = number.label
    else:
        del row[name]
    return number.amount


def _vertex_costs(
    raw: RawGraph, vertices: FieldColumns, name: str, choices: Choices, report: Report
) -> dict[str, Number | None]:
    if raw.task_list:
        return raw.task_costs
    values = [row.get(name) for row in vertices.rows]
    return dict(zip(raw.vertices, vertices.numbers(name, values, raw, choices, report), strict=True))


def _add_vertex_costs(
    raw: RawGraph, weights: list[Number | None], costs: dict[str, Number | None], name: str, report: Report
) -> None:
    for index, arc in enumerate(raw.arcs):
        cost = costs[arc.target]
        if cost is not None:
            weights[index] = simplest((weights[index] or 0) + cost)
    report.note(f"each vertex's {quote(name)} is the weight of the arcs that enter it", "vertex_weight")
    entered = {arc.target for arc in raw.arcs}
    report.entry_costs = {v: cost for v, cost in costs.items() if cost and v not in entered}
    if report.entry_costs and raw.arcs:
        first, *others = report.entry_costs
        label = raw.vertices[first].get("label") or first
        which = f"{quote(label)} ({format_number(report.entry_costs[first])})"
        if others:
            which += f" and {len(others):,} more"
        text = f"no arc enters {which}, so that cost counts only after joining to a new start"
        report.note(text, "join", kind="entry-cost")


def _note_missing(raw: RawGraph, arcs: FieldColumns, weights: list[Number | None], report: Report) -> None:
    missing = [index for index, weight in enumerate(weights) if weight is None]
    if not missing:
        return
    arc = raw.arcs[missing[0]]
    example = f"{quote(arc.source)} → {quote(arc.target)}, {arcs.place(missing[0])}"
    if len(missing) > 1:
        example = f"the first is {example}"
    lacking = some(len(missing), "arc has no weight and gets 1", "arcs have no weight and get 1")
    report.note(f"{lacking} ({example})")


def _effort_field(raw: RawGraph, choices: Choices, report: Report) -> _WeightFields:
    """The column of effort of a list of tasks, which `tables.effort` has already chosen and read."""
    column = report.chosen["vertex_weight"]
    if column != NO_WEIGHT:
        return _WeightFields(on_vertices=column)
    if raw.arcs and choices.weight is None:
        report.note(_UNWEIGHTED)
    return _WeightFields()


def _choose_fields(
    raw: RawGraph, arcs: FieldColumns, vertices: FieldColumns, choices: Choices, report: Report
) -> _WeightFields:
    """The fields that the user named, or else the likeliest of the arcs, of the vertices, or a label."""
    arc_offers = _offers(arcs)
    vertex_offers = [name for name in _offers(vertices) if plain(name) not in ("x", "y", "label")]
    worded_labels = [name for name in _labels_with_numbers(arcs) if name not in arc_offers]
    report.offers |= {"weight": arc_offers + worded_labels, "vertex_weight": vertex_offers}
    if choices.weight is not None or weight_choice.is_named(choices.vertex_weight):
        return _named_fields(arcs, vertices, choices, report)
    if on_arcs := _likeliest_of_arcs(raw, arcs, _candidates(arc_offers, raw), report):
        if raw.weight_is_layout_hint and on_arcs == "weight" and worded_labels:
            _ask_if_labels_differ(arcs, worded_labels[0])
        return _WeightFields(on_arcs=on_arcs)
    efforts = [name for name in arcs.samples if role(name) in roles.EFFORT and name not in raw.cosmetic]
    weight_choice.note_unreadable([name for name in efforts if name not in arc_offers], arcs.samples, report)
    candidates = [] if choices.vertex_weight else _candidates(vertex_offers, raw)
    shortlist = Shortlist(matching(candidates, vocabulary.WEIGHT), "vertex_weight")
    if on_vertices := weight_choice.choose(shortlist, vertices.rows):
        return _WeightFields(on_vertices=on_vertices)
    if worded_labels:
        report.note(f"each weight is the one number in the arc's {quote(worded_labels[0])}", "weight")
        return _WeightFields(on_arcs=worded_labels[0])
    if raw.arcs and candidates:
        offer = f"a cost on the vertices can be used instead: {listing(candidates)}"
        report.note(f"{_UNWEIGHTED}; {offer}", "vertex_weight")
    elif raw.arcs:
        report.note(_UNWEIGHTED)
    return _WeightFields()


def _offers(columns: FieldColumns) -> list[str]:
    """The fields that are called a weight, or hold numbers, or are called effort and hold amounts."""
    return [
        name
        for name, sample in columns.samples.items()
        if (sample and plain(name) in vocabulary.WEIGHT)
        or columns.mostly_numbers(name)
        or (role(name) in roles.EFFORT and 2 * sum(map(cells.is_amount, sample)) > len(sample))
    ]


def _labels_with_numbers(arcs: FieldColumns) -> list[str]:
    """The fields of labels of which most hold one number. In a name or a title, it must be set apart."""
    found = []
    for name in matching(arcs.samples, vocabulary.ARC_LABEL):
        numbers = [number for number in map(number_in, arcs.samples[name]) if number]
        if plain(name) not in _LABELS:
            numbers = [number for number in numbers if number.is_set_apart]
        if 2 * len(numbers) > len(arcs.samples[name]):
            found.append(name)
    return found


def _ask_if_labels_differ(arcs: FieldColumns, label: str) -> None:
    """Ask which is meant, if the numbers in the labels differ from a "weight" that may steer a layout."""
    rows = []
    for row in arcs.rows:
        if number := number_in(row.get(label)):
            numeral = str(number.amount).split()[0]
            rows.append({"weight": row.get("weight"), label: numeral})
    weight_choice.choose(Shortlist(["weight", label]), rows)


def _candidates(offers: list[str], raw: RawGraph) -> list[str]:
    """The offers that may be taken without asking."""
    names = [name for name in offers if name not in raw.cosmetic and plain(name) not in _NEVER_UNASKED]
    names = [name for name in names if not _is_id_or_style(name)]
    if raw.unit == "row":
        return [name for name in names if role(name) not in ("id", "term", "due", *roles.LINKS)]
    return names


def _is_id_or_style(name: str) -> bool:
    if plain(name) in vocabulary.WEIGHT:
        return False
    # Cytoscape hides the columns that begin with two underscores.
    return name.startswith("__") or bool(_ID_OR_STYLE.search(" ".join(words_in(camel_case_split(name)))))


def _likeliest_of_arcs(
    raw: RawGraph, arcs: FieldColumns, candidates: list[str], report: Report
) -> str | None:
    """A field that is called a weight, or else a numeric label, a table's column of effort, or any other."""
    labels = matching(candidates, _LABELS)
    labels = [name for name in labels if arcs.mostly_numbers(name, units=False)]
    named = matching(candidates, vocabulary.WEIGHT)
    if raw.weight_is_layout_hint and named == ["weight"]:
        # In DOT, "weight" steers the layout, so a number in the label has as good a claim.
        named += labels
    efforts = [name for name in candidates if raw.unit == "row" and role(name) in roles.EFFORT]
    chosen = weight_choice.choose(Shortlist(named or labels or efforts or candidates), arcs.rows)
    if chosen is None:
        return None
    for label in labels:
        if label != chosen and all(str(row.get(label)) == str(row.get(chosen)) for row in arcs.rows):
            arcs.take(label)
    if plain(chosen) != "weight":
        text = f"the weights are taken from {quote(chosen)}"
        if passed_over := [name for name in candidates if name != chosen and name not in labels]:
            text += f", not from {listing(passed_over)}"
        report.note(text, "weight")
    return chosen


def _named_fields(
    arcs: FieldColumns, vertices: FieldColumns, choices: Choices, report: Report
) -> _WeightFields:
    """The fields that the user named. `weight` may name a field of the vertices too."""
    on_arcs = on_vertices = None
    if choices.weight is not None:
        on_arcs = find_name(arcs.samples, choices.weight)
        if on_arcs is None and choices.weight != NO_WEIGHT:
            on_vertices = find_name(vertices.samples, choices.weight)
            if on_vertices is None:
                raise _no_such_field(choices.weight, "arc or vertex", report, "weight", "vertex_weight")
    if weight_choice.is_named(choices.vertex_weight):
        on_vertices = find_name(vertices.samples, str(choices.vertex_weight))
        if on_vertices is None:
            raise _no_such_field(str(choices.vertex_weight), "vertex", report, "vertex_weight")
    return _WeightFields(on_arcs, on_vertices)


def _no_such_field(name: str, owner: str, report: Report, *choices: WeightChoice) -> InputError:
    offers = list(dict.fromkeys(offer for choice in choices for offer in report.offers[choice]))
    known = f"those with numbers are {listing(offers)}" if offers else "none holds numbers"
    return InputError(f"no {owner} has an attribute {quote(name)}; {known}")
