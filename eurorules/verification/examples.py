"""Worked examples: member files that say what their source printed."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from ..compiling.codegen import Functions
from ..errors import InputError, shorten, suggestion
from ..files.member import MemberFile, read_member_file
from ..files.text import read_text
from ..linking.library import clauses_folder
from ..results.reasons import invalid
from ..results.values import Values
from ..running.engine import Engine
from ..running.frame import Frame
from ..running.inputs import Member
from .expectations import BAD_INPUT, Answer, Answers, Expectation, read_expectation

DEFAULT_TOLERANCE = 0.01
ORIGINS = ("published", "other software", "own calculation")
_DETAILS = ("source", "via", "origin", "note", "tolerance")


@dataclass(frozen=True, eq=False)
class Case:
    """One member of an example, and what is expected of it. `label` says how a variation differs from the file."""

    file: MemberFile
    label: str
    engine: Engine
    member: Member
    expectations: tuple[Expectation, ...]

    def answers(self, functions: Functions | None = None) -> Answers:
        frame = Frame(self.engine.scalar_functions if functions is None else functions, self.member.given)
        return Answers(Values(frame, self.member))

    def roots(self) -> list[int]:
        """The slots that the expected values are read from."""
        program = self.engine.program
        slots = [one.slot for one in self.expectations if one.slot is not None]
        whole = len(slots) < len(self.expectations)
        return slots + (program.checks + program.scopes + program.validations if whole else [])


@dataclass(frozen=True)
class Comparison:
    """Printed against computed. `reason` says why the rules give no number, if they give none."""

    case: Case
    expectation: Expectation
    answer: Answer
    reason: str = ""

    @property
    def agrees(self) -> bool:
        return self.expectation.agrees(self.answer)

    def __str__(self) -> str:
        one, program = self.expectation, self.case.engine.program
        difference = one.difference(self.answer)
        text = f"{self.case.file.path}:{one.line}: {one.label} is printed as {one.printed}"
        text += f", but computed as {one.shown(self.answer)}"
        text += f": {self.reason}" if self.reason else "" if difference is None else f" ({difference:+.2%})"
        text += f", with {self.case.label}" if self.case.label else ""
        return text + ("" if one.slot is None else f"; its rule is at {program.nodes[one.slot].statement.span.place}")


@dataclass(frozen=True)
class Example:
    file: MemberFile
    source: str
    via: str
    origin: str
    note: str
    cases: tuple[Case, ...]

    def compare(self) -> list[Comparison]:
        """Raises InputError if a member is bad input, and was not expected to be."""
        found = []
        for case in self.cases:
            answers = case.answers()
            with case.file.located():
                if not any(one.wanted == BAD_INPUT for one in case.expectations):
                    _validate(answers.values)
                for one in case.expectations:
                    answer = answers.of(one)
                    unexplained = isinstance(answer, str) and not one.agrees(answer)
                    found.append(Comparison(case, one, answer, answers.reason(one) if unexplained else ""))
        return found


def _validate(values: Values) -> None:
    for slot in values.program.validations:
        if values.frame.value(slot) == 0:
            raise invalid(values.program.nodes[slot].statement, values)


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
    """Raises InputError or RuleError."""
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
        cases = tuple(_cases(file, tolerance))
    source, via, origin, note = (details.get(key, "") for key in _DETAILS[:4])
    return Example(file, source, via, " ".join(origin.lower().split()), note, cases)


def _cases(file: MemberFile, tolerance: float) -> Iterator[Case]:
    expected = dict(_as_printed(file))
    variations = expected.pop("variations", [])
    if not isinstance(variations, list) or not all(_is_variation(one) for one in variations):
        raise InputError("each of the variations is a table such as { with = { NAME = VALUE }, … }", ["variations"])
    if not expected and not variations:
        raise InputError("an example needs an [expect] table, with the values that its source printed", ["expect"])
    start = file.line_of("expect") or 1
    if expected:
        yield _case(file, "", expected, tolerance, start)
    lines = [number for number, line in _lines(file, start) if re.search(r"\bwith\s*[=\]]", line)]
    for index, variation in enumerate(variations):
        changes = {key: float(v) if isinstance(v, Decimal) else v for key, v in variation["with"].items()}
        line = lines[index] if len(lines) == len(variations) else start
        # An option wins over a variation, as it does over the file.
        varied = file.with_options(inputs={key: v for key, v in changes.items() if key not in file.elsewhere})
        label = ", ".join(f"{key} = {value}" for key, value in changes.items())
        with _at(file, line):
            yield _case(varied, label, {key: v for key, v in variation.items() if key != "with"}, tolerance, line)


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


def _case(file: MemberFile, label: str, expected: dict[str, Any], tolerance: float, start: int) -> Case:
    engine = file.rulebook()._engine
    checks = expected.pop("checks") if isinstance(expected.get("checks"), dict) else {}
    expectations = []
    for of_check, table in ((False, expected), (True, checks)):
        for name, raw in table.items():
            key = re.compile(rf"""(?<!\w)["']?{re.escape(name)}["']?\s*=""")
            line = next((number for number, text in _lines(file, start) if key.search(text)), start)
            with _at(file, line):
                expectations.append(read_expectation(engine.door, name, raw, line, tolerance, of_check))
    if not expectations:
        raise InputError("[expect] holds no value", ["expect"])
    return Case(file, label, engine, engine.door.member(file.inputs), tuple(expectations))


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
