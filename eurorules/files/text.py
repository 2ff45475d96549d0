"""Reading text files however they were saved."""

from __future__ import annotations

import codecs
from pathlib import Path

from ..errors import EurorulesError, InputError

MAX_TEXT_BYTES = 1_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a file's first bytes give away: a byte-order mark, or the zero bytes of UTF-16."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    start = start[:400]
    if start[1::2].count(0) * 4 > len(start):
        return "utf-16-le"
    if start[0::2].count(0) * 4 > len(start):
        return "utf-16-be"
    return None


def decode(data: bytes) -> str:
    """Text with plain newlines. Raises ValueError if the bytes are not text."""
    encoding = marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise ValueError(f"it starts as {encoding.upper()} text, but does not go on so") from None
        # Only titles and signs such as ² are beyond ASCII, which is too little to guess a code page from.
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise ValueError("it is not a text file")
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")


def read_text(path: Path, error: type[EurorulesError] = InputError) -> str:
    """The text of a member, study or rule file."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_TEXT_BYTES + 1)
        if len(data) > MAX_TEXT_BYTES:
            raise ValueError("it is larger than the limit of 1 MB")
        return decode(data)
    except OSError as cause:
        raise error(f"{path}: cannot be read: {(cause.strerror or str(cause)).lower()}") from None
    except ValueError as cause:
        raise error(f"{path}: cannot be read: {cause}") from None
