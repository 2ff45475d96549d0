"""What the language's constructs compute. Expected values are worked out in the tests."""

import math

import numpy as np
import pytest

from eurorules import InputError, Quantity

HEAD = 'rules "T"\nclause 1\n  input x default 0\n  check always: 0 <= 1\n'


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2^-1", 0.5),
        ("8 / 4 / 2", 1),
        ("8 - 4 - 2", 2),
        ("8 - (4 - 2)", 6),
        ("2 * -3", -6),
        ("1 [m] / 1 [mm]", 1000),
        ("2 [kNm] / (1 [kN] * 1 [m])", 2),
        ("3 [mm]^2 / 1 [mm2]", 9),
        ("max(0, -1 [m]) / 1 [m]", 0),
        ("min(3, 1, 2) + max(3, 1, 2)", 4),
        ("sin(30 [deg])", 0.5),
        ("ln(exp(2)) + log10(100) + floor(1.7) + ceil(1.2)", 7),
        ("pi", math.pi),
        ("interpolate(0.25, (0, 1), (1, 3))", 1.5),
        ("if 1 < 2 <= 2 and not 2 < 2 then 1 else 0", 1),
        ("if no and no or yes then 1 else 0", 1),
        ("(1 +\n      2)", 3),
        ("1\n    + 2", 3),
    ],
)
def test_formula(formula, expected, rules_from):
    assert rules_from(HEAD + f"  y = {formula}").check()["y"].m == pytest.approx(expected)


def test_names_that_mean_something_to_python_sympy_or_pint_are_only_names(rules_from):
    names = ["E", "I", "N", "S", "m", "t", "h", "lambda", "beta", "gamma", "class", "self", "v", "note", "__import__"]
    text = HEAD + "".join(f"  input {name}\n" for name in names) + f"  total = {' + '.join(names)}"
    assert rules_from(text).check(**dict.fromkeys(names, 2))["total"].m == 2 * len(names)


def test_text_in_a_rule_file_is_never_run(rules_from, tmp_path):
    payload = f"');open('{tmp_path.as_posix()}/ran','w');('"
    text = HEAD + f'  input c in ("{payload}", "b") "{payload}"\n  check k: (if c == "{payload}" then 2 else 0) <= 1'
    rules = rules_from(text)
    assert [rules.check(c=payload).verdict for _ in range(6)] == 6 * ["fail"]
    assert list(rules.check(c=[payload, "b"]).verdict) == ["fail", "pass"]
    assert not (tmp_path / "ran").exists()


def test_tables_loops_and_functions(rules_from):
    rules = rules_from(
        HEAD
        + """\
  input grade in ("A", "B", "C")
  input t [mm]
  f [MPa], g [MPa] = table
    | grade    || t <= 40 [mm] | t > 40 [mm] |
    |----------||--------------|-------------|
    | "A", "B" || 235, 360     | 215, 340?   |
    | "C"      || 355, 490     | -           |
  curve, alpha = table
    | t > 40 [mm] | x         || alpha | curve |
    | yes         | -         || 0.49  | "c"   |
    | no          | > 0, <= 1 || 0.34  | "b"   |
    | otherwise               || 0.21  | "a"   |
  function half(a) = a / 2
  for i, j in (f, g), (g, f)
    share_{i} = half(s_{i}) / s_{j}
  s_f = f
  s_g = g
"""
    )
    thick = rules.check(grade="b", t="41 mm")
    assert (thick["f"].m, thick["g"].m, thick["curve"], thick["alpha"].m) == (215, 340, "c", 0.49)
    assert (thick["share_f"].m, thick["share_g"].m) == pytest.approx((215 / 680, 340 / 430))
    assert thick.showing(["g"]).unconfirmed.keys() == {"g"}
    assert not thick.showing(["f"]).unconfirmed
    assert list(rules.check(grade="A", t="4 cm", x=[0, 1, 2])["curve"]) == ["a", "b", "a"]
    with pytest.raises(InputError, match="gives no f"):
        rules.check(grade="C", t="41 mm")["f"]


FAULTS = {
    "division by zero": "1 / x",
    "infinity hidden by min": "min(0.5, 1 / x)",
    "infinity hidden by a division": "1 / (1 / x)",
    "NaN hidden by min": "min(0.5, sqrt(x - 1))",
    "NaN hidden by max": "max(sqrt(x - 1), 0.5)",
    "NaN hidden by otherwise": "cases\n    sqrt(x - 1) > 5: 2\n    otherwise: 0.5",
    "NaN hidden by a power of zero": "sqrt(x - 1)^0 / 2",
    "NaN hidden by a zero factor": "0 * ln(x)",
    "cancelled by algebra": "x / x / 2",
    "complex root": "(x - 1)^0.5 / 9",
    "overflow": "min(0.5, exp(1000 * (1 - x)))",
    "overflow in a product": "min(0.5, (1 - x) * 1e200 * 1e200)",
    "gap": "cases\n    x > 0: 0.5\n    x < 0: 0.5",
    "overlap": "cases\n    x >= 0: 0.5\n    x <= 0: 2",
    "beyond the points": "interpolate(x, (0.5, 0), (2, 1))",
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_on_the_branch_taken_never_passes(fault, rules_from):
    rules = rules_from(HEAD + f"  check k: y <= 1\n  y = {FAULTS[fault]}")
    for _ in range(4):  # the later rounds take the shortcut
        assert rules.check(x=1).verdict == "pass"
        faulty = rules.check(x=0)
        assert (faulty.verdict, faulty.utilisation) == ("outside scope", None)
    assert "file0.rules:6" in faulty.reasons[0]
    assert list(rules.check(x=[1, 0]).verdict) == ["pass", "outside scope"]
    assert rules.check(x=np.arange(150_000) % 2).status.tolist() == [3, 0] * 75_000


def test_a_fault_on_a_branch_not_taken_does_no_harm(rules_from):
    rules = rules_from(HEAD + "  check k: y <= 1\n  y = if x > 0 then 1 / x + ln(x) else 0.25")
    assert rules.check(x=0).utilisation == 0.25
    assert rules.check(x=[0, 1, -1]).utilisation.tolist() == [0.25, 1, 0.25]


def test_checks(rules_from):
    rules = rules_from(
        """
        rules "T"
        input effect
        input resistance
        check at_least: resistance >= effect
          when effect != 0
          provided effect < 10 "far too much"
        """
    )
    assert rules.check(effect=1, resistance=4).utilisation == 0.25
    for effect, resistance, reason in [(1, 0, "not positive"), (-1, -4, "not positive"), (11, 99, "far too much")]:
        result = rules.check(effect=effect, resistance=resistance)
        assert (result.verdict, result.utilisation, result.governing) == ("fail", None, "at_least")
        assert reason in result.checks[0].reason
    with pytest.raises(InputError, match="no check applies"):
        rules.check(effect=0)


def test_a_limit_met_exactly_does_not_flip_with_the_unit(rules_from):
    rules = rules_from(
        HEAD + "  input h [mm]\n  input b [mm]\n  row = if h / b > 1.2 then 1 else 2\n  check k: h <= 1.2 * b"
    )
    assert 0.342 / 0.285 > 1.2
    for unit, factor in [("mm", 1), ("cm", 10), ("m", 1000), ("in", 25.4), ("ft", 304.8)]:
        result = rules.check(h=Quantity(342 / factor, unit), b=f"{285 / factor!r} {unit}")
        assert (result["row"].m, result.verdict) == (2, "pass")
        many = rules.check(h=Quantity([342 / factor], unit), b=Quantity([285 / factor], unit))
        assert (many["row"].m[0], many.verdict[0]) == (2, "pass")
    assert rules.check(h="342.000001 mm", b="285 mm").verdict == "fail"


def test_a_long_chain_of_rules(rules_from):
    chain = "".join(f"  v{n + 1} = v{n} + 1\n" for n in range(1500))
    rules = rules_from(HEAD + f"  v0 = x\n{chain}  check k: v1500 <= 3000")
    assert [rules.check(x=0).utilisation for _ in range(5)] == 5 * [0.5]
    assert rules.check(x=[0, 1500]).utilisation.tolist() == [0.5, 1]
    assert len(rules.check(x=0).trace) > 1500
