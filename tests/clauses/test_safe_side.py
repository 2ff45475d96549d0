"""Members at which the rules could easily pass too much. Expected values come from tests/reference."""

from functools import cache

import pytest
from pytest import approx
from reference import Member
from reference.sampling import typed
from reference.stability import critical_factor

import eurorules

load = cache(eurorules.load)
STRUT = {"section": "IPE 600", "grade": "S355", "L": 3000, "restraint": "full"}
STAINLESS = {"code": "EN 1993-1-4:2006+A2:2020", "grade": "1.4162", "product": "hot rolled plate"}
GIRDER = {"shape": "I", "fabrication": "welded", "grade": "S355", "h_w": 1000, "t_w": 8, "b": 300, "t_f": 20}


def check(code=None, annex=None, **inputs):
    return load(code, annex=annex).check(**typed(inputs))


@pytest.mark.parametrize(
    "member",
    [
        STRUT | {"N_c_Ed": 3700e3, "V_y_Ed": 1490e3},
        STRUT | {"N_c_Ed": 3500e3, "F_Ed": 1020e3, "s_s": 100, "patch_type": "a"},
        STRUT | {"N_c_Ed": 1000e3, "M_z_Ed": 80e6, "restraint": "none", "interaction": "A"},
        STRUT | {"N_c_Ed": 1000e3, "M_z_Ed": 80e6, "restraint": "none", "interaction": "B"},
        STRUT | {"N_c_Ed": 1000e3, "M_z_Ed": 80e6, "restraint": "none", "code": "EN 1993-1-1:2022"},
        STAINLESS | {"section": "UB 457x191x98", "L": 1652, "N_c_Ed": 406e3, "M_z_Ed": 85.2e6},
    ],
)
def test_a_little_major_axis_moment_rescues_nothing(member):
    alone = Member(**member)
    result = check(**member, M_y_Ed=1e4)
    assert result["section_class"] < alone.section_class
    assert (result.verdict, result.governing) == ("fail", "without_M_y")
    assert result.utilisation == approx(alone.utilisation, rel=0.002)


def test_a_semi_compact_section_keeps_its_gain_under_biaxial_bending():
    member = {"code": "EN 1993-1-1:2022", "section": "IPE 360", "grade": "S235", "restraint": "full"}
    member |= {"N_c_Ed": 200e3, "M_z_Ed": 38e6, "semi_compact": "yes"}
    assert (Member(**member).section_class, Member(**member).verdict) == (3, "pass")
    assert check(**member, M_y_Ed=1e4).verdict == "pass"


def test_a_section_that_is_nearly_a_tee_is_safe_where_C1_is_1():
    sizes = {"h_w": 600, "t_w": 8, "b_top": 60, "t_f_top": 8, "b_bottom": 400, "t_f_bottom": 20}
    member = sizes | {"shape": "I", "fabrication": "welded", "grade": "S235", "L": 6000}
    member |= {"M_y_span": 1e7, "load_y": "uniform"}
    assert check(annex="IT", **member)["M_cr"].m_as("N*mm") <= critical_factor(Member(**member)) * 1e7


def test_shear_lag_of_a_rolled_section_is_neglected_only_where_it_is_slight():
    beam = {"section": "HEB 300", "grade": "S235", "L": 1500, "restraint": "full"}
    plastic = Member(**beam).W_pl_y * 235
    sagging = check(**beam, M_y_Ed=1e8)
    assert sagging["M_c_y_Rd"].m_as("N*mm") == approx(plastic, rel=1e-4)
    assert any("shear lag" in note for note in sagging.notes)
    fixed = beam | {"M_y_1": -1e8, "M_y_2": -1e8, "M_y_span": 5e7, "load_y": "uniform"}
    assert Member(**fixed).M_c_y_Rd < 0.97 * plastic
    assert check(**fixed)["M_c_y_Rd"].m_as("N*mm") == approx(Member(**fixed).M_c_y_Rd, rel=1e-4)


def test_recalled_rules_are_named_only_where_they_count():
    column = {"section": "HEB 200", "grade": "S355", "L": 4000, "N_c_Ed": 5e5, "M_y_Ed": 3e7, "interaction": "A"}
    assert "n_pl" in check(annex="DE", **column).unconfirmed
    assert not check(**column).unconfirmed
    girder = GIRDER | {"restraint": "full", "M_y_Ed": 2.2e9}
    assert not check(**girder).unconfirmed
    assert "M_pl_Rd" in check(**girder, V_z_Ed=5e5).unconfirmed
    assert "A_fc" in check(**girder | {"t_f": 10}).unconfirmed


def test_the_2022_imperfection_follows_the_length_between_lateral_restraints():
    beam = {"code": "EN 1993-1-1:2022", "section": "IPE 400", "grade": "S355", "L": 6000, "M_y_Ed": 1.5e8}
    assert check(**beam, N_cr_z="100 MN")["chi_LT"].m == approx(Member(**beam).chi_LT, rel=1e-3)
    # An M_cr far below that of the short segment must not become the resistance itself.
    perfect = 1 / Member(**beam, M_cr=2e8).lambda_LT ** 2
    assert check(**beam, L_LT=500, M_cr="200 kNm")["chi_LT"].m < 0.75 * perfect


def test_a_high_shear_that_the_diagram_implies_is_pointed_out():
    def noted(**more):
        result = check(section="IPE 400", grade="S355", M_y_span=3e8, load_y="point", **more)
        return any("implies a high shear" in note for note in result.notes)

    assert noted(L=1000)  # 600 kN, of 875 kN
    assert not noted(L=1000, V_z_Ed=6e5)
    assert not noted(L=2000)


@pytest.mark.parametrize(
    "member",
    [
        {"h_w": 743, "t_w": 4.9, "b_top": 338, "t_f_top": 22.7, "b_bottom": 404, "t_f_bottom": 11.2}
        | {"grade": "S460N", "restraint": "full", "N_c_Ed": 2900e3, "M_z_Ed": 69e6},
        {"h_w": 637, "t_w": 13.3, "b_top": 411, "t_f_top": 18.4, "b_bottom": 391, "t_f_bottom": 21.1, "L": 5800}
        | STAINLESS
        | {"grade": "1.4301", "N_c_Ed": 2220e3, "M_z_Ed": 46e6},
    ],
)
def test_nor_does_it_rescue_unequal_flanges(member):
    member = member | {"shape": "I", "fabrication": "welded"}
    result = check(**member, M_y_Ed=1e4)
    assert (result.verdict, result.governing) == ("fail", "without_M_y")
    assert result.utilisation == approx(Member(**member).utilisation, rel=0.002)


def test_a_given_least_resistance_binds_but_hides_no_mode():
    strut = {"section": "HEB 300", "grade": "S235", "L": "5 m"}
    assert eurorules.load().check(**strut, N_c_Ed="1000 kN", N_b_Rd="800 kN").utilisation == pytest.approx(1.25)
    assert eurorules.load().check(**strut, N_c_Ed="3000 kN", N_b_Rd="9000 kN").verdict == "fail"
