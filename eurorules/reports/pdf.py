"""A document as a PDF, set by typst. All text reaches it as string literals, never as markup."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..errors import printable, shorten
from ..units.numbers import utilisation_text
from ..version import VERSION
from . import document as d
from . import maths as m
from .layout import BAR_LIMIT, COLOURS, SIGNATURES, Layout, alignments, bar_share, tone
from .steps import REMARK_ROOM, ROOM
from .symbols import symbol

_FOLDER = Path(__file__).parent
# What the bundled fonts hold. Searching the system's own takes time, so it is done only for other scripts.
_FOREIGN = re.compile("[^\0-\u017f\u0391-\u03c9\u2000-\u23ff\U0001d400-\U0001d7ff]")
_LONG_WORD = re.compile(r"\S{21,}")
_WORD_PART = re.compile(r"[^_./\\]{1,12}[_./\\]?|.")
_LINES_ON_A_PAGE = 20
_SHORT_COLUMN, _CHARACTERS_ON_A_LINE = 30, 112


def render(document: d.Document) -> bytes:
    import typst

    source = typst_source(document)
    fonts = typst.Fonts(include_system_fonts=bool(_FOREIGN.search(source)), font_paths=[str(_FOLDER / "fonts")])
    return typst.compile(source.encode(errors="replace"), font_paths=fonts, pdf_tags=False)


def typst_source(document: d.Document) -> str:
    layout = Layout(document)
    tones = ", ".join(f'"{word}": (rgb("{ink}"), rgb("{wash}"))' for word, (ink, wash) in COLOURS.items())
    titles = map(_text, (document.title, shorten(document.title, 60), document.subtitle))
    signatures = _array(map(_string, SIGNATURES if document.signed else ()))
    setter = _Setter(layout)
    return "\n".join(
        [
            f"#let tones = ({tones})\n#let bar-limit = {BAR_LIMIT}",
            (_FOLDER / "report.typ").read_text(encoding="utf-8"),
            f'#show: report.with({", ".join(titles)}, {signatures}, "eurorules {VERSION}")',
            *(f"#{{{setter.block(block)}}}" for block in layout.blocks),
        ]
    )


def _string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _text(text: str) -> str:
    """A word too long for a column may break anywhere."""
    return _string(_LONG_WORD.sub(lambda word: "\u200b".join(_WORD_PART.findall(word[0])), printable(text)))


def _array(items: Iterable[str]) -> str:
    return "(" + "".join(f"{item}," for item in items) + ")"


def _sequence(items: Iterable[str]) -> str:
    return "{" + ";".join(("[]", *items)) + "}"


def _length(text: d.Text) -> float:
    """About how many characters wide it is."""
    match text:
        case str():
            return len(text)
        case d.Maths():
            return 2 * m.width(text.node)
        case d.Bar():
            return 26
        case d.Symbol():
            return 2 * m.width(symbol(text.name))
        case d.Verdict():
            return len(text.verdict) + 3
        case d.Strong() | d.Quiet() | d.Code() | d.Link():
            return _length(text.text)
        case d.Small():
            return _length(text.parts)
        case d.Break():
            return 0
    return sum(map(_length, text))


def _column_widths(table: d.Table, count: int, room: float) -> list[str]:
    """If all fits in `room` characters it is spread out. Else short columns get their need, and long ones the rest."""
    rows = [table.header, *table.rows]
    longest = [max(_length(cells[index]) for cells in rows if index < len(cells)) for index in range(count)]
    if sum(longest) + 4 * count <= room:
        return [f"{length + 4:.0f}fr" for length in longest]
    if max(longest) <= _SHORT_COLUMN and sum(longest) <= room < _CHARACTERS_ON_A_LINE:
        return [*["auto"] * (count - 1), "1fr"]
    return [f"{min(length, 100):.0f}fr" if length > _SHORT_COLUMN else "auto" for length in longest]


class _Setter:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout

    def _anchor(self, key: str) -> str:
        identifier = self.layout.place(key)
        return f'anchor("at-{identifier}")' if identifier else "[]"

    def _link(self, key: str, body: str) -> str:
        identifier = self.layout.target(key)
        return f'to("at-{identifier}",{body})' if identifier else body

    def block(self, block: d.Block, share: float = 1.0) -> str:
        match block:
            case d.Heading():
                style = "part" if block.new_page else "topic"
                return f"{style}({block.level},{self._anchor(block.key)},{_text(block.text)})"
            case d.ClauseHeading():
                title = f"{block.number}  {block.title * (block.title != block.number)}".strip()
                return f"clause({block.level},{self._anchor(block.key)},{_text(title)},{_text(block.origin)})"
            case d.Paragraph():
                return f"block(above:8pt,below:6pt,sticky:{str(block.leads).lower()},{self._inline(block.text)})"
            case d.Banner():
                word, details = _text((block.label or block.verdict).upper()), _array(map(self._inline, block.details))
                return f'banner({word},"{tone(block.verdict)}",{self._inline(block.text)},{details})'
            case d.Notice():
                label = _sequence([self._anchor(block.key), _text(block.label)])
                return f"notice({label},{_array(map(self._inline, block.items))})"
            case d.Table():
                return self._table(block, share)
            case d.Figure():
                return f"picture({_string(block.svg)},{_text(block.caption)},{block.width})"
            case d.Listing():
                return f"listing({_string(chr(10).join(map(printable, block.text.split(chr(10)))))})"
            case d.Columns():
                left = _sequence(self.block(one, share * block.share) for one in block.left)
                right = _sequence(self.block(one, share * (1 - block.share)) for one in block.right)
                above = 13 if block.left and isinstance(block.left[0], d.Heading) else 1
                return f"beside({above}pt,{block.share},{left},{right})"
        assert isinstance(block, d.Working)
        return self._working(block)

    def _table(self, table: d.Table, share: float) -> str:
        sides = alignments(table)
        if not sides:
            return "[]"

        def filled(cells: Sequence[d.Text]) -> list[str]:
            return [*map(self._inline, cells), *["[]"] * (len(sides) - len(cells))]

        header = _array(filled(table.header) if table.header else ())
        cells = _array(cell for cells in table.rows for cell in filled(cells))
        widths = _array(_column_widths(table, len(sides), share * _CHARACTERS_ON_A_LINE))
        return f'tabled({widths},"{sides}",{header},{cells})'

    def _working(self, working: d.Working) -> str:
        body = []
        if working.lines:
            lines = f"lines({self._maths(working.lead)},{_array(map(self._maths, working.lines))})"
            fits = m.width(working.lead) + max(map(m.width, working.lines)) <= ROOM
            body.append(lines if fits else f"shrunk({lines})")
        if working.remarks:
            remarks = f"remarks({_array(map(self._maths, working.remarks))})"
            body.append(remarks if max(map(m.width, working.remarks)) <= REMARK_ROOM else f"shrunk({remarks})")
        body += map(self._inline, working.notes)
        description = _sequence([self._anchor(working.key), self._inline(working.description)])
        colour = _string(tone(working.tone)) if working.tone else "none"
        height = len(working.lines) + len(working.remarks) + sum(map(_length, working.notes)) / 80
        height = max(height, _length(working.description) / 40)
        cited = f"{_text(working.reference)},{_text(working.source)}"
        return f"working({description},{_array(body)},{cited},{colour},{str(height <= _LINES_ON_A_PAGE).lower()})"

    def _inline(self, text: d.Text) -> str:
        match text:
            case str():
                return _text(text)
            case d.Strong() | d.Quiet():
                return f"{'bold' if isinstance(text, d.Strong) else 'quiet'}({_text(text.text)})"
            case d.Code():
                return f"code({_string(printable(text.text))})"
            case d.Symbol():
                return self._link(text.target, f"maths({self._maths(symbol(printable(text.name)))})")
            case d.Maths():
                return _sequence([self._anchor(text.key), f"maths({self._maths(text.node)})"])
            case d.Link():
                return self._link(text.target, self._inline(text.text))
            case d.Verdict():
                return f'verdict({_text(text.verdict.upper())},"{tone(text.verdict)}")'
            case d.Bar(utilisation=None):
                return '"–"'
            case d.Bar():
                figure = utilisation_text(text.utilisation)
                return f'bar("{figure}",{bar_share(text.utilisation):.4f},"{tone(text.verdict)}")'
            case d.Small():
                return f"quiet({self._inline(text.parts)})"
            case d.Break():
                return "linebreak()"
        return _sequence(map(self._inline, text))

    def _maths(self, node: m.Node | None) -> str:
        match node:
            case m.Atom(kind="letter") if m.italic(node.text) != node.text:
                return f"symbol({_string(m.italic(node.text))})"
            case m.Atom(kind="text" | "result"):
                return f"sans({_string(node.text)},{600 if node.kind == 'result' else 400})"
            case m.Atom():
                return f"up({_string(node.text)})"
            case m.Operator():
                return f"op-({_string(node.text)},{node.space})" if node.text else f"gap({2 * node.space})"
            case m.Row():
                return _sequence(map(self._maths, node.items))
            case m.Fraction():
                return f"frac({self._maths(node.above)},{self._maths(node.below)})"
            case m.Root():
                return f"math.sqrt({self._maths(node.body)})"
            case m.Barred():
                return f"math.overline({self._maths(node.body)})"
            case m.Script():
                return f"script({','.join(map(self._maths, (node.base, node.below, node.above)))})"
            case m.Fenced() if m.is_tall(node.body):
                return f'fenced("{node.fences}",{self._maths(node.body)})'
            case m.Fenced():
                opening, closing = (f'op-("{fence}",0)' for fence in node.fences)
                return _sequence([opening, self._maths(node.body), closing])
            case m.Linked():
                return self._link(node.target, self._maths(node.body))
        return "none"
