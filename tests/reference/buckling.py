"""Flexural, torsional and torsional-flexural buckling (6.3.1)."""

from math import pi, sqrt

from .member import Outside, at_most, per_axis, value

ALPHA = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}


def phi(slenderness, alpha, plateau=0.2, beta=1.0):
    return 0.5 * (1 + alpha * (slenderness - plateau) + beta * slenderness**2)


def chi(slenderness, alpha, plateau=0.2, beta=1.0):
    if slenderness <= plateau:
        return 1.0
    p = phi(slenderness, alpha, plateau, beta)
    return min(1, 1 / (p + sqrt(p * p - beta * slenderness**2)), 1 / slenderness**2)


def carbon_curves(m):
    strong = m.nominal_strength >= 460
    if m.hollow:
        return "c c" if m.fabrication == "cold-formed" else "a0 a0" if strong else "a a"
    if m.shape == "channel":
        return "c c"
    if m.fabrication == "welded":
        return "b c" if m.t_f <= 40 else "c d"
    deep = not at_most(m.h / m.b, 1.2)
    if deep and m.t_f <= 40:
        return "a b" if not strong else "a0 a" if m.second_generation else "a0 a0"
    if m.t_f <= 100 or (deep and m.second_generation):
        return "b c" if not strong else "a b" if m.second_generation else "a a"
    if deep:
        raise Outside("Table 6.2 has no row")
    return "c c" if strong else "d d"


@per_axis("imperfection_{}", "yzT")
def imperfection(m, i):
    """alpha and the length of the plateau."""
    if not m.stainless:
        return ALPHA[carbon_curves(m).split()[i != "y"]], 0.2
    if "A2" not in m.code:
        return (0.34, 0.2) if i == "T" else (0.49, 0.4) if m.hollow else (0.49 if i == "y" else 0.76, 0.2)
    if not m.hollow:
        return 0.49 if i == "y" else 0.76, 0.2
    if m.fabrication == "hot-finished":
        return 0.34 if m.ferritic else 0.49, 0.2
    return 0.49, 0.3 if m.shape == "RHS" and not m.ferritic else 0.2


@per_axis("N_cr_{}")
def euler(m, i):
    return pi**2 * m.E * m[f"I_{i}"] / m[f"L_cr_{i}"] ** 2


@value
def i_0(m):
    return sqrt((m.I_y + m.I_z) / m.A + m.y_0**2 + m.shear_centre_height**2)


@value
def N_cr_T(m):
    return (m.G * m.I_t + pi**2 * m.E * m.I_w / m.L_cr_T**2) / m.i_0**2


@value
def N_cr_TF(m):
    if m.doubly_symmetric:
        return m.N_cr_T
    flexural, offset = (m.N_cr_y, m.y_0) if m.shape == "channel" else (m.N_cr_z, m.shear_centre_height)
    b, total = 1 - (offset / m.i_0) ** 2, flexural + m.N_cr_T
    return (total - sqrt(total**2 - 4 * b * flexural * m.N_cr_T)) / (2 * b)


@value
def N_Rk(m):
    return m.A_c * m.f_y


@per_axis("lambda_{}", "yzT")
def slenderness(m, i):
    if m.restraint == "lateral" and i != "y":
        return 0.0
    return sqrt(m.N_Rk / (min(m.N_cr_T, m.N_cr_TF) if i == "T" else m[f"N_cr_{i}"]))


@per_axis("phi_{}", "yzT")
def phi_of_mode(m, i):
    return phi(m[f"lambda_{i}"], *m[f"imperfection_{i}"])


@per_axis("chi_{}", "yzT")
def chi_of_mode(m, i):
    return chi(m[f"lambda_{i}"], *m[f"imperfection_{i}"])


@per_axis("N_b_{}_Rd", "yzT")
def resistance(m, i):
    return m[f"chi_{i}"] * m.N_Rk / m.gamma_M1


@value
def modes(m):
    return {"full": "", "lateral": "y", "none": "yz" if m.hollow else "yzT"}[m.restraint]


def checks(m):
    for i in m.modes if m.N_c_Ed else "":
        yield f"buckling_{i}", lambda i=i: m.N_c_Ed / m[f"N_b_{i}_Rd"]
