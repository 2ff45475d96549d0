"""One member, the shortcut for many calls, arrays, specialised arrays and the tape must all say the same."""

import random

import numpy as np
import pytest

import eurorules
from eurorules import InputError, Quantity, Result
from eurorules.running import verdicts
from eurorules.running.batch import CHUNK
from eurorules.running.specialising import specialise

STATUS = {"pass": 0, "fail": 1, "outside scope": 3}
AWKWARD = [0.0, 1.0, -1.0, 0.5, 2.0, -0.25, 3.0, 800.0]


def plainly(rules, inputs):
    try:
        result = Result(rules._engine, inputs)
    except InputError:
        return 2, None, None
    return STATUS[result.verdict], result.utilisation, result.governing


def through_check(rules, inputs):
    try:
        result = rules.check(**inputs)
    except InputError:
        return 2, None, None
    return STATUS[result.verdict], result.utilisation, result.governing


def assert_rows(results, expected, rows):
    utilisations = [np.nan if utilisation is None else utilisation for _, utilisation, _ in expected]
    np.testing.assert_array_equal(results.status, np.array([status for status, _, _ in expected])[rows])
    np.testing.assert_allclose(results.utilisation, np.array(utilisations)[rows], rtol=1e-9, atol=1e-12)
    np.testing.assert_array_equal(results.governing, np.array([name for _, _, name in expected], dtype=object)[rows])


def assert_all_paths_agree(rules, members, columns, monkeypatch):
    """`columns(rows)` gives those members as arrays. Returns the statuses."""
    expected = [plainly(rules, member) for member in members]
    for member, (status, utilisation, governing) in 2 * list(zip(members, expected, strict=True)):
        close = utilisation and pytest.approx(utilisation, rel=1e-9, abs=1e-12)
        assert through_check(rules, member) == (status, close, governing), member
    every = np.arange(len(members))
    assert_rows(rules.check_rows(columns(every)), expected, every)

    # Mostly one member, so that the tape is first recorded without the others' branches, and must be made anew.
    monkeypatch.setattr(verdicts, "_RECORDED_ROWS", 3)
    monkeypatch.setattr("eurorules.running.engine._ROWS_PER_PLAN", 0)
    assert_rows(rules.check_rows(columns(every)), expected, every)
    rows = np.zeros(3 * CHUNK + 77, int)
    rows[np.linspace(0, rows.size - 1, len(members)).astype(int)] = every
    assert_rows(rules.check_rows(columns(rows)), expected, rows)
    return {status for status, _, _ in expected}


class RandomRules:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.numbers, self.conditions = ["x", "y", "z", "w"], ['kind == "a"', 'kind in ("b", "c")', "given(w)"]

    def number(self, depth):
        pick, number = self.random.choice, lambda: self.number(depth - 1)
        if depth == 0:
            return pick([*self.numbers, *self.numbers, "0", "1", "2", "0.5"])
        return pick(
            [
                *3 * [lambda: f"({number()} {pick('+-*/')} {number()})"],
                lambda: f"({number()})^{pick(['2', '3', '0.5', '0', 'y', '(-1)'])}",
                lambda: f"{pick(['sqrt', 'abs', 'abs', 'ln', 'exp', 'atan', 'floor', 'ceil', '-'])}({number()})",
                lambda: f"{pick(['min', 'max'])}({number()}, {number()})",
                lambda: f"(if {self.condition(depth - 1)} then {number()} else {number()})",
                lambda: f"interpolate({number()}, (-1, 2), (0, 1), (3, 4))",
                number,
            ]
        )()

    def condition(self, depth):
        pick = self.random.choice
        if depth == 0 or self.random.random() < 0.5:
            sign = pick(["<", "<=", ">", ">=", "==", "!="])
            return pick([f"{self.number(min(depth, 1))} {sign} {self.number(0)}", pick(self.conditions)])
        return pick(["({} and {})", "({} or {})", "(not {} or {})"]).format(*map(self.condition, 2 * [depth - 1]))

    def text(self):
        lines = ['rules "Random"', "clause 0", "  input x", "  input y", "  input z default 2", "  input w"]
        lines += ['  input kind in ("a", "b", "c") default "a"', "  valid x != 3 or y != 3"]
        for index in range(1, 6):
            guard, other = self.condition(1), self.condition(1)
            lines += [f"clause {index}", f"  c{index} = {self.condition(2)}", f"  v{index} = cases"]
            second = self.random.choice([f"not ({guard})", f"not ({guard})", "otherwise", other])
            last = self.random.choice([self.number(2)] * 5 + ['outside "no"'])
            lines += [f"    {guard}: {self.number(2)}", f"    {second}: {last}"]
            self.numbers.append(f"v{index}")
            self.conditions.append(f"c{index}")
            if self.random.random() < 0.2:
                lines.append(f"  require {self.condition(1)} or x > 0")
        for index in range(3):
            lines += [f"clause 9.{index}", f"  check k{index}: {self.number(1)} <= 1 + {self.number(0)}"]
            lines += [f"    when {self.condition(1)}"] * (self.random.random() < 0.7)
            lines += [f'    provided {self.condition(1)} "no"'] * (self.random.random() < 0.3)
        return "\n".join(lines)


def test_random_rules_give_one_answer_on_every_path(rules_from, monkeypatch):
    seen = set()
    for seed in range(15):
        rules, numbers = rules_from(RandomRules(seed).text()), np.random.default_rng(seed)
        values = {name: numbers.choice(AWKWARD, 60) for name in "xyw"}
        absent, kinds = numbers.random(60) < 0.15, numbers.choice(["a", "b", "c"], 60)
        members = [
            {"x": values["x"][row], "y": values["y"][row], "kind": str(kinds[row])}
            | ({} if absent[row] else {"w": values["w"][row]})
            for row in range(60)
        ]

        def columns(rows, values=values, absent=absent, kinds=kinds):
            w = np.ma.masked_array(values["w"][rows], absent[rows])
            return {"x": values["x"][rows], "y": values["y"][rows], "w": w, "kind": kinds[rows]}

        with monkeypatch.context() as patch:
            seen |= assert_all_paths_agree(rules, members, columns, patch)
    assert seen == {0, 1, 2, 3}


@pytest.mark.parametrize(("code", "annex"), [("EN 1993-1-1:2005", "UK"), ("EN 1993-1-1:2022", None)])
def test_steel_members_give_one_answer_on_every_path(code, annex, monkeypatch):
    numbers, count = np.random.default_rng(7), 150
    sections = ["IPE 600", "HEA 300", "UC 203x203x46", "UPE 200", "RHS 400x200x5", "SHS 150x150x8", "CHS 508x5"]
    texts = {"section": numbers.choice(sections, count), "grade": numbers.choice(["S235", "S355", "S460"], count)}
    texts["fabrication"] = np.array(["cold-formed" if "HS" in name else "rolled" for name in texts["section"]])
    texts["restraint"] = numbers.choice(["none", "none", "lateral", "full"], count)
    sizes = {"N_c_Ed": (1500, "kN"), "M_y_Ed": (200, "kNm"), "M_z_Ed": (20, "kNm"), "V_z_Ed": (500, "kN")}
    quantities = {
        name: Quantity(top * numbers.random(count) * (numbers.random(count) < 0.6), unit)
        for name, (top, unit) in sizes.items()
    }
    quantities |= {"L": Quantity(numbers.uniform(1, 9, count), "m"), "psi_y": numbers.uniform(-1, 1, count)}

    def columns(rows):
        return {name: column[rows] for name, column in (texts | quantities).items()}

    members = [columns(row) for row in range(count)]
    assert assert_all_paths_agree(eurorules.load(code, annex), members, columns, monkeypatch) == {0, 1, 2, 3}


def test_threads_give_the_same_answers(monkeypatch):
    rules, numbers = eurorules.load(), np.random.default_rng(3)
    size = 4 * CHUNK + 5
    inputs = {
        "section": numbers.choice(["IPE 600", "HEB 300"], size),
        "grade": "S355",
        "L": Quantity(numbers.uniform(1, 9, size), "m"),
        "N_c_Ed": Quantity(numbers.uniform(0, 4000, size), "kN"),
        "M_y_Ed": "100 kNm",
    }
    alone = rules.check(**inputs)
    monkeypatch.setattr(verdicts, "_THREAD_CHUNK", CHUNK)
    np.testing.assert_array_equal(rules.check(**inputs).utilisation, alone.utilisation)
    assert alone.utilisation[-1] == pytest.approx(alone[-1].utilisation, rel=1e-12)


def test_the_shortcut_is_taken_and_remembers_no_answer():
    rules = eurorules.load()
    member = {"section": "HEB 600", "grade": "S355", "L": "6 m", "M_y_Ed": "800 kNm"}
    for force in range(1000, 1010):
        inputs = member | {"N_c_Ed": Quantity(force, "kN")}
        result = rules.check(**inputs)
        assert result.utilisation == pytest.approx(Result(rules._engine, inputs).utilisation, rel=1e-14)
    assert "_assessed" not in vars(result)
    assert result.trace[-1].kind == "check"


def test_specialised_code_drops_what_no_row_can_need():
    rules = eurorules.load()
    batch = rules.check_rows({"section": "IPE 300", "grade": "S235", "restraint": "full", "M_y_Ed": ["1 kNm", "2 kNm"]})
    specialised = specialise(rules._engine.program, batch._batch.signature)
    assert len(specialised.codes) < len(rules._engine.program.nodes) / 5
    assert not specialised.may_lack


@pytest.mark.parametrize("formula", ["min(1, big)", "1 / big", "if big - big > 1 then 3 else 1", "min(1, y / (1 / y))"])
def test_an_overflow_is_no_pass_on_the_shortcut_either(rules_from, formula):
    rules = rules_from(f'rules "R"\ninput x\ny = x*x*x*x*x*x*x*x*x*x*x*x*x*x*x\nbig = y * y\ncheck k: ({formula}) <= 2')
    assert [rules.check(x=1.0).verdict for _ in range(5)] == ["pass"] * 5
    assert "_assessed" not in vars(rules.check(x=1.0))
    assert rules.check(x=1e11).verdict == "outside scope"
