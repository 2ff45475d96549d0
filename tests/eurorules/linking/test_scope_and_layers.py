import pytest
from conftest import ROOT

import eurorules
from eurorules import InputError, RuleError

EXAMPLES = ROOT / "docs" / "examples"
TUBE = {"D": "168.3 mm", "t": "6.3 mm", "L": "5 m", "f_y": "355 MPa", "N_Ed": "600 kN", "curve": "a"}
BASE = """
rules "Base"
clause 1 "Member"
  input x
  input wanted in ("yes", "no") default "no"
  parameter gamma = 1
  check first: gamma * x <= 10
clause 2.1 "Narrow"
  ratio = x / 2   @ "(2.1)"
  require ratio <= 2 "too wide"
  note "narrow rules were used"
clause 3 "User"
  check second: ratio <= 100
    when wanted == "yes"
"""


def test_the_strut_and_its_office_layer():
    strut = eurorules.load(rules=[EXAMPLES / "strut.rules"])
    office = eurorules.load(rules=[EXAMPLES / "strut.rules", EXAMPLES / "office.rules"])
    assert strut.check(**TUBE)["N_b_Rd"].m_as("kN") == pytest.approx(646.4, abs=0.05)
    result = office.check(**TUBE)
    assert (result.verdict, round(result.utilisation, 3), result.governing) == ("fail", 1.021, "buckling")
    assert {step.name: step.layer for step in result.trace}["gamma_M1"] == "Office practice"
    assert strut.hash != office.hash
    assert strut.check(**TUBE | {"t": "1 mm"}).verdict == "outside scope"


def test_a_require_binds_only_where_its_clause_is_used(rules_from):
    rules = rules_from(BASE)
    assert (rules.check(x=5).verdict, rules.check(x=5).notes) == ("pass", [])
    used = rules.check(x=5, wanted=True)
    assert (used.verdict, used.reasons) == ("outside scope", ["too wide (2.1; ratio = 2.5)"])
    assert rules.check(x=4, wanted="yes").notes == ["narrow rules were used"]
    assert rules.check(x=11, wanted="yes").verdict == "fail"


def test_a_replacement_keeps_the_old_scope(rules_from):
    rules = rules_from(BASE, 'rules "L" amends "Base"\nclause 9\n  replace ratio = x')
    assert [rules.check(x=x, wanted="yes").verdict for x in (2, 3)] == ["pass", "outside scope"]


def test_a_require_on_its_own_holds_for_every_member(rules_from):
    rules = rules_from(BASE, 'rules "L" amends "Base"\nclause 9\n  require x < 3 "not in this office"')
    assert [rules.check(x=x).verdict for x in (2, 3, 11)] == ["pass", "outside scope", "fail"]
    assert list(rules.check(x=[2, 3, 11]).verdict) == ["pass", "outside scope", "fail"]


def test_order_means_nothing(rules_from):
    header, *clauses = BASE.split("clause")
    parts = [header + "clause" + clause for clause in reversed(clauses)]
    assert rules_from(*parts).check(x=3, wanted="yes").utilisation == 0.3


def test_remove(rules_from):
    rules = rules_from(BASE, 'rules "L" amends "Base"\nremove clause 2\nremove check second')
    assert [check.name for check in rules.check(x=5, wanted="yes").checks] == ["first"]
    with pytest.raises(InputError, match="unknown name ratio"):
        rules.check(x=5, ratio=1)


def test_remove_checks_spares_the_layers_own_parts(rules_from):
    layer = 'rules "L" amends "Base" includes "P"\nremove checks'
    rules = rules_from(BASE, 'part "P"\ncheck third: x <= 4', layer)
    assert [check.name for check in rules.check(x=1).checks] == ["third"]


def test_a_layer_does_not_reach_a_rulebook_that_extends_its_own(rules_from):
    edition = 'rules "New" extends "Base"\nrenumber "2" as "7"\nrenumber "(2.1)" as "(7.4)"'
    step = next(step for step in rules_from(BASE, edition).check(x=1, wanted="yes").trace if step.name == "ratio")
    assert (step.layer, step.clause, step.ref) == ("New", "7.1", "(7.4)")
    with pytest.raises(RuleError, match='amends "Base", but the rulebook in force is "New"'):
        rules_from(BASE, edition, 'rules "L" amends "Base"\nreplace gamma = 2')


def test_an_annex_lies_beneath_layers_and_says_what_it_leaves_open(rules_from):
    annex = 'annex "XX" also "YY" amends "Base"\nreplace gamma = 2'
    layer = 'rules "L" amends "Base"\nreplace gamma = 3'
    assert rules_from(BASE, layer, annex, annex="yy").check(x=1).utilisation == 0.3
    assert rules_from(BASE, annex).annex == "XX"
    assert "gamma" in rules_from(BASE, 'annex "XX" amends "Base"').check(x=1).notes[0]
    kept = rules_from(BASE, 'annex "XX" amends "Base"\nkeep gamma unconfirmed "recalled"').check(x=1)
    assert (kept.notes, kept.unconfirmed) == ([], {"gamma": "recalled"})


@pytest.mark.parametrize(("code", "annex"), [("en 1993-1-1:2005", "gb"), ("EN1993-1-1 : 2005", " Uk ")])
def test_codes_and_annexes_match_whatever_their_case_and_spacing(code, annex):
    rules = eurorules.load(code, annex)
    assert (rules.code, rules.annex) == ("EN 1993-1-1:2005", "UK")


def test_a_broken_require_that_no_check_can_reach_is_noted(rules_from):
    rules = rules_from('rules "R"\ninput x\ncheck k: x <= 4\nclause 2\n  half = x / 2\n  require half < 1 "too large"')
    assert rules.check(x=1).notes == []
    result = rules.check(x=3)
    assert result.verdict == "pass"
    assert "file0.rules:6 is not met, but binds nothing" in result.notes[0]


def test_a_shown_value_that_is_outside_scope_says_why(rules_from):
    result = rules_from('rules "R"\ninput x\ncheck k: x <= 4\nother = outside "no rule"').check(x=1).showing("other")
    assert result.notes[0].startswith("other has no value: no rule")


def test_fractional_powers_keep_their_dimension(rules_from):
    rules = rules_from('rules "R"\ninput L [m]\ncheck k: (L^(1/3))^3 <= (4 [m]^(1/7))^7')
    assert rules.check(L="1 m").utilisation == pytest.approx(0.25)
