"""Values on the way, and each check by itself, under the names that the rules give them."""

from math import hypot, inf, isnan, nan, sqrt

from .. import classes, effective, webs
from ..buckling import carbon_curves, chi
from ..cross_section import at_holes
from ..diagram import DIAGRAM
from ..interaction import worst_ratio
from ..member import Missing, Outside
from ..verdict import as_a_strut
from .annexes import curve_at
from .member import each, plain, value


@each("curve_{}", "yz")
def curve(m, i):
    return carbon_curves(m if "grade" in m.given else m.but(nominal_strength=355)).split()[i == "z"]


@each("alpha_{}", "yzT")
def imperfection_factor(m, i):
    return m[f"imperfection_{i}"][0]


@each("lambda_0_{}", "yzT")
def plateau(m, i):
    return m[f"imperfection_{i}"][1]


@each("web_limit_{}", (1, 2, 3))
def web_limit(m, k):
    return classes.gradient_limits(m, m.alpha_web, m.psi_web)[k - 1] * m.epsilon


@value
def flange_stresses(m):
    """alpha and psi."""
    if m.M_y_Ed or not m.M_z_Ed or (m.N_c_Ed and m.shape != "RHS"):
        return 1.0, 1.0
    c = min(m.flats.values())
    if m.shape == "RHS":
        return min(1, 0.5 + m.N_c_Ed / (4 * c * m.t * m.f_y)), min(1, 2 * m.N_c_Ed / (m.A * m.f_y) - 1)
    if m.shape == "channel":
        return min(1, (m.b - m.plastic_axis_z) / c), 1 - c / (m.b - m.centroid_z)
    return 1.0, 1 - 2 * c / m.b


@each("{}_flange", ("alpha", "psi"))
def flange_stress(m, name):
    return m.flange_stresses[name == "psi"]


@each("flange_limit_{}", (1, 2, 3))
def flange_limit(m, k):
    alpha, psi = m.flange_stresses
    if m.shape == "RHS":
        return classes.gradient_limits(m, alpha, psi)[k - 1] * m.epsilon
    limits = classes.outstand_limits(m)
    if m.fabrication == "cold-formed" and m.stainless and not m.amended:
        limits = (10, 10.4, 11.9, 18.1)
    if k < 3:
        return limits[k - 1] / alpha * m.epsilon
    return (limits[2] if psi >= 1 else limits[3] * sqrt(effective.k_sigma_tip(psi))) * m.epsilon


@value
def rho_flange(m):
    if m.shape == "channel" and m.fabrication == "cold-formed" and not m.amended:
        return effective.winter(m.lambda_p_flange, 1, 0.231)
    return plain(m, "rho_flange") if not m.unequal else nan


@value
def lambda_p_flange(m):
    side = m.compressed_side
    return effective.plate_slenderness(m, m.flats[side] / m[f"t_f_{side}"], 4 if m.shape == "RHS" else 0.43)


@value
def chi_op_LT(m):
    return chi(m.lambda_op, *curve_at(m, m.lambda_op))


@value
def z_j_top(m):
    return m.z_j * m.sign


@each("{}_web_M", ("alpha", "psi"))
def under_M_y_alone(m, name):
    return m.but(without=("N_c_Ed", "M_z_Ed"))[f"{name}_web"]


@value
def rho_web(m):
    return effective.rho_internal(m, m.c_t_web, 1)


@value
def web_shear_limit(m):
    unstiffened, stiffened = webs.shear_limits(m)
    return (stiffened * sqrt(m.k_tau) if m.panel_ratio else unstiffened) * m.epsilon / m.eta


@value
def lambda_w(m):
    return 0.76 * sqrt(m.f_y / m.tau_cr) if "tau_cr" in m.given else plain(m, "lambda_w")


@value
def tau_cr(m):
    return plain(m, "tau_cr") * m.E / 210e3


@value
def r_o(m):
    return m.corner_radii[0]


@value
def z_pl(m):
    return m.plastic_axis_y if m.unequal else nan


@value
def y_pl(m):
    return m.plastic_axis_z if m.shape == "channel" and not m.r else nan


@value
def lambda_1(m):
    return 93.913 * sqrt(235 / m.f_y * m.E / 210e3)


@value
def N_b_Rd(m):
    return min(m[f"N_b_{i}_Rd"] for i in m.modes)


@value
def eta_3(m):
    return abs(m.V_z_Ed) / m.V_b_Rd


@value
def kappa(m):
    b_0 = m.b / 2 - m.t if m.hollow else (max(m.b_top, m.b_bottom) - m.t_w) / (2 if m.shape == "I" else 1)
    return b_0 / m.given.get("L_e", m.given.get("L"))


@value
def beta_ult(m):
    if "shear_lag_zone" not in m.given or m.shape == "CHS":
        return plain(m, "beta_ult")
    return max(m.beta_lag**m.kappa, m.beta_lag) if m.kappa > 0.02 else 1.0


@value
def beta_lag(m):
    kappa, zone = m.kappa, m.shear_lag_zone
    sagging = 1 if kappa <= 0.02 else 1 / (1 + 6.4 * kappa**2) if kappa <= 0.7 else 1 / (5.9 * kappa)
    if zone in ("sagging", "end support"):
        return sagging * (min(1, 0.55 + 0.025 / kappa) if zone == "end support" else 1)
    if kappa <= 0.7:
        return 1 if kappa <= 0.02 else 1 / (1 + 6 * (kappa - 1 / (2500 * kappa)) + 1.6 * kappa**2)
    return 1 / (8.6 * kappa)


@value
def on_one_flange(m):
    """The member with two flanges like the loaded one, which is all that a transverse force sees."""
    side = m.given.get("loaded_flange", "either")
    if side == "either" or not m.unequal:
        return m
    sizes = {"h_w": m.h_w, "b": m[f"b_{side}"], "t_f": m[f"t_f_{side}"], "f_y": m.f_y}
    return m.but(without=("h", "b_top", "b_bottom", "t_f_top", "t_f_bottom"), **sizes)


@each("{}", ("m_1", "m_2", "l_y"))
def of_loaded_flange(m, name):
    return plain(m.on_one_flange, name)


@value
def sigma_eq_web(m):
    side = m.loaded_flange
    t = m[f"t_f_{side}"]
    along = m.N_t_Ed / m.A + abs(m.M_y_Ed) * ((m.h - m.centroid_y if side == "top" else m.centroid_y) - t) / m.I_y
    across = m.F_Ed / ((m.bearing + 2 * (t + m.root)) * m.t_w)
    return sqrt(along**2 + across**2 + along * across + 3 * (m.V_z_Ed / (m.h_w * m.t_w)) ** 2)


@value
def bare(m):
    """The member without M_y, if its web then governs and is worse than class 2."""
    bare = m.but(without=(*DIAGRAM, "psi_LT", "z_g"), beta_ult=m.beta_ult, sign=m.sign)
    if not (
        m.N_c_Ed and m.M_y_Ed and m.shape != "CHS" and bare.section_class == bare.web_class > max(2, m.section_class)
    ):
        raise Missing("bare")
    return bare


@value
def eq_section_N(m):
    return m.bare.linear_sum if not m.bare.elasto_plastic else nan


@value
def eq_member_N(m):
    bare = m.bare
    if bare.elasto_plastic or worst_ratio(bare, "yzT") > 1:
        return nan
    return bare.eq_5_16 if m.stainless else max(bare.eq_6_61, bare.eq_6_62)


@value
def eq_transverse_N(m):
    return m.bare.checks["eq_7_2"]


@value
def eq_without_M_y(m):
    if m.bare.elasto_plastic:
        return m.bare.n**2 + abs(m.M_z_Ed) / m.bare.M_z_V_Rd if m.shape == "I" else nan
    member = m.M_z_Ed and m.modes and m.shape == "I" and not m.unequal
    parts = [m.eq_section_N, m.eq_member_N if member else 0, m.eq_transverse_N if m.F_Ed and m.shape == "I" else 0]
    return nan if any(map(isnan, parts)) else max(parts)


def without_M_y(m):
    """It is listed only where it fails."""
    try:
        applies = m.M_z_Ed or m.F_Ed or m.rho_V_y or m.rho_V_z
        return m.eq_without_M_y if applies and m.eq_without_M_y > 1 else 0.0
    except (Missing, Outside, ZeroDivisionError):
        return 0.0


@value
def V_z_diagram(m):
    span = {"uniform": 4, "point": 2}[m.load_y] * abs(m.free_moment) if m.free_moment else 0
    return (abs(m.ends[0] - m.ends[1]) + span) / m.L


@value
def checks(m):
    found = plain(m, "checks") | {"without M_y": without_M_y(m)}
    if m.F_Ed and m.M_y_Ed and m.shape == "I" and m.given.get("loaded_flange") in ("top", "bottom"):
        found["tension flange"] = m.sigma_eq_web / m.f_d if m.loaded_flange != m.compressed_side else 0.0
    if m.given.get("T_Ed") or m.given.get("longitudinal_stiffeners") == "yes":
        found["not covered"] = None
    if m.shape == "channel" and m.fabrication == "cold-formed":
        found["not covered"] = None
    return found


def listed_checks(m):
    """Each check as whether it applies, and a function for its utilisation."""
    N, M, V = m.N_Ed, {i: abs(m[f"M_{i}_Ed"]) for i in "yz"}, {i: abs(m[f"V_{i}_Ed"]) for i in "yz"}
    bent, biaxial, high = any(M.values()), all(M.values()), m.rho_V_y > 0 or m.rho_V_z > 0
    plastic = m.doubly_symmetric and (m.section_class <= 2 or m.elasto_plastic)
    several = (N and bent) or biaxial
    shifted = m.N_c_Ed and not m.doubly_symmetric and m.section_class == 4
    dry = m.but(without=("V_y_Ed", "V_z_Ed"))

    def same(name):
        return name in m.checks, lambda: m.checks[name]

    found = {name: same(name) for name in ("tension", "compression", "lateral_torsional", "lateral_torsional_z")}
    found |= {name: same(name) for name in ("shear_buckling", "transverse_force", "general_method", "biaxial_buckling")}
    found |= {f"buckling_{i}": same(f"buckling_{i}") for i in "yzT"}
    for i in "yz":
        found[f"bending_{i}"] = same(f"bending_{i}")
        found[f"shear_{i}"] = V[i], lambda i=i: V[i] / m[f"V_pl_{i}_Rd"]
        found[f"bending_shear_{i}"] = M[i] and high, lambda i=i: M[i] / m[f"M_{i}_V_Rd"]
        found[f"bending_axial_{i}"] = M[i] and N and plastic, lambda i=i: M[i] / m[f"M_N_{i}_Rd"]
    slender = m.shape != "CHS" and V["z"] and m.web_buckles_in_shear
    half = slender and V["z"] > m.V_bw_Rd / 2
    found |= {
        "shear_resultant": (m.shape == "CHS" and all(V.values()), lambda: hypot(*V.values()) / m.V_pl_z_Rd),
        "biaxial_bending": (biaxial and plastic, lambda: m.eq_6_41),
        "linear_interaction": (several and m.section_class <= 2 and not plastic, lambda: dry.linear_sum),
        "elastic_stress": (several and m.section_class == 3 and not plastic, lambda: dry.linear_sum),
        "effective_stress": ((several or shifted) and m.section_class == 4, lambda: dry.linear_sum),
        "axial_shear": (N and high, lambda: m.n),
        "bending_shear_axial": (high and (several or shifted) and not plastic, lambda: m.linear_sum),
        "net_section": ("A_net" in m.given and bent and at_holes(m, 0.5), lambda: at_holes(m, 0.5)),
        "strut_alone": (m.N_c_Ed and as_a_strut(m), lambda: as_a_strut(m)),
        "without_M_y": (without_M_y(m), lambda: without_M_y(m)),
        "gross_tube": (m.checks.get("gross tube"), lambda: m.checks["gross tube"]),
        "shear_buckling_bending": (half and m.eq_7_1, lambda: m.eq_7_1),
        "shear_buckling_compression": (half and m.N_c_Ed, lambda: m.eq_7_1_compressed),
        "transverse_force_bending": same("eq_7_2"),
        "transverse_force_tension": (m.checks.get("tension flange"), lambda: m.checks["tension flange"]),
        "flange_induced_buckling": same("flange_induced"),
        "torsion": (m.given.get("T_Ed"), lambda: None),
    }
    if m.shape == "RHS":
        turned = m.but(without=("section", "a_stiff"), shape="RHS", h=m.b, b=m.h, t=m.t)
        along_y = V["y"] and turned.web_buckles_in_shear and V["y"] / turned.V_bw_Rd
        found["shear_buckling_y"] = along_y, lambda: along_y
        found["shear_buckling_bending_y"] = (
            along_y > 0.5 and (bent or m.N_c_Ed),
            lambda: m.eta_1 + (2 * along_y - 1) ** 2,
        )
    if not m.stainless:
        return found | {"interaction_y": same("eq_6_61"), "interaction_z": same("eq_6_62")}
    column, about = m.N_c_Ed and bent and m.modes, {i: m[f"M_{i}_total"] for i in "yz"}
    return found | {
        "interaction_y": (column and not about["z"], lambda: m.eq_5_16),
        "interaction_z": (column and not about["y"], lambda: m.eq_5_16),
        "interaction_biaxial": (column and all(about.values()), lambda: m.eq_5_16),
        "interaction_LT": (column and M["y"] and not about["z"] and m.can_twist, lambda: m.eq_5_17),
        "interaction_biaxial_LT": (M["y"] and about["z"] and m.can_twist, lambda: m.eq_5_17),
    }


def check_results(m):
    """Utilisations, or words. A check that rests on one that has already failed is left out."""
    if "scope" in m.checks:
        return {}
    exhausted = m.n >= 1 or max(m.rho_V_y, m.rho_V_z) == 1
    results = {}
    for name, (applies, utilisation) in listed_checks(m).items():
        if applies and exhausted and name.startswith(("bending_s", "bending_a", "biaxial_be", "axial_s")):
            continue
        try:
            result = utilisation() if applies else "does not apply"
        except Outside:
            result = None
        results[name] = {None: "outside scope", inf: "fail"}.get(result, result)
    return results


@value
def N_b_min1_Rd(m):
    return m.N_c_Ed / worst_ratio(m, "zT") if m.restraint == "none" else nan
