"""The errors that users meet."""

from __future__ import annotations

from collections.abc import Iterable


class EurorulesError(Exception):
    """A fault in what the user gave. The message is complete, and needs no traceback."""


class InputError(EurorulesError, ValueError):
    """A member, study or option that cannot be used. `names` holds the inputs at fault, where they are known."""

    def __init__(self, message: str, names: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.names = tuple(names)


class RuleError(EurorulesError):
    """A rule file that cannot be used."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence ending that offers the nearest known word, or nothing."""
    import difflib

    def letters(text: str) -> str:
        return "".join(sorted(c for c in text.casefold() if c.isalnum()))

    known = list(known)
    word = word[:80]
    near = [other for other in known if other.casefold() == word.casefold()]
    if not near:
        rearranged = [other for other in known if letters(other) == letters(word)]
        near = difflib.get_close_matches(word, rearranged, 1, 0.7) or difflib.get_close_matches(word, known, 1, 0.6)
    return f"; did you mean {near[0]}?" if near else ""


def shorten(text: str, width: int = 60) -> str:
    """A user's text, made fit to quote in a one-line message."""
    text = printable(text[: width + 1])
    return text if len(text) <= width else text[: width - 1] + "…"


def printable(text: str) -> str:
    """The text without the control characters that a terminal would obey."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)
