"""The band on the β slider, through the pointer and the keyboard."""

from fractions import Fraction as F

import pytest
from PySide6.QtCore import Qt

from solver import InputError
from tests.tpath_gui.window.user import User
from tpath_gui.controls.beta_controls import parse_range


@pytest.mark.parametrize(
    "text",
    ["0.5-0.9", "1/2 – 9/10", "0,5 to 0,9", "[0.5, 0.9]", "0.5,0.9", "90% 50%", "5e-1..9e-1", "0,5;0,9"],
)
def test_a_range_is_read_as_people_type_it(text):
    assert parse_range(text) == (F(1, 2), F(9, 10))


@pytest.mark.parametrize("text", ["0.5", "0,5", "0-1", "0.5-2", "a-b", "0.1 0.2 0.3"])
def test_anything_else_is_refused(text):
    with pytest.raises(InputError):
        parse_range(text)


def test_the_band_is_made_dragged_typed_and_cleared(window):
    user, bias, document = User(window), window.agent_controls.beta_controls, window.workspace.document
    slider = bias.slider
    user.click(bias.add_range)
    assert document.instance.beta_range == (F(3, 10), F(7, 10)) and bias.range.text() == "3/10–7/10"
    user.drag(slider, slider.grip("low").toPoint(), slider.position(F(1, 2)).toPoint())
    # The low end now lies under β's handle, and is dragged past the high end.
    user.drag(slider, slider.grip("low").toPoint(), slider.position(F(9, 10)).toPoint())
    assert (document.instance.beta, document.instance.beta_range) == (F(1, 2), (F(7, 10), F(9, 10)))
    assert document.undo_stack.count() == 3
    user.click(slider, slider.position(F(1, 5)).toPoint())
    assert (document.instance.beta, document.instance.beta_range) == (F(1, 5), (F(7, 10), F(9, 10)))
    user.fill(bias.range, "0.4 to 1")
    assert document.instance.beta_range == (F(2, 5), 1)
    user.click(bias.range, bias.range.rect().center() + bias.range.rect().topRight() * 0.38)
    assert document.instance.beta_range is None and bias.add_range.isVisible()


def test_tab_reaches_each_handle(window):
    user, bias, document = User(window), window.agent_controls.beta_controls, window.workspace.document
    user.click(bias.add_range)
    bias.slider.setFocus(Qt.FocusReason.TabFocusReason)
    user.press("Right", "Tab", "PgUp", "Tab", "Left")
    assert bias.slider.accessibleName() == "Highest β of the range"
    assert (document.instance.beta, document.instance.beta_range) == (F(51, 100), (F(5, 12), F(69, 100)))
    user.press("Home", "Tab")
    assert document.instance.beta_range == (F(1, 100), F(1, 100)) and bias.beta.hasFocus()
