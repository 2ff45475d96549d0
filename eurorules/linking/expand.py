"""Resolving the names in formulas, and writing out the functions that they call."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple, TypeVar

from ..errors import suggestion
from ..language import statements as st
from ..language import syntax as s
from ..language.formulas import MAX_TERMS
from ..language.source import rule_error
from .layers import Stacked

ONE_ARGUMENT = ("sqrt", "abs", "exp", "ln", "log10", "sin", "cos", "tan", "atan", "floor", "ceil")
BUILT_IN = (*ONE_ARGUMENT, "min", "max", "interpolate", "given", "stated")
RESULT_NAMES = ("utilisation", "passes")
INHERITED = "inherited"
_MAX_TERMS_EACH = 50_000

S = TypeVar("S", bound=st.Statement)


class _Place(NamedTuple):
    """Where a formula was written: its statement, the calls that led here, and the arguments of the last."""

    statement: st.Statement
    calls: tuple[str, ...]
    arguments: dict[str, tuple[s.Expr, _Place]]

    @property
    def layer(self) -> str:
        return self.statement.clause.layer


class Expander:
    """`called` holds the clauses of the functions that the last statement used."""

    def __init__(self, stacked: Stacked) -> None:
        self.stacked = stacked
        self.values = {name: one for (space, name), one in stacked.statements.items() if space == "value"}
        self.called: dict[st.Clause, None] = {}
        self.in_property = False
        self.terms = self.allowance = self.depth = 0

    def statement(self, statement: S) -> S:
        self.called, self.depth = {}, 0
        self.in_property = st.keyword(statement) in ("property", "jump")
        self.allowance = min(MAX_TERMS, self.terms + _MAX_TERMS_EACH)
        place = _Place(statement, (), {})

        def expand(expr: s.Expr | None) -> s.Expr | None:
            return expr and self._expand(expr, place)

        changes: dict[str, object] = {"ref": self.stacked.cite_ref(statement.ref, place.layer)}
        for field in ("formula", "comparison", "condition", "when"):
            if hasattr(statement, field):
                changes[field] = expand(getattr(statement, field))
        if isinstance(statement, st.Check):
            changes["premises"] = tuple(st.Premise(self._expand(c, place), why) for c, why in statement.premises)
        if isinstance(statement, st.Function):
            self._check_function(statement, place)
        return replace(statement, **changes)  # type: ignore[arg-type]

    def _check_function(self, function: st.Function, place: _Place) -> None:
        """Names are checked even in a function that nothing calls."""
        if function.name in BUILT_IN:
            raise rule_error(function.span, f"{function.name} is built in, and cannot be defined")
        for node in s.descend(function.body):
            if isinstance(node, s.Name | s.Given) and node.name not in (*function.parameters, INHERITED):
                self._expand(node, place)

    def _expand(self, expr: s.Expr, place: _Place) -> s.Expr:
        self.terms += 1
        self.depth += 1
        if self.terms > self.allowance:
            limit = f"{_MAX_TERMS_EACH:,} terms in one formula" if self.terms < MAX_TERMS else f"{MAX_TERMS:,} terms"
            raise rule_error(expr.span, f"written out, the rules pass the limit of {limit}")
        if self.depth > s.MAX_DEPTH:
            raise rule_error(expr.span, f"written out, this nests deeper than the limit of {s.MAX_DEPTH}; split it")
        if isinstance(expr, s.Name | s.Given):
            expanded = self._name(expr, place)
        elif isinstance(expr, s.Call) and expr.function not in BUILT_IN:
            expanded = self._call(expr, place)
        else:
            self._check(expr, place)
            expanded = s.rebuild(expr, lambda child: self._expand(child, place))
            if isinstance(expanded, s.Marked):
                expanded.ref = self.stacked.cite_ref(expanded.ref, place.layer)
        self.depth -= 1
        return expanded

    def _check(self, expr: s.Expr, place: _Place) -> None:
        if isinstance(expr, s.Call) and (len(expr.arguments) == 1) != (expr.function in ONE_ARGUMENT):
            wanted = "one value" if expr.function in ONE_ARGUMENT else "two or more values"
            raise rule_error(expr.span, f"{expr.function} takes {wanted}")
        if isinstance(expr, s.With):
            if not self.in_property:
                raise rule_error(expr.span, "`with` can be used only in a property")
            for name, _ in expr.bindings:
                self._name(name, place)

    def _name(self, expr: s.Name | s.Given, place: _Place) -> s.Expr:
        if expr.name in place.arguments:
            argument = self._expand(*place.arguments[expr.name])
            if isinstance(expr, s.Name):
                return argument
            if not isinstance(argument, s.Name):
                raise rule_error(argument.span, "the function asks whether this was given, so it must be a name")
            return s.Given(expr.span, argument.name, expr.stated)
        known = self.values.get(expr.name)
        if known is None and expr.name == INHERITED and isinstance(expr, s.Name):
            return self._inherited(expr, place)
        if isinstance(known, st.Function):
            raise rule_error(expr.span, f"{expr.name} is a function, and needs its arguments")
        if known is None and not (self.in_property and expr.name in RESULT_NAMES):
            hint = suggestion(expr.name, [*self.values, *place.arguments])
            raise rule_error(expr.span, f"unknown name {expr.name}{hint}")
        return expr

    def _call(self, call: s.Call, place: _Place) -> s.Expr:
        function = self.values.get(call.function)
        if not isinstance(function, st.Function):
            if function:
                raise rule_error(call.span, f"{call.function} is not a function; a product needs *")
            known = [*BUILT_IN, *(name for name, one in self.values.items() if isinstance(one, st.Function))]
            raise rule_error(call.span, f"unknown function {call.function}{suggestion(call.function, known)}")
        if call.function in place.calls:
            raise rule_error(call.span, f"{call.function} calls itself")
        if len(call.arguments) != len(function.parameters):
            raise rule_error(call.span, f"expected {call.function}({', '.join(function.parameters)})")
        self.called |= dict.fromkeys([function.clause, *self.stacked.scopes.get(("value", function.name), ())])
        arguments = {name: (value, place) for name, value in zip(function.parameters, call.arguments, strict=True)}
        inside = _Place(function, (*place.calls, call.function), arguments)
        return self._written_out(call, function.body, inside, function)

    def _inherited(self, word: s.Name, place: _Place) -> s.Expr:
        """The formula that the statement at this place replaced."""
        old = self.stacked.beneath.get(place.statement)
        if isinstance(old, st.Definition) and old.formula:
            return self._written_out(word, old.formula, place._replace(statement=old))
        if not isinstance(old, st.Function):
            raise rule_error(word.span, "`inherited` stands for the formula that is replaced, and here there is none")
        if len(old.parameters) != len(place.arguments):
            raise rule_error(word.span, f"`inherited` needs the arguments of {old.name}({', '.join(old.parameters)})")
        arguments = dict(zip(old.parameters, place.arguments.values(), strict=True))
        return self._written_out(word, old.body, _Place(old, place.calls, arguments))

    def _written_out(self, at: s.Expr, body: s.Expr, place: _Place, function: st.Function | None = None) -> s.Marked:
        """Another statement's formula, with that statement's reference and doubt."""
        owner = place.statement
        doubt = owner.clause.unconfirmed if owner.unconfirmed is None else owner.unconfirmed
        ref = self.stacked.cite_ref(owner.ref, place.layer)
        return s.Marked(at.span, self._expand(body, place), ref, doubt, function)
