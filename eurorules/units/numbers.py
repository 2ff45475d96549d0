"""Numbers and quantities as people type them, and as they like to read them."""

from __future__ import annotations

import math
import re

from ..errors import shorten
from .unit import Unit, parse_unit, pretty_unit

_QUANTITY = re.compile(r"([-+]?\s*[.,]?[0-9](?:[0-9.,'’]|\s(?=[0-9]{3}(?![0-9])))*(?:[eE][-+]?[0-9]+)?)\s*(.*)", re.S)
_PLAIN = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)")
_GROUPED = r"[-+]?[1-9][0-9]{{0,2}}([{separators}])[0-9]{{3}}(?:\1[0-9]{{3}})*"
_MINUS = str.maketrans("−–", "--")
_LONGEST = 200


def parse_number(text: str, decimal: str | None = None) -> float:
    """Raises ValueError. `decimal` is the decimal mark, where the file that the text is from has settled it."""
    digits, _, exponent = " ".join(text.translate(_MINUS).lower().split()).partition("e")
    digits = re.sub(r"^([-+]) ", r"\1", digits)
    if decimal is None:
        if re.fullmatch(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}", digits) and not exponent:
            options = f"{digits.replace(',', '')} or {digits.replace(',', '.')}"
            raise ValueError(f"'{digits}' is ambiguous, as the comma may mark thousands or decimals; write {options}")
        last = max(",.", key=digits.rfind)
        decimal = last if digits.count(last) == 1 else {",": ".", ".": ","}[last]
    whole, mark, fraction = digits.partition(decimal)
    if re.fullmatch(_GROUPED.format(separators=" '’" + ("," if decimal == "." else ".")), whole):
        whole = re.sub(r"[^-0-9]", "", whole)
    plain = whole + ("." if mark else "") + fraction
    exponent_fits = re.fullmatch(r"[-+]?[0-9]+", exponent) or "e" not in text.lower()
    if not _PLAIN.fullmatch(plain) or not exponent_fits or (decimal == "," and "." in whole):
        raise ValueError(f"'{shorten(text)}' is not a number")
    return float(f"{plain}e{exponent or 0}")


def parse_quantity(text: str, decimal: str | None = None) -> tuple[float, Unit]:
    """The magnitude and the unit of a text such as `6,5 m`. Raises ValueError."""
    match = _QUANTITY.fullmatch(text.translate(_MINUS).strip()) if len(text) < _LONGEST else None
    if not match:
        raise ValueError(f"'{shorten(text)}' is not a number")
    number = float(match[1]) if decimal is None and _PLAIN.fullmatch(match[1]) else parse_number(match[1], decimal)
    unit = match[2][1:-1] if match[2].startswith("[") and match[2].endswith("]") else match[2]
    if unit == "-":
        raise ValueError(f"'{shorten(text)}' ends in a minus sign; put it first")
    return number, parse_unit(unit)


def rounded(value: float, digits: int = 4) -> str:
    """A number to about four digits, whole numbers in full up to ten million."""
    if not math.isfinite(value):
        return "?"
    if value == 0:
        return "0"
    if 10 ** (digits - 1) <= abs(value) < 1e7:
        return f"{value:.0f}"
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value:.{digits}g}")


def quantity_text(value: float | str | None, unit: str) -> str:
    """A value as a trace shows it."""
    if value is None or isinstance(value, str):
        return value or "?"
    return f"{rounded(value)} {pretty_unit(unit)}".rstrip()


def utilisation_text(utilisation: float | None) -> str:
    """Three decimals, and more where those would make a failure look like 1.000."""
    if utilisation is None or not math.isfinite(utilisation):
        return "–"
    if 1 + 1e-12 < utilisation < 1.0005:
        return f"{utilisation:.{1 - math.floor(math.log10(utilisation - 1))}f}".rstrip("0")
    return f"{utilisation:.3f}" if abs(utilisation) < 1e5 else rounded(utilisation)
