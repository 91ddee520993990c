"""The edits that menus and keys make to the selection."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from solver import InputError, Instance
from solver.formats import native
from tpath_gui.graph.document import Document, Selection, arranging, edits, fragments
from tpath_gui.graph.document.document import MOST_ITEMS_AT_ONCE
from tpath_gui.graph.workspace import Workspace
from tpath_gui.layout import place_missing
from tpath_gui.limits import MOST_ARCS

MIME_TYPE = "application/x-tpath+json"
# Reading a large part back from the clipboard would take longer than pasting it.
_last_copied: dict[str, Instance] = {}


def copy(document: Document) -> None:
    def work() -> Callable[[], None]:
        part = fragments.extract(document.instance, selection)
        return partial(_put_on_clipboard, native.dumps(part), part)

    selection = document.selection
    document.backlog.add(work, document.large)


def cut(document: Document) -> None:
    copy(document)
    delete(document, "Cut")


def copied_part() -> Instance | None:
    """What a T-Path window put on the clipboard."""
    data = QGuiApplication.clipboard().mimeData()
    if data is None or not data.hasFormat(MIME_TYPE):
        return None
    text = bytes(data.data(MIME_TYPE).data()).decode(errors="replace")
    return _last_copied.get(text) or native.loads(text)


def paste(workspace: Workspace, part: Instance) -> None:
    def show() -> None:
        if was_empty or slow:
            canvas.fit()
        else:
            canvas.reveal(document.selection.vertices)

    document, canvas, was_empty = (
        workspace.document,
        workspace.canvas,
        not workspace.document.instance.vertices,
    )
    centre = None if was_empty else canvas.pointer_position()
    slow = len(part.arcs) + len(part.vertices) > MOST_ITEMS_AT_ONCE
    document.edit_by(
        "Paste",
        lambda old: _limited(*fragments.insert(old, place_missing(part), centre)),
        then=show,
        slow=slow,
    )


def duplicate(document: Document) -> None:
    document.edit_by(
        "Duplicate", lambda old, chosen: _limited(*fragments.duplicate(old, chosen)), document.selection
    )


def delete(document: Document, name: str = "Delete") -> None:
    document.edit_by(name, edits.remove, document.selection.vertices, document.selection.arcs)


def select_all(document: Document) -> None:
    document.select(document.instance.vertex, document.instance.arc)


def reverse(document: Document) -> None:
    document.edit_by("Reverse", edits.reverse, document.selection.arcs)


def straighten(document: Document) -> None:
    document.edit_by("Straighten", edits.straighten, document.selection.arcs)


def prefer(document: Document, first: bool) -> None:
    place = 0 if first else len(document.instance.arcs)
    document.edit_by("Change Tie Order", edits.reorder, document.selection.arcs, place)


def align(document: Document, axis: arranging.Axis, share: float) -> None:
    document.edit_by("Align", arranging.align, document.selection.vertices, axis, share)


def distribute(document: Document, axis: arranging.Axis) -> None:
    document.edit_by("Distribute", arranging.distribute, document.selection.vertices, axis)


def _put_on_clipboard(text: str, part: Instance) -> None:
    _last_copied.clear()
    _last_copied[text] = part
    data = QMimeData()
    data.setData(MIME_TYPE, text.encode())
    data.setText(text)
    QGuiApplication.clipboard().setMimeData(data)


def _limited(instance: Instance, added: Selection) -> tuple[Instance, Selection]:
    if len(instance.arcs) > MOST_ARCS:
        raise InputError(f"that would pass the limit of {MOST_ARCS:,} arcs on the canvas")
    return instance, added
