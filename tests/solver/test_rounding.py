"""Floats that just miss a fraction, and the word for no reward."""

import warnings
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest

import solver
from tests.oracle import DATA, paper_example

pytestmark = pytest.mark.filterwarnings("error")
PAPER = DATA / "paper-figure-1.json"


@pytest.mark.parametrize(
    "call",
    [
        lambda: solver.Instance(beta=1 / 3),
        lambda: replace(paper_example(), reward=1 / 3),
        lambda: solver.Arc("s", "t", "e", 1 / 3),
        lambda: solver.load(PAPER, beta=1 / 3),
        lambda: solver.generate("fan", beta=1 / 3),
        lambda: solver.solve(paper_example(), beta_range=(1 / 3, 1)),
        lambda: solver.from_networkx(
            nx.DiGraph([("s", "t", {"weight": 1})], start="s", goal="t", beta=1 / 3)
        ),
    ],
)
def test_a_float_third_gets_one_warning_at_the_callers_line(call):
    with pytest.warns(UserWarning, match='0.3333333333333333 is not exactly 1/3.*write "1/3"') as caught:
        call()
    assert [each.filename for each in caught] == [__file__]


@pytest.mark.parametrize(("beta", "meant"), [(1 / 3, "1/3"), (0.1 + 0.2, "3/10"), (1 - 0.9, "1/10")])
def test_the_value_stays_the_printed_decimal(beta, meant):
    with pytest.warns(UserWarning, match=f"not exactly {meant},"):
        assert solver.Instance(beta=beta).beta == Fraction(repr(beta))


def test_exact_decimals_and_floats_near_no_fraction_get_no_warning():
    for beta in (*(n / 1000 for n in range(1, 1001)), 0.333333, 2**-0.5, 1e-17 / 3, "0.3333333333333333"):
        assert solver.Instance(beta=beta).beta == Fraction(str(beta))


@pytest.mark.parametrize("mark", ['"format": "tpath",', ""])
def test_the_digits_in_a_file_get_no_warning(tmp_path, mark):
    third = 1 / 3
    (path := tmp_path / "graph.json").write_text(
        f'{{"directed": true, "graph": {{{mark} "start": "s", "goal": "t", "beta": {third}}}, '
        f'"nodes": [{{"id": "s"}}, {{"id": "t"}}], '
        f'"edges": [{{"source": "s", "target": "t", "weight": {third}}}]}}'
    )
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert solver.load(path).beta == Fraction(repr(third))
    assert not [each for each in caught if "exactly" in str(each.message)]


def test_the_word_none_means_no_reward_everywhere():
    graph = solver.to_networkx(paper_example())
    for none in ("none", " None", None):
        assert solver.load(PAPER, reward=none).reward is None
        assert solver.from_networkx(graph, reward=none).reward is None
    assert solver.generate("layered", seed=1, reward="none").reward is None
    assert solver.generate("layered", seed=1, reward=None).reward == 37
