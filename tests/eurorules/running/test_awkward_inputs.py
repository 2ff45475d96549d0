"""Values that look like something they are not."""

import numpy as np
import pytest

import eurorules
from eurorules import InputError, Quantity, RuleError

RULES = """
    rules "R"
    input F [kN] default 7 [kN]
    input n default 1
    input angle [deg] <= 90 [deg] default 90 [deg]
    input kind in ("a", "b") default "a"
    check k: n * F * sin(angle) <= 10 [kN]
"""


@pytest.fixture
def rules(rules_from):
    return rules_from(RULES)


def test_a_masked_element_is_not_given_and_is_never_zero(rules):
    forces = Quantity(np.ma.masked_array([3.0, 5.0], [True, False]), "kN")
    assert rules.check(n=np.ma.masked).utilisation == pytest.approx(0.7)
    assert rules.check(F=forces[0]).utilisation == pytest.approx(0.7)
    assert rules.check(F=list(forces)).utilisation == pytest.approx([0.7, 0.5])


def test_a_force_lost_from_a_series_of_categories_is_bad_input(rules):
    pandas = pytest.importorskip("pandas")
    with pytest.raises(InputError, match="row 1.*not a finite number"):
        rules.check(F=pandas.Series(["50 kN", np.nan], dtype="category"))


def test_an_angle_needs_its_unit(rules):
    assert rules.check(angle="30 deg").utilisation == pytest.approx(0.35)
    for bare in (1, "1", [1], np.array([1.0]), Quantity(1.0)):
        with pytest.raises(InputError, match="needs its unit"):
            rules.check(angle=bare)


@pytest.mark.parametrize("line", ["input a [deg] <= 90", "a [deg] = 30", "input a [%] default 5"])
def test_an_angle_needs_its_unit_in_a_rule_too(rules_from, line):
    with pytest.raises(RuleError, match="needs its unit"):
        rules_from(f'rules "R"\n{line}')


@pytest.mark.parametrize(
    "inputs",
    [
        {"F": Quantity(10**400, "kN")},
        {"F": Quantity(np.complex128(1 + 9j), "kN")},
        {"F": [Quantity([1, 2], "kN")]},
        {"kind": Quantity([1, 2], "m")},
        {"annex": "DE"},
    ],
)
def test_these_are_bad_input(rules, inputs):
    for _ in range(5):  # the shortcut is taken from the third call on
        with pytest.raises(InputError):
            rules.check(**inputs)


def test_results_keep_their_inputs_and_count_from_either_end(rules):
    forces = [Quantity(1, "kN"), Quantity(2, "kN")]
    many = rules.check(F=forces)
    forces[1] = Quantity(50, "kN")
    assert many[-1].utilisation == pytest.approx(0.2)
    grid = rules.check(n=[[1, 2]])
    assert grid[0, -1].utilisation == pytest.approx(1.4)
    with pytest.raises(IndexError, match="among 1 x 2"):
        grid[1, 0]


def test_a_code_is_a_text():
    with pytest.raises(InputError, match="as text"):
        eurorules.load(2022)
