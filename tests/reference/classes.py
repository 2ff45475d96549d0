"""Classification. Limits are for classes 1, 2 and 3, as multiples of epsilon."""

from math import inf, sqrt

from .effective import k_sigma_internal, k_sigma_tip
from .member import at_most, clamp, value


def rank(slenderness, limits):
    return next((k for k, limit in enumerate(limits, 1) if at_most(slenderness, limit)), 4)


def compression_limits(m):
    if m.stainless:
        return (33, 35, 37) if m.amended else (25.7, 26.7, 30.7)
    return (28, 34, 38) if m.second_generation else (33, 38, 42)


def gradient_limits(m, alpha, psi):
    if m.stainless:
        over, under, bending, factor = (
            ((396, 420), (36, 38), 90, 18.5) if m.amended else ((308, 320), (28, 29.1), 74.8, 15.3)
        )
        plastic = [x / (13 * alpha - 1) for x in over] if alpha > 0.5 else [x / max(alpha, 1e-9) for x in under]
        if abs(psi + 1) < 1e-9:
            return (*plastic, bending)
        return (*plastic, factor * sqrt(k_sigma_internal(psi)))
    if alpha <= 0.5:
        plastic = (36 / alpha, 41.5 / alpha) if alpha > 0 else (inf, inf)
    elif m.second_generation:
        plastic = (126 / (5.5 * alpha - 1), 188 / (6.53 * alpha - 1))
    else:
        plastic = (396 / (13 * alpha - 1), 456 / (13 * alpha - 1))
    if at_most(psi, -1):
        return (*plastic, 60.5 * (1 - psi) if m.second_generation else 62 * (1 - psi) * sqrt(-psi))
    return (*plastic, 38 / (0.608 + 0.343 * psi + 0.049 * psi**2) if m.second_generation else 42 / (0.67 + 0.33 * psi))


def outstand_limits(m):
    """With the factor on sqrt(k_sigma) last."""
    return (9, 9.4, 11, 16.7) if m.stainless and not m.amended else (9, 10, 14, 21)


@value
def root(m):
    return m.z_w if m.fabrication == "welded" else m.r


@value
def c_web(m):
    if m.shape == "RHS":
        return m.h - (2 if m.stainless else 3) * m.t
    return m.h_w - 2 * m.root


def flat_of_flange(m, side):
    if m.shape == "RHS":
        return m.b - (2 if m.stainless else 3) * m.t
    return (m[f"b_{side}"] - m.t_w) / (2 if m.shape == "I" else 1) - m.root


@value
def flats(m):
    return {side: flat_of_flange(m, side) for side in ("top", "bottom")}


@value
def c_t_web(m):
    return m.c_web / m.t_w


@value
def c_t_flange(m):
    sides = ("top", "bottom") if m.N_c_Ed or m.M_z_Ed or not m.M_y_Ed else (m.compressed_side,)
    return max(m.flats[side] / m[f"t_f_{side}"] for side in sides)


@value
def web_ends(m):
    """Levels of the ends of the web's flat, the one that M_y compresses first."""
    low = (m.h - m.c_web) / 2 if m.shape == "RHS" else m.t_f_bottom + m.root
    return (low + m.c_web, low)[:: m.sign]


@value
def alpha_web(m):
    """Choice: a tension is not counted on to improve the class."""
    depth = m.sign * (m.web_ends[0] - m.plastic_axis_y)
    if m.unequal:
        flange = m[f"b_{m.compressed_side}"] * m[f"t_f_{m.compressed_side}"]
        depth = (m.A / 2 - flange) / m.t_w - m.root
    return clamp((depth + m.N_c_Ed / (2 * m.webs * m.t_w * m.f_y)) / m.c_web, 0, 1)


@value
def psi_web(m):
    n = min(1, m.N_c_Ed / (m.A * m.f_y))
    near, far = (level - m.centroid_y for level in m.web_ends)
    return n + (1 - n) * far / near if m.sign * near > 0 else -inf


@value
def web_class(m):
    if m.M_z_Ed and m.shape != "I":
        limits = compression_limits(m)
    elif m.M_y_Ed:
        limits = gradient_limits(m, m.alpha_web, m.psi_web)
    elif m.N_c_Ed:
        limits = compression_limits(m)
    else:
        return 1
    return rank(m.c_t_web / m.epsilon, limits)


@value
def flange_class(m):
    if not (m.N_c_Ed or m.M_y_Ed or m.M_z_Ed):
        return 1
    if m.shape == "RHS":
        limits = compression_limits(m)
        if m.M_z_Ed and not m.M_y_Ed:
            n = min(1, m.N_c_Ed / (m.A * m.f_y))
            limits = gradient_limits(m, min(1, 0.5 + m.N_c_Ed / (4 * m.flats["top"] * m.t * m.f_y)), 2 * n - 1)
        return rank(m.c_t_flange / m.epsilon, limits)
    *limits, factor = outstand_limits(m)
    if m.shape == "I" and not (m.N_c_Ed or m.M_y_Ed):
        return max(
            rank(
                c / m[f"t_f_{side}"] / m.epsilon, (*limits[:2], factor * sqrt(k_sigma_tip(1 - 2 * c / m[f"b_{side}"])))
            )
            for side, c in m.flats.items()
        )
    return rank(m.c_t_flange / m.epsilon, limits)


def tube_class(m):
    bent = m.M_y_Ed or m.M_z_Ed
    if not (bent or m.N_c_Ed):
        return 1
    third = 90
    if bent and m.second_generation:
        third = 2520 / (5 * (2 * min(1, m.N_c_Ed / (m.A * m.f_y)) - 1) + 23)
    if m.stainless and not m.N_c_Ed and m.D <= 240:
        third = 280
    return rank(m.D / m.t / m.epsilon**2, (50, 70, third))


@value
def section_class(m):
    return tube_class(m) if m.shape == "CHS" else max(m.web_class, m.flange_class)
