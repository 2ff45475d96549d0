"""All the checks of a member, and its verdict."""

from math import inf

from . import buckling, cross_section, interaction, lateral_torsional, webs
from .member import Outside, at_most, value

DIAGRAM = ("M_y_Ed", "M_y_1", "M_y_2", "M_y_span", "psi_y")


def run(m, *topics):
    """Utilisations by name: inf where a premise has failed, and None where the check is outside scope."""
    found = {}
    for topic in topics:
        try:
            for name, utilisation in topic.checks(m):
                try:
                    found[name] = utilisation()
                except Outside:
                    found[name] = None
                except ZeroDivisionError:
                    found[name] = inf
        except Outside:
            found[topic.__name__] = None
    return found


@value
def checks(m):
    found = run(m, cross_section, buckling, lateral_torsional, interaction, webs)
    if m.N_c_Ed and (m.M_y_Ed or m.M_z_Ed):
        # A moment can improve the class, and must not rescue a strut.
        strut = m.but(without=(*DIAGRAM, "M_z_Ed", "V_y_Ed", "V_z_Ed"))
        found |= {f"strut_{name}": x for name, x in run(strut, cross_section, buckling).items()}
    if m.unequal and m.reversed_moment:
        other = m.but(without=DIAGRAM, M_y_Ed=-m.sign * m.reversed_moment)
        found |= {f"reversed_{name}": x for name, x in run(other, cross_section).items()}
    return found


@value
def utilisation(m):
    return max(x for x in m.checks.values() if x is not None)


@value
def verdict(m):
    if any(x is not None and not at_most(x, 1) for x in m.checks.values()):
        return "fail"
    return "outside scope" if None in m.checks.values() else "pass"
