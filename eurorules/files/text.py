"""Reading text files however they were saved."""

from __future__ import annotations

import codecs
import re
from contextlib import suppress
from pathlib import Path

from ..errors import EurorulesError, InputError

MAX_TEXT_BYTES = 1_000_000

_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257")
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


def unmarked_encoding(start: bytes) -> str:
    """For bytes that are not clean UTF-8: Western European, unless the words plainly read better in another.

    Only titles, ids and remarks can depend on it.
    """
    foreign = re.sub(r"[\0-\x7f]+", "", start.decode(errors="replace"))
    if len(foreign) > 3 * foreign.count("\ufffd"):
        return "utf-8"
    words = re.findall(rb"[A-Za-z\x80-\xff]+", start)
    lettered = [
        word for word in dict.fromkeys(words) if not word.isascii() and not re.fullmatch(rb".?.[\xb2\xb3]", word)
    ]
    sample = b" ".join(word for word in lettered[:500] if len(word) > 2)
    with suppress(UnicodeError):
        western = sample.decode("cp1252")
        if not re.search(r"[^\0-\x7f]{4}|[A-Za-z][³¹£¥¿¯ªº¼¾][A-Za-z]", western):
            return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(_CODE_PAGES)).best()
    return best.encoding if best and best.encoding in _CODE_PAGES else "cp1252"


def decode(data: bytes) -> str:
    """Text with plain newlines. Raises ValueError if the bytes are not text."""
    encoding = marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise ValueError(f"it starts as {encoding.upper()} text, but does not go on so") from None
        text = data.decode(unmarked_encoding(data), errors="replace")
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
