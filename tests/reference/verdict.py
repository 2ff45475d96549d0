"""All the checks of a member, and its verdict."""

from math import inf

from . import buckling, cross_section, interaction, lateral_torsional, webs
from .diagram import DIAGRAM
from .member import Outside, at_most, value


def as_a_strut(m):
    """A moment can lift a section out of class 4, and must not rescue a strut by that."""
    strut = m.but(without=(*DIAGRAM, "M_z_Ed", "V_y_Ed", "V_z_Ed"), beta_ult=m.beta_ult, sign=m.sign)
    if strut.section_class < 4 or (m.doubly_symmetric and m.section_class == 4):
        return 0.0
    n = m.N_c_Ed / min([strut.N_c_Rd] + [strut[f"N_b_{i}_Rd"] for i in m.modes])
    if m.doubly_symmetric:
        return n
    # Choice: the moment of the centroid's shift takes the largest factor of Table B.1.
    shift, modulus = (m.e_N_y, min(one.W_eff_y for one in m.both_signs)) if m.unequal else (m.e_N_z, m.W_eff_z)
    k = strut["k_y" if m.unequal else "k_z"] if m.stainless and m.modes else 1 + 0.6 * n
    factor = k * max(m.gamma_M0, m.gamma_M1) if m.modes else m.gamma_M0
    return n + factor * m.N_c_Ed * abs(shift) / (modulus * m.f_y)


def without_M_y(m):
    """Nor may M_y rescue a member that fails under its other forces. This counts only where it fails."""
    rest = m.but(without=DIAGRAM)
    if rest.section_class <= max(2, m.section_class) and not (m.unequal and rest.section_class == 4):
        return 0.0
    return rest.utilisation if rest.utilisation > 1 else 0.0


@value
def checks(m):
    """Utilisations by name: inf where a premise has failed, and None where the check is outside scope."""
    found = {}
    topics = (cross_section, buckling, lateral_torsional, interaction, webs)
    try:
        applicable = [check for topic in topics for check in topic.checks(m)]
    except Outside:
        return {"scope": None}
    if m.N_c_Ed:
        applicable.append(("strut", lambda: as_a_strut(m)))
    if m.N_c_Ed and m.M_y_Ed and m.shape != "CHS":
        applicable.append(("without_M_y", lambda: without_M_y(m)))
    for name, utilisation in applicable:
        try:
            found[name] = utilisation()
        except Outside:
            found[name] = None
        except ZeroDivisionError:
            found[name] = inf
    return found


@value
def utilisation(m):
    return max(x for x in m.checks.values() if x is not None)


@value
def verdict(m):
    if any(x is not None and not at_most(x, 1) for x in m.checks.values()):
        return "fail"
    return "outside scope" if None in m.checks.values() else "pass"
