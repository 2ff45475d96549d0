"""Member files: TOML that names the rules and gives the inputs. A study is one with more tables."""

from __future__ import annotations

import os
import re
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..errors import InputError, shorten, suggestion
from ..language.header import read_header
from ..language.statements import SETTINGS
from ..results.result import Result
from ..rulebook import Rulebook, load
from .text import read_text

EXAMPLE_TABLES = ("example", "expect")
STUDY_TABLES = ("vary", "goal", "for_all", "beam")
_DEEPEST_KEY = 200


@dataclass(frozen=True)
class MemberFile:
    """`elsewhere` names the keys whose values came from an option, and that option."""

    path: Path
    text: str = ""
    title: str = ""
    code: str | None = None
    annex: str | None = None
    rules: tuple[Path, ...] = ()
    inputs: Mapping[str, Any] = field(default_factory=dict)
    tables: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    elsewhere: Mapping[str, str] = field(default_factory=dict)

    def with_options(
        self,
        code: str | None = None,
        annex: str | None = None,
        rules: Sequence[Path] = (),
        inputs: Mapping[str, Any] | None = None,
    ) -> MemberFile:
        """The file as the command line changes it. Its own rule files come before those added here."""
        inputs = dict(inputs or {})
        elsewhere = dict.fromkeys(inputs, "--set") | {
            key: f"--{key}" for key, v in (("code", code), ("annex", annex)) if v
        }
        title, set_code, set_annex, set_rules = (inputs.pop(key, None) for key in SETTINGS)
        own_rules = [set_rules] if isinstance(set_rules, str | os.PathLike) else set_rules or self.rules
        return replace(
            self,
            title=title or self.title,
            code=code or set_code or self.code,
            annex=annex or set_annex or self.annex,
            rules=(*map(Path, own_rules), *rules),
            inputs={**self.inputs, **inputs},
            elsewhere={**self.elsewhere, **elsewhere},
        )

    def rulebook(self) -> Rulebook:
        with self.located():
            return load(self.code, self.annex, self.rules)

    def refuse_study(self) -> None:
        with self.located():
            for table in (name for name in STUDY_TABLES if name in self.tables):
                raise InputError(f"this is a study, as it has [{table}]; run it with `eurorules optimise`", [table])

    def check(self, show: Sequence[str] = (), rulebook: Rulebook | None = None) -> Result:
        rulebook = rulebook or self.rulebook()
        with self.located():
            known = rulebook._engine.program.homes
            for name in (name for name in self.inputs if name not in known):
                raise InputError(f"unknown name {shorten(name)}{suggestion(name, [*SETTINGS, *known])}", [name])
            result = Result(rulebook._engine, self.inputs)
            result.title, result._asides = self.title, _idle_annexes(rulebook)
            return result.showing(show) if show else result

    def line_of(self, key: str) -> int | None:
        found = re.search(rf"""^[ \t]*(?:\[+\s*)?["']?{re.escape(key)}["']?[ \t]*[=\].]""", self.text, re.MULTILINE)
        return self.text.count("\n", 0, found.start()) + 1 if found else None

    @contextmanager
    def located(self) -> Iterator[None]:
        """Puts the file, and the line of the key at fault, in front of any InputError."""
        try:
            yield
        except InputError as error:
            if str(error).startswith(f"{self.path}:"):
                raise
            known = (self.elsewhere.get(name) or self.line_of(name) for name in error.names)
            place = next(filter(None, known), None) if not str(error).startswith("missing") else None
            where = f"{place}:" if isinstance(place, int) else f" {place}:" if place else ""
            raise InputError(f"{self.path}:{where} {error}", error.names) from None


def _idle_annexes(rulebook: Rulebook) -> tuple[str, ...]:
    """Notes for whoever gives an annex's file while another annex is in force."""
    own = {header.name for header in map(read_header, rulebook._sources) if header.kind == "annex"}
    idle = () if rulebook.annex in own else sorted(own)
    return tuple(f"the file of the annex {name} is not in force, since the annex is {rulebook.annex}" for name in idle)


def read_member_file(path: Path) -> MemberFile:
    text = read_text(path)
    with MemberFile(path, text).located():
        document = _parse(path, text)
        tables = {key: value for key, value in document.items() if isinstance(value, dict)}
        for name in tables:
            if name not in EXAMPLE_TABLES + STUDY_TABLES:
                hint = suggestion(name, EXAMPLE_TABLES + STUDY_TABLES) or "; a member's inputs stand above any table"
                raise InputError(f"unknown table [{shorten(name)}]{hint}", [name])
        title, code, annex = (_text_setting(document, key) for key in ("title", "code", "annex"))
        rules = document.get("rules", [])
        rules = [rules] if isinstance(rules, str) else rules
        if not isinstance(rules, list) or not all(isinstance(rule, str) for rule in rules):
            raise InputError('rules is a file name or a list of them, as in rules = ["office.rules"]', ["rules"])
        inputs = {key: value for key, value in document.items() if key not in tables and key not in SETTINGS}
        for key, value in inputs.items():
            if isinstance(value, list):
                raise InputError(f"{shorten(key)} is a list, but a member file holds one member; use a schedule", [key])
    paths = tuple(path.parent / rule.replace("\\", "/") for rule in rules)
    return MemberFile(path, text, title or "", code, annex, paths, inputs, tables)


def _text_setting(document: Mapping[str, Any], key: str) -> str | None:
    value = document.get(key)
    if value is not None and not isinstance(value, str):
        raise InputError(f"{key} is text, and stands in double quotes", [key])
    return value


def _parse(path: Path, text: str) -> dict[str, Any]:
    # tomllib's time and memory grow with the square of a dotted key's length.
    pieces = (piece for piece in re.split(r"[,=\n]", text) if piece.count(".") > _DEEPEST_KEY)
    if any(len(re.findall(r"\w[\"' ]*\.", piece)) > _DEEPEST_KEY for piece in pieces):
        raise InputError(f"a dotted key passes the limit of {_DEEPEST_KEY} parts")
    try:
        # Word processors put no-break spaces where TOML allows only plain ones.
        return tomllib.loads(re.sub("[\xa0\u202f\u2009]", " ", text))
    except RecursionError:
        raise InputError("its brackets nest too deeply") from None
    except ValueError as error:
        found = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", str(error))
        lines = text.rstrip("\n").split("\n")
        number = min(int(found[1]), len(lines)) if found and found[1] else len(lines)
        cause = str(error)[: found.start() if found else 80]
        line = lines[number - 1].strip()
        raise InputError(f"{path}:{number}: {_advice(line, cause)}\n{number} | {shorten(line, 100)}") from None


def _advice(line: str, cause: str) -> str:
    key, equals, value = (part.strip() for part in line.partition("#")[0].partition("="))
    if "overwrite" in cause:
        return f"{shorten(key)} is given twice"
    if re.search("[“”„‘’]", line):
        return 'text stands in straight double quotes (")'
    if equals and not value:
        return f"{shorten(key)} has no value"
    if equals and re.fullmatch(r"[-+]?\d+,\d+", value):
        return f"decimals are written with a point: {shorten(key)} = {value.replace(',', '.')}"
    if equals and value[0] not in "\"'[{" and re.fullmatch(r"\w+", key):
        return f'a quantity or a text stands in double quotes: {shorten(key)} = "{shorten(value)}"'
    if "\\" in value:
        return "a backslash has a meaning inside double quotes; use / or single quotes"
    return f"this is not valid TOML: {cause[0].lower()}{cause[1:]}"
