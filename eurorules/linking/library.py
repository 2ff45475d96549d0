"""Finding the layers that a code, an annex and a user's files stand for."""

from __future__ import annotations

import importlib
import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError, RuleError, shorten
from ..files.text import read_text
from ..language.header import Header, read_header
from ..language.source import Source, rule_error

DEFAULT_CODE = "EN 1993-1-1:2005"
NO_ANNEX = "EN"


class Layer(NamedTuple):
    """The files that share a name. `kind` is the first word of their header."""

    name: str
    kind: str
    headers: tuple[Header, ...]

    @property
    def sources(self) -> list[Source]:
        return [header.span.source for header in self.headers]


class Stack(NamedTuple):
    """The layers in force, lowest first."""

    code: str
    annex: str
    layers: tuple[Layer, ...]


def plain(name: str) -> str:
    """A name without what people vary freely: case, spaces, hyphens and underscores."""
    return re.sub(r"[\s_\-‐‑–]+", "", unicodedata.normalize("NFKC", name)).casefold()


def clauses_folder() -> Path:
    return Path(next(iter(importlib.import_module("eurorules.clauses").__path__)))


@cache
def shipped_headers() -> tuple[Header, ...]:
    folder = clauses_folder()
    paths = sorted(folder.rglob("*.rules"), key=Path.as_posix)
    return tuple(read_header(Source(p.relative_to(folder).as_posix(), read_text(p, RuleError))) for p in paths)


def _is_code(header: Header) -> bool:
    return header.kind in ("rules", "method") and not header.amends


def _names(header: Header, name: str) -> bool:
    return plain(name) in map(plain, (header.name, *header.also))


def _amends(header: Header, names: Iterable[str]) -> bool:
    return not set(map(plain, header.amends)).isdisjoint(map(plain, names))


def codes() -> list[str]:
    """The shipped standards, then the methods."""
    found = {header.name: header.kind for header in shipped_headers() if _is_code(header)}
    return sorted(found, key=lambda name: (found[name] == "method" or not name.startswith("EN "), name))


def annexes() -> dict[str, list[str]]:
    """Each shipped annex, and the codes that it was written for."""
    found: dict[str, list[str]] = {}
    for header in shipped_headers():
        if header.kind == "annex":
            found[header.name] = sorted({*found.get(header.name, []), *header.amends})
    return dict(sorted(found.items()))


def resolve(code: str | None, annex: str | None, user_sources: Sequence[Source]) -> Stack:
    for setting, name in (("code", code), ("annex", annex)):
        if not isinstance(name, str | None):
            raise InputError(f"the {setting} is a name, as text, but this is {shorten(repr(name))}", [setting])
    user = [read_header(source) for source in user_sources]
    finder = _Finder(user)
    own_codes = list({plain(header.name): header for header in user if _is_code(header)}.values())
    extended = {plain(name) for header in user for name in header.extends}
    tops = [header for header in own_codes if plain(header.name) not in extended] or own_codes
    if len(tops) > 1:
        raise rule_error(tops[1].span, f'this is a whole rulebook, and so is "{tops[0].name}"; add `amends` to one')
    layers = finder.rulebook(tops[0].name if tops else code or DEFAULT_CODE, ())
    code = layers[-1].name

    # A method is checked to the standard that it extends, so that standard's annexes go beneath it.
    base = len(layers) - 1
    while layers[base].kind == "method" and any(header.extends for header in layers[base].headers):
        parent = next(plain(name) for header in layers[base].headers for name in header.extends)
        base = next(index for index, layer in enumerate(layers) if plain(layer.name) == parent)
    offered = [header for header in user if header.kind == "annex"]
    annex = annex or (offered[0].name if len({header.name for header in offered}) == 1 else NO_ANNEX)
    if plain(annex) != plain(NO_ANNEX):
        national = finder.annex(annex, layers[base].name)
        layers[base + 1 : base + 1] = finder.with_parts(national)
        annex = national.name
    else:
        annex = NO_ANNEX

    in_force = [code, annex]
    for header in (header for header in user if header.kind == "rules" and header.amends):
        if not _amends(header, in_force):
            wanted = " and ".join(f'"{name}"' for name in header.amends)
            raise rule_error(header.span, f'this layer amends {wanted}, but the rulebook in force is "{code}"')
        layers += finder.with_parts(Layer(header.name, header.kind, (header,)))
        in_force.append(header.name)
    return Stack(code, annex, tuple(layers))


class _Finder:
    """Looks in the user's files first, then in the shipped ones."""

    def __init__(self, user: list[Header]) -> None:
        self.user = user

    def _layer(self, name: str, kinds: tuple[str, ...], amending: str = "") -> Layer | None:
        def fits(header: Header) -> bool:
            suits = _amends(header, [amending]) if amending else not header.amends
            return header.kind in kinds and suits and _names(header, name)

        found = list(filter(fits, self.user)) or list(filter(fits, shipped_headers()))
        return Layer(found[0].name, found[0].kind, tuple(found)) if found else None

    def with_parts(self, layer: Layer) -> list[Layer]:
        parts: dict[str, Layer] = {}
        for header in layer.headers:
            for name in header.includes:
                part = self._layer(name, ("part",))
                if part is None:
                    raise rule_error(header.span, f'there is no part "{name}"')
                parts[part.name] = part
        return [*parts.values(), layer]

    def rulebook(self, name: str, extended_by: tuple[Header, ...]) -> list[Layer]:
        layer = self._layer(name, ("rules", "method"))
        if layer is None:
            message = f"unknown code '{shorten(name)}'; the codes are {', '.join(codes())}"
            raise rule_error(extended_by[-1].span, message) if extended_by else InputError(message, ["code"])
        header = next((header for header in layer.headers if header.extends), None)
        if header is None:
            return self.with_parts(layer)
        if header in extended_by:
            raise rule_error(header.span, f'"{header.name}" ends up extending itself')
        return self.rulebook(header.extends[0], (*extended_by, header)) + self.with_parts(layer)

    def annex(self, name: str, code: str) -> Layer:
        layer = self._layer(name, ("annex",), amending=code)
        if layer:
            return layer
        known = [header for header in (*self.user, *shipped_headers()) if header.kind == "annex"]
        named = [header for header in known if _names(header, name)]
        if not named:
            every = ", ".join(sorted({header.name for header in known}))
            raise InputError(f"unknown annex '{shorten(name)}'; the annexes are {NO_ANNEX}, {every}", ["annex"])
        written_for = ", ".join(sorted({other for header in named for other in header.amends}))
        serving = ", ".join([NO_ANNEX, *sorted({header.name for header in known if _amends(header, [code])})])
        message = f"the annex {named[0].name} was written for {written_for}, not for {code}, which takes {serving}"
        if named[0] in self.user:
            raise rule_error(named[0].span, message)
        raise InputError(message, ["annex"])
