"""The changes of the free order as sentences, each with what goes wrong without it, and its own buttons."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Literal, NamedTuple

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from solver.schedules import Schedule, Spread, without_each, words
from solver.schedules.free.changes import applied_changes
from solver.schedules.model import Change
from tpath_gui.background.computation import Computation
from tpath_gui.controls.widgets import button, label, row, set_role
from tpath_gui.notices import Offer
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box
from tpath_gui.schedule.cost import is_quick
from tpath_gui.schedule.decisions import Rejection
from tpath_gui.schedule.panels.sentences import without_it
from tpath_gui.schedule.planner import Planner
from tpath_gui.text import tooltip
from tpath_gui.theme import theme

_MOST_EXPLAINED = 60
_MOST_LISTED = 200
_DAY = re.compile(r"\b[A-Z][a-z]{2} \d\d? [A-Z][a-z]{2}\b")
_STEP_BY_KEY: dict[int, int] = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}
_OPENINGS = {"accepted": "✓ Accepted: ", "rejected": "× Rejected: "}
_TIPS = {
    "Accept": "Keep this change, and find the others again around it",
    "Reject": "Search again without this change, or any like it on this task",
    "Take Back": "Take back what you decided about this change",
}

ChangeStanding = Literal["proposed", "accepted", "applied", "rejected"]


class ListedChange(NamedTuple):
    """What one card shows. It has one or two `offers`."""

    change: Change
    standing: ChangeStanding
    sentence: str
    remark: str
    offers: tuple[Offer, ...]


class ChangeList(QScrollArea):
    """A card for each proposed change, or else for each applied one, and then for each rejected one.

    `picked` is sent with the task of a card that the user has clicked. The Tab key comes to the cards from
    the `previous` widget.
    """

    picked = Signal(int)

    def __init__(self, planner: Planner, previous: QWidget) -> None:
        super().__init__()
        self._planner = planner
        self._previous = previous
        self._cards: list[ChangeCard] = []
        self._explaining = Computation[tuple[Spread, ...]](planner)
        self._explaining.changed.connect(self.refresh)
        self.setAccessibleName("Changes")
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumHeight(48)
        content = QWidget()
        self._column = QVBoxLayout(content)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(3)
        self._column.addStretch(1)
        self.setWidget(content)

    @property
    def cards(self) -> list["ChangeCard"]:
        """Those in use, from the top."""
        return [card for card in self._cards if not card.isHidden()]

    def refresh(self) -> None:
        """Show the changes as they are now. Cards are reused, so that the keyboard stays where it is."""
        listed = self._listed()[:_MOST_LISTED]
        while len(self._cards) < len(listed):
            self._add_card()
        for card, entry in zip(self._cards, listed, strict=False):
            card.show_change(entry)
        for card in self._cards[len(listed) :]:
            card.hide()

    def follow_selection(self, tasks: list[int]) -> None:
        """Mark the cards of the one task that is selected on the board."""
        for card in self.cards:
            card.set_selected(tasks == [card.entry.change.task])

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Up and Down go from a card's button to the next card's."""
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return super().eventFilter(watched, event)
        card = watched.parent()
        if not isinstance(card, ChangeCard) or event.key() not in _STEP_BY_KEY:
            return super().eventFilter(watched, event)
        place = self.cards.index(card) + _STEP_BY_KEY[event.key()]
        if 0 <= place < len(self.cards):
            self.cards[place].first_button.setFocus()
            self.ensureWidgetVisible(self.cards[place], 0, 0)
        return True

    def _add_card(self) -> None:
        card = ChangeCard()
        card.pressed.connect(self.picked)
        previous = self._cards[-1].second_button if self._cards else self._previous
        self._column.insertWidget(len(self._cards), card)
        self._cards.append(card)
        for each in (card.first_button, card.second_button):
            each.installEventFilter(self)
            QWidget.setTabOrder(previous, each)
            previous = each

    def _listed(self) -> list[ListedChange]:
        planner = self._planner
        if planner.schedule.order != "free":
            self._explaining.forget()
            return []
        rejected = [self._rejected(rejection) for rejection in planner.advice.rejections]
        if not planner.advice.count and not planner.changes:
            return self._applied() + rejected
        return self._proposed() + rejected

    def _proposed(self) -> list[ListedChange]:
        planner = self._planner
        advice = planner.advice
        changes = _by_date(planner.changes)
        remarks = self._remarks(planner.schedule, changes)
        listed = []
        for change, remark in zip(changes, remarks, strict=True):
            sentence = words.change(planner.schedule, change)
            if change in advice.accepted:
                take_back = ("Take Back", partial(advice.take_back, change))
                listed.append(ListedChange(change, "accepted", sentence, remark, (take_back,)))
            else:
                accept = ("Accept", partial(advice.accept, change))
                reject = ("Reject", partial(planner.reject, change))
                listed.append(ListedChange(change, "proposed", sentence, remark, (accept, reject)))
        return listed

    def _applied(self) -> list[ListedChange]:
        planner = self._planner
        first = (planner.first or planner.current).schedule
        changes = _by_date(applied_changes(planner.schedule))
        listed = []
        for change, remark in zip(changes, self._remarks(first, changes), strict=True):
            take_back = ("Take Back", partial(planner.take_back_applied, change))
            listed.append(ListedChange(change, "applied", words.change(first, change), remark, (take_back,)))
        return listed

    def _rejected(self, rejection: Rejection) -> ListedChange:
        take_back = ("Take Back", partial(self._planner.allow_again, rejection))
        remark = words.sentence(rejection.consequence)
        return ListedChange(rejection.change, "rejected", rejection.sentence, remark, (take_back,))

    def _remarks(self, before: Schedule, changes: tuple[Change, ...]) -> list[str]:
        """What goes wrong without each change in turn. The texts are empty until that is known."""
        if not 0 < len(changes) <= _MOST_EXPLAINED:
            self._explaining.forget()
            return [""] * len(changes)
        work = partial(without_each, before, changes)
        # Applied changes are listed while dates are dragged, which must not wait for this.
        can_wait = not self._planner.changes or not is_quick(before, times=len(changes) + 1)
        quick = None if can_wait else work
        lacking_each = self._explaining.want((before, changes), work, quick=quick, settle=True)
        if lacking_each is None or self._planner.pending:
            return [""] * len(changes)
        having_all = self._planner.scenes[-1].spread
        return [without_it(before, lacking, having_all) for lacking in lacking_each]


class ChangeCard(QFrame):
    """One change: its sentence, wrapped, over a remark and one or two buttons. `pressed` gives its task."""

    pressed = Signal(int)

    entry: ListedChange

    def __init__(self) -> None:
        super().__init__()
        self._is_selected = False
        self.sentence = label()
        self.remark = label(role="muted")
        self.first_button = button("", partial(self._take_offer, 0), "flat")
        self.second_button = button("", partial(self._take_offer, 1), "flat")
        self.setStyleSheet("QPushButton { padding: 1px 4px; }")
        foot = row(self.remark, self.first_button, self.second_button)
        foot.setStretch(0, 1)
        foot.setSpacing(0)
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 4, 3, 3)
        column.setSpacing(0)
        column.addWidget(self.sentence)
        column.addLayout(foot)

    def show_change(self, entry: ListedChange) -> None:
        self.entry = entry
        opening = _OPENINGS.get(entry.standing, "")
        self.sentence.setText(f"{opening}{_wrappable(entry.sentence)}.")
        set_role(self.sentence, "muted" if entry.standing == "rejected" else "")
        self.remark.setText(f"{entry.remark}." if entry.remark else "")
        if len(entry.offers) == 1 and self.second_button.hasFocus():
            self.first_button.setFocus()
        self.second_button.setVisible(len(entry.offers) > 1)
        for each, (text, _) in zip((self.first_button, self.second_button), entry.offers, strict=False):
            each.setText(text)
            each.setAccessibleName(f"{text}: {entry.sentence}")
            each.setToolTip(tooltip(_TIPS[text]))
        self.show()
        self.update()

    def set_selected(self, is_selected: bool) -> None:
        self._is_selected = is_selected
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.pressed.emit(self.entry.change.task)

    def paintEvent(self, event: QPaintEvent) -> None:
        style = theme().colours
        outline = style.addition if self.entry.standing == "accepted" else style.border
        fill = style.tint if self._is_selected else style.base
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            box = Box(0.5, 0.5, self.width() - 0.5, self.height() - 0.5)
            glyphs.card(painter, box, 6, glyphs.pen(outline), glyphs.brush(fill))

    def _take_offer(self, place: int) -> None:
        _, act = self.entry.offers[place]
        act()


def _wrappable(sentence: str) -> str:
    """The sentence as one paragraph, in which no line breaks inside a day such as Wed 3 Feb."""
    paragraph = " ".join(sentence.split())
    return _DAY.sub(lambda day: day[0].replace(" ", "\N{NO-BREAK SPACE}"), paragraph)


def _by_date(changes: Sequence[Change]) -> tuple[Change, ...]:
    return tuple(sorted(changes, key=lambda change: (change.period, *change)))
