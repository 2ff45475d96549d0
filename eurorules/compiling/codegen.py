"""Python functions for a program's nodes. The same source runs on the scalar runtime and on the array runtime.

The source holds only operation names, slot numbers and floats: no text of a rule file reaches it.
"""

from __future__ import annotations

import importlib
import math
import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from types import CodeType, ModuleType
from typing import Any

from .program import Code, Program

Function = Callable[[Any], Any]
_DEEPEST = 30  # Python's parser limits nesting, so deeper code goes into a function of its own
_NUMBER = re.compile(r"(?<![\w.])(-?[0-9][0-9.]*(?:e[-+]?[0-9]+)?)")


def literal(value: float) -> str:
    if math.isfinite(value):
        return repr(value)
    return "NAN" if value != value else "INF" if value > 0 else "-INF"


@lru_cache(maxsize=8192)
def _compiled(pieces: tuple[str, ...]) -> CodeType:
    """The source between its numbers, as a function of those. Many rules differ in nothing else."""
    body = pieces[0] + "".join(f"numbers[{index}]{piece}" for index, piece in enumerate(pieces[1:]))
    return compile(f"lambda numbers: lambda v: {body}", "<rules>", "eval")


class Functions(dict[int, Function]):
    """Each slot's function of a frame, compiled when it is first needed. `codes` stand in for the program's own."""

    def __init__(self, program: Program, runtime: ModuleType, codes: Sequence[Code] | None = None) -> None:
        self.program, self.runtime, self.codes = program, runtime, codes
        self._namespace = {**vars(runtime), "__builtins__": {}}
        self._parts: dict[int, tuple[Code, Function]] = {}

    def __missing__(self, slot: int) -> Function:
        function = self[slot] = self._compile(self.codes[slot] if self.codes else self.program.nodes[slot].code)
        return function

    def of(self, code: Code) -> Function:
        """The function for a part of a node's code, such as a guard."""
        if id(code) not in self._parts:
            self._parts[id(code)] = (code, self._compile(code))
        return self._parts[id(code)][1]

    def readable(self, slot: int) -> str:
        """A slot's source, with names in place of slot numbers. It is for people, and is never run."""
        nodes = self.program.nodes
        source = re.sub(
            r"(v\[|v\.\w+\()(\d+)",
            lambda found: found[1] + repr(nodes[int(found[2])].statement.name or "scope"),
            self._source(nodes[slot].code, 0),
        )
        return f"def {nodes[slot].statement.name or 'scope'}(v):\n    return {source}"

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self.program, self.runtime.__name__, self.codes)

    def _compile(self, code: Code) -> Function:
        pieces = _NUMBER.split(self._source(code, 0))
        numbers = tuple(int(text) if text.isdigit() else float(text) for text in pieces[1::2])
        function: Function = eval(_compiled(tuple(pieces[::2])), self._namespace)(numbers)
        return function

    def _source(self, code: Code, depth: int) -> str:
        if depth > _DEEPEST:
            self._namespace[f"part_{id(code)}"] = self.of(code)
            return f"part_{id(code)}(v)"

        def source(part: Code) -> str:
            return self._source(part, depth + 1)

        def deferred(parts: tuple[Code, ...]) -> str:
            return ", ".join(f"lambda: {source(part)}" for part in parts)

        match code:
            case ("number", value):
                return literal(value)
            case ("constant", truth):
                return repr(truth if truth is None else bool(truth))
            case ("value", slot):
                return f"v[{slot:d}]"
            case ("given", slot):
                return f"v.is_given({slot:d})"
            case ("stated", slot):
                return f"v.stated({slot:d})"
            case ("missing", _) | ("outside", _):
                return "NAN"
            case ("marked", _, inner):
                return source(inner)
            case ("override", slot, inner):
                return f"cases([v.is_given({slot:d})], [lambda: v.stated({slot:d}), {deferred((inner,))}])"
            case ("gate", slots, inner):
                requires = deferred(tuple(("as_condition", ("value", slot)) for slot in slots))
                return f"cases([all_of({requires})], [{deferred((inner,))}])"
            case ("cases", _, guards, values):
                return f"cases([{', '.join(map(source, guards))}], [{deferred(values)}])"
            case ("all" | "any" as operation, *parts):
                return f"{operation}_of({deferred(tuple(parts))})"
            case ("among" | "interpolate" as operation, inner, *tables):
                listed = ", ".join(f"({', '.join(map(literal, table))},)" for table in tables)
                return f"{operation}({source(inner)}, {listed})"
        return f"{code[0]}({', '.join(map(source, code[1:]))})"


def _unpickled(program: Program, runtime: str, codes: Sequence[Code] | None) -> Functions:
    return Functions(program, importlib.import_module(runtime), codes)
