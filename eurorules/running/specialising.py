"""A program's verdict, rewritten for members that give the same names.

What follows from the values that they all share is worked out now, and branches that none can take are dropped.
What is the same within a group (one section in one grade) is set apart, and equal terms are computed once.
No arithmetic is reordered, so the results stay as they were.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..compiling.program import NO_SITE, Code, Program, operands
from . import scalar
from .scalar import NAN

# How often a term must be computed: once for all, for each group, or for each row.
FIXED, GROUP, ROW = range(3)
_DEEPEST = 20
_NEUTRAL_RIGHT = {"add": 0.0, "subtract": 0.0, "multiply": 1.0, "divide": 1.0, "power": 1.0}
_NEUTRAL_LEFT = {"add": 0.0, "multiply": 1.0}
_ALWAYS_DEFINED = {"all", "any", "negate", "among", "at_most", "eq", "as_number", "as_condition"}
_ALWAYS_DEFINED |= {"absolute", "minimum", "maximum", "widened", "narrowed"}


class Signature(NamedTuple):
    """What is given, by home slot: values that all share, and for the rest a level and whether some rows lack it."""

    fixed: tuple[tuple[int, float], ...]
    varying: tuple[tuple[int, int, bool], ...]


class Specialised(NamedTuple):
    """Code with slots of its own, some of which hold conditions. The last three fields are as in the program.

    `may_lack` is False where no row can be short of an input.
    """

    codes: list[Code]
    levels: list[int]
    may_lack: bool
    checks: list[int]
    scopes: list[int]
    validations: list[int]


class _Term:
    """An operation on other terms. `defined` ones have a value in every row."""

    __slots__ = ("data", "defined", "level", "operation", "parts")

    def __init__(self, operation: str, parts: tuple[_Term, ...], data: Any, level: int, defined: bool) -> None:
        self.operation, self.parts, self.data, self.level, self.defined = operation, parts, data, level, defined

    def equals(self, value: object) -> bool:
        return self.level == FIXED and self.data == value


def specialise(program: Program, signature: Signature) -> Specialised:
    folder = _Folder(signature)
    roots = (program.checks, program.scopes, program.validations)
    needed = {slot for slots in roots for slot in slots}
    for slot in reversed(range(len(program.nodes))):
        if slot in needed:
            needed.update(program.nodes[slot].uses)
    for slot in sorted(needed):
        folder.values[slot] = folder.term(program.nodes[slot].code)
    checks, scopes, validations = ([folder.values[slot] for slot in slots] for slots in roots)
    validations = [term for term in validations if term.level != FIXED or term.data == 0]
    return _lay_out(list(folder.terms.values()), checks, scopes, validations)


class _Folder:
    def __init__(self, signature: Signature) -> None:
        self.fixed = dict(signature.fixed)
        self.varying = {slot: (level, gaps) for slot, level, gaps in signature.varying}
        self.values: dict[int, _Term] = {}
        self.terms: dict[Any, _Term] = {}

    def _make(self, operation: str, parts: tuple[_Term, ...], data: Any, level: int, defined: bool) -> _Term:
        key = (operation, parts, data)
        if key not in self.terms:
            self.terms[key] = _Term(operation, parts, data, level, defined)
        return self.terms[key]

    def _constant(self, value: float | bool | None) -> _Term:
        if isinstance(value, float):
            return self._make("number", (), value if value == value else NAN, FIXED, value == value)
        return self._make("constant", (), value, FIXED, value is not None)

    def term(self, code: Code) -> _Term:
        operation = code[0]
        if operation == "value":
            return self.values[code[1]]
        if operation in ("number", "constant"):
            return self._constant(code[1])
        match operation:
            case "cases":
                return self._cases(list(map(self.term, code[2])), code[3])
            case "override":
                return self._cases([self._given(code[1])], (("present", code[1]), code[2]))
            case "stated":
                return self._cases([self._given(code[1])], (("present", code[1]), ("missing", code[1])))
            case "present":
                if code[1] in self.fixed:
                    return self._constant(self.fixed[code[1]])
                return self._make("stated", (), code[1], self.varying[code[1]][0], not self.varying[code[1]][1])
            case "given":
                return self._given(code[1])
            case "missing":
                return self._make("missing", (), 0, GROUP, False)
            case "outside":
                return self._constant(NAN)
            case "marked":
                return self.term(code[2])
            case "gate":
                return self._cases([self._chain("all", [("as_condition", ("value", s)) for s in code[1]])], code[2:])
            case "all" | "any":
                return self._chain(operation, code[1:])
        tables = code[2:] if operation in ("among", "interpolate") else ()
        return self._apply(operation, tuple(map(self.term, operands(code))), tables)

    def _given(self, slot: int) -> _Term:
        if slot in self.varying and self.varying[slot][1]:
            return self._make("given", (), slot, self.varying[slot][0], True)
        return self._constant(slot in self.fixed or slot in self.varying)

    def _apply(self, operation: str, parts: tuple[_Term, ...], tables: Code = ()) -> _Term:
        first, last = parts[0], parts[-1]
        level = max(first.level, last.level)
        if level == FIXED:
            return self._constant(getattr(scalar, operation)(*(part.data for part in parts), *tables))
        if operation in _NEUTRAL_RIGHT and last.equals(_NEUTRAL_RIGHT[operation]):
            return first
        if operation in _NEUTRAL_LEFT and first.equals(_NEUTRAL_LEFT[operation]):
            return last
        if operation == "power" and last.equals(2.0):
            return self._apply("multiply", (first, first))
        if (operation, first.operation) in (("negate", "negate"), ("as_condition", "as_number")):
            return first.parts[0]
        if operation == "le":
            # The tolerance goes on the side that is computed less often.
            if first.level < last.level:
                return self._apply("at_most", (self._apply("narrowed", (first,)), last))
            return self._apply("at_most", (first, self._apply("widened", (last,))))
        if operation == "eq" and last.equals(0.0):
            return self._apply("among", (first,), ((0.0,),))
        if operation == "eq":
            return self._joined("all", [self._apply("le", parts), self._apply("le", (last, first))])
        return self._make(
            operation, parts, tables, level, operation in _ALWAYS_DEFINED and first.defined and last.defined
        )

    def _chain(self, operation: str, codes: Sequence[Code]) -> _Term:
        parts: list[_Term] = []
        for code in codes:
            part = self.term(code)
            if part.level != FIXED:
                parts.append(part)
            elif part.data is not (operation == "all"):
                # This ends the chain. What came before matters only if it might have no value.
                if part.data is not None and all(earlier.defined for earlier in parts):
                    return part
                return self._joined(operation, [*parts, part])
        return self._joined(operation, parts) if parts else self._constant(operation == "all")

    def _joined(self, operation: str, parts: list[_Term]) -> _Term:
        leading = next((index for index, part in enumerate(parts) if part.level == ROW), 0)
        if leading > 1:
            parts = [self._joined(operation, parts[:leading]), *parts[leading:]]
        if len(parts) == 1:
            return parts[0]
        return self._make(operation, tuple(parts), (), max(p.level for p in parts), all(p.defined for p in parts))

    def _cases(self, guards: list[_Term], codes: Sequence[Code]) -> _Term:
        open_cases = [(guard, code) for guard, code in zip(guards, codes, strict=False) if not guard.equals(False)]
        otherwise = codes[-1] if len(codes) > len(guards) else ("number", NAN)
        guards = [guard for guard, _ in open_cases]
        if not guards:
            return self.term(otherwise)
        if all(guard.level == FIXED for guard in guards):
            return self.term(open_cases[0][1]) if len(guards) == 1 and guards[0].data else self._constant(NAN)
        values = [self.term(code) for _, code in open_cases]
        if len(guards) == 2 and any(a.operation == "negate" and a.parts[0] is b for a, b in (guards, guards[::-1])):
            guards.pop()
        else:
            values.append(self.term(otherwise))
        if len(guards) == 1 and guards[0].operation == "negate":
            guards, values = [guards[0].parts[0]], values[::-1]
        if len(guards) == 1 and guards[0].defined and values[0] is values[1]:
            return values[0]
        parts = (*guards, *values)
        defined = len(guards) == 1 and all(part.defined for part in parts)
        return self._make("cases", parts, len(guards), max(part.level for part in parts), defined)


def _lay_out(terms: list[_Term], *roots: list[_Term]) -> Specialised:
    """Gives a slot to each term that is a root, is used twice, or is needed by one that is computed more often."""
    uses = {term: 2 for terms in roots for term in terms}
    for term in reversed(terms):
        for part in term.parts if term in uses else ():
            uses[part] = uses.get(part, 0) + (1 if part.level == term.level else 2)
    codes: list[Code] = []
    levels: list[int] = []
    references: dict[_Term, Code] = {}
    depths: dict[_Term, int] = {}

    def slot_for(term: _Term, code: Code) -> int:
        codes.append(code)
        levels.append(term.level)
        return len(codes) - 1

    for term in (term for term in terms if term in uses):
        code = _code(term, tuple(references[part] for part in term.parts))
        depths[term] = 1 + max(map(depths.__getitem__, term.parts), default=0)
        if term.level != FIXED and (uses[term] > 1 or depths[term] > _DEEPEST or term.operation == "stated"):
            code, depths[term] = ("value", slot_for(term, code)), 0
        references[term] = code
    slots = [[slot_for(t, references[t]) if t.level == FIXED else references[t][1] for t in terms] for terms in roots]
    return Specialised(codes, levels, any(term.operation == "missing" for term in uses), *slots)


def _code(term: _Term, parts: tuple[Code, ...]) -> Code:
    if term.operation == "cases":
        return ("cases", NO_SITE, parts[: term.data], parts[term.data :])
    return (term.operation, *parts, *term.data) if parts else (term.operation, term.data)
