"""A member, as its file would have it."""

from __future__ import annotations

import json
from collections.abc import Mapping

from ..language.source import Span
from ..linking.library import NO_ANNEX
from ..linking.model import Model
from ..running.engine import Engine
from ..running.inputs import InBaseUnits
from ..units.unit import pretty_unit

# Numbers as InBaseUnits, and choices and catalogue names as text.
Inputs = dict[str, object]


def place(span: Span) -> str:
    return f"{span.source.name}:{span.line}"


def variant_name(model: Model) -> str:
    return model.code if model.annex == NO_ANNEX else f"{model.code}, {model.annex}"


def as_input(engine: Engine, name: str, number: float) -> object:
    match engine.door.field(name).sort:
        case "choice":
            return engine.program.choices[int(number)]
        case "condition":
            return "yes" if number else "no"
    return InBaseUnits(number)


def to_digits(engine: Engine, name: str, number: float, digits: int) -> InBaseUnits:
    """The number, rounded in the unit that it is shown in, and exactly as it would be read back from a file."""
    factor = engine.program.model.values[name].unit.factor
    return InBaseUnits(f"{float(f'{number / factor:.{digits}g}') * factor:.15g}")


def written(engine: Engine, inputs: Mapping[str, object]) -> dict[str, str | float]:
    found: dict[str, str | float] = {}
    for name, value in inputs.items():
        unit = engine.program.model.values[name].unit
        if isinstance(value, float):
            number = f"{value / unit.factor + 0.0:.15g}"
            plain = int(number) if number.lstrip("-").isdigit() else float(number)
            found[name] = f"{number} {pretty_unit(unit.text)}" if unit.text else plain
        else:
            found[name] = ("no", "yes")[value] if isinstance(value, bool) else str(value)
    return found


def toml_lines(values: Mapping[str, object]) -> list[str]:
    return [f"{name} = {json.dumps(value, ensure_ascii=False)}" for name, value in values.items()]
