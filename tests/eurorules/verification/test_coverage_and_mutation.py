import pytest

from eurorules.rulebook import load
from eurorules.running.frame import Frame
from eurorules.verification.mutants import CONSTANT, Mutator

RULES = """rules "T"
clause 1
  input x > 0
  input kind in ("a", "b") default "a"
  function twice(v) = 2 * v
  k = table
    | kind || x <= 5 | x > 5 |
    | "a"  || 3      | 4     |
    | "b"  || 6      | 7     |
clause 2
  z = twice(k) + interpolate(x, (0, 10), (8, 30))
  unused = min(x, 1.5)
  check c: z <= 100
"""


@pytest.fixture
def evidence(verify, write):
    def evidence(expect, more=""):
        example = write("e.toml", f"x = 5\n[example]\ntolerance = 0.001\n[expect]\n{expect}\n")
        status, record = verify(RULES + more, example, "--mutate", "--only", "examples,coverage")
        assert status == 0
        missed = [(one["clause"], one["place"][10:], one["text"]) for one in record["coverage"]["not_reached"]]
        return missed, [(one["place"][10:], one["change"]) for one in record["mutation"]["survivors"]], record

    return evidence


def test_coverage_lists_what_no_expected_value_depends_on(evidence):
    missed, _, record = evidence('k = "3.00"')
    assert missed == [
        ("T 1", "5", "function twice"),
        ("T 1", "8", "k: x > 5"),
        ("T 1", "9", "k: x <= 5"),
        ("T 1", "9", "k: x > 5"),
        ("T 2", "11", "z"),
        ("T 2", "12", "unused"),
        ("T 2", "13", "check c"),
    ]
    assert record["coverage"]["branches"] == {"reached": 1, "total": 4}


def test_mutation_lists_what_nothing_notices(evidence):
    _, survivors, record = evidence('utilisation = "0.2850"')
    assert survivors == [("8", "4 → 4.4"), ("9", "6 → 6.6"), ("9", "7 → 7.7"), ("12", "1.5 → 1.65")]
    assert (record["mutation"]["caught"], record["mutation"]["total"]) == (12, 16)


def test_a_property_catches_a_mutant(evidence):
    _, survivors, _ = evidence('utilisation = "0.2850"', "  property capped: unused <= 1.5\n")
    assert ("12", "1.5 → 1.65") not in survivors


def test_a_mutant_is_the_rule_file_with_that_change(write, strut):
    """Against editing the text and loading it again. A power is left out, as the dimensions would refuse it."""
    engine = load(rules=write("strut.rules", strut))._engine
    mutator = Mutator(engine.program)
    inputs = {"D": "168.3 mm", "t": "6.3 mm", "L": "5 m", "f_y": "355 MPa", "N_Ed": "600 kN", "curve": "a"}
    constants = [one for one in mutator.slots if one.kind == CONSTANT and strut[one.start - 1] != "^"]
    assert len(constants) > 15
    for mutant in constants:
        old, new = mutant.change.split(" → ")
        edited = strut[: mutant.start] + new + strut[mutant.start + len(old) :]
        frame = Frame(mutator.functions(mutant), engine.door.member(inputs).given)
        expected = load(rules=write("edited.rules", edited)).check(**inputs).utilisation
        assert frame[engine.program.checks[0]] == pytest.approx(expected, rel=1e-12)
