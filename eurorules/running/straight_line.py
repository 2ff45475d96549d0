"""Specialised code as one plain Python function, for checking members one at a time.

Whatever has no value is LACKING, which raises on any use. The function then gives up, and the caller falls back on
the general runtime. Like all generated code, it holds only operation names, slot numbers and floats.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Sequence
from itertools import count
from typing import Any

from ..compiling.codegen import literal
from ..compiling.program import Code
from . import scalar
from .specialising import GROUP, ROW, Specialised

_INFIX = {"add": "+", "subtract": "-", "multiply": "*", "divide": "/", "at_most": "<="}
# Python's floats overflow silently in sums and products. So only moderate numbers come in, and wherever a chain of
# them could reach an overflow, its result is tested to be moderate again. A reach is in powers of ten, either way.
_MODERATE_REACH = 30
_MODERATE = 10.0**_MODERATE_REACH
GIVEN_REACH = 12
_LONGEST_REACH = 300
_CANCELLATION = 17


class _Lacking:
    def _refuse(self, *_: object) -> Any:
        raise TypeError("no value")

    __bool__ = __eq__ = __ne__ = _refuse
    __hash__ = object.__hash__


LACKING = _Lacking()


def usable(value: float | bool | None) -> object:
    """A number or condition as the generated function wants it."""
    if value is None or not (value == 0 or 1 / _MODERATE < abs(value) < _MODERATE or math.isinf(value)):
        return LACKING
    return value


def _checked(function: Callable[..., float]) -> Callable[..., object]:
    return lambda *arguments: usable(function(*arguments))


NAMESPACE = {name: _checked(getattr(scalar, name)) for name in ("exp", "ln", "log10", "sin", "cos", "tan", "atan")}
NAMESPACE |= {name: _checked(getattr(scalar, name)) for name in ("floor", "ceil", "interpolate", "power")}
_CONSTANTS = {"LACKING": LACKING, "INF": math.inf, "sqrt": math.sqrt, "abs": abs, "Exception": Exception}


class StraightLine:
    """`run(shared, *numbers)` gives the figure of each check, or None where the member is not plainly in scope.

    It computes the `wanted` slots, needed or not, and no others. `shared` holds the values of `group_slots`,
    and the numbers are those given for `homes`, each 0 or within GIVEN_REACH.
    """

    def __init__(self, specialised: Specialised, wanted: Collection[int], homes: Sequence[int]) -> None:
        self.specialised, self.wanted = specialised, wanted
        self._group_slots: dict[int, None] = {}
        self._temporaries = count()
        self._reaches: dict[int, float] = {}
        lines = []
        for slot in sorted(slot for slot in wanted if specialised.levels[slot] == ROW):
            code = specialised.codes[slot]
            if code[0] == "stated":
                self._reaches[slot] = GIVEN_REACH
            else:
                self._reaches[slot] = self._tested_reach(code)
                lines += [f"try: v{slot} = {self._source(code)}", f"except Exception: v{slot} = LACKING"]
        sound = [f"{self._value(slot)} != 0" for slot in specialised.validations]
        sound += [f"{self._value(slot)} == 1" for slot in specialised.scopes]
        self.checks = [
            index for index, slot in enumerate(specialised.checks) if specialised.codes[slot] != ("number", -math.inf)
        ]
        figures = "".join(f"{self._value(specialised.checks[index])}, " for index in self.checks)
        lines.append(f"return ({figures}) if {' and '.join(sound) or True} else None")
        self.group_slots = list(self._group_slots)
        lines.insert(0, f"[{', '.join(f'v{slot}' for slot in self.group_slots)}] = shared")
        self.source = f"def run(shared, {', '.join(f'given{home}' for home in homes)}):\n    " + "\n    ".join(lines)
        namespace: dict[str, Any] = {**NAMESPACE, **_CONSTANTS, "__builtins__": {}}
        exec(self.source, namespace)
        self.run: Callable[..., tuple[float, ...] | None] = namespace["run"]

    def _value(self, slot: int) -> str:
        code, level = self.specialised.codes[slot], self.specialised.levels[slot]
        if slot not in self.wanted:
            return "LACKING"
        if level == GROUP:
            self._group_slots[slot] = None
        elif level != ROW:
            return self._source(code)
        return f"given{code[1]:d}" if level == ROW and code[0] == "stated" else f"v{slot:d}"

    def _twice(self, code: Code) -> tuple[str, str]:
        """The source for the first use of a value, and for later ones."""
        source = self._source(code)
        if code[0] in ("value", "number"):
            return source, source
        name = f"t{next(self._temporaries)}"
        return f"({name} := {source})", name

    def _reach(self, code: Code) -> float:
        """How far from 1 a result other than 0 can lie."""
        match code:
            case ("value", slot):
                return self._reaches.get(slot, _MODERATE_REACH)
            case ("number", value):
                return abs(math.log10(abs(value))) if 0 < abs(value) < math.inf else 0
            case ("multiply" | "divide" | "utilisation", left, right):
                return self._tested_reach(left) + self._tested_reach(right)
            case ("add" | "subtract", left, right):
                return max(self._tested_reach(left), self._tested_reach(right)) + _CANCELLATION
            case ("sqrt", inner):
                return self._tested_reach(inner) / 2
            case ("minimum" | "maximum" | "absolute" | "widened" | "narrowed", *parts) | ("cases", _, _, parts):
                return max(map(self._tested_reach, parts))
        return _MODERATE_REACH

    def _tested_reach(self, code: Code) -> float:
        reach = self._reach(code)
        return reach if reach <= _LONGEST_REACH else _MODERATE_REACH

    def _source(self, code: Code) -> str:
        if self._reach(code) <= _LONGEST_REACH:
            return self._untested(code)
        name = f"t{next(self._temporaries)}"
        moderate = f"{1 / _MODERATE!r} < abs({name} := {self._untested(code)}) < {_MODERATE!r}"
        return f"({name} if {moderate} or not {name} else LACKING)"

    def _untested(self, code: Code) -> str:
        source, operation = self._source, code[0]
        if operation in _INFIX:
            return f"({source(code[1])} {_INFIX[operation]} {source(code[2])})"
        match code:
            case ("value", slot):
                return self._value(slot)
            case ("number" | "constant", value):
                return "LACKING" if usable(value) is LACKING else f"({literal(value)})"
            case ("negate", inner):
                return f"(not {source(inner)})"
            case ("all" | "any", *parts):
                return f"({(' and ' if operation == 'all' else ' or ').join(map(source, parts))})"
            case ("among", inner, (choice,)):
                return f"({source(inner)} == {literal(choice)})"
            case ("among", inner, choices):
                return f"({source(inner)} in ({', '.join(map(literal, choices))}))"
            case ("as_number", inner):
                return f"(1.0 if {source(inner)} else 0.0)"
            case ("as_condition", inner):
                return f"({source(inner)} != 0)"
            case ("widened" | "narrowed", inner):
                first, again = self._twice(inner)
                return f"({first} {'+' if operation == 'widened' else '-'} {scalar.TOLERANCE!r} * abs({again}))"
            case ("minimum" | "maximum", left, right):
                (a, a_again), (b, b_again) = self._twice(left), self._twice(right)
                return f"({a_again} if {a} {'<=' if operation == 'minimum' else '>='} {b} else {b_again})"
            case ("utilisation", effect, resistance):
                (a, a_again), (b, b_again) = self._twice(effect), self._twice(resistance)
                return f"({a_again} / {b_again} if -INF < {a} < INF and 0 < {b} < INF else LACKING)"
            case ("cases", _, (guard,), (chosen, other)):
                return f"({source(chosen)} if {source(guard)} else {source(other)})"
            case ("cases", _, guards, values):
                return self._cases(guards, values)
            case ("interpolate", inner, xs, ys):
                return f"interpolate({source(inner)}, ({', '.join(map(literal, xs))}), ({', '.join(map(literal, ys))}))"
        return f"{'abs' if operation == 'absolute' else operation}({', '.join(map(source, code[1:]))})"

    def _cases(self, guards: Sequence[Code], values: Sequence[Code]) -> str:
        """Each guard sets one bit, so that an overlap matches no case."""
        name = f"t{next(self._temporaries)}"
        bits = " + ".join(f"{1 << index} * {self._source(guard)}" for index, guard in enumerate(guards))
        tests = [
            f"({name} := {bits}) == 1",
            *(f"{name} == {1 << index}" for index in range(1, len(guards))),
            f"not {name}",
        ]
        return (
            f"({''.join(f'{self._source(v)} if {test} else ' for v, test in zip(values, tests, strict=True))}LACKING)"
        )
