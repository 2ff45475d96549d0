"""Mistakes that checkers are known to make. Expected values are the standard's numbers, or worked out here."""

from functools import cache
from math import pi, sqrt

import pytest
from pytest import approx

import eurorules

load = cache(eurorules.load)
BEAM = {"section": "IPE 300", "grade": "S235", "L": "6 m", "M_y_Ed": "40 kNm"}
COLUMN = {"section": "HEB 200", "grade": "S355", "L": "4 m", "N_c_Ed": "500 kN", "M_y_Ed": "30 kNm"}
TUBE = {"section": "SHS 150x150x8", "fabrication": "hot-finished", "grade": "S355", "L": "3 m", "N_c_Ed": "400 kN"}


def check(base=(), /, annex=None, **changes):
    return load(annex=annex).check(**{name: x for name, x in (dict(base) | changes).items() if x is not None})


def girder(h_w, t_w, b, t_f, grade="S235", **more):
    sizes = {"h_w": h_w, "t_w": t_w, "b": b, "t_f": t_f}
    return {"shape": "I", "grade": grade, "restraint": "full"} | {k: f"{x} mm" for k, x in sizes.items()} | more


UNEQUAL = girder(600, 8, 0, 16, "S355", b_top="300 mm", b_bottom="180 mm", L="6 m") | {"b": None, "restraint": None}


def utilisations(result):
    return {one.name: one.utilisation for one in result.checks}


def chi(slenderness, alpha, plateau=0.2, beta=1.0):
    phi = 0.5 * (1 + alpha * (slenderness - plateau) + beta * slenderness**2)
    return min(1, 1 / (phi + sqrt(phi**2 - beta * slenderness**2)))


# Classification


def test_class_follows_the_forces():
    member = {"section": "IPE 600", "grade": "S355", "restraint": "full"}
    assert check(member, M_y_Ed="100 kNm")["section_class"] == 1
    assert check(member, N_c_Ed="100 kN")["section_class"] == 4
    both = check(member, N_c_Ed="2000 kN", M_y_Ed="100 kNm")
    assert both["alpha_web"].m == approx(0.5 * (1 + 2000e3 / (514 * 12 * 355)))
    assert both["psi_web"].m == approx(2 * 2000e3 / (15598 * 355) - 1, rel=1e-3)
    assert both["section_class"] == 3


def test_a_small_moment_does_not_rescue_a_class_4_strut():
    strut = {"section": "IPE 600", "grade": "S355", "L": "3 m", "N_c_Ed": "3730 kN"}
    alone, bent = check(strut), check(strut, M_y_Ed="0.01 kNm")
    assert (alone["section_class"], bent["section_class"]) == (4, 3)
    assert (alone.verdict, bent.verdict, bent.governing) == ("fail", "fail", "strut_alone")
    assert bent.utilisation == approx(alone.utilisation)
    assert bent["N_b_z_Rd"] > alone["N_b_z_Rd"]


def test_a_small_major_moment_does_not_rescue_a_member_bent_about_z():
    member = {"section": "IPE 400", "grade": "S355", "restraint": "full", "N_c_Ed": "300 kN", "M_z_Ed": "55 kNm"}
    assert check(member).verdict == check(member, M_y_Ed="0.01 kNm").verdict == "fail"


def test_a_class_3_flange_has_no_plastic_modulus():
    result = check(section="HEA 300", grade="S355", restraint="full", M_y_Ed="100 kNm")
    assert result["section_class"] == 3
    assert result["M_c_y_Rd"].m_as("kN*m") == approx(1260 * 0.355, rel=0.002)


@pytest.mark.parametrize(("diameter", "expected"), [(165, 1), (166, 2), (231, 2), (232, 3), (297, 3), (298, 4)])
def test_tube_limits_go_with_epsilon_squared(diameter, expected):
    result = check(TUBE, section=f"CHS {diameter}x5")
    assert result["section_class"] == expected
    assert (result.verdict == "outside scope") == (expected == 4)


def test_a_limit_met_exactly_is_met_in_any_unit():
    for b in ("190 mm", "0.19 m", "19 cm"):
        assert check(girder(300, 10, 0, 10, M_y_Ed="1 kNm"), b=b)["flange_class"] == 1


def test_a_flange_under_minor_axis_bending_has_its_own_class_3_limit():
    psi = 5 / 150
    result = check(girder(300, 10, 300, 10, M_z_Ed="1 kNm"))
    assert result["flange_limit_3"].m == approx(21 * sqrt(0.57 - 0.21 * psi + 0.07 * psi**2))
    assert result["section_class"] == 3


# Materials


@pytest.mark.parametrize(("annex", "t_f", "f_y"), [(None, 40, 355), (None, 41, 335), ("UK", 16, 355), ("UK", 17, 345)])
def test_strength_is_that_of_the_thickest_plate_and_limits_are_inclusive(annex, t_f, f_y):
    assert check(girder(400, 10, 300, t_f, "S355", M_y_Ed="1 kNm"), annex=annex)["f_y"].m_as("MPa") == f_y


def test_a_thickness_past_the_table_is_outside_scope():
    assert check(girder(600, 30, 400, 81, M_y_Ed="1 kNm")).verdict == "outside scope"


@pytest.mark.parametrize(
    ("typed", "f_u"),
    [("S355", 490), ("s 355 J2+N", 490), ("S355JR", 490), ("S355J2H", 510), ("S355NL", 490), ("S355ML", 470)],
)
def test_grades_match_as_people_type_them(typed, f_u):
    assert check(TUBE, grade=typed)["f_u"].m_as("MPa") == f_u


def test_tension_never_uses_gamma_m1():
    tie = {"section": "IPE 300", "grade": "S355", "N_t_Ed": "1000 kN", "A_net": "45 cm2"}
    assert check(tie, gamma_M1=2)["N_t_Rd"].m_as("N") == approx(0.9 * 4500 * 490 / 1.25)
    assert check(tie, gamma_M1=2, A_net=None)["N_t_Rd"].m_as("N") == approx(5381 * 355, rel=1e-3)


# Cross-sections


def test_bending_with_shear_weakens_the_web_and_not_the_whole_shear_area():
    result = check(BEAM, restraint="full", V_z_Ed="300 kN")
    rho = (2 * 300e3 / (2568 * 235 / sqrt(3)) - 1) ** 2
    assert result["M_y_V_Rd"].m_as("N*mm") == approx((628.4e3 - rho * 278.6**2 * 7.1 / 4) * 235, rel=1e-3)


@pytest.mark.parametrize("annex", [None, "UK"])
def test_one_eta_serves_the_shear_area_and_the_buckling_limit(annex):
    result = check(girder(650, 10, 250, 15, V_z_Ed="100 kN"), annex=annex)
    assert result["A_v_z"].m_as("mm^2") == approx(6500 * (1.0 if annex else 1.2))
    assert ("shear_buckling" in utilisations(result)) == (annex is None)


def test_the_exponent_of_an_rhs_stays_at_6_under_high_compression():
    result = check(TUBE, restraint="full", N_c_Ed="1520 kN", M_y_Ed="20 kNm", M_z_Ed="20 kNm")
    assert result["n"] > 0.94
    assert result["alpha_biaxial"] == result["beta_biaxial"] == 6
    assert result["eq_6_41"] > 1


@pytest.mark.parametrize(
    ("overload", "name"),
    [
        ({"N_c_Ed": "100 MN"}, "interaction_z"),
        ({"N_c_Ed": "100 MN", "interaction": "A"}, "interaction_y"),
        ({"N_c_Ed": "100 MN", "M_z_Ed": "1 kNm"}, "biaxial_bending"),
        ({"V_z_Ed": "10 MN"}, "bending_shear_y"),
    ],
)
def test_a_check_whose_premise_has_failed_fails(overload, name):
    result = check(COLUMN, **overload)
    assert {one.name: one.verdict for one in result.checks}[name] == result.verdict == "fail"


def test_values_come_on_demand_and_a_restrained_beam_needs_no_length():
    assert check(BEAM, L=None, restraint="lateral").verdict == "pass"
    result = check(BEAM)
    assert result["N_b_y_Rd"].m_as("N") == approx(chi(6000 / 124.6 / 93.9, 0.21) * 5381 * 235, rel=1e-3)
    assert result["M_N_y_Rd"] == result["M_c_y_Rd"]


def test_bending_with_shear_counts_only_the_effective_part_of_slender_flanges():
    member = girder(300, 15, 500, 10, M_y_Ed="1 kNm")
    result = check(member, V_z_Ed=check(member)["V_pl_z_Rd"])
    assert result["M_y_V_Rd"] < result["M_c_y_Rd"]


def test_holes_count_in_bending_and_their_place_is_asked_for_where_it_decides():
    member = BEAM | {"grade": "S355", "restraint": "full", "A_net": "48 cm2", "M_y_Ed": "160 kNm"}
    assert check(member).verdict == "outside scope"
    assert check(member, A_f_net="16.05 cm2").verdict == "pass"
    holed = check(member, A_f_net="10.24 cm2")
    assert holed.utilisation == approx(160 / (628.4 * 0.355) / (0.9 * 1024 * 490 / 1.25 / (1605 * 355)), rel=1e-3)
    assert holed.verdict == "fail"


def test_a_class_4_tube_that_is_plainly_overloaded_fails():
    assert check(TUBE, section="CHS 500x3", N_c_Ed="2 MN").verdict == "fail"


# Members


def test_a_flat_section_twists_under_m_z_as_a_deep_one_does_under_m_y():
    tube = TUBE | {"N_c_Ed": None, "L": "15 m"}
    deep = check(tube, section="RHS 400x100x8", M_y_Ed="200 kNm")
    flat = tube | {"section": None, "shape": "RHS", "h": "100 mm", "b": "400 mm", "t": "8 mm", "M_z_Ed": "200 kNm"}
    assert check(flat).utilisation == approx(deep.utilisation)
    assert check(flat, N_c_Ed="1 kN").verdict == "outside scope"


def test_curves_split_at_a_depth_of_1_2_widths_in_any_unit():
    for h, b in (("342 mm", "285 mm"), ("0.342 m", "0.285 m")):
        result = check(COLUMN, section=None, shape="I", h=h, b=b, t_w="10 mm", t_f="18 mm", r="20 mm")
        assert (result["curve_y"], result["curve_z"]) == ("b", "c")


def test_hot_finished_and_cold_formed_tubes_have_their_own_curves():
    assert (check(TUBE)["curve_y"], check(TUBE, fabrication="cold-formed")["curve_y"]) == ("a", "c")


def test_the_s460_curves_go_by_the_grade_and_not_by_the_reduced_strength():
    result = check(COLUMN, section="UC 356x406x340", grade="S460M")
    assert (result["f_y"].m_as("MPa"), result["curve_z"]) == (430, "a")


def test_a_length_in_metres_is_not_read_as_millimetres():
    assert check(COLUMN)["N_cr_z"].m_as("N") == approx(pi**2 * 210000 * 2003e4 / 4000**2, rel=1e-3)
    with pytest.raises(eurorules.InputError):
        check(COLUMN, L=4)


def test_torsional_critical_force_is_divided_by_the_polar_radius_squared():
    expected = (81000 * 59.28e4 + pi**2 * 210000 * 171.1e9 / 4000**2) / (85.4**2 + 50.7**2)
    assert check(COLUMN, I_t="59.28 cm4", I_w="171100 cm6")["N_cr_T"].m_as("N") == approx(expected, rel=0.001)


def test_resistances_do_not_depend_on_the_level_of_load():
    light, heavy = check(COLUMN, N_c_Ed="1 N", M_y_Ed="1 Nm"), check(COLUMN)
    assert [light[name] for name in ("N_b_z_Rd", "M_b_Rd")] == [heavy[name] for name in ("N_b_z_Rd", "M_b_Rd")]
    assert light["chi_z"] < 1
    assert light["chi_LT"] < 1


@pytest.mark.parametrize(
    ("section", "method", "curve"),
    [("IPE 300", "general", "a"), ("IPE 330", "general", "b"), ("IPE 300", "rolled", "b"), ("IPE 330", "rolled", "c")],
)
def test_only_a_depth_above_two_widths_takes_the_worse_lateral_torsional_curve(section, method, curve):
    assert check(BEAM, section=section, ltb_method=method)["curve_LT"] == curve


def test_critical_moment_and_the_default_c1():
    assert check(BEAM, I_t="20.12 cm4")["M_cr"].m_as("kN*m") == approx(90.5, rel=0.002)
    loaded = check(BEAM, I_t="20.12 cm4", load_y="uniform", z_g="150 mm")
    assert loaded["M_cr"].m_as("kN*m") == approx(78.7, rel=0.002)
    assert check(BEAM, psi_y=0)["C1"].m == approx(1.77)


def test_a_load_below_the_shear_centre_does_not_help_under_uplift():
    down, up = (check(BEAM, M_y_Ed=moment, load_y="uniform", z_g="-150 mm") for moment in ("40 kNm", "-40 kNm"))
    assert up["M_cr"] < check(BEAM, load_y="uniform")["M_cr"] < down["M_cr"]


def test_f_belongs_to_the_rolled_method_and_both_caps_follow_it():
    general = check(BEAM, psi_y=-1, ltb_method="general")
    assert general["chi_LT_mod"] == general["chi_LT"]
    assert check(BEAM, psi_y=-1, lambda_LT=0.5)["chi_LT_mod"] == 1
    assert check(BEAM, lambda_LT=1.3, f=0.7)["chi_LT_mod"].m == approx(1 / 1.3**2)


def test_tension_does_not_excuse_lateral_torsional_buckling():
    assert check(BEAM, M_y_Ed="100 kNm", N_t_Ed="50 kN").governing == "lateral_torsional"


def test_a_segment_is_taken_as_uniformly_bent_and_a_long_buckling_length_as_sway():
    assert check(COLUMN, psi_y=-1, L_LT="2 m")["C1"] == 1
    assert check(COLUMN, psi_y=-1, L_cr_y="8 m")["C_my"].m == approx(0.9)
    assert check(COLUMN, psi_y=-1, L_cr_y="8 m", sway_y="no")["C_my"].m == approx(0.4)


def test_the_design_moment_is_the_peak_of_the_diagram():
    result = check(BEAM, M_y_Ed=None, M_y_1="30 kNm", M_y_2="0 kNm", M_y_span="35 kNm", load_y="uniform")
    peak = max(30 * (1 - x / 1000) + 80 * x / 1000 * (1 - x / 1000) for x in range(1001))
    assert result["M_y_Ed"].m_as("kN*m") == approx(peak, rel=1e-5)


def test_the_simplified_method():
    result = check(BEAM, L="3 m", ltb_method="simplified")
    radius = sqrt(10.7 * 150**3 / 12 / (150 * 10.7 + 139.3 * 7.1 / 3))
    assert result["chi_LT"].m == approx(1.1 * chi(3000 / radius / 93.9, 0.49), rel=1e-3)


# Annexes A and B


@pytest.mark.parametrize("length", ["2 m", "6 m"])
def test_k_zy_of_table_b2_is_the_larger_value(length):
    result = check(COLUMN, L=length)
    slenderness, n_z = result["lambda_z"].m, 500 / result["N_b_z_Rd"].m_as("kN")
    assert result["k_zy"].m == approx(1 - 0.1 * min(slenderness, 1) * n_z / 0.75)


def test_k_zy_is_never_zero_and_class_3_has_its_own_factors():
    plastic, elastic = (check(COLUMN, restraint="lateral", section_class=k, lambda_y=0.9) for k in (1, 3))
    assert plastic["k_zy"].m == approx(0.6 * plastic["k_yy"].m)
    assert elastic["k_zy"].m == approx(0.8 * elastic["k_yy"].m)
    assert elastic["k_yy"].m == approx(1 + 0.6 * 0.9 * elastic["n_y"].m)


def test_an_rhs_has_its_own_plastic_k_zz():
    tube, column = (check(member, M_z_Ed="5 kNm", lambda_z=0.9) for member in (TUBE, COLUMN))
    assert tube["k_zz"].m == approx(1 + 0.7 * tube["n_z"].m)
    assert column["k_zz"].m == approx(1 + 1.2 * column["n_z"].m)


def test_the_last_cell_of_table_b3_has_a_plus_sign():
    result = check(COLUMN, M_y_Ed=None, M_y_1="-20 kNm", M_y_2="15 kNm", M_y_span="40 kNm", load_y="point")
    assert result["C_my"].m == approx(0.9 + 0.1 * -0.5 * (1 + 2 * -0.75))


def test_signed_moments_do_not_cancel():
    assert check(COLUMN, M_z_Ed="-9 kNm")["eq_6_62"] == check(COLUMN, M_z_Ed="9 kNm")["eq_6_62"]


@pytest.mark.parametrize(("load_y", "factor"), [("point", -0.18), ("uniform", 0.03)])
def test_the_rows_of_table_a2_are_not_swapped(load_y, factor):
    simple = check(COLUMN, interaction="A", load_y=load_y)
    assert simple["C_my_0"].m == approx(1 + factor * 500 / simple["N_cr_y"].m_as("kN"))
    by_deflection = check(COLUMN, interaction="A", load_y=load_y, M_y_span="30 kNm", M_y_1="-0.001 kNm")
    assert by_deflection["C_my_0"].m == approx(simple["C_my_0"].m, abs=3e-4)


def test_annex_a_takes_the_root_of_epsilon_y_alone_and_lambda_0_for_uniform_moment():
    result = check(COLUMN, interaction="A", psi_y=0, a_LT=0.5)
    s, start = 0.5 * sqrt(30e6 / 500e3 * 7808 / 569.6e3), result["C_my_0"].m
    assert result["C_my"].m == approx(start + (1 - start) * s / (1 + s), rel=1e-3)
    assert result["lambda_0"].m == approx(result["lambda_LT"].m * sqrt(1.77))


# Unequal flanges and channels


def test_the_general_method_takes_both_forces_into_alpha_cr_and_in_plane_buckling_into_alpha_ult():
    result = check(UNEQUAL, N_c_Ed="300 kN", M_y_Ed="200 kNm", psi_y=1)
    N, M = (result["alpha_cr_op"].m * force for force in (300e3, 200e6))
    N_z, N_T = (result[name].m_as("N") for name in ("N_cr_z", "N_cr_T"))
    i_0, z_0, z_j = (result[name].m_as("mm") for name in ("i_0", "z_0", "z_j"))
    assert (N_z - N) * (i_0**2 * (N_T - N) + 2 * z_j * M) == approx((M - N * z_0) ** 2)
    assert check(UNEQUAL, N_c_Ed="300 kN", M_y_Ed="200 kNm", L_cr_y="30 m")["alpha_ult_k"] < result["alpha_ult_k"]
    assert "general_method" in utilisations(result)
    assert "interaction_y" not in utilisations(result)


def test_a_moment_that_may_vary_does_not_stiffen_a_strut():
    member = UNEQUAL | {"N_c_Ed": "500 kN", "M_y_Ed": "80 kNm"}
    alone = check(member)["N_cr_TF"].m_as("kN") / 500
    assert check(member, psi_y=1)["alpha_cr_op"] > alone
    assert check(member, load_y="uniform")["alpha_cr_op"].m == approx(alone)


def test_the_smaller_flange_governs_where_the_moment_reverses():
    sagging, hogging = (check(UNEQUAL, M_y_Ed=moment, psi_y=-1) for moment in ("100 kNm", "-100 kNm"))
    assert sagging["M_cr"].m == approx(hogging["M_cr"].m)
    assert sagging["M_cr"] < 2.55 * hogging["M_cr_0"]
    assert check(UNEQUAL, M_y_Ed="-100 kNm")["M_cr"] < check(UNEQUAL, M_y_Ed="100 kNm")["M_cr"]


@pytest.mark.parametrize(
    "member",
    [
        {"section": "UPE 200", "grade": "S235", "L": "2 m", "N_c_Ed": "10 kN", "M_y_Ed": "1 kNm"},
        UNEQUAL | {"N_c_Ed": "10 kN", "M_z_Ed": "1 kNm"},
        BEAM | {"T_Ed": "1 kNm"},
        BEAM | {"longitudinal_stiffeners": "yes"},
        BEAM | {"grade": None, "f_y": "690 MPa"},
        TUBE | {"F_Ed": "1 kN", "s_s": "50 mm", "patch_type": "a"},
    ],
)
def test_what_is_not_covered_is_outside_scope(member):
    result = check(member)
    assert result.verdict == "outside scope"
    assert result.reasons


# EN 1993-1-5


def test_rho_of_a_web_depends_on_psi_and_never_exceeds_one():
    result = check(girder(800, 6, 200, 15, M_y_Ed="1 kNm"))
    slenderness = 800 / 6 / (28.4 * sqrt(23.9))
    assert result["rho_web_y"].m == approx((slenderness - 0.11) / slenderness**2)
    assert result["b_lost_y"].m_as("mm") == approx((1 - result["rho_web_y"].m) * 400)
    assert check(girder(700, 6, 200, 15, M_y_Ed="1 kNm"))["rho_web_y"] == 1
    assert check(girder(700, 6, 200, 15, M_y_Ed="1 kNm"), lambda_p_flange=0.7485)["rho_flange"] == 1


def test_only_the_outstands_are_reduced_and_the_shift_in_bending_is_not_e_n():
    result = check(girder(300, 20, 420, 10, M_y_Ed="1 kNm"))
    slenderness = 20 / (28.4 * sqrt(0.43))
    assert result["A_eff"].m_as("mm^2") == approx(14400 - 4 * 2000 * (1 - (slenderness - 0.188) / slenderness**2))
    assert result["psi_web_y"] > -1
    assert result["e_N_y"].m == 0 < result["e_M_y"].m


def test_peak_compression_at_the_tip_gives_the_small_buckling_factor():
    assert 0.43 < check(girder(300, 10, 420, 10, M_z_Ed="1 kNm"))["k_sigma_tip_top"] < 0.57


def test_psi_is_held_at_the_end_of_its_table():
    result = check(UNEQUAL, t_f=None, t_f_top="60 mm", t_f_bottom="8 mm", t_w="4 mm", M_y_Ed="1 kNm")
    assert result["psi_web_y"] == result["psi_web"] == -3


def test_m_2_starts_from_zero():
    result = check(BEAM, F_Ed="100 kN", s_s="100 mm", patch_type="c")
    assert (result["m_2"], result["F_Rd"].m_as("kN")) == (0, approx(248.9, rel=1e-3))


def test_chi_w_may_exceed_one_and_a_rigid_end_post_helps():
    assert check(girder(600, 10, 200, 15, V_z_Ed="1 kN"))["chi_w"].m == approx(0.83 * 86.4 / 60)
    rigid = check(girder(1500, 10, 200, 15, V_z_Ed="1 kN", end_post="rigid"))
    assert rigid["chi_w"].m == approx(1.37 / (0.7 + 150 / 86.4))


def test_7_1_is_plastic_and_7_2_is_elastic():
    member = girder(1000, 8, 300, 20, "S355", a_stiff="2 m", M_y_Ed="2300 kNm", V_z_Ed="700 kN")
    flanges, whole = 2172.6, 2172.6 + 8 * 1000**2 / 4 * 355e-6
    assert check(member)["eq_7_1"].m == approx(
        2300 / whole + (1 - flanges / whole) * (1400 / 834.18 - 1) ** 2, rel=1e-4
    )
    patch = check(BEAM, restraint="full", M_y_Ed="100 kNm", F_Ed="300 kN", s_s="100 mm", patch_type="a")
    expected = (300 / 387.8 + 0.8 * 100 / (557.1 * 0.235)) / 1.4
    assert utilisations(patch)["transverse_force_bending"] == approx(expected, rel=1e-3)


def test_shear_lag_takes_from_the_flanges_and_says_when_it_is_left_out():
    member = girder(400, 20, 620, 40, M_y_Ed="1 kNm")
    assert any("shear lag" in note for note in check(member).notes)
    for moment, beta in (("1 kNm", 1 / (1 + 6.4 * 0.3**2)), ("-1 kNm", 1 / (1 + 6 * (0.3 - 1 / 750) + 1.6 * 0.3**2))):
        expected = beta**0.3 * 620 * 40 * 440 + 20 * 400**2 / 4
        assert check(member, L_e="1 m", M_y_Ed=moment)["W_y"].m_as("mm^3") == approx(expected)


def test_flange_induced_buckling():
    result = check(girder(1600, 4, 500, 40, "S355", M_y_Ed="1 kNm"))
    assert (result.verdict, result.governing) == ("fail", "flange_induced_buckling")
    assert result.utilisation == approx(400 / (0.55 * 210000 / 355 * sqrt(6400 / 20000)))


# The UK and German annexes


@pytest.mark.parametrize(
    ("annex", "fabrication", "expected"),
    [(None, "rolled", 0.6997), ("UK", "rolled", 0.6997), (None, "welded", 0.6391), ("GB", "welded", 0.5399)],
)
def test_lateral_torsional_curves_by_annex(annex, fabrication, expected):
    member = girder(280, 7, 150, 10, fabrication=fabrication, M_y_Ed="1 kNm", ltb_method="rolled", lambda_LT=1)
    assert check(member, annex=annex, restraint="none")["chi_LT"].m == approx(expected, abs=1e-4)


def test_the_uk_annex():
    result = check(BEAM, annex="UK", section="UB 610x178x82", psi_y=0)
    assert (result["curve_LT"], result["gamma_M2"], result["eta"]) == ("d", 1.1, 1)
    assert result["k_c"].m == approx(1 / sqrt(1.77))
    assert not any("does not cover" in note for note in result.notes)


def test_the_german_annex():
    plain, german = check(COLUMN), check(COLUMN, annex="DE")
    assert german["N_b_z_Rd"].m == approx(plain["N_b_z_Rd"].m / 1.1)
    assert german["N_c_Rd"] == plain["N_c_Rd"]
    general = BEAM | {"psi_y": 0, "ltb_method": "general"}
    assert check(general, annex="DE", f_in_general_case="yes")["M_b_Rd"] > check(general, annex="DE")["M_b_Rd"]


# Input that contradicts itself


@pytest.mark.parametrize(
    ("member", "cause"),
    [
        (BEAM | {"M_y_Ed": None}, "no force"),
        (BEAM | {"grade": "1.4401"}, "EN 1993-1-4"),
        (BEAM | {"grade": "S690"}, "EN 1993-1-1:2022"),
        (BEAM | {"h_w": "250 mm"}, "h and h_w disagree"),
        (BEAM | {"t": "5 mm"}, "sizes of hollow sections"),
        (BEAM | {"b_top": "200 mm", "b_bottom": "100 mm"}, "disagrees with b_top"),
        (BEAM | {"A_net": "60 cm2"}, "larger than the gross area"),
        (BEAM | {"z_g": "150 mm"}, "z_g needs load_y"),
        (BEAM | {"y_0": "10 mm"}, "only a channel"),
        (BEAM | {"M_y_1": "80 kNm", "M_y_2": "0 kNm"}, "not the largest moment"),
        (BEAM | {"M_y_1": "40 kNm", "M_y_2": "0 kNm", "psi_y": 0}, "linear diagram"),
        (BEAM | {"M_y_span": "40 kNm"}, "needs load_y"),
        (BEAM | {"N_Ed": "10 kN"}, "axial_sign"),
        (BEAM | {"section_class": 2.5}, "1, 2, 3 or 4"),
        (BEAM | {"chi_LT": 1.2}, "chi_LT"),
        (COLUMN | {"N_t_Ed": "1 kN"}, "cannot act together"),
        (COLUMN | {"N_Ed": "1 kN", "axial_sign": "tension positive"}, "not both"),
        (TUBE | {"fabrication": None}, "fabrication"),
        (TUBE | {"fabrication": "rolled"}, "hot-finished or cold-formed"),
        (TUBE | {"t_w": "5 mm"}, "one wall thickness"),
        (girder(300, 10, 8, 10, M_y_Ed="1 kNm"), "no flange"),
        (BEAM | {"h": "40 mm"}, "no web"),
    ],
)
def test_contradictory_input_is_refused_with_its_cause(member, cause):
    with pytest.raises(eurorules.InputError, match=cause):
        check(member)


@pytest.mark.parametrize(("sign", "force"), [("compression positive", "500 kN"), ("tension positive", "-500 kN")])
def test_a_signed_axial_force_follows_its_convention(sign, force):
    assert check(COLUMN, N_c_Ed=None, N_Ed=force, axial_sign=sign).utilisation == check(COLUMN).utilisation
