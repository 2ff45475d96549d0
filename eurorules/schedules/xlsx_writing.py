"""Results as a workbook, with a frozen header and the rows that do not pass coloured."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font, PatternFill

from ..errors import InputError
from ..running.verdicts import BAD_INPUT, FAIL, OUTSIDE_SCOPE, PASS
from .outcome import Outcome
from .schedule import Schedule
from .table import Cell, cell_list, column_letters
from .writing import Columns
from .xlsx_reading import MOST_ROWS

_COLOURS = {PASS: None, FAIL: "FFFFC7CE", BAD_INPUT: "FFFFD9B3", OUTSIDE_SCOPE: "FFFFEB9C"}
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_HAS_UNIT = re.compile(r"[^-+−0-9.,'’\seE]")
_WIDTHS = {"verdict": 14, "governing": 26, "reason": 60, "cautions": 60}


@contextmanager
def xlsx_writer(path: Path, schedule: Schedule, columns: Columns) -> Iterator[Callable[[Outcome], None]]:
    # The last row is an estimate from the count of lines, so only the blocks can tell for sure.
    if schedule.table.last_row > MOST_ROWS - 2:
        rows = 0
        for block in schedule.table.blocks():
            if (rows := rows + block.rows.size) > MOST_ROWS - 2:
                raise InputError(f"it has more than the {MOST_ROWS:,} rows that a workbook holds; write a .csv file")
    book = Workbook(write_only=True)
    sheet = _Sheet(book.create_sheet("Results"), columns)
    try:
        yield sheet.write
    except BaseException:
        sheet.abandon()
        raise
    book.save(path)


class _Sheet:
    def __init__(self, sheet: Any, columns: Columns) -> None:
        self._sheet, self._columns = sheet, columns
        self._count = len(columns.header_rows)
        self._started = False
        sheet.freeze_panes = f"A{self._count + 1}"
        self._styles = {
            status: (self._style(colour), self._style(colour, "0.000")) for status, colour in _COLOURS.items()
        }

    def _style(self, colour: str | None, number_format: str = "General", bold: bool = False) -> Any:
        """Styles are made once, since openpyxl would search its tables for those of every cell."""
        cell = WriteOnlyCell(self._sheet)
        cell.number_format = number_format
        if colour:
            cell.fill = PatternFill("solid", start_color=colour, end_color=colour)
        if bold:
            cell.font = Font(name="Calibri", size=11, bold=True)
        return cell._style if cell.has_style else None

    def _cell(self, value: Cell, style: Any) -> Any:
        if isinstance(value, str):
            value = _NOT_IN_XML.sub(" ", value) or None
        # openpyxl takes such a text for a formula or an error.
        misread = isinstance(value, str) and value[0] in "=#"
        if style is None and not misread:
            return value
        cell = WriteOnlyCell(self._sheet, value)
        if misread:
            cell.data_type = "s"
        if style is not None:
            dated = cell.number_format if cell.is_date else None
            cell._style = copy(style)
            if dated:
                cell.number_format = dated
        return cell

    def _start(self, own: list[Sequence[Cell]]) -> None:
        self._started = True
        for index, heading in enumerate(self._columns.headings):
            longest = max(len(str(cell)) for cell in own[index][:500]) if index < len(own) else 0
            width = _WIDTHS.get(heading.text) or min(max(len(heading.text) + 4, longest + 2), 40)
            self._sheet.column_dimensions[column_letters(index)].width = width
        style = self._style("FFE7EBF0", bold=True)
        for row in self._columns.header_rows:
            self._sheet.append([self._cell(text, style) for text in row])

    def write(self, outcome: Outcome) -> None:
        pairs = zip(self._columns.own, self._columns.own_cells(outcome), strict=True)
        own = [_with_numbers(cells, outcome.typed.get(index)) for index, cells in pairs]
        if not self._started:
            self._start(own)
        results = [cell_list(values) for values in self._columns.results(outcome)]  # type: ignore[arg-type]
        figure = len(own) + 1
        for status, row in zip(outcome.status.tolist(), zip(*own, *results, strict=True), strict=True):
            plain, rounded = self._styles[status]
            self._sheet.append([self._cell(cell, rounded if at == figure else plain) for at, cell in enumerate(row)])
        self._count += outcome.size
        last = column_letters(len(self._columns.headings) - 1)
        self._sheet.auto_filter.ref = f"A{len(self._columns.header_rows)}:{last}{self._count}"

    def abandon(self) -> None:
        """Left open, the sheet's stream would complain when it is collected."""
        if self._started:
            self._sheet.close()
            self._sheet._writer.cleanup()


def _with_numbers(cells: Sequence[Cell], numbers: Any) -> Sequence[Cell]:
    """An input column's bare numbers as numbers. All other text stays as it was typed."""
    if numbers is None:
        return cells
    return [
        float(f"{number:.15g}")
        if number == number and type(cell) is str and cell and not _HAS_UNIT.search(cell)
        else cell
        for cell, number in zip(cells, numbers.tolist(), strict=True)
    ]
