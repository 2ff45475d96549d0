"""Seeded random members of every shape, class and combination of forces."""

import itertools
from functools import cache

import numpy as np
import pytest

import eurorules
from eurorules import Quantity
from eurorules.linking import library

ROWS = 640
FORCES = ("N", "M_y_Ed", "M_z_Ed", "V_z_Ed", "V_y_Ed", "F_Ed")
PROFILES = ("rolled I", "welded I", "unequal I", "channel", "RHS", "CHS")
MOMENTS = ("M_y_Ed", "M_z_Ed", "M_y_1", "M_y_2", "M_y_span")
LOADS = ("N_c_Ed", "N_t_Ed", "V_z_Ed", "V_y_Ed", "F_Ed", *MOMENTS)
CODES = [code for code in library.codes() if code.startswith("EN ")]
FAULTS = ("has no finite value", "no case of", "more than one case of")
load = cache(eurorules.load)


def sizes(profile, rng):
    """In mm, from stocky to very slender; with the area, for loads of the right order."""

    def between(low, high):
        return np.exp(rng.uniform(np.log(low), np.log(high), ROWS))

    h = between(150, 1200 if profile in ("welded I", "unequal I") else 500)
    b = np.maximum(h * between(0.25, 1.1), 80)
    if profile == "CHS":
        t = np.minimum(h / between(12, 110), 12)
        return {"shape": "CHS", "D": h, "t": t}, h, h, 3 * h * t
    if profile == "RHS":
        t = np.minimum(np.sqrt(h * b) / between(14, 90), 12)
        return {"shape": "RHS", "h": h, "b": b, "t": t}, h, b, 2 * (h + b) * t
    b = b / 2 if profile == "channel" else b
    t_w, t_f = np.minimum(h / between(20, 200), 20), np.minimum(b / between(5, 36), h / 8).clip(max=40)
    section = {"shape": "channel" if profile == "channel" else "I", "h": h, "t_w": t_w}
    if profile == "unequal I":
        section |= {"b_top": b, "b_bottom": b * between(0.5, 2), "t_f_top": t_f, "t_f_bottom": t_f * between(0.7, 1.4)}
    else:
        section |= {"b": b, "t_f": t_f}
    section |= {"z_w": t_w / 2} if profile in ("welded I", "unequal I") else {"r": t_w / 2}
    return section, h, b, 2 * b * t_f + h * t_w


def members(profile, code="EN 1993-1-1:2005", span_load=False):
    rng = np.random.default_rng([PROFILES.index(profile), span_load])
    section, h, b, area = sizes(profile, rng)
    member = {name: x if name == "shape" else Quantity(x, "mm") for name, x in section.items()}
    if profile in ("RHS", "CHS"):
        member["fabrication"] = rng.choice(["hot-finished", "cold-formed"], ROWS)
    if "1993-1-4" in code:
        member |= {"grade": rng.choice(["1.4301", "1.4404", "1.4462"], ROWS), "product": "hot rolled plate"}
    else:
        member["grade"] = rng.choice(["S235", "S355", "S460"], ROWS)
    if code == "EN 1993-1-1:2005":
        member |= {"interaction": rng.choice(["A", "B"], ROWS), "ltb_method": rng.choice(["general", "rolled"], ROWS)}

    acting = np.resize(list(itertools.product([0, 1], repeat=len(FORCES)))[1:], (ROWS, len(FORCES)))
    if profile not in ("rolled I", "welded I", "unequal I"):
        acting[acting[:, :-1].any(axis=1) & (rng.random(ROWS) < 0.9), -1] = 0
    scale = [1, h / 3, b / 6, 0.2, 0.2, 0.05]
    N, M_y, M_z, V_z, V_y, F = (
        acting[:, k] * 300 * area * scale[k] * rng.uniform(0.1, 1.2, ROWS) ** 2 * rng.choice([-1, 1], ROWS)
        for k in range(len(FORCES))
    )
    member |= {
        "L": Quantity(h * rng.uniform(3, 25, ROWS), "mm"),
        "restraint": rng.choice(["none", "none", "lateral", "full"], ROWS),
        "N_c_Ed": Quantity(np.maximum(N, 0), "N"),
        "N_t_Ed": Quantity(np.maximum(-N, 0), "N"),
        "M_z_Ed": Quantity(M_z, "N*mm"),
        "V_z_Ed": Quantity(V_z, "N"),
        "V_y_Ed": Quantity(V_y, "N"),
        "F_Ed": Quantity(abs(F), "N"),
        "s_s": "80 mm",
        "patch_type": rng.choice(["a", "b", "c"], ROWS),
        "psi_z": rng.uniform(-1, 1, ROWS),
    }
    if not span_load:
        return member | {"M_y_Ed": Quantity(M_y, "N*mm"), "psi_y": rng.uniform(-1, 1, ROWS)}
    return member | {
        "M_y_1": Quantity(M_y * rng.choice([0, -2, -1, 0.5], ROWS), "N*mm"),
        "M_y_2": Quantity(M_y * rng.choice([0, -2, -1, 0.3], ROWS), "N*mm"),
        "M_y_span": Quantity(M_y, "N*mm"),
        "load_y": rng.choice(["uniform", "point"], ROWS),
        "z_g": Quantity(h * rng.choice([0, 0.5], ROWS), "mm"),
        "a_stiff": Quantity(h * rng.uniform(0.7, 3, ROWS), "mm"),
        "end_post": rng.choice(["rigid", "non-rigid"], ROWS),
    }


def scaled(member, factor, names=LOADS):
    return member | {name: member[name] * factor for name in names if name in member}


@pytest.mark.parametrize("span_load", [False, True])
@pytest.mark.parametrize("profile", PROFILES)
@pytest.mark.parametrize("code", CODES)
def test_every_member_gets_a_verdict_and_no_pass_rests_on_a_value_that_is_not_finite(code, profile, span_load):
    results = load(code).check(**members(profile, code, span_load))
    assert {"pass", "fail"} <= set(results.verdict) <= {"pass", "fail", "outside scope"}
    passed = results.utilisation[results.verdict == "pass"]
    assert np.all((passed > 0) & (passed <= 1))
    assert {1, 4} <= set(results["section_class"].m)
    for row in np.flatnonzero(results.verdict == "outside scope")[:12]:
        reasons = " ".join(results[int(row)].reasons)
        assert reasons
        assert not any(fault in reasons for fault in FAULTS), reasons


@pytest.mark.parametrize("span_load", [False, True])
@pytest.mark.parametrize("profile", PROFILES)
def test_more_of_every_load_never_turns_a_fail_into_a_pass(profile, span_load):
    member = members(profile, span_load=span_load)
    failed = np.zeros(ROWS, bool)
    for factor in np.geomspace(0.4, 2.5, 10):
        verdict = load().check(**scaled(member, factor)).verdict
        assert not np.any(failed & (verdict == "pass"))
        failed |= verdict == "fail"


@pytest.mark.parametrize("added", ["M_y_Ed", "M_z_Ed", "V_z_Ed", "N_t_Ed", "N_c_Ed"])
@pytest.mark.parametrize("profile", PROFILES)
def test_adding_a_small_force_never_rescues_a_member(profile, added):
    member = members(profile) | {"F_Ed": Quantity(0, "kN"), "V_y_Ed": Quantity(1, "N")}
    without = scaled(member, 0, [added])
    # Near the edge between pass and fail, where a change of class would show.
    near_edge = np.nan_to_num(1.05 / load().check(**without).utilisation, nan=1).clip(0.1, 10)
    failed = load().check(**scaled(without, near_edge)).verdict == "fail"
    assert failed.sum() > ROWS / 4
    barely = load().check(**scaled(scaled(member, 1e-6, [added]), near_edge))
    assert not np.any(failed & (barely.verdict == "pass"))


@pytest.mark.parametrize("span_load", [False, True])
@pytest.mark.parametrize("profile", PROFILES)
def test_turning_a_member_over_with_its_loads_changes_nothing(profile, span_load):
    member = members(profile, span_load=span_load) | {"z_g": "0 mm"}
    mirror = scaled(member, -1, [*MOMENTS, "V_z_Ed", "V_y_Ed"])
    for size in ("b", "t_f") if profile == "unequal I" else ():
        mirror |= {f"{size}_top": member[f"{size}_bottom"], f"{size}_bottom": member[f"{size}_top"]}
    upright, over = load().check(**member), load().check(**mirror)
    assert list(upright.verdict) == list(over.verdict)
    np.testing.assert_allclose(upright.utilisation, over.utilisation, rtol=1e-9)
