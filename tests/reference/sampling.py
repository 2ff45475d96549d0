"""Seeded random members, loaded so that their utilisation lies about 1."""

from contextlib import suppress
from math import exp, log

from .materials import PRODUCTS
from .member import Member, Outside
from .sections import catalogue

SHAPES = ("rolled I", "welded I", "unequal I", "rolled channel", "welded channel", "RHS", "CHS")
UNITS = dict.fromkeys(["N_c_Ed", "N_t_Ed", "V_z_Ed", "V_y_Ed", "F_Ed"], "N")
UNITS |= dict.fromkeys(["M_y_Ed", "M_y_1", "M_y_2", "M_y_span", "M_z_Ed"], "N*mm")
LOADS = tuple(UNITS)
UNITS |= dict.fromkeys(["h", "h_w", "b", "b_top", "b_bottom", "t_w", "t_f", "t_f_top", "t_f_bottom", "D", "t"], "mm")
UNITS |= dict.fromkeys(["r", "a_w", "z_w", "L", "L_cr_y", "L_cr_z", "L_cr_T", "L_LT", "L_e", "a_stiff"], "mm")
UNITS |= {"z_g": "mm", "s_s": "mm", "c_end": "mm", "A_net": "mm^2", "A_f_net": "mm^2"}


def typed(inputs):
    """The inputs as a user would type them."""
    return {name: f"{x!r} {UNITS[name]}" if name in UNITS else x for name, x in inputs.items()}


def between(rng, low, high):
    return float(f"{exp(rng.uniform(log(low), log(high))):.4g}")


def section(rng, shape):
    if shape.startswith("rolled"):
        names = [name for name in catalogue() if name.startswith(("UPE", "PFC")) == (shape == "rolled channel")]
        return {"section": rng.choice(names)}
    if shape in ("RHS", "CHS"):
        h = round(between(rng, 80, 500))
        b = rng.choice([h, round(h * rng.uniform(0.3, 1)), round(h * rng.uniform(0.3, 1.5))])
        t = round(min(max(h / between(rng, 12, 110), 1.5), b / 8), 1)
        name = f"RHS {h}x{b}x{t}" if shape == "RHS" else f"CHS {h}x{t}"
        return {"section": name, "fabrication": rng.choice(["hot-finished", "cold-formed"])}
    h_w = between(rng, 250, 1800 if shape != "welded channel" else 500)
    sizes = {"shape": shape.split()[1], "fabrication": "welded", "h_w": h_w, "t_w": h_w / between(rng, 20, 180)}
    for side in ("_top", "_bottom") if shape == "unequal I" else ("",):
        outstand = h_w * between(rng, 0.12, 0.45)
        sizes[f"b{side}"] = outstand * (2 if sizes["shape"] == "I" else 1)
        sizes[f"t_f{side}"] = min(outstand / between(rng, 5, 20), 70)
    return sizes | rng.choice([{}, {"a_w": 3.0}, {"z_w": 5.0}])


def material(rng, code, shape):
    if "1-4" in code:
        grades = ["1.4003", "1.4016", "1.4301", "1.4307", "1.4401", "1.4404", "1.4571", "1.4318", "1.4362", "1.4462"]
        product = rng.choice(PRODUCTS) if rng.random() < 0.3 else "hot rolled plate"
        return {"grade": rng.choice(grades + ["1.4162"] * ("+A" in code)), "product": product}
    if "2022" in code:
        return {"grade": rng.choice(["S235", "S275", "S355", "S355", "S420", "S460", "S500", "S690", "S700"])}
    if shape in ("RHS", "CHS"):
        return {"grade": rng.choice(["S235H", "S275H", "S355H", "S460N"])}
    return {"grade": rng.choice(["S235", "S275", "S355", "S355", "S450", "S420M", "S460N"])}


def lengths(rng, m):
    L = round(m.i_z * between(rng, 15, 200))
    found = {"L": L, "restraint": rng.choice(["none"] * 4 + ["lateral", "full"])}
    for name in ("L_cr_y", "L_cr_z", "L_cr_T", "L_LT", "L_e"):
        if rng.random() < 0.15:
            found[name] = L * rng.choice([0.3, 0.5, 0.7, 1, 1.5])
    return found


def diagram(rng, m, size):
    kind, load = rng.random(), rng.choice(["uniform", "point"])
    if kind < 0.55:
        return {"M_y_Ed": size} | rng.choice([{}, {"psi_y": rng.uniform(-1, 1)}, {"psi_LT": rng.uniform(-1, 1)}])
    if kind < 0.62:
        return {"M_y_1": size * rng.uniform(-1, 1), "M_y_2": size}
    fixed, propped = (2 / 3, 1) if load == "uniform" else (1 / 2, 3 / 4)
    first, second = rng.randint(-12, 32) / 20, rng.randint(-12, 32) / 20
    ends = rng.choice([(0, 0), (fixed, fixed), (0, propped), (first, first), (first, 0), (first, second)])
    found = {"M_y_1": -ends[0] * size, "M_y_2": -ends[1] * size, "M_y_span": (1 - sum(ends) / 2) * size}
    return found | {"load_y": load} | rng.choice([{}, {"z_g": m.h * rng.uniform(-0.5, 0.6)}])


def forces(rng, m):
    found, strength = {}, 300
    while not found:
        if rng.random() < 0.65:
            found["N_c_Ed" if rng.random() < 0.8 else "N_t_Ed"] = m.A * strength * between(rng, 0.03, 0.8)
        if rng.random() < 0.7:
            found |= diagram(rng, m, m.W_el_y * strength * between(rng, 0.05, 1) * rng.choice([1, 1, -1]))
        if rng.random() < 0.3:
            moment = m.W_el_z * strength * between(rng, 0.05, 1) * rng.choice([1, -1])
            found |= {"M_z_Ed": moment, "psi_z": rng.choice([1, rng.uniform(-1, 1)])}
        for i, chance, area in (("z", 0.4, 0.3), ("y", 0.12, 0.5)):
            if rng.random() < chance:
                found[f"V_{i}_Ed"] = area * m.A * strength * between(rng, 0.1, 0.8) * rng.choice([1, -1])
        if rng.random() < (0.15 if m.shape == "I" else 0.01):
            found |= {"F_Ed": m.A * strength * between(rng, 0.02, 0.2), "s_s": m.h * rng.uniform(0, 0.6)}
            found |= {"patch_type": rng.choice("abc"), "c_end": rng.choice([0, m.h / 4])}
    return found


def options(rng, m):
    found = {}
    if m.shape == "I" and rng.random() < 0.3:
        found |= {"a_stiff": m.h * between(rng, 0.6, 4), "end_post": rng.choice(["rigid", "non-rigid"])}
    if rng.random() < 0.1:
        found["A_net"] = m.A * rng.uniform(0.8, 1)
        found |= {"k_r": 0.9} if m.stainless else {}
    if m.second_generation:
        found["transverse_stand_in"] = rng.choice(["yes", "yes", "no"])
        return found | rng.choice([{}, {"semi_compact": "yes"}]) | rng.choice([{}, {}, {"ltb_method": "general"}])
    if not m.stainless:
        found["interaction"] = rng.choice("AB")
        if rng.random() < 0.5:
            found["ltb_method"] = rng.choice(["general", "rolled"] + ["simplified"] * (m.shape == "I"))
    return found


def scaled(inputs, factor):
    return {name: x * factor if name in LOADS else x for name, x in inputs.items()}


def random_member(rng, code, annex="EN", shape=None):
    """The inputs, in N and mm, without the code and the annex."""
    shape = shape or rng.choice(SHAPES + SHAPES[:2])
    inputs = section(rng, shape) | material(rng, code, shape)
    bare = Member(code=code, annex=annex, **inputs)
    inputs |= lengths(rng, bare) | forces(rng, bare) | options(rng, bare)
    target = between(rng, 0.6, 1.25)
    with suppress(Outside, ValueError):
        for _ in range(3):
            checks = Member(code=code, annex=annex, **inputs).checks
            worst = max(x for name, x in checks.items() if x and name != "flange_induced")
            inputs = scaled(inputs, (target / min(worst, 3)) ** 0.8)
    return inputs
