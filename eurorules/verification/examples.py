"""Worked examples: member files that say what their source printed."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from ..errors import InputError, shorten, suggestion
from ..files.member import MemberFile, read_member_file
from ..files.text import read_text
from ..linking.library import clauses_folder
from ..results.reasons import invalid
from ..results.values import Values
from ..running.engine import Engine
from ..running.frame import Frame
from ..running.inputs import Member
from .expectations import BAD_INPUT, Answers, Expectation, read_expectation
from .members import place

DEFAULT_TOLERANCE = 0.01
ORIGINS = ("published", "other software", "own calculation")
_DETAILS = ("source", "via", "origin", "note", "tolerance")


@dataclass(frozen=True, eq=False)
class Entry:
    """One member of an example, as it is written. `label` says how a variation differs from the file's own member."""

    file: MemberFile
    label: str
    expected: Mapping[str, Any]
    tolerance: float
    line: int

    def case(self, engine: Engine | None = None) -> Case:
        """Raises InputError or RuleError."""
        with self._located():
            engine = engine or self.file.rulebook()._engine
            member = engine.door.member(self.file.inputs)
        expected = dict(self.expected)
        checks = expected.pop("checks") if isinstance(expected.get("checks"), dict) else {}
        expectations = []
        for of_check, table in ((False, expected), (True, checks)):
            for name, raw in table.items():
                line = self._line_of(name)
                with _at(self.file, line):
                    expectations.append(read_expectation(engine.door, name, raw, line, self.tolerance, of_check))
        if not expectations:
            raise InputError(f"{self.file.path}:{self.line}: no value is expected here")
        return Case(self, engine, member, tuple(expectations))

    def _located(self) -> AbstractContextManager[None]:
        return _at(self.file, self.line) if self.label else self.file.located()

    def _line_of(self, name: str) -> int:
        key = re.compile(rf"""(?<!\w)["']?{re.escape(name)}["']?\s*=""")
        return next((number for number, text in _lines(self.file, self.line) if key.search(text)), self.line)


@dataclass(frozen=True, eq=False)
class Case:
    """An entry, read under its rulebook."""

    entry: Entry
    engine: Engine
    member: Member
    expectations: tuple[Expectation, ...]

    def answers(self) -> Answers:
        return Answers(Values(Frame(self.engine.scalar_functions, self.member.given), self.member))

    def roots(self) -> list[int]:
        """The slots that decide whether the case is met."""
        program = self.engine.program
        slots = [one.slot for one in self.expectations if one.slot is not None]
        whole = len(slots) < len(self.expectations)
        return slots + program.validations + (program.checks + program.scopes if whole else [])

    def _refusal(self, values: Values) -> InputError | None:
        if any(one.wanted == BAD_INPUT for one in self.expectations):
            return None
        broken = (slot for slot in values.program.validations if values.frame.value(slot) == 0)
        return next((invalid(values.program.nodes[slot].statement, values) for slot in broken), None)

    def is_met(self, answers: Answers) -> bool:
        return all(one.agrees(answers.of(one)) for one in self.expectations) and not self._refusal(answers.values)

    def compare(self) -> list[Comparison]:
        """Raises InputError if the member is bad input, and was not expected to be."""
        answers, found = self.answers(), []
        with self.entry._located():
            if refusal := self._refusal(answers.values):
                raise refusal
            for one in self.expectations:
                answer = answers.of(one)
                reason = answers.reason(one) if isinstance(answer, str) and not one.agrees(answer) else ""
                rule = "" if one.slot is None else place(self.engine.program.nodes[one.slot].statement.span)
                where = f"{self.entry.file.path}:{one.line}"
                figures = (one.printed, one.shown(answer), one.difference(answer), one.agrees(answer))
                found.append(Comparison(where, self.entry.label, one.label, *figures, reason, rule))
        return found


@dataclass(frozen=True)
class Comparison:
    """Printed against computed. `reason` says why the rules give no number, and `rule` where the formula stands."""

    place: str
    variation: str
    name: str
    printed: str
    computed: str
    difference: float | None
    agrees: bool
    reason: str
    rule: str

    def __str__(self) -> str:
        text = f"{self.place}: {self.name} is printed as {self.printed}, but computed as {self.computed}"
        text += f": {self.reason}" if self.reason else "" if self.difference is None else f" ({self.difference:+.2%})"
        text += f", with {self.variation}" if self.variation else ""
        return text + (f"; its rule is at {self.rule}" if self.rule else "")


@dataclass(frozen=True, eq=False)
class Example:
    file: MemberFile
    source: str
    via: str
    origin: str
    note: str
    entries: tuple[Entry, ...]

    def compare(self) -> list[Comparison]:
        """Raises InputError or RuleError."""
        engines: dict[tuple[str | None, str | None], Engine] = {}
        comparisons = []
        for entry in self.entries:
            case = entry.case(engines.get((entry.file.code, entry.file.annex)))
            engines[entry.file.code, entry.file.annex] = case.engine
            comparisons += case.compare()
        return comparisons


def shipped_examples() -> list[Path]:
    return sorted((clauses_folder() / "examples").rglob("*.toml"))


def is_example(path: Path) -> bool:
    """Whether a file in a folder of examples is one, and not a plain member file or a study."""
    try:
        return bool(re.search(r"^\s*\[+\s*(example|expect)\s*[.\]]", read_text(path), re.MULTILINE))
    except InputError:
        return True  # so that whatever is wrong with it is reported


def example_paths(paths: Iterable[Path]) -> list[Path]:
    """The files named, and the examples in the folders named."""
    found: list[Path] = []
    for path in paths:
        inside = [path]
        if path.is_dir():
            inside = [one for one in sorted(path.rglob("*")) if one.suffix.lower() == ".toml" and is_example(one)]
        if not inside:
            raise InputError(f"{path}: this folder holds no example, which is a .toml file with an [expect] table")
        found += inside
    return list(dict.fromkeys(found))


def read_example(file: MemberFile | Path) -> Example:
    """Raises InputError."""
    file = read_member_file(file) if isinstance(file, Path) else file
    details = file.tables.get("example", {})
    with file.located():
        for key, value in details.items():
            if key not in _DETAILS:
                raise InputError(f"unknown key {shorten(key)} in [example]{suggestion(key, _DETAILS)}", [key])
            if key != "tolerance" and not isinstance(value, str):
                raise InputError(f"{key} is text, and stands in double quotes", [key])
        tolerance = details.get("tolerance", DEFAULT_TOLERANCE)
        if isinstance(tolerance, bool) or not isinstance(tolerance, int | float) or not 0 <= tolerance < 1:
            raise InputError("tolerance is a fraction below 1, as in tolerance = 0.02", ["tolerance"])
        entries = tuple(_entries(file, tolerance))
    source, via, origin, note = (details.get(key, "") for key in _DETAILS[:4])
    return Example(file, source, via, " ".join(origin.lower().split()), note, entries)


def _entries(file: MemberFile, tolerance: float) -> Iterator[Entry]:
    expected = dict(_as_printed(file))
    variations = expected.pop("variations", [])
    if not isinstance(variations, list) or not all(_is_variation(one) for one in variations):
        raise InputError("each of the variations is a table such as { with = { NAME = VALUE }, … }", ["variations"])
    if not expected and not variations:
        raise InputError("an example needs an [expect] table, with the values that its source printed", ["expect"])
    start = file.line_of("expect") or 1
    if expected:
        yield Entry(file, "", expected, tolerance, start)
    lines = [number for number, line in _lines(file, start) if re.search(r"\bwith\s*[=\]]", line)]
    for index, variation in enumerate(variations):
        changes = {key: float(v) if isinstance(v, Decimal) else v for key, v in variation["with"].items()}
        line = lines[index] if len(lines) == len(variations) else start
        # An option wins over a variation, as it does over the file.
        varied = file.with_options(inputs={key: v for key, v in changes.items() if key not in file.elsewhere})
        label = ", ".join(f"{key} = {value}" for key, value in changes.items())
        yield Entry(
            varied, label or "no change", {key: v for key, v in variation.items() if key != "with"}, tolerance, line
        )


def _is_variation(variation: object) -> bool:
    if not isinstance(variation, dict) or len(variation) < 2 or not isinstance(variation.get("with"), dict):
        return False
    return all(isinstance(variation["with"].get(key, ""), str) for key in ("title", "code", "annex"))


def _as_printed(file: MemberFile) -> Mapping[str, Any]:
    """The [expect] table with the trailing zeros of its bare numbers, which say how closely they were printed."""
    with suppress(ValueError):
        expected = tomllib.loads(file.text, parse_float=Decimal).get("expect", {})
        return expected if isinstance(expected, dict) else {}
    return file.tables.get("expect", {})


def _lines(file: MemberFile, start: int) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(file.text.split("\n")[start - 1 :], start):
        yield number, line.partition("#")[0]


@contextmanager
def _at(file: MemberFile, line: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(
            str(error) if str(error).startswith(f"{file.path}:") else f"{file.path}:{line}: {error}"
        ) from None
