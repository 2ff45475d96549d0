"""A second, model-made calculation of a steel member, in plain Python, to test the rule files against.

It was written from descriptions of the standards, apart from the rule files, and shares no code with the product.
Where the standards leave a choice, it makes the same one as the rules, and a comment says "Choice". Units: N and mm.

    member = Member(section="IPE 300", grade="S355", L=4000, M_y_Ed=80e6)
    member.M_b_Rd, member.checks, member.verdict
"""

from . import (  # noqa: F401  (importing a topic registers its formulas)
    buckling,
    classes,
    cross_section,
    diagram,
    effective,
    general_method,
    interaction,
    lateral_torsional,
    materials,
    sections,
    verdict,
    webs,
)
from .member import FORMULAS, Member, Outside

__all__ = ["FORMULAS", "Member", "Outside"]
