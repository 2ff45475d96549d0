"""A report, whatever its format. Every `str` in it is plain text, and stays so."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..results.result import Result
    from .maths import Node


@dataclass(frozen=True)
class Strong:
    text: str


@dataclass(frozen=True)
class Quiet:
    text: str


@dataclass(frozen=True)
class Code:
    """A file name, a hash, or a rule as it is typed."""

    text: str


@dataclass(frozen=True)
class Symbol:
    """A name of the rules, typeset: `chi_LT` becomes a Greek letter with a subscript. It links to `target`."""

    name: str
    target: str = ""


@dataclass(frozen=True)
class Link:
    """`target` is the `key` of a block. If no block has that key, this is plain text."""

    text: str | Sequence[Inline]
    target: str


@dataclass(frozen=True)
class Verdict:
    """A coloured label: `pass`, `fail`, `outside scope`, `bad input`, `unconfirmed` or `overridden`."""

    verdict: str


@dataclass(frozen=True)
class Bar:
    """A utilisation, as a figure and a bar."""

    utilisation: float | None
    verdict: str


@dataclass(frozen=True)
class Maths:
    """A short formula in a line of text. Links to `key` lead here."""

    node: Node
    key: str = ""


@dataclass(frozen=True)
class Small:
    parts: Sequence[Inline]


@dataclass(frozen=True)
class Break:
    """A new line."""


Inline = str | Strong | Quiet | Code | Symbol | Link | Verdict | Bar | Maths | Small | Break
Text = Inline | Sequence[Inline]


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1
    key: str = ""
    new_page: bool = False


@dataclass(frozen=True)
class ClauseHeading:
    number: str
    title: str
    origin: str
    level: int = 2
    key: str = ""


@dataclass(frozen=True)
class Paragraph:
    """One that `leads` stays on a page with the block after it."""

    text: Text
    leads: bool = False


@dataclass(frozen=True)
class Banner:
    """The outcome, large and in the colour of `verdict`. `label` stands in place of the verdict's own word."""

    verdict: str
    text: Text
    details: Sequence[Text] = ()
    label: str = ""


@dataclass(frozen=True)
class Notice:
    """A box of things that the reader must not miss."""

    label: str
    items: Sequence[Text]
    key: str = ""


@dataclass(frozen=True)
class Table:
    """`align` has an `l` or an `r` for each column. The header may be empty."""

    header: Sequence[Text]
    rows: Sequence[Sequence[Text]]
    align: str = ""


@dataclass(frozen=True)
class Figure:
    """`svg` is the text of an SVG file with a `viewBox`. `width` is a share of the page's."""

    svg: str
    caption: str = ""
    width: float = 1.0


@dataclass(frozen=True)
class Calculation:
    """One member's whole report, from its verdict to its rules' hash. With a title it starts a new page."""

    result: Result
    title: str = ""
    key: str = ""


@dataclass(frozen=True)
class Listing:
    text: str


@dataclass(frozen=True)
class Columns:
    """Side by side, where the format allows. `share` is the left one's part of the width."""

    left: Sequence[Block]
    right: Sequence[Block]
    share: float = 0.5


@dataclass(frozen=True)
class Working:
    """One row of a calculation sheet: what it is, the mathematics, and where the rule stands.

    `lines` stand to the right of `lead`, and `remarks` in small type below them. `tone` is a Verdict's word.
    """

    description: Text
    lead: Node | None
    lines: Sequence[Node]
    remarks: Sequence[Node] = ()
    notes: Sequence[Text] = ()
    reference: str = ""
    source: str = ""
    tone: str = ""
    key: str = ""


Block = (
    Heading | ClauseHeading | Paragraph | Banner | Notice | Table | Figure | Listing | Columns | Working | Calculation
)


@dataclass(frozen=True)
class Document:
    """`signed` adds the boxes for those who calculate, check and approve."""

    title: str
    blocks: Sequence[Block]
    subtitle: str = ""
    signed: bool = True


def inlines(text: Text) -> Sequence[Inline]:
    return [text] if isinstance(text, Inline) else text


def joined(items: Iterable[Inline], separator: Inline = ", ") -> list[Inline]:
    return [part for item in items for part in (separator, item)][1:]
