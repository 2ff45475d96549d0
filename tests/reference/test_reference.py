"""The second calculation must itself agree with the publications."""

import re
import tomllib
from pathlib import Path

import pytest

from . import FORMULAS, Member
from .stability import critical_factor

FILES = sorted((Path(__file__).parents[2] / "clauses" / "examples").glob("*.toml"))
EXAMPLES = {
    path.stem: example
    for path in FILES
    if (example := tomllib.loads(path.read_text(encoding="utf-8")))["example"]["origin"] != "own calculation"
    and example.get("code", "EN").startswith("EN")
    and example.get("annex", "EN") in ("EN", "UK", "DE")
}
UNITS = {"": 1, "m": 1e3, "kN": 1e3, "MN": 1e6, "kNm": 1e6, "MPa": 1, "mm": 1}
UNITS |= {f"{unit}{power}": size**power for unit, size in (("mm", 1), ("cm", 10)) for power in (2, 3, 4, 6)}


def number(text):
    found = re.fullmatch(r"(-?[\d.]+(?:e\d+)?) ?(\w*)", str(text))
    return float(found[1]) * UNITS[found[2]] if found else text


@pytest.mark.parametrize("name", EXAMPLES)
def test_worked_example(name):
    inputs = dict(EXAMPLES[name])
    tolerance, expected = inputs.pop("example").get("tolerance", 0.01), inputs.pop("expect")
    member = Member(**{key: text if key == "grade" else number(text) for key, text in inputs.items()})
    known = {key: text for key, text in expected.items() if key in FORMULAS and key not in ("verdict", "checks")}
    assert known
    for key, text in known.items():
        digits, _, unit = text.partition(" ")
        last_digit = 10 ** -len(digits.partition(".")[2]) * UNITS[unit]
        assert member[key] == pytest.approx(number(text), rel=tolerance, abs=last_digit / 2), key


@pytest.mark.parametrize(
    ("diagram", "M_cr"),
    [
        ({"M_y_1": 1e6, "M_y_2": 1e6}, 90.5),
        ({"M_y_span": 1e6, "load_y": "uniform", "z_g": 150}, 78.7),
        ({"M_y_span": 1e6, "load_y": "point"}, 1.36 * 90.5),
    ],
)
def test_ritz_solution(diagram, M_cr):
    member = Member(section="IPE 300", grade="S235", L=6000, I_t=20.12e4, **diagram)
    assert critical_factor(member) == pytest.approx(M_cr, rel=0.005)


def test_ritz_solution_of_unequal_flanges():
    sizes = {"h_w": 600, "t_w": 8, "b_top": 300, "b_bottom": 150, "t_f": 15}
    girder = Member(shape="I", fabrication="welded", grade="S355", L=6000, **sizes)
    for moment in (1e8, -1e8):
        bent = girder.but(M_y_Ed=moment)
        assert critical_factor(bent) * 1e8 == pytest.approx(bent.M_cr_0, rel=1e-4)
    strut = girder.but(N_c_Ed=1e6)
    assert critical_factor(strut) * 1e6 == pytest.approx(strut.N_cr_TF, rel=1e-4)
