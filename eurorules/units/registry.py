"""The pint registry, and quantities from any registry. Importing this is slow, so others do it late."""

from __future__ import annotations

import re
from typing import Any

import pint

from ..errors import shorten
from .unit import Unit, dimension_of

_MOMENT = re.compile(r"(?<![A-Za-z_])(N|daN|kN|MN)[.·]?(mm|cm|m)(?![A-Za-z_])")
_POWER = re.compile(r"(?<![A-Za-z_])(mm|cm|dm|m|in|ft)([2-6])(?![\w.])")
# From pint's root units (metre, gram) to millimetre and tonne, in which a force comes out in newtons.
_ROOT_FACTORS = {"[length]": 1e3, "[mass]": 1e-6}


def _engineers_spelling(text: str) -> str:
    # Left alone, pint reads kNm as a yarn count, and does not know mm2.
    return _POWER.sub(r"\1**\2", _MOMENT.sub(r"(\1*\2)", _POWER.sub(r"\1**\2", text)))


REGISTRY: Any = pint.UnitRegistry(preprocessors=[_engineers_spelling])
Quantity: Any = REGISTRY.Quantity


def look_up(name: str) -> Unit:
    """The unit that one name stands for. Raises ValueError."""
    name = {"%": "percent", "°": "degree"}.get(name, name)
    try:
        quantity = Quantity(1.0, REGISTRY.get_name(name))
    except (pint.PintError, ValueError, TypeError):
        raise ValueError(f"'{shorten(name)}' is not a known unit") from None
    return unit_of(quantity)._replace(text=name)


def unit_of(quantity: Any) -> Unit:
    """The unit of a quantity, by the definitions of its own registry. Raises ValueError."""
    kind = type(quantity)
    if kind(0.0, quantity.units).to_root_units().magnitude != 0:
        raise ValueError(f"{quantity.units} does not start from zero; use an absolute unit")
    factor = float(kind(1.0, quantity.units).to_root_units().magnitude)
    dimension = dimension_of(quantity.dimensionality.items())
    for name, exponent in dimension:
        factor *= _ROOT_FACTORS.get(name, 1.0) ** exponent
    return Unit(f"{quantity.units:~C}".replace("**", "^"), float(f"{factor:.15g}"), dimension)
