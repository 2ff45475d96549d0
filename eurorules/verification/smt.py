"""Compiled rules as a problem for Z3, in SMT-LIB text over the real numbers.

Symbols are numbered as they are met, so the text holds nothing from a rule file, and the same guards give the same
text in every rulebook. A value that is not yet unfolded is free: that can only add members, so a proof stays sound.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from ..compiling.program import Code
from ..language import statements as st
from ..running import scalar
from ..units.unit import parse_unit
from .obligations import Facts

_SIGNS = {"add": "+", "subtract": "-", "multiply": "*", "divide": "/"}
# All that is used of the functions that Z3 cannot reason with: y = f(x), and where f has a value.
_APPROXIMATE = {
    "exp": ("(and (> y 0) (>= y (+ 1 x)) (= (> y 1) (> x 0)) (= (< y 1) (< x 0)))", "true"),
    "ln": ("(and (<= y (- x 1)) (= (> y 0) (> x 1)) (= (< y 0) (< x 1)))", "(> x 0)"),
    "log10": ("(and (= (> y 0) (> x 1)) (= (< y 0) (< x 1)))", "(> x 0)"),
    "sin": ("(<= (- 1) y 1)", "true"),
    "cos": ("(<= (- 1) y 1)", "true"),
    "tan": ("true", "true"),
    "atan": ("(and (< (- 1.5708) y 1.5708) (= (> y 0) (> x 0)) (= (< y 0) (< x 0)))", "true"),
}
_HIGHEST_POWER, _HIGHEST_ROOT = 12, 5


class Term(NamedTuple):
    """A number or a truth, and the condition for its having a value."""

    value: str
    ok: str = "true"


def real(number: float | Fraction) -> str:
    # Fifteen digits take away what converting a unit leaves behind, as in 0.342 m = 342.00000000000006 mm.
    exact = number if isinstance(number, Fraction) else Fraction(f"{number:.15g}")
    text = (
        f"{abs(exact.numerator)}.0" if exact.denominator == 1 else f"(/ {abs(exact.numerator)}.0 {exact.denominator}.0)"
    )
    return f"(- {text})" if exact < 0 else text


def every(parts: Iterable[str]) -> str:
    parts = [part for part in dict.fromkeys(parts) if part != "true"]
    return f"(and {' '.join(parts)})" if len(parts) > 1 else parts[0] if parts else "true"


def some(parts: Iterable[str]) -> str:
    return f"(or false {' '.join(parts)})"


def constant(code: Code) -> float | None:
    if code[0] in ("number", "marked"):
        return float(code[1]) if code[0] == "number" else constant(code[2])
    if code[0] not in (*_SIGNS, *_APPROXIMATE, "sqrt", "power"):
        return None
    parts = [constant(part) for part in code[1:]]
    value = None if None in parts else getattr(scalar, code[0])(*parts)
    return value if value == value else None


class Problem:
    """`folded` are the slots that are still free. `given` holds the symbols for what the member says, by home slot.

    The problem is `exact` as long as no function had to be approximated.
    """

    def __init__(self, facts: Facts) -> None:
        self.facts, self.program = facts, facts.program
        self.lines: list[str] = []
        self.folded: list[int] = []
        self.given: dict[int, Term] = {}
        self.exact = True
        self._values: dict[int, Term] = {}
        self._symbols: dict[object, str] = {}

    @property
    def text(self) -> str:
        return "\n".join(self.lines)

    def state(self, fact: str) -> None:
        if fact != "true":
            self.lines.append(f"(assert {fact})")

    def _free(self, sort: str, key: object) -> str:
        if key not in self._symbols:
            self._symbols[key] = symbol = f"v{len(self._symbols)}"
            self.lines.append(f"(declare-const {symbol} {sort})")
        return self._symbols[key]

    def named(self, sort: str, text: str) -> str:
        """A short name for a term, so that using it twice does not double the text."""
        if len(text) < 40:
            return text
        if text not in self._symbols:
            self._symbols[text] = symbol = f"t{len(self._symbols)}"
            self.lines.append(f"(define-fun {symbol} () {sort} {text})")
        return self._symbols[text]

    def _term(self, sort: str, value: str, *oks: str) -> Term:
        return Term(self.named(sort, value), self.named("Bool", every(oks)))

    def unfold(self, only_inputs: bool = False) -> None:
        """Ties the free values to their rules. Inputs are followed through all their defaults."""
        waiting, self.folded, kept = self.folded, [], []
        while waiting:
            for slot in waiting:
                node, own = self.program.nodes[slot], self._values[slot]
                if only_inputs and st.keyword(node.statement) != "input":
                    kept.append(slot)
                    continue
                rule = self.number(node.code)
                self.state(f"(and (= {own.ok} {rule.ok}) (=> {own.ok} (= {own.value} {rule.value})))")
            waiting, self.folded, only_inputs = self.folded, [], True
        self.folded = kept

    def _one_of(self, symbol: str, values: Iterable[float]) -> str:
        return some(f"(= {symbol} {real(value)})" for value in sorted(values))

    def _value(self, slot: int) -> Term:
        if slot not in self._values:
            self._values[slot] = term = Term(self._free("Real", ("value", slot)), self._free("Bool", ("ok", slot)))
            self.folded.append(slot)
            if (outcomes := self.facts.outcomes[slot]) is not None:
                self.state(f"(=> {term.ok} {self._one_of(term.value, outcomes)})")
        return self._values[slot]

    def _stated(self, home: int) -> Term:
        if not self.facts.may_be_given(home):
            return Term("0.0", "false")
        if home not in self.given:
            symbol = self._free("Real", ("stated", home))
            is_given = "true" if self.facts.must_be_given(home) else self._free("Bool", ("given", home))
            self.given[home] = Term(symbol, is_given)
            value = self.program.model.values[self.program.nodes[home].statement.name]
            self.exact &= value.kind.sort != "entry"
            bounds = [
                f"({sign} {symbol} {real(limit.value * parse_unit(limit.unit or '').factor)})"
                for sign, limit in value.limits
            ]
            offered = self.facts.offered(home)
            self.state(f"(=> {is_given} {every(bounds) if offered is None else self._one_of(symbol, offered)})")
        return self.given[home]

    def is_so(self, code: Code, truth: bool) -> str:
        term = self.condition(code)
        return every([term.ok, term.value if truth else f"(not {term.value})"])

    def condition(self, code: Code) -> Term:
        match code:
            case ("constant", truth):
                return Term("true" if truth else "false")
            case ("given", home):
                return Term(self._stated(home).ok)
            case ("negate", inner):
                term = self.condition(inner)
                return Term(f"(not {term.value})", term.ok)
            case ("as_condition", inner):
                term = self.number(inner)
                return Term(f"(distinct {term.value} 0.0)", term.ok)
            case ("among", inner, choices):
                term = self.number(inner)
                return self._term("Bool", self._one_of(term.value, choices), term.ok)
            case ("le" | "eq" as relation, left, right):
                a, b = self.number(left), self.number(right)
                return self._term("Bool", f"({'<=' if relation == 'le' else '='} {a.value} {b.value})", a.ok, b.ok)
            case ("all" | "any" as operation, *parts):
                terms = list(map(self.condition, parts))
                ok = "true"
                for term in reversed(terms):
                    decides = f"(not {term.value})" if operation == "all" else term.value
                    ok = self.named("Bool", every([term.ok, "true" if ok == "true" else f"(or {decides} {ok})"]))
                return self._term("Bool", (every if operation == "all" else some)(one.value for one in terms), ok)
        raise NotImplementedError(code[0])

    def tally(self, guards: Iterable[Code]) -> tuple[list[str], str, str, str]:
        """The guards; that all have a value; that at least one holds; that at least two do."""
        terms = list(map(self.condition, guards))
        one = two = "false"
        for term in terms:
            two = self.named("Bool", f"(or {two} (and {one} {term.value}))")
            one = self.named("Bool", f"(or {one} {term.value})")
        return [term.value for term in terms], self.named("Bool", every(term.ok for term in terms)), one, two

    def number(self, code: Code) -> Term:
        match code:
            case ("number", value) if abs(value) < scalar.INF:
                return Term(real(value))
            case ("value", slot):
                return self._value(slot)
            case ("stated", home):
                return self._stated(home)
            case ("missing" | "outside", _):
                return Term("0.0", "false")
            case ("marked", _, inner):
                return self.number(inner)
            case ("as_number", inner):
                term = self.condition(inner)
                return self._term("Real", f"(ite {term.value} 1.0 0.0)", term.ok)
            case ("override", home, inner):
                stated = self._stated(home)
                if stated.ok in ("true", "false"):
                    return stated if stated.ok == "true" else self.number(inner)
                return self._either(stated.ok, Term(stated.value), self.number(inner))
            case ("gate", slots, inner):
                gates = [self.is_so(("as_condition", ("value", slot)), True) for slot in slots]
                term = self.number(inner)
                return self._term("Real", term.value, *gates, term.ok)
            case ("cases", _, guard_codes, values):
                guards, ok, _, two = self.tally(guard_codes)
                term = self.number(values[-1]) if len(values) > len(guards) else Term("0.0", "false")
                for guard, value in reversed(list(zip(guards, values, strict=False))):
                    term = self._either(guard, self.number(value), term)
                return self._term("Real", term.value, ok, f"(not {two})", term.ok)
            case ("interpolate", inner, xs, ys):
                return self._interpolate(self.number(inner), list(map(real, xs)), list(map(real, ys)))
            case ("power", base, exponent):
                return self._power(self.number(base), exponent)
        return self._function(code)

    def _either(self, test: str, chosen: Term, other: Term) -> Term:
        ok = chosen.ok if chosen.ok == other.ok else f"(ite {test} {chosen.ok} {other.ok})"
        return self._term("Real", f"(ite {test} {chosen.value} {other.value})", ok)

    def _function(self, code: Code) -> Term:
        operation = code[0]
        if operation in _APPROXIMATE and (value := constant(code)) is not None:
            return Term(real(value))
        if operation not in (*_SIGNS, *_APPROXIMATE, "minimum", "maximum", "absolute", "floor", "ceil", "sqrt"):
            self.exact = False
            return Term(self._free("Real", ("value", code)), self._free("Bool", ("ok", code)))
        terms = list(map(self.number, code[1:]))
        a, b, oks = terms[0].value, terms[-1].value, [term.ok for term in terms]
        if operation in _SIGNS:
            oks += [f"(distinct {b} 0.0)"] * (operation == "divide")
            return self._term("Real", f"({_SIGNS[operation]} {a} {b})", *oks)
        if operation == "sqrt":
            return self._root(terms[0], 2)
        if operation in _APPROXIMATE:
            self.exact = False
            fact, domain = _APPROXIMATE[operation]
            symbol = self._free("Real", (operation, a))
            self.state(f"(let ((x {a}) (y {symbol})) (=> {domain} {fact}))")
            return self._term("Real", symbol, *oks, f"(let ((x {a})) {domain})")
        exact = {
            "minimum": f"(ite (<= {a} {b}) {a} {b})",
            "maximum": f"(ite (>= {a} {b}) {a} {b})",
            "absolute": f"(ite (>= {a} 0.0) {a} (- {a}))",
            "floor": f"(to_real (to_int {a}))",
            "ceil": f"(- (to_real (to_int (- {a}))))",
        }
        return self._term("Real", exact[operation], *oks)

    def _root(self, base: Term, degree: int) -> Term:
        root = self._free("Real", ("root", degree, base.value))
        self.state(f"(=> (>= {base.value} 0.0) (and (>= {root} 0.0) (= (* {' '.join([root] * degree)}) {base.value})))")
        return self._term("Real", root, base.ok, f"(>= {base.value} 0.0)")

    def _power(self, base: Term, exponent_code: Code) -> Term:
        exponent = constant(exponent_code)
        ratio = Fraction(exponent or 0).limit_denominator(_HIGHEST_ROOT)
        if exponent is None or abs(ratio - exponent) > 1e-15 or abs(ratio.numerator) > _HIGHEST_POWER:
            self.exact = False
            power = self.number(exponent_code)
            term = Term(*(self._free(sort, (sort, base.value, power.value)) for sort in ("Real", "Bool")))
            self.state(f"(=> (> {base.value} 0.0) (and {term.ok} (> {term.value} 0.0)))")
            self.state(f"(=> (>= {base.value} 0.0) (>= {term.value} 0.0))")
            if exponent is not None and exponent > 0:
                sides = " ".join(f"(= ({sign} {base.value} 1.0) ({sign} {term.value} 1.0))" for sign in "<>")
                self.state(f"(=> (>= {base.value} 0.0) (and {sides}))")
            return self._term("Real", term.value, base.ok, power.ok, term.ok)
        root = self._root(base, ratio.denominator) if ratio.denominator > 1 else base
        product = f"(* 1.0 1.0 {' '.join([root.value] * abs(ratio.numerator))})"
        if ratio < 0:
            return self._term("Real", f"(/ 1.0 {product})", root.ok, f"(distinct {base.value} 0.0)")
        return self._term("Real", product, root.ok)

    def _interpolate(self, term: Term, xs: list[str], ys: list[str]) -> Term:
        x, value = term.value, ys[-1]
        for index in reversed(range(1, len(xs))):
            slope = f"(/ (- {ys[index]} {ys[index - 1]}) (- {xs[index]} {xs[index - 1]}))"
            line = f"(+ {ys[index - 1]} (* {slope} (- {x} {xs[index - 1]})))"
            value = self.named("Real", f"(ite (<= {x} {xs[index]}) {line} {value})")
        return self._term("Real", value, term.ok, f"(<= {xs[0]} {x} {xs[-1]})")
