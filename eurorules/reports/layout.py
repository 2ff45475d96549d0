"""A document made ready for a format: its calculations written out, and its keys made into safe identifiers."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from .document import Block, Calculation, Columns, Document, Heading, Maths, Paragraph, Quiet, Table, inlines
from .member import member_blocks, rules_text

# The ink and the wash of each Verdict's word.
COLOURS = {
    "pass": ("#1a7043", "#e9f5ee"),
    "fail": ("#bd1e24", "#fdecec"),
    "outside scope": ("#5f3db0", "#f1ecfb"),
    "bad input": ("#3d4753", "#eceff2"),
    "unconfirmed": ("#995200", "#fff4de"),
    "overridden": ("#1c5a9e", "#e9f1fa"),
}
SIGNATURES = ("Calculated", "Checked", "Approved")
# A bar is full at this utilisation, so that a failure runs past the mark at 1.
_FULL_BAR = 1.25
BAR_LIMIT = 1 / _FULL_BAR


def tone(verdict: str) -> str:
    return verdict if verdict in COLOURS else "bad input"


def bar_share(utilisation: float | None) -> float:
    return min(utilisation / _FULL_BAR, 1.0) if utilisation and utilisation > 0 else 0.0


def alignments(table: Table) -> str:
    """An `l` or an `r` for each column."""
    count = max(map(len, [table.header, *table.rows]))
    return "".join("r" if side == "r" else "l" for side in table.align.ljust(count)[:count])


def calculation_prefix(index: int) -> str:
    """What the keys within a document's calculation start with."""
    return f"m{index + 1}-" if index else ""


class Layout:
    """`prefix` keeps identifiers apart from those of other reports on the same page."""

    def __init__(self, document: Document, prefix: str = "") -> None:
        self._calculations = 0
        self.blocks = list(self._written_out(document.blocks))
        keys = dict.fromkeys(filter(None, _keys(self.blocks)))
        self._identifiers = {
            key: prefix + (key if re.fullmatch(r"[A-Za-z_][\w-]{0,60}", key, re.ASCII) else f"0-{index}")
            for index, key in enumerate(keys)
        }
        self._placed: set[str] = set()

    def _written_out(self, blocks: Iterable[Block]) -> Iterator[Block]:
        for block in blocks:
            if not isinstance(block, Calculation):
                yield block
                continue
            prefix = calculation_prefix(self._calculations)
            self._calculations += 1
            if block.title:
                yield Heading(block.title, 1, block.key, new_page=True)
                yield Paragraph(Quiet(rules_text(block.result._engine.program)))
            yield from member_blocks(block.result, prefix, 2 if block.title else 1)

    def target(self, key: str) -> str | None:
        """The identifier that a link to this key uses, if there is such a place."""
        return self._identifiers.get(key)

    def place(self, key: str) -> str | None:
        """The identifier to put here. Only the first block with a key gets it."""
        if key in self._placed:
            return None
        self._placed.add(key)
        return self.target(key)


def _keys(blocks: Sequence[Block]) -> Iterator[str]:
    for block in blocks:
        yield getattr(block, "key", "")
        if isinstance(block, Columns):
            yield from _keys([*block.left, *block.right])
        elif isinstance(block, Table):
            cells = (cell for cells in block.rows for cell in cells if not isinstance(cell, str))
            yield from (part.key for cell in cells for part in inlines(cell) if isinstance(part, Maths))
