"""Every kind of broken rule file, and what the user is told."""

import shutil
from pathlib import Path

import pytest
from conftest import ROOT
from snapshots import assert_says, cases

import eurorules

SNAPSHOTS = Path(__file__).with_name("rule_errors.txt")
CASES = cases(SNAPSHOTS)


@pytest.mark.parametrize("title", CASES)
def test_message(title, tmp_path, monkeypatch, run):
    monkeypatch.chdir(tmp_path)
    for name in ("strut.rules", "strut.toml"):
        shutil.copy(ROOT / "docs" / "examples" / name, name)
    text = CASES[title]
    header = "" if text.startswith(("rules", "annex", "#")) else 'rules "Office" amends "Strut"\nclause 1\n'
    Path("office.rules").write_text(header + text, encoding="utf-8")
    status, out, err = run("check", "strut.toml", "--rules", "strut.rules", "--rules", "office.rules")
    assert (status, out) == (2, "")
    assert_says(SNAPSHOTS, title, err)


DOUBLING = "".join(f"function f{n + 1}(x) = f{n}(x) + f{n}(x)\n" for n in range(40))
LOOPS = "".join(f"{' ' * n}for i{n} in a, b, c, d, e, f, g, h\n" for n in range(12))
HUGE = {
    "1 MB": "# " + "x" * 1_000_000,
    "brackets nest deeper": "x = " + "(" * 5000 + "1" + ")" * 5000,
    "formula nests deeper": "x = " + " + ".join(["1"] * 4000),
    "this formula nests": "x = " + "-" * 5000 + "y",
    "blocks nest deeper": "x = cases\n" + "".join(f"{' ' * n}yes: cases\n" for n in range(1, 300)),
    "written out": f"function f0(x) = x\n{DOUBLING}y = f40(1)",
    "20,000 statements": LOOPS + " " * 12 + "x = 1",
}


@pytest.mark.parametrize("limit", HUGE)
def test_a_file_past_a_limit_is_refused(limit, rules_from):
    with pytest.raises(eurorules.RuleError, match=limit) as refusal:
        rules_from('rules "Huge"\n' + HUGE[limit])
    assert len(str(refusal.value)) < 1000


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("x = max(" + "1," * 400_000 + "1)", "this line passes the limit"),
        ("x = 1\n" + "  + 1\n" * 6_000, "this line passes the limit"),
        ("x = 1\n" * 100_000, "the file passes the limit"),
        ("|" + "-" * 300_000 + "x", "this line passes the limit"),
    ],
    ids=["wide", "continued", "long", "ruled"],
)
def test_the_lexer_refuses_what_would_keep_the_parser_long(rules_from, body, message):
    with pytest.raises(eurorules.RuleError, match=message):
        rules_from(f'rules "R"\n{body}')
