"""Integrals over a polygon of (y, z) corners, anticlockwise. A hole is a clockwise loop."""

from math import cos, pi, sin, sqrt

ARC_STEPS = 12


def quarter(y, z, radius, start, turn):
    """Corners along a quarter circle about (y, z). `start` and `turn` (1 or -1) count right angles."""
    step = pi / 2 / ARC_STEPS
    # The inner corners stand just outside the circle, so that the sector keeps its area.
    inner = ARC_STEPS - 2
    swell = (sqrt(1 + inner * ARC_STEPS * step / sin(step)) - 1) / inner
    points = []
    for k in range(ARC_STEPS + 1):
        reach = radius * (swell if 0 < k < ARC_STEPS else 1)
        angle = start * pi / 2 + turn * k * step
        points.append((y + reach * cos(angle), z + reach * sin(angle)))
    return points


def edges(loops):
    for loop in loops:
        yield from zip(loop, loop[1:] + loop[:1], strict=True)


def transposed(loops):
    return [[(z, y) for y, z in reversed(loop)] for loop in loops]


def moments(loops, level=0.0):
    """Area, and first and second moments about z = level."""
    area = first = second = 0.0
    for (y1, z1), (y2, z2) in edges(loops):
        z1, z2 = z1 - level, z2 - level
        cross = y1 * z2 - y2 * z1
        area += cross / 2
        first += cross * (z1 + z2) / 6
        second += cross * (z1 * z1 + z1 * z2 + z2 * z2) / 12
    return area, first, second


def above(loops, level):
    kept = []
    for loop in loops:
        points = []
        for (y1, z1), (y2, z2) in edges([loop]):
            if z1 >= level:
                points.append((y1, z1))
            if (z1 >= level) != (z2 >= level):
                points.append((y1 + (y2 - y1) * (level - z1) / (z2 - z1), level))
        kept.append(points)
    return kept


def bisect(too_low, low, high, steps=40):
    for _ in range(steps):
        middle = (low + high) / 2
        low, high = (middle, high) if too_low(middle) else (low, middle)
    return (low + high) / 2


def equal_area_level(loops):
    half = moments(loops)[0] / 2
    levels = [z for _, z in loops[0]]
    return bisect(lambda level: moments(above(loops, level))[0] > half, min(levels), max(levels), steps=24)


def plastic_modulus(loops, level):
    return 2 * moments(above(loops, level), level)[1] - moments(loops, level)[1]
