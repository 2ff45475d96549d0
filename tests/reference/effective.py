"""Effective sections (EN 1993-1-5, 3 and 4): the gross section less rectangular strips.

A strip is (area, level, depth): its centre and its extent, measured across the axis of bending.
"""

from math import sqrt

from .member import Outside, per_axis, value


def k_sigma_internal(psi):
    psi = max(psi, -3)
    if psi > 0:
        return 8.2 / (1.05 + psi)
    if abs(psi + 1) < 1e-9:
        return 23.9
    return 7.81 - 6.29 * psi + 9.78 * psi**2 if psi > -1 else 5.98 * (1 - psi) ** 2


def k_sigma_tip(psi):
    psi = max(psi, -3)
    return 0.57 - 0.21 * psi + 0.07 * psi**2


def k_sigma_root(psi):
    psi = max(psi, -1)
    return 0.578 / (psi + 0.34) if psi > 0 else 1.7 - 5 * psi + 17.1 * psi**2


def plate_slenderness(m, c_t, k_sigma):
    return c_t / (28.4 * m.epsilon * sqrt(k_sigma))


def winter(slenderness, p, q):
    return 1.0 if slenderness <= (p + sqrt(p * p - 4 * q)) / 2 else p / slenderness - q / slenderness**2


def rho_internal(m, c_t, psi):
    slenderness = plate_slenderness(m, c_t, k_sigma_internal(psi))
    if m.stainless:
        return winter(slenderness, 0.772, 0.079 if m.amended else 0.125)
    return winter(slenderness, 1, 0.055 * (3 + max(psi, -3)))


def rho_outstand(m, c_t, k_sigma):
    return winter(plate_slenderness(m, c_t, k_sigma), 1, 0.242 if m.stainless and not m.amended else 0.188)


@value
def lambda_p_flange(m):
    return plate_slenderness(m, m.c_t_flange, 4 if m.shape == "RHS" else 0.43)


@value
def rho_flange(m):
    return rho_internal(m, m.c_t_flange, 1) if m.shape == "RHS" else rho_outstand(m, m.c_t_flange, 0.43)


def lost_width(m, side):
    """Of a whole flange in uniform compression."""
    c, t = m.flats[side], m[f"t_f_{side}"]
    rho = rho_internal(m, c / t, 1) if m.shape == "RHS" else rho_outstand(m, c / t, 0.43)
    return (1 - rho) * c * (2 if m.shape == "I" else 1)


def flange_strip(m, side, width):
    t = m[f"t_f_{side}"]
    return width * t, (m.h - t / 2 if side == "top" else t / 2), t


def internal_strips(m, near, far, axis, t, count):
    """What `count` plates lose, whose flats run from the compressed end `near` to `far`."""
    c, towards = abs(near - far), 1 if far > near else -1
    if (axis - near) * towards <= 0:
        return []
    psi = (far - axis) / (near - axis)
    rho = rho_internal(m, c / t, psi)
    compressed = c if psi >= 0 else c / (1 - psi)
    first = rho * compressed * (2 / (5 - psi) if psi >= 0 else 0.4)
    gap = (1 - rho) * compressed
    return [(count * gap * t, near + towards * (first + gap / 2), gap)]


def remainder(m, i, strips):
    """Area, axis and second moment of what the strips leave."""
    gross = m[f"centroid_{i}"]
    area = m.A - sum(a for a, _, _ in strips)
    shift = -sum(a * (level - gross) for a, level, _ in strips) / area
    inertia = m[f"I_{i}"] - sum(a * ((level - gross) ** 2 + depth**2 / 12) for a, level, depth in strips)
    return area, gross + shift, inertia - area * shift**2


def modulus(m, i, strips):
    _, axis, inertia = remainder(m, i, strips)
    return inertia / max(abs(fibre - axis) for fibre in m[f"fibres_{i}"])


@value
def web_loss_in_compression(m):
    return m.webs * (1 - rho_internal(m, m.c_t_web, 1)) * m.c_web * m.t_w


@value
def compression_strips(m):
    flanges = [flange_strip(m, side, lost_width(m, side)) for side in ("top", "bottom")]
    return [*flanges, (m.web_loss_in_compression, sum(m.web_ends) / 2, 0)]


def tube_share(m, limit, power):
    """Only the 2022 edition has an effective tube."""
    slenderness = m.D / m.t / m.epsilon**2
    if not m.second_generation or slenderness > 240:
        raise Outside("a class 4 tube")
    return min(1, (limit / slenderness) ** power)


@value
def A_eff(m):
    if m.shape == "CHS":
        return m.A * tube_share(m, 90, 0.5)
    return m.A - sum(area for area, _, _ in m.compression_strips)


@value
def shift_y(m):
    """Of the centroid, upwards."""
    return remainder(m, "y", m.compression_strips)[1] - m.centroid_y


@value
def shift_z(m):
    if m.shape != "channel":
        return 0.0
    tip = lost_width(m, "top")
    strips = [(2 * tip * m.t_f, m.b - tip / 2, 0), (m.web_loss_in_compression, m.t_w / 2, 0)]
    return remainder(m, "z", strips)[1] - m.centroid_z


@per_axis("e_N_{}")
def eccentricity(m, i):
    return 0.0 if m.doubly_symmetric or (i == "y" and not m.unequal) else m[f"shift_{i}"]


@value
def bending_strips_y(m):
    strips = []
    for side in ("top", "bottom"):
        left = m[f"b_{side}"] - (lost_width(m, side) if side == m.compressed_side else 0)
        strips.append(flange_strip(m, side, m[f"b_{side}"] - m.beta_ult * left))
    return strips + internal_strips(m, *m.web_ends, remainder(m, "y", strips)[1], m.t_w, m.webs)


def tip_strip(m, side, tip, axis):
    c, t = m.flats[side], m[f"t_f_{side}"]
    psi = (tip - c - axis) / (tip - axis)
    gap = (1 - rho_outstand(m, c / t, k_sigma_tip(psi))) * (c if psi >= 0 else c / (1 - psi))
    return gap * t, tip - gap / 2, gap


def channel_with_web_compressed(m):
    strips = [(m.web_loss_in_compression, m.t_w / 2, m.t_w)]
    c, axis = m.flats["top"], remainder(m, "z", strips)[1]
    compressed = axis - (m.b - c)
    if compressed > 0:
        gap = (1 - rho_outstand(m, c / m.t_f, k_sigma_root(1 - c / compressed))) * compressed
        strips.append((2 * gap * m.t_f, axis - gap / 2, gap))
    return strips


@value
def bending_strips_z(m):
    if m.shape == "I":
        return [tip_strip(m, side, m[f"b_{side}"] / 2, 0) for side in ("top", "bottom")]
    if m.shape == "RHS":
        strips = [(m.web_loss_in_compression / 2, (m.b - m.t) / 2, m.t)]
        half = m.flats["top"] / 2
        return strips + internal_strips(m, half, -half, remainder(m, "z", strips)[1], m.t, 2)
    return min(channel_strips(m), key=lambda strips: modulus(m, "z", strips))


def channel_strips(m):
    """Choice: the sign of M_z says nothing of a channel's side, so the weaker one counts."""
    return [tip_strip(m, side, m.b, m.centroid_z) for side in ("top", "bottom")], channel_with_web_compressed(m)


@per_axis("I_eff_{}")
def effective_second_moment(m, i):
    if (m.shape, i) == ("channel", "z"):
        return min(remainder(m, i, strips)[2] for strips in channel_strips(m))
    return remainder(m, i, m[f"bending_strips_{i}"])[2]


@per_axis("W_eff_{}")
def effective_modulus(m, i):
    if m.shape == "CHS":
        return m.W_el_y * tube_share(m, 140, 0.25)
    return modulus(m, i, m[f"bending_strips_{i}"])


@value
def beta_ult(m):
    """The share of a flange's area that shear lag leaves at the ultimate limit state, (3.5)."""
    if m.shape == "CHS" or not {"L", "L_e"} & set(m.given):
        return 1.0
    b_0 = m.b / 2 - m.t if m.hollow else (max(m.b_top, m.b_bottom) - m.t_w) / (2 if m.shape == "I" else 1)
    kappa = b_0 / m.given.get("L_e", m.given.get("L"))
    hogging = m.M_y_Ed < 0 if "L_e" in m.given else m.M_y_Ed * m.free_moment < 0
    # Choice: unless L_e is given, a rolled or hollow section in sagging is spared up to a tenth.
    if kappa <= (0.02 if "L_e" in m.given or m.fabrication == "welded" or hogging else 0.1):
        return 1.0
    if hogging:
        beta = 1 / (1 + 6 * (kappa - 1 / (2500 * kappa)) + 1.6 * kappa**2) if kappa <= 0.7 else 1 / (8.6 * kappa)
    else:
        beta = 1 / (1 + 6.4 * kappa**2) if kappa <= 0.7 else 1 / (5.9 * kappa)
    return max(beta**kappa, beta)
