"""Sizes and gross properties. The outline has its lower edge at z = 0; a channel has its back at y = 0."""

import csv
import re
from functools import cache
from math import pi, sqrt
from pathlib import Path

from . import polygons
from .member import FORMULAS, Missing, per_axis, value
from .polygons import quarter


@cache
def catalogue():
    with open(Path(__file__).parents[2] / "clauses" / "dimensions.csv", encoding="utf-8") as file:
        rows = list(csv.reader(file))[1:]
    return {row[0]: dict(zip(("h", "b", "t_w", "t_f", "r"), map(float, row[1:6]), strict=True)) for row in rows}


@value
def sizes(m):
    if "section" not in m.given:
        return m.given
    if m.section in catalogue():
        shape = "channel" if m.section.startswith(("UPE", "PFC")) else "I"
        return catalogue()[m.section] | {"shape": shape, "fabrication": "rolled"}
    names = ("D", "t") if m.section.startswith("CHS") else ("h", "b", "t")
    numbers = map(float, re.findall(r"[\d.]+", m.section))
    return dict(zip(names, numbers, strict=True)) | {"shape": "CHS" if "D" in names else "RHS"}


def size(name, otherwise=None):
    def formula(m):
        if name in m.sizes:
            return m.sizes[name]
        if otherwise is None:
            raise Missing(name)
        return otherwise(m)

    FORMULAS[name] = formula


for plain in ("shape", "fabrication", "D", "t"):
    size(plain)
size("r", lambda m: 0.0)
size("z_w", lambda m: sqrt(2) * m.given.get("a_w", 0.0))
size("h", lambda m: m.D if m.shape == "CHS" else m.given["h_w"] + m.t_f_top + m.t_f_bottom)
size("h_w", lambda m: m.h - m.t_f_top - m.t_f_bottom)
size("b", lambda m: m.D if m.shape == "CHS" else min(m.given["b_top"], m.given["b_bottom"]))
size("t_w", lambda m: m.t)
size("t_f", lambda m: m.t if m.hollow else max(m.given["t_f_top"], m.given["t_f_bottom"]))
for side in ("top", "bottom"):
    size(f"b_{side}", lambda m: m.b)
    size(f"t_f_{side}", lambda m: m.t_f)


@value
def hollow(m):
    return m.shape in ("RHS", "CHS")


@value
def unequal(m):
    return m.shape == "I" and (m.b_top, m.t_f_top) != (m.b_bottom, m.t_f_bottom)


@value
def doubly_symmetric(m):
    return not m.unequal and m.shape != "channel"


@value
def webs(m):
    return 2 if m.shape == "RHS" else 1


@value
def h_s(m):
    return m.h - (m.t_f_top + m.t_f_bottom) / 2


@value
def corner_radii(m):
    if m.fabrication == "hot-finished":
        return 1.5 * m.t, m.t
    outer = m.t * (2 if m.t <= 6 else 2.5 if m.t <= 10 else 3)
    return outer, outer - m.t


def rounded_box(half_width, low, high, r):
    y = half_width - r
    centres = [(y, high - r), (-y, high - r), (-y, low + r), (y, low + r)]
    return [point for k, centre in enumerate(centres) for point in quarter(*centre, r, k, 1)]


@value
def outline(m):
    if m.shape == "RHS":
        outer, inner = m.corner_radii
        return [rounded_box(m.b / 2, 0, m.h, outer), rounded_box(m.b / 2 - m.t, m.t, m.h - m.t, inner)[::-1]]
    share = 1 if m.shape == "channel" else 0.5
    web, low, high, r = share * m.t_w, m.t_f_bottom, m.h - m.t_f_top, m.r
    right = [(share * m.b_bottom, 0), (share * m.b_bottom, low)]
    right += (
        quarter(web + r, low + r, r, 3, -1) + quarter(web + r, high - r, r, 2, -1) if r else [(web, low), (web, high)]
    )
    right += [(share * m.b_top, high), (share * m.b_top, m.h)]
    return [right + ([(0, m.h), (0, 0)] if m.shape == "channel" else [(-y, z) for y, z in reversed(right)])]


def facing(m, i):
    return m.outline if i == "y" else polygons.transposed(m.outline)


@value
def A(m):
    return pi * m.t * (m.D - m.t) if m.shape == "CHS" else polygons.moments(m.outline)[0]


@per_axis("centroid_{}")
def centroid(m, i):
    """Where the axis i lies."""
    area, first, _ = polygons.moments(facing(m, i))
    return first / area


@per_axis("fibres_{}")
def fibres(m, i):
    if i == "y":
        return 0, m.h
    width = max(m.b_top, m.b_bottom)
    return (0, width) if m.shape == "channel" else (-width / 2, width / 2)


@per_axis("I_{}")
def second_moment(m, i):
    if m.shape == "CHS":
        return pi * (m.D**4 - (m.D - 2 * m.t) ** 4) / 64
    return polygons.moments(facing(m, i), m[f"centroid_{i}"])[2]


@per_axis("W_el_{}")
def elastic_modulus(m, i):
    reach = m.D / 2 if m.shape == "CHS" else max(abs(x - m[f"centroid_{i}"]) for x in m[f"fibres_{i}"])
    return m[f"I_{i}"] / reach


@per_axis("plastic_axis_{}")
def plastic_axis(m, i):
    symmetric = not m.unequal if i == "y" else m.shape != "channel"
    return m[f"centroid_{i}"] if symmetric else polygons.equal_area_level(facing(m, i))


@per_axis("W_pl_{}")
def plastic_modulus(m, i):
    if m.shape == "CHS":
        return (m.D**3 - (m.D - 2 * m.t) ** 3) / 6
    return polygons.plastic_modulus(facing(m, i), m[f"plastic_axis_{i}"])


@per_axis("i_{}")
def radius_of_gyration(m, i):
    return sqrt(m[f"I_{i}"] / m.A)


@value
def I_t(m):
    if m.shape == "CHS":
        return 2 * m.I_y
    if m.shape == "RHS":  # EN 10210-2
        radius = sum(m.corner_radii) / 2
        perimeter = 2 * (m.b + m.h - 2 * m.t) - 2 * radius * (4 - pi)
        enclosed = (m.b - m.t) * (m.h - m.t) - radius**2 * (4 - pi)
        return m.t**3 * perimeter / 3 + 4 * enclosed**2 * m.t / perimeter
    plates = (m.b_top * m.t_f_top**3 + m.b_bottom * m.t_f_bottom**3 + m.h_w * m.t_w**3) / 3
    if m.fabrication == "welded":
        return plates
    t_w, t_f, r = m.t_w, m.t_f, m.r  # El Darwish and Johnston
    if m.shape == "I":
        alpha = -0.042 + 0.2204 * t_w / t_f + 0.1355 * r / t_f - (0.0865 * r * t_w + 0.0725 * t_w**2) / t_f**2
        circle = ((t_f + r) ** 2 + (r + t_w / 4) * t_w) / (2 * r + t_f)
    else:
        alpha = -0.0908 + 0.2621 * t_w / t_f + 0.1231 * r / t_f - (0.0752 * r * t_w + 0.0945 * t_w**2) / t_f**2
        circle = 2 * (3 * r + t_w + t_f - sqrt(2 * (2 * r + t_w) * (2 * r + t_f)))
    return plates + 2 * max(0, alpha) * circle**4 - 0.42 * t_f**4


@value
def top_share(m):
    """The top flange's share of the flanges' minor-axis stiffness."""
    top, bottom = m.t_f_top * m.b_top**3, m.t_f_bottom * m.b_bottom**3
    return top / (top + bottom)


@value
def I_w(m):
    if m.hollow:
        return 0.0
    if m.shape == "I":
        return m.top_share * (1 - m.top_share) * m.I_z * m.h_s**2
    flange, web = (m.b - m.t_w / 2) * m.t_f, m.h_s * m.t_w
    return flange * (m.b - m.t_w / 2) ** 2 * m.h_s**2 * (3 * flange + 2 * web) / (12 * (6 * flange + web))


@value
def y_0(m):
    if m.shape != "channel":
        return 0.0
    b = m.b - m.t_w / 2
    return 3 * b**2 * m.t_f / (6 * b * m.t_f + m.h_s * m.t_w) + m.centroid_z - m.t_w / 2


@value
def shear_centre_height(m):
    return m.t_f_bottom / 2 + m.top_share * m.h_s - m.centroid_y if m.unequal else 0.0


@value
def z_j(m):
    """Positive where the stiffer flange is compressed."""
    if not m.unequal:
        return 0.0
    levels = [z - m.centroid_y for z in (0, m.t_f_bottom, m.h - m.t_f_top, m.h)]
    integral = sum(
        width**3 / 24 * (high**2 - low**2) + width * (high**4 - low**4) / 4
        for width, low, high in zip((m.b_bottom, m.t_w, m.b_top), levels, levels[1:], strict=False)
    )
    return m.sign * (m.shear_centre_height - integral / (2 * m.I_y))
