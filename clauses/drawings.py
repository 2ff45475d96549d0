"""The section as reports draw it, from the sizes that the rules hold."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from eurorules.reports.drawing import Corner, Drawing

_Size = Callable[[str], float]
# From a corner to the middle of its fillet, along each edge, for a radius of 1.
_FILLET = 1 - math.sqrt(0.5)


def draw_section(drawing: Drawing, value: Callable[[str], float | str | None]) -> bool:
    """`value` gives any name's value in mm, or None. Returns whether the member has all the sizes for a drawing."""

    def size(name: str) -> float:
        if not isinstance(found := value(name), float):
            raise LookupError(name)
        return found

    try:
        {"I": _i_section, "channel": _channel, "RHS": _rectangular, "CHS": _circular}[str(value("shape"))](
            drawing, size
        )
    except LookupError:
        return False
    return True


def _junction(x: float, y: float, flange: int, size: _Size) -> list[Corner]:
    """Where the web's right face meets the top (1) or bottom (-1) flange, going down."""
    leg = size("z_w")
    return [(x + leg, y, 0.0), (x, y - flange * leg, 0.0)][::flange] if leg else [(x, y, size("r"))]


def _junction_note(drawing: Drawing, x: float, y: float, right: float, size: _Size) -> None:
    if leg := size("z_w"):
        drawing.note((x + leg / 2, y - leg / 2), right, "z_w", round(leg, 1), 1.6)
    elif r := size("r"):
        drawing.note((x + _FILLET * r, y - _FILLET * r), right, "r", r, 1.6)


def _i_section(drawing: Drawing, size: _Size) -> None:
    h, web = size("h"), size("t_w") / 2
    top, bottom, t_top, t_bottom = size("b_top") / 2, size("b_bottom") / 2, size("t_f_top"), size("t_f_bottom")
    right, equal = max(top, bottom), top == bottom and t_top == t_bottom
    half: list[Corner] = [
        *[(top, h, 0.0), (top, h - t_top, 0.0), *_junction(web, h - t_top, 1, size)],
        *[*_junction(web, t_bottom, -1, size), (bottom, t_bottom, 0.0), (bottom, 0.0, 0.0)],
    ]
    centroid = h / 2 if equal else size("z_c")
    drawing.extent(-right, 0, right, h)
    drawing.solid([*half, *((-x, y, r) for x, y, r in reversed(half))])
    drawing.axis((-right, centroid), (right, centroid), "y")
    drawing.axis((0, h), (0, 0), "z")
    drawing.height(0, h, -right, "h")
    drawing.width(-top, top, h, "b" if equal else "b_top")
    drawing.note((top, h - t_top / 2), right, "t_f" if equal else "t_f_top", t_top)
    drawing.note((web, centroid - 0.2 * h if centroid > 0.45 * h else centroid + 0.2 * h), right, "t_w", 2 * web)
    _junction_note(drawing, web, h - t_top, right, size)
    if not equal:
        drawing.width(-bottom, bottom, 0, "b_bottom", above=False)
        drawing.note((bottom, t_bottom / 2), right, "t_f_bot", t_bottom)


def _channel(drawing: Drawing, size: _Size) -> None:
    h, b, t_w, t_f, centroid = map(size, ("h", "b", "t_w", "t_f", "y_c"))
    upper = [(0.0, h, 0.0), (b, h, 0.0), (b, h - t_f, 0.0), *_junction(t_w, h - t_f, 1, size)]
    drawing.extent(0, 0, b, h)
    drawing.solid([*upper, *((x, h - y, r) for x, y, r in reversed(upper))])
    drawing.axis((0, h / 2), (b, h / 2), "y")
    drawing.axis((centroid, h), (centroid, 0), "z")
    drawing.height(0, h, 0, "h")
    drawing.width(0, b, h, "b")
    drawing.note((b, h - t_f / 2), b, "t_f", t_f)
    drawing.note((t_w, 0.3 * h), b, "t_w", t_w)
    _junction_note(drawing, t_w, h - t_f, b, size)


def _tube(drawing: Drawing, b: float, h: float, t: float, outer: float, inner: float) -> None:
    def box(x: float, y: float, radius: float) -> list[Corner]:
        return [(across * x, up * y, min(radius, x, y)) for across, up in ((1, 1), (1, -1), (-1, -1), (-1, 1))]

    drawing.extent(-b / 2, -h / 2, b / 2, h / 2)
    drawing.solid(box(b / 2, h / 2, outer), box(b / 2 - t, h / 2 - t, inner))
    drawing.axis((-b / 2, 0), (b / 2, 0), "y")
    drawing.axis((0, h / 2), (0, -h / 2), "z")


def _rectangular(drawing: Drawing, size: _Size) -> None:
    h, b, t, r_o, r_i = map(size, ("h", "b", "t", "r_o", "r_i"))
    _tube(drawing, b, h, t, r_o, r_i)
    drawing.height(-h / 2, h / 2, -b / 2, "h")
    drawing.width(-b / 2, b / 2, h / 2, "b")
    drawing.note((b / 2 - t / 2, -h / 4), b / 2, "t", t)
    drawing.note((b / 2 - _FILLET * r_o, h / 2 - _FILLET * r_o), b / 2, "r_o", r_o)


def _circular(drawing: Drawing, size: _Size) -> None:
    diameter, t = size("D"), size("t")
    _tube(drawing, diameter, diameter, t, diameter, diameter)
    drawing.width(-diameter / 2, diameter / 2, diameter / 2, "D")
    wall = (diameter - t) / 2 * math.sqrt(0.5)
    drawing.note((wall, -wall), diameter / 2, "t", t)
