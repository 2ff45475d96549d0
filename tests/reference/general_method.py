"""The general method (6.3.4), for sections with one axis of symmetry."""

from math import sqrt

from .buckling import chi
from .member import Outside, value
from .polygons import bisect


@value
def alpha_ult_k(m):
    return m.gamma_M1 / (m.n_y + m.k_yy * m.M_y_total * m.gamma_M1 / (m.W_y * m.f_y))


@value
def alpha_cr_op(m):
    def stable(alpha):
        N, M = alpha * m.N_c_Ed, alpha * abs(m.M_y_Ed) * m.M_cr_0 / m.M_cr
        torsion = m.i_0**2 * (m.N_cr_T - N) + 2 * m.z_j * M
        return (m.N_cr_z - N) * torsion > (M - N * m.sign * m.shear_centre_height) ** 2

    return bisect(stable, 0, m.N_cr_z / m.N_c_Ed)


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
    if m.M_z_total or m.shape != "I" or m.second_generation:
        raise Outside("the general method covers I sections bent in their plane")
    return m.gamma_M1 / (m.chi_op * m.alpha_ult_k)
