"""The national annexes that the second calculation lacks, and the rest of the stainless and 2022 rules."""

from math import pi, sqrt

from .. import materials
from ..buckling import ALPHA, chi
from ..lateral_torsional import by_equivalent_flange, rolled_curve
from ..member import Outside, at_most, clamp
from .member import each, plain, value

GAMMA = {"NO": (1.05, 1.05, 1.25), "IT": (1.05, 1.05, 1.25), "ES": (1.05, 1.05, 1.25), "DK": (1.1, 1.2, 1.35)}


@each("gamma_M{}", (0, 1, 2))
def partial_factor(m, k):
    if m.annex not in GAMMA:
        return plain(m, f"gamma_M{k}")
    if m.annex != "DK":
        return GAMMA[m.annex][k]
    combination = m.given.get("load_combination", "1")
    gamma_0 = 1 if combination in "12" else {"CC1": 0.9, "CC2": 1, "CC3": 1.1}[m.consequence_class]
    gamma_3 = 0.95 if m.given.get("inspection_level") == "tightened" else 1
    return GAMMA["DK"][k] * gamma_0 * (1.2 if combination == "5" else 1) * gamma_3


@value
def strengths(m):
    if m.annex in ("FR", "BE", "IE"):
        return plain(m.but(annex="UK"), "strengths")
    return plain(m, "strengths")


@value
def f_u(m):
    # The product standard steps down for thick M plates, which the second calculation leaves out.
    stepped = m.annex in ("UK", "FR", "BE", "IE") and m.grade.endswith("M") and max(m.t_f, m.t_w) > 40
    if stepped and not m.stainless:
        raise Outside("no tensile strength here")
    return plain(m, "f_u")


@each("imperfection_{}", "yzT")
def imperfection(m, i):
    """A steel of unknown grade takes the worse curve."""
    alpha, plateau = plain(m, f"imperfection_{i}")
    if not m.stainless and "grade" not in m.given:
        alpha, plateau = plain(m.but(nominal_strength=355), f"imperfection_{i}")
    return alpha, 0.2 if "A2" in m.code and "grade" not in m.given else plateau


@value
def eta(m):
    return 1.0 if m.annex == "BE" and (m.fabrication != "welded" or m.f_y > 460) else plain(m, "eta")


@value
def interaction(m):
    return "A" if m.annex in ("FR", "BE", "SE") else "B"


@each("C_m{}_0", "yz")
def table_A_2(m, i):
    factor = plain(m, f"C_m{i}_0")
    return max(factor, 1 - m[f"r_{i}"]) if m.annex == "FR" else factor


@value
def curve_LT_rolled(m):
    if m.annex == "FI":
        listed = m.shape != "CHS" and m.doubly_symmetric and not at_most(3.1, m.depth_ratio)
        curves = "bc" if m.fabrication in ("rolled", "hot-finished") else "cd"
        return curves[not at_most(m.depth_ratio, 2)] if listed else None
    return rolled_curve(m.but(annex="UK") if m.annex == "IE" else m)


@value
def by_rolled_method(m):
    listed = m.shape != "CHS" if m.annex == "FR" else m.curve_LT_rolled is not None
    return not m.stainless and m.ltb_method == "rolled" and listed


@value
def plateau_and_beta(m):
    """Of 6.3.2.3."""
    welded = m.fabrication == "welded"
    if m.annex == "FR":
        return 0.2 if m.shape != "I" or m.unequal else 0.3 * m.b / m.h if welded else 0.2 + 0.1 * m.b / m.h, 1.0
    short = {"UK": welded, "IE": welded, "FI": welded or m.fabrication == "cold-formed"}
    short["BE"] = m.given.get("restraints_ignored") != "yes"
    return (0.2, 1.0) if short.get(m.annex) else (0.4, 0.75)


def curve_at(m, slenderness):
    if not m.by_rolled_method:
        return plain(m, "ltb_curve")
    if m.annex != "FR":
        return ALPHA[m.curve_LT_rolled], *m.plateau_and_beta
    start = 0.5 if m.fabrication == "welded" else 0.4
    alpha = 0.76 if m.shape != "I" or m.unequal else max(0, start * (1 - m.b / m.h * slenderness**2 / 2))
    return alpha, *m.plateau_and_beta


@value
def ltb_curve(m):
    return curve_at(m, m.lambda_LT if m.annex == "FR" else None)


@value
def chi_op(m):
    if m.annex != "FR" or not m.can_twist:
        return plain(m, "chi_op")
    return min(chi(m.lambda_op, *m.imperfection_z), chi(m.lambda_op, *curve_at(m, m.lambda_op)))


@value
def lambda_c0(m):
    if m.annex == "SE":
        return 0.5 if m.section_class <= 2 else 0.4
    return 0.4 if m.annex == "UK" else m.plateau_and_beta[0] + 0.1


@value
def k_fl(m):
    return 1.1 if m.annex != "UK" else 0.9 if m.fabrication == "welded" and m.depth_ratio > 2 else 1.0


@value
def alpha_f(m):
    return ALPHA["d" if m.fabrication == "welded" and m.h / m[f"t_f_{m.compressed_side}"] <= 44 * m.epsilon else "c"]


@value
def chi_LT(m):
    if m.ltb_method != "simplified" or not m.can_twist or m.stainless:
        return plain(m, "chi_LT")
    if m.second_generation:
        raise Outside("the simplified method of 2022 is not known")
    by_equivalent_flange(m)  # for its limits of scope
    return 1.0 if m.lambda_f <= m.lambda_c0 else min(1, m.k_fl * chi(m.lambda_f, m.alpha_f))


@value
def f(m):
    return 1.0 if m.annex in ("FI", "DK") else plain(m, "f")


@value
def k_c(m):
    if m.annex == "PL":
        return min(1, sqrt(m.C_mLT_B))
    return min(1, 1 / sqrt(m.C1)) if m.annex == "IE" else plain(m, "k_c")


@value
def chi_LT_mod(m):
    if m.annex == "FR" and m.given.get("ends_free_on_plan", "no" if "M_cr" in m.given else "yes") == "no":
        return m.chi_LT
    if m.given.get("f_in_general_case") == "yes" and m.can_twist and m.ltb_method != "simplified":
        return min(1, m.chi_LT / m.f, 1 / m.lambda_LT**2)
    return plain(m, "chi_LT_mod")


def pinned_and_uniform(m):
    return m.supports == "pinned" and m.load_y == "uniform"


@value
def C1(m):
    if m.annex == "NL" and not m.loaded_segment:
        return min(2.3, 1.75 - 1.05 * m.psi_LT + 0.3 * m.psi_LT**2)
    if m.annex == "NL" and pinned_and_uniform(m):
        return 1.13
    return 1.0 if m.annex == "IT" else plain(m, "C1")


@value
def C2(m):
    if not m.free_moment:
        return 0.0
    return 0.45 if m.annex == "NL" and pinned_and_uniform(m) else plain(m, "C2")


@value
def k_red(m):
    flexibility = m.h * m.t_f * 1e12 / (m.t_w**3 * m.b * max(m.given.get("L", 0), m.L_LT) ** 2)
    if m.h / m.t_w > 75 and flexibility > 5000:
        raise Outside("the web is too slender for the Dutch formula")
    return 1.0 if m.h / m.t_w <= 75 else min(1, 1.03 - 5.4e-5 * flexibility)


@value
def M_cr(m):
    forks = max(m.given.get("L", 0), m.L_LT)
    covered = (m.shape == "I" and not m.unequal) or (m.shape == "RHS" and m.h > 3 * m.b and not m.z_g)
    if m.annex != "NL" or not covered or forks < 5 * m.h:
        return plain(m, "M_cr")
    length = m.L_LT * (1 if m.given.get("L", 1e99) <= m.L_LT else clamp(1.4 - 0.8 * m.psi_LT, 1, 1.4))
    s = pi * sqrt(m.E * m.I_w / (m.G * m.I_t)) / length
    c2 = -m.C2 * m.harmful_height / (m.h_s / 2) if m.z_g else 0
    return m.k_red * pi * m.C1 / length * (sqrt(1 + s * s * (c2 * c2 + 1)) + c2 * s) * sqrt(m.E * m.I_z * m.G * m.I_t)


# Table 4.1 of EN 1993-1-4: along the rolling direction, and across it.
RAMBERG_OSGOOD = {"1.4003": (7, 11), "1.4016": (6, 14), "1.4362": (5, 5), "1.4462": (5, 5)}
RAMBERG_OSGOOD |= dict.fromkeys(["1.4301", "1.4306", "1.4307", "1.4318", "1.4541"], (6, 8))
RAMBERG_OSGOOD |= dict.fromkeys(["1.4401", "1.4404", "1.4432", "1.4435", "1.4539", "1.4571"], (7, 9))


@value
def n_RO(m):
    return materials.row_of(RAMBERG_OSGOOD, m.grade)[m.given.get("rolling_direction") == "across"]


@value
def E_s_ser(m):
    stress = abs(m.M_y_ser) / (m.W_y if m.section_class == 4 else m.W_el_y)
    return m.E / (1 + 0.002 * m.E / stress * (stress / m.f_y) ** m.n_RO) if stress else m.E


@value
def E(m):
    return 195e3 if m.given.get("grade") in ("1.4529", "1.4539", "1.4547") else plain(m, "E")


@value
def k_r(m):
    u = min(2 * m.e_2, m.given.get("p_2", 1e99))
    return min(1, 1 + 3 * m.given.get("r_bolts", 1) * (m.d_0 / u - 0.3))


@value
def N_u_Rd(m):
    return plain(m, "N_u_Rd") / (0.9 if m.given.get("holes") == "smooth" else 1)
