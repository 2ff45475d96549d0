"""Units as engineers spell them. Compiled rules compute in N, mm and s."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from ..errors import shorten

# Pairs of a pint dimension and its exponent, sorted.
Dimension = tuple[tuple[str, float], ...]
_POWER_STEPS = 7 * 9 * 11 * 13 * 10**5


class Unit(NamedTuple):
    """`text` is what a plain pint registry reads; `factor` takes a magnitude to N, mm and s."""

    text: str
    factor: float
    dimension: Dimension


def dimension_of(exponents: Iterable[tuple[str, float]]) -> Dimension:
    total: dict[str, float] = {}
    for name, exponent in exponents:
        total[name] = total.get(name, 0.0) + exponent
    return tuple(sorted((name, exact) for name, power in total.items() if (exact := _nearest_fraction(float(power)))))


def _nearest_fraction(power: float) -> float:
    """Rounds to a step that halves, thirds, sevenths and thousandths all fit, so that (L^(1/3))^3 is a length."""
    return round(power * _POWER_STEPS) / _POWER_STEPS if abs(power) < _POWER_STEPS else power


def _mechanical(force: float, length: float) -> Dimension:
    return dimension_of([("[mass]", force), ("[length]", force + length), ("[time]", -2 * force)])


NO_UNIT = Unit("", 1.0, ())

# The everyday units are known without starting pint, which takes longer than a whole check. A test holds them to it.
EVERYDAY = {
    name: Unit(name, factor, _mechanical(force, length))
    for force, length, factors in (
        (0, 1, {"mm": 1.0, "cm": 10.0, "dm": 100.0, "m": 1e3}),
        (1, 0, {"N": 1.0, "daN": 10.0, "kN": 1e3, "MN": 1e6}),
        (1, -2, {"Pa": 1e-6, "kPa": 1e-3, "MPa": 1.0, "GPa": 1e3}),
    )
    for name, factor in factors.items()
}
_RUN_TOGETHER: dict[str, tuple[str, ...]] = {
    force + length: (force, length)
    for forces, lengths in ((("N", "daN", "kN", "MN"), ("mm", "cm", "m")), (("kip", "lbf"), ("in", "ft")))
    for force in forces
    for length in lengths
} | {"kips": ("kip",)}
_ANY_CASE = {
    name.casefold(): name
    for name in (*EVERYDAY, *_RUN_TOGETHER, "ksi", "psi", "kip", "in", "ft")
    if not name.startswith("MN")
}
# Read by the book these are a thousand million times off what anyone means; guessing would be no better.
_DOUBTFUL = {"mN": "MN", "mn": "MN", "Mn": "MN", "mPa": "MPa", "Mm": "mm", "nm": "Nm", "mNm": "MNm"}

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")
_FACTOR = re.compile(
    r"\s*(?P<sign>[*/·⋅∙•×.-])?\s*(?P<open>\()?\s*(?P<name>[^\W\d]+|%|°|1(?=\s*/))"
    r"(?:\s*(?:\^|\*\*)\s*(?P<power>-?\d{1,2}(?:\.\d+)?)|(?P<joined>-?\d))?\s*(?P<close>\))?"
)
_NAMES = {
    (0, 0): ("pure number", ""),
    (0, 1): ("length", "mm"),
    (0, 2): ("area", "mm^2"),
    (0, 3): ("length cubed", "mm^3"),
    (0, 4): ("second moment of area", "mm^4"),
    (1, 0): ("force", "kN"),
    (1, 1): ("moment", "kN*m"),
    (1, -1): ("force per length", "kN/m"),
    (1, -2): ("stress", "MPa"),
}
_KNOWN = {_mechanical(*powers): named for powers, named in _NAMES.items()}
_BASE = {"[length]": "mm", "[mass]": "t", "[time]": "s", "[temperature]": "K", "[current]": "A"}
_BASE |= {"[substance]": "mol", "[luminosity]": "cd"}


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """Raises ValueError. Only single unit names go to pint, whose parser would evaluate arithmetic."""
    if text.strip() in ("", "-", "1"):
        return NO_UNIT
    factor, exponents, terms = 1.0, [], []
    for name, power in _terms(text):
        unit = EVERYDAY.get(name) or _from_pint(name)
        factor *= unit.factor**power
        exponents += [(base, exponent * power) for base, exponent in unit.dimension]
        terms.append((unit.text, power))
    if not 1e-100 < factor < 1e100:
        raise ValueError(f"'{shorten(text)}' is not a unit")
    return Unit(_written(terms), float(f"{factor:.15g}"), dimension_of(exponents))


def _terms(text: str) -> list[tuple[str, float]]:
    plain = text.translate(_SUPERSCRIPTS).strip()
    terms: list[tuple[str, float]] = []
    position, group = 0, 1.0
    while position < len(plain):
        match = _FACTOR.match(plain, position) if len(plain) < 80 else None
        if not match or (match["sign"] and not position) or abs(float(match["power"] or 1)) > 12:
            raise ValueError(f"'{shorten(text)}' is not a unit")
        position, name = match.end(), match["name"]
        sign = -group if match["sign"] == "/" else group
        group = 1.0 if match["close"] else sign if match["open"] else group
        if name in _DOUBTFUL:
            raise ValueError(f"'{name}' is unlikely to be meant; did you mean {_DOUBTFUL[name]}?")
        if name != "1":
            name = name if name in EVERYDAY else _ANY_CASE.get(name.casefold(), name)
            *front, last = _RUN_TOGETHER.get(name, (name,))
            power = float(match["power"] or match["joined"] or 1)
            terms += [*((part, sign) for part in front), (last, sign * power)]
    return terms


def _from_pint(name: str) -> Unit:
    from .registry import look_up

    return look_up(name)


def _written(terms: list[tuple[str, float]]) -> str:
    def powered(name: str, power: float) -> str:
        return name if power == 1 else f"{name}^{power:g}"

    above = "*".join(powered(name, power) for name, power in terms if power > 0)
    below = "".join("/" + powered(name, -power) for name, power in terms if power < 0)
    return (above or "1") + below


def base_unit(dimension: Dimension) -> Unit:
    """The unit of this dimension in which compiled rules compute."""
    powers = dict(dimension)
    force = powers.get("[mass]", 0.0)
    if powers.get("[time]", 0.0) == -2 * force and set(powers) <= {"[mass]", "[length]", "[time]"}:
        terms = [("N", force), ("mm", powers.get("[length]", 0.0) - force)]
    else:
        terms = [(_BASE.get(name, name.strip("[]")), power) for name, power in dimension]
    return Unit(_written(terms) if dimension else "", 1.0, dimension)


def usual_unit(dimension: Dimension) -> Unit:
    """The unit to show a value in, where its rule names none."""
    return parse_unit(_KNOWN[dimension][1]) if dimension in _KNOWN else base_unit(dimension)


def dimension_name(dimension: Dimension) -> str:
    """Such as `a force`."""
    other = "mass" if dimension == (("[mass]", 1.0),) else f"quantity in {base_unit(dimension).text}"
    name = _KNOWN[dimension][0] if dimension in _KNOWN else other
    return f"{'an' if name[0] in 'aeiou' else 'a'} {name}"


def pretty_unit(text: str) -> str:
    """A unit for people to read: `kNm`, `mm²`."""
    text = re.sub(r"N\*(?=[cm]?m\b)", "N", text).replace("*", "·")
    return re.sub(r"\^(\d)(?![.\d])", lambda power: "⁰¹²³⁴⁵⁶⁷⁸⁹"[int(power[1])], text)
