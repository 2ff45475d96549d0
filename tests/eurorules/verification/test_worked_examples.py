import json
import os
import subprocess
import sys

import pytest

RULES = """
rules "T"
clause 1
  input F [kN] > 0
  input kind in ("a", "b") default "a"
  R [kN] = if kind == "a" then 1234.4 [kN] else outside "no b"
  large = F > 1 [kN]
  curve = if large then "c" else "d"
  check strength: F <= R
  check small: F <= 2 * R   when F < 1 [kN]
"""
ONLY = ("--only", "examples")


@pytest.fixture
def example(run, write):
    def example(expect, details="", *arguments):
        text = f'F = "617.2 kN"\n[example]\n{details}\n[expect]\n{expect}\n'
        return run("verify", write("e.toml", text), "--rules", write("t.rules", RULES), *ONLY, *arguments)

    return example


@pytest.mark.parametrize(
    ("printed", "tolerance", "agrees"),
    [
        ('"1246 kN"', "", True),
        ('"1247 kN"', "", False),
        ('"1259 kN"', "tolerance = 0.02", True),
        ('"1.2 MN"', "", True),
        ('"1.20 MN"', "", False),
        ('"1,2 MN"', "", True),
        ('"1.2e3 kN"', "", True),
        ('"1200 kN"', "", False),
        ('"1234 kN"', "tolerance = 0", True),
        ('"1235 kN"', "tolerance = 0", False),
        ('"1 234.4 kN"', "tolerance = 0", True),
    ],
)
def test_a_value_agrees_within_the_tolerance_or_half_its_last_digit(example, printed, tolerance, agrees):
    assert example(f"R = {printed}", tolerance).status == (not agrees)


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ('verdict = "pass"', 'verdict = "fail"'),
        ('governing = "strength"', 'governing = "small"'),
        ("utilisation = 0.5", "utilisation = 0.6"),
        ("utilisation = 1", "utilisation = 1.0"),
        ('utilisation = "50 %"', 'utilisation = "55 %"'),
        ('curve = "C"', 'curve = "e"'),
        ("large = true", 'large = "no"'),
        ('checks = { strength = "0.50" }', 'checks = { strength = "fail" }'),
        ('checks = { small = "does not apply" }', 'checks = { small = "0.25" }'),
        ('variations = [{ with = { kind = "b" }, R = "outside scope" }]', 'R = "outside scope"'),
        (
            'variations = [{ with = { F = "2 MN" }, verdict = "fail" }]',
            'variations = [{ with = { kind = "b" }, R = "1 N" }]',
        ),
    ],
)
def test_what_can_be_expected(example, right, wrong):
    assert example(right).status == 0
    status, out, _ = example(wrong)
    assert status == 1
    assert "e.toml:5: " in out


@pytest.mark.parametrize(
    ("expect", "details", "message"),
    [
        ('Rr = "1 kN"', "", "e.toml:5: unknown name Rr; did you mean R?"),
        ('R = "1234"', "", 'e.toml:5: R = "1234": a force needs its unit'),
        ('R = "1 m"', "", "m is a length"),
        ('R = ["1 kN"]', "", "expected one value"),
        ('verdict = "ok"', "", "choose from pass, fail"),
        ('checks = { strenght = "1" }', "", "did you mean strength?"),
        ("variations = [1]", "", "each of the variations"),
        ('variations = [{ with = { G = "1 kN" }, R = "1 kN" }]', "", "e.toml:5: unknown name G"),
        ("", "", "needs an [expect] table"),
        ('R = "1 kN"', "tolerance = 2", "e.toml:3: tolerance is a fraction"),
        ('R = "1 kN"', "tolerence = 0.1", "did you mean tolerance?"),
    ],
)
def test_a_bad_example_is_bad_input(example, expect, details, message):
    status, _, err = example(expect, details)
    assert status == 2
    assert message in err


def test_a_wrong_coefficient_is_caught_at_its_line(run, write, strut, tube):
    example = write("strut.toml", tube)
    assert run("verify", example, "--rules", write("strut.rules", strut), *ONLY).status == 0
    status, out, _ = run("verify", example, "--rules", write("strut.rules", strut.replace("0.21", "0.34")), *ONLY)
    assert status == 1
    assert "strut.toml:16: chi is printed as 0.5679, but computed as 0.51" in out
    assert "its rule is at strut.rules:24" in out


def test_a_folder_is_counted_by_origin_and_a_bad_file_stops_no_other(run, write):
    for name, origin, value in (("a", "published", 1234), ("b", "Published", 1), ("c", "other software", 1234)):
        details = f'[example]\nsource = "Book {name}"\norigin = "{origin}"\n'
        write(f"suite/{name}.toml", f'F = "1 kN"\n{details}[expect]\nR = "{value} kN"\n')
    write("suite/member.toml", 'F = "1 kN"\n')
    write("suite/bad.toml", "F = \n[expect]\n")
    status, out, err = run("verify", "suite", "--rules", write("t.rules", RULES), "--json", *ONLY)
    assert status == 2
    assert "bad.toml:1:" in err
    examples = json.loads(out)["examples"]
    assert examples["by_origin"] == {
        "published": {"examples": 2, "agree": 1, "values": 2},
        "other software": {"examples": 1, "agree": 1, "values": 1},
    }
    assert examples["files"][0]["source"] == "Book a"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nowhere.toml"], "nowhere.toml"),
        (["."], "holds no example"),
        (["t.rules"], "write --rules t.rules"),
        (["--only", "proof"], "choose from examples, proofs"),
        (["--members", "0"], "--members"),
        (["--time-limit", "nan"], "--time-limit"),
        (["--code", "EN 1999"], "unknown code"),
        (["--annex", "XX"], "unknown annex"),
    ],
)
def test_bad_options(run, write, arguments, message):
    write("t.rules", RULES)
    status, out, err = run("verify", *arguments)
    assert (status, out) == (2, "")
    assert message in err


@pytest.mark.parametrize(("change", "status"), [("gamma_M1 = 1.3", 0), ("lambda_0_z = 0.5", 1)])
def test_a_layer_may_move_the_shipped_examples_by_a_parameter_but_not_by_a_formula(verify, change, status):
    layer = f'rules "Office" amends "EN 1993-1-1:2005"\nclause 1\n  replace {change}\n'
    found, record = verify(layer, "--annex", "DE", *ONLY)
    assert found == status
    assert bool(record["examples"]["changed"]) != bool(status)


def test_pytest_collects_examples(write, strut, tube):
    write("suite/good.toml", tube)
    write("suite/wrong.toml", tube.replace('"0.5679"', '"0.600"'))
    write("suite/settings.toml", "a = 1\n")
    options = [
        "-p",
        "eurorules.verification.pytest_plugin",
        "--eurorules",
        f"--eurorules-rules={write('s.rules', strut)}",
    ]
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *options, "suite"],
        env=os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"},
        capture_output=True,
        text=True,
    )
    assert "1 failed, 1 passed" in done.stdout
    assert "wrong.toml:16: chi is printed as 0.6" in done.stdout
