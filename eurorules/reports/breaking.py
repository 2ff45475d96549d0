"""Breaking long formulas into lines. Neither browsers nor typst would do it inside a fraction or a bracket."""

from __future__ import annotations

import math
from dataclasses import replace

from .maths import INDENT, Atom, Fenced, Fraction, Node, Operator, Root, Row, Script, row, width

_DEEPER = 8  # added to the rank of a break for each bracket that it stands in
_LINE_COST = 20
_SLASH = Operator("/", 0.15, 6)


def broken(node: Node, room: float) -> list[Row]:
    """Lines no wider than `room` em, as far as that can be, those after the first indented."""
    if width(node) <= room:
        return [row(node)]
    # A piece must leave space for the indent, the sign before it and the brackets around it.
    pieces = _pieces(node, room - width(INDENT) - 2.5, 0)
    chunks: list[tuple[int, list[Node]]] = [(0, [])]
    for piece in pieces:
        if not isinstance(piece, Operator) or piece.rank is None:
            chunks[-1][1].append(piece)
        elif piece.text in (",", ";"):
            chunks[-1][1].append(piece)
            chunks.append((piece.rank, []))
        else:
            chunks.append((piece.rank, [piece]))
    widths = [sum(map(width, chunk)) for _, chunk in chunks]

    # The cheapest way to set the chunks from each one on, and where its first line then ends.
    best = [(0.0, 0)] * (len(chunks) + 1)
    for start in reversed(range(len(chunks))):
        used, best[start] = width(INDENT) * (start > 0), (math.inf, 0)
        for end in range(start + 1, len(chunks) + 1):
            used += widths[end - 1]
            if used > room and end > start + 1:
                break
            penalty = 2 * chunks[end][0] + 25 * (1 - used / room) ** 3 if end < len(chunks) else 0
            best[start] = min(best[start], (_LINE_COST + penalty + best[end][0], end))
    lines, start = [], 0
    while start < len(chunks):
        items = [item for _, chunk in chunks[start : best[start][1]] for item in chunk]
        if start and items and isinstance(items[0], Operator) and not items[0].text:
            # A product that was written without a sign needs one at a break.
            items[0] = Operator("⋅", 0.15) if items[0].space < 0.1 else Operator("")
        lines.append(row(*[INDENT] * (start > 0), *items))
        start = best[start][1]
    return lines


def _pieces(node: Node, room: float, depth: int) -> list[Node]:
    """The node as a flat run, with whatever is too wide written out in brackets that a line may break in."""
    if isinstance(node, Row):
        return [piece for item in node.items for piece in _pieces(item, room, depth)]
    if isinstance(node, Operator):
        return [node if node.rank is None else replace(node, rank=node.rank + _DEEPER * depth)]
    if width(node) <= room:
        return [node]
    match node:
        case Fenced():
            opening, closing = (Atom("bracket", fence) for fence in node.fences)
            return [opening, *_pieces(node.body, room, depth + 1), closing]
        case Fraction():
            return _pieces(row(_enclosed(node.above), _SLASH, _enclosed(node.below)), room, depth)
        case Root():
            return _pieces(Script(Fenced(node.body), above=Atom("number", "1/2")), room - 1.1, depth)
        case Script(above=above, below=None) if above and width(above) > room / 2:
            return _pieces(row(node.base, Operator("^", 0.1, 8), Fenced(above)), room, depth)
        case Script():
            *first, last = _pieces(node.base, room - width(node) + width(node.base), depth)
            return [*first, replace(node, base=last)]
    return [node]


def _enclosed(node: Node) -> Node:
    return Fenced(node) if isinstance(node, Row | Fraction) else node
