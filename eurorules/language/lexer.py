"""Rule text to tokens: logical lines, indentation, and words that are keywords only in their place."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..errors import RuleError
from .source import Source, Span, rule_error
from .syntax import MAX_DEPTH


class Token(NamedTuple):
    """A keyword's or sign's `kind` is its own text; other kinds are in capitals."""

    kind: str
    text: str
    start: int
    end: int


RESERVED = frozenset(
    {"and", "or", "not", "in", "if", "then", "else", "cases", "table", "otherwise", "outside"}
    | {"with", "when", "provided", "default", "unconfirmed"}
)
# These are keywords only where a statement starts, so that `limit`, `note` or `method` stay free as names.
_STATEMENTS = frozenset(
    {"clause", "for", "input", "parameter", "function", "check", "require", "valid", "note", "property"}
    | {"sample", "jump", "bound", "read", "keep", "remove", "renumber", "replace"}
)
_WITHIN = {"input": {"from"}, "read": {"as", "invalid"}, "renumber": {"as"}}
_OPEN_BLOCK = frozenset({"clause", "for", "cases", "table"})
MAX_TOKENS = 120_000
_MAX_TOKENS_EACH = 10_000
_SIGNS = {"≤": "<=", "≥": ">=", "≠": "!="}

_TOKEN = re.compile(
    r"""[^\S\n]*(?:
      (?P<NAME>[A-Za-z_](?:[A-Za-z0-9_]|\{[A-Za-z]\w*\})*)
    | (?P<NUMBER>(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
    | (?P<COMPARISON><=|>=|==|!=|[<>≤≥≠])
    | (?P<power>\*\*)
    | (?P<sign>\|\||[-+*/^(),:=@?|])
    | (?P<STRING>"(?:[^"\\\n]|\\.)*")
    | (?P<UNIT>\[[^\]\n]*\])
    | (?P<end>(?:\#[^\n]*)?(?:\n|\Z))
    | (?P<stray>.)
    )""",
    re.VERBOSE,
)
_LABEL = re.compile(r'[^\S\n]*(?P<LABEL>[^\s"#,=\[][^\s"#,]*)')
_INDENT = re.compile(r"[^\S\n]*")
_RULED_LINE = re.compile(r"\|(?=[-|+: ]*--)[-|+: ]*(?=\n|\Z)")
_STRAY = {
    '"': "this text has no closing quote",
    "[": "this unit has no closing bracket",
    "'": 'text stands in straight double quotes (")',
    "“": 'text stands in straight double quotes (")',
    "„": 'text stands in straight double quotes (")',
    "−": "a minus sign is written with the plain hyphen, -",
    "–": "a minus sign is written with the plain hyphen, -",
    "×": "a product is written with *",
    "·": "a product is written with *",
    "²": "a power is written with ^",
    "³": "a power is written with ^",
}


def unquote(text: str) -> str:
    return re.sub(r'\\(["\\])', r"\1", text[1:-1]) if "\\" in text else text[1:-1]


def lines(source: Source) -> Iterator[tuple[int, list[Token]]]:
    """Each line's indentation and tokens. A line goes on inside brackets."""
    text, position, count = source.text, 0, 0
    while position < len(text):
        margin = _INDENT.match(text, position)
        assert margin
        ruled = _RULED_LINE.match(text, margin.end())
        tokens, position = _line(source, (ruled or margin).end())
        count += len(tokens)
        if count > MAX_TOKENS:
            raise _too_long(source, tokens[0], "the file", MAX_TOKENS)
        if tokens:
            yield len(margin.group().expandtabs(4)), tokens


def _too_long(source: Source, at: Token, what: str, limit: int) -> RuleError:
    return rule_error(Span(source, at.start, at.end), f"{what} passes the limit of {limit:,} words and signs; split it")


def _line(source: Source, position: int) -> tuple[list[Token], int]:
    tokens: list[Token] = []
    brackets: list[int] = []
    while True:
        labelled = len(tokens) <= 2 and [t.text for t in tokens] in (["clause"], ["remove", "clause"])
        match = (labelled and _LABEL.match(source.text, position)) or _TOKEN.match(source.text, position)
        assert match and match.lastgroup
        kind = match.lastgroup
        word, start, position = match.group(kind), match.start(kind), match.end()
        if kind == "end":
            if not brackets:
                return tokens, position
            if position >= len(source.text):
                raise rule_error(Span(source, brackets[-1], brackets[-1] + 1), "this bracket is never closed")
            continue
        if kind == "power":
            raise rule_error(Span(source, start, position), "a power is written with ^")
        if kind == "stray":
            hint = "; names are in plain letters, such as gamma_M1" * word.isalpha()
            raise rule_error(Span(source, start, position), _STRAY.get(word, f"{word!r} has no meaning here{hint}"))
        if word == "(":
            brackets.append(start)
            if len(brackets) > MAX_DEPTH:
                raise rule_error(Span(source, start, position), f"brackets nest deeper than the limit of {MAX_DEPTH}")
        elif word == ")" and brackets:
            brackets.pop()
        if kind == "sign" or (kind == "NAME" and word in RESERVED):
            kind = word
        tokens.append(Token(kind, _SIGNS.get(word, word), start, position))
        if len(tokens) > _MAX_TOKENS_EACH:
            raise _too_long(source, tokens[0], "this line", _MAX_TOKENS_EACH)


def statement_tokens(source: Source, start: int) -> Iterator[Token]:
    """The tokens from `start` on, with line ends, INDENT and DEDENT."""
    levels: list[tuple[int, bool]] = []  # each open block's indentation, and whether it holds cases or rows
    opens_formula = False
    end = start
    for indent, tokens in _joined(source, start):
        first = tokens[0]
        if not levels:
            levels.append((indent, False))
        elif indent > levels[-1][0]:
            levels.append((indent, opens_formula))
            if len(levels) > MAX_DEPTH:
                raise rule_error(
                    Span(source, first.start, first.end), f"blocks nest deeper than the limit of {MAX_DEPTH}"
                )
            yield Token("_INDENT", "", first.start, first.end)
        while indent < levels[-1][0] and len(levels) > 1:
            levels.pop()
            yield Token("_DEDENT", "", end, end)
        if indent != levels[-1][0]:
            raise rule_error(Span(source, first.start, first.end), "this line is not indented like any line above it")
        yield from tokens if levels[-1][1] else _with_keywords(tokens)
        end = tokens[-1].end
        yield Token("_NEWLINE", "", end, end)
        opens_formula = any(token.kind in ("cases", "table") for token in tokens)
    for _ in levels[1:]:
        yield Token("_DEDENT", "", end, end)


def _joined(source: Source, start: int) -> Iterator[tuple[int, list[Token]]]:
    """Lines, each with the deeper lines that continue it."""
    indent, held, opens = 0, list[Token](), True
    for depth, tokens in lines(source):
        if tokens[0].start < start:
            continue
        # A stray indent before a whole statement is a slip, not a continuation.
        if not opens and depth > indent:
            if _starts_statement(tokens):
                raise rule_error(Span(source, tokens[0].start, tokens[0].end), "this line is indented too far")
            held += tokens
            if len(held) > _MAX_TOKENS_EACH:
                raise _too_long(source, held[0], "this line", _MAX_TOKENS_EACH)
        else:
            if held:
                yield indent, held
            indent, held = depth, tokens
            opens = tokens[0].text in _OPEN_BLOCK and _is_keyword(tokens, 0)
        opens = opens or any(token.kind in ("cases", "table") for token in tokens)
    if held:
        yield indent, held


def _starts_statement(tokens: list[Token]) -> bool:
    if tokens[0].kind != "NAME" or len(tokens) < 2:
        return False
    return tokens[1].kind in ("=", "UNIT") or (tokens[0].text in _STATEMENTS and tokens[1].kind in ("NAME", "LABEL"))


def _is_keyword(tokens: list[Token], index: int) -> bool:
    return (
        index + 1 < len(tokens)
        and tokens[index].text in _STATEMENTS
        and tokens[index + 1].kind not in ("=", "UNIT", ",", "COMPARISON")
    )


def _with_keywords(tokens: list[Token]) -> list[Token]:
    if not _is_keyword(tokens, 0):
        return tokens
    count = 2 if tokens[0].text in ("replace", "remove") and _is_keyword(tokens, 1) else 1
    within = _WITHIN.get(tokens[count - 1].text, ())
    return [
        token._replace(kind=token.text) if index < count or (index > count and token.text in within) else token
        for index, token in enumerate(tokens)
    ]
