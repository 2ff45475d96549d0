"""The sizing rule and its studies, on narrowed grids. tests/benchmarks/studies.py runs the whole ones."""

import json

import numpy as np
import pytest
from eurorules.solver import refining, searching

import eurorules

WELDED = {"shape": "I", "fabrication": "welded", "grade": "S235", "t_w": "15.5 mm", "L": "6 m"}
CASE_B = {"N_c_Ed": "4180.8 kN"}
CASE_C = {"N_c_Ed": "2090.41 kN", "M_y_Ed": "695.82 kNm", "psi_y": 0}


def grid(start, end, step):
    return f'{{ from = "{start} mm", to = "{end} mm", step = "{step} mm" }}'


def in_mm(found):
    return (*(size.m_as("mm") for size in found.design.values()), round(found.objective.m_as("mm^2"), 6))


def separate_calculation(h_w, t_f, b, t_w, f_y, L, N, M):
    """The area, class and utilisation of a welded I with equal flanges under psi = 0, without the rule files."""
    E, G, eps, h, c = 210e3, 81e3, np.sqrt(235 / f_y), h_w + 2 * t_f, (b - t_w) / 2
    A, I_y, I_z = 2 * b * t_f + h_w * t_w, (b * h**3 - (b - t_w) * h_w**3) / 12, (2 * t_f * b**3 + h_w * t_w**3) / 12
    I_t, I_w = (2 * b * t_f**3 + h_w * t_w**3) / 3, I_z * (h - t_f) ** 2 / 4

    alpha = np.minimum(0.5 + N / (2 * h_w * t_w * f_y), 1)
    psi = (N / A - M * h_w / 2 / I_y) / (N / A + M * h_w / 2 / I_y)
    plastic = [factor / (13 * alpha - 1) if N else bending for factor, bending in ((396, 72), (456, 83))]
    web = h_w / t_w / eps
    web_class = np.where(web > (42 / (0.67 + 0.33 * psi) if N else 124), 4, 1 + sum(web > one for one in plastic))
    section_class = np.maximum(web_class, 1 + sum(c / t_f / eps > limit for limit in (9, 10, 14)))

    def rho(slenderness, k_sigma, offset, plateau):
        lambda_p = slenderness / (28.4 * np.sqrt(k_sigma))
        return np.where(lambda_p > plateau, np.minimum(1, (lambda_p - offset) / lambda_p**2), 1)

    lost_flange = 2 * c * t_f * (1 - rho(c / t_f / eps, 0.43, 0.188, 0.748))
    A_eff = A - 2 * lost_flange - h_w * t_w * (1 - rho(web, 4, 0.22, 0.673))
    arm = (h - t_f) / 2
    compressed = h_w / 2 + lost_flange * arm / (A - lost_flange)
    ratio = 1 - h_w / compressed
    k_web = np.where(ratio == -1, 23.9, 7.81 - 6.29 * ratio + 9.78 * ratio**2)
    kept = rho(web, k_web, 0.055 * (3 + ratio), 0.5 + np.sqrt(0.085 - 0.055 * ratio))
    strip = (1 - kept) * compressed
    strip_arm, rest = h_w / 2 - 0.4 * kept * compressed - strip / 2, A - lost_flange - strip * t_w
    shift = (lost_flange * arm + strip * t_w * strip_arm) / rest
    I_eff = I_y - lost_flange * (arm**2 + t_f**2 / 12) - strip * t_w * (strip_arm**2 + strip**2 / 12) - rest * shift**2
    moduli = [b * t_f * (h - t_f) + t_w * h_w**2 / 4, 2 * I_y / h, I_eff / (h / 2 + shift)]
    M_Rk = f_y * np.select([section_class <= 2, section_class == 3, True], moduli)
    N_Rk = f_y * np.where(section_class == 4, A_eff, A)

    def chi(resistance, critical, imperfection):
        phi = 0.5 * (1 + imperfection * (np.sqrt(resistance / critical) - 0.2) + resistance / critical)
        return np.minimum(1, 1 / (phi + np.sqrt(phi**2 - resistance / critical)))

    euler = np.pi**2 * E / L**2
    N_cr_T = (G * I_t + euler * I_w) * A / (I_y + I_z)
    chi_N = np.minimum(chi(N_Rk, euler * I_y, 0.34), chi(N_Rk, np.minimum(euler * I_z, N_cr_T), 0.49))
    M_cr = 1.879 * np.sqrt(euler * I_z * (euler * I_w + G * I_t))
    zeta = N / (chi_N * N_Rk) + M / (chi(M_Rk, M_cr, np.where(h / b <= 2, 0.49, 0.76)) * M_Rk)
    k = np.select([section_class == 1, section_class == 2, True], [0.3, 0.4, 0.55])
    A_fc = b * t_f - lost_flange * (section_class == 4)
    return A, section_class, np.maximum(zeta, (M > 0) * h_w / t_w / (k * E / f_y * np.sqrt(h_w * t_w / A_fc)))


@pytest.mark.parametrize(
    ("t_w", "f_y", "L", "N", "M"), [(8, 355, 8, 0, 700), (10, 275, 4, 2500, 0), (12, 235, 7, 900, 500)]
)
@pytest.mark.parametrize("exhaustive", [True, False])
def test_other_loads_agree_with_a_separate_search(example, monkeypatch, exhaustive, t_w, f_y, L, N, M):
    if not exhaustive:
        monkeypatch.setattr(searching, "MOST_EXHAUSTIVE", 0)
        monkeypatch.setattr(refining, "_GRID_EFFORT", (10_000, 40_000))
    path = example("rsd-a", h_w=grid(100, 1200, 20), t_f=grid(6, 30, 2), b=grid(100, 600, 2))
    inputs = {"t_w": f"{t_w} mm", "grade": f"S{f_y}", "L": f"{L} m", "N_c_Ed": f"{N} kN", "M_y_Ed": f"{M} kNm"}
    optimum = eurorules.optimise(path, inputs=inputs)
    sizes = np.meshgrid(np.arange(100.0, 1201, 20), np.arange(6.0, 31, 2), np.arange(100.0, 601, 2))
    A, classes, utilisation = separate_calculation(*sizes, t_w, f_y, L * 1e3, N * 1e3, M * 1e6)
    expected = {str(one): A[(classes == one) & (utilisation <= 1)].min() for one in (1, 2, 3, 4)}
    assert {key: group.objective.m_as("mm^2") for key, group in optimum.groups.items()} == pytest.approx(expected)


def test_case_a_and_the_standard_beside_it(example, run):
    path = example("rsd-a", h_w=grid(650, 950, 5), t_f=grid(14, 20, 2), b=grid(320, 440, 1))
    record = json.loads(run("optimise", path, "--json").out)
    assert [size["value"] for size in record["design"].values()] == [925, 16, 335]
    areas = [100 * group["objective"]["value"] for group in record["groups"].values()]
    assert (list(record["groups"]), areas) == (list("1234"), pytest.approx([25295, 25057.5, 25383.5, 25172]))
    assert record["proven"]
    assert any("sizing rule" in note for note in record["notes"])
    sizes = {"h_w": "925 mm", "t_f": "16 mm", "b": "335 mm", "M_y_Ed": "1391.6 kNm", "psi_y": 0}
    standard = eurorules.load().check(**WELDED, **sizes)
    assert (record["standard"]["verdict"], record["standard"]["utilisation"]) == ("fail", standard.utilisation)

    to_the_standard = eurorules.optimise(path, code="EN 1993-1-1:2005")
    assert to_the_standard.objective.m_as("mm^2") > 25057.5
    assert to_the_standard.standard is None


@pytest.mark.parametrize(
    ("torsion", "best", "third_and_fourth"),
    [
        ("ignored", (215, 18, 492, 21044.5), [21044.5, 21742.5]),
        ("checked", (295, 18, 474, 21636.5), [21636.5, 22088.5]),
    ],
)
def test_case_b(example, torsion, best, third_and_fourth):
    path = example("rsd-b", h_w=grid(150, 320, 5), t_f=grid(16, 24, 2), b=grid(400, 540, 1))
    optimum = eurorules.optimise(path, inputs={"torsional_buckling": torsion})
    assert in_mm(optimum) == best
    assert [in_mm(group)[-1] for group in optimum.groups.values()] == [22296.5, 21909, *third_and_fourth]
    assert any("may be unsafe" in note for note in optimum.result.notes) == (torsion == "ignored")


def test_case_c_from_coarse_to_fine(example, monkeypatch):
    monkeypatch.setattr(refining, "_GRID_EFFORT", (100_000, 1_000_000))
    optimum = eurorules.optimise(example("rsd-c", group_by=None))
    assert optimum.objective.m_as("mm^2") == pytest.approx(25100)
    assert not optimum.proven


@pytest.mark.parametrize(
    ("loads", "sizes", "torsion", "zeta"),
    [
        (CASE_B, (215, 18, 492, 492), "ignored", "0.9992"),
        (CASE_B, (215, 18, 492, 492), "checked", "1.046"),
        (CASE_C, (620, 22, 454, 219), "checked", "1.24"),
        (CASE_C, (625, 20, 396, 396), "ignored", "1.05"),
    ],
)
def test_published_values_of_zeta(loads, sizes, torsion, zeta):
    plates = {name: f"{size} mm" for name, size in zip(("h_w", "t_f", "b_top", "b_bottom"), sizes, strict=True)}
    result = eurorules.load("RSD").check(**WELDED, **loads, **plates, torsional_buckling=torsion)
    assert f"{result['zeta'].m:.{len(zeta) - 2}f}" == zeta


def test_turning_the_member_over_changes_nothing():
    rules, plates = eurorules.load("RSD"), {**WELDED, "h_w": "900 mm", "t_f": "12 mm"}
    for force in ({"N_c_Ed": "1500 kN"}, {"N_t_Ed": "1500 kN"}):
        upright = rules.check(**plates, **force, b_top="450 mm", b_bottom="300 mm", M_y_Ed="400 kNm")
        turned = rules.check(**plates, **force, b_top="300 mm", b_bottom="450 mm", M_y_Ed="-400 kNm")
        assert upright.utilisation == pytest.approx(turned.utilisation)


@pytest.mark.parametrize("other", [{"V_z_Ed": "1 kN"}, {"M_z_Ed": "1 kNm"}, {"b_bottom": "200 mm"}])
def test_what_the_sizing_rule_leaves_out_is_outside_scope(other):
    member = {**WELDED, "h_w": "600 mm", "t_f": "30 mm", "b_top": "500 mm", "b_bottom": "500 mm", "N_c_Ed": "10 kN"}
    assert eurorules.load("RSD").check(**member).verdict == "pass"
    assert eurorules.load("RSD").check(**member | other).verdict == "outside scope"


def test_the_published_procedure(example):
    assert in_mm(eurorules.optimise(example("rsd-procedure"))) == (805, 227, 26097.5)
    path = example("rsd-procedure", fabrication='"welded"', M_y_Ed=None, h_w=grid(50, 800, 5))
    optimum = eurorules.optimise(path, inputs=CASE_B)
    assert (in_mm(optimum), optimum.proven) == ((145, 357, 23667.5), False)


def test_the_procedure_starts_from_the_papers_top_flange_in_case_c(example):
    path = example("rsd-procedure", fabrication='"welded"', t_f='"22 mm"', h_w='["585 mm"]')
    assert in_mm(eurorules.optimise(path, inputs={**CASE_C, "torsional_buckling": "ignored"}))[:2] == (585, 433)


def test_the_procedure_widens_one_flange_under_both_forces(example):
    """The walk, a step at a time."""
    rules, loads = eurorules.load("RSD"), {**CASE_C, "t_f": "30 mm", "h_w": "500 mm"}

    def zeta():
        return rules.check(**WELDED, **loads, b_top=f"{top} mm", b_bottom=f"{bottom} mm")["zeta"].m

    top, bottom = (int(np.ceil(abs(695.82e6 / 500 + sign * 2090.41e3 / 2) / 235 / 30)) for sign in (1, -1))
    while zeta() > 1:
        bottom += 1
    optimum = eurorules.optimise(example("rsd-procedure", fabrication='"welded"'), inputs=loads)
    assert in_mm(optimum)[:2] == (top, bottom)


def test_a_procedure_that_ends_outside_its_band_finds_nothing(example):
    path = example("rsd-procedure", h_w=f"{grid(800, 810, 5)}\nb = {grid(400, 500, 1)}")
    optimum = eurorules.optimise(path)
    assert (optimum.feasible, optimum.binding) == (False, ["the procedure's band of zeta"])


def test_the_catalogue(example):
    optimum = eurorules.optimise(example("catalogue"))
    assert (optimum.design, optimum.proven) == ({"section": "HEB 260"}, True)
    assert "section_class <= 2" in optimum.binding
    assert eurorules.optimise(example("catalogue", subject_to=None)).design == {"section": "HEA 300"}


def test_an_annex_moves_the_optimum(example):
    path = example("rsd-b", h_w=grid(150, 320, 10), t_f=grid(16, 24, 2), b=grid(400, 540, 2))
    german = eurorules.optimise(path, annex="DE")
    assert in_mm(german) == in_mm(eurorules.optimise(path, inputs={"gamma_M1": 1.1})) != in_mm(eurorules.optimise(path))
    assert german.standard.annex == "DE"
