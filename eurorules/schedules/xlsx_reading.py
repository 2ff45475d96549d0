"""A workbook's sheet as a table. It is parsed once, into a temporary file, so that it can be read again quickly."""

from __future__ import annotations

import pickle
import re
import tempfile
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from itertools import islice
from pathlib import Path
from typing import IO, Any

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from ..errors import InputError, shorten
from .layout import NO_HEADER, TOP_ROWS, Row, blocks_of, find_header, find_layout, header_strength
from .names import Names
from .table import MOST_BYTES, MOST_COLUMNS, Heading, Table, Unreadable, block_rows

MOST_ROWS = 1_048_576
_MOST_OTHER_BYTES = 100_000_000
_NOT_CALCULATED = "its formula has no stored value; open the workbook in a spreadsheet program, and save it"


class _Parser(WorkSheetParser):  # type: ignore[misc]
    """openpyxl's own reader gives a cell's formula or its value, and so cannot tell a lost value from an empty cell."""

    def __init__(self, source: IO[bytes], sheet: Any, never_calculated: bool) -> None:
        book = sheet.parent
        formats = {"date_formats": book._date_formats, "timedelta_formats": book._timedelta_formats}
        super().__init__(source, sheet._shared_strings, data_only=True, epoch=book.epoch, **formats)
        self._sheet, self._never_calculated = sheet, never_calculated
        self._digits: dict[int, int] = {0: 0}

    def parse_cell(self, element: Any) -> tuple[int, Any]:
        cell = super().parse_cell(element)
        value, formula = cell["value"], element.find(FORMULA_TAG)
        # Libraries that write formulas store nothing for them, or a 0 and a request to calculate on loading.
        lost = (value is None and cell["data_type"] != "str") or (value == 0 and self._never_calculated)
        if formula is not None and lost:
            value = Unreadable(f"={formula.text or ''}").because(_NOT_CALCULATED)
        elif cell["data_type"] == "e":
            value = Unreadable(value).because(f"it shows the error {shorten(str(value))}")
        elif type(value) is int and value >= 0 and (digits := self._leading_zeros(cell)):
            value = f"{value:0{digits}}"
        return cell["column"], "" if value is None else value

    def _leading_zeros(self, cell: dict[str, Any]) -> int:
        """The digits of a format such as 000, which shows 7 as 007."""
        style = cell["style_id"] or 0
        if style not in self._digits:
            pattern = ReadOnlyCell(self._sheet, **cell).number_format
            self._digits[style] = len(pattern) if re.fullmatch("00+", pattern) else 0
        return self._digits[style]

    def rows(self) -> Iterator[Row]:
        """From the first row on, each without its empty end. The sheet's stated size is often wrong, so is not used."""
        count = 0
        for number, cells in self.parse():
            filled = [(column, value) for column, value in cells if value != ""]
            if not filled:
                continue
            width = max(column for column, _ in filled)
            if width > MOST_COLUMNS:
                raise InputError(f"row {number} has more than the limit of {MOST_COLUMNS:,} columns")
            if not count < number <= MOST_ROWS:
                raise ValueError("its rows are out of order")
            yield from ([] for _ in range(number - count - 1))
            row: Row = [""] * width
            for column, value in filled:
                row[column - 1] = value
            count = number
            self.row_dimensions.clear()
            yield row


def read_xlsx(
    path: Path, names: Names, wanted: str | None, resources: ExitStack, progress: Callable[[float], None]
) -> Table:
    """The table lasts as long as `resources`. Raises InputError or OSError."""
    spool = _Spool(resources.enter_context(tempfile.TemporaryFile()))  # noqa: SIM115
    try:
        with warnings.catch_warnings(), path.open("rb") as file:
            warnings.simplefilter("ignore")  # of features that openpyxl would lose, were it to save the workbook
            never_calculated = _inspect(file)
            with closing(openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)) as book:
                sheet, notices = _choose(book.worksheets, names, wanted)
                size = book._archive.getinfo(sheet._worksheet_path).file_size
                with sheet._get_source() as source:
                    parser = _Parser(source, sheet, never_calculated)
                    spool.fill(parser.rows(), lambda: progress(source.tell() / size))
    except (InputError, OSError, MemoryError):
        raise
    except Exception:  # a damaged workbook can fail anywhere in zipfile, the XML parser or openpyxl
        raise InputError("it is damaged, or is not an Excel workbook; save it again as .xlsx or .csv") from None
    for merged in parser.merged_cells.mergeCell if parser.merged_cells else ():
        spool.merged.setdefault(merged.min_row, []).append((merged.min_col - 1, merged.max_row))
    layout = find_layout(list(islice(spool.rows(), TOP_ROWS)), names)
    layout.headings.extend([Heading("")] * (spool.width - len(layout.headings)))
    step = block_rows(spool.width)
    table = Table(str(path), layout.headings, lambda: blocks_of(spool.rows(), layout, step), spool.count)
    table.notices = notices + layout.notices
    return table


def _inspect(file: IO[bytes]) -> bool:
    """Refuses a workbook that unpacks to too much. Returns whether it asks to be calculated on loading."""
    with zipfile.ZipFile(file) as archive:
        sizes = {part.filename: part.file_size for part in archive.infolist()}
        if sum(sizes.values()) > MOST_BYTES:
            raise InputError(f"unpacked, it is larger than the limit of {MOST_BYTES // 10**9} GB")
        if any(size > _MOST_OTHER_BYTES for name, size in sizes.items() if not re.search("worksheets/|media/", name)):
            raise InputError(f"its texts or styles are larger than the limit of {_MOST_OTHER_BYTES // 10**6} MB")
        books = [archive.read(name) for name in sizes if name.endswith("workbook.xml")]
    return any(re.search(rb"""fullCalcOnLoad=["'](1|true)""", book) for book in books)


def _choose(sheets: list[Any], names: Names, wanted: str | None) -> tuple[Any, list[str]]:
    def listed(some: list[Any]) -> str:
        return shorten(", ".join(f'"{sheet.title}"' for sheet in some), 300)

    if wanted is not None:
        named = [sheet for sheet in sheets if sheet.title.strip().casefold() == wanted.strip().casefold()]
        if not named:
            raise InputError(f'it has no sheet "{shorten(wanted)}"; its sheets are {listed(sheets)}')
        return named[0], []
    if len(sheets) == 1:
        return sheets[0], []
    strengths = {}
    for sheet in sheets:
        with sheet._get_source() as source:
            top = list(islice(_Parser(source, sheet, False).rows(), TOP_ROWS))
        if top:
            at = find_header(top, names)
            strengths[sheet] = 0 if at is None else header_strength(top[at], names)
    schedules = [sheet for sheet, strength in strengths.items() if strength >= min(2, max(strengths.values())) > 0]
    if not schedules:
        raise InputError(f"in each sheet, {NO_HEADER}")
    if len(schedules) > 1:
        raise InputError(f"the sheets {listed(schedules)} each hold a schedule; choose one with --sheet NAME")
    others = [sheet for sheet in strengths if sheet not in schedules]
    return schedules[0], [f"read the sheet {listed(schedules)}, and not {listed(others)}"] if others else []


class _Spool:
    """`merged` holds, by first row, the column and the last row of each merged cell."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._starts: list[int] = []
        self.count = self.width = 0
        self.merged: dict[int, list[tuple[int, int]]] = {}

    def fill(self, rows: Iterator[Row], tick: Callable[[], None]) -> None:
        while some := list(islice(rows, 2_000)):
            self._starts.append(self._file.tell())
            pickle.dump(some, self._file)
            self.count, self.width = self.count + len(some), max(self.width, *map(len, some))
            tick()

    def rows(self) -> Iterator[Row]:
        """A cell that is merged down several rows has its value in each, as its reader sees it."""
        number = 0
        spanning: list[tuple[int, int, Any]] = []
        for start in self._starts:
            self._file.seek(start)
            for row in pickle.load(self._file):
                number += 1
                if not row:
                    yield row
                    continue
                row += [""] * (self.width - len(row))
                if spanning or number in self.merged:
                    spanning = [span for span in spanning if span[1] >= number]
                    for column, _, value in spanning:
                        row[column] = value
                    spanning += [(at, last, row[at]) for at, last in self.merged.get(number, ()) if at < self.width]
                yield row
