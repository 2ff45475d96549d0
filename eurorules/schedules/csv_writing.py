"""Results as CSV, with the delimiter and the decimal mark of the file that was read."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from .outcome import Outcome
from .schedule import Schedule
from .table import cell_text
from .writing import Columns

# A spreadsheet runs a cell that starts with one of these signs, unless it is just a number, with or without a unit.
_FORMULA = re.compile(
    r"\0(?=[\t\r]|\s*[-+=@＝＋－＠])(?!\s*[-+](?:[0-9][0-9.,' ]*(?:[eE][-+]?[0-9]+)?|[.,][0-9]+)?"
    r"(?:(?<=[0-9 ])[A-Za-z][A-Za-z0-9²³⁴·*/^. ]{0,11})?\s*(?:\0|$))"
)


@contextmanager
def csv_writer(path: Path, schedule: Schedule, columns: Columns) -> Iterator[Callable[[Outcome], None]]:
    table = schedule.table
    delimiter = table.delimiter
    shown = schedule.decimal.shown if delimiter != "," else {"."}
    mark = "," if shown == {","} or (not shown and delimiter == ";") else "."
    # Excel needs the byte-order mark to know UTF-8 by.
    with path.open("w", encoding="utf-8" if table.plain_utf8 else "utf-8-sig", errors="replace", newline="") as file:

        def write_columns(texts: list[Sequence[str]]) -> None:
            file.writelines(delimiter.join(row) + "\r\n" for row in zip(*texts, strict=True))

        def write(outcome: Outcome) -> None:
            own = columns.own_cells(outcome)
            texts = [_fields(cells if table.all_text else list(map(cell_text, cells)), delimiter) for cells in own]
            for values in columns.results(outcome):
                cells = values.tolist()
                if values.dtype == object:
                    fields = {text: _fields([text], delimiter)[0] for text in set(cells)}
                    texts.append([fields[text] for text in cells])
                else:
                    texts.append([f"{cell:.10g}".replace(".", mark) if cell == cell else "" for cell in cells])
            write_columns(texts)

        for row in columns.header_rows:
            write_columns([[field] for field in _fields(row, delimiter)])
        yield write


def _fields(texts: Sequence[str], delimiter: str) -> Sequence[str]:
    """Cells as they stand in the file. Whole columns are searched at once, as nearly all need nothing done."""
    joined = "\0" + "\0".join(texts)
    if joined.count("\0") != len(texts):
        return _fields([text.replace("\0", " ") for text in texts], delimiter)
    if _FORMULA.search(joined):
        texts = _FORMULA.sub("\0'", joined).split("\0")[1:]
    # The other delimiters count too: a spreadsheet that splits on one of them would start a new cell there.
    special = re.compile(f'[{re.escape(delimiter)};\t"\r\n]|,\\s*[=@]')
    if not special.search(joined):
        return texts
    return ['"' + text.replace('"', '""') + '"' if special.search(text) else text for text in texts]
