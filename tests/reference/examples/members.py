"""The members to choose from: random ones, pushed into the corners that random ones seldom reach."""

from contextlib import suppress

from ..member import Missing, Outside
from ..sampling import LOADS, between, random_member, scaled
from .member import Wider

DIAGRAM = ("M_y_Ed", "M_y_1", "M_y_2", "M_y_span", "load_y", "psi_y", "psi_LT", "z_g")
SIZES = ("section", "shape", "fabrication", "h_w", "t_w", "b", "t_f", "b_top", "b_bottom", "t_f_top", "t_f_bottom")
SIZES += ("a_w", "z_w")


def short(x, digits=3):
    return float(f"{x:.{digits}g}")


def without(inputs, names):
    return {name: x for name, x in inputs.items() if name not in names}


def tidy(inputs):
    """With round numbers. A moment diagram keeps its shape exactly."""
    found = {name: short(x) if isinstance(x, float | int) else x for name, x in inputs.items()}
    if "M_y_span" in inputs:
        ends = inputs["M_y_1"], inputs["M_y_2"]
        free = inputs["M_y_span"] - sum(ends) / 2
        scale = 6 * short(free / 6, 2) / free
        found |= {name: short(inputs[name] * scale, 8) + 0.0 for name in ("M_y_1", "M_y_2", "M_y_span")}
    if "L" in inputs:
        found |= {name: short(inputs[name] / inputs["L"] * found["L"], 5) for name in inputs if name.startswith("L_")}
    return without(found, ["restraint"] * (found.get("restraint") == "none") + ["psi_z"] * (found.get("psi_z") == 1))


def other_section(rng, inputs, m):
    h, t_f = rng.choice([400, 480, 600, 900]), rng.choice([20, 40, 42, 70, 100, 105])
    b = h / rng.choice([1, 1.2, 1.25, 2, 2.1, 3.1, 3.2])
    rolled = {"shape": "I", "fabrication": "rolled", "h": h, "b": b, "t_w": t_f / 2, "t_f": t_f, "r": 20}
    welded = without(rolled, ["r"]) | {"fabrication": "welded"}
    lopsided = {"shape": "I", "fabrication": "welded", "h_w": h, "t_w": rng.choice([4, 8, 14])}
    for side in ("top", "bottom"):
        lopsided |= {f"b_{side}": rng.choice([100, 200, 300, 400]), f"t_f_{side}": rng.choice([6, 10, 15, 20, 30])}
    flat = welded | {"h": 150, "b": 400, "t_w": 6, "t_f": 12}
    channel = {"shape": "channel", "fabrication": "welded", "h": h, "b": rng.choice([80, 120, 200]), "t_w": 4, "t_f": 5}
    box = {"section": f"RHS {h}x{round(b)}x{rng.choice([4, 6, 6.3, 10, 11, 16])}"}
    box["fabrication"] = rng.choice(["hot-finished", "cold-formed"])
    tube = box | {"section": f"CHS {rng.choice([220, 240, 250, 500])}x{rng.choice([1, 1.5, 2, 3, 4])}"}
    sizes = rng.choice([rolled, rolled, welded, lopsided, lopsided, lopsided, flat, channel, box, box, tube])
    strength = {"f_y": 300, "f_u": 450} if sizes.get("t_f", 0) > 70 else {}
    inputs = without(inputs, (*SIZES, "A_net", "k_r", "a_stiff", "end_post")) | sizes | strength
    if not m.stainless and not m.second_generation:
        inputs["grade"] = rng.choice(["S235", "S355", "S460N"]) + "H" * ("section" in sizes)
    return inputs


def corners(rng, inputs, m):
    """Changes, any of which may be made."""
    N = m.N_c_Ed - m.N_t_Ed
    strongest = 700 if m.second_generation else 530 if m.stainless else 460
    yield lambda: other_section(rng, inputs, m)
    yield lambda: other_section(rng, inputs, m)
    yield lambda: scaled(inputs, rng.choice([0.3, 1.5, 2.5]))
    yield lambda: without(inputs, DIAGRAM) | {"M_z_Ed": m.W_el_z * between(rng, 20, 300)}
    yield lambda: without(inputs, [name for name in inputs if name in LOADS and name != "N_c_Ed"] + list(DIAGRAM))
    yield lambda: inputs | {name: inputs[name] / rng.choice([4, 10]) for name in inputs if name.startswith("L")}
    yield lambda: inputs | {"L_e": m.b * between(rng, 0.4, 30)}
    yield (
        lambda: inputs | {"L_e": m.b * between(rng, 0.4, 30), "shear_lag_zone": rng.choice(["end support", "hogging"])}
    )
    yield lambda: without(inputs, ["L"]) | dict.fromkeys(["L_cr_y", "L_cr_z", "L_cr_T", "L_LT"], inputs["L"])
    yield lambda: inputs | {"V_z_Ed": m.V_pl_z_Rd * between(rng, 0.3, 1.1), "V_y_Ed": m.V_pl_y_Rd * rng.uniform(0, 0.9)}
    yield lambda: inputs | {"V_z_Ed": m.V_bw_Rd * between(rng, 0.45, 1), "a_stiff": m.h * between(rng, 0.5, 3)}
    yield lambda: without(inputs, ["V_y_Ed"]) | {"tau_cr": between(rng, 50, 400), "V_z_Ed": m.V_pl_z_Rd / 3}
    yield (
        lambda: (
            inputs | {"N_c_Ed": m.A * between(rng, 20, 120), "N_t_Ed": 0, "M_z_Ed": m.W_el_z * between(rng, 50, 400)}
        )
    )
    yield lambda: inputs | {"M_cr": m.W_el_y * between(rng, 100, 2000)}
    yield lambda: without(inputs, ["grade", "product"]) | {"f_y": rng.choice([220, 440, strongest]), "f_u": 750}
    yield lambda: inputs | {"A_net": m.A * rng.uniform(0.6, 1)} | holes(rng, m)
    yield lambda: inputs | {"T_Ed": 1e6}
    if N:
        sign = rng.choice([1, -1])
        signed = {"N_Ed": sign * N, "axial_sign": "compression positive" if sign > 0 else "tension positive"}
        yield lambda: without(inputs, ["N_c_Ed", "N_t_Ed"]) | signed
    if m.M_y_Ed:
        size = m.M_y_Ed
        simple = {"M_y_Ed": size, "load_y": rng.choice(["uniform", "point"])}
        yield lambda: without(inputs, DIAGRAM) | simple | rng.choice([{}, {"z_g": m.h * rng.choice([-0.5, 0.5])}])
        yield lambda: without(inputs, DIAGRAM) | {"M_y_Ed": size, "psi_y": rng.randint(-8, 8) / 8}
    if m.M_z_Ed:
        yield lambda: without(inputs, ["M_z_Ed", "psi_z"]) | {"M_z_1": m.M_z_Ed * rng.uniform(-1, 1), "M_z_2": m.M_z_Ed}
    if m.shape == "I":
        patch = {"F_Ed": m.t_w**2 * between(rng, 500, 5000), "s_s": m.h * rng.uniform(0, 1.1)}
        patch |= {"patch_type": rng.choice("abc"), "loaded_flange": rng.choice(["top", "bottom"])}
        yield lambda: inputs | patch | {"transverse_stand_in": "yes"} if m.second_generation else inputs | patch
    if m.stainless:
        service = {
            "M_y_ser": m.W_el_y * rng.choice([0, 120, 180]),
            "rolling_direction": rng.choice(["along", "across"]),
        }
        yield lambda: inputs | service
    else:
        yield (
            lambda: inputs | {"ltb_method": rng.choice(["simplified", "general" if m.second_generation else "rolled"])}
        )


def holes(rng, m):
    if m.stainless:
        return {"d_0": 18, "e_2": rng.choice([25, 40, 60])} | rng.choice([{}, {"p_2": 70, "r_bolts": 0.5}])
    return {"holes": rng.choice(["rough", "smooth"])} if m.second_generation else {}


def national_choices(rng, annex):
    yes_or_no = rng.choice(["yes", "no"])
    danish = {"load_combination": rng.choice("12345"), "consequence_class": rng.choice(["CC1", "CC2", "CC3"])}
    choices = {
        "DK": danish | rng.choice([{}, {"inspection_level": "tightened"}]),
        "BE": {"restraints_ignored": yes_or_no},
        "DE": {"f_in_general_case": yes_or_no},
        "FR": {"ends_free_on_plan": yes_or_no},
    }
    return rng.choice([{}, choices.get(annex, {})])


def of_a_standard(rng, code, annex):
    inputs = random_member(rng, code)
    if annex != "EN":
        inputs |= {"ltb_method": rng.choice(["rolled", "rolled", "rolled", "general", "simplified"])}
        inputs = without(inputs, ["interaction"] * (rng.random() < 0.5)) | national_choices(rng, annex)
    for _ in range(rng.choice([0, 1, 1, 2, 3])):
        with suppress(Outside, Missing, KeyError, ZeroDivisionError, ValueError):
            inputs = rng.choice(list(corners(rng, inputs, Wider(code=code, annex=annex, **inputs))))()
    if "d_0" in inputs:
        inputs.pop("k_r", None)
    return inputs


def of_a_method(rng, code):
    if code == "Tapered cantilever":
        L = rng.choice([6, 12, 20]) * 1e3
        loads = rng.choice([{"q": 10.0}, {"P": 6e4}, {"q": 10.0, "P": 3e4}])
        return {"L": L, "z": L * rng.choice([0.2, 0.5]), "R": 240, "t_w": 8, "t_f": 16, "gamma_h": 0.75} | loads
    shapes = ["welded I", "rolled I"] + ["unequal I"] * 2 * (code == "RSD")
    inputs = random_member(rng, "EN 1993-1-1:2005", shape=rng.choice(shapes))
    inputs = without(inputs, ["interaction", "ltb_method", "L_e", "A_net", "end_post", "V_y_Ed", "M_z_Ed", "psi_z"])
    inputs = without(inputs, ["F_Ed", "s_s", "patch_type", "c_end"])
    if code == "RSD":
        inputs |= rng.choice([{}, {"torsional_buckling": "ignored"}])
        inputs |= {"psi_y": rng.randint(-8, 8) / 8} if "psi_y" in inputs else {}
        return without(inputs, ["V_z_Ed", "a_stiff"])
    inputs = without(inputs, [name for name in inputs if name.startswith("L_")] + ["restraint"])
    inputs |= rng.choice([{}, {"span_kind": rng.choice(["inner", "cantilever"])}])
    inputs |= rng.choice([{}, {"x_support": inputs["L"] * rng.uniform(0.2, 0.3)}])
    return inputs | rng.choice([{}, {"w_Ed": inputs["L"] / 400, "deflection_limit": 250}])


def candidate(rng, code, annex):
    return tidy(of_a_standard(rng, code, annex) if code.startswith("EN") else of_a_method(rng, code))
