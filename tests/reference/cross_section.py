"""Resistance of the cross-section (6.2)."""

from math import hypot, inf, pi, sqrt

from .member import clamp, per_axis, value


@value
def f_d(m):
    return m.f_y / m.gamma_M0


@value
def N_Ed(m):
    return m.N_c_Ed or m.N_t_Ed


@value
def A_c(m):
    return m.A_eff if m.section_class == 4 else m.A


@value
def elasto_plastic(m):
    return m.second_generation and m.semi_compact == "yes" and m.doubly_symmetric and m.section_class == 3


@per_axis("W_ep_{}")
def elasto_plastic_modulus(m, i):
    if m.shape == "CHS":
        terms = [m.D / m.t / m.epsilon**2 / 70 - 1]
    else:
        flange, web = m.c_t_flange / m.epsilon, m.c_t_web / m.epsilon
        if m.shape == "I":
            terms = [(flange - 10) / 4, (web - 83) / 38] if i == "y" else [(flange - 10) / 6]
        else:
            terms = [(flange - 34) / 4, (web - 83) / 38] if i == "y" else [(web - 34) / 4, (flange - 83) / 38]
    return m[f"W_pl_{i}"] - (m[f"W_pl_{i}"] - m[f"W_el_{i}"]) * clamp(max(terms), 0, 1)


@per_axis("W_{}")
def modulus(m, i):
    kind = "ep" if m.elasto_plastic else ("pl", "pl", "el", "eff")[m.section_class - 1]
    whole = m[f"W_{kind}_{i}"]
    if i == "z":
        return whole
    if kind == "eff":
        return min(whole, m.W_el_y, *(one.W_eff_y for one in (m.both_signs if m.either_sign else ())))
    if m.unequal or m.beta_ult == 1:
        return whole * m.beta_ult
    lost = 2 * (1 - m.beta_ult) * m.b * m.t_f
    return whole * (1 - (lost * m.h_s / 2 / m.W_pl_y if kind == "pl" else lost * m.h_s**2 / 4 / m.I_y))


@value
def N_pl_Rd(m):
    return m.A * m.f_d


@value
def N_c_Rd(m):
    return m.A_c * m.f_d


@value
def N_u_Rd(m):
    return (m.k_r if m.stainless else 0.9) * m.A_net * m.f_u / m.gamma_M2


@value
def N_t_Rd(m):
    return min(m.N_pl_Rd, m.N_u_Rd) if "A_net" in m.given else m.N_pl_Rd


@per_axis("M_c_{}_Rd")
def moment_resistance(m, i):
    return m[f"W_{i}"] * m.f_d


@per_axis("A_v_{}")
def shear_area(m, i):
    if m.shape == "CHS":
        return 2 * m.A / pi
    if m.shape == "RHS":
        return m.A * (m.h if i == "z" else m.b) / (m.b + m.h)
    flanges = m.b_top * m.t_f_top + m.b_bottom * m.t_f_bottom
    if i == "y":
        return flanges
    if m.fabrication == "welded":
        return (m.eta if m.shape == "I" else 1) * m.h_w * m.t_w
    if m.shape == "channel":
        return m.A - flanges + (m.t_w + m.r) * m.t_f
    return max(m.A - flanges + (m.t_w + 2 * m.r) * m.t_f, m.eta * m.h_w * m.t_w)


@per_axis("V_pl_{}_Rd")
def shear_resistance(m, i):
    return m[f"A_v_{i}"] * m.f_d / sqrt(3)


def shear_ratio(m, i):
    return (hypot(m.V_y_Ed, m.V_z_Ed) if m.shape == "CHS" else abs(m[f"V_{i}_Ed"])) / m[f"V_pl_{i}_Rd"]


@per_axis("rho_V_{}")
def shear_reduction(m, i):
    return clamp(2 * shear_ratio(m, i) - 1, 0, 1) ** 2


def left_by_shear(m, along_z, along_y):
    """Choice: each shear weakens its own share of a resistance, and both together no more than the worse would all."""
    everywhere = max(m.rho_V_y, m.rho_V_z)
    return 1 - (everywhere if m.shape == "CHS" else min(everywhere, m.rho_V_z * along_z + m.rho_V_y * along_y))


@value
def web_in_shear(m):
    return m.h_w * m.t_w if m.fabrication == "welded" else m.A_v_z


@value
def area_left(m):
    return left_by_shear(m, m.web_in_shear / m.A, m.A_v_y / m.A)


@value
def N_V_Rd(m):
    return (m.N_c_Rd if m.N_c_Ed else m.N_pl_Rd) * m.area_left


@per_axis("M_{}_V_Rd")
def moment_with_shear(m, i):
    whole, plastic = m[f"M_c_{i}_Rd"], m[f"W_pl_{i}"]
    if m.shape == "CHS":
        return whole * (1 - m.rho_V_z)
    if m.shape == "RHS":
        walls = m[f"A_v_{'z' if i == 'y' else 'y'}"] ** 2 / (8 * m.t) / plastic
        return whole * left_by_shear(m, *((walls, 1 - walls) if i == "y" else (1 - walls, walls)))
    areas = [m[f"b_{side}"] * m[f"t_f_{side}"] for side in ("top", "bottom")]
    if i == "y":
        web, flanges = m.t_w * m.h_w**2 / 4, min(areas) * m.h_s
        if m.doubly_symmetric and not m.rho_V_y:
            start = m.W_y if m.section_class <= 2 else plastic if m.section_class == 3 else m.W_pl_eff
            return min(whole, (start - m.rho_V_z * web) * m.f_d)
    else:
        web, flanges = m.h_w * m.t_w**2 / 4, (areas[0] * m.b_top + areas[1] * m.b_bottom) / 4
    return whole * left_by_shear(m, 1 - flanges / plastic, 1 - web / plastic)


@value
def n(m):
    return m.N_Ed / m.N_V_Rd if m.N_V_Rd else inf


@per_axis("M_N_{}_Rd")
def moment_with_axial_force(m, i):
    n, moment = m.n, m[f"M_{i}_V_Rd"]
    if n >= 1:
        return 0.0
    if m.elasto_plastic:
        return moment * (1 - n**2 if (m.shape, i) == ("I", "z") else 1 - n)
    if m.shape == "CHS":
        return moment * (1 - n**1.7)
    rest = m.A - 2 * m.b * m.t_f - m.rho_V_z * m.web_in_shear
    if (m.shape, i) == ("RHS", "z"):
        rest = m.A - 2 * m.h * m.t - m.rho_V_y * m.A_v_y
    a = clamp(rest / (m.A * m.area_left), 0, 0.5)
    if m.shape == "RHS" or i == "y":
        return moment * min(1, (1 - n) / (1 - a / 2))
    spared = m.area_left == 1 and m.N_Ed <= m.h_w * m.t_w * m.f_d
    return moment if spared or n <= a else moment * (1 - ((n - a) / (1 - a)) ** 2)


@value
def eq_6_41(m):
    if m.shape == "RHS":
        alpha = beta = min(6, 1.66 / (1 - 1.13 * m.n**2)) if m.n <= 0.8 else 6
    else:
        alpha, beta = 2, 2 if m.shape == "CHS" else max(1, 5 * m.n)
    return (abs(m.M_y_Ed) / m.M_N_y_Rd) ** alpha + (abs(m.M_z_Ed) / m.M_N_z_Rd) ** beta


@per_axis("M_{}_total")
def moment_with_shift(m, i):
    """Choice: the moment of the centroid's shift always adds."""
    return abs(m[f"M_{i}_Ed"]) + (
        m.N_c_Ed * abs(m[f"e_N_{i}"]) if m.N_c_Ed and not m.doubly_symmetric and m.section_class == 4 else 0
    )


@value
def linear_sum(m):
    bending = [m[f"M_{i}_total"] / m[f"M_{i}_V_Rd"] for i in "yz" if m[f"M_{i}_total"]]
    return m.n + (hypot(*bending) if m.shape == "CHS" and m.area_left == 1 and m.section_class == 3 else sum(bending))


def checks(m):
    """Each check is a name and a function that gives its utilisation; inf is a failed premise."""
    if m.shape == "CHS" and m.section_class == 4:
        gross = max(m.N_c_Ed / m.A, hypot(m.M_y_Ed, m.M_z_Ed) / m.W_pl_y) / m.f_d
        yield "gross tube", lambda: gross if gross > 1 else 0.0
        if m.V_y_Ed or m.V_z_Ed:
            yield "shell buckling in shear", lambda: None
    if "A_net" in m.given and (m.M_y_Ed or m.M_z_Ed):
        yield "holes", lambda: at_holes(m, 0.5)
        yield "all holes in one flange", lambda: None if at_holes(m, 0.5) <= 1 < at_holes(m, 1) else 0.0
    if m.N_t_Ed:
        yield "tension", lambda: m.N_t_Ed / m.N_t_Rd
    if m.N_c_Ed:
        yield "compression", lambda: m.N_c_Ed / m.N_c_Rd
    for i in "yz":
        if m[f"V_{i}_Ed"]:
            yield f"shear_{i}", lambda i=i: shear_ratio(m, i)
        if m[f"M_{i}_Ed"]:
            yield f"bending_{i}", lambda i=i: abs(m[f"M_{i}_Ed"]) / m[f"M_c_{i}_Rd"]
    if m.N_Ed or m.M_y_Ed or m.M_z_Ed:
        yield "combined", lambda: combined(m)


def at_holes(m, share):
    """Choice: where (6.16) fails for a flange with this share of the holes, the moment resistance falls likewise."""
    if m.shape == "CHS":
        flange = m.A / 2
    else:
        either = m.M_z_Ed or m.either_sign
        flange = min(area for side, area in m.gross_flanges.items() if either or side != m.compressed_side)
    net = max(0.01, 1 - share * (m.A - m.A_net) / flange)
    left = min(1, net * m.N_u_Rd / m.A_net / m.f_d)
    if left == 1 and (not m.N_t_Ed or m.N_t_Rd == m.N_pl_Rd):
        return 0.0
    return m.N_t_Ed / m.N_t_Rd + sum(abs(m[f"M_{i}_Ed"]) / m[f"M_c_{i}_Rd"] for i in "yz") / left


def combined(m):
    if (m.n > 1 and (m.M_y_Ed or m.M_z_Ed)) or max(m.rho_V_y, m.rho_V_z) == 1:
        return inf
    if not (m.doubly_symmetric and (m.section_class <= 2 or m.elasto_plastic)):
        return m.linear_sum
    ratios = [abs(m[f"M_{i}_Ed"]) / m[f"M_N_{i}_Rd"] for i in "yz" if m[f"M_{i}_Ed"]]
    return max(m.n, *ratios, m.eq_6_41 if len(ratios) == 2 else 0)
