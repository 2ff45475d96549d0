"""Classification. Limits are for classes 1, 2 and 3, as multiples of epsilon."""

from math import sqrt

from .effective import k_sigma_internal, k_sigma_tip
from .member import at_most, clamp, value


def rank(slenderness, limits):
    if not at_most(slenderness, limits[2]):
        return 4
    return next(k for k, limit in enumerate(limits, 1) if at_most(slenderness, limit))


def compression_limits(m):
    if m.stainless:
        return (33, 35, 37) if m.amended else (25.7, 26.7, 30.7)
    return (28, 34, 38) if m.second_generation else (33, 38, 42)


def gradient_limits(m, alpha, psi):
    first, second, third = formula_limits(m, alpha, psi)
    even = compression_limits(m)
    return (*(even[:2] if alpha >= 1 else (first, second)), even[2] if psi >= 1 else third)


def formula_limits(m, alpha, psi):
    if m.stainless:
        over, under, bending, factor = (
            ((396, 420), (36, 38), 90, 18.5) if m.amended else ((308, 320), (28, 29.1), 74.8, 15.3)
        )
        plastic = [x / (13 * alpha - 1) for x in over] if alpha > 0.5 else [x / alpha for x in under]
        if abs(psi + 1) < 1e-9:
            return (*plastic, bending)
        return (*plastic, factor * sqrt(k_sigma_internal(psi)))
    if alpha <= 0.5:
        plastic = (36 / alpha, 41.5 / alpha)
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
    sides = ("top", "bottom") if m.N_c_Ed or m.M_z_Ed or m.either_sign else (m.compressed_side,)
    return max(m.flats[side] / m[f"t_f_{side}"] for side in sides)


@value
def web_ends(m):
    """Levels of the ends of the web's flat, the one that M_y compresses first."""
    low = (m.h - m.c_web) / 2 if m.shape == "RHS" else m.t_f_bottom + m.root
    return (low + m.c_web, low)[:: m.sign]


@value
def web_compressed(m):
    return bool((m.M_z_Ed and m.shape != "I") or (m.N_c_Ed and not m.M_y_Ed))


@value
def alpha_web(m):
    """Choice: a tension is not counted on to improve the class."""
    if m.web_compressed:
        return 1.0
    if m.either_sign:
        return max(one.alpha_web for one in m.both_signs)
    depth = m.c_web / 2
    if m.unequal:
        flange = m[f"b_{m.compressed_side}"] * m[f"t_f_{m.compressed_side}"]
        depth = (m.A / 2 - flange) / m.t_w - m.root
    return clamp((depth + m.N_c_Ed / (2 * m.webs * m.t_w * m.f_y)) / m.c_web, 0.01, 1)


@value
def psi_web(m):
    if m.web_compressed:
        return 1.0
    if m.either_sign:
        return max(one.psi_web for one in m.both_signs)
    n = min(1, m.N_c_Ed / (m.A * m.f_y))
    near, far = (level - m.centroid_y for level in m.web_ends)
    return max(-3, n + (1 - n) * far / near) if m.sign * near > 0 else -3


@value
def web_class(m):
    """Choice: with no compression and no moment, the class is that for bending about y."""
    if m.web_compressed:
        return rank(m.c_t_web / m.epsilon, compression_limits(m))
    if m.M_z_Ed and not m.M_y_Ed:
        return 1
    return rank(m.c_t_web / m.epsilon, gradient_limits(m, m.alpha_web, m.psi_web))


@value
def flange_class(m):
    slenderness, even = m.c_t_flange / m.epsilon, m.M_y_Ed or not m.M_z_Ed
    if m.shape == "RHS":
        alpha = min(1, 0.5 + m.N_c_Ed / (4 * m.flats["top"] * m.t * m.f_y))
        psi = min(1, 2 * m.N_c_Ed / (m.A * m.f_y) - 1)
        return rank(slenderness, compression_limits(m) if even else gradient_limits(m, alpha, psi))
    first, second, third, factor = outstand_limits(m)
    if even or m.N_c_Ed:
        return rank(slenderness, (first, second, third))
    c = min(m.flats.values())
    tip = m.b - m.centroid_z if m.shape == "channel" else m.b / 2
    alpha = min(1, (m.b - m.plastic_axis_z) / c) if m.shape == "channel" else 1
    return rank(slenderness, (first / alpha, second / alpha, factor * sqrt(k_sigma_tip(1 - c / tip))))


def tube_class(m):
    bent = m.M_y_Ed or m.M_z_Ed
    third = 90
    if (bent or not m.N_c_Ed) and m.second_generation:
        third = 2520 / (5 * (2 * min(1, m.N_c_Ed / (m.A * m.f_y)) - 1) + 23)
    if m.stainless and not m.N_c_Ed and m.D <= 240:
        third = 280
    return rank(m.D / m.t / m.epsilon**2, (50, 70, third))


@value
def section_class(m):
    return tube_class(m) if m.shape == "CHS" else max(m.web_class, m.flange_class)
