"""Lateral-torsional buckling (6.3.2)."""

from math import pi, sqrt

from .buckling import ALPHA, chi, phi
from .member import Outside, at_most, value


@value
def can_twist(m):
    return m.restraint == "none" and m.shape != "CHS" and not (m.shape == "RHS" and m.h <= m.b)


def critical_moment(m, u):
    euler = pi**2 * m.E * m.I_z / m.L_LT**2
    return euler * (sqrt(m.I_w / m.I_z + m.G * m.I_t / euler + u * u) - u)


@value
def M_cr_0(m):
    return critical_moment(m, -m.z_j)


@value
def M_cr(m):
    return m.C1 * critical_moment(m, (m.C2 * m.harmful_height if m.z_g else 0) - (m.C3 * m.z_j if m.unequal else 0))


@value
def ltb_method(m):
    if m.second_generation:
        return "new" if m.shape == "I" and not m.unequal else "general"
    return "rolled" if (m.shape, m.fabrication) == ("I", "rolled") else "general"


@value
def depth_ratio(m):
    return m.h / min(m.b_top, m.b_bottom)


def rolled_curve(m):
    band = (not at_most(m.depth_ratio, 2)) + (not at_most(m.depth_ratio, 3.1))
    if m.annex != "UK":
        return ("cd" if m.fabrication == "welded" else "bc")[band > 0] if m.shape == "I" else None
    if m.shape == "channel" and m.fabrication == "rolled":
        return "d"
    if m.doubly_symmetric and m.fabrication in ("rolled", "hot-finished"):
        return "bcd"[band]
    return "cd"[band] if m.doubly_symmetric and band < 2 else None


@value
def by_rolled_method(m):
    """Choice: a section that 6.3.2.3 does not list goes to 6.3.2.2."""
    return not m.stainless and m.ltb_method == "rolled" and rolled_curve(m) is not None


@value
def ltb_curve(m):
    """alpha, the length of the plateau, and beta."""
    if m.stainless:
        return 0.34 if m.hollow else 0.76, 0.4, 1.0
    deep, welded = not at_most(m.depth_ratio, 2), m.fabrication == "welded"
    if m.by_rolled_method:
        return ALPHA[rolled_curve(m)], *((0.2, 1.0) if welded and m.annex == "UK" else (0.4, 0.75))
    return ALPHA["d" if m.shape != "I" else ("cd" if welded else "ab")[deep]], 0.2, 1.0


@value
def lambda_f(m):
    b, t = m[f"b_{m.compressed_side}"], m[f"t_f_{m.compressed_side}"]
    web = max(0, (m.h - m.centroid_y if m.sign > 0 else m.centroid_y) - t)
    return m.k_c * m.L_LT / sqrt(t * b**3 / 12 / (b * t + web * m.t_w / 3)) / (pi * sqrt(m.E / m.f_y))


def by_equivalent_flange(m):
    if m.shape != "I" or m.either_sign or m.harmful_height > 0:
        raise Outside("6.3.2.4 does not cover this beam")
    welded = m.fabrication == "welded"
    limit, k_fl = (0.4, 0.9 if welded and m.depth_ratio > 2 else 1.0) if m.annex == "UK" else (0.5, 1.1)
    curve = "d" if welded and m.h / m[f"t_f_{m.compressed_side}"] <= 44 * m.epsilon else "c"
    return 1.0 if m.lambda_f <= limit else min(1, k_fl * chi(m.lambda_f, ALPHA[curve]))


@value
def alpha_LT(m):
    if m.ltb_method != "new":
        return m.ltb_curve[0]
    if m.fabrication == "welded":
        factor, cap = (0.21, 0.64) if m.t_f <= 40 else (0.25, 0.76)
    else:
        factor, cap = (0.12, 0.34) if m.t_f <= 40 and not at_most(m.h / m.b, 1.2) else (0.16, 0.49)
    return min(cap, factor * sqrt(m.W_el_y / m.W_el_z))


@value
def lambda_LT(m):
    return sqrt(m.W_y * m.f_y / m.M_cr)


@value
def phi_LT(m):
    if m.ltb_method != "new":
        return phi(m.lambda_LT, *m.ltb_curve)
    lambda_z = m.L_LT / pi * sqrt(m.N_Rk / (m.E * m.I_z))
    return 0.5 * (1 + m.f_M * m.lambda_LT**2 * (1 + m.alpha_LT * max(0, lambda_z - 0.2) / lambda_z**2))


@value
def chi_LT(m):
    if not m.can_twist:
        return 1.0
    if m.ltb_method == "simplified":
        return by_equivalent_flange(m)
    if m.ltb_method == "new":
        return min(1, m.f_M / (m.phi_LT + sqrt(m.phi_LT**2 - m.f_M * m.lambda_LT**2)))
    return chi(m.lambda_LT, *m.ltb_curve)


@value
def f(m):
    return min(1, 1 - 0.5 * (1 - m.k_c) * (1 - 2 * (m.lambda_LT - 0.8) ** 2))


@value
def chi_LT_mod(m):
    if not m.can_twist or not m.by_rolled_method:
        return m.chi_LT
    return min(1, m.chi_LT / m.f, 1 / m.lambda_LT**2)


@value
def M_b_Rd(m):
    return m.chi_LT_mod * m.W_y * m.f_y / m.gamma_M1


@value
def chi_LT_z(m):
    """Of a section that is stiffer about z."""
    critical = pi / m.L_LT * sqrt(m.E * m.I_y * (m.G * m.I_t + pi**2 * m.E * m.I_w / m.L_LT**2))
    return chi(sqrt(m.W_z * m.f_y / critical), ALPHA["d"])


def checks(m):
    if m.M_z_Ed and m.restraint == "none" and m.I_z > 1.001 * m.I_y and m.chi_LT_z < 1:
        yield "lateral_torsional_z", lambda: abs(m.M_z_Ed) * m.gamma_M1 / (m.chi_LT_z * m.W_z * m.f_y)
        if m.N_c_Ed or m.M_y_Ed:
            yield "twist under M_z with other forces", lambda: None
    if m.M_y_Ed and m.can_twist:
        yield "lateral_torsional", lambda: abs(m.M_y_Ed) / m.M_b_Rd
