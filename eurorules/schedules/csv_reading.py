"""A text file as a table, whatever its encoding and its delimiter."""

from __future__ import annotations

import codecs
import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice, repeat
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..files.text import marked_encoding, unmarked_encoding
from .layout import TOP_ROWS, Layout, Row, block_of, blocks_of, find_header, find_layout, header_strength
from .names import Names
from .table import Block, Table, block_rows

_DELIMITERS = ",;\t|"
_CHUNK = 1 << 20


class _Survey(NamedTuple):
    encoding: str
    lines: int
    has_quotes: bool
    guessed: bool = False


def read_csv(path: Path, names: Names) -> Table:
    """Raises InputError or OSError."""
    survey = _survey(path)
    delimiter = _delimiter(path, survey.encoding, names)
    rows = partial(_rows, path, survey.encoding, delimiter)
    layout = find_layout(list(islice(rows(), TOP_ROWS)), names)
    notices = layout.notices
    if survey.guessed:
        called = (
            survey.encoding.replace("cp", "Windows-") if survey.encoding.startswith("cp") else "UTF-8 with stray bytes"
        )
        notices.append(f"read as {called}; if letters look wrong, save the file as CSV UTF-8")

    def blocks() -> Iterator[Block]:
        step = block_rows(layout.widest, path.stat().st_size // survey.lines)
        if survey.has_quotes:
            return blocks_of(rows(len(layout.headings)), layout, step, delimiter)
        return _unquoted_blocks(path, survey.encoding, delimiter, layout, step)

    return Table(
        str(path),
        layout.headings,
        blocks,
        survey.lines,
        all_text=True,
        delimiter=delimiter,
        decimal="." if delimiter == "," and not survey.has_quotes else None,
        usual_decimal="." if delimiter == "," else None,
        plain_utf8=survey.encoding == "utf-8",
        skim=None if survey.has_quotes else partial(_skimmed, path, survey.encoding, delimiter, layout),
        notices=notices,
    )


def _survey(path: Path) -> _Survey:
    with path.open("rb") as file:
        marked = marked_encoding(file.read(400))
    try:
        return _decoded(path, marked or "utf-8")
    except UnicodeError:
        if marked == "utf-8-sig":
            return _decoded(path, "latin-1")._replace(encoding=marked, guessed=True)
        if marked:
            raise InputError(f"it starts as {marked.upper()} text, but does not go on so") from None
    return _decoded(path, "latin-1")._replace(encoding=_unmarked_encoding(path), guessed=True)


def _decoded(path: Path, encoding: str) -> _Survey:
    decoder = codecs.getincrementaldecoder(encoding)()
    lines, has_quotes = 1, False
    with path.open("rb") as file:
        while data := file.read(_CHUNK):
            text = decoder.decode(data)
            if "\0" in text:
                raise InputError("it is not a text file; save it as .csv or .xlsx")
            ends = text.count("\n") or text.count("\r")
            if not ends and len(data) == _CHUNK:
                raise InputError("it has a line longer than the limit of 1 MB")
            lines, has_quotes = lines + ends, has_quotes or '"' in text
        decoder.decode(b"", final=True)
    return _Survey(encoding, lines, has_quotes)


def _unmarked_encoding(path: Path) -> str:
    with path.open("rb") as file:
        return unmarked_encoding(file.read(_CHUNK))


def _delimiter(path: Path, encoding: str, names: Names) -> str:
    """That which gives the header with the most known names."""

    def strength(delimiter: str) -> int:
        top: list[Row] = []
        with suppress(InputError):
            top.extend(islice(_rows(path, encoding, delimiter), TOP_ROWS))
        at = find_header(top, names)
        return 0 if at is None else header_strength(top[at], names)

    return max(_DELIMITERS, key=strength)


def _rows(path: Path, encoding: str, delimiter: str, width: int = 0) -> Iterator[Row]:
    with path.open(encoding=encoding, errors="replace", newline="") as file:
        reader = csv.reader(file, delimiter=delimiter, skipinitialspace=True)
        line = 0
        try:
            for row in reader:
                line += 1
                if reader.line_num != line:
                    if width and _swallows_rows(row, delimiter, width):
                        raise InputError(f'line {line}: a double quote (") opens a cell, and is not closed in this row')
                    line = reader.line_num
                yield row if row != ["\x1a"] else []
        except csv.Error:
            raise InputError(f'line {line + 1}: a cell is too long; is a double quote (") left open?') from None


def _unquoted_blocks(path: Path, encoding: str, delimiter: str, layout: Layout, step: int) -> Iterator[Block]:
    """With no quotes a line is a row, and a block of whole rows can be split at one stroke."""
    width, first = len(layout.headings), layout.above + 1
    repeats = {delimiter.join(row) + "\n" for row in layout.header}
    unusual_start = re.compile(rf"\n(?![\w]|{re.escape(delimiter)}+\w|\Z)")
    with path.open(encoding=encoding, errors="replace") as file:
        below = islice(file, layout.above, None)
        while lines := list(islice(below, step)):
            text = "\n" + "".join(lines).rstrip("\x1a")
            whole = set(map(str.count, lines, repeat(delimiter))) == {width - 1} and repeats.isdisjoint(lines)
            if whole and delimiter + " " not in text and not unusual_start.search(text):
                columns = _columns(lines, delimiter, width)
                block = Block(np.arange(first, first + len(lines)), list(columns), {}, text.removesuffix("\n"))
                del columns
            else:
                rows = [line.rstrip("\n\x1a").split(delimiter) for line in lines]
                if delimiter + " " in text:
                    rows = [[cell.lstrip(" ") for cell in row] for row in rows]
                block = block_of(rows, first, layout, delimiter)
                del rows
            first += len(lines)
            del lines, text
            if block.rows.size:
                yield block


def _columns(lines: list[str], delimiter: str, width: int) -> list[list[str]]:
    """Whole rows as columns. Each is made in one go, so that reading it does not leap about in memory."""
    pieces: list[list[str]] = [[] for _ in range(width)]
    for start in range(0, len(lines), 500):
        some = lines[start : start + 500]
        cells = "".join(some).rstrip("\x1a").replace("\n", delimiter).split(delimiter)
        for index, column in enumerate(pieces):
            column.append("\n".join(cells[index : width * len(some) : width]))
    return ["\n".join(column).split("\n") for column in pieces]


def _skimmed(path: Path, encoding: str, delimiter: str, layout: Layout, indices: list[int]) -> Iterator[Block]:
    """Blocks with just these columns filled, and each combination of their cells once."""
    last, mark = max(indices), re.escape(delimiter)
    cell = rf"[^{mark}\n\x1a]*+"
    cells = mark.join(f"({cell})" if index in indices else cell for index in range(last + 1))
    row = re.compile(rf"\n(?![{mark} \x1a]*+(?:\n|\Z)){cells}()")
    with path.open(encoding=encoding, errors="replace") as file:
        below = islice(file, layout.above, None)
        while lines := list(islice(below, 10_000)):
            if distinct := dict.fromkeys(row.findall("\n" + "".join(lines))):
                columns = dict(zip(sorted(indices), zip(*distinct, strict=True), strict=False))
                yield Block(np.arange(len(distinct)), [list(columns.get(index, ())) for index in range(last + 1)], {})


def _swallows_rows(row: Row, delimiter: str, width: int) -> bool:
    """Whether a cell of several lines looks like rows that a stray quote has drawn in."""
    return any(cell.count(delimiter) >= max(width - 1, 2) and ("\n" in cell or "\r" in cell) for cell in row)
