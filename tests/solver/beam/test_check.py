"""`eurorules check` on a [beam], against closed forms and the finite elements of tests/reference."""

import numpy as np
import pytest
from reference.girder import Girder

# IPE 330, from the makers' tables.
W_PL, I_Y, A_V = 804.3e3, 11770e4, 3081.0
EI = 210_000 * I_Y
SIMPLE = {"spans": '["6 m"]', "supports": '["pinned", "pinned"]'}


def loads(*items):
    return f"[{', '.join(items)}]"


def utilisations(found):
    return {name: check["utilisation"] for name, check in found["by_check"].items()}


@pytest.fixture
def floor(edited, record):
    return lambda *options, **beam: record("check", edited("floor-beam.toml"), *options, **beam)


@pytest.fixture
def girder(edited):
    """The three-span girder with these sizes in mm, at places in m."""

    def girder(x, b, h_w):
        path = edited("girder.toml")
        lists = {"x": [f"{one} m" for one in x], "b": [f"{one} mm" for one in b], "h_w": [f"{one} mm" for one in h_w]}
        sizes = "".join(f"{name} = {values}\n" for name, values in lists.items())
        path.write_text(path.read_text().partition("[vary]")[0] + "[beam.sizes]\n" + sizes)
        return path

    return girder


def test_two_equal_spans_of_a_catalogue_section(floor):
    both = loads('{kind = "permanent", q = "10 kN/m"}', '{kind = "variable", q = "20 kN/m"}')
    found = floor(spans='["6 m", "6 m"]', loads=both)
    q, L, s = 1.35 * 10 + 1.5 * 20, 6000, np.linspace(0, 1, 10_001)
    # With one span loaded, the moment over the support is (2 g + q) L^2 / 16.
    deflection = (30 * (s - 2 * s**3 + s**4) / 24 - 40 / 16 * (s - s**3) / 6).max() * L**4 / EI
    # Over the support shear lag takes a little off the flanges: EN 1993-1-5, Table 3.1, with L_e = L / 2.
    kappa = (160 - 7.5) / 2 / 3000
    lost = (1 - (1 + 6 * (kappa - 1 / (2500 * kappa)) + 1.6 * kappa**2) ** -kappa) * 160 * 11.5 * 318.5
    expected = {
        "bending_y": q * L**2 / 8 / ((W_PL - lost) * 275),
        "shear_z": 5 * q * L / 8 / (A_V * 275 / 3**0.5),
        "deflection": deflection / (L / 300),
    }
    assert utilisations(found) == pytest.approx(expected, rel=5e-4)
    assert (found["status"], found["governing"], found["beam"]["station"]["x"]["value"]) == (0, "bending_y", 6)
    assert found["by_check"]["bending_y"]["case"] == "variable load on spans 1 and 2"
    assert found["values"]["M_y_Ed"]["value"] == pytest.approx(-q * L**2 / 8e6)
    assert found["trace"]


def test_the_deflection_alone_can_fail_a_beam(floor):
    found = floor(deflection_limit=500)
    assert (found["status"], found["verdict"], found["governing"]) == (1, "fail", "deflection")


def test_a_peak_between_two_stations_is_found(floor):
    # The largest moment of a span loaded over a length a is at a - a^2 / 2L.
    found = floor(**SIMPLE, loads=loads('{kind = "permanent", q = "40 kN/m", to = "1.7 m"}'), deflection_limit=1)
    x = 1.7 - 1.7**2 / 12
    assert found["beam"]["station"]["x"]["value"] == pytest.approx(x, abs=1e-4)
    assert found["values"]["M_y_Ed"]["value"] == pytest.approx(1.35 * 40 * x**2 / 2, rel=1e-8)


def test_uplift_neither_cancels_another_variable_load_nor_meets_a_raised_permanent_one(floor):
    three = loads(
        *(f'{{kind = "{kind}", q = "{q} kN/m"}}' for kind, q in (("permanent", 4), ("variable", 6), ("variable", -9)))
    )
    span = floor(**SIMPLE, loads=three)["beam"]["spans"][0]
    assert (span["M_max"]["value"], span["M_min"]["value"]) == pytest.approx((4.5 * (5.4 + 9), 4.5 * (4 - 13.5)))


def test_a_load_placed_in_its_span_is_the_same_load(floor):
    whole = loads('{kind = "variable", P = "90 kN", at = "9 m"}', '{kind = "permanent", q = "8 kN/m", from = "7 m"}')
    own = loads('{kind = "variable", F = "90 kN", x = "2 m", span = 2}', '{kind = "permanent", q = "8 kN/m", span = 2}')
    assert floor(loads=whole)["checks"] == floor(loads=own)["checks"]


def test_a_free_joint_leaves_one_span_to_deflect_and_bow(floor):
    common = {"loads": loads('{kind = "permanent", q = "20 kN/m"}'), "compression": "300 kN", "bow": 200}
    split = floor(spans='["2 m", "4 m"]', supports='["pinned", "free", "pinned"]', **common)
    assert utilisations(split) == pytest.approx(utilisations(floor(**SIMPLE, **common)), rel=1e-6)


def test_an_idle_overhang_is_no_bad_input(floor):
    found = floor(
        supports='["pinned", "pinned", "free"]', loads=loads('{kind = "variable", P = "40 kN", at = "3.5 m"}')
    )
    tip = 40e3 * 7000**2 / (16 * EI) * 5000
    assert found["by_check"]["deflection"]["utilisation"] == pytest.approx(tip / (5000 / 300), rel=5e-4)


def test_a_strut_without_a_given_bow_gets_the_largest_and_says_so(floor):
    found = floor(**SIMPLE, loads="[]", compression="1000 kN")
    u = 3000 * np.sqrt(1e6 / EI)
    assert found["beam"]["spans"][0]["M_max"]["value"] == pytest.approx(60 * 2 * (1 / np.cos(u) - 1) / u**2, rel=2e-4)
    assert found["beam"]["critical_load"]["value"] == pytest.approx(np.pi**2 * EI / 6000**2 / 1e3, rel=5e-4)
    assert "span / 100 is assumed" in " ".join(found["notes"])
    straight = floor(**SIMPLE, loads="[]", compression="6000 kN", bow="none")
    assert straight["beam"]["spans"][0]["M_max"]["value"] == 0
    assert all(part in " ".join(straight["notes"]) for part in ("without a bow", "88.6 % of the critical load"))


def test_what_is_not_checked_is_said(edited, record):
    found = record("check", edited("floor-beam.toml", "deflection_limit = 300", ""))
    assert "deflection" not in found["by_check"]
    assert "deflection is not checked" in " ".join(found["notes"])


def test_a_section_outside_the_method_is_no_pass(edited, record):
    hollow = edited("floor-beam.toml", '"IPE 330"', '"RHS 400x100x16"\nfabrication = "hot-finished"')
    found = record("check", hollow, "--code", "Elastic girder")
    assert (found["status"], found["verdict"]) == (3, "outside scope")


def test_stainless_steel_gets_no_deflection_from_its_initial_modulus(floor):
    options = ["--code", "EN 1993-1-4:2006", "--set", "grade=1.4462", "--set", "product=hot rolled plate"]
    assert floor(*options)["verdict"] == "outside scope"
    assert floor(*options, "--set", "E=195 GPa")["verdict"] == "pass"


def test_a_varying_girder_has_the_utilisations_of_the_finite_elements(girder, record):
    x, b, h_w = [0, 1.5, 6, 9, 13, 18], [120, 45, 100, 110, 60, 90], [150, 110, 140, 120, 130, 170]
    other = Girder([6000] * 3, [3000, "pinned", "pinned", 3000], np.multiply(x, 1e3), b, h_w, N=50e3, N_service=33.33e3)
    assert utilisations(record("check", girder(x, b, h_w))) == pytest.approx(other.utilisations(), rel=1e-4)


def test_the_web_is_checked_in_pure_compression_where_the_moment_is_zero(girder, record):
    # With so little compression the peak is some millimetres wide.
    found = record("check", girder([0, 18], [100, 100], [127, 127]), compression="1 kN")
    assert (found["verdict"], found["governing"]) == ("fail", "web_class_3")
    assert found["utilisation"] == pytest.approx(127 / 3 / 42, rel=1e-9)


def test_six_spans_agree_with_every_pattern_solved_in_turn(girder, record):
    spans, x, b, h_w = [3000, 5000, 4000, 6000, 3500, 4500], [0, 11, 26], [60, 110, 70], [150, 110, 160]
    beam = {"spans": [f"{span} mm" for span in spans], "supports": ["pinned"] * 7}
    other = Girder(spans, beam["supports"], np.multiply(x, 1e3), b, h_w, N=50e3, N_service=33.33e3, elements=120)
    found = record("check", girder(x, b, h_w), **beam)
    assert found["beam"]["cases"] == 128
    assert utilisations(found) == pytest.approx(other.utilisations(), rel=2e-4)


def test_the_method_follows_the_shared_clauses(girder, record, tmp_path):
    layer = tmp_path / "layer.rules"
    layer.write_text(
        'rules "Stricter" amends "Elastic girder"\nclause 1 "Limits"\n'
        "  replace function internal_limit_3(psi) = 20\n  replace function outstand_limit_3(psi) = 5\n"
        "  replace eta = 1\n  replace b_0_limit = L_e / 100\n"
    )
    found = utilisations(record("check", girder([0, 18], [93, 93], [120, 120]), "--rules", layer))
    expected = {"web_class_3": 2, "flange_class_3": 2, "no_shear_buckling": 40 / 72, "no_shear_lag": 1.5}
    assert {name: found[name] for name in expected} == pytest.approx(expected)


def test_the_diagram_shows_both_profiles_the_moments_and_each_limit(girder, run, tmp_path):
    run("check", girder([0, 9, 18], [90, 60, 90], [120, 100, 120]), "--plot", tmp_path / "girder.svg")
    picture = (tmp_path / "girder.svg").read_text(encoding="utf-8")
    assert all(part in picture for part in ("b [mm]", "h_w [mm]", "Design moment", "no_shear_lag", "fails"))


def load(text):
    return f'loads=[{{kind = "variable", {text}}}]'


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ('supports=["pinned", "free", "free"]', "mechanism"),
        ('supports=["free", "free", "free"]', "mechanism"),
        ('supports=["pinned", "pinned"]', "2 spans need 3 supports, but the list has 2"),
        ('supports=["pinned", "roller", "pinned"]', "support 2 is roller"),
        ('supports=["column", "pinned", "pinned"]', "with its height"),
        ('supports=[{column = "0 m"}, "pinned", "pinned"]', "a column's height"),
        ("compression=-5 kN", "negative"),
        ("compression=50", "expected a force"),
        ('compression={design = "5 kN", service = "9 kN"}', "above the design compression"),
        ('compression={service = "9 kN"}', "needs its design value"),
        ("spans=[]", "needs spans"),
        ("spans=[7, 5]", "expected a length"),
        ('spans=["7 m", "-5 m"]', "span 2"),
        ('spans=["7000 mm", "20 mm"]', "are the units right"),
        (f"spans={['1 m'] * 21}", "past the limit of 20"),
        (load('P = "1 kN", at = "12.1 m"'), "off the beam"),
        (load('P = "1 kN", at = "6 m", span = 2'), "off span 2"),
        (load('q = "1 kN/m", span = 3'), "off the beam"),
        (load('q = "1 kN/m", from = "-1 m"'), "off the beam"),
        (load('q = "1 kN/m", from = "3 m", to = "2 m"'), "covers no length"),
        (load('P = "1 kN"'), "with at ="),
        (load('q = "1 kN"'), "load 1: q ="),
        (load('q = "1 kN/m", too = "2 m"'), "did you mean to?"),
        ('loads=[{q = "1 kN/m"}]', "needs kind"),
        ("loads=[]", "no load"),
        ("gamma_Q=0", "greater than 0"),
        ("bow=0.004", "at least 10"),
        ("deflection_limit=-1", "greater than 0"),
        ("deflexion_limit=1", "did you mean deflection_limit?"),
        ('sizes={x = ["0 m", "11 m"], h = ["1 m", "1 m"]}', "x must rise from 0 to the beam's length, 12 m"),
        ('sizes={x = ["0 m", "12 m"], h = ["1 m"]}', "h has 1 values, but x has 2"),
    ],
)
def test_a_bad_beam_is_refused_with_its_cause(run, edited, setting, cause):
    status, out, err = run("check", edited("floor-beam.toml"), "--set", f"beam.{setting}")
    assert (status, out) == (2, "")
    assert cause in err


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (('restraint = "full"', ""), "held sideways"),
        (("restraint", 'M_y_Ed = "5 kNm"\nrestraint'), ":6: M_y_Ed comes from the analysis"),
        (('grade = "S275"', ""), "grade"),
        (('section = "IPE 330"', ""), "section"),
        (('"7 m", "5 m"', '"7 m", ' * 13, '["pinned", ', "[" + '"pinned", ' * 12), "8,192 patterns; the limit is 12"),
    ],
)
def test_a_bad_member_is_refused_with_its_cause(run, edited, changes, cause):
    status, _, err = run("check", edited("floor-beam.toml", *changes))
    assert status == 2
    assert cause in err


@pytest.mark.parametrize("share", [1.001, 3, 1e15])
def test_a_beam_past_its_critical_load_fails(floor, share, tmp_path):
    euler = np.pi**2 * EI / 6000**2
    found = floor("--plot", tmp_path / "beam.svg", **SIMPLE, compression=f"{share * euler} N")
    assert (found["status"], found["verdict"]) == (1, "fail")
    assert utilisations(found)["in_plane_buckling"] == pytest.approx(share, rel=5e-4)
