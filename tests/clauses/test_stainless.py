"""EN 1993-1-4 and its amendments. Expected values are worked out here from the formulas."""

from functools import cache
from math import pi, sqrt

import pytest
from pytest import approx

import eurorules

ORIGINAL, A1, A2 = EDITIONS = ("EN 1993-1-4:2006", "EN 1993-1-4:2006+A1:2015", "EN 1993-1-4:2006+A2:2020")
load = cache(eurorules.load)
STEEL = {"grade": "1.4401", "product": "hot rolled plate", "L": "3.5 m"}
EPSILON = sqrt(235 / 220 * 200 / 210)
STOCKY = STEEL | {"shape": "I", "h_w": "180 mm", "b": "160 mm", "t_w": "8 mm", "t_f": "10 mm"}
GIRDER = STEEL | {"shape": "I", "h_w": "500 mm", "b": "200 mm", "t_w": "4 mm", "t_f": "12 mm", "restraint": "full"}
N, M_Y, M_Z = {"N_c_Ed": "100 kN"}, {"M_y_Ed": "10 kNm"}, {"M_z_Ed": "3 kNm"}


def hollow(section, fabrication="cold-formed", **more):
    return STEEL | {"section": section, "fabrication": fabrication} | more


def values(result, *names):
    return [result[name].m for name in names]


def chi(slenderness, alpha, plateau):
    phi = 0.5 * (1 + alpha * (slenderness - plateau) + slenderness**2)
    return min(1 / (phi + sqrt(phi**2 - slenderness**2)), 1)


@pytest.mark.parametrize(
    ("code", "grade", "product", "expected"),
    [
        (ORIGINAL, "1.4301", "cold rolled strip", [230, 540, 200000]),
        (ORIGINAL, "X2CrNiMo17-12-2", "hot rolled strip", [220, 530, 200000]),
        (ORIGINAL, 1.4003, "bar", [260, 450, 220000]),
        (ORIGINAL, "1.4462", "cold rolled strip", [480, 660, 200000]),
        (A1, "1.4462", "cold rolled strip", [500, 700, 200000]),
        (A2, "1.4162", "hot rolled strip", [480, 680, 200000]),
        (A2, "1.4016", "hot rolled plate", [240, 430, 220000]),
    ],
)
def test_strengths_by_grade_and_product(code, grade, product, expected):
    result = load(code).check(**hollow("SHS 80x80x4", grade=grade, product=product) | N)
    assert values(result, "f_y", "f_u", "E", "G") == approx([*expected, expected[2] / 2.6])


@pytest.mark.parametrize(
    ("code", "inputs", "reason"),
    [
        (ORIGINAL, {"product": "cold rolled strip"}, "at this thickness"),
        (ORIGINAL, {"grade": "1.4162"}, "A1:2015"),
        (A1, {"grade": "1.4162", "product": "cold rolled strip"}, "at this thickness"),
        (A1, {"grade": "1.4318", "product": "bar"}, "Table 2.1"),
        (A2, {"grade": "1.4539"}, "give f_y"),
    ],
)
def test_what_table_2_1_leaves_out_is_outside_scope(code, inputs, reason):
    result = load(code).check(**hollow("SHS 120x120x8") | N | inputs)
    assert result.verdict == "outside scope"
    assert reason in result.reasons[0]


def test_the_first_amendment_allows_thicker_strip():
    assert load(A1).check(**hollow("SHS 120x120x8", product="cold rolled strip") | N).verdict == "pass"


@pytest.mark.parametrize(
    ("code", "grade", "advice"),
    [
        *((code, "S355J2", "use the code EN 1993-1-1:2005") for code in EDITIONS),
        (ORIGINAL, "S690", "use the code EN 1993-1-1:2022"),
        (ORIGINAL, "316L", "EN 10088"),
        (ORIGINAL, "S32205", "EN 10088"),
        ("EN 1993-1-1:2005", "1.4401", "use the code EN 1993-1-4:2006"),
        ("EN 1993-1-1:2022", "1.4401", "use the code EN 1993-1-4:2006"),
    ],
)
def test_a_grade_of_another_code_is_refused_with_the_code_to_use(code, grade, advice):
    with pytest.raises(eurorules.InputError, match=advice):
        load(code).check(section="IPE 300", grade=grade, restraint="full", **N)


@pytest.mark.parametrize(
    ("code", "compression", "bending", "both", "outstand"),
    [
        (ORIGINAL, [25.7, 26.7, 30.7], [56, 58.2, 74.8], [308 / 8.75, 320 / 8.75, 15.3 * sqrt(7.81)], [9, 9.4, 11]),
        (A1, [33, 35, 37], [72, 76, 90], [396 / 8.75, 420 / 8.75, 18.5 * sqrt(7.81)], [9, 10, 14]),
        (A2, [33, 35, 37], [72, 76, 90], [396 / 8.75, 420 / 8.75, 18.5 * sqrt(7.81)], [9, 10, 14]),
    ],
)
def test_class_limits(code, compression, bending, both, outstand):
    def limits(part, inputs):
        result = load(code).check(**STOCKY | inputs)
        return [result[f"{part}_limit_{number}"].m / EPSILON for number in (1, 2, 3)]

    assert limits("web", N) == approx(compression)
    assert limits("web", M_Y) == approx(bending)
    assert limits("web", N | M_Y | {"alpha_web": 0.75, "psi_web": 0}) == approx(both)
    assert limits("flange", N) == approx(outstand)


@pytest.mark.parametrize(
    ("section", "forces", "expected"),
    [("CHS 200x2", M_Y, 3), ("CHS 300x3", M_Y, 4), ("CHS 200x2", N, 4), ("CHS 200x2", N | M_Y, 4), ("CHS 200x4", N, 1)],
)
def test_only_a_small_tube_in_bending_alone_has_the_limit_of_280(section, forces, expected):
    assert load(ORIGINAL).check(**hollow(section) | forces)["section_class"].m == expected


@pytest.mark.parametrize(("code", "internal", "outstand"), [(ORIGINAL, 0.125, 0.242), (A1, 0.079, 0.188)])
def test_effective_widths(code, internal, outstand):
    def rho(slenderness):
        result = load(code).check(**STOCKY | N, lambda_p_web=slenderness, lambda_p_flange=slenderness)
        return values(result, "rho_web", "rho_flange")

    assert rho(2) == approx([0.772 / 2 - internal / 4, 1 / 2 - outstand / 4])
    assert rho(0.1) == [1, 1]


def test_the_wall_of_an_rhs_is_its_side_less_two_thicknesses():
    result = load(ORIGINAL).check(**hollow("RHS 200x100x4") | N)
    assert values(result, "c_t_web", "c_t_flange") == [48, 23]


def test_the_net_section_takes_k_r():
    tie = STOCKY | {"N_t_Ed": "100 kN", "A_net": "40 cm2"}
    result = load(ORIGINAL).check(**tie, d_0="18 mm", e_2="50 mm", p_2="90 mm", r_bolts=0.5)
    assert result["N_u_Rd"].m == approx(0.85 * 4000 * 520 / 1.25 / 1000)
    assert load(ORIGINAL).check(**tie, d_0="18 mm", e_2="25 mm")["k_r"].m == 1
    with pytest.raises(eurorules.InputError, match="d_0"):
        load(ORIGINAL).check(**tie)


@pytest.mark.parametrize(
    ("code", "member", "curves"),
    [
        (ORIGINAL, STOCKY, [(0.49, 0.2), (0.76, 0.2), (0.34, 0.2)]),
        (A1, STEEL | {"section": "HEB 200"}, [(0.49, 0.2), (0.76, 0.2), (0.34, 0.2)]),
        (A1, hollow("RHS 100x60x5"), [(0.49, 0.4)] * 2),
        (A2, STOCKY, [(0.49, 0.2), (0.76, 0.2), (0.76, 0.2)]),
        (A2, hollow("RHS 100x60x5"), [(0.49, 0.3)] * 2),
        (A2, hollow("RHS 100x60x5", grade="1.4003"), [(0.49, 0.2)] * 2),
        (A2, hollow("RHS 100x60x5", grade=None, f_y="220 MPa"), [(0.49, 0.2)] * 2),
        (A2, hollow("CHS 100x5"), [(0.49, 0.2)] * 2),
        (A2, hollow("CHS 100x5", "hot-finished"), [(0.49, 0.2)] * 2),
        (A2, hollow("CHS 100x5", "hot-finished", grade="1.4003"), [(0.34, 0.2)] * 2),
    ],
)
def test_buckling_curves(code, member, curves):
    result = load(code).check(**member | N, lambda_y=0.9, lambda_z=0.9, lambda_T=0.9)
    for mode, curve in zip("yzT", curves, strict=False):
        assert result[f"chi_{mode}"].m == approx(chi(0.9, *curve))


@pytest.mark.parametrize(("member", "alpha"), [(STOCKY, 0.76), (hollow("RHS 200x100x6"), 0.34)])
def test_lateral_torsional_buckling_has_one_method_and_no_f(member, alpha):
    result = load(ORIGINAL).check(**member | M_Y, lambda_LT=0.9, psi_y=0, ltb_method="rolled")
    assert result["chi_LT_mod"].m == approx(chi(0.9, alpha, 0.4))
    assert any("ltb_method" in note for note in result.notes)


def test_the_interaction_of_5_5():
    area, strength = 4640, 220 / 1.1
    w_y, w_z = 160 * 10 * 190 + 8 * 180**2 / 4, 10 * 160**2 / 2 + 180 * 8**2 / 4
    i_y, i_z = (160 * 200**3 - 152 * 180**3) / 12, (20 * 160**3 + 180 * 8**3) / 12
    lambda_y, lambda_z = (sqrt(area * 220 / (pi**2 * 200000 * i / 8000**2)) for i in (i_y, i_z))
    n_y, n_z = (100e3 / (chi(*curve, 0.2) * area * strength) for curve in ((lambda_y, 0.49), (lambda_z, 0.76)))
    k_y, k_z = max(1 + 2 * (lambda_y - 0.5) * n_y, 1.2), 1.2 + 2 * n_z
    assert 1 + 2 * (lambda_z - 0.5) * n_z > k_z
    m_y, m_z = 10e6 / (w_y * strength), 3e6 / (w_z * strength)
    m_lt = m_y / chi(sqrt(w_y * 220 / 60e6), 0.76, 0.4)

    def interactions(forces):
        checks = load(ORIGINAL).check(**STOCKY | {"L": "8 m", "M_cr": "60 kNm"} | forces).checks
        return {check.ref: check.utilisation for check in checks if check.clause == "5.5"}

    assert interactions(N | M_Y) == approx({"(5.13)": n_z + k_y * m_y, "(5.14)": n_z + m_lt})
    assert interactions(N | M_Z) == approx({"(5.15)": n_z + k_z * m_z})
    assert interactions(N | M_Y | M_Z) == approx(
        {"(5.16)": n_z + k_y * m_y + k_z * m_z, "(5.17)": n_z + m_lt + k_z * m_z}
    )
    assert interactions(M_Y | M_Z) == approx({"(5.17)": m_lt + 1.2 * m_z})


def test_the_shift_of_a_class_4_channel_enters_5_15():
    channel = STEEL | {"shape": "channel", "h": "300 mm", "b": "80 mm", "t_w": "5 mm", "t_f": "8 mm"} | N
    alone, bent = (load(ORIGINAL).check(**channel, M_z_Ed=moment) for moment in ("0 Nm", "0.001 Nm"))
    assert alone.governing == "strut_alone"
    assert alone.utilisation == approx(bent["eq_5_15"].m, rel=1e-5)


def test_a_moment_about_y_that_improves_the_class_does_not_rescue_the_member():
    member = {"section": "UB 457x191x98", "grade": "1.4162", "product": "hot rolled plate", "L": "1.652 m"}
    member |= {"N_c_Ed": "406 kN", "M_z_Ed": "85.2 kNm"}
    without, bent = load(A2).check(**member), load(A2).check(**member, M_y_Ed="131 kNm")
    assert without.verdict == bent.verdict == "fail"
    assert bent.utilisation == approx(without.utilisation)


SLENDERNESS = 125 / (86.4 * EPSILON)


@pytest.mark.parametrize(
    ("code", "end_post", "limit", "factor"),
    [
        (ORIGINAL, "rigid", 52, 0.11 + 0.64 / SLENDERNESS - 0.05 / SLENDERNESS**2),
        (A1, "rigid", 56.2, 1.56 / (0.91 + SLENDERNESS)),
        (A2, "non-rigid", 56.2, 1.19 / (0.54 + SLENDERNESS)),
    ],
)
def test_shear_buckling(code, end_post, limit, factor):
    result = load(code).check(**GIRDER, V_z_Ed="50 kN", end_post=end_post)
    assert result["web_shear_limit"].m == approx(limit * EPSILON / 1.2)
    assert result["V_b_Rd"].m == approx(factor * 2000 * 220 / (sqrt(3) * 1.1) / 1000)
    assert "chi_w" in result.unconfirmed


@pytest.mark.parametrize(("code", "limit"), [(ORIGINAL, 23), (A1, 24.3)])
def test_a_stiffened_web_and_the_share_of_its_flanges(code, limit):
    result = load(code).check(**GIRDER, V_z_Ed="50 kN", a_stiff="1 m")
    hinges = 1000 * (0.17 + 3.5 * 200 * 144 / (4 * 500**2))
    assert result["web_shear_limit"].m == approx(limit * EPSILON * sqrt(6.34) / 1.2)
    assert result["V_bf_Rd"].m == approx(200 * 144 * 220 / (hinges * 1.1) / 1000)


def test_secant_modulus():
    result = load(ORIGINAL).check(**STOCKY | M_Y, sigma_1_ser="165 MPa", sigma_2_ser="0 MPa")
    tension = 200000 / (1 + 0.002 * 200000 / 165 * 0.75**7)
    assert result["E_s_ser"].m == approx((tension + 200000) / 2)
    result = load(ORIGINAL).check(**STOCKY | M_Y, M_y_ser="33 kNm", W_el_y="200 cm3")
    assert result["E_s_ser"].m == approx(tension)


def test_the_recalled_values_of_the_amendments_are_marked():
    original, amended = (load(code).check(**STOCKY | N).unconfirmed.keys() for code in (ORIGINAL, A2))
    assert {"web_limit_3", "alpha_z"} <= amended - original
