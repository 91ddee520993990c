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
    """Put the selected part on the clipboard, as the text of a file."""
    selection = document.selection

    def prepare() -> Callable[[], None]:
        part = fragments.extract(document.instance, selection)
        return partial(_put_on_clipboard, native.dumps(part), part)

    document.backlog.add(prepare, document.large)


def cut(document: Document) -> None:
    """Copy the selection, and delete it."""
    copy(document)
    delete(document, "Cut")


def copied_part() -> Instance | None:
    """The part that a T-Path window put on the clipboard, if that is what it holds."""
    data = QGuiApplication.clipboard().mimeData()
    if data is None or not data.hasFormat(MIME_TYPE):
        return None
    text = bytes(data.data(MIME_TYPE).data()).decode(errors="replace")
    if text in _last_copied:
        return _last_copied[text]
    return native.loads(text)


def paste(workspace: Workspace, part: Instance) -> None:
    """Add a part at the pointer, and bring it into view. In an empty graph it keeps its own positions."""
    document = workspace.document
    canvas = workspace.canvas
    was_empty = not document.instance.vertices
    centre = None if was_empty else canvas.pointer_position()
    large = len(part.arcs) + len(part.vertices) > MOST_ITEMS_AT_ONCE

    def with_part(instance: Instance) -> tuple[Instance, Selection]:
        result, added = fragments.insert(instance, place_missing(part), centre)
        _refuse_too_many_arcs(result)
        return result, added

    def show() -> None:
        if was_empty or large:
            canvas.fit()
        else:
            canvas.reveal(document.selection.vertices)

    document.edit_by("Paste", with_part, then=show, slow=large)


def duplicate(document: Document) -> None:
    """Add a copy of the selection, and select that."""
    selection = document.selection

    def with_copy(instance: Instance) -> tuple[Instance, Selection]:
        result, added = fragments.duplicate(instance, selection)
        _refuse_too_many_arcs(result)
        return result, added

    document.edit_by("Duplicate", with_copy)


def delete(document: Document, name: str = "Delete") -> None:
    """Remove the selection, in an undo step of this name."""
    document.edit_by(name, edits.remove, document.selection.vertices, document.selection.arcs)


def select_all(document: Document) -> None:
    """Select every vertex and every arc."""
    document.select(document.instance.vertex, document.instance.arc)


def reverse(document: Document) -> None:
    """Turn the selected arcs round."""
    document.edit_by("Reverse", edits.reverse, document.selection.arcs)


def straighten(document: Document) -> None:
    """Make the selected arcs straight lines."""
    document.edit_by("Straighten", edits.straighten, document.selection.arcs)


def prefer(document: Document, first: bool) -> None:
    """Put the selected arcs first in the tie order, or last."""
    place = 0 if first else len(document.instance.arcs)
    document.edit_by("Change Tie Order", edits.reorder, document.selection.arcs, place)


def align(document: Document, axis: arranging.Axis, share: float) -> None:
    """Line up the selected vertices: with the least of them at `share` 0, and the greatest at 1."""
    document.edit_by("Align", arranging.align, document.selection.vertices, axis, share)


def distribute(document: Document, axis: arranging.Axis) -> None:
    """Space the selected vertices evenly along an axis."""
    document.edit_by("Distribute", arranging.distribute, document.selection.vertices, axis)


def _put_on_clipboard(text: str, part: Instance) -> None:
    _last_copied.clear()
    _last_copied[text] = part
    data = QMimeData()
    data.setData(MIME_TYPE, text.encode())
    data.setText(text)
    QGuiApplication.clipboard().setMimeData(data)


def _refuse_too_many_arcs(instance: Instance) -> None:
    if len(instance.arcs) > MOST_ARCS:
        raise InputError(f"that would pass the limit of {MOST_ARCS:,} arcs on the canvas")
