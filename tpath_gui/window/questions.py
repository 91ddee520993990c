"""The only questions that stop the user: those about losing work."""

from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

_Reply = Literal["save", "discard", "cancel"]
"""Whether the user keeps the work that is at risk, lets it go, or goes back."""

_MOST_NAMED = 10


def ask_to_save(parent: QWidget, titles: list[str], applying: bool = False) -> _Reply:
    """Ask, before the tabs with these titles close, whether to save their changes.

    `applying` says that some of those are accepted changes to a schedule, which saving will apply.
    """
    consequence = "They are lost if you do not."
    if applying:
        consequence += " Saving applies the changes that you accepted."
    if len(titles) == 1:
        return _ask(parent, f"Save the changes to {titles[0]}?", consequence, "Don't Save", save="Save")
    named = titles[:_MOST_NAMED]
    if len(titles) > _MOST_NAMED:
        named.append("…")
    detail = "\n".join([*named, "", consequence])
    return _ask(parent, f"Save the changes to {len(titles)} tabs?", detail, "Don't Save", save="Save All")


def ask_to_overwrite(parent: QWidget, title: str) -> _Reply:
    """Ask whether to discard what something else has written to a file, or to save under another name."""
    question = f"Something else has changed {title} since it was opened or saved here."
    return _ask(parent, question, "Overwriting loses those changes.", "Overwrite", save="Save As…")


def may_replace(parent: QWidget, name: str) -> bool:
    """Ask whether to write over an existing file."""
    return _ask(parent, f"{name} exists already.", "Replace it?", "Replace") == "discard"


def _ask(parent: QWidget, question: str, detail: str, discard: str, *, save: str = "") -> _Reply:
    """Show a question with Cancel and buttons with these texts. Return never picks the one that discards."""
    box = QMessageBox(parent)
    box.setWindowTitle("T-Path")
    box.setWindowModality(Qt.WindowModality.WindowModal)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(question)
    box.setInformativeText(detail)
    save_button = box.addButton(save, QMessageBox.ButtonRole.AcceptRole) if save else None
    discard_button = box.addButton(discard, QMessageBox.ButtonRole.DestructiveRole)
    cancel_button = box.addButton("Cancel", QMessageBox.ButtonRole.RejectRole)
    box.setEscapeButton(cancel_button)
    box.setDefaultButton(save_button or cancel_button)
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    if clicked is discard_button:
        return "discard"
    if save_button is not None and clicked is save_button:
        return "save"
    return "cancel"
