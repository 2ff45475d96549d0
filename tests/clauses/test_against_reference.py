"""Random members, by the rule files and by the second calculation in tests/reference."""

import random
from functools import cache
from math import inf, isclose

import pytest
from reference import FORMULAS, Member, Outside
from reference.sampling import SHAPES, random_member, typed

import eurorules
from eurorules import Quantity

TOLERANCE = 0.002
VARIANTS = [("EN 1993-1-1:2005", annex) for annex in ("EN", "UK", "DE")]
VARIANTS += [("EN 1993-1-1:2022", "EN"), ("EN 1993-1-4:2006", "UK")]
VARIANTS += [("EN 1993-1-4:2006+A1:2015", "DE"), ("EN 1993-1-4:2006+A2:2020", "EN")]


@cache
def rulebook(code, annex="EN"):
    return eurorules.load(code, annex=annex)


@cache
def in_newtons_and_millimetres(unit):
    one = Quantity(1.0, unit).to_base_units()
    return one.magnitude * 1e3 ** (one.dimensionality["[length]"] - one.dimensionality["[mass]"])


def disagreements(code, annex, inputs):
    result = rulebook(code, annex).check(**typed(inputs))
    member = Member(code=code, annex=annex, **inputs)
    found = {}
    if result.verdict != member.verdict and not isclose(result.utilisation or 0, 1, rel_tol=TOLERANCE):
        found["verdict"] = result.verdict, member.verdict
    # Only the verdict counts where a check has no utilisation, or is there just to keep a fail a fail.
    complete = not {None, inf} & set(member.checks.values()) and not member.checks.get("without_M_y")
    if complete and not isclose(result.utilisation or 0, member.utilisation, rel_tol=TOLERANCE):
        found["utilisation"] = result.utilisation, member.utilisation
    for name, entry in result.to_dict(trace=False)["values"].items():
        if name in FORMULAS and isinstance(entry["value"], int | float):
            ours = entry["value"] * in_newtons_and_millimetres(entry["unit"])
            try:
                theirs = member[name]
            except Outside:
                continue
            if not isclose(ours, theirs, rel_tol=TOLERANCE, abs_tol=1e-3):
                found[name] = ours, theirs
    return found


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("code", "annex"), VARIANTS)
def test_random_members_agree(code, annex, shape):
    rng = random.Random(f"{code} {annex} {shape}")
    for _ in range(6):
        inputs = random_member(rng, code, annex, shape)
        assert not disagreements(code, annex, inputs), inputs
