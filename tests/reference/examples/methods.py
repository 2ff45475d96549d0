"""The three methods, from their descriptions. Each gives values by name, and utilisations by check."""

from math import sqrt

from ..classes import gradient_limits
from ..diagram import along_psi
from ..member import Outside, clamp
from .member import Wider

ENV_C1 = (2.752, 2.927, 2.704, 2.281, 1.879, 1.563, 1.323, 1.141, 1.0)  # psi from -1 to 1


def tapered_cantilever(given):
    L, q, P, R, t_w, t_f, taper = (given.get(name, 0) for name in ("L", "q", "P", "R", "t_w", "t_f", "gamma_h"))
    left = L - given["z"]
    moment, h_0 = q * left**2 / 2 + P * left, sqrt(1.5 * (q * L**2 / 2 + P * L) / (t_w * R))
    h = h_0 * (1 - taper * given["z"] / L)
    # The two flanges have the area of the web, so W = t_w h^2 (1/6 + 1/2).
    values = {"M": moment, "h_0": h_0, "b_0": h_0 * t_w / 2 / t_f, "W": 2 * t_w * h**2 / 3}
    values |= {"volume": 2 * t_w * h_0 * L * (1 - taper / 2), "web_slenderness": h_0 / t_w}
    return values | ({"p": 2 * P / (q * L)} if q else {}), {"stress": moment / values["W"] / R}


def elastic_girder(given):
    m = Wider(**given)
    span, kind = given["L"], given.get("span_kind", "end")
    near = given.get("x_support", span) <= span / 4
    L_e = span * (2 if kind == "cantilever" else 0.5 if near else 0.85 if kind == "end" else 0.7)
    axial, gradient = m.N_Ed / m.A, abs(m.M_y_Ed) / m.I_y
    psi = (axial - gradient * m.c_web / 2) / (axial + gradient * m.c_web / 2) if m.N_c_Ed else -1

    def at(level, first_moment, width):
        return sqrt((axial + gradient * level) ** 2 + 3 * (m.V_z_Ed * first_moment / (m.I_y * width)) ** 2)

    flange = m.b * m.t_f * m.h_s / 2
    stresses = {
        "sigma_fibre": at(m.h / 2, 0, 1),
        "sigma_in_flange": at(m.h_w / 2, flange, m.b),
        "sigma_in_web": at(m.h_w / 2, flange, m.t_w),
        "sigma_centroid": at(0, m.W_pl_y / 2, m.t_w),
    }
    deflection = "w_Ed" in given and abs(given["w_Ed"]) * given["deflection_limit"] / span
    checks = {
        "web_class_3": m.c_t_web / (gradient_limits(m, 1, psi)[2] * m.epsilon),
        "flange_class_3": m.c_t_flange / (14 * m.epsilon),
        "no_shear_buckling": m.h_w / m.t_w / m.web_shear_limit,
        "no_shear_lag": (m.b - m.t_w) / 2 / (L_e / 50),
        "stress": max(stresses.values()) / m.f_d,
        "deflection": deflection or "does not apply",
    }
    values = {"L_e": L_e, "psi_web": psi, "shear_lag_zone": "hogging" if m.M_y_Ed < 0 else "sagging", **stresses}
    # The factors of EN 1990, and the largest bow of Table 5.1.
    values |= {"gamma_G": 1.35, "gamma_G_inf": 1, "gamma_Q": 1.5, "bow": 100}
    return values | {"utilisation": max(x for x in checks.values() if not isinstance(x, str))}, checks


def sizing_rule(given):
    """RSD. The axial force acts at the middle of the web."""
    whole = Wider(**given)
    if whole.free_moment or (whole.M_y_Ed and whole.reversal and whole.unequal):
        raise Outside("this calculation has end moments only, and no reversal on unequal flanges")
    N = whole.N_c_Ed - whole.N_t_Ed
    e_0 = whole.centroid_y - whole.t_f_bottom - whole.h_w / 2 if whole.unequal else 0
    moment = whole.M_y_Ed - N * e_0
    top, bottom = whole.gross_flanges.values()
    surplus = (bottom - top) * (1 if moment >= 0 else -1)
    alpha = (
        1 if not moment and N > 0 else clamp(0.5 + (N / whole.f_y + surplus) / (2 * whole.c_web * whole.t_w), 0.01, 1)
    )
    middle, half = N / whole.A - moment * e_0 / whole.I_y, abs(moment) * whole.c_web / 2 / whole.I_y
    psi = max(-3, (middle - half) / (middle + half)) if middle + half > 0 else -3
    changes = {"M_y_Ed": moment, "psi_LT": whole.psi_LT, "alpha_web": alpha, "psi_web": psi, "beta_ult": 1, "z_j": 0}
    changes |= {"C1": min(2.7, along_psi(ENV_C1, whole.psi_LT)), "ltb_method": "general"}
    changes["I_t"] = (top * whole.t_f_top**2 + bottom * whole.t_f_bottom**2 + whole.h_w * whole.t_w**3) / 3
    changes["depth_ratio"] = whole.h / (whole.b_top if moment >= 0 else whole.b_bottom)
    m = whole.but(without=("M_y_1", "M_y_2", "psi_y"), **changes)
    shifted = moment - (N * m.e_N_y if N > 0 and m.section_class == 4 else 0)
    if shifted * moment < 0:
        m = m.but(W_y=min(m.W_el_y, *(one.W_eff_y for one in m.both_signs)))
    modes = "" if m.restraint == "full" else "yz" if given.get("torsional_buckling") == "ignored" else "yzT"
    chi = min((m[f"chi_{i}"] for i in modes), default=1)
    zeta = (N / (chi * m.N_Rk) if N > 0 else -N / (m.A * m.f_y)) + (abs(shifted) / m.M_b_Rd if shifted else 0)
    values = {"e_0": e_0, "M_Ed": abs(shifted), "alpha_web": alpha, "psi_web": psi, "chi": chi, "zeta": zeta}
    values |= {"C1": m.C1, "I_t": m.I_t, "M_cr": m.M_cr, "b_step": 1, "zeta_least": 0.95}
    for side, sign in (("top", 1), ("bottom", -1)):
        values[f"b_{side}_start"] = abs(whole.M_y_Ed / m.h_w + sign * N / 2) / (m.f_y * m[f"t_f_{side}"])
    values["widened"] = "both" if not N * whole.M_y_Ed else "bottom" if N * whole.M_y_Ed > 0 else "top"
    # Section 8 goes by the class under the moment alone, if that is the better.
    bent = whole.but(without=("N_c_Ed", "N_t_Ed", "M_y_1", "M_y_2", "psi_y"), M_y_Ed=moment, psi_LT=whole.psi_LT)
    k = (0.3, 0.4, 0.55, 0.55)
    used = min(m.section_class, m.but(without=("N_c_Ed",)).section_class)
    wanted = min(m.section_class, bent.section_class) if N > 0 else m.section_class
    induced = m.flange_induced * k[used - 1] / k[wanted - 1] if shifted else "does not apply"
    verdict = (
        "fail" if zeta > 1 or (shifted and induced > 1) else "pass" if 0.1 <= m.top_share <= 0.9 else "outside scope"
    )
    return values | {"verdict": verdict}, {"zeta": zeta, "flange_induced_buckling": induced}


METHODS = {"Tapered cantilever": tapered_cantilever, "Elastic girder": elastic_girder, "RSD": sizing_rule}
