import json
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import InputError
from solver.model.numbers import exact, format_number, parse_typed, to_json


@pytest.mark.parametrize("text", ["0,5", "1/2", "50%", " .5 ", "½", "5e-1", "50 %", "０.５"])
def test_a_half_as_people_type_it(text):
    assert parse_typed(text) == Fraction(1, 2)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1,234", "could mean 1.234 or 1234"),
        ("1/0", "divides by zero"),
        ("nan", "not a number"),
        ("", "not a number"),
        ("1e31", "exponent limit"),
        ("1e99999999999999999999", "exponent limit"),
        ("1" * 31, "30 digits"),
    ],
)
def test_a_bad_number_names_its_fault(text, words):
    with pytest.raises(InputError, match=words):
        parse_typed(text)


def test_a_float_means_its_decimal_and_a_flag_is_no_number():
    assert exact(0.1) + exact(0.2) == exact(0.3)
    with pytest.raises(InputError):
        exact(True)


@given(st.fractions(-(10**9), 10**9, max_denominator=10**12))
def test_text_and_json_keep_the_exact_value(value):
    assert exact(format_number(value)) == value
    assert exact(json.loads(json.dumps(to_json(value)))) == value
