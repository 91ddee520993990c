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
    instance: Instance
    journeys: tuple[Journey, ...]

    def description(self) -> str:
        return " ".join(f"{j.kind.title()}: {self._ending(j)}, {_price(j)}." for j in self.journeys)

    def paint(self, pen: Pen, area: QRectF) -> None:
        line, colours = pen.metrics.height(), pen.colours
        tones = {"complete": colours.good, "missed-critical": colours.warning, "abandoned": colours.bad}
        pitch = min(area.height() / len(self.journeys), 2 * line + _BAR + 16)
        dearest = max(journey.cost_range[1] for journey in self.journeys) or 1
        shades = outcome_colours(pen.colours) | {"abandoned": colours.muted}
        for place, journey in enumerate(self.journeys):
            top = area.top() + place * pitch
            width = pen.text(
                area.left(), top + line / 2, journey.kind.title(), colour=colours.text, bold=True
            )
            ending = pen.elided(self._ending(journey), area.width() - width - 12)
            pen.text(area.right(), top + line / 2, ending, RIGHT, tones[journey.outcome])
            least, most = (max(2.0, area.width() * float(cost / dearest)) for cost in journey.cost_range)
            pen.fill(QRectF(area.left(), top + line + 1, area.width(), _BAR), colours.hover)
            pen.fill(QRectF(area.left(), top + line + 1, least, _BAR), shades[journey.outcome])
            pen.fill(QRectF(area.left(), top + line + 3, most, _BAR - 4), shades[journey.outcome])
            pen.text(area.left(), top + 1.5 * line + _BAR + 2, pen.elided(_price(journey), area.width()))

    def _ending(self, journey: Journey) -> str:
        if journey.outcome == "abandoned":
            return f"abandons at {self.instance.vertex[journey.end].name}"
        return OUTCOMES[journey.outcome]


def _price(journey: Journey) -> str:
    price = name_price(journey.cost_range, journey.ratio_range)
    if journey.ratio_range is None:
        return f"spends {price} in vain" if journey.cost_range[1] else "spends nothing"
    return f"true cost {price}"


class AgentsPage(WalksPage):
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
        analysis, solution = self.workspace.analysis, self.workspace.solution
        journeys = analysis.agents(solution.plan if solution.after else None) or ()
        figure = AgentsFigure(self.workspace.document.instance, journeys) if journeys else None
        graph = "after the edits" if solution.after else "as drawn"
        instance = self.workspace.document.instance
        one = f", for β = {brief_beta(instance.beta)} alone" * bool(instance.beta_range)
        caption = f"Their walks {graph}{one}. Solve and Play are about the naive agent."
        self.present(figure, caption, "Following the agents…", analysis.journeys)
        self.show_walks(NamedWalk(f"{j.kind.title()} agent", j.path) for j in journeys)
