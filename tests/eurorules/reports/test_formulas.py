import math
import random

import pytest

from eurorules.reports import maths as m
from eurorules.reports.breaking import broken
from eurorules.reports.formulas import Typesetter, value_node
from eurorules.reports.latex import latex
from eurorules.reports.symbols import symbol

VALUES = {"a": 1.3, "b": -0.7, "c_y": 2.1, "x": 0.6}


@pytest.fixture
def parsed(rules_from):
    def parsed(*formulas):
        lines = [f"input {name}" for name in VALUES] + [f"v{i} = {text}" for i, text in enumerate(formulas)]
        model = rules_from('rules "T"\nclause 1 "T"\n  ' + "\n  ".join(lines))._engine.program.model
        return [model.values[f"v{i}"].definition.formula for i in range(len(formulas))]

    return parsed


def tex(node):
    return latex(node).replace(" ", "")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("chi_LT_mod", r"{\chi}_{\text{LT,mod}}"),
        ("N_b_z_Rd", r"{N}_{\text{b,z,Rd}}"),
        ("lambda", r"\lambda"),
        ("Phi", r"\Phi"),
        ("C1", r"{C}_{\text{1}}"),
        ("k_sigma", r"{k}_{{\sigma}}"),
        ("eta_1_bar", r"{\bar{\eta}}_{\text{1}}"),
        ("section_class", r"\text{sectionclass}"),
        ("x__y_", r"\text{x}{\_}{\_}\text{y}{\_}"),
    ],
)
def test_names_become_symbols(name, expected):
    assert tex(symbol(name)) == expected


def test_formulas_keep_the_order_written_and_only_the_brackets_needed(parsed):
    expected = {
        "1 / (x + sqrt(x^2 - a^2))": r"\dfrac{1}{x+\sqrt{{x}^{2}-{a}^{2}}}",
        "0.5 * (1 + a * (x - 0.2))": "0.5(1+a(x-0.2))",
        "a * 2 * 3": r"a\cdot2\cdot3",
        "a - (b - x)": "a-(b-x)",
        "-a^2 + (-a)^2": "-{a}^{2}+{(-a)}^{2}",
        "c_y^2": r"{c}_{\text{y}}^{2}",
        "a^(2 / 3)": "{a}^{2/3}",
        "5.4e-5 * abs(b)": r"5.4\times{10}^{-5}\vertb\vert",
    }
    assert [tex(Typesetter(symbol).node(one)) for one in parsed(*expected)] == list(expected.values())


def test_a_negative_value_or_one_with_a_unit_is_bracketed_where_it_must_be(parsed):
    values = {"a": value_node(5, "mm"), "b": value_node(-0.7)}
    node = Typesetter(symbol, values.get).node(parsed("a^2 * b - b")[0])
    assert tex(node) == r"{(5\\text{mm})}^{2}\times(-0.7)-(-0.7)"


def random_formula(chance, depth):
    if not depth:
        return chance.choice([*VALUES, "2", "0.25", "1.5e-1", "pi"])
    forms = ["{} + {}", "{} - {}", "{} * {}", "{} * {}", "{} / {}", "{} / {}", "-{}", "{}^2", "max({}, {})"]
    form = chance.choice([*forms, "sqrt(1 + {}^2)", "1.1^min({}, 2)", "c_y^(x / a * x)"])
    return form.format(*(f"({random_formula(chance, max(depth - chance.choice([1, 1, 2]), 0))})" for _ in range(2)))


def as_read(node):
    """Python for what an engineer would make of the typeset formula."""
    match node:
        case m.Atom():
            return node.text.replace("−", "-").replace("π", "pi")
        case m.Operator():
            signs = {"−": "-", "×": "*", "⋅": "*", "^": "**"}
            return "*" if node.space == m.THIN.space and not node.text else signs.get(node.text, node.text)
        case m.Row():
            return "".join(map(as_read, node.items))
        case m.Fraction():
            return f"(({as_read(node.above)})/({as_read(node.below)}))"
        case m.Root():
            return f"sqrt({as_read(node.body)})"
        case m.Fenced():
            return f"({as_read(node.body)})"
    below = f"_{as_read(node.below)}" if node.below else ""
    return as_read(node.base) + below + (f"**({as_read(node.above)})" if node.above else "")


def test_a_formula_read_off_the_page_gives_the_value_of_the_rule_however_it_is_broken(parsed):
    chance = random.Random(8)
    formulas = [random_formula(chance, 5) for _ in range(120)]
    names = VALUES | {"sqrt": math.sqrt, "pi": math.pi}
    typesetters = [Typesetter(symbol), Typesetter(symbol, lambda name: value_node(VALUES[name]))]
    were_broken = 0
    for formula, tree in zip(formulas, parsed(*formulas), strict=True):
        try:
            expected = eval(formula.replace("^", "**"), names)
        except ZeroDivisionError:
            continue
        for typesetter, room in ((one, room) for one in typesetters for room in (1000, 25, 14)):
            lines = broken(typesetter.node(tree), room)
            were_broken += len(lines) > 1
            assert eval("".join(map(as_read, lines)), names) == pytest.approx(expected, rel=1e-9, abs=1e-12), formula
            assert room < 25 or max(map(m.width, lines)) <= room, formula
    assert were_broken > 100


def test_a_sum_breaks_before_a_plus_rather_than_inside_a_term(parsed):
    lines = broken(Typesetter(symbol).node(parsed(" + ".join(["a * (b - x) * c_y"] * 6))[0]), 15)
    assert len(lines) > 1
    assert all(tex(line).startswith(r"\qquad+a(b-x)") for line in lines[1:])
