"""The files of docs/layers.md, and `inherited`."""

import json
from pathlib import Path

import pytest
from pytest import approx

import eurorules

DOCS = Path(__file__).parents[2] / "docs"
FILES = DOCS / "examples" / "layers"
BEAM = {"section": "IPE 300", "grade": "S355", "L": "6 m", "M_y_Ed": "75 kNm", "load_y": "uniform"}


@pytest.mark.parametrize("name", ["office.rules", "xa.rules", "project-beam.toml"])
def test_the_page_shows_the_files_as_they_are(name):
    assert (FILES / name).read_text(encoding="utf-8") in (DOCS / "layers.md").read_text(encoding="utf-8")


def test_the_office_layer():
    plain, office = eurorules.load(), eurorules.load(rules=FILES / "office.rules")
    before, after = plain.check(**BEAM), office.check(**BEAM)
    assert after["M_b_Rd"].m == approx(before["M_b_Rd"].m / 1.05)
    assert (after.governing, after.utilisation) == ("span_to_depth", approx(20 / 24))
    assert {step.name: step.layer for step in after.trace}["gamma_M1"] == "Office practice"
    assert office.hash != plain.hash


def test_a_member_file_names_its_annex_and_layer_by_relative_paths(run):
    status, out, _ = run("check", FILES / "project-beam.toml", "--json")
    result = json.loads(out)
    assert (status, result["annex"], result["utilisation"]) == (0, "XA", approx(25 / 30))
    assert [result["values"][name]["value"] for name in ("gamma_M1", "curve_LT", "f")] == [1.1, "c", 1]
    assert result["unconfirmed"] == [{"name": "f", "reason": "from a draft"}]
    assert any(note.endswith("were used: strength_source") for note in result["notes"])


BASE = """
    rules "Base"
    clause 1 "Rules"
      input x
      input y default 2
      function limit(a) = 10 * a   @ "(1)"   unconfirmed "a guess"
      R = limit(y)
      check strength: x <= R
"""


def layer(name, *lines):
    return f'rules "{name}" amends "Base"\nclause 2 "Changes"\n' + "".join(f"  {line}\n" for line in lines)


def test_inherited_reaches_through_every_layer(rules_from):
    layers = (
        layer("A", "replace R = inherited + 1", "replace y = 2 * inherited"),
        layer("B", "replace R = inherited / 2"),
    )
    assert rules_from(BASE, *layers).check(x=1)["R"].m == (10 * 4 + 1) / 2


def test_an_inherited_function_keeps_its_reference_and_its_doubt_only_where_it_is_used(rules_from):
    rules = rules_from(BASE, layer("A", "replace function limit(b) = if b > 5 then 50 else inherited"))
    old, new = ({step.name: step for step in rules.check(x=1, y=y).trace}["R"] for y in (3, 6))
    assert (old.value, old.ref, old.unconfirmed) == (30, "(1)", "a guess")
    assert (new.value, new.ref, new.unconfirmed) == (50, "", None)
    assert (new.layer, new.source) == ("A", "file1.rules:3")


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["S = inherited"], "here there is none"),
        (["replace x = inherited"], "here there is none"),
        (["replace check strength: x <= inherited"], "here there is none"),
        (["replace function limit(a, b) = inherited", "replace R = limit(1, 2)"], r"arguments of limit\(a\)"),
    ],
)
def test_inherited_needs_something_to_inherit(rules_from, lines, message):
    with pytest.raises(eurorules.RuleError, match=f"file1.rules:3:.*{message}"):
        rules_from(BASE, layer("A", *lines))
