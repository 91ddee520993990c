"""The naive, unbiased and sophisticated agents: their true costs as bars, and their walks on the canvas."""

from collections.abc import Iterable
from dataclasses import dataclass

from PySide6.QtCore import QRectF, QSize, SignalInstance

from solver import Instance
from solver.agent.walk import name_price
from solver.analysis import Journey
from solver.analysis.intervals import brief_beta
from solver.analysis.words import OUTCOMES
from tpath_gui.controls.outcomes import outcome_colours
from tpath_gui.graph.panels.analysis.figure import RIGHT, Figure, Pen
from tpath_gui.graph.panels.analysis.page import WalksPage
from tpath_gui.graph.workspace import Workspace
from tpath_gui.picture.marks import NamedWalk
from tpath_gui.text import tooltip

_BAR = 7
_EXPLANATION = (
    "Naive: weighs later costs by β, and trusts itself to follow its plan.\n"
    "Unbiased: weighs all costs alike (β = 1).\n"
    "Sophisticated: has the same β, but foresees what it will really do.\n"
    "The ratio is the true cost over that of a cheapest path.\n"
    "Where any tied arc may win, both run from the least to the greatest over the tied walks."
)


@dataclass(frozen=True)
class AgentsFigure(Figure):
    """For each agent its name, how its walk ends, and a bar for its true cost."""

    instance: Instance
    journeys: tuple[Journey, ...]

    def description(self) -> str:
        return " ".join(
            f"{journey.kind.title()}: {self._ending(journey)}, {_price(journey)}."
            for journey in self.journeys
        )

    def paint(self, pen: Pen, area: QRectF) -> None:
        line = pen.metrics.height()
        pitch = min(area.height() / len(self.journeys), 2 * line + _BAR + 16)
        for place, journey in enumerate(self.journeys):
            top = area.top() + place * pitch
            self._paint_heading(pen, journey, area, top + line / 2)
            self._paint_bar(pen, journey, QRectF(area.left(), top + line + 1, area.width(), _BAR))
            pen.text(area.left(), top + 1.5 * line + _BAR + 2, pen.elided(_price(journey), area.width()))

    def _paint_heading(self, pen: Pen, journey: Journey, area: QRectF, y: float) -> None:
        colours = pen.colours
        tones = {"complete": colours.good, "missed-critical": colours.warning, "abandoned": colours.bad}
        name_width = pen.text(area.left(), y, journey.kind.title(), colour=colours.text, bold=True)
        ending = pen.elided(self._ending(journey), area.width() - name_width - 12)
        pen.text(area.right(), y, ending, RIGHT, tones[journey.outcome])

    def _paint_bar(self, pen: Pen, journey: Journey, track: QRectF) -> None:
        """The bar is thick up to the least cost of the tied walks, and thin up to the greatest."""
        shades = outcome_colours(pen.colours) | {"abandoned": pen.colours.muted}
        full_scale = max(each.cost_range[1] for each in self.journeys) or 1
        least, most = (max(2.0, track.width() * float(cost / full_scale)) for cost in journey.cost_range)
        pen.fill(track, pen.colours.hover)
        pen.fill(QRectF(track.left(), track.top(), least, _BAR), shades[journey.outcome])
        pen.fill(QRectF(track.left(), track.top() + 2, most, _BAR - 4), shades[journey.outcome])

    def _ending(self, journey: Journey) -> str:
        if journey.outcome == "abandoned":
            return f"abandons at {self.instance.vertex[journey.end].name}"
        return OUTCOMES[journey.outcome]


def _price(journey: Journey) -> str:
    price = name_price(journey.cost_range, journey.ratio_range)
    if journey.ratio_range is not None:
        return f"true cost {price}"
    _, greatest_cost = journey.cost_range
    if greatest_cost == 0:
        return "spends nothing"
    return f"spends {price} in vain"


class AgentsPage(WalksPage):
    """The page that compares the three agents, on the graph that the canvas shows."""

    title = "Compare agents"
    file_name = "agents"
    source = "agents"
    picture_size = QSize(420, 180)

    def __init__(self) -> None:
        super().__init__()
        self.view.setToolTip(tooltip(_EXPLANATION))
        self.view.setMinimumHeight(3 * (round(2 * self.view.metrics.height()) + _BAR + 5))

    def watched(self, workspace: Workspace) -> Iterable[SignalInstance]:
        return [workspace.live.changed, workspace.analysis.journeys.changed]

    def draw(self) -> None:
        analysis = self.workspace.analysis
        solution = self.workspace.solution
        instance = self.workspace.document.instance
        if solution.after:
            journeys = analysis.agents(solution.plan) or ()
            subject = "Their walks after the edits"
        else:
            journeys = analysis.agents(None) or ()
            subject = "Their walks as drawn"
        figure = AgentsFigure(instance, journeys) if journeys else None
        if instance.beta_range:
            subject += f", for β = {brief_beta(instance.beta)} alone"
        caption = f"{subject}. Solve and Play are about the naive agent."
        self.present(figure, caption, "Following the agents…", analysis.journeys)
        self.show_walks(NamedWalk(f"{journey.kind.title()} agent", journey.path) for journey in journeys)
