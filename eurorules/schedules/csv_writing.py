"""Results as CSV, with the delimiter and the decimal mark of the file that was read."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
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
            lines = map(delimiter.join, zip(*texts, strict=True))
            while some := list(islice(lines, 2_000)):
                file.write("\r\n".join(some) + "\r\n")

        def write(outcome: Outcome) -> None:
            texts: list[Sequence[str]]
            if not schedule.header.stale and _is_harmless(outcome.block.text, delimiter):
                texts = [outcome.block.text[1:].split("\n")]
            else:
                own = columns.own_cells(outcome)
                texts = [_fields(cells if table.all_text else list(map(cell_text, cells)), delimiter) for cells in own]
            for values in columns.results(outcome):
                cells = values.tolist()
                if values.dtype == object:
                    fields = {text: _fields([text], delimiter)[0] for text in set(cells)}
                    texts.append([fields[text] for text in cells])
                else:
                    numbers = "%.10g\n" * len(cells) % tuple(cells)
                    texts.append(numbers.replace("nan", "").replace(".", mark).split("\n")[:-1])
            write_columns(texts)

        for row in columns.header_rows:
            write_columns([[field] for field in _fields(row, delimiter)])
        yield write


def _is_harmless(text: str, delimiter: str) -> bool:
    """Whether rows can be copied as they stand, since no cell could be taken for a formula or be split."""
    if not text or any(sign in text for sign in "=@＝＋－＠;\t" if sign != delimiter):
        return False
    edge, comma = rf"{re.escape(delimiter)}\n", "," * (delimiter != ",")
    # Each search starts with its sign, which is several times quicker than starting with what stands before it.
    return not any(re.search(rf"\{sign}(?<=[{edge}\s]\{sign})(?![0-9.{comma}]*(?:[{edge}]|$))", text) for sign in "-+")


def _fields(texts: Sequence[str], delimiter: str) -> Sequence[str]:
    """Cells as they stand in the file. Whole columns are searched at once, as nearly all need nothing done."""
    joined = "\0" + "\0".join(texts)
    if joined.count("\0") != len(texts):
        return _fields([text.replace("\0", " ") for text in texts], delimiter)
    if any(sign in joined for sign in "-+=@＝＋－＠\t\r"):
        texts = _FORMULA.sub("\0'", joined).split("\0")[1:]
    # The other delimiters count too: a spreadsheet that splits on one of them would start a new cell there.
    special = re.compile(f'[{re.escape(delimiter)};\t"\r\n]|,\\s*[=@]')
    if not any(sign in joined for sign in delimiter + ';\t"\r\n=@'):
        return texts
    return ['"' + text.replace('"', '""') + '"' if special.search(text) else text for text in texts]
