"""Places in rule files, and errors that point at them."""

from __future__ import annotations

from pathlib import PurePath
from typing import NamedTuple

from ..errors import RuleError, printable

_WIDEST_EXCERPT = 160


class Source(NamedTuple):
    """A rule file: the name that messages call it by, and its text."""

    name: str
    text: str


class Span(NamedTuple):
    """The characters `start` to `end` of a file."""

    source: Source
    start: int
    end: int

    @property
    def line(self) -> int:
        return self.source.text.count("\n", 0, self.start) + 1

    @property
    def column(self) -> int:
        return self.start - self.source.text.rfind("\n", 0, self.start)

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def place(self) -> str:
        """File and line, as a trace cites them."""
        return f"{PurePath(self.source.name).name}:{self.line}"

    def __repr__(self) -> str:
        return self.place


def rule_error(span: Span, message: str, *labels: tuple[Span, str]) -> RuleError:
    """An error that quotes the line, and underlines `span` or else each labelled part."""
    lines = [f"{span.source.name}:{span.line}:{span.column}: {printable(message)}"]
    by_line: dict[tuple[str, int], list[tuple[Span, str]]] = {}
    for part, label in labels or [(span, "")]:
        by_line.setdefault((part.source.name, part.line), []).append((part, label))
    for (name, number), parts in by_line.items():
        if name != span.source.name:
            lines.append(f"{name}:")
        lines += _excerpt(number, sorted(parts, key=lambda part: part[0].start))
    return RuleError("\n".join(lines))


def _excerpt(number: int, parts: list[tuple[Span, str]]) -> list[str]:
    first = parts[0][0]
    line_start = first.start - first.column + 1
    left = line_start if first.column < _WIDEST_EXCERPT - 20 else first.start - 40
    text = printable(first.source.text[left : left + _WIDEST_EXCERPT].partition("\n")[0])
    gutter = " " * len(str(number)) + " | "
    underline = ""
    for part, _ in parts:
        underline = underline.ljust(min(part.start - left, len(text)))
        underline += "─" * max(1, min(part.end - left, len(text)) - len(underline))
    lines = [f"{number} | {text}".rstrip(), f"{gutter}{underline} {parts[-1][1]}".rstrip()]
    return lines + [gutter + " " * (part.start - left) + label for part, label in reversed(parts[:-1]) if label]
