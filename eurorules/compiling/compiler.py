"""A linked rulebook to a program: slots in the order of use, and each clause's scope made part of its code."""

from __future__ import annotations

from ..language import statements as st
from ..language import syntax as s
from ..linking.graph import components
from ..linking.model import Model
from .lowering import Lowering
from .program import FAILED, NO_SITE, NOT_APPLICABLE, Code, Node, Program, slots_in
from .symbolic import Translator


def compile_model(model: Model, digest: str) -> Program:
    return _Compiler(model, digest).program


class _Compiler:
    def __init__(self, model: Model, digest: str) -> None:
        self.model = model
        self.program = program = Program(model, digest, [], {}, {}, [], [], [], [], [], [])
        self.translator = Translator(program.choices, program.sites)
        for value in model.values.values():
            for choice in value.kind.choices:
                self.translator.code(choice)
        self.requires: dict[st.Clause, list[st.Statement]] = {}
        for require in model.assertions("require"):
            self.requires.setdefault(model.scopes[require][0], []).append(require)

        others = [one for kind in ("require", "valid", "note") for one in model.assertions(kind)]
        roots = [*(value.definition for value in model.values.values()), *model.checks, *others]
        groups = list(components(roots, self._uses))
        self._number(groups)
        for group in groups:
            self._emit(group)

        program.checks += (self.home[check] for check in model.checks)
        program.validations += (self.home[one] for one in model.assertions("valid"))
        program.notes += (self.home[one] for one in model.assertions("note"))
        program.scopes += (self.home[one] for one in model.assertions("require") if not model.scopes[one][0].defines)

    def _gates(self, statement: st.Statement) -> list[st.Statement]:
        if isinstance(statement, st.Assertion):
            return []
        return [require for clause in self.model.scopes[statement] for require in self.requires.get(clause, [])]

    def _reads(self, statement: st.Statement) -> list[st.Statement]:
        values = self.model.values
        return [values[name].definition for formula in statement.formulas() for name in s.names_in(formula)]

    def _uses(self, statement: st.Statement) -> list[st.Statement]:
        return self._gates(statement) + self._reads(statement)

    def _number(self, groups: list[list[st.Statement]]) -> None:
        """A `require` may use values of its own clause, which makes a group of several statements.

        Inside such a group its `require`s are left out. Each value then gets a second slot, for the rest
        of the rulebook, at which they all bind.
        """
        self.home: dict[st.Statement, int] = {}
        count = 0
        for group in groups:
            if len(group) > 1:
                inside = set(group)
                order = components(group, lambda one: [used for used in self._reads(one) if used in inside])  # noqa: B023
                group[:] = [component[0] for component in order]
            self.home |= {statement: count + index for index, statement in enumerate(group)}
            count += len(group)
            for definition in (one for one in group if isinstance(one, st.Definition)):
                self.program.homes[definition.name] = self.home[definition]
                self.program.slots[definition.name] = count if len(group) > 1 else self.home[definition]
                count += len(group) > 1

    def _emit(self, group: list[st.Statement]) -> None:
        program, inside = self.program, set(group)

        def slot(name: str) -> int:
            return (program.homes if self.model.values[name].definition in inside else program.slots)[name]

        self.lowering = Lowering(slot, program.homes.__getitem__)
        for statement in group:
            gates = tuple(self.home[require] for require in self._gates(statement) if require not in inside)
            code = self._code(statement, gates)
            program.nodes.append(Node(statement, code, *slots_in(code)))
        if len(group) > 1:
            gates = tuple(self.home[one] for one in group if isinstance(one, st.Assertion))
            for definition in (one for one in group if isinstance(one, st.Definition)):
                code = ("gate", gates, ("value", self.home[definition]))
                program.nodes.append(Node(definition, code, *slots_in(code), gate_only=True))

    def _value(self, expr: s.Expr) -> Code:
        return self.lowering.number(self.translator.expression(expr))

    def _condition(self, expr: s.Expr) -> Code:
        return self.lowering.condition(self.translator.expression(expr))

    def _code(self, statement: st.Statement, gates: tuple[int, ...]) -> Code:
        def gated(code: Code) -> Code:
            return ("gate", gates, code) if gates else code

        if isinstance(statement, st.Definition):
            home = self.home[statement]
            formula = self._value(statement.formula) if statement.formula else ("missing", home)
            if statement.kind == "input":
                return gated(("override", home, formula))
            return ("override", home, gated(formula))
        if isinstance(statement, st.Check):
            return self._only_if(statement.when, gated(self._utilisation(statement)), NOT_APPLICABLE)
        assert isinstance(statement, st.Assertion)
        if statement.condition is None:
            return self._only_if(statement.when, ("number", 1.0), 0.0)
        return self._only_if(statement.when, self._value(statement.condition), 1.0)

    def _utilisation(self, check: st.Check) -> Code:
        effect, resistance = check.sides
        code: Code = ("utilisation", self._value(effect), self._value(resistance))
        for premise in reversed(check.premises):
            code = self._only_if(premise.condition, code, FAILED)
        return code

    def _only_if(self, condition: s.Expr | None, code: Code, otherwise: float) -> Code:
        return ("cases", NO_SITE, (self._condition(condition),), (code, ("number", otherwise))) if condition else code
