"""Typeset mathematics, whatever the format, and about how wide it is."""

from __future__ import annotations

import unicodedata
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Atom:
    """A `letter` is one italic character. `text` is a user's words, and `result` is set in bold."""

    kind: Literal["letter", "upright", "number", "text", "result", "bracket"]
    text: str


@dataclass(frozen=True)
class Operator:
    """A sign with `space` em on each side. A line may break at one that has a `rank`, the lower the better."""

    text: str
    space: float = 0.0
    rank: int | None = None


@dataclass(frozen=True)
class Row:
    items: tuple[Node, ...]


@dataclass(frozen=True)
class Fraction:
    above: Node
    below: Node


@dataclass(frozen=True)
class Root:
    body: Node


@dataclass(frozen=True)
class Barred:
    body: Node


@dataclass(frozen=True)
class Script:
    base: Node
    below: Node | None = None
    above: Node | None = None


@dataclass(frozen=True)
class Fenced:
    body: Node
    fences: str = "()"


@dataclass(frozen=True)
class Linked:
    """A symbol that leads to the block whose key is `target`. `hint` is shown where a pointer rests on it."""

    body: Node
    target: str
    hint: str = ""


Node = Atom | Operator | Row | Fraction | Root | Barred | Script | Fenced | Linked

THIN = Operator("", 0.08)
INDENT = Operator("", 0.75)


def row(*items: Node) -> Row:
    return Row(tuple(part for item in items for part in (item.items if isinstance(item, Row) else (item,))))


def relation(sign: str, rank: int | None = None) -> Operator:
    return Operator(sign, 0.28, rank)


def words(text: str) -> Row:
    """Text that may break between its words."""
    space = Operator("", 0.13, 3)
    return Row(tuple(part for word in text.split() for part in (space, Atom("text", word)))[1:])


def italic(letter: str) -> str:
    """A Latin or small Greek letter as maths fonts hold its italic. Capital Greek stays upright."""
    if letter == "h":
        return "ℎ"
    for first, last, start in (("A", "Z", 0x1D434), ("a", "z", 0x1D44E), ("α", "ω", 0x1D6FC)):
        if first <= letter <= last:
            return chr(start + ord(letter) - ord(first))
    return letter


def is_tall(node: Node) -> bool:
    """Whether brackets around it must grow."""
    match node:
        case Row():
            return any(map(is_tall, node.items))
        case Fenced() | Linked():
            return is_tall(node.body)
        case Script():
            return is_tall(node.base)
    return isinstance(node, Fraction | Root)


def width(node: Node | None) -> float:
    """In em, erring on the wide side."""
    match node:
        case Atom():
            return sum(map(_character_width, node.text)) * {"result": 1.1, "letter": 1.12}.get(node.kind, 1.0)
        case Operator():
            return sum(map(_character_width, node.text)) + 2 * node.space
        case Row():
            return sum(map(width, node.items))
        case Fraction():
            return max(width(node.above), width(node.below)) + 0.3
        case Root():
            return width(node.body) + 1.1
        case Barred() | Linked():
            return width(node.body)
        case Script():
            return width(node.base) + 0.73 * max(width(node.below), width(node.above)) + 0.05
        case Fenced():
            return width(node.body) + (1.2 if is_tall(node.body) else 0.75)
    return 0.0


def _character_width(character: str) -> float:
    if character in " .,:;|ijl⋅'":
        return 0.28
    if character in "()/frt²³⁴⁶":
        return 0.4
    if character in "mwMW⇒" or unicodedata.east_asian_width(character) in "WF":
        return 0.9
    return 0.5 if character.isdigit() or character.islower() else 0.72
