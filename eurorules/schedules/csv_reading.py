"""A text file as a table, whatever its encoding and its delimiter."""

from __future__ import annotations

import codecs
import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError
from ..files.text import marked_encoding
from .layout import TOP_ROWS, Row, blocks_of, find_header, find_layout, header_strength
from .names import Names
from .table import Table

_DELIMITERS = ",;\t|"
_CHUNK = 1 << 20
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257")


class _Survey(NamedTuple):
    encoding: str
    lines: int
    has_quotes: bool


def read_csv(path: Path, names: Names) -> Table:
    """Raises InputError or OSError."""
    survey = _survey(path)
    delimiter = _delimiter(path, survey.encoding, names)
    rows = partial(_rows, path, survey.encoding, delimiter)
    layout = find_layout(list(islice(rows(), TOP_ROWS)), names)
    notices = layout.notices
    if survey.encoding in _CODE_PAGES:
        notices.append(f"read as Windows-{survey.encoding[2:]} text; if letters look wrong, save it as CSV UTF-8")
    return Table(
        str(path),
        layout.headings,
        lambda: blocks_of(rows(len(layout.headings)), layout, delimiter),
        survey.lines,
        all_text=True,
        delimiter=delimiter,
        decimal="." if delimiter == "," and not survey.has_quotes else None,
        usual_decimal="." if delimiter == "," else None,
        plain_utf8=survey.encoding == "utf-8",
        notices=notices,
    )


def _survey(path: Path) -> _Survey:
    with path.open("rb") as file:
        marked = marked_encoding(file.read(400))
    try:
        return _decoded(path, marked or "utf-8")
    except UnicodeError:
        if marked:
            raise InputError(f"it starts as {marked.upper()} text, but does not go on so") from None
    return _decoded(path, "latin-1")._replace(encoding=_code_page(path))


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


def _code_page(path: Path) -> str:
    """Western European, unless the words plainly read better in another. Only ids and remarks can depend on it."""
    from charset_normalizer import from_bytes

    with path.open("rb") as file:
        words = re.findall(rb"[A-Za-z\x80-\xff]+", file.read(_CHUNK))
    lettered = [
        word for word in dict.fromkeys(words) if not word.isascii() and not re.fullmatch(rb".?.[\xb2\xb3]", word)
    ]
    sample = b" ".join(word for word in lettered[:500] if len(word) > 2)
    with suppress(UnicodeError):
        western = sample.decode("cp1252")
        if not re.search(r"[^\0-\x7f]{4}|[A-Za-z][³¹£¥¿¯ªº¼¾][A-Za-z]", western):
            return "cp1252"
    best = from_bytes(sample, cp_isolation=list(_CODE_PAGES)).best()
    return best.encoding if best and best.encoding in _CODE_PAGES else "cp1252"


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


def _swallows_rows(row: Row, delimiter: str, width: int) -> bool:
    """Whether a cell of several lines looks like rows that a stray quote has drawn in."""
    later = [line for cell in row for line in cell.splitlines()[1:]]
    return any(line.count(delimiter) >= max(width - 1, 1) for line in later) or (
        len(row) == width and any(cell.count(delimiter) >= width > 1 and "\n" in cell for cell in row)
    )
