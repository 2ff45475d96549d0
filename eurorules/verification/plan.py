"""Which rulebooks a run of `verify` covers, and which examples go with each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ..errors import EurorulesError, InputError, RuleError
from ..files.member import read_member_file
from ..language.header import read_header
from ..linking import library
from ..rulebook import read_sources
from .examples import Entry, Example, example_paths, read_example, shipped_examples


class Variant(NamedTuple):
    code: str
    annex: str
    rules: tuple[Path, ...]

    @property
    def name(self) -> str:
        annex = [self.annex] * (self.annex != library.NO_ANNEX)
        return ", ".join([self.code, *annex, *(path.name for path in self.rules)])


@dataclass
class Plan:
    """`entries` lists every variant. `errors` are those of example files that cannot be read."""

    shipped: bool
    entries: dict[Variant, list[Entry]] = field(default_factory=dict)
    examples: list[Example] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


def make_plan(paths: Sequence[Path], code: str | None, annex: str | None, rules: Sequence[Path]) -> Plan:
    """Raises InputError or RuleError."""
    return _of_files(paths, code, annex, rules) if paths else _of_rulebooks(code, annex, tuple(rules))


def _variant(code: str | None, annex: str | None, rules: Sequence[Path]) -> Variant:
    stack = library.resolve(code, annex, read_sources(rules))
    return Variant(stack.code, stack.annex, tuple(rules))


def _of_files(paths: Sequence[Path], code: str | None, annex: str | None, rules: Sequence[Path]) -> Plan:
    plan = Plan(shipped=False)
    for path in example_paths(paths):
        try:
            if path.suffix.lower() == ".rules":
                raise InputError(f"{path}: this is a rule file, not an example; write --rules {path}")
            example = read_example(read_member_file(path).with_options(code, annex, rules))
            with example.file.located():
                variants = [_variant(one.file.code, one.file.annex, one.file.rules) for one in example.entries]
        except InputError as error:
            plan.errors.append(str(error))
            continue
        plan.examples.append(example)
        for variant, entry in zip(variants, example.entries, strict=True):
            plan.entries.setdefault(variant, []).append(entry)
    return plan


def _of_rulebooks(code: str | None, annex: str | None, rules: tuple[Path, ...]) -> Plan:
    plan = Plan(True, {variant: [] for variant in _in_force(code, annex, rules)})
    if any(variant.code in library.codes() for variant in plan.entries):
        variant_of = cache(_variant)
        for example in map(read_example, shipped_examples()):
            used = False
            for entry in example.entries:
                plain = variant_of(entry.file.code, entry.file.annex, ())
                if (variant := plain._replace(rules=rules)) in plan.entries:
                    plan.entries[variant].append(entry)
                    used = True
            plan.examples += [example] * used
    return plan


def _in_force(code: str | None, annex: str | None, rules: tuple[Path, ...]) -> list[Variant]:
    """Every shipped code and annex that the options leave open. A user's layer is taken on those that it names."""
    found: dict[Variant, None] = {}
    first_error: EurorulesError | None = None
    for choice in _candidates(code, annex, rules):
        try:
            found[_variant(*choice, rules)] = None
        except (InputError, RuleError) as error:
            first_error = first_error or error
    if not found:
        assert first_error
        raise first_error
    return list(found)


def _candidates(
    code: str | None, annex: str | None, rules: tuple[Path, ...]
) -> Iterator[tuple[str | None, str | None]]:
    codes: list[str | None] = [*library.codes()]
    annexes: list[str | None] = [None, *library.annexes()]
    if rules:
        headers = [read_header(source) for source in read_sources(rules)]
        named = {library.plain(name) for header in headers for name in header.amends}
        codes = [one for one in library.codes() if library.plain(one) in named] or [None]
        annexes = [None, *(one for one in library.annexes() if library.plain(one) in named)]
        annexes += [header.name for header in headers if header.kind == "annex"]
    methods = {header.name for header in library.shipped_headers() if header.kind == "method"}
    for one in [code] if code else codes:
        # A method takes its standard's annexes, which are verified there. `--code` takes it under each of them.
        for other in [annex] if annex else [None] if one in methods and not code and not rules else annexes:
            yield one, other
