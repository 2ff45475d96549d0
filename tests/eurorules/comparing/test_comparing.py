import json
import re

import pytest
from conftest import ROOT

import eurorules
from eurorules import InputError

EXAMPLES = ROOT / "docs" / "examples"
STRUT = {"section": "IPE 400", "grade": "S235", "L": "3 m", "N_c_Ed": "1000 kN"}


def test_the_web_limit_is_why_an_ipe_400_becomes_class_4():
    comparison = eurorules.compare(STRUT, "EN 1993-1-1:2005", "EN 1993-1-1:2022")
    assert [result["section_class"].m for result in comparison.results] == [3, 4]
    (cause,) = comparison.causes
    assert (cause.name, cause.old.value, cause.new.value) == ("web_limit_3", 42, 38)
    assert "section_class" in [one.name for one in comparison.differences if not one.cause]
    assert "web_limit_3: 42 → 38" in str(comparison)
    assert not re.search(r" ([\d.]+( kN)?) → \1[,\n]", str(comparison))


def test_a_changed_rule_that_moves_nothing_is_no_cause(rules_from):
    base = 'rules "B"\ninput x\na = 1\nb = 5\nc = 2 * a\ncheck k: x * c <= min(b, 4)'
    layer = 'rules "L" amends "B"\nreplace a = 1.5\nreplace b = 6\nreplace c = a + a'
    comparison = eurorules.compare({"x": 1}, rules_from(base), rules_from(base, layer))
    assert [(one.name, one.alone) for one in comparison.causes] == [("a", 0.75)]


def test_a_new_limit_of_scope_is_a_cause(rules_from):
    base = 'rules "B"\ninput x\ncheck k: x <= 4'
    layer = 'rules "L" amends "B"\nrequire small: x < 1 "too large"'
    comparison = eurorules.compare({"x": 1}, rules_from(base), rules_from(base, layer))
    assert [one.name for one in comparison.causes] == ["small"]


def test_the_command(run):
    done = run("compare", EXAMPLES / "column.toml", "EN", "DE", "--json")
    record = json.loads(done.out)
    assert (done.status, [result["verdict"] for result in record["results"]]) == (1, ["pass", "fail"])
    assert [one["name"] for one in record["differences"] if one["cause"]] == ["gamma_M1"]


def test_one_variant_is_compared_with_the_file_as_it_stands():
    comparison = eurorules.compare(EXAMPLES / "column.toml", "DE")
    assert ([result.annex for result in comparison.results], comparison.baseline.annex) == (["DE"], "UK")


@pytest.mark.parametrize(
    ("variant", "message"), [("XX", "annexes are"), ("EN 1993-1-1:1999", "codes are"), ("UK,DE", "two annexes")]
)
def test_bad_variants(variant, message):
    with pytest.raises(InputError, match=message):
        eurorules.compare(STRUT, variant)


def test_diff(run, monkeypatch):
    monkeypatch.chdir(EXAMPLES)
    changes = eurorules.diff("strut.rules", "strut.rules,office.rules")
    assert [(one.change, one.name) for one in changes] == [
        ("replaced", "gamma_M1"),
        ("added", "i"),
        ("added", "slenderness"),
    ]
    assert [one.change for one in eurorules.diff("strut.rules,office.rules", "strut.rules")][1:] == ["removed"] * 2
    out = run("diff", "strut.rules", "strut.rules,office.rules").out
    assert any("= 1.0" in line and "= 1.1" in line for line in out.splitlines())


def test_a_new_clause_number_alone_is_no_difference():
    names = {change.name for change in eurorules.diff("EN 1993-1-1:2005", "EN 1993-1-1:2022")}
    assert "internal_limit_3" in names
    assert "N_cr_y" not in names
    assert eurorules.diff("UK", "gb") == []


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ('clause 2\n  replace a = 1\n  require narrow: x < 1 "no"', "narrow"),
        ('clause 2\n  replace a = 1\n  require narrow: a > 1 "no"', "narrow"),
        ('replace require wide: x < 1 "no"', "wide"),
        ("replace most = 0.5", "most"),
    ],
)
def test_what_puts_a_member_outside_scope_is_the_only_cause(rules_from, change, cause):
    base = 'rules "B"\ninput x\nmost = 9\nrequire x < most\nclause 1\n  a = 1\n  require wide: x < 5\n'
    base += "clause 3\n  b = 4 * a\n  check k: x <= b"
    variants = [rules_from(base), rules_from(base, f'rules "L" amends "B"\n{change}')]
    for order in (variants, variants[::-1]):
        assert [one.name for one in eurorules.compare({"x": 1}, *order).causes] == [cause]


def test_changes_that_move_the_result_only_together_are_causes(rules_from):
    layer = 'rules "L" amends "B"\nfor i in a, b, c, d\n  replace k{i} = 2'
    base = 'rules "B"\ninput x\nfor i in a, b, c, d\n  k{i} = 1\ncheck k: x <= max(min(ka, kb), min(kc, kd))'
    comparison = eurorules.compare({"x": 1}, rules_from(base), rules_from(base, layer))
    assert {one.name for one in comparison.causes} == {"ka", "kb", "kc", "kd"}


def test_an_input_of_one_variant_is_left_out_of_the_others(rules_from):
    base = 'rules "B"\ninput x\ncheck k: x <= 4'
    variants = rules_from(base), rules_from(base, 'rules "L" amends "B"\ninput q\ncheck own: x <= q')
    without, within = eurorules.compare({"x": 1, "q": 0.5}, *variants).results
    assert (without.utilisation, within.utilisation, within.notes) == (0.25, 2, [])
    assert without.notes == ["these rules do not know q, so that was left out"]
    with pytest.raises(InputError, match="^member: unknown name z"):
        eurorules.compare({"x": 1, "z": 0.5}, *variants)


def test_an_annex_file_as_a_variant_wins_over_the_members_annex():
    assert eurorules.compare(EXAMPLES / "column.toml", EXAMPLES / "layers" / "xa.rules").results[0].annex == "XA"


def test_diff_sees_bounds_spellings_and_a_repeated_require(rules_from):
    base = 'rules "B"\ninput x\ninput c in ("a")\ncheck k: x <= 4\nclause 1\n  unused = 1\n  require x < 1'
    layer = 'rules "L" amends "B"\nbound x > 0\nread c "b" as "a"\nrequire x < 1'
    changes = eurorules.diff(rules_from(base), rules_from(base, layer))
    assert sorted((one.change, one.kind) for one in changes) == [("added", k) for k in ("bound", "read", "require")]


def test_a_choice_that_one_variant_never_names_is_judged_like_any_other():
    # Table 3.1 and the product standard agree on S355 up to 16 mm, and part above that.
    thin, thick = (STRUT | {"grade": "S355", "section": name} for name in ("IPE 200", "HEB 300"))
    assert eurorules.compare(thin, "EN", "UK").causes == []
    assert [one.name for one in eurorules.compare(thick, "EN", "UK").causes] == ["strength_source"]
