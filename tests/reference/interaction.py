"""Members in bending and compression: 6.3.3 with Annexes A and B, and 5.5 of EN 1993-1-4."""

from math import inf, sqrt

from .diagram import with_sway
from .member import Outside, clamp, per_axis, value


@value
def interaction(m):
    return "B"


def held(m, i):
    return i not in m.modes or not m.N_c_Ed


@per_axis("n_{}")
def axial_ratio(m, i):
    if m.stainless and i == "z":
        return worst_ratio(m, "zT")
    if held(m, i):
        return m.N_c_Ed * m.gamma_M1 / m.N_Rk
    return m.N_c_Ed / m[f"N_b_{i}_Rd"]


@per_axis("r_{}", "yzT")
def critical_ratio(m, i):
    return 0.0 if m.restraint == "lateral" and i != "y" else m.N_c_Ed / m[f"N_cr_{i}"]


@value
def plastic(m):
    return m.section_class <= 2 or m.elasto_plastic


def annex_B(m, ij):
    l_y, l_z = min(1, m.lambda_y), min(1, m.lambda_z)
    if ij == "yy":
        return m.C_my * (1 + (l_y - 0.2 if m.plastic else 0.6 * l_y) * m.n_y)
    if ij == "zz":
        return m.C_mz * (1 + (0.6 * l_z if not m.plastic else l_z - 0.2 if m.hollow else 2 * l_z - 0.6) * m.n_z)
    if ij == "yz":
        return m.k_zz * (0.6 if m.plastic else 1)
    if not m.can_twist:
        return m.k_yy * (0.6 if m.plastic else 0.8)
    k_zy = 1 - (0.1 if m.plastic else 0.05) * l_z * m.n_z / (m.C_mLT - 0.25)
    return min(k_zy, 0.6 + l_z) if m.plastic and l_z < 0.4 else k_zy


@per_axis("C_m{}_0")
def table_A_2(m, i):
    r, psi = m[f"r_{i}"], m[f"psi_{i}"]
    if i == "z" or not m.free_moment:
        factor = 0.79 + 0.21 * psi + 0.36 * (psi - 0.33) * r
    elif m.ends[0] == 0:
        factor = 1 + (0.03 if m.load_y == "uniform" else -0.18) * r
    else:
        # E I / L^2 times the deflection, at its largest
        def sag(x):
            near = min(x, 1 - x)
            load = x * (1 - 2 * x * x + x**3) / 3 if m.load_y == "uniform" else near * (3 - 4 * near**2) / 12
            return x * (1 - x) * (m.ends[0] * (2 - x) + m.ends[1] * (1 + x)) / 6 + m.free_moment * load

        factor = 1 + (9.8696 * max(abs(sag(k / 40)) for k in range(41)) / abs(m.M_y_Ed) - 1) * r
    return factor


@value
def lambda_0(m):
    return sqrt(m.W_y * m.f_y / m.M_cr_0) if m.can_twist else 0.0


@value
def a_LT(m):
    return max(0, 1 - m.I_t / m.I_y)


@value
def twist_matters(m):
    return m.can_twist and m.lambda_0 > 0.2 * sqrt(m.C1) * ((1 - m.r_z) * (1 - m.r_T)) ** 0.25


@value
def C_my(m):
    return with_sway(m, "y", m.C_my_B if m.interaction == "B" else annex_A_C_my(m))


def annex_A_C_my(m):
    if not m.twist_matters:
        return m.C_my_0
    if not m.N_c_Ed:
        return 1.0 if m.a_LT else m.C_my_0
    s = m.a_LT * sqrt(abs(m.M_y_Ed) / m.N_c_Ed * m.A_c / (m.W_eff_y if m.section_class == 4 else m.W_el_y))
    return m.C_my_0 + (1 - m.C_my_0) * s / (1 + s)


@value
def C_mz(m):
    return with_sway(m, "z", m.C_mz_B if m.interaction == "B" else m.C_mz_0)


@value
def C_mLT(m):
    if m.interaction == "B":
        return m.C_mLT_B
    return max(1, m.C_my**2 * m.a_LT / sqrt((1 - m.r_z) * (1 - m.r_T))) if m.twist_matters else 1.0


@per_axis("w_{}")
def shape_factor(m, i):
    return min(1.5, m[f"W_pl_{i}"] / m[f"W_el_{i}"])


@per_axis("C_{}", ("yy", "yz", "zy", "zz"))
def plasticity(m, i):
    n, top = m.N_c_Ed / m.N_pl_Rd, max(m.lambda_y, m.lambda_z)
    m_y = abs(m.M_y_Ed) / (m.chi_LT_mod * m.W_pl_y * m.f_d) if m.M_y_Ed else 0
    m_z = abs(m.M_z_Ed) / (m.W_pl_z * m.f_d)
    twist, l_z4, j = m.a_LT * m.lambda_0, m.lambda_z**4, i[1]
    w, C_m = m[f"w_{j}"], m[f"C_m{j}"]
    floor = m[f"W_el_{j}"] / m[f"W_pl_{j}"]
    if i[0] == j:
        gain = 2 - 1.6 * C_m**2 * (top + top**2) / w
    else:
        gain = 2 - 14 * C_m**2 * top**2 / w**5
        floor *= 0.6 * sqrt(w / m[f"w_{i[0]}"])
    loss = {
        "yy": 0.5 * twist * m.lambda_0 * m_y * m_z,
        "yz": 10 * twist * m.lambda_0 * m_y / m.C_my / (5 + l_z4),
        "zy": 2 * twist * m_y / m.C_my * m_z / m.C_mz / (0.1 + l_z4),
        "zz": 1.7 * twist * m_y / m.C_my / (0.1 + l_z4) * n,
    }[i]
    return max(floor, 1 + (w - 1) * (gain * n - loss))


def annex_A(m, ij):
    if m.second_generation:
        raise Outside("Annex A is gone")
    i, j = ij
    mu = 1.0 if held(m, i) else (1 - m[f"r_{i}"]) / (1 - m[f"chi_{i}"] * m[f"r_{i}"])
    k = (m.C_my * m.C_mLT if j == "y" else m.C_mz) * mu / (1 - m[f"r_{j}"])
    if m.plastic:
        k *= (1 if i == j else 0.6 * sqrt(m[f"w_{j}"] / m[f"w_{i}"])) / m[f"C_{ij}"]
    return k


@per_axis("k_{}", ("yy", "yz", "zy", "zz"))
def factor(m, i):
    return annex_A(m, i) if m.interaction == "A" else annex_B(m, i)


def equation(m, i):
    total = m[f"n_{i}"]
    if m.M_y_total:
        total += m[f"k_{i}y"] * m.M_y_total / m.M_b_Rd
    if m.M_z_total:
        total += m[f"k_{i}z"] * m.M_z_total * m.gamma_M1 / (m.W_z * m.f_y)
    return total


@value
def eq_6_61(m):
    return equation(m, "y")


@value
def eq_6_62(m):
    return equation(m, "z")


@per_axis("beta_W_{}")
def beta_W(m, i):
    return m[f"W_{i}"] / m[f"W_pl_{i}"]


def worst_ratio(m, modes):
    ratios = [m.N_c_Ed / m[f"N_b_{i}_Rd"] for i in modes if not held(m, i)]
    return max(ratios, default=m.N_c_Ed * m.gamma_M1 / m.N_Rk)


@per_axis("k_{}")
def stainless_factor(m, i):
    n = m[f"n_{i}"]
    return clamp(1 + 2 * (m[f"lambda_{i}"] - 0.5) * n, 1.2, 1.2 + 2 * n)


def stainless_term(m, i):
    return m[f"k_{i}"] * m[f"M_{i}_total"] * m.gamma_M1 / (m[f"W_{i}"] * m.f_y) if m[f"M_{i}_total"] else 0


@value
def eq_5_16(m):
    return worst_ratio(m, "yzT") + stainless_term(m, "y") + stainless_term(m, "z")


@value
def eq_5_17(m):
    return worst_ratio(m, "zT") + m.M_y_total / m.M_b_Rd + stainless_term(m, "z")


def checks(m):
    if m.restraint == "full":
        return
    if not (m.N_c_Ed and (m.M_y_total or m.M_z_total)) and not (m.M_y_Ed and m.M_z_Ed and m.can_twist):
        return

    def provided_it_stands(name):
        return lambda: m[name] if worst_ratio(m, "yzT") <= 1 else inf

    if m.stainless:
        if m.N_c_Ed:
            yield "eq_5_16", lambda: m.eq_5_16
        if m.can_twist and m.M_y_Ed:
            yield "eq_5_17", lambda: m.eq_5_17
    elif m.doubly_symmetric:
        yield "eq_6_61", provided_it_stands("eq_6_61")
        if m.restraint == "none" or m.M_z_Ed:
            yield "eq_6_62", provided_it_stands("eq_6_62")
    elif m.second_generation:
        if m.M_y_Ed or m.M_z_Ed:
            yield "Annex C", lambda: None
    elif not m.N_c_Ed:
        yield "biaxial_buckling", lambda: abs(m.M_y_Ed) / m.M_b_Rd + abs(m.M_z_Ed) * m.gamma_M1 / (m.W_z * m.f_y)
    elif m.M_y_Ed or m.M_z_Ed:
        yield "general_method", lambda: m.eq_6_63
        if m.annex == "DE" and m.shape != "I":
            yield "German limit on the general method", lambda: None
