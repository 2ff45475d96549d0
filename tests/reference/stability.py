"""The exact elastic factor for buckling out of plane, between fork supports, by Ritz's method with sine waves.

The standards give no M_cr. This shows how near the closed formulas come, and on which side.
"""

from math import cos, pi, sin, sqrt

from .diagram import moment_at
from .polygons import bisect

WAVES = 8
POINTS = [(k + 0.5) / 60 for k in range(60)]


def positive_definite(matrix):
    rows = []
    for i, row in enumerate(matrix):
        rows.append([])
        for j in range(i + 1):
            rest = row[j] - sum(rows[i][k] * rows[j][k] for k in range(j))
            if i == j and rest <= 0:
                return False
            rows[i].append(sqrt(rest) if i == j else rest / rows[j][j])
    return True


def critical_factor(m):
    """On N_c_Ed and the whole moment diagram together. The unknowns are the waves of sway, then those of twist."""
    L, N, offset = m.L, m.N_c_Ed, m.shear_centre_height
    moments = [moment_at(m, x) for x in POINTS]
    elastic = [0.0] * (2 * WAVES)
    geometric = [[0.0] * (2 * WAVES) for _ in elastic]
    for i in range(WAVES):
        a, twist = (i + 1) * pi, WAVES + i
        elastic[i] = m.E * m.I_z * (a / L) ** 4
        elastic[twist] = m.E * m.I_w * (a / L) ** 4 + m.G * m.I_t * (a / L) ** 2
        geometric[i][i] = N * (a / L) ** 2
        geometric[twist][twist] = N * (m.i_0 * a / L) ** 2
        for j in range(WAVES):
            b, own = (j + 1) * pi, i == j
            sines = 2 * sum(M * sin(a * x) * sin(b * x) for M, x in zip(moments, POINTS, strict=True)) / len(POINTS)
            cosines = 2 * sum(M * cos(a * x) * cos(b * x) for M, x in zip(moments, POINTS, strict=True)) / len(POINTS)
            geometric[twist][j] = geometric[j][twist] = (sines - own * N * offset) * (b / L) ** 2
            geometric[twist][WAVES + j] -= 2 * m.sign * m.z_j * cosines * a * b / L**2
            if m.free_moment:
                shape = own if m.load_y == "uniform" else sin(a / 2) * sin(b / 2)
                geometric[twist][WAVES + j] += 8 * m.free_moment / L**2 * m.z_g * shape

    def stable(factor):
        return positive_definite(
            [[(i == j) * elastic[i] - factor * x for j, x in enumerate(row)] for i, row in enumerate(geometric)]
        )

    high = 1.0
    while stable(high):
        high *= 2
    return bisect(stable, 0, high, steps=24)
