"""[for_all], and the tapered cantilever. With p = P L / (q L^2 / 2), the steepest taper is (2 + p) / (2 + 2 p)."""

import json

import numpy as np
import pytest

import eurorules

# A broad hill, and beside it a spike far narrower than any even spacing of stations.
SPIKE = """
rules "Spike"
clause 1 "Spike"
  input z
  input strength
  input case in ("dead", "wind")
  check hill: 4 * z * (1 - z) <= strength
  check spike: 2 / (1 + ((z - 0.123456) / 1e-5)^2) <= strength
  reserve = strength - z
"""
ALONG = "[for_all]\nz = { from = 0, to = 1 }\n"


def peak_ratio(p, h_0, b_0, gamma_h, gamma_b):
    """M / (W R) of the shipped cantilever, at a million stations."""
    s = np.linspace(0, 1, 1_000_001)
    h, b = h_0 * (1 - gamma_h * s), b_0 * (1 - gamma_b * s)
    return (720e6 * ((1 - s) ** 2 + p * (1 - s)) / (10 * h**2 / 6 + b * 16 * h) / 235).max()


@pytest.mark.parametrize(("p", "volume"), [(0.25, 0.10005), (0.5, 0.11624), (1, 0.14381), (2, 0.18787), (7.3, None)])
def test_the_steepest_taper_is_the_exact_bound(example, p, volume):
    optimum = eurorules.optimise(example("taper"), inputs={"P": f"{60 * p} kN"})
    assert optimum.design["gamma_h"].m == pytest.approx((2 + p) / (2 + 2 * p), abs=2e-6)
    assert volume is None or optimum.objective.m_as("m^3") == pytest.approx(volume, abs=1e-5)
    assert not optimum.proven


@pytest.mark.parametrize(("p", "volume"), [(0.25, 0.09394), (0.5, 0.10847), (1, 0.13284), (2, 0.17150)])
def test_four_free_sizes(example, p, volume):
    optimum = eurorules.optimise(example("taper-free"), inputs={"P": f"{60 * p} kN"})
    assert optimum.objective.m_as("m^3") == pytest.approx(volume, abs=1e-5)
    assert peak_ratio(p, *(size.m for size in optimum.design.values())) <= 1 + 1e-11
    assert "local buckling" in str(optimum)
    assert "web_slenderness = " in str(optimum)
    assert p != 1 or round(optimum.to_dict()["values"]["web_slenderness"]["value"]) == 133


@pytest.mark.parametrize(("p", "gamma_h", "peak"), [(1, 0.8, 1.0417), (1, 0.9, 1.5625), (2, 0.7, 1.0101)])
def test_check_finds_the_peak_of_a_given_taper(example, run, p, gamma_h, peak):
    status, out, _ = run("check", example("taper-check", gamma_h=gamma_h, P=f'"{60 * p} kN"'), "--json")
    record = json.loads(out)
    assert (status, record["utilisation"]) == (1, pytest.approx(peak, abs=5e-5))
    # Where the slope of M / h^2 is zero.
    share = (2 * gamma_h * (1 + p) - 2 - p) / (gamma_h * (2 + p) - 2)
    assert record["worst"] == {"name": "z", "value": pytest.approx(12 * share, abs=1e-3), "unit": "m"}


def test_a_taper_just_past_the_bound_fails_beside_the_support(example, run):
    assert run("check", example("taper"), "--set", "gamma_h=0.75").status == 0
    status, out, _ = run("check", example("taper"), "--set", "gamma_h=0.75001", "--json")
    assert status == 1
    assert 0 < json.loads(out)["worst"]["value"] < 0.01
    assert "eurorules optimise" in run("check", example("taper")).err


def test_a_range_can_end_at_a_varied_name(example):
    path = example("taper-check", '[vary]\nL = { from = "1 m", to = "30 m" }\n[goal]\nminimise = "L"', L=None)
    optimum = eurorules.optimise(path)
    assert optimum.design["L"].m_as("m") == pytest.approx(18, rel=1e-5)  # gamma_h = 0.8 needs p <= 2/3


def test_a_narrow_peak_under_another_check_is_found(study, run):
    record = json.loads(run("check", study("strength = 1.5\n" + ALONG, SPIKE), "--json").out)
    assert (record["verdict"], record["utilisation"]) == ("fail", pytest.approx(2 / 1.5))
    for vary in ("[1.5, 1.9, 2.1, 3]", "{ from = 1, to = 5 }"):
        optimum = eurorules.optimise(study(f'{ALONG}[vary]\nstrength = {vary}\n[goal]\nminimise = "strength"', SPIKE))
        assert optimum.objective.m == pytest.approx(2.1 if vary[0] == "[" else 2, rel=1e-4)


def test_a_list_is_checked_at_its_values_alone(study, run):
    record = json.loads(run("check", study("strength = 1\n[for_all]\nz = [0.2, 0.4, 0.9]", SPIKE), "--json").out)
    assert (record["verdict"], record["utilisation"], record["worst"]["value"]) == ("pass", pytest.approx(0.96), 0.4)


def test_a_stretch_outside_scope_is_no_pass(study, run):
    rules = SPIKE + '  require covered: z < 0.7 or z > 0.71 "a hole"\n'
    assert run("check", study("strength = 3\n" + ALONG, rules)).status == 3
    assert run("check", study("strength = 1\n" + ALONG, rules)).status == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f'{ALONG}[vary]\nstrength = [3]\n[goal]\nminimise = "reserve"', "reserve changes with z"),
        (f'z = 1\n{ALONG}[vary]\nstrength = [3]\n[goal]\nminimise = "strength"', "cannot also be given"),
        (f'{ALONG}case = ["*"]\n[vary]\nstrength = [3]\n[goal]\nminimise = "strength"', "takes one name"),
    ],
)
def test_a_bad_range_is_refused(study, run, text, message):
    status, _, err = run("optimise", study(text, SPIKE))
    assert status == 2
    assert message in err


def test_a_range_past_the_tip_is_bad_input(example, run):
    status, _, err = run("optimise", example("taper"), "--set", "L=10 m")
    assert status == 2
    assert "beyond the tip" in err


def test_a_range_that_stops_short_of_the_tip_is_warned_of(example, run):
    given = ("check", example("taper"), "--set", "gamma_h=0.5")
    assert "not checked there" in run(*given, "--set", "L=15 m").out
    assert "not checked there" not in run(*given).out


def test_a_condition_binds_a_free_taper(example):
    optimum = eurorules.optimise(example("taper-free", 'subject_to = ["h_0 / t_w <= 72"]'))
    assert (optimum.design["h_0"].m, optimum.binding) == (pytest.approx(720), ["stress", "h_0 / t_w <= 72"])
