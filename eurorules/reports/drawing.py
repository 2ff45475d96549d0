"""A dimensioned drawing, as SVG. Coordinates are in mm, x to the right and y upwards."""

from __future__ import annotations

import math
from collections.abc import Sequence
from xml.sax.saxutils import escape

from ..units.numbers import rounded

Point = tuple[float, float]
# A corner, and the radius that it is rounded to.
Corner = tuple[float, float, float]

_WIDTH, _HEIGHT = 260, 216
_MARGIN_X, _MARGIN_Y = 56, 38
_INK, _THIN = "#1c2733", "#5b6775"


class Drawing:
    """Call `extent` first. Lettering keeps its size whatever the scale."""

    def __init__(self) -> None:
        self._parts: list[str] = []
        self._scale, self._centre = 1.0, (0.0, 0.0)

    def extent(self, left: float, bottom: float, right: float, top: float) -> None:
        self._scale = min((_WIDTH - 2 * _MARGIN_X) / (right - left), (_HEIGHT - 2 * _MARGIN_Y) / (top - bottom))
        self._centre = ((left + right) / 2, (bottom + top) / 2)

    def _at(self, x: float, y: float) -> Point:
        return _WIDTH / 2 + (x - self._centre[0]) * self._scale, _HEIGHT / 2 - (y - self._centre[1]) * self._scale

    def solid(self, *outlines: Sequence[Corner]) -> None:
        """The first outline, less those within it. A rounded corner is a right angle."""
        path = ""
        for outline in outlines:
            points = [self._at(x, y) for x, y, _ in outline]
            for index, point in enumerate(points):
                before, after = points[index - 1], points[(index + 1) % len(points)]
                radius = outline[index][2] * self._scale
                path += ("L" if index else "M") + _pair(_towards(point, before, radius))
                if radius:
                    turn = (point[0] - before[0]) * (after[1] - point[1]) - (point[1] - before[1]) * (
                        after[0] - point[0]
                    )
                    path += f"A{_pair((radius, radius))} 0 0 {int(turn > 0)} {_pair(_towards(point, after, radius))}"
            path += "Z"
        style = f'fill="#c9d6e4" fill-rule="evenodd" stroke="{_INK}" stroke-width=".8" stroke-linejoin="round"'
        self._parts.append(f'<path d="{path}" {style}/>')

    def axis(self, start: Point, end: Point, name: str) -> None:
        """A chain line that runs on past both points, named beyond `end`."""
        first, last = self._at(*start), self._at(*end)
        self._line(_towards(first, last, -7), _towards(last, first, -9), 'stroke-dasharray="8 2 1.5 2"')
        x, y = _towards(last, first, -15)
        self._text((x, y + 3), escape(name), "middle")

    def width(self, left: float, right: float, y: float, name: str, above: bool = True) -> None:
        (x1, edge), (x2, _) = self._at(left, y), self._at(right, y)
        away = -1 if above else 1
        level = edge + away * (14 if above else 24)
        for x in (x1, x2):
            self._line((x, edge + 2.5 * away), (x, level + 3 * away))
        self._measure((x1, level), (x2, level))
        self._text(((x1 + x2) / 2, level + (-5.5 if above else 11)), _label(name, right - left), "middle")

    def height(self, bottom: float, top: float, x: float, name: str) -> None:
        """Set off to the left of `x`."""
        (edge, y1), (_, y2) = self._at(x, bottom), self._at(x, top)
        for y in (y1, y2):
            self._line((edge - 2.5, y), (edge - 21, y))
        self._measure((edge - 18, y1), (edge - 18, y2))
        self._text((edge - 23, (y1 + y2) / 2), _label(name, top - bottom), "middle", upright=False)

    def note(self, point: Point, x: float, name: str, size: float, drop: float = 0) -> None:
        """A leader from the point to a size that is written right of `x`, `drop` lines lower."""
        start, edge = self._at(*point), self._at(x, 0)[0]
        end = (edge + 9, start[1] + 11 * drop)
        self._line(start, end)
        self._parts.append(f'<circle cx="{start[0]:.2f}" cy="{start[1]:.2f}" r="1.1" fill="{_INK}"/>')
        self._text((end[0] + 2, end[1] + 3), _label(name, size), "start")

    def _measure(self, start: Point, end: Point) -> None:
        self._line(start, end)
        for x, y in (start, end):
            self._line((x - 2.2, y + 2.2), (x + 2.2, y - 2.2), width=0.9)

    def _line(self, start: Point, end: Point, style: str = "", width: float = 0.45) -> None:
        self._parts.append(f'<path d="M{_pair(start)}L{_pair(end)}" stroke="{_THIN}" stroke-width="{width}" {style}/>')

    def _text(self, point: Point, markup: str, anchor: str, upright: bool = True) -> None:
        place = f"translate({_pair(point)})" + ("" if upright else " rotate(-90)")
        self._parts.append(f'<text transform="{place}" text-anchor="{anchor}">{markup}</text>')

    def svg(self) -> str:
        font = f'font-family="Inter, Helvetica, Arial, sans-serif" font-size="8.5" fill="{_INK}"'
        frame = f'xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}"'
        return f"<svg {frame} {font}>{''.join(self._parts)}</svg>"


def _towards(start: Point, end: Point, distance: float) -> Point:
    share = distance / (math.dist(start, end) or 1)
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def _pair(point: Point) -> str:
    return f"{point[0]:.2f} {point[1]:.2f}"


def _label(name: str, size: float) -> str:
    letter, _, subscript = escape(name).partition("_")
    if not subscript:
        return f"{letter} = {rounded(size, 5)}"
    below = f'<tspan dy="2" font-size="6.5">{subscript.replace("_", ",")}</tspan>'
    return f'{letter}{below}<tspan dy="-2">\xa0= {rounded(size, 5)}</tspan>'
