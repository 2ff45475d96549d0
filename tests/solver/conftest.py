import itertools
import textwrap
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"

# Small enough to solve on paper: a plate in tension, and a brace that only some thicknesses need.
PLATE = """
rules "Plate"
clause 1 "Plate"
  input F [kN] >= 0
  input b [mm] > 0
  input t [mm] > 0
  input grade in ("mild", "strong") default "mild"
  input price_of_brace
  valid flat: t <= b "the plate is thicker than it is wide"
  f [MPa] = if grade == "mild" then 100 [MPa] else 200 [MPa]
  A [mm^2] = b * t
  kind = if t <= 10 [mm] then "thin" else "thick"
  cost = A / 1 [mm^2] + (if t > 30 [mm] then price_of_brace else 0)
  check tension: F <= A * f
  check slenderness: b / t <= 20
  require known: b <= 500 [mm] "wider plates are not covered"
"""


@pytest.fixture
def study(tmp_path):
    """Writes a study file, on the rules of a plate unless it is given others."""
    numbers = itertools.count()

    def study(text, rules=PLATE):
        path = tmp_path / f"study{next(numbers)}.toml"
        if rules:
            path.with_suffix(".rules").write_text(textwrap.dedent(rules), encoding="utf-8")
        first = f'rules = "{path.stem}.rules"\n' if rules else ""
        path.write_text(first + textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
        return path

    return study


@pytest.fixture
def example(study):
    """A shipped study, with the lines of some keys replaced or, by None, dropped."""

    def example(name, more="", **lines):
        kept = []
        for line in (EXAMPLES / f"{name}.toml").read_text(encoding="utf-8").splitlines():
            key = line.partition(" =")[0]
            if lines.get(key, line) is not None:
                kept.append(f"{key} = {lines[key]}" if key in lines else line)
        return study("\n".join([*kept, more]), rules=None)

    return example
