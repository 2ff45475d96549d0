"""One value as a source printed it, and whether a computed value agrees with it."""

from __future__ import annotations

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from ..compiling.program import FAILED, NOT_APPLICABLE, Program
from ..errors import InputError, shorten, suggestion
from ..linking.library import plain
from ..results.assessment import FAIL, OUTSIDE_SCOPE, PASS, assess, summarise, why_lacking
from ..results.values import Values
from ..running.inputs import Door
from ..units.numbers import parse_quantity, rounded
from ..units.unit import NO_UNIT, Unit, pretty_unit

BAD_INPUT = "bad input"
DOES_NOT_APPLY = "does not apply"
VERDICTS = (PASS, FAIL, OUTSIDE_SCOPE, BAD_INPUT)
SUMMARY = ("verdict", "utilisation", "governing")

# A number in N and mm, or words.
Answer = float | str


class Answers:
    """What the rules say of one member."""

    def __init__(self, values: Values) -> None:
        self.values = values

    @cached_property
    def summary(self) -> dict[str, Answer]:
        try:
            verdict, utilisation, governing = summarise(list(assess(self.values).values()))
        except InputError:
            verdict, utilisation, governing = BAD_INPUT, None, None
        figure = verdict if utilisation is None else utilisation
        return {"verdict": verdict, "utilisation": figure, "governing": governing or verdict}

    def of(self, expectation: Expectation) -> Answer:
        if expectation.slot is None:
            return self.summary[expectation.name]
        values = self.values
        number: float = values.frame.value(expectation.slot)
        if number != number:
            return OUTSIDE_SCOPE
        if expectation.of_check:
            return {NOT_APPLICABLE: DOES_NOT_APPLY, FAILED: FAIL}.get(number, number)
        is_number = values.program.model.values[expectation.name].kind.sort == "number"
        return number if is_number else str(values[expectation.name])

    def reason(self, expectation: Expectation) -> str:
        """Why there is no number. Raises InputError if it is for want of an input."""
        if expectation.slot is not None:
            return why_lacking(self.values, expectation.slot)
        return "; ".join(dict.fromkeys(check.reason for check in assess(self.values).values() if check.reason))


@dataclass(frozen=True)
class Expectation:
    """`slot` is None for the verdict, the utilisation and the governing check. `margin` is in N and mm."""

    name: str
    printed: str
    line: int
    slot: int | None
    wanted: Answer
    margin: float = 0.0
    unit: Unit = NO_UNIT
    of_check: bool = False

    @property
    def label(self) -> str:
        return f"check {self.name}" if self.of_check else self.name

    def agrees(self, answer: Answer) -> bool:
        if isinstance(answer, str) or isinstance(self.wanted, str):
            return answer == self.wanted
        return abs(answer - self.wanted) <= self.margin * (1 + 1e-9)

    def shown(self, answer: Answer) -> str:
        """The answer in the printed value's unit, with a digit more than that has."""
        if isinstance(answer, str):
            return answer
        digits = len(re.sub(r"\D", "", re.split(r"[^-+−\d.,\s]", self.printed)[0]).lstrip("0"))
        return f"{rounded(answer / self.unit.factor, min(max(digits + 1, 4), 9))} {pretty_unit(self.unit.text)}".strip()

    def difference(self, answer: Answer) -> float | None:
        """Computed over printed, less one."""
        if isinstance(answer, str) or isinstance(self.wanted, str) or not self.wanted:
            return None
        return answer / self.wanted - 1


def read_expectation(door: Door, name: str, raw: object, line: int, tolerance: float, of_check: bool) -> Expectation:
    """Raises InputError."""
    program = door.program
    if not isinstance(raw, str | int | float | Decimal):
        raise InputError(f"{shorten(name)}: expected one value, as the source printed it")
    printed = {True: "yes", False: "no"}[raw] if isinstance(raw, bool) else str(raw).strip()
    words: tuple[str, ...] = (OUTSIDE_SCOPE,)
    slot, field = None, None
    if of_check:
        slot, words = _check_slot(program, name), (OUTSIDE_SCOPE, FAIL, DOES_NOT_APPLY)
    elif name in program.slots:
        slot, field = program.slots[name], door.field(name)
    elif name in SUMMARY:
        words = VERDICTS + (tuple(check.name for check in program.model.checks) if name == "governing" else ())
    else:
        raise InputError(f"unknown name {shorten(name)}{suggestion(name, [*SUMMARY, *program.slots])}")

    def expectation(wanted: Answer, margin: float = 0.0, unit: Unit = NO_UNIT) -> Expectation:
        return Expectation(name, printed, line, slot, wanted, margin, unit, of_check)

    if word := next((word for word in words if plain(word) == plain(printed)), None):
        return expectation(word)
    if field and field.sort != "number":
        if field.sort == "entry":
            return expectation(field.entry(printed).name)
        try:
            code = int(field.read(printed))
        except InputError:
            if field.sort == "choice":
                return expectation(shorten(printed))  # the rules cannot give it, and it may be they that are wrong
            raise
        return expectation(program.choices[code] if field.sort == "choice" else ("no", "yes")[code])
    if slot is None and name != "utilisation":
        raise InputError(f'{name} = "{shorten(printed)}": choose from {", ".join(words)}')
    try:
        number, unit = parse_quantity(printed)
        if not abs(number) < 1e100 or (not field and unit.dimension):
            raise ValueError("it is too large" if field else "expected a pure number")
    except ValueError as cause:
        raise InputError(f'{name} = "{shorten(printed)}": {cause}') from None
    factor = field.factor(unit, printed) if field else unit.factor
    return expectation(number * factor, factor * max(tolerance * abs(number), _last_digit(printed, number) / 2), unit)


def _check_slot(program: Program, name: str) -> int:
    slots = {program.nodes[slot].statement.name: slot for slot in program.checks}
    if name not in slots:
        raise InputError(f"unknown check {shorten(name)}{suggestion(name, slots)}")
    return slots[name]


def _last_digit(printed: str, number: float) -> float:
    """One unit of the last printed digit, whichever marks part the decimals and the thousands."""
    mantissa = re.match(r"[^0-9.,]*([0-9.,'’\s]*)", printed)
    assert mantissa
    digits = re.sub(r"\D", "", mantissa[1])
    if number:
        return abs(number) / int(digits)
    return 10.0 ** -len(re.sub(r"\D", "", re.split("[.,]", mantissa[1] + ".")[1]))
