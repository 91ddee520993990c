"""The Export dialog: a preview beside the few choices that the chosen format has."""

from dataclasses import replace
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
_REMEMBERED = ("transparent", "legend", "walk")
"""The switches that start as they were last used. The others start as the canvas has them."""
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
    canvas = workspace.canvas
    last_format = FORMATS.get(str(QSettings().value("export/format")), FORMATS["png"])
    options = _usual_options(workspace)
    font = QGuiApplication.font().family()
    plan = workspace.solution.plan
    return Request(workspace.document.instance, plan, last_format, options, font, canvas.focus.edit)


def _usual_options(workspace: Workspace) -> Options:
    settings = QSettings()
    canvas = workspace.canvas
    switches = {name: bool(settings.value(f"export/{name}", False, bool)) for name in _REMEMBERED}
    if workspace.live.faults:
        switches["walk"] = False
    scales_by_text = {str(scale): scale for scale in _SCALES}
    scale = scales_by_text.get(str(settings.value("export/scale")), Options().scale)
    view = _view_on_canvas(workspace)
    return Options(view, scale, focus=canvas.focus.wanted, mathematics=canvas.mathematics, **switches)


def _view_on_canvas(workspace: Workspace) -> ExportView:
    solution = workspace.solution
    if solution.has_edits and workspace.canvas.focus.wanted:
        return "edits"
    if solution.after:
        return "edited"
    return "edits" if solution.has_edits else "drawn"


def remember(request: Request) -> None:
    """Store the format and the options, for the next `usual_request`."""
    settings = QSettings()
    settings.setValue("export/format", request.format.name)
    settings.setValue("export/scale", str(request.options.scale))
    for name in _REMEMBERED:
        settings.setValue(f"export/{name}", getattr(request.options, name))


class ExportDialog(QDialog):
    """The choices for exporting a graph. It follows the workspace, where a layout or a solve may yet end."""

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
        self._wanted_view = usual.options.view
        self.views.set_current(_VIEWS.index(self._wanted_view))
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
        self._purpose = label(role="muted")
        self._view_hint = label(role="muted")
        self.summary = label(role="muted", wrap=False)
        self.notes = label(role="warning")
        self.copy = button("&Copy", self.copy_asked.emit)
        self.save = button("Export…", self.save_asked.emit, "primary")
        self._lay_out()
        self.formats.currentIndexChanged.connect(self._refresh)
        self.scales.currentIndexChanged.connect(self._refresh)
        self.views.chosen.connect(self._choose_view)
        self.preview.changed.connect(self._show_summary)
        self.finished.connect(self.preview.stop)
        self._shown_instance = workspace.document.instance
        self._shown_plan = workspace.solution.plan
        workspace.document.changed.connect(self._follow)
        workspace.solution.changed.connect(self._follow)

    @property
    def request(self) -> Request:
        """The export as the controls now describe it."""
        flags = {name: box.isChecked() and box.isEnabled() for name, box in self.flags.items()}
        options = Options(self._view, _SCALES[self.scales.currentIndex()], **flags)
        return replace(usual_request(self.workspace), format=self._format, options=options)

    @property
    def _format(self) -> Format:
        return FORMATS[self.formats.currentData()]

    @property
    def _view(self) -> ExportView:
        return _VIEWS[self.views.current]

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous():
            self._refresh()

    def _column_of_choices(self) -> QWidget:
        side = QWidget()
        side.setFixedWidth(max(270, self.views.sizeHint().width()))
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        # Room for two lines each, so that the controls under them hold still.
        for hint in (self._purpose, self._view_hint):
            hint.setMinimumHeight(2 * hint.fontMetrics().lineSpacing() + 8)
            hint.setAlignment(Qt.AlignmentFlag.AlignTop)
        column.addWidget(label("Format", "heading"))
        column.addWidget(self.formats)
        column.addWidget(self._purpose)
        column.addWidget(label("Graph", "heading"))
        column.addWidget(self.views)
        column.addWidget(self._view_hint)
        for box in self.flags.values():
            column.addWidget(box)
        column.addLayout(row(self._scale_label, self.scales, None))
        column.addStretch()
        column.addWidget(self.notes)
        return side

    def _lay_out(self) -> None:
        buttons = QDialogButtonBox()
        buttons.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        buttons.addButton(button("Cancel", self.reject), QDialogButtonBox.ButtonRole.RejectRole)
        buttons.addButton(self.save, QDialogButtonBox.ButtonRole.AcceptRole)
        middle = QHBoxLayout()
        middle.setSpacing(16)
        middle.addWidget(self.preview, 1)
        middle.addWidget(self._column_of_choices())
        whole = QVBoxLayout(self)
        whole.setContentsMargins(16, 16, 16, 14)
        whole.setSpacing(12)
        whole.addLayout(middle, 1)
        whole.addLayout(row(self.summary, None, self.copy, buttons))
        self.save.setDefault(True)
        self.formats.setFocus()

    def _follow(self) -> None:
        instance = self.workspace.document.instance
        plan = self.workspace.solution.plan
        if self.isVisible() and (instance is not self._shown_instance or plan != self._shown_plan):
            self._shown_instance = instance
            self._shown_plan = plan
            self._refresh()

    def _choose_view(self, index: int) -> None:
        self._wanted_view = _VIEWS[index]
        self._refresh()

    def _refresh(self) -> None:
        self._show_views()
        self._show_options()
        self._purpose.setText(_PURPOSES[self._format.name])
        self.copy.setVisible(self._format.name in COPIED_FORMATS)
        self.preview.show_request(self.request)
        self.save.setEnabled(True)

    def _show_views(self) -> None:
        """Offer the views that are possible. The one that the user wants comes back when it is."""
        possible: list[ExportView] = ["drawn"]
        if self.workspace.solution.has_edits:
            if self._format.kind != "graph":
                possible.append("edits")
            possible.append("edited")
        for view, view_button in zip(_VIEWS, self.views.buttons, strict=True):
            view_button.setEnabled(view in possible)
        shown = self._wanted_view
        if shown not in possible:
            shown = possible[-1]
        self.views.set_current(_VIEWS.index(shown))
        self._view_hint.setText(self._explain_view())

    def _show_options(self) -> None:
        """Offer the options that the format has. An unfinished graph has no walk to show or to focus on."""
        options = self._format.options
        for name, box in self.flags.items():
            box.setVisible(name in options)
        self._scale_label.setVisible("scale" in options)
        self.scales.setVisible("scale" in options)
        unfinished = bool(self.workspace.live.faults)
        for name in ("walk", "focus"):
            self.flags[name].setEnabled(not unfinished)
            self.flags[name].setToolTip(tooltip(self.workspace.live.verdict.text if unfinished else ""))

    def _explain_view(self) -> str:
        solution = self.workspace.solution
        if not solution.has_edits:
            if solution.result:
                return "There are no edits to show."
            return "Solve first, to export the edits too."
        if self._view == "drawn":
            return "The graph without the edits."
        if self._view == "edited":
            return "The graph after the proposed edits."
        if self._format.kind == "playback":
            return "The walk, the edits, then the new walk."
        return "The proposed edits are marked."

    def _show_summary(self) -> None:
        product = self.preview.product
        if product:
            self.summary.setText(product.summary)
            self.notes.setText(" ".join(product.notes))
        else:
            self.summary.clear()
            self.notes.clear()
        # A graph file needs no picture.
        self.save.setEnabled(product is not None or self._format.kind == "graph")


def _format_list(chosen: Format) -> QComboBox:
    """The formats, with a line between those of different kinds."""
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
