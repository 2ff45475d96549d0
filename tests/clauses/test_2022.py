"""EN 1993-1-1:2022. No published example was found: expected values are worked out here from the formulas."""

import re
from functools import cache
from math import sqrt

import pytest
from pytest import approx

import eurorules
from eurorules.language import statements, syntax

OLD, NEW = "EN 1993-1-1:2005", "EN 1993-1-1:2022"
load = cache(eurorules.load)
BEAM = {"section": "IPE 300", "grade": "S235", "L": "6 m", "M_y_Ed": "50 kNm"}
WELDED = {"section": None, "shape": "I", "h": "400 mm", "b": "200 mm", "t_w": "8 mm", "t_f": "14 mm"}
UNEQUAL = WELDED | {"b": None, "b_top": "200 mm", "b_bottom": "150 mm"}
N = {"N_c_Ed": "100 kN"}
STRUT = N | {"M_y_Ed": None}


def check(*changes, **more):
    return load(NEW).check(**BEAM | {name: value for one in changes for name, value in one.items()} | more)


def values(result, *names):
    return [result[name].m for name in names]


def test_lateral_torsional_buckling_of_an_ipe_300_under_uniform_load():
    beam = {"load_y": "uniform", "I_t": "20.12 cm4", "I_w": "125.9e9 mm6"}
    result = check(beam)
    names = ("M_cr", "lambda_z", "lambda_LT", "alpha_LT", "phi_LT", "chi_LT", "M_b_Rd")
    assert values(result, *names) == approx([101.96, 1.9073, 1.2035, 0.3157, 1.3730, 0.5312, 78.44], rel=5e-4)
    assert check(beam, ltb_method="general")["M_b_Rd"].m == approx(77.94, rel=5e-4)


def test_the_same_formula_under_is_800():
    """The ISMB 300 of the steelsnakes library, whose draft of IS 800 shares this formula."""
    result = check(load_y="uniform", W_el_y="573.6 cm3", W_el_z="64.8 cm3", lambda_LT=1.138, lambda_z=1.585)
    assert values(result, "alpha_LT", "chi_LT") == approx([0.34, 0.553], abs=5e-4)


def test_flexural_buckling_is_unchanged():
    result = check(STRUT, section="IPE 330", L_cr_z="3 m")
    assert values(result, "N_b_y_Rd", "N_b_z_Rd") == approx([1374.6, 972.8], rel=2e-3)


def test_lambda_z_is_that_between_the_lateral_restraints():
    assert check(L_LT="3 m")["lambda_z_LT"].m == approx(1.9073 / 2, rel=1e-3)
    assert check(L_cr_z="3 m")["lambda_z_LT"].m == approx(1.9073, rel=1e-3)


def test_a_short_segment_with_a_low_given_m_cr_still_buckles():
    result = check(L_LT="0.1 m", M_cr="40 kNm")
    assert result.verdict == "fail"
    assert any("fork supports" in note for note in result.notes)


@pytest.mark.parametrize(
    ("inputs", "method"),
    [
        (WELDED, "rolled"),
        (UNEQUAL, "general"),
        ({"section": "UPE 200"}, "general"),
        ({"L": None, "M_cr": "100 kNm"}, "general"),
    ],
)
def test_the_new_method_is_the_default_where_it_applies(inputs, method):
    assert check(inputs)["ltb_method"] == method


@pytest.mark.parametrize(
    ("inputs", "factor", "cap"),
    [
        ({"section": "HEB 200"}, 0.16, 0.49),
        ({"section": "UB 1016x305x393"}, 0.16, 0.49),
        (WELDED, 0.21, 0.64),
        (WELDED | {"t_f": "45 mm"}, 0.25, 0.76),
    ],
)
def test_table_8_5(inputs, factor, cap):
    found = [check(inputs, W_el_y=f"{ratio} cm3", W_el_z="1 cm3")["alpha_LT"].m for ratio in (4, 100)]
    assert found == approx([2 * factor, cap])


@pytest.mark.parametrize(
    ("load_y", "moments", "expected"),
    [
        (None, (40, -20, None), 1.25 + 0.05 - 0.0375),
        ("point", (0, 0, 40), 1.10),
        ("uniform", (-40, -40, 20), 1 + 1.35 * 1.5 - 0.33 * 1.5**3),
        ("uniform", (-10, -10, 40), 1.05),
        ("uniform", (0, -40, 20), 1.25 + 0.5 - 0.275),
        ("point", (-40, -40, 20), 1 + 1.25 * 1.5 - 0.30 * 1.5**3),
        ("point", (-40, 0, 20), 1.25 + 0.325 - 0.175),
        ("uniform", (-40, -20, 20), 1),
        ("uniform", (20, 20, 40), 1),
    ],
)
def test_table_8_6(load_y, moments, expected):
    names = ("M_y_1", "M_y_2", "M_y_span")
    diagram = {name: f"{moment} kNm" for name, moment in zip(names, moments, strict=True) if moment is not None}
    assert check(diagram, M_y_Ed=None, load_y=load_y)["f_M"].m == approx(expected)


@pytest.mark.parametrize(
    ("grade", "t_f", "expected"),
    [("S275JR", 14, [275, 390]), ("S355ML", 50, [325, 470]), ("S690QL", 50, [630, 710]), ("S700", 14, [700, 750])],
)
def test_table_5_1(grade, t_f, expected):
    assert values(check(WELDED, grade=grade, t_f=f"{t_f} mm"), "f_y", "f_u") == expected


def test_eta_goes_by_the_grade():
    assert [check(WELDED, grade=grade, t_f="50 mm")["eta"].m for grade in ("S460", "S500")] == [1.2, 1.0]


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        (STRUT, [28, 34, 38]),
        ({}, [72, 83, 121]),
        ({"alpha_web": 0.8, "psi_web": 0.5}, [126 / 3.4, 188 / 4.224, 38 / 0.79175]),
        ({"alpha_web": 0.4, "psi_web": -2}, [90, 103.75, 181.5]),
    ],
)
def test_table_7_3(inputs, expected):
    assert values(check(inputs), "web_limit_1", "web_limit_2", "web_limit_3") == approx(expected)


def test_an_ipe_400_strut_goes_from_class_3_to_class_4():
    strut = {"section": "IPE 400", "grade": "S235", "L": "4 m"} | N
    assert [load(code).check(**strut)["section_class"].m for code in (OLD, NEW)] == [3, 4]


def test_tubes():
    tube = {"section": "CHS 480x4", "fabrication": "cold-formed"}
    assert check(tube)["section_class"].m == 3
    assert check(tube, N, psi_tube=0)["tube_limit_3"].m == approx(2520 / 23)
    strut, beam = check(tube, STRUT), check(tube, section="CHS 800x4")
    assert strut["N_c_Rd"].m == approx(strut["N_pl_Rd"].m * sqrt(90 / 120))
    assert beam["W_y"].m == approx(beam["W_el_y"].m * 0.7**0.25)
    assert "rho_tube_N" in strut.unconfirmed


@pytest.mark.parametrize(("holes", "factor"), [(None, 0.9), ("drilled", 1.0)])
def test_net_section(holes, factor):
    assert check(N_t_Ed="100 kN", A_net="40 cm2", holes=holes)["N_u_Rd"].m == approx(factor * 4 * 360 / 1.25)


@pytest.mark.parametrize(
    ("section", "grade", "curves"),
    [("IPE 300", "S420", "a b"), ("IPE 300", "S460", "a0 a"), ("HEB 300", "S690", "a b"), ("HEB 300", "S355", "b c")],
)
def test_table_8_3(section, grade, curves):
    result = check(STRUT, section=section, grade=grade)
    assert f"{result['curve_y']} {result['curve_z']}" == curves


SEMI_COMPACT = {"section": "HEA 300", "grade": "S355", "semi_compact": "yes"}


def test_annex_b_is_an_option():
    assert values(check(SEMI_COMPACT), "beta_ep_y", "W_ep_y", "W_y") == approx([0.1063, 1369.9, 1369.9], rel=1e-3)
    assert check(SEMI_COMPACT, semi_compact=None)["W_y"].m == approx(1260, rel=1e-3)
    assert check(SEMI_COMPACT, grade="S690")["W_y"].m < 1260


def test_annex_b_with_axial_force():
    result = check(SEMI_COMPACT, N, M_z_Ed="10 kNm", n=0.3, n_y=0.5, lambda_y=0.7)
    w_z = 641.2 - (641.2 - 420.6) * 0.1063 * 4 / 6
    expected = [1369.9 * 0.355 * 0.7, w_z * 0.355 * 0.91, 1 + 0.5 * 0.5]
    assert values(result, "M_N_y_Rd", "M_N_z_Rd", "k_yy") == approx(expected, rel=1e-3)
    assert {"biaxial_bending", "elastic_stress"} & {one.name for one in result.checks} == {"biaxial_bending"}


def test_the_interaction_factors_are_those_of_the_old_annex_b():
    member = BEAM | N | {"M_z_Ed": "2 kNm", "psi_y": 0, "ltb_method": "general"}
    old, new = (values(load(code).check(**member), "eq_6_61", "eq_6_62") for code in (OLD, NEW))
    assert new == approx(old)


def test_annex_a_is_refused():
    with pytest.raises(eurorules.InputError, match="no longer has the interaction factors of Annex A"):
        check(N, interaction="A")


PATCH = {"F_Ed": "20 kN", "s_s": "100 mm", "patch_type": "a"}


@pytest.mark.parametrize(
    ("inputs", "reason"),
    [
        (UNEQUAL | N, "Annex C"),
        ({"section": "UPE 400"} | N, "Annex C"),
        ({"ltb_method": "simplified"}, "simplified method"),
        ({"grade": "S355MC"}, "EN 10149"),
        (WELDED | {"grade": "S700", "t_f": "45 mm"}, "Table 5.1"),
        ({"section": "CHS 1000x4", "fabrication": "cold-formed"}, "shell"),
        (PATCH, "transverse_stand_in"),
    ],
)
def test_what_is_not_known_is_outside_scope(inputs, reason):
    result = check(inputs)
    assert result.verdict == "outside scope"
    assert reason in " ".join(result.reasons)


def test_en_1993_1_5_can_stand_in_for_transverse_forces():
    result = check(PATCH, transverse_stand_in="yes")
    assert result.verdict == "pass"
    assert result["F_Rd"].m == approx(387.8, rel=5e-3)
    assert check(PATCH, F_Ed="500 kN").verdict == "fail"


def test_the_trace_cites_the_new_numbers():
    cited = {step.name: (step.layer, step.clause, step.ref) for step in check(N).trace if step.kind != "check"}
    assert cited["N_b_y_Rd"] == (NEW, "8.3.1.1", "(8.68)")
    assert cited["lambda_y"] == (NEW, "8.3.1.2", "(8.69)")
    assert cited["chi_y"] == (NEW, "8.3.1.3", "(8.73)")
    assert cited["web_class"] == (NEW, "7.5.2", "Table 7.3")
    assert cited["eq_6_62"] == (NEW, "8.3.3", "(8.89)")


def test_no_rule_keeps_a_number_of_2005():
    old_number = re.compile(r"(?<![\d.])6\.\d|Table (3\.1|5\.2|[AB]\.\d)|(?<![\d.])(5\.5|3\.2)\.\d")
    model = load(NEW)._engine.program.model
    for statement in model.statements.values():
        layer, clause, title = model.cite(statement)
        if layer.startswith("EN 1993-1-5") or statements.keyword(statement) in statements.FOR_VERIFY:
            continue
        assert layer == NEW
        assert re.match(r"3\.3|5\.[12]|7\.[15]|8\.[123]|B\.[12]|C\.1", clause), statement.name
        texts = [title, statement.description, statement.ref, statement.unconfirmed]
        for node in (node for formula in statement.formulas() for node in syntax.descend(formula)):
            texts += [getattr(node, field, None) for field in ("ref", "unconfirmed", "reason")]
        own = [text for text in texts if text and not text.startswith("EN 1993-1-5")]
        assert not list(filter(old_number.search, own)), statement.name
