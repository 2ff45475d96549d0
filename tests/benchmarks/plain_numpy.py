"""The benchmark's beam-column check written straight in numpy.

Rolled I sections in S355, under N and a uniform M_y, to EN 1993-1-1:2005 with Annex B. Section properties are worked
out once for each section, from `clauses/dimensions.csv`. N and mm.
"""

import csv
from pathlib import Path

import numpy as np

E, G = 210_000.0, 81_000.0


def section_table():
    with (Path(__file__).parents[2] / "clauses" / "dimensions.csv").open() as file:
        rows = sorted(row for row in csv.reader(file) if row[0].startswith(("IPE", "HE")))
    h, b, t_w, t_f, r = np.array([row[1:] for row in rows], float).T
    f_y, h_w = 355.0, h - 2 * t_f
    eps = np.sqrt(235 / f_y)
    A = 2 * b * t_f + h_w * t_w + (4 - np.pi) * r**2
    I_y = (b * h**3 - (b - t_w) * h_w**3) / 12 + 0.03 * r**4 + 0.2146 * r**2 * (h_w - 0.4468 * r) ** 2
    I_z = (2 * t_f * b**3 + h_w * t_w**3) / 12 + 0.03 * r**4 + 0.2146 * r**2 * (t_w + 0.4468 * r) ** 2
    W_pl = b * t_f * (h - t_f) + t_w * h_w**2 / 4 + 0.4292 * r**2 * (h_w - 0.4468 * r)
    junction = -0.042 + 0.2204 * t_w / t_f + 0.1355 * r / t_f - 0.0865 * r * t_w / t_f**2 - 0.0725 * (t_w / t_f) ** 2
    circle = ((t_f + r) ** 2 + (r + t_w / 4) * t_w) / (2 * r + t_f)
    I_t = (2 * b * t_f**3 + h_w * t_w**3) / 3 + 2 * junction * circle**4 - 0.42 * t_f**4
    c = h_w - 2 * r
    lambda_p = c / t_w / (28.4 * eps * 2)
    rho = np.where(lambda_p > 0.673, (lambda_p - 0.22) / lambda_p**2, 1)
    flange = ((b - t_w) / 2 - r) / t_f / eps
    tall = h / b > 1.2 + 1e-9
    return np.array([row[0] for row in rows]), {
        "N_pl": A * f_y,
        "N_eff": (A - (1 - rho) * c * t_w) * f_y,
        "N_web": c * t_w * f_y,
        "M_pl": W_pl * f_y,
        "M_el": 2 * I_y / h * f_y,
        "web": c / t_w / eps,
        "plastic_flange": flange <= 10,
        "a": np.minimum((A - 2 * b * t_f) / A, 0.5),
        "EI_y": np.pi**2 * E * I_y,
        "EI_z": np.pi**2 * E * I_z,
        "EI_w": np.pi**2 * E * I_z * (h - t_f) ** 2 / 4,
        "GI_t": G * I_t,
        "i_0_squared": (I_y + I_z) / A,
        "alpha_y": np.where(tall, 0.21, 0.34),
        "alpha_z": np.where(tall, 0.34, 0.49),
        "alpha_LT": np.where(h / b <= 2, 0.34, 0.49),
    }


NAMES, TABLE = section_table()


def chi(slenderness, alpha):
    phi = 0.5 * (1 + alpha * (slenderness - 0.2) + slenderness**2)
    return np.minimum(1 / (phi + np.sqrt(phi**2 - slenderness**2)), 1)


def utilisation(sections, L, N, M):
    index = np.searchsorted(NAMES, sections)
    s = {name: values[index] for name, values in TABLE.items()}
    alpha = np.minimum(1, 0.5 * (1 + N / s["N_web"]))
    psi = np.minimum(1, 2 * N / s["N_pl"] - 1)
    slender = s["web"] > 42 / (0.67 + 0.33 * psi)
    plastic = (s["web"] <= 456 / (13 * alpha - 1)) & s["plastic_flange"] & ~slender
    N_Rk, M_Rk = np.where(slender, s["N_eff"], s["N_pl"]), np.where(plastic, s["M_pl"], s["M_el"])
    n, m = N / N_Rk, M / M_Rk
    with np.errstate(divide="ignore"):
        reduced = np.where(n < 1, m / np.minimum((1 - n) / (1 - 0.5 * s["a"]), 1), 0)
    section = np.maximum(np.maximum(n, m), np.where(plastic, reduced, n + m))

    N_cr_y, N_cr_z, twist = s["EI_y"] / L**2, s["EI_z"] / L**2, s["GI_t"] + s["EI_w"] / L**2
    N_cr_T = twist / s["i_0_squared"]
    lambda_y, lambda_z = np.sqrt(N_Rk / N_cr_y), np.sqrt(N_Rk / N_cr_z)
    n_y, n_z = n / chi(lambda_y, s["alpha_y"]), n / chi(lambda_z, s["alpha_z"])
    n_T = n / chi(np.sqrt(N_Rk / N_cr_T), s["alpha_z"])
    modes = ((N_cr_y, "alpha_y"), (N_cr_z, "alpha_z"), (N_cr_T, "alpha_z"))
    chi_strut = np.minimum.reduce([chi(np.sqrt(s["N_eff"] / N_cr), s[curve]) for N_cr, curve in modes])
    strut = np.where(s["web"] > 42, N / (chi_strut * s["N_eff"]), 0)

    lambda_LT = np.sqrt(M_Rk / np.sqrt(N_cr_z * twist))
    phi = 0.5 * (1 + s["alpha_LT"] * (lambda_LT - 0.4) + 0.75 * lambda_LT**2)
    m_LT = m / np.minimum(1 / (phi + np.sqrt(phi**2 - 0.75 * lambda_LT**2)), np.minimum(1, 1 / lambda_LT**2))
    k_yy = 1 + n_y * np.where(plastic, np.minimum(lambda_y - 0.2, 0.8), 0.6 * np.minimum(lambda_y, 1))
    k_zy = 1 - np.where(plastic, 0.1, 0.05) * np.minimum(lambda_z, 1) * n_z / 0.75
    k_zy = np.where(plastic & (lambda_z < 0.4), np.minimum(0.6 + lambda_z, k_zy), k_zy)
    stable = (n_y <= 1) & (n_z <= 1) & (N_cr_T > N)
    interaction = np.where(stable, np.maximum(n_y + k_yy * m_LT, n_z + k_zy * m_LT), 0)
    return np.maximum.reduce([section, n_y, n_z, n_T, strut, m_LT, interaction])
