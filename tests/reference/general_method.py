"""The general method (6.3.4), for sections with one axis of symmetry."""

from math import sqrt

from .buckling import chi
from .diagram import with_sway
from .member import Outside, clamp, value
from .polygons import bisect


@value
def alpha_ult_k(m):
    """Choice: the factor at which (6.61) reaches 1 with no twist, its k_yy from Table B.1 but at least 1."""
    n, moment = m.N_c_Ed / (m.chi_y * m.N_Rk), m.M_y_total / (m.W_y * m.f_y)
    growth = clamp(m.lambda_y - 0.2, 0, 0.8) if m.section_class <= 2 else 0.6 * min(m.lambda_y, 1)
    C_m = with_sway(m, "y", m.C_my_B)
    return bisect(lambda a: a * n + max(1, C_m * (1 + growth * a * n)) * a * moment < 1, 0, 1 / (n + moment))


def elastic_factor(m, sign):
    """Choice: the diagram enters as the uniform moment that is as near to its own critical value."""
    z_j = m.z_j * m.sign * sign
    uniform = m.N_cr_z * (z_j + sqrt(z_j**2 + m.i_0**2 * m.N_cr_T / m.N_cr_z))

    def stable(alpha):
        N, M = alpha * m.N_c_Ed, alpha * abs(m.M_y_Ed) * uniform / m.M_cr
        torsion = m.i_0**2 * (m.N_cr_T - N) + 2 * z_j * M
        return (m.N_cr_z - N) * torsion > (M - N * sign * m.shear_centre_height) ** 2

    return bisect(stable, 0, m.N_cr_z / m.N_c_Ed)


@value
def alpha_cr_op(m):
    if m.shape != "I":
        raise Outside("no critical factor for a channel")
    factor = min(elastic_factor(m, sign) for sign in ((1, -1) if m.either_sign else (m.sign,)))
    # Choice: only a moment that is said to be uniform is counted on to stiffen the strut.
    uniform = {"psi_y", "psi_LT", "M_y_1"} & set(m.given) and not m.loaded_segment and m.psi_y == m.psi_LT == 1
    return factor if uniform else min(factor, m.N_cr_TF / m.N_c_Ed)


@value
def lambda_op(m):
    return sqrt(m.alpha_ult_k / m.alpha_cr_op)


@value
def chi_op(m):
    if not m.can_twist:
        return 1.0
    return min(chi(m.lambda_op, *m.imperfection_z), chi(m.lambda_op, *m.ltb_curve))


@value
def eq_6_63(m):
    if m.M_z_Ed:
        raise Outside("the general method covers I sections bent in their plane")
    return m.gamma_M1 / (m.chi_op * m.alpha_ult_k)
