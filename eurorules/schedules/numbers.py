"""A column of cells as numbers in N and mm."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..errors import shorten
from ..running.columns import Floats
from ..running.inputs import Field
from ..units.numbers import parse_quantity
from ..units.unit import Unit, parse_unit, pretty_unit
from .names import visible
from .table import Cell, Unreadable, cell_list

DASHES = ("", "-", "–", "—")

_PLAIN = b"-+0123456789.,eE \n"
_SIMPLE = re.compile(r"(-?[0-9]+)(?:([.,])([0-9]+))? ?([a-df-zA-DF-Z][^.,]{0,9})?")
# 1,250 and 1.250 may each be a little over one, or over a thousand.
_EITHER = re.compile(r"^[-+−–' ]*[1-9][0-9]{0,2}([.,])[0-9]{3}(?![0-9.,]|[eE][-+0-9])", re.M)
# A mark is a decimal one unless three digits follow it, and one to three that could be thousands stand before it.
_PROOF = r"""^[-+−–' ]*(?:
    [0-9 '’\xa0\u202f]*[{mark}](?:[0-9]{{1,2}}|[0-9]{{4,}})
  | (?:0?|[0-9]{{4,}}|[0-9]{{1,3}}(?:[{other} '’\xa0\u202f][0-9]{{3}})+)[{mark}][0-9]+
  | [1-9][0-9]{{0,2}}(?:[{other}][0-9]{{3}}){{2,}}
  | [0-9][{mark}][0-9]+[eE][-+]?[0-9]+
)(?![0-9.,])"""
_PROOFS = {mark: re.compile(_PROOF.format(mark=mark, other=other), re.M | re.X) for mark, other in (".,", ",.")}


def marks_shown(columns: Iterable[Sequence[Cell]], all_text: bool) -> set[str]:
    """The decimal marks that these cells prove to be in use."""
    found: set[str] = set()
    for cells in columns:
        if not isinstance(cells, np.ndarray):
            text = "\n".join(cells if all_text else [cell for cell in cells if type(cell) is str])
            for mark, other in (".,", ",."):
                # A search that finds nothing is slow, so it is made only where it might succeed.
                possible = mark not in found and (mark in text or re.search(rf"\{other}[0-9]{{3}}\{other}", text))
                if possible and _PROOFS[mark].search(text):
                    found.add(mark)
    return found


class DecimalMark:
    """Settles `1,250` and `1.250` by the file's other numbers. `survey` reads them all, and is called only at need."""

    def __init__(self, stated: str | None, usual: str | None, survey: Callable[[], set[str]]) -> None:
        self.stated, self._usual, self._survey = stated, usual, survey

    @cached_property
    def shown(self) -> set[str]:
        return {self.stated} if self.stated else self._survey()

    def settling(self, mark: str) -> str | None:
        """The decimal mark by which to read a number with this mark before three digits, if the file tells."""
        if len(self.shown) == 1:
            return next(iter(self.shown))
        return mark if mark == self._usual and not self.shown else None


class Read(NamedTuple):
    """`values` are NaN where a cell is empty or at fault. `faults` has the causes, by place in the column."""

    values: Floats
    faults: dict[int, str]


class NumberReader:
    """Reads one column. `unit` is the header's."""

    def __init__(self, field: Field, unit: Unit | None, decimal: DecimalMark, all_text: bool) -> None:
        self._field, self._decimal, self._all_text = field, decimal, all_text
        wanted = field.value.unit
        # None where a bare number will not do.
        self.factor = unit.factor if unit and unit.dimension == wanted.dimension else None if wanted.dimension else 1.0
        self._factors: dict[str | None, float] = {} if self.factor is None else {None: self.factor}

    def read(self, cells: Sequence[Cell]) -> Read:
        faults: dict[int, str] = {}
        values = self._all_at_once(cells)
        if values is None:
            values = self._one_by_one(cell_list(cells), faults)
        return Read(values, faults)

    def _all_at_once(self, cells: Sequence[Cell]) -> Floats | None:
        """The quick way, for a column of plain numbers and empty cells."""
        if self.factor is None or not (self._all_text or isinstance(cells, np.ndarray)):
            return None
        if not isinstance(cells, np.ndarray):
            text = "\n".join(cells)
            if not text.isascii() or text.encode().translate(None, _PLAIN):
                return None
            for mark in ".,":
                doubtful = mark in text and mark != self._decimal.stated and _EITHER.search(text)
                if doubtful and self._decimal.settling(mark) != mark:
                    return None
            texts = text.replace(",", ".").split("\n") if "," in text else cells
            if len(texts) != len(cells):
                return None
            try:
                filled = [cell or "nan" for cell in texts] if "\n\n" in f"\n{text}\n" else texts
                cells = np.fromiter(map(float, filled), np.float64, len(texts))  # type: ignore[assignment]
            except ValueError:
                return None
        with np.errstate(over="ignore"):
            return np.multiply(cells, self.factor, dtype=np.float64)

    def _one_by_one(self, cells: Sequence[Cell], faults: dict[int, str]) -> Floats:
        known: dict[str, float | str] = {"": np.nan}
        values = []
        for place, cell in enumerate(cells):
            if type(cell) is not str:
                value = self._value(cell)
            elif (value := known.get(cell)) is None:  # type: ignore[assignment]
                value = known[cell] = self._simple(cell) or self._value(cell)
            if isinstance(value, str):
                faults[place], value = value, np.nan
            values.append(value)
        return np.array(values, dtype=np.float64)

    def _simple(self, cell: str) -> float | None:
        """The value of such as `12.5` or `12,5 kN`, if its unit has been met before."""
        match = _SIMPLE.fullmatch(cell)
        if not match:
            return None
        whole, mark, fraction, unit = match.groups("")
        if len(fraction) == 3 and _EITHER.match(cell) and self._decimal.settling(mark) != mark:
            return None
        factor = self._factors.get(unit or None)
        if factor is None and unit and len(self._factors) < 50:
            with suppress(ValueError):
                factor = self._factors[unit] = self._field.factor(parse_unit(unit), cell)
        return None if factor is None else float(f"{whole}.{fraction}") * factor

    def _value(self, cell: Cell) -> float | str:
        """The number, or why there is none."""
        try:
            if isinstance(cell, int | float) and not isinstance(cell, bool):
                return self._bare(float(cell), cell)
            if cause := unreadable(cell):
                return cause
            return self._parsed(visible(cell).removeprefix("'")) if isinstance(cell, str) else self._field.read(cell)
        except (ValueError, OverflowError) as cause:
            return str(cause)

    def _parsed(self, text: str) -> float:
        if text in DASHES:
            return np.nan
        decimal = None
        if match := _EITHER.match(text):
            decimal = self._decimal.settling(match[1])
            if decimal is None:
                typed = match[0].strip()
                raise ValueError(
                    f"'{typed}' is ambiguous, as it may be {typed.replace(match[1], '')} or {typed}0, and the file's "
                    "other numbers do not settle it; write one of these, or give --decimal point or --decimal comma"
                )
        number, unit = parse_quantity(text, decimal)
        return number * self._field.factor(unit, text) if unit.text else self._bare(number, text)

    def _bare(self, number: float, cell: Cell) -> float:
        if self.factor is None:
            name, unit = self._field.name, pretty_unit(self._field.value.unit.text)
            raise ValueError(
                f'{self._field.value.kind.called} needs its unit; head the column such as "{name} [{unit}]"'
            )
        return number * self.factor


def unreadable(cell: Cell) -> str:
    """Why a cell can give no input at all, if that is so."""
    if isinstance(cell, Unreadable):
        return cell.cause
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        return f"it holds the date or time {shorten(str(cell))}; did the spreadsheet take a number for one?"
    return ""
