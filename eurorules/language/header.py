"""A rule file's first line. It is read apart from the rest, so that files can be found without parsing them."""

from __future__ import annotations

from itertools import islice
from typing import NamedTuple

from .lexer import Token, lines, unquote
from .source import Source, Span, rule_error

_RELATIONS = {
    "rules": ("amends", "extends", "includes"),
    "annex": ("also", "amends", "includes"),
    "method": ("extends", "includes"),
    "part": (),
}


class Header(NamedTuple):
    span: Span
    kind: str
    name: str
    also: tuple[str, ...] = ()
    amends: tuple[str, ...] = ()
    extends: tuple[str, ...] = ()
    includes: tuple[str, ...] = ()


def read_header(source: Source) -> Header:
    tokens = _header_tokens(source)

    def at(token: Token) -> Span:
        return Span(source, token.start, token.end)

    if len(tokens) < 2 or tokens[0].text not in _RELATIONS or tokens[1].kind != "STRING" or tokens[1].text == '""':
        where = at(tokens[0]) if tokens else Span(source, 0, 0)
        raise rule_error(where, 'a rule file starts with its name, as in: rules "Office" amends "EN 1993-1-1:2005"')
    kind = tokens[0].text
    relations: dict[str, tuple[str, ...]] = {}
    relation, wants_name = "", False
    for token in tokens[2:]:
        if wants_name and token.kind == "STRING":
            relations[relation] = (*relations.get(relation, ()), unquote(token.text))
            wants_name = False
        elif wants_name:
            raise rule_error(at(token), "expected a name in double quotes")
        elif token.text in _RELATIONS[kind] or (relation and token.kind == ","):
            relation, wants_name = relation if token.kind == "," else token.text, True
        else:
            raise rule_error(at(token), f"expected {', '.join(_RELATIONS[kind]) or 'nothing'} or the end of the line")
    if wants_name:
        raise rule_error(at(tokens[-1]), "expected a name in double quotes after this")
    header = Header(Span(source, tokens[0].start, tokens[-1].end), kind, unquote(tokens[1].text), **relations)
    if len(header.extends) > 1 or (header.extends and header.amends):
        raise rule_error(header.span, "a rulebook extends one other, and then amends none")
    if kind == "annex" and not header.amends:
        raise rule_error(header.span, 'an annex says which rulebooks it is for: add amends "…"')
    return header


def _header_tokens(source: Source) -> list[Token]:
    tokens: list[Token] = []
    for _, more in islice(lines(source), 50):
        relation = more[0].text in ("also", "amends", "extends", "includes")
        if tokens and not relation and more[0].kind != "STRING":
            break
        tokens += more
    return tokens
