"""The Export dialog: a preview beside the few choices that the chosen format has."""

from dataclasses import asdict, replace
from typing import get_args

from PySide6.QtCore import QSettings, Qt, Signal
from PySide6.QtGui import QGuiApplication, QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from tpath_gui.controls.widgets import Segments, button, label, row
from tpath_gui.export.request import FORMATS, ExportView, Format, Options, Request
from tpath_gui.graph.exporting.preview import ExportPreview
from tpath_gui.graph.workspace import Workspace
from tpath_gui.text import tooltip

COPIED_FORMATS = ("png", "svg", "tex", "tikz")

_VIEWS: tuple[ExportView, ...] = get_args(ExportView)
# The other switches start as the canvas has them.
_REMEMBERED = ("transparent", "legend", "walk")
_SCALES = (0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0)
_PURPOSES = {
    "png": "For slides, messages and the web.",
    "svg": "For the web and for drawing programs. Text stays text.",
    "pdf": "For papers: one page, cropped to the drawing.",
    "tex": "A LaTeX file that compiles by itself.",
    "tikz": "The picture alone, sized for a page, to \\input or paste.",
    "gif": "The playback with its captions, in a loop.",
    "slides": "The playback in 16:9, with a page for each decision.",
    "json": "The native file, which networkx opens too.",
    "dot": "For Graphviz. It opens here again as it is.",
    "graphml": "For yEd, Gephi and networkx. It opens here again as it is.",
    "mermaid": "For a README or a wiki. It opens here again as it is.",
    "csv": "For spreadsheets. It opens here again as it is.",
}


def usual_request(workspace: Workspace) -> Request:
    """What the canvas shows, in the format and with the options that were used last."""
    settings, solution, usual = QSettings(), workspace.solution, Options()
    flags = {name: bool(settings.value(f"export/{name}", False, bool)) for name in _REMEMBERED}
    scale = next((each for each in _SCALES if str(each) == settings.value("export/scale")), usual.scale)
    view: ExportView = "edited" if solution.after else "edits" if solution.has_edits else "drawn"
    canvas = workspace.canvas
    options = Options(view, scale, focus=canvas.focus.wanted, mathematics=canvas.mathematics, **flags)
    options = replace(options, walk=options.walk and not workspace.live.faults)
    if options.focus and solution.has_edits:
        options = replace(options, view="edits")
    chosen = FORMATS.get(str(settings.value("export/format")), FORMATS["png"])
    font = QGuiApplication.font().family()
    return Request(workspace.document.instance, solution.plan, chosen, options, font, canvas.focus.edit)


def remember(request: Request) -> None:
    settings = QSettings()
    settings.setValue("export/format", request.format.name)
    settings.setValue("export/scale", str(request.options.scale))
    for name in _REMEMBERED:
        settings.setValue(f"export/{name}", asdict(request.options)[name])


class ExportDialog(QDialog):
    """It follows the workspace, where a layout or a solve may end while it is open."""

    save_asked = Signal()
    copy_asked = Signal()

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(parent)
        self.workspace = workspace
        self.setWindowTitle("Export")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        usual = usual_request(workspace)
        self.preview = ExportPreview()
        self.formats = _format_list(usual.format)
        self.views = Segments(["As drawn", "With edits", "As edited"])
        self._wanted_view = _VIEWS.index(usual.options.view)
        self.views.set_current(self._wanted_view)
        self.views.setAccessibleName("Graph")
        self.scales = QComboBox()
        self.scales.addItems([f"{scale:g}×" for scale in _SCALES])
        self.scales.setCurrentIndex(_SCALES.index(usual.options.scale))
        self.scales.setAccessibleName("Scale")
        self._scale_label = label("Scale", wrap=False)
        self.flags = {
            "walk": QCheckBox("The agent's &walk"),
            "focus": QCheckBox("&Focus on what explains it"),
            "mathematics": QCheckBox("Names as &mathematics"),
            "legend": QCheckBox("&Legend"),
            "transparent": QCheckBox("&Transparent background"),
        }
        for name, box in self.flags.items():
            box.setChecked(getattr(usual.options, name))
            box.clicked.connect(self._refresh)
        self._purpose, self._view_hint = label(role="muted"), label(role="muted")
        self.summary, self.notes = label(role="muted", wrap=False), label(role="warning")
        self.copy = button("&Copy", self.copy_asked.emit)
        self.save = button("Export…", self.save_asked.emit, "primary")
        self._assemble()
        self.formats.currentIndexChanged.connect(self._refresh)
        self.scales.currentIndexChanged.connect(self._refresh)
        self.views.chosen.connect(self._choose_view)
        self.preview.changed.connect(self._show_facts)
        self.finished.connect(self.preview.stop)
        self._followed = workspace.document.instance, workspace.solution.plan
        workspace.document.changed.connect(self._follow)
        workspace.solution.changed.connect(self._follow)

    @property
    def request(self) -> Request:
        flags = {name: box.isChecked() and box.isEnabled() for name, box in self.flags.items()}
        options = Options(_VIEWS[self.views.current], _SCALES[self.scales.currentIndex()], **flags)
        return replace(
            usual_request(self.workspace), format=FORMATS[self.formats.currentData()], options=options
        )

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous():
            self._refresh()

    def _assemble(self) -> None:
        side = QWidget()
        side.setFixedWidth(max(270, self.views.sizeHint().width()))
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        # Room for two lines each, so that the controls under them hold still.
        for hint in (self._purpose, self._view_hint):
            hint.setMinimumHeight(2 * hint.fontMetrics().lineSpacing() + 8)
            hint.setAlignment(Qt.AlignmentFlag.AlignTop)
        formats: list[QWidget] = [label("Format", "heading"), self.formats, self._purpose]
        for widget in (
            *formats,
            label("Graph", "heading"),
            self.views,
            self._view_hint,
            *self.flags.values(),
        ):
            column.addWidget(widget)
        column.addLayout(row(self._scale_label, self.scales, None))
        column.addStretch()
        column.addWidget(self.notes)
        buttons = QDialogButtonBox()
        buttons.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        buttons.addButton(button("Cancel", self.reject), QDialogButtonBox.ButtonRole.RejectRole)
        buttons.addButton(self.save, QDialogButtonBox.ButtonRole.AcceptRole)
        middle = QHBoxLayout()
        middle.setSpacing(16)
        middle.addWidget(self.preview, 1)
        middle.addWidget(side)
        whole = QVBoxLayout(self)
        whole.setContentsMargins(16, 16, 16, 14)
        whole.setSpacing(12)
        whole.addLayout(middle, 1)
        whole.addLayout(row(self.summary, None, self.copy, buttons))
        self.save.setDefault(True)
        self.formats.setFocus()

    def _follow(self) -> None:
        instance, plan = self.workspace.document.instance, self.workspace.solution.plan
        if self.isVisible() and (instance is not self._followed[0] or plan != self._followed[1]):
            self._followed = instance, plan
            self._refresh()

    def _choose_view(self, index: int) -> None:
        self._wanted_view = index
        self._refresh()

    def _refresh(self) -> None:
        chosen, solved = FORMATS[self.formats.currentData()], self.workspace.solution.has_edits
        allowed = True, solved and chosen.kind != "graph", solved
        for each, enabled in zip(self.views.buttons, allowed, strict=True):
            each.setEnabled(enabled)
        self.views.set_current(self._wanted_view if allowed[self._wanted_view] else 2 if solved else 0)
        for name, box in self.flags.items():
            box.setVisible(name in chosen.options)
        self._scale_label.setVisible("scale" in chosen.options)
        self.scales.setVisible("scale" in chosen.options)
        unfinished = bool(self.workspace.live.faults)
        for name in ("walk", "focus"):
            self.flags[name].setEnabled(not unfinished)
            self.flags[name].setToolTip(tooltip(self.workspace.live.verdict.text if unfinished else ""))
        self._purpose.setText(_PURPOSES[chosen.name])
        self._view_hint.setText(self._explain_view(chosen))
        self.copy.setVisible(chosen.name in COPIED_FORMATS)
        self.preview.show_request(self.request)
        self.save.setEnabled(True)

    def _explain_view(self, chosen: Format) -> str:
        solution = self.workspace.solution
        if not solution.has_edits:
            return (
                "There are no edits to show." if solution.result else "Solve first, to export the edits too."
            )
        if self.views.current == 1:
            playback = chosen.kind == "playback"
            return "The walk, the edits, then the new walk." if playback else "The proposed edits are marked."
        return "The graph after the proposed edits." if self.views.current else "The graph without the edits."

    def _show_facts(self) -> None:
        product = self.preview.product
        self.summary.setText(product.summary if product else "")
        self.notes.setText(" ".join(product.notes) if product else "")
        # A graph file needs no picture.
        self.save.setEnabled(product is not None or self.request.format.kind == "graph")


def _format_list(chosen: Format) -> QComboBox:
    formats = QComboBox()
    formats.setAccessibleName("Format")
    formats.setMaxVisibleItems(2 * len(FORMATS))
    kind = "picture"
    for each in FORMATS.values():
        if each.kind != kind:
            formats.insertSeparator(formats.count())
        formats.addItem(each.title, each.name)
        kind = each.kind
    formats.setCurrentIndex(formats.findData(chosen.name))
    return formats
