"""The examples of our own hold the second calculation's values, not the product's."""

import tomllib

import pytest
from reference.examples.calculation import calculate, printed, typed, untyped

import eurorules
from eurorules.verification.examples import shipped_examples

CHOSEN = [path for path in shipped_examples() if "[[expect.variations]]" in path.read_text(encoding="utf-8")]


@pytest.mark.parametrize("path", CHOSEN, ids=lambda path: path.stem)
def test_the_values_are_those_of_the_second_calculation(path):
    file = tomllib.loads(path.read_text(encoding="utf-8"))
    for variation in file["expect"]["variations"][::10]:
        inputs, expected_checks = untyped(variation.pop("with")), variation.pop("checks", {})
        values, checks = calculate(file["code"], file.get("annex", "EN"), inputs, variation)
        assert {name: printed(checks[name]) for name in expected_checks} == expected_checks
        for name, text in variation.items():
            value = bool(values[name]) if text in ("yes", "no") else values[name]
            assert printed(value, "" if isinstance(value, str) else text.partition(" ")[2]) == text


def test_more_load_does_not_lift_a_member_with_unknown_holes_into_scope():
    rules = eurorules.load("EN 1993-1-4:2006")
    member = {"section": "UB 914x305x289", "grade": "1.4301", "product": "hot rolled plate", "restraint": "full"}
    verdicts = []
    for share in (0.69, 0.73, 0.77):
        inputs = member | {"A_net": 32100, "k_r": 0.8232, "N_t_Ed": 1e6 * share, "M_y_Ed": 2830e6 * share}
        verdicts.append(rules.check(**typed(inputs)).verdict)
        assert verdicts[-1] == calculate(rules.code, "EN", inputs, ())[0]["verdict"]
    assert verdicts == ["pass", "outside scope", "outside scope"]
