import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import eurorules
from eurorules import InputError, Quantity

COLUMN = {"section": "HEB 600", "grade": "S355", "L": "6 m", "N_c_Ed": "2000 kN", "M_y_Ed": "800 kNm"}


@pytest.fixture
def rules():
    return eurorules.load()


def test_a_beam_column_agrees_with_another_program(rules):
    # eurocodepy gives 0.8208, from tabulated properties.
    result = rules.check(**COLUMN)
    assert (result.verdict, result.utilisation) == ("pass", pytest.approx(0.8208, rel=2e-3))
    assert result["shape"] == "I"
    # The web's c/t is 31.35, and its class 1 limit 396 eps / (13 * 0.874 - 1) = 31.1.
    assert result["section_class"].m == 2


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        ("HEB 600", ["HE600B", "he 600 b", "heb-600"]),
        ("UC 203x203x46", ["203×203×46 UKC", "uc203 x 203 x 46"]),
        ("CHS 244.5x10", ["chs 244,5 x 10.0", "244.5x10 CHS"]),
    ],
)
def test_section_names(name, spellings, rules):
    member = COLUMN | ({"fabrication": "hot finished"} if "CHS" in name else {})
    assert {rules.check(**member | {"section": spelling})["section"] for spelling in spellings} == {name}


def test_only_what_the_checks_need_is_asked_for(rules):
    result = rules.check(section="IPE 300", grade="S235", restraint="full", M_y_Ed="50 kNm")
    assert result.verdict == "pass"
    with pytest.raises(InputError, match="missing input: L"):
        result["N_cr_y"]


def test_overrides_and_assumptions_are_listed(rules):
    result = rules.check(**COLUMN, M_cr="2000 kNm", t_w="16 mm", s_s="50 mm")
    assert result.overridden == ["M_cr", "t_w"]
    assert {"psi_y", "L_cr_z"} <= set(result.assumed)
    assert result.unused == ["s_s"]


def test_the_trace(rules):
    result = rules.check(**COLUMN)
    assert "trace" not in vars(result)
    seen = set()
    for step in result.trace:
        assert set(step.uses) <= seen, step.name
        assert step.clause and step.formula and step.substituted and ".rules:" in step.source
        seen.add(step.name)
    step = next(step for step in result.trace if step.name == "N_cr_z")
    assert step.formula == "pi^2 * E * I_z / L_cr_z^2"
    assert step.substituted == "pi^2 * 210000 MPa * 13530 cm⁴ / (6 m)^2"
    assert "h / b > 1.2" in next(step.case for step in result.trace if step.name == "curve_z")


def test_any_input_may_be_an_array(rules):
    sections, grades, lengths = ["HEB 600", "ipe 600", "HEB 600"], ["S355", "S235", "S460"], [6, 3, 12]
    for given in (Quantity(lengths, "m"), [f"{length} m" for length in lengths], [Quantity(x, "m") for x in lengths]):
        for kind in (list, tuple, np.array, pd.Series, lambda x: pd.Series(x, dtype="category")):
            many = rules.check(**COLUMN | {"section": kind(sections), "grade": kind(grades), "L": given})
            for row in range(3):
                one = rules.check(**COLUMN | {"section": sections[row], "grade": grades[row], "L": f"{lengths[row]} m"})
                assert many.utilisation[row] == pytest.approx(one.utilisation)
                assert many["M_b_Rd"][row].m_as("kNm") == pytest.approx(one["M_b_Rd"].m_as("kNm"))
                assert (many.verdict[row], many["curve_z"][row]) == (one.verdict, one["curve_z"])
    assert str(many[-1].trace) == str(one.trace)
    assert list(many["section"]) == ["HEB 600", "IPE 600", "HEB 600"]


def test_many_distinct_names_are_told_apart(rules):
    diameters = np.arange(30_000) / 100 + 100
    names = np.array([f"CHS {diameter:.2f}x10" for diameter in diameters])
    many = rules.check_rows({"section": names, "fabrication": "hot-finished"})
    np.testing.assert_allclose(many["D"].m_as("mm"), diameters)


def test_arrays_broadcast_and_may_be_empty(rules):
    grid = rules.check(**COLUMN | {"L": Quantity([[3], [6]], "m"), "section": ["HEB 500", "HEB 550", "HEB 600"]})
    assert grid.utilisation.shape == (2, 3)
    assert grid[1, 2].utilisation == pytest.approx(grid.utilisation[1, 2])
    assert rules.check(**COLUMN | {"section": [], "L": Quantity([], "m")}).utilisation.shape == (0,)


def test_the_arrays_given_may_change_afterwards(rules):
    lengths = np.array([6000.0, 6000.0])
    many = rules.check(**COLUMN | {"L": Quantity(lengths, "mm")})
    lengths[:] = 1
    assert many[0]["L"].m_as("m") == 6


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"N_c_Ed": Quantity([1, np.nan], "kN")}, "row 1: N_c_Ed.*not a finite number"),
        ({"L": Quantity([1, -1, -2], "m")}, r"row 1 \(and 1 more\): L = \"-1 m\""),
        ({"section": ["HEB 600", "HEB 601"]}, "row 1: section"),
        ({"L": ["6 m", None]}, "row 1: missing input: L"),
        ({"L": np.array([6, 7])}, "needs its unit"),
        ({"L": [6, 7]}, "needs its unit"),
        ({"L": ["6 m"] * 3, "grade": ["S235"] * 2}, "differ in length"),
    ],
)
def test_a_bad_row_is_named(change, message, rules):
    with pytest.raises(InputError, match=message):
        rules.check(**COLUMN | change)


def test_a_result_is_not_a_truth_value(rules):
    with pytest.raises(TypeError, match="verdict"):
        bool(rules.check(**COLUMN))


def test_pickles_and_threads(rules):
    forces = [Quantity(force, "kN") for force in range(100, 9000, 100)]
    copy = pickle.loads(pickle.dumps(rules))
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda force: copy.check(**COLUMN | {"N_c_Ed": force}), forces))
    many = rules.check(**COLUMN | {"N_c_Ed": forces})
    np.testing.assert_allclose([result.utilisation for result in results], many.utilisation)
    assert pickle.loads(pickle.dumps(results[5])).to_dict() == results[5].to_dict()
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(many)).utilisation, many.utilisation)
