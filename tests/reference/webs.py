"""Webs (EN 1993-1-5, 5 to 8): shear buckling, transverse forces, their interactions, flange-induced buckling."""

from math import inf, sqrt

from .effective import lost_width
from .member import Outside, at_most, clamp, value


@value
def panel_ratio(m):
    return m.h_w / m.a_stiff if "a_stiff" in m.given else 0.0


@value
def k_tau(m):
    return 5.34 + 4 * m.panel_ratio**2 if m.panel_ratio <= 1 else 4 + 5.34 * m.panel_ratio**2


@value
def tau_cr(m):
    return m.k_tau * 190000 * (m.t_w / m.h_w) ** 2


def shear_limits(m):
    return (72, 31) if not m.stainless else (56.2, 24.3) if m.amended else (52, 23)


@value
def web_buckles_in_shear(m):
    plain, stiffened = shear_limits(m)
    return not at_most(m.h_w / m.t_w, (stiffened * sqrt(m.k_tau) if m.panel_ratio else plain) * m.epsilon / m.eta)


@value
def lambda_w(m):
    return m.h_w / (m.t_w * m.epsilon * (37.4 * sqrt(m.k_tau) if m.panel_ratio else 86.4))


@value
def chi_w(m):
    x, rigid = m.lambda_w, m.end_post == "rigid"
    if not m.stainless:
        return 1.37 / (0.7 + x) if rigid and x >= 1.08 else min(m.eta, 0.83 / x)
    if not m.amended:
        return m.eta if x <= 0.6 / m.eta else 0.11 + 0.64 / x - 0.05 / x**2
    return min(m.eta, 0.65 / x) if x < 0.65 else 1.56 / (0.91 + x) if rigid else 1.19 / (0.54 + x)


@value
def web_yield(m):
    return m.webs * m.f_y * m.h_w * m.t_w / (sqrt(3) * m.gamma_M1)


@value
def V_bw_Rd(m):
    return m.chi_w * m.web_yield


@value
def flange_areas(m):
    """Effective, for buckling where M_y may compress them and for shear lag."""
    lost = {side: lost_width(m, side) if m.either_sign or side == m.compressed_side else 0 for side in m.flats}
    return {side: m.beta_ult * (m[f"b_{side}"] - lost[side]) * m[f"t_f_{side}"] for side in lost}


@value
def gross_flanges(m):
    return {side: m[f"b_{side}"] * m[f"t_f_{side}"] for side in ("top", "bottom")}


@value
def minor_share(m):
    """Choice: M_z uses up the flanges as an axial force does."""
    return abs(m.M_z_Ed) / m.M_c_z_Rd if m.M_z_Ed else 0.0


@value
def M_f_Rd(m):
    left = 1 - m.N_Ed / (sum(m.gross_flanges.values()) * m.f_d) - m.minor_share
    return min(m.flange_areas.values()) * m.h_s * m.f_d * max(0, left)


@value
def V_bf_Rd(m):
    if m.shape != "I" or not m.panel_ratio or abs(m.M_y_Ed) >= m.M_f_Rd:
        return 0.0
    side = min(m.flats, key=lambda side: (m.gross_flanges[side], m[f"t_f_{side}"]))
    t = m[f"t_f_{side}"]
    hinge = min(m[f"b_{side}"], m.t_w + 30 * m.epsilon * t) * t**2
    share = hinge / (m.t_w * m.h_w**2)
    c = m.a_stiff * (min(0.65, 0.17 + 3.5 * share) if m.stainless else 0.25 + 1.6 * share)
    return hinge * m.f_y / (c * m.gamma_M1) * (1 - (m.M_y_Ed / m.M_f_Rd) ** 2)


@value
def V_b_Rd(m):
    return min(m.V_bw_Rd + m.V_bf_Rd, m.eta * m.web_yield)


@value
def W_pl_eff(m):
    """Of the effective flanges and the whole web."""
    top, bottom, web = m.flange_areas["top"], m.flange_areas["bottom"], m.webs * m.h_w * m.t_w
    blocks = [(bottom, 0, m.t_f_bottom), (web, m.t_f_bottom, m.h - m.t_f_top), (top, m.h - m.t_f_top, m.h)]
    area = top + bottom + web
    left = area / 2
    for block, low, high in blocks:
        axis = low + (high - low) * left / block
        if left <= block:
            break
        left -= block
    modulus = sum(
        block / (high - low) * ((high - axis) * abs(high - axis) - (low - axis) * abs(low - axis)) / 2
        for block, low, high in blocks
    )
    return m.W_pl_y if not m.unequal and m.flange_areas == m.gross_flanges else min(modulus, m.W_pl_y)


@value
def M_pl_Rd(m):
    a = min(0.5, 1 - 2 * m.b * m.t_f / m.A) if m.doubly_symmetric else 0
    return m.W_pl_eff * m.f_d * clamp((1 - m.N_Ed / m.N_pl_Rd) / (1 - a / 2), 0, 1)


@value
def eq_7_1(m):
    shear = abs(m.V_z_Ed) / m.V_bw_Rd
    if shear <= 0.5 or abs(m.M_y_Ed) < m.M_f_Rd:
        return 0.0
    if m.M_pl_Rd <= 0:
        return inf
    return abs(m.M_y_Ed) / m.M_pl_Rd + m.minor_share + max(0, 1 - m.M_f_Rd / m.M_pl_Rd) * (2 * shear - 1) ** 2


@value
def eq_7_1_compressed(m):
    """7.1(5). Choice: with as much of the moment as leaves the whole web in compression."""
    shear = abs(m.V_z_Ed) / m.V_bw_Rd
    moment = min(abs(m.M_y_Ed), m.N_c_Ed / m.A * m.I_y / (m.h_w / 2))
    return (m.N_c_Ed / m.A_eff + moment / min(m.W_y, m.W_el_y)) / m.f_d + (2 * shear - 1) ** 2 if shear > 0.5 else 0.0


def shear_along_y(m):
    turned = m.but(without=("section", "a_stiff"), shape="RHS", h=m.b, b=m.h, t=m.t)
    if not turned.web_buckles_in_shear:
        return 0.0
    shear = abs(m.V_y_Ed) / turned.V_bw_Rd
    direct = m.N_c_Ed or m.M_y_Ed or m.M_z_Ed
    return max(shear, m.eta_1 + (2 * shear - 1) ** 2 if direct and shear > 0.5 else 0)


@value
def bearing(m):
    return min(m.s_s, m.h_w)


@value
def k_F(m):
    if m.patch_type == "c":
        return min(6, 2 + 6 * (m.bearing + m.c_end) / m.h_w)
    return (6 if m.patch_type == "a" else 3.5) + 2 * m.panel_ratio**2


@value
def F_cr(m):
    return 0.9 * m.k_F * m.E * m.t_w**3 / m.h_w


@value
def m_1(m):
    if m.shape != "I":
        raise Outside("a transverse force on other than an I section")
    return m.b / m.t_w


def loaded_length(m, m_2):
    t = min(m.t_f_top, m.t_f_bottom)
    length = min(m.bearing + 2 * t * (1 + sqrt(m.m_1 + m_2)), m.given.get("a_stiff", inf))
    if m.patch_type != "c":
        return length
    l_e = min(m.k_F * m.E * m.t_w**2 / (2 * m.f_y * m.h_w), m.bearing + m.c_end)
    return min(length, l_e + t * sqrt(m.m_1 / 2 + (l_e / t) ** 2 + m_2), l_e + t * sqrt(m.m_1 + m_2))


@value
def m_2(m):
    stocky = loaded_length(m, 0) * m.t_w * m.f_y / m.F_cr <= 0.25
    return 0.0 if stocky else 0.02 * (m.h_w / min(m.t_f_top, m.t_f_bottom)) ** 2


@value
def l_y(m):
    return loaded_length(m, m.m_2)


@value
def lambda_F(m):
    return sqrt(m.l_y * m.t_w * m.f_y / m.F_cr)


@value
def chi_F(m):
    return min(1, 0.5 / m.lambda_F)


@value
def L_eff(m):
    return m.chi_F * m.l_y


@value
def F_Rd(m):
    return m.f_y * m.L_eff * m.t_w / m.gamma_M1


@value
def eta_1(m):
    kind = "" if m.section_class == 4 else "el_"
    bending = sum(m[f"M_{i}_total"] / m[f"W_{kind}{i}"] for i in "yz" if m[f"M_{i}_total"])
    return (m.N_Ed / (m.A_c if m.N_c_Ed else m.A) + bending) / m.f_d


@value
def flange_induced(m):
    k = (0.3, 0.4, 0.55, 0.55)[min(m.section_class, m.but(without=("N_c_Ed", "M_z_Ed")).section_class) - 1]
    k = min(k, 0.4) if m.elasto_plastic else k
    sides = m.flats if m.either_sign else [m.compressed_side]
    flange = max(
        m.gross_flanges[side] - (m.section_class == 4) * lost_width(m, side) * m[f"t_f_{side}"] for side in sides
    )
    return m.h_w / m.t_w / (k * m.E / m.f_y * sqrt(m.h_w * m.t_w / flange))


def checks(m):
    if m.F_Ed:
        if m.second_generation and m.given.get("transverse_stand_in") != "yes":
            yield "8.2.11", lambda: None
        yield "transverse_force", lambda: m.F_Ed / m.F_Rd
        if m.N_Ed or m.M_y_Ed or m.M_z_Ed:
            yield "eq_7_2", lambda: (m.F_Ed / m.F_Rd + 0.8 * m.eta_1) / 1.4
    if m.shape == "CHS":
        return
    if m.V_z_Ed and m.web_buckles_in_shear:
        yield "shear_buckling", lambda: abs(m.V_z_Ed) / m.V_b_Rd
        yield "eq_7_1", lambda: m.eq_7_1
        if m.N_c_Ed:
            yield "eq_7_1_compressed", lambda: m.eq_7_1_compressed
    if m.V_y_Ed and m.shape == "RHS":
        yield "shear_buckling_y", lambda: shear_along_y(m)
    if m.M_y_Ed and m.fabrication == "welded":
        yield "flange_induced", lambda: m.flange_induced
