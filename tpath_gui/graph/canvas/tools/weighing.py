"""The gesture that changes an arc's weight, and says at which weights the agent would choose otherwise."""

from fractions import Fraction
from functools import partial

from solver import InputError, Instance, Plan
from solver.analysis.weight_limits import WeightLimit, WeightLimits, weight_limits
from solver.analysis.words import name_arc, name_number
from solver.model.numbers import Number, exact, format_number, simplest
from tpath_gui.background.computation import Computation
from tpath_gui.graph.canvas.aids import paint_card
from tpath_gui.graph.canvas.tools.gesture import Gesture, Hit, pick
from tpath_gui.graph.canvas.viewer import Viewer
from tpath_gui.graph.document import edits
from tpath_gui.layout.sizes import shortened
from tpath_gui.picture.painting import Artist

PIXELS_PER_NOTCH = 10
_LONGEST_NAME = 48
_STEP_NAME = "Set Weight"


class DragWeight(Gesture):
    """A drag of an arc's weight: up or right is heavier. All of its edits merge into one undo step.

    A large graph could not keep up, so it is edited only at the drop.
    """

    scrolls = False

    def __init__(self, viewer: Viewer, origin: complex, hit: Hit) -> None:
        super().__init__(viewer, origin)
        pick(viewer, hit)
        self.document.end_gesture()
        self._restore_redo_steps = self.document.keep_redo_steps()
        self._key = hit.name
        self._first_weight = self._weight = self.document.instance.arc[hit.name].weight
        self._notch = notch_for(self.document.instance, self._first_weight)
        self._live = not self.document.large
        self._dragged = False
        self._limits: Computation[WeightLimits | None] = Computation(viewer)
        self._limits.changed.connect(viewer.update)

    def drag(self, point: complex) -> None:
        self._dragged = True
        shift = (point - self.origin) * self.viewer.zoom
        notches = round((shift.real - shift.imag) / PIXELS_PER_NOTCH)
        weight = self._first_weight
        if notches:
            weight = simplest(max(0, weight + notches * self._notch))
        if _fits_in_a_file(weight):
            self._set_weight(weight)

    def drop(self) -> None:
        if not self._live:
            self.document.edit_by(_STEP_NAME, edits.set_weight, [self._key], format_number(self._weight))
        self.document.end_gesture()
        self._restore_redo_steps()

    def cancel(self) -> None:
        self._set_weight(self._first_weight)
        self.document.end_gesture()
        self._restore_redo_steps()

    def clean_up(self) -> None:
        self._limits.forget()
        self._limits.deleteLater()

    def paint(self, artist: Artist) -> None:
        if self._dragged:
            view = self.viewer.camera.view
            paint_card(artist, self.lines(), self.origin, view.box, self.viewer.enlargement)

    def lines(self) -> list[str]:
        """The weight, and what the agent would do past each of its limits."""
        instance = self.document.instance
        marks = self.viewer.marks
        plan = marks.plan if marks.after else None
        work = partial(_limits_if_finished, instance, self._key, plan)
        question = (self.document.problem_version, plan)
        limits = self._limits.want(question, work, quick=work if self._live else None)
        lines = [f"Weight {format_number(self._weight)}"]
        if limits is None:
            return lines
        if limits.upper:
            lines.append(_describe(instance, limits.upper, "or more", "Above"))
        if limits.lower:
            lines.append(_describe(instance, limits.lower, "or less", "Below"))
        if not any(limits):
            lines.append("No weight here changes what the agent chooses")
        return lines

    def _set_weight(self, weight: Number) -> None:
        if weight == self._weight:
            return
        self._weight = weight
        if self._live:
            self.editing = True
            edited = edits.alter_arcs(self.document.instance, [self._key], weight=weight)
            self.document.edit(_STEP_NAME, edited, merge=("weight", self._key))
            self.editing = False


def notch_for(instance: Instance, weight: Number) -> Number:
    """The power of ten by which a drag moves a weight: that of its last digit, or at least of its second.

    A whole weight below 100 moves by 1, and a weight of 0 moves like the heaviest one.
    """
    size = weight
    if size <= 0:
        size = max(arc.weight for arc in instance.arcs)
    if size <= 0 or (size.denominator == 1 and size < 100):
        return 1
    notch = Fraction(1)
    while size >= 100 * notch:
        notch *= 10
    while size < 10 * notch and size % notch:
        notch /= 10
    return notch


def _fits_in_a_file(weight: Number) -> bool:
    try:
        exact(format_number(weight))
    except InputError:
        return False
    return True


def _limits_if_finished(instance: Instance, key: str, plan: Plan | None) -> WeightLimits | None:
    """The limits, or None for a drawing on which no agent can walk yet."""
    try:
        return weight_limits(instance, key, plan)
    except InputError:
        return None


def _describe(instance: Instance, limit: WeightLimit, onwards: str, beyond: str) -> str:
    """Such as "At 7 or more, the agent takes b → e", or "Above 7, the agent gives up at s"."""
    weight = name_number(limit.weight)
    when = f"At {weight} {onwards}" if limit.inclusive else f"{beyond} {weight}"
    if not limit.arcs:
        return f"{when}, the agent gives up at {shortened(instance.vertex[limit.vertex].name, _LONGEST_NAME)}"
    arcs = " or ".join(name_arc(instance, key) for key in limit.arcs)
    return f"{when}, the agent takes {shortened(arcs, 2 * _LONGEST_NAME)}"
