import tomllib

import pytest

import eurorules
from eurorules.verification.sampling import Sampler

RULES = """rules "T"
clause 1
  input x [m] >= 1 [m], <= 9 [m]
  input F [kN] > 0
  input kind in ("a", "b") default "a"
  R [kN] = 100 [kN*m] / x * (if x > 5 [m] then 2 else 1)
  check strength: F <= R
"""
ONLY = ("--only", "properties")


@pytest.fixture
def tried(verify):
    def tried(*lines, arguments=()):
        status, record = verify(RULES + "".join(f"  {line}\n" for line in lines), *ONLY, *arguments)
        first = record["properties"][0]
        assert status == any(one["status"] == "broken" for one in record["properties"])
        return first

    return tried


@pytest.mark.parametrize(
    "claim",
    [
        "R > 0",
        "utilisation with (F = 2 * F) > utilisation",
        "not passes with (F = 2 * F) when not passes",
        "(R with (x = x / 2)) with (x = 4 [m]) == 50 [kN]",
        "R with (x = 2 * x) > 0",
        "not given(kind) with (kind = stated(kind)) when not given(kind)",
    ],
)
def test_a_true_property_holds_from_the_bounds_alone(tried, claim):
    found = tried(f"property p: {claim}")
    assert found["status"] == "holds"
    assert found["members"] > 5


def test_a_false_property_is_caught_at_its_line_and_shrunk_to_a_member_file(tried, run, tmp_path):
    found = tried("property p: x < 7 [m]", arguments=("--counterexamples", "."))
    assert (found["status"], found["place"]) == ("broken", "own.rules:8")
    member = tomllib.loads(found["counterexample"]["member"])
    assert (member["x"], member["F"]) == ("7 m", "1 kN")
    assert "kind" not in member
    assert run("check", "p.counterexample.toml", "--rules", "own.rules").status == 0
    assert "own.rules:8: property p is broken" in run("verify", "--rules", "own.rules", "--members", 30, *ONLY).out
    assert not (tmp_path / ".hypothesis").exists()


def test_a_jump_excuses_only_what_it_says(tried):
    falls = "property p: R with (x = 1.2 * x) <= R"
    assert tried(falls)["status"] == "broken"
    assert tried(falls, 'jump p: 4.9 [m] < x <= 5 [m] "why"')["status"] == "broken"
    found = tried(falls, 'jump p: x <= 5 [m] < 1.2 * x "the factor doubles"', 'jump p: x > 20 [m] "never"')
    assert found["status"] == "holds"
    assert [(one["reason"], one["members"] > 0) for one in found["jumps"]] == [
        ("the factor doubles", True),
        ("never", False),
    ]


@pytest.mark.parametrize("claim", ["R < 0 when x > 10 [m]", "R with (x = 20 * x) < 0", "sqrt(-R / F) < 0"])
def test_a_property_that_no_member_exercises_is_not_passed(tried, claim):
    assert tried(f"property p: {claim}")["status"] == "not exercised"


@pytest.mark.parametrize("limit", ["valid x < 7 [m]", "require x < 7 [m]", "sample 1 [m] <= x <= 6 [m]"])
def test_members_beyond_the_rules_are_not_tried(tried, limit):
    assert tried("property p: x < 7 [m]", limit)["status"] == "holds"


def test_the_examples_are_tried_too(tried, write):
    example = write("e.toml", 'x = "3.14159 m"\nF = "1 kN"\n[expect]\nverdict = "pass"\n')
    assert tried("property p: x != 3.14159 [m]")["status"] == "holds"
    assert tried("property p: x != 3.14159 [m]", arguments=[example])["status"] == "broken"


def test_a_seed_gives_the_same_members(tried):
    counts = [tried("property p: R > 0 when x > 5 [m]", arguments=("--seed", seed))["members"] for seed in (1, 1, 2, 3)]
    assert counts[0] == counts[1]
    assert len(set(counts)) > 1


def test_samples_are_drawn_in_order(rules_from):
    samples = """
  sample (2 [m] <= x <= 3 [m] and kind == "b") or x in (7 [m], 8 [m])
  sample 0.5 * R <= F <= 0.6 * R   when kind == "b"
"""
    rules = rules_from(RULES + samples)
    members = Sampler(rules._engine).members(60, seed=0)
    near = [one for one in members if "kind" in one]
    assert {one["x"] for one in members if one not in near} == {7000, 8000}
    assert all(list(one) == ["x"] for one in members if one not in near)
    assert all(2000 <= one["x"] <= 3000 and 0.495 <= rules.check(**one).utilisation <= 0.605 for one in near)
    assert len({one["x"] for one in near}) > 10


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("sample x > 2 [m]", "own.rules:8:10: a sample is made of"),
        ("sample 1 [kN] <= x <= 2 [kN]", "cannot compare a force with a length"),
        ("jump p: x > 2 [m]", "a jump names its property and says why"),
        ("property p: y > 0", "unknown name y"),
    ],
)
def test_bad_statements(run, write, line, message):
    status, _, err = run("verify", "--rules", write("own.rules", f"{RULES}  {line}\n"), *ONLY)
    assert status == 2
    assert message in err


def test_a_layer_that_removes_a_name_sets_its_properties_aside(run, write):
    base = write("base.rules", RULES + "  spare = 1\n  property p: spare > 0\n")
    layer = write("layer.rules", 'rules "L" amends "T"\nclause 1\n  remove spare\n')
    assert eurorules.load(rules=[base, layer]).check(x="1 m", F="1 kN").verdict == "pass"
    status, out, _ = run("verify", "--rules", base, "--rules", layer, "--members", 5, *ONLY)
    assert status == 0
    assert "set aside" in out


def test_a_result_that_depends_on_the_units_is_caught(tried, monkeypatch):
    from eurorules.running.inputs import Field

    factor = Field.factor
    monkeypatch.setattr(Field, "factor", lambda self, unit, raw: factor(self, unit, raw) * (1 + 0.01 * ("kip" in raw)))
    found = tried()
    assert (found["name"], found["status"]) == ("same_in_any_units", "broken")
