import textwrap

import pytest

import eurorules

HEAD = """rules "T"
clause 1
  input x [mm] > 0
  input y >= 0, <= 10
  input kind in ("a", "b", "c")
clause 2
"""
FIRST_LINE = 7


@pytest.fixture
def prove(verify):
    def prove(body, *arguments):
        text = HEAD + textwrap.indent(textwrap.dedent(body).strip("\n"), "  ") + "\n"
        status, record = verify(text, "--only", "proofs", *arguments)
        assert status == bool(record["proofs"]["findings"])
        return record["proofs"]

    return prove


def cases(*guards, name="k"):
    return f"{name} = cases\n" + "".join(f"  {guard}: {index}\n" for index, guard in enumerate(guards))


SOUND = {
    "halves": cases("x <= 5 [mm]", "x > 5 [mm]"),
    "a limit in two units": cases("x <= 0.342 [m]", "x > 342 [mm]"),
    "inches": cases("x <= 1 [in]", "x > 25.4 [mm]"),
    "the bounds": cases("0 <= y < 4", "4 <= y <= 10"),
    "all choices": cases('kind == "a"', 'kind in ("b", "c")'),
    "otherwise": cases("y < 1", "y > 2", "otherwise"),
    "the clause's require": "require y <= 5\n" + cases("y < 2", "2 <= y <= 5"),
    "a require on a computed value": "z = 2 * y\nrequire z <= 10\n" + cases("y < 2", "2 <= y <= 5"),
    "a valid": "valid y < 8\n" + cases("y < 8"),
    "a root is not negative": "z = sqrt(y)\n" + cases("0 <= z < 2", "2 <= z <= 3.2"),
    "a root against its square": "z = sqrt(y)\n" + cases("z <= 2", "y > 4"),
    "a chain of definitions": "a = y + 1\nb = a^2\nc = 1 / b\nd = min(c, 0.5)\n" + cases("0 < d < 0.5", "d == 0.5"),
    "computed classes": cases("y < 1", "y >= 1", name="class") + cases("class == 0", "class == 1"),
    "computed choices": 'c = if y < 1 then "p" else "q"\n' + cases('c == "p"', 'c == "q"'),
    "no value is no gap": cases("sqrt(y - 5) >= 0"),
    "exp is positive": cases("exp(y) > 0"),
    "a whole number": "n = floor(y)\n" + cases("n <= 2", "n >= 3"),
    "an interpolation": "z = interpolate(y, (0, 1), (10, 3))\n" + cases("1 <= z <= 3"),
    "under the outer guard": "k = cases\n  y < 5: cases\n    y < 2: 1\n    2 <= y < 5: 2\n  y >= 5: 3\n",
    "a function as it is called": "function f(v) = cases\n  v >= 0: v\nk = f(y)\n",
    "under a check's when": "function f(v) = cases\n  v < 3: v\ncheck c: f(y) <= 1 when y < 3\n",
}


@pytest.mark.parametrize("body", SOUND.values(), ids=SOUND)
def test_sound_guards_are_proved(prove, body):
    proofs = prove(body)
    assert proofs["proved"] == proofs["total"] > 0
    assert proofs["findings"] == proofs["undecided"] == []


TABLE = """
k = table
  | kind     || y < 5 | y {} 5 |
  | "a"      || 1     | 2     |
  | {}       || 3     | 4     |
"""
FLAWED = {
    "a single point": (cases("x < 5 [mm]", "x > 5 [mm]"), "gap", 0, {"x": "5 mm"}),
    "a single point of two inputs": (cases("x != 2 [mm] or y != 3"), "gap", 0, {"x": "2 mm", "y": 3}),
    "the end of the bounds": (cases("y < 10"), "gap", 0, {"y": 10}),
    "a missing choice": (cases('kind == "a"', 'kind == "c"'), "gap", 0, {"kind": "b"}),
    "an overlap at a point": (cases("y <= 4", "y >= 4"), "overlap", 0, {"y": 4}),
    "an overlap beside otherwise": (cases("y <= 4", "4 <= y < 5", "otherwise"), "overlap", 0, {"y": 4}),
    "a point of a root": ("z = sqrt(y)\n" + cases("z < 1.5", "z > 1.5"), "gap", 1, {"y": 2.25}),
    "a default beyond the bounds": ("input z <= 1 default 2\n" + cases("z <= 1"), "gap", 1, {}),
    "a require that uses the value": ("require k >= 0\n" + cases("y < 4", "y > 4"), "gap", 1, {"y": 4}),
    "another clause's require": (cases("y < 10") + "\b\bclause 3\nrequire y < 10\nz = y", "gap", 0, {"y": 10}),
    "inner cases": ("k = cases\n  y < 5: cases\n    y < 2: 1\n    y > 2: 2\n  y >= 5: 3\n", "gap", 1, {"y": 2}),
    "a function": ("function f(v) = cases\n  v > 0: v\nk = f(y)\n", "gap", 0, {"y": 0}),
    "a check": ("function f(v) = cases\n  v < 3: v\ncheck c: f(y) <= 1 when y <= 3\n", "gap", 0, {"y": 3}),
    "a table's rows": (TABLE.format(">=", '"b"'), "gap", 0, {"kind": "c"}),
    "a table's columns": (TABLE.format(">", '"b", "c"'), "gap", 1, {"y": 5, "kind": "a"}),
}


@pytest.mark.parametrize(("body", "kind", "line", "inputs"), FLAWED.values(), ids=FLAWED)
def test_a_flaw_is_found_with_its_line_and_values(verify, body, kind, line, inputs):
    text = HEAD + textwrap.indent(body.strip("\n"), "  ").replace("  \b\b", "") + "\n"
    status, record = verify(text, "--only", "proofs")
    (finding,) = record["proofs"]["findings"]
    assert status == 1
    assert (finding["kind"], finding["place"]) == (kind, f"own.rules:{FIRST_LINE + line}")
    assert finding["inputs"] == inputs
    assert finding["confirmed"]


def test_a_gap_behind_a_long_calculation_is_one_that_check_meets(run, write, verify, strut):
    _, record = verify(strut.replace("lambda <= 0.2", "lambda < 0.2"), "--only", "proofs")
    (finding,) = record["proofs"]["findings"]
    assert finding["place"] == "own.rules:24"
    assert "lambda = 0.2" in finding["message"]
    result = eurorules.load(rules="own.rules").check(**{"curve": "a", "N_Ed": "1 kN"} | finding["inputs"])
    assert "no case of chi applies" in result.reasons[0]


def test_a_gap_that_z3_cannot_reach_is_found_by_search(prove):
    (finding,) = prove(cases("tan(y / 10) < 0.5", "tan(y / 10) > 0.5"))["findings"]
    assert finding["inputs"]["y"] == pytest.approx(4.63647609001)


def test_what_cannot_be_decided_is_not_called_proved(run, prove):
    proofs = prove(cases("sin(y)^2 + cos(y)^2 > 0.5"), "--time-limit", 0.3)
    assert (proofs["proved"], proofs["total"], proofs["findings"]) == (0, 1, [])
    assert proofs["undecided"][0]["place"] == f"own.rules:{FIRST_LINE}"
    assert "1 undecided" in run("verify", "--rules", "own.rules", "--only", "proofs", "--time-limit", 0.3).out


def test_a_function_that_nothing_calls_is_not_called_proved(prove):
    proofs = prove("function f(v) = cases\n  v > 0: v\n")
    assert "nothing calls" in proofs["undecided"][0]["message"]


def test_a_layer_can_open_a_gap_in_the_rules_beneath(run, write, strut):
    layer = write(
        "more.rules", 'rules "More" amends "Strut"\nclause 1\n  replace input curve in ("a", "b", "c", "d")\n'
    )
    status, out, _ = run("verify", "--rules", write("strut.rules", strut), "--rules", layer, "--only", "proofs")
    assert status == 1
    assert "strut.rules:30: gap in alpha" in out
    assert 'curve = "d"' in out


def test_a_gap_in_a_layer_on_the_shipped_rules(verify):
    layer = 'rules "Office" amends "EN 1993-1-1:2005"\nclause 1\n  k = cases\n    L < 5 [m]: 1\n    L > 5 [m]: 2\n'
    status, record = verify(layer, "--only", "proofs")
    assert status == 1
    assert [(one["place"], one["inputs"]) for one in record["proofs"]["findings"]] == [("own.rules:3", {"L": "5 m"})]
