"""Each national annex, against the recommended values. Expected values are worked out here from the formulas."""

from functools import cache
from math import pi, sqrt

import pytest
from pytest import approx

import eurorules
from eurorules.linking import library

load = cache(eurorules.load)
STAINLESS = ("EN 1993-1-4:2006", "EN 1993-1-4:2006+A1:2015", "EN 1993-1-4:2006+A2:2020")
ROLLED = {"section": "IPE 300", "grade": "S355", "L": "6 m", "M_y_Ed": "50 kNm"}
WELDED = {"shape": "I", "h": "400 mm", "b": "200 mm", "t_w": "8 mm", "t_f": "14 mm", "grade": "S355", "L": "6 m"}
WELDED |= {"M_y_Ed": "50 kNm", "ltb_method": "rolled"}
TABULATED = ROLLED | {"I_z": "603.8 cm4", "I_t": "20.12 cm4", "I_w": "125.9e9 mm6"}
COLUMN = ROLLED | {"N_c_Ed": "100 kN", "psi_y": 0}


def check(annex, member, **more):
    return load(annex=annex).check(**member | more)


def chi(slenderness, alpha, plateau, beta):
    phi = 0.5 * (1 + alpha * (slenderness - plateau) + beta * slenderness**2)
    return min(1 / (phi + sqrt(phi**2 - beta * slenderness**2)), 1, 1 / slenderness**2)


@pytest.mark.parametrize(
    ("annex", "factors"),
    [
        ("EN", (1, 1, 1.25)),
        ("UK", (1, 1, 1.1)),
        ("DE", (1, 1.1, 1.25)),
        ("DK", (1.1, 1.2, 1.35)),
        *((annex, (1.05, 1.05, 1.25)) for annex in ("NO", "IT", "ES")),
        *((annex, (1, 1, 1.25)) for annex in ("FR", "BE", "FI", "NL", "PL", "SE", "IE", "AT")),
    ],
)
def test_partial_factors_reach_the_resistances(annex, factors):
    result = check(annex, COLUMN, f_y="300 MPa", f_u="400 MPa", A="50 cm2", chi_y=0.5, section_class=1)
    found = (1500 / result["N_pl_Rd"].m, 750 / result["N_b_y_Rd"].m, 1800 / result["N_u_Rd"].m)
    assert found == approx(factors)


@pytest.mark.parametrize(
    ("annex", "rolled", "welded"),
    [
        ("EN", 0.6997, 0.6391),
        ("UK", 0.6997, 0.5399),
        ("IE", 0.6997, 0.5399),
        ("FI", 0.6997, 0.5399),
        ("FR", 0.6250, 0.5727),
        ("BE", 0.5970, 0.5399),
    ],
)
def test_chi_lt_at_a_slenderness_of_one_and_h_over_b_of_two(annex, rolled, welded):
    assert check(annex, ROLLED, lambda_LT=1)["chi_LT_mod"].m == approx(rolled, abs=5e-5)
    assert check(annex, WELDED, lambda_LT=1)["chi_LT_mod"].m == approx(welded, abs=5e-5)


@pytest.mark.parametrize("annex", library.annexes())
def test_the_source_of_the_strengths_and_the_interaction_factors(annex):
    result = check(annex, COLUMN, section="HEB 300")
    assert result["f_y"].m == (345 if annex in ("UK", "FR", "BE", "IE") else 355)
    assert result["interaction"] == ("A" if annex in ("FR", "BE", "SE") else "B")


@pytest.mark.parametrize("annex", ["FR", "BE", "SE", "NL", "PL", "AT"])
def test_going_against_the_method_of_an_annex_is_noted(annex):
    own, other = ("A", "B") if annex in ("FR", "BE", "SE") else ("B", "A")
    for method, noted in ((own, False), (other, True)):
        assert any(f"Annex {own}" in note for note in check(annex, COLUMN, interaction=method).notes) == noted


def test_french_alpha_lt_falls_to_zero_and_leaves_the_general_case_alone():
    assert check("FR", ROLLED, lambda_LT=1.5)["alpha_LT"].m == approx(0.4 - 0.2 * 0.5 * 2.25)
    assert check("FR", ROLLED, lambda_LT=2.5)["chi_LT"].m == approx(1 / 2.5**2)
    assert check("FR", ROLLED, ltb_method="general")["alpha_LT"].m == 0.21
    channel = check("FR", ROLLED, section="UPE 200", ltb_method="rolled", lambda_LT=1)
    assert channel["chi_LT"].m == approx(chi(1, 0.76, 0.2, 1))


def test_french_f_needs_ends_that_are_free_on_plan():
    member = ROLLED | {"psi_y": 0, "lambda_LT": 0.8}
    plain = chi(0.8, 0.4 - 0.1 * 0.64, 0.25, 1)
    assert check("FR", member)["chi_LT_mod"].m == approx(plain / (1 - 0.5 * (1 - 1 / 1.33)))
    assert check("FR", member, ends_free_on_plan="no")["chi_LT_mod"].m == approx(plain)
    assert check("FR", member, M_cr="300 kNm")["chi_LT_mod"].m == approx(plain)


def test_french_c_m_has_a_lower_bound_and_belgian_has_none():
    member = COLUMN | {"N_cr_y": "1000 kN"}
    assert check("FR", member)["C_my_0"].m == approx(0.9)
    assert "C_my_0" in check("FR", member).unconfirmed
    assert check("BE", member)["C_my_0"].m == approx(0.79 - 0.36 * 0.33 * 0.1)


def test_belgian_conditions():
    assert check("BE", ROLLED, lambda_LT=1, restraints_ignored="yes")["chi_LT"].m == approx(0.6997, abs=5e-5)
    assert [check("BE", member)["eta"].m for member in (ROLLED, WELDED)] == [1.0, 1.2]


def test_italian_m_cr_is_for_uniform_moment_and_f_still_applies():
    result = check("IT", TABULATED, psi_y=0)
    assert result["M_cr"].m == approx(90.5, abs=0.05)
    assert result["k_c"].m == approx(1 / 1.33)


@pytest.mark.parametrize(("annex", "gain"), [("EN", 1 / (1 - 0.5 * (1 - 1 / 1.33))), ("FI", 1), ("DK", 1)])
def test_finland_and_denmark_take_no_credit_for_f(annex, gain):
    assert check(annex, ROLLED, psi_y=0, lambda_LT=0.8)["chi_LT_mod"].m == approx(gain * chi(0.8, 0.34, 0.4, 0.75))


@pytest.mark.parametrize(
    ("annex", "section", "fabrication", "curve"),
    [
        ("FI", "RHS 200x100x8", "hot-finished", (0.34, 0.4, 0.75)),
        ("FI", "RHS 200x100x8", "cold-formed", (0.49, 0.2, 1)),
        ("FI", "RHS 300x100x8", "hot-finished", (0.49, 0.4, 0.75)),
        ("FI", "RHS 310x100x8", "hot-finished", (0.76, 0.2, 1)),
        ("IE", "RHS 200x100x8", "cold-formed", (0.49, 0.4, 0.75)),
        ("IE", "RHS 400x100x8", "hot-finished", (0.76, 0.4, 0.75)),
    ],
)
def test_curves_for_hollow_sections(annex, section, fabrication, curve):
    result = check(annex, ROLLED, section=section, fabrication=fabrication, ltb_method="rolled", lambda_LT=1)
    assert result["chi_LT"].m == approx(chi(1, *curve))


def test_k_c_in_poland_and_ireland():
    assert check("PL", ROLLED, psi_y=0)["k_c"].m == approx(sqrt(0.6))
    assert check("PL", COLUMN, interaction="A")["k_c"].m == approx(sqrt(0.6))
    assert check("IE", ROLLED, psi_y=-0.5)["k_c"].m == approx(1 / sqrt(2.33))


def dutch_m_cr(c_1, c_2, length):
    """In kNm, for the properties in TABULATED."""
    s = sqrt(210000 * 125.9e9 / (81000 * 20.12e4))
    c = pi * c_1 / length * (sqrt(1 + (pi * s / length) ** 2 * (c_2**2 + 1)) + pi * c_2 * s / length)
    return c * sqrt(210000 * 603.8e4 * 81000 * 20.12e4) / 1e6


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        ({"psi_y": 0}, dutch_m_cr(1.75, 0, 6000)),
        ({"psi_y": -1}, dutch_m_cr(2.3, 0, 6000)),
        ({"load_y": "uniform", "z_g": "144.65 mm"}, dutch_m_cr(1.13, -0.45, 6000)),
        ({"load_y": "uniform", "z_g": "-144.65 mm"}, dutch_m_cr(1.13, 0.45, 6000)),
        ({"L_LT": "3 m", "psi_LT": 0}, dutch_m_cr(1.75, 0, 4200)),
        ({"L_LT": "3 m", "psi_LT": 0.25}, dutch_m_cr(1.50625, 0, 3600)),
        ({"L_LT": "3 m"}, dutch_m_cr(1, 0, 3000)),
    ],
)
def test_dutch_m_cr(inputs, expected):
    assert check("NL", TABULATED, **inputs)["M_cr"].m == approx(expected)


def test_dutch_m_cr_for_a_slender_web():
    girder = WELDED | {"h": "800 mm", "L": "8 m"}
    assert check("NL", girder)["k_red"].m == approx(1.03 - 5.4e-5 * 800 * 14e12 / (8**3 * 200 * 8000**2))
    assert check("NL", girder)["M_cr"].m == approx(0.9377 * check("EN", girder)["M_cr"].m, rel=1e-4)
    assert check("NL", girder, t_w="5 mm").verdict == "outside scope"


def test_beyond_the_dutch_formula_the_general_one_is_used_and_marked():
    result = check("NL", ROLLED, section="UPE 200")
    assert result["M_cr"].m == check("EN", ROLLED, section="UPE 200")["M_cr"].m
    assert "M_cr" in result.unconfirmed
    assert "M_cr" not in check("NL", ROLLED).unconfirmed


def test_danish_multipliers():
    assert check("DK", ROLLED, inspection_level="tightened")["gamma_M1"].m == approx(1.2 * 0.95)
    assert check("DK", ROLLED, load_combination=5, consequence_class="CC3")["gamma_M0"].m == approx(1.1 * 1.2 * 1.1)
    with pytest.raises(eurorules.InputError, match="may not use the reduced level"):
        check("DK", ROLLED, inspection_level="reduced")


def test_swedish_limit_for_the_equivalent_flange_follows_the_class():
    assert [check("SE", ROLLED, section_class=number)["lambda_c0"].m for number in (2, 3)] == [0.5, 0.4]


@pytest.mark.parametrize("annex", ["PL", "SE", "IE", "AT"])
def test_a_disputed_gamma_m2_takes_the_safe_side_and_says_so(annex):
    tie = {"section": "IPE 300", "grade": "S355", "N_t_Ed": "100 kN", "A_net": "45 cm2"}
    assert "gamma_M2" in check(annex, tie).unconfirmed
    assert not check("EN", tie).unconfirmed


def test_an_unknown_choice_is_not_passed_off_as_the_recommended_one():
    (note,) = [note for note in check("AT", ROLLED).notes if "does not cover" in note]
    assert {"f", "k_c"} <= set(note.partition(": ")[2].split(", "))
    assert not any("k_c" in note for note in check("NO", ROLLED).notes)


@pytest.mark.parametrize(("annex", "code"), [("GB", STAINLESS[0]), ("DE", STAINLESS[2])])
def test_a_carbon_steel_annex_never_lowers_the_stainless_factors(annex, code):
    assert set(STAINLESS) <= set(library.annexes()[load(code, annex).annex])
    result = load(code, annex).check(**ROLLED | {"grade": "1.4404", "product": "bar"})
    assert [result[name].m for name in ("gamma_M0", "gamma_M1", "gamma_M2", "eta")] == [1.1, 1.1, 1.25, 1.2]


@pytest.mark.parametrize(("annex", "code"), [("UK", "EN 1993-1-1:2022"), ("FR", STAINLESS[1])])
def test_an_annex_is_refused_with_an_edition_that_it_was_not_written_for(annex, code):
    with pytest.raises(eurorules.InputError, match=f"annex {annex} was written for EN 1993-1-1:2005"):
        load(code, annex)
