"""A document as Markdown, with GitHub's tables, and mathematics between dollar signs."""

from __future__ import annotations

import base64
import re
from collections.abc import Iterable, Iterator, Sequence

from ..errors import printable
from ..units.numbers import utilisation_text
from . import document as d
from .latex import latex
from .layout import SIGNATURES, Layout, alignments
from .maths import Atom, Node, Operator, row
from .symbols import symbol

_MARKUP = re.compile(
    r"[\\`*\[\]<>&|~$#@{}^]|(?<![^\W_])_|_(?![^\W_])"  # markup anywhere in a line
    r"|:(?=[/a-z])|(?<=www)\."  # links and emoji that some viewers make by themselves
    r"|^\s*[-+=]|^\s*\d+[.)](?=\s|$)",  # the start of a block
    re.IGNORECASE,
)
_BAR = 10
# KaTeX gives up on a formula of more than a thousand macros.
_MOST_LINES = 20


def render(document: d.Document) -> str:
    blocks = [f"# {_text(document.title)}", _text(document.subtitle), *_blocks(Layout(document).blocks)]
    if document.signed:
        blocks += ["## Signatures", _table(d.Table(["Role", "Name", "Date"], [[role] for role in SIGNATURES]))]
    return "\n\n".join(filter(None, (block.strip() for block in blocks))) + "\n"


def _text(text: str) -> str:
    return _MARKUP.sub(lambda found: f"{found[0][:-1]}\\{found[0][-1]}", printable(text))


def _wrapped(text: str, mark: str) -> str:
    """Emphasis must touch its text, so spaces go outside."""
    core = text.strip()
    return " " * text.startswith(" ") + mark + _text(core) + mark + " " * text.endswith(" ") if core else text


def _fence(text: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", text))])


def _blocks(blocks: Iterable[d.Block]) -> Iterator[str]:
    for block in blocks:
        match block:
            case d.Heading():
                yield f"{'#' * (block.level + 1)} {_text(block.text)}"
            case d.ClauseHeading():
                title = f"{block.number} {block.title * (block.title != block.number)}".strip()
                yield f"{'#' * (block.level + 1)} {_text(f'{title} ({block.origin})')}"
            case d.Paragraph():
                yield _inline(block.text)
            case d.Banner():
                first = f"{_wrapped((block.label or block.verdict).upper(), '**')} — {_inline(block.text)}"
                yield "\n>\n".join(f"> {line.strip()}" for line in (first, *map(_inline, block.details)))
            case d.Notice():
                items = "".join(f"\n> - {_inline(item).strip()}" for item in block.items)
                yield f"> {_wrapped(block.label, '**')}\n>{items}"
            case d.Table():
                yield _table(block)
            case d.Figure():
                picture = base64.b64encode(block.svg.encode()).decode()
                yield f"![{_text(block.caption)}](data:image/svg+xml;base64,{picture})"
            case d.Listing():
                fence = _fence(block.text, 3)
                yield "\n".join([fence + "text", *map(printable, block.text.split("\n")), fence])
            case d.Columns():
                yield from _blocks([*block.left, *block.right])
            case d.Working():
                yield from _working(block)


def _table(table: d.Table) -> str:
    sides = alignments(table)

    def line(cells: Sequence[d.Text]) -> str:
        texts = (re.sub(r"(?<!\\)\|", r"\\|", _inline(cell).strip()) for cell in cells)
        return f"| {' | '.join([*texts, *[''] * (len(sides) - len(cells))])} |"

    rule = "".join("|--:" if side == "r" else "|---" for side in sides) + "|"
    return "\n".join([line(table.header), rule, *map(line, table.rows)]) if sides else ""


def _working(working: d.Working) -> Iterator[str]:
    cited = "; ".join(filter(None, [working.reference, working.source]))
    yield " — ".join(filter(None, [_inline(working.description).strip(), _wrapped(cited, "*")]))
    lines = [f"&{latex(line)}" for line in working.lines] + [
        rf"&\quad {{\small {latex(one)}}}" for one in working.remarks
    ]
    for start in range(0, len(lines), _MOST_LINES):
        body = latex(None if start else working.lead) + " \\\\\n".join(lines[start : start + _MOST_LINES])
        yield f"$$\n\\begin{{aligned}}\n{body}\n\\end{{aligned}}\n$$"
    yield from map(_inline, working.notes)


def _maths(node: Node) -> str:
    """Words and quantities need no TeX."""
    parts = row(node).items
    if all(isinstance(part, Atom) and part.kind != "letter" for part in parts[::2]) and all(
        isinstance(part, Operator) and not part.text for part in parts[1::2]
    ):
        return _text(" ".join(part.text for part in parts if isinstance(part, Atom)))
    return f"${{{latex(node)}}}$"


def _inline(text: d.Text) -> str:
    match text:
        case str():
            return _text(text)
        case d.Strong():
            return _wrapped(text.text, "**")
        case d.Quiet() | d.Link():
            return _inline(text.text)
        case d.Small():
            return _inline(text.parts)
        case d.Code():
            fence = _fence(text.text, 1)
            return (
                f"{fence} {printable(text.text)} {fence}" if "`" in text.text else fence + printable(text.text) + fence
            )
        case d.Symbol():
            return _maths(symbol(printable(text.name)))
        case d.Maths():
            return _maths(text.node)
        case d.Verdict():
            return "pass" if text.verdict == "pass" else _wrapped(text.verdict.upper(), "**")
        case d.Bar() if text.utilisation is None:
            return "–"
        case d.Bar():
            filled = round(_BAR * min(max(text.utilisation or 0, 0), 1))
            return f"{utilisation_text(text.utilisation)} {'█' * filled}{'░' * (_BAR - filled)}"
        case d.Break():
            return "<br>"
    return "".join(map(_inline, text))
