"""The moment diagram, and the factors that follow from its shape."""

from math import dist, sqrt

from .member import FORMULAS, per_axis, value

DIAGRAM = ("M_y_Ed", "M_y_1", "M_y_2", "M_y_span", "load_y", "psi_y")
SN003 = (2.55, 2.57, 2.33, 2.05, 1.77, 1.52, 1.31, 1.14, 1.0)  # psi from -1 to 1
ENV_C3 = (0, 0.366, 0.676, 0.855, 0.939, 0.977, 0.992, 0.998, 1.0)
# C1, C2 and k_c
BEAMS = {
    ("pinned", "uniform"): (1.127, 0.454, 0.94),
    ("pinned", "point"): (1.348, 0.630, 0.86),
    ("fixed", "uniform"): (2.578, 1.554, 0.90),
    ("fixed", "point"): (1.683, 1.645, 0.77),
    ("propped", "uniform"): (None, None, 0.91),
    ("propped", "point"): (None, None, 0.82),
}


def along_psi(row, psi):
    place = (psi + 1) * 4
    k = min(int(place), 7)
    return row[k] + (row[k + 1] - row[k]) * (place - k)


def length(name):
    FORMULAS[name] = lambda m: m.L


for each in ("L_cr_y", "L_cr_z", "L_cr_T", "L_LT"):
    length(each)


@value
def ends(m):
    """The end moments, the larger first."""
    if {"M_y_1", "M_y_2", "M_y_span", "load_y"} & set(m.given):
        return sorted((m.given.get("M_y_1", 0.0), m.given.get("M_y_2", 0.0)), key=abs, reverse=True)
    return [m.given.get("M_y_Ed", 0.0), m.given.get("M_y_Ed", 0.0) * m.given.get("psi_y", 1.0)]


@value
def M_y_span(m):
    return m.given["M_y_Ed"] if "load_y" in m.given else sum(m.ends) / 2


@value
def free_moment(m):
    """What the transverse load adds at mid-span."""
    return m.M_y_span - sum(m.ends) / 2


def moment_at(m, x):
    bulge = 0 if not m.free_moment else 4 * x * (1 - x) if m.load_y == "uniform" else 2 * min(x, 1 - x)
    return m.ends[0] * (1 - x) + m.ends[1] * x + m.free_moment * bulge


@value
def extremes(m):
    places = [0, 0.5, 1]
    if m.free_moment and m.load_y == "uniform":
        places.append(min(1, max(0, 0.5 + (m.ends[1] - m.ends[0]) / (8 * m.free_moment))))
    return [moment_at(m, x) for x in places]


@value
def M_y_Ed(m):
    return max(m.extremes, key=abs)


@value
def psi_y(m):
    return m.ends[1] / m.ends[0] if m.ends[0] else 1.0


@value
def sign(m):
    return -1 if m.M_y_Ed < 0 else 1


@value
def compressed_side(m):
    return "top" if m.sign > 0 else "bottom"


@value
def reversal(m):
    """The largest moment of the other sign, as a share."""
    return max(0, -m.psi_LT * (not m.loaded_segment), *(-moment / m.M_y_Ed for moment in m.extremes))


@value
def either_sign(m):
    """Choice: where the moment reverses, its whole size counts on either of two unequal flanges."""
    return m.unequal and (not m.M_y_Ed or m.reversal > 0)


@value
def both_signs(m):
    size = abs(m.M_y_Ed) or 1.0
    return [m.but(without=(*DIAGRAM, "psi_LT"), M_y_Ed=moment, beta_ult=m.beta_ult) for moment in (size, -size)]


@value
def unbraced(m):
    return "L_LT" not in m.given or m.given.get("L") == m.L_LT


@value
def whole_member(m):
    """Whether the member's diagram is also that of the segment between lateral restraints."""
    return m.unbraced and "psi_LT" not in m.given


@value
def psi_LT(m):
    return m.psi_y if m.whole_member else 1.0


@value
def loaded_segment(m):
    return m.whole_member and m.free_moment != 0


@value
def supports(m):
    """Which of the tabulated beams has this diagram, if any."""
    if not m.loaded_segment:
        return None
    fixed, propped = (2 / 3, 1) if m.load_y == "uniform" else (1 / 2, 3 / 4)
    shares = [-moment / m.free_moment for moment in m.ends]
    beams = {"pinned": (0, 0), "fixed": (fixed, fixed), "propped": (propped, 0)}
    return next((name for name, ends in beams.items() if dist(shares, ends) < 1e-6), None)


@value
def C1(m):
    if not m.loaded_segment:
        return along_psi(SN003, m.psi_LT)
    if m.supports in ("pinned", "fixed"):
        return BEAMS[m.supports, m.load_y][0]
    a, b, c = (moment_at(m, x) / m.M_y_Ed for x in (0.25, 0.5, 0.75))
    return min(2.5, 4 / sqrt(1 + 4 * a * a + 7 * b * b + 4 * c * c))  # Wong and Driver


@value
def harmful_height(m):
    """Choice: a negative span moment may be uplift, and then no height helps."""
    return abs(m.z_g) if m.free_moment < 0 else m.z_g


@value
def C2(m):
    if m.supports in ("pinned", "fixed"):
        helps_fixed_beam = (m.supports, m.load_y) == ("fixed", "point") and m.harmful_height <= 0
        return 1.267 if helps_fixed_beam else BEAMS[m.supports, m.load_y][1]
    # Choice: an estimate, which the tests hold against the Ritz solution.
    if m.harmful_height <= 0:
        return 0.0
    share = (0.41 if m.load_y == "uniform" else 0.49) * abs(m.free_moment / m.M_y_Ed)
    return m.C1 * max(share, 0 if m.unbraced else BEAMS["pinned", m.load_y][1])


@value
def C3(m):
    tabulated = m.supports == "pinned" if m.loaded_segment else True
    if m.reversal or not tabulated or not (m.C1 == 1 or 0.1 <= m.top_share <= 0.9):
        return -m.C1 * m.reversal if m.z_j > 0 else m.C1  # Choice: a bound, held against the Ritz solution
    if m.loaded_segment:
        return 0.525 if m.load_y == "uniform" else 0.411
    return along_psi(ENV_C3, m.psi_LT)


@value
def k_c(m):
    if m.annex == "UK":
        return min(1, 1 / sqrt(m.C1))
    if not m.loaded_segment:
        return 1 / (1.33 - 0.33 * m.psi_LT)
    return BEAMS[m.supports, m.load_y][2] if m.supports else 1.0


@value
def f_M(m):
    if not m.loaded_segment:
        return 1.25 - 0.1 * m.psi_LT - 0.15 * m.psi_LT**2
    uniform = m.load_y == "uniform"
    if m.supports == "pinned":
        return 1.05 if uniform else 1.10
    r = -m.free_moment / m.ends[0]
    if r > 0 and m.ends[0] == m.ends[1]:
        if uniform:
            return 1 + 1.35 * r - 0.33 * r**3 if r < 2 else 1.05
        return 1 + 1.25 * r - 0.30 * r**3 if r < 2 else 1.10
    if r > 0 and m.ends[1] == 0:
        if uniform:
            return 1.25 + 0.5 * r**2 - 0.275 * r**4 if r < 1.47 else 1.05
        return 1.25 + 0.325 * r**2 - 0.175 * r**4 if r < 1.5 else 1.10
    return 1.0


def linear_C_m(psi):
    return max(0.4, 0.6 + 0.4 * psi)


def table_B_3(m):
    psi, uniform = m.psi_y, m.load_y == "uniform"
    if abs(m.M_y_span) > abs(m.ends[0]):
        a_h = m.ends[0] / m.M_y_span
        a_h *= 1 + 2 * psi if a_h < 0 and psi < 0 else 1
        return 0.95 + 0.05 * a_h if uniform else 0.9 + 0.1 * a_h
    a_s = m.M_y_span / m.ends[0]
    if a_s >= 0:
        return max(0.4, 0.2 + 0.8 * a_s)
    return max(0.4, (0.1 * (1 - min(psi, 0)) if uniform else -0.2 * min(psi, 0)) - 0.8 * a_s)


@per_axis("sways_{}")
def sways(m, i):
    if f"sway_{i}" in m.given:
        return m[f"sway_{i}"] == "yes"
    return "L" in m.given and m[f"L_cr_{i}"] > m.L


@per_axis("C_m{}_B")
def equivalent_moment(m, i):
    return table_B_3(m) if i == "y" and m.free_moment else linear_C_m(m[f"psi_{i}"])


def with_sway(m, i, factor):
    return max(factor, 0.9) if m[f"sways_{i}"] else factor


@value
def C_mLT_B(m):
    return table_B_3(m) if m.loaded_segment else linear_C_m(m.psi_LT)
