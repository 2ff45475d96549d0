"""The moment diagram, and the factors that follow from its shape."""

from math import sqrt

from .member import FORMULAS, Missing, Outside, per_axis, value

SN003 = (2.55, 2.57, 2.33, 2.05, 1.77, 1.52, 1.31, 1.14, 1.0)  # psi from -1 to 1
ENV_C3 = (0, 0.366, 0.676, 0.855, 0.939, 0.977, 0.992, 0.998, 1.0)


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
    if {"M_y_1", "M_y_2", "M_y_span"} & set(m.given):
        return sorted((m.given.get("M_y_1", 0.0), m.given.get("M_y_2", 0.0)), key=abs, reverse=True)
    return [m.given.get("M_y_Ed", 0.0), m.given.get("M_y_Ed", 0.0) * m.given.get("psi_y", 1.0)]


@value
def free_moment(m):
    """What the transverse load adds at mid-span."""
    return m.M_y_span - sum(m.ends) / 2 if "M_y_span" in m.given else 0.0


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
def reversed_moment(m):
    """The largest moment of the other sign."""
    return max(0, *(-m.sign * moment for moment in m.extremes))


@value
def whole_member(m):
    """Whether the member's diagram is also that of the segment between lateral restraints."""
    return "psi_LT" not in m.given and ("L_LT" not in m.given or m.given.get("L") == m.L_LT)


@value
def psi_LT(m):
    return m.psi_y if m.whole_member else 1.0


@value
def loaded_segment(m):
    return m.whole_member and m.free_moment != 0


@value
def simple_span(m):
    return m.loaded_segment and m.ends[0] == 0


@value
def C1(m):
    if not m.loaded_segment:
        return along_psi(SN003, m.psi_LT)
    if m.simple_span:
        return 1.127 if m.load_y == "uniform" else 1.348
    a, b, c = (moment_at(m, x) / m.M_y_Ed for x in (0.25, 0.5, 0.75))
    return min(2.5, 4 / sqrt(1 + 4 * a * a + 7 * b * b + 4 * c * c))  # Wong and Driver


@value
def C2(m):
    if "load_y" not in m.given:
        raise Missing("load_y")
    if m.loaded_segment and not m.simple_span:
        raise Outside("C2 under end moments and a transverse load")
    return 0.454 if m.load_y == "uniform" else 0.630


@value
def C3(m):
    if m.reversed_moment:
        raise Outside("unequal flanges under moments of both signs")
    if m.loaded_segment:
        return 0.525 if m.load_y == "uniform" else 0.411
    return along_psi(ENV_C3, m.psi_LT)


@value
def k_c(m):
    if m.annex == "UK":
        return 1 / sqrt(m.C1)
    if not m.loaded_segment:
        return 1 / (1.33 - 0.33 * m.psi_LT)
    return (0.94 if m.load_y == "uniform" else 0.86) if m.simple_span else 1.0


@value
def f_M(m):
    if not m.loaded_segment:
        return 1.25 - 0.1 * m.psi_LT - 0.15 * m.psi_LT**2
    uniform = m.load_y == "uniform"
    if m.simple_span:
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
    factor = table_B_3(m) if i == "y" and m.free_moment else linear_C_m(m[f"psi_{i}"])
    return max(factor, 0.9) if m[f"sways_{i}"] else factor


@value
def C_mLT_B(m):
    return table_B_3(m) if m.loaded_segment else linear_C_m(m.psi_LT)
