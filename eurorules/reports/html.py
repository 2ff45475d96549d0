"""A document as one HTML file, which needs no other file, no script and no network."""

from __future__ import annotations

import base64
import os
from collections.abc import Iterable
from functools import cache
from html import escape
from pathlib import Path

from ..errors import printable, shorten
from ..units.numbers import utilisation_text
from ..version import VERSION
from . import document as d
from .layout import BAR_LIMIT, COLOURS, SIGNATURES, Layout, alignments, bar_share, tone
from .mathml import mathml
from .maths import Linked, Node
from .symbols import symbol

_FOLDER = Path(__file__).parent
_FONTS = {"maths": ("eurorules maths", 400), "text": ("eurorules text", 400), "bold": ("eurorules text", 600)}
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src data:"


def render(document: d.Document) -> str:
    page = _Page(Layout(document))
    # Every printed page has the same head, so it can hold a verdict only if the report has just one.
    banners = [block for block in page.layout.blocks if isinstance(block, d.Banner)]
    outcome = (banners[0].label or banners[0].verdict).upper() if len(banners) == 1 else ""
    margins = {"top-left": shorten(document.title, 80), "top-right": outcome, "bottom-left": f"eurorules {VERSION}"}
    running = "".join(f"@{place}{{content:{_css_string(text)}}}" for place, text in margins.items())
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta name="generator" content="eurorules {VERSION}">\n'
        f"<title>{_text(document.title)}</title>\n"
        f"<style>\n{_style(*_FONTS)}{_read('page.css')}@page{{{running}}}\n</style>\n</head>\n<body>\n"
        f'<main class="eurorules">\n{page.head(document)}\n{page.blocks(page.layout.blocks)}\n</main>\n'
        "</body>\n</html>\n"
    )


def fragment(document: d.Document) -> str:
    """For a notebook: styled by itself, with all from the first calculation on folded away."""
    page = _Page(Layout(document, f"r{os.urandom(4).hex()}-"))
    blocks = page.layout.blocks
    starts = (i for i, block in enumerate(blocks) if isinstance(block, d.Heading) and _starts_calculation(block))
    fold = next(starts, len(blocks))
    body = page.head(d.Document(document.title, [], document.subtitle, signed=False)) + page.blocks(blocks[:fold])
    if blocks[fold:]:
        body += f"<details><summary>The whole calculation</summary>{page.blocks(blocks[fold:])}</details>"
    # A notebook would otherwise take a user's dollar signs for TeX.
    return f'<style>{_style("maths")}</style><div class="eurorules tex2jax_ignore mathjax_ignore">{body}</div>'


def _starts_calculation(heading: d.Heading) -> bool:
    return heading.new_page or heading.key == "the-calculation"


def _read(name: str) -> str:
    return (_FOLDER / name).read_text(encoding="utf-8")


@cache
def _style(*fonts: str) -> str:
    rules = []
    for name in fonts:
        family, weight = _FONTS[name]
        source = _data("font/woff2", (_FOLDER / "fonts" / f"{name}.woff2").read_bytes())
        rules.append(f'@font-face{{font-family:"{family}";font-weight:{weight};src:url({source})}}')
    rules += [f".eurorules .{_class(word)}{{--ink:{ink};--wash:{wash}}}" for word, (ink, wash) in COLOURS.items()]
    return "\n".join([*rules, f".eurorules{{--limit:{BAR_LIMIT:.0%}}}", _read("report.css")])


def _data(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _css_string(text: str) -> str:
    return '"' + "".join(c if c.isascii() and c.isalnum() else f"\\{ord(c):x} " for c in text) + '"'


def _class(verdict: str) -> str:
    return tone(verdict).replace(" ", "-")


def _text(text: str) -> str:
    return escape(printable(text))


class _Page:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout

    def head(self, document: d.Document) -> str:
        boxes = "".join(f"<tr><th>{role}</th><td></td><td>Date</td></tr>" for role in SIGNATURES)
        signatures = f'<table class="signatures">{boxes}</table>' * document.signed
        return (
            f"<header><div><h1>{_text(document.title)}</h1><p>{_text(document.subtitle)}</p></div>{signatures}</header>"
        )

    def blocks(self, blocks: Iterable[d.Block]) -> str:
        return "\n".join(map(self._block, blocks))

    def _id(self, key: str) -> str:
        identifier = self.layout.place(key)
        return f' id="{identifier}"' if identifier else ""

    def _block(self, block: d.Block) -> str:
        match block:
            case d.Heading():
                tag, style = f"h{min(block.level + 1, 6)}", "part" if block.new_page else "topic"
                return f'<{tag} class="{style}"{self._id(block.key)}>{_text(block.text)}</{tag}>'
            case d.ClauseHeading():
                tag, title = f"h{min(block.level + 1, 6)}", _text(block.title) * (block.title != block.number)
                parts = f"<span>{_text(block.number)}</span> {title} <small>{_text(block.origin)}</small>"
                return f'<{tag} class="clause"{self._id(block.key)}>{parts}</{tag}>'
            case d.Paragraph():
                style = ' class="leads"' * block.leads
                return f"<p{style}>{self._inline(block.text)}</p>"
            case d.Banner():
                lines = "".join(f"<p>{self._inline(line)}</p>" for line in (block.text, *block.details))
                word = _text((block.label or block.verdict).upper())
                return f'<div class="banner {_class(block.verdict)}"><b>{word}</b><div>{lines}</div></div>'
            case d.Notice():
                items = "".join(f"<li>{self._inline(item)}</li>" for item in block.items)
                body = f"<b>{_text(block.label)}</b><ul>{items}</ul>"
                return f'<div class="notice unconfirmed"{self._id(block.key)}>{body}</div>'
            case d.Table():
                return self._table(block)
            case d.Figure():
                source, caption = _data("image/svg+xml", block.svg.encode()), _text(block.caption)
                image = f'<img src="{source}" alt="{caption}" style="width:{block.width:.0%}">'
                return f"<figure>{image}<figcaption>{caption}</figcaption></figure>"
            case d.Listing():
                return "<pre>" + "\n".join(map(_text, block.text.split("\n"))) + "</pre>"
            case d.Columns():
                sides = "".join(f"<div>{self.blocks(side)}</div>" for side in (block.left, block.right))
                return f'<div class="columns" style="--share:{block.share:.0%}">{sides}</div>'
        assert isinstance(block, d.Working)
        return self._working(block)

    def _table(self, table: d.Table) -> str:
        styles = [' class="right"' * (side == "r") for side in alignments(table)]

        def row(cells: Iterable[d.Text], tag: str) -> str:
            filled = (f"<{tag}{style}>{self._inline(cell)}</{tag}>" for cell, style in zip(cells, styles, strict=False))
            return f"<tr>{''.join(filled)}</tr>\n"

        head = f"<thead>{row(table.header, 'th')}</thead>" if table.header else ""
        body = "".join(row(cells, "td") for cells in table.rows)
        return f'<div class="table"><table>{head}<tbody>{body}</tbody></table></div>'

    def _working(self, working: d.Working) -> str:
        lines = "".join(f"<div>{self._maths(line)}</div>" for line in working.lines)
        lead = f"<div>{self._maths(working.lead)}</div>" if working.lead else ""
        body = f'<div class="equation">{lead}<div>{lines}</div></div>' if lines else ""
        body += "".join(f'<div class="remark">{self._maths(line)}</div>' for line in working.remarks)
        body += "".join(f"<p>{self._inline(note)}</p>" for note in working.notes)
        source = _text(working.source).replace("_", "_<wbr>").replace(".", "<wbr>.")
        style = f"step toned {_class(working.tone)}" if working.tone else "step"
        return (
            f'<div class="{style}"{self._id(working.key)}><div>{self._inline(working.description)}</div>'
            f"<div>{body}</div><div>{_text(working.reference)}<small>{source}</small></div></div>"
        )

    def _maths(self, node: Node) -> str:
        return mathml(node, self.layout.target)

    def _inline(self, text: d.Text) -> str:
        match text:
            case str():
                return _text(text)
            case d.Strong() | d.Quiet() | d.Code():
                tag = {d.Strong: "b", d.Quiet: "small", d.Code: "code"}[type(text)]
                return f"<{tag}>{_text(text.text)}</{tag}>" if text.text else ""
            case d.Symbol():
                return self._maths(Linked(symbol(printable(text.name)), text.target, text.name))
            case d.Maths():
                identifier = self._id(text.key)
                return f"<span{identifier}>{self._maths(text.node)}</span>" if identifier else self._maths(text.node)
            case d.Link():
                target = self.layout.target(text.target)
                return f'<a href="#{target}">{self._inline(text.text)}</a>' if target else self._inline(text.text)
            case d.Verdict():
                return f'<span class="verdict {_class(text.verdict)}">{_text(text.verdict.upper())}</span>'
            case d.Bar(utilisation=None):
                return "–"
            case d.Bar():
                bar = f'<i><i style="width:{bar_share(text.utilisation):.1%}"></i></i>'
                return (
                    f'<span class="bar {_class(text.verdict)}"><b>{utilisation_text(text.utilisation)}</b>{bar}</span>'
                )
            case d.Small():
                return f"<small>{self._inline(text.parts)}</small>"
            case d.Break():
                return "<br>"
        return "".join(map(self._inline, text))
