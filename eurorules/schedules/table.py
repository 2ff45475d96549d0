"""A schedule's cells, whatever they were read from."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

MOST_BYTES = 1_000_000_000
MOST_COLUMNS = 1_000
_BLOCK_ROWS = 70_000
_BLOCK_CELLS = 1_000_000
_BLOCK_LETTERS = 8_000_000

# Text, or what a workbook or a data frame holds: a number, a date, a quantity. An empty cell is "".
Cell = Any


class Unreadable(str):
    """A cell that shows this text, and has no value that can be trusted. It equals no plain text."""

    cause = ""

    def because(self, cause: str) -> Unreadable:
        self.cause = cause
        return self

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Unreadable) and (str(self), self.cause) == (str(other), other.cause)

    def __hash__(self) -> int:
        return hash(self.cause)


class Heading(NamedTuple):
    """A column's `text` as typed, and the `unit` that stands in a second header row."""

    text: str
    unit: str = ""


class Block(NamedTuple):
    """Some rows, by column. `rows` are their numbers in the file, and `faults` is keyed by place in the block.

    `text` holds the rows as they stand in a text file, each after a newline, if they are whole and have no quotes.
    """

    rows: NDArray[np.int64]
    columns: list[Sequence[Cell]]
    faults: dict[int, str]
    text: str = ""


@dataclass
class Table:
    """`blocks` starts from the top each time that it is called. `last_row` is an estimate, for a progress bar.

    `decimal` is the decimal mark where the kind of file settles it, and `usual_decimal` that to assume if no cell
    says otherwise. `all_text` says that each cell is a plain `str`. `skim` is a quicker way through the rows that
    are not blank or short: each block has just the columns asked for, and may hold what is not data.
    """

    name: str
    headings: list[Heading]
    blocks: Callable[[], Iterator[Block]]
    last_row: int
    all_text: bool = False
    delimiter: str = ","
    decimal: str | None = None
    usual_decimal: str | None = None
    plain_utf8: bool = False
    skim: Callable[[list[int]], Iterator[Block]] | None = None
    notices: list[str] = field(default_factory=list)


def block_rows(width: int, letters: int = 0) -> int:
    """How many rows to take at once, if each has this many cells and about this many characters."""
    return max(1, min(_BLOCK_ROWS, _BLOCK_CELLS // max(width, 1), _BLOCK_LETTERS // max(letters, 1)))


def cell_text(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}" if cell == cell else ""
    return str(cell)


def cell_list(cells: Sequence[Cell]) -> Sequence[Cell]:
    """A column as Python's own values. In an array of floats, NaN is an empty cell."""
    return [cell if cell == cell else "" for cell in cells.tolist()] if isinstance(cells, np.ndarray) else cells


def column_letters(index: int) -> str:
    """A column as a spreadsheet names it."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
