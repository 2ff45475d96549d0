"""A variant: a code, an annex and rule files, joined by commas, any of them left out."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError, shorten
from ..language.header import read_header
from ..linking import library
from ..rulebook import FilePath, Rulebook, load, read_sources


class Variant(NamedTuple):
    code: str | None
    annex: str | None
    rules: tuple[Path, ...]


def parse_variant(text: str) -> Variant:
    codes, annexes, rules = list[str](), list[str](), list[Path]()
    for part in filter(None, map(str.strip, text.split(","))):
        if library.plain(part) in map(library.plain, library.codes()):
            codes.append(part)
        elif (
            part.lower().endswith(".rules") or "/" in part or "\\" in part or (len(part) < 200 and Path(part).is_file())
        ):
            rules.append(Path(part))
        else:
            # Annex names hold no year, so whatever does was meant as a code, and is refused as one.
            (codes if sum(map(str.isdigit, part)) >= 4 else annexes).append(part)
    for kind, found in (("codes", codes), ("annexes", annexes)):
        if len(found) > 1:
            raise InputError(f"the variant '{shorten(text)}' names two {kind}; give each as a variant of its own")
    return Variant(next(iter(codes), None), next(iter(annexes), None), tuple(rules))


def load_variant(
    variant: FilePath | Rulebook, code: str | None = None, annex: str | None = None, rules: Sequence[Path] = ()
) -> Rulebook:
    """The variant's rulebook. What it leaves out is taken from the other arguments; its rule files come last."""
    if isinstance(variant, Rulebook):
        return variant
    if not isinstance(variant, str | os.PathLike):
        raise InputError(f'a variant is a text such as "UK,office.rules", but this is {shorten(repr(variant))}')
    own = parse_variant(variant) if isinstance(variant, str) else Variant(None, None, (Path(variant),))
    # A variant that brings an annex's file means that annex, and not the member's.
    brought = {header.name for header in map(read_header, read_sources(own.rules)) if header.kind == "annex"}
    try:
        return load(own.code or code, own.annex or (min(brought) if len(brought) == 1 else annex), [*rules, *own.rules])
    except InputError as error:
        inherited = error.names == ("annex",) and not own.annex
        hint = f'; for the recommended values, write "{shorten(str(variant))},{library.NO_ANNEX}"' * inherited
        raise InputError(f"{error}{hint}") from None


def label(variant: FilePath | Rulebook) -> str:
    if not isinstance(variant, Rulebook):
        return str(variant).strip() if str(variant).strip(", ") else "as given"
    model = variant._engine.program.model
    return ",".join([model.code, *[model.annex] * (model.annex != library.NO_ANNEX), *model.added_layers])
