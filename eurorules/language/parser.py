"""Running the Lark parser, and putting its complaints in an engineer's words."""

from __future__ import annotations

import re
import threading
from collections import deque
from collections.abc import Iterator
from functools import cache, lru_cache
from operator import itemgetter
from pathlib import Path
from typing import Any

import lark
from lark.lexer import Lexer

from ..errors import RuleError, shorten, suggestion
from .formulas import FormulaBuilder, Tree
from .header import read_header
from .lexer import MAX_TOKENS, RESERVED, Token, lines, statement_tokens
from .rule_file import RuleFileBuilder
from .source import Source, Span, rule_error
from .statements import Statement
from .syntax import Expr

_CALLED = {
    "NAME": "a name",
    "NUMBER": "a number",
    "STRING": "text in double quotes",
    "UNIT": "a unit",
    "LABEL": "a clause number",
    "COMPARISON": "a comparison",
    "_NEWLINE": "the end of the line",
    "_INDENT": "an indented line",
    "_DEDENT": "the end of the block",
    "$END": "the end of the file",
}
_STATEMENT_WORDS = ("clause", "input", "parameter", "check", "require", "replace", "remove", "function", "property")
_DEFINING = re.compile(r"[ \t]*(?:=(?!=)|\[)")
_building = threading.Lock()


class _Tokens(Lexer):
    """Hands the lexer's tokens to Lark, under Lark's names for them."""

    def __init__(self, configuration: Any) -> None:
        self.terminals = {terminal.pattern.value: terminal.name for terminal in configuration.terminals}

    def lex(self, tokens: Any, *_: Any) -> Iterator[lark.Token]:
        for kind, text, start, end in tokens:
            yield lark.Token(self.terminals.get(kind, kind), text, start, 1, 1, 1, 1, end)


@cache
def _lark() -> lark.Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    parser = lark.Lark(grammar, parser="lalr", lexer=_Tokens, start=["start", "formula"], propagate_positions=True)
    # Most reductions only pass a value up the levels of precedence, and Lark would work out its position at each.
    callbacks = getattr(parser, "_callbacks", {})
    for rule in parser.rules:
        if rule.options.expand1 and not rule.alias and [symbol.is_term for symbol in rule.expansion] == [False]:
            callbacks[rule] = itemgetter(0)
    return parser


@lru_cache(maxsize=256)
def parse_file(source: Source) -> tuple[Statement, ...]:
    """A file's statements, with loops written out."""
    header = read_header(source)
    if len(source.text) > MAX_TOKENS:
        deque(lines(source), maxlen=0)  # the lexer alone meets its limits twenty times sooner than with the parser
    return RuleFileBuilder(source, header.name).statements(_parse(source, header.span.end, "start"))


def parse_formula(source: Source) -> Expr:
    """One expression on its own, such as a study's condition."""
    return FormulaBuilder(source).expression(_parse(source, 0, "formula").children[0])


def _parse(source: Source, start: int, symbol: str) -> Tree:
    seen: list[Token] = []

    def recorded() -> Iterator[Token]:
        for token in statement_tokens(source, start):
            seen.append(token)
            yield token

    with _building:
        parser = _lark()
    try:
        return parser.parse(recorded(), start=symbol)
    except lark.UnexpectedToken as error:
        words = {terminal.name: terminal.pattern.value for terminal in parser.terminals}
        expected = {words.get(name, name) for name in error.accepts or error.expected}
        if error.token.type == "$END":
            seen.append(Token("$END", "", *(2 * [seen[-1].end if seen else start])))
        raise _syntax_error(source, seen, expected) from None


def _syntax_error(source: Source, seen: list[Token], expected: set[str]) -> RuleError:
    found = seen[-1]
    before = seen[-2] if len(seen) > 1 else found
    span = Span(source, found.start, found.end)
    starts_line = len(seen) < 3 or seen[-3].kind in ("_NEWLINE", "_INDENT", "_DEDENT")
    if before.kind == "NUMBER" and before.text.isdigit() and re.fullmatch(r"_?[0-9]{3}[_0-9]*", found.text):
        return rule_error(span, "a number is written with nothing between its digits")
    if before.kind == "NUMBER" and found.kind == "NAME":
        hint = f"a unit stands in square brackets, as in {before.text} [{found.text}], and a product needs *"
        return rule_error(span, hint)
    if before.kind == "," and found.kind == "NUMBER" or (before.kind == "NUMBER" and found.kind == ","):
        return rule_error(span, "a comma has no place here; decimals are written with a point")
    if found.kind == "UNIT" and "*" in expected:
        return rule_error(span, "a unit can only follow a number")
    if found.kind == "=" and "COMPARISON" in expected:
        return rule_error(span, "a comparison is written ==")
    if found.kind in RESERVED and (expected == {"NAME"} or _DEFINING.match(source.text, found.end)):
        return rule_error(span, f"{found.text} is a word of the language, and cannot be a name")
    if starts_line and before.kind == "NAME" and "=" in expected and found.kind in ("NAME", "LABEL", "NUMBER"):
        hint = suggestion(before.text, _STATEMENT_WORDS)
        return rule_error(Span(source, before.start, before.end), f"no statement starts with {before.text}{hint}")
    what = f"'{shorten(found.text)}'" if found.text else _CALLED[found.kind]
    return rule_error(span, f"expected {_wanted(expected)}, but found {what}")


def _wanted(expected: set[str]) -> str:
    if "input" in expected and "check" in expected:
        return "a statement"
    if {"NUMBER", "NAME", "("} <= expected and "outside" in expected:
        return "a value"
    options = sorted(_CALLED.get(word, f"'{word}'") for word in expected)
    if "*" in expected:
        closers = [word for word in (")", ":", "then", "else", "|", "_NEWLINE", "STRING") if word in expected]
        options = ["an operator", *(_CALLED.get(word, f"'{word}'") for word in closers[:1])]
    return " or ".join(filter(None, [", ".join(options[:-1]), options[-1]]))
