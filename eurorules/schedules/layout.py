"""Finding the header among a sheet's rows, and cutting the rows below it into blocks."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, zip_longest
from typing import NamedTuple

import numpy as np

from ..errors import InputError, shorten
from .names import SETTINGS, Names, split_heading, unit_or_none, visible
from .table import MOST_COLUMNS, Block, Cell, Heading, cell_text

TOP_ROWS = 200
NO_HEADER = f"none of its first {TOP_ROWS} rows is a header; one names the columns, as in: id, section, L [m]"

Row = list[Cell]


class Layout(NamedTuple):
    """`header` holds the one or two header rows, and the data start below row `above`.

    A row may be as short as `headings`, or go on with empty cells to the length `widest`.
    """

    headings: list[Heading]
    header: list[Row]
    above: int
    widest: int
    notices: list[str]


def header_strength(row: Row, names: Names) -> int:
    """How many different known names a row holds, if an input is among them."""
    texts = {cell for cell in row[:MOST_COLUMNS] if isinstance(cell, str) and cell}
    inputs = sum(map(names.is_input, texts))
    return inputs and inputs + sum(split_heading(text)[0].casefold() in SETTINGS for text in texts)


def find_header(top: Sequence[Row], names: Names) -> int | None:
    """The first row that will do, and not the best: a better one further down would leave rows unchecked."""
    strengths = []
    for row in top:
        strengths.append(header_strength(row, names))
        if strengths[-1] > 1:
            return len(strengths) - 1
    return strengths.index(1) if 1 in strengths else None


def find_layout(top: Sequence[Row], names: Names) -> Layout:
    at = find_header(top, names)
    if at is None:
        raise InputError("it is empty" if all(map(_is_blank, top)) else NO_HEADER)
    header = [top[at]]
    texts = [cell_text(cell) for cell in top[at]]
    below = next((index for index in range(at + 1, len(top)) if not _is_blank(top[index])), None)
    units: list[str] = []
    if below is not None and _holds_units(texts, top[below], names):
        header.append(top[below])
        # A heading that is merged over both rows stands in both.
        units = [cell_text(unit) * (unit != text) for text, unit in zip_longest(texts, top[below], fillvalue="")]
    headings = [Heading(text, unit) for text, unit in zip_longest(texts, units, fillvalue="")]
    while not visible("".join(headings[-1])):
        headings.pop()
    if len(headings) > MOST_COLUMNS:
        raise InputError(f"it has more than the limit of {MOST_COLUMNS:,} columns")
    above = (at if below is None or not units else below) + 1
    usual = Counter(len(row) for row in top[above:] if not _is_blank(row)).most_common(1)
    widest = max(len(texts), usual[0][0] if usual else 0)
    return Layout(headings, header, above, widest, list(_passed_over(top[:at], names)))


def _holds_units(texts: list[str], row: Row, names: Names) -> bool:
    found = False
    for text, cell in zip(texts, row, strict=False):
        matching = names.matching(*names.split(text))
        if matching and names.values[matching[0]].kind.sort == "number" and cell != text:
            unit = visible(cell_text(cell))
            if unit.lstrip("-+−.,")[:1].isdigit():
                return False
            known = unit_or_none(unit_in_cell(unit))
            found = found or bool(known and known.dimension)
    return found


def unit_in_cell(text: str) -> str:
    """The unit in a cell of the second header row, with or without brackets."""
    name, bracketed = split_heading(text)
    return visible(text).removeprefix("in ") if name or bracketed is None else bracketed


def _passed_over(rows: Sequence[Row], names: Names) -> Iterator[str]:
    for number, row in enumerate(rows, 1):
        text = visible(" ".join(map(cell_text, row[:10])))
        first = text.replace(":", " ").replace("=", " ").partition(" ")[0]
        if first.casefold() in ("code", "annex") or (len(first) > 1 and names.is_input(first)):
            yield f'row {number}, "{shorten(text, 40)}", is above the header, and is not read; use a column or --set'


def _is_blank(row: Row) -> bool:
    return not any(not isinstance(cell, str) or visible(cell) for cell in row)


def blocks_of(rows: Iterable[Row], layout: Layout, step: int, delimiter: str = "") -> Iterator[Block]:
    """The rows below the header, `step` at a time. The `delimiter` is that of a text file."""
    rows, first = islice(rows, layout.above, None), layout.above + 1
    while some := list(islice(rows, step)):
        block, first = block_of(some, first, layout, delimiter), first + len(some)
        del some
        if block.rows.size:
            yield block


def block_of(rows: list[Row], first: int, layout: Layout, delimiter: str) -> Block:
    """Blank rows, comments and repeats of the header are left out. `first` is the first row's number."""
    width = len(layout.headings)
    kept: list[Row] = []
    numbers, faults = [], {}
    for number, row in enumerate(rows, first):
        # Nearly every row is whole, and starts with something that shows it not to be blank.
        if len(row) != width or not isinstance(row[0], str) or not row[0][:1].isalnum() or row in layout.header:
            if _is_blank(row) or row in layout.header or (len(row) == 1 < width and str(row[0]).startswith("#")):
                continue
            if fault := _raggedness(row, width, layout.widest, delimiter):
                faults[len(kept)] = fault
            row = row[:width] + [""] * (width - len(row))
        numbers.append(number)
        kept.append(row)
    cells = list(chain.from_iterable(kept))
    return Block(np.array(numbers, np.int64), [cells[index::width] for index in range(width)], faults)


def _raggedness(row: Row, width: int, widest: int, delimiter: str) -> str:
    # Between commas, even an empty cell too many may be what a decimal comma has pushed along.
    if len(row) >= width and _is_blank(row[width:]) and (len(row) <= widest or delimiter != ","):
        return ""
    hint = "; a cell that holds a comma needs double quotes" if len(row) > width and delimiter == "," else ""
    typed = shorten(delimiter.join(map(cell_text, row[:MOST_COLUMNS])), 300)
    return f"it has {len(row)} cell{'s' * (len(row) > 1)}, but the header has {width}{hint}: {typed}"
