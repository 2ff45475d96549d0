"""Finding what each name of a rulebook stands for, in the order that they use one another."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable

from ..language import statements as st
from ..language import syntax as s
from ..language.source import rule_error
from ..units.dimensions import DimensionChecker, unit_at
from ..units.kinds import CONDITION, NOTHING, PURE, ZERO, Kind, common_kind
from .graph import components, cycle_through


def given_choices(formula: s.Expr) -> list[s.Choice]:
    """The choices that a formula can come out as."""
    if isinstance(formula, s.Marked):
        return given_choices(formula.operand)
    if isinstance(formula, s.Cases):
        return [choice for branch in formula.branches for choice in given_choices(branch.value)]
    return [formula] if isinstance(formula, s.Choice) else []


class Inference:
    """`definition` gives a name's linked definition. `previous` holds the kinds that replacements must keep."""

    def __init__(
        self,
        definition: Callable[[str], st.Definition],
        known_choices: Collection[str],
        previous: dict[str, Kind],
    ) -> None:
        self.definition, self.previous = definition, previous
        self.kinds: dict[str, Kind] = {}
        self.checker = DimensionChecker(self._kind_of, known_choices)
        self._open: set[str] = set()

    def infer(self, names: Iterable[str]) -> list[str]:
        """Checks the names and all that they use, and returns them in that order."""
        order = []
        for component in components(names, self._uses):
            if len(component) > 1 or component[0] in self._uses(component[0]):
                cycle = cycle_through(component, self._uses)
                shown = cycle if len(cycle) < 14 else [*cycle[:6], "…", *cycle[-6:]]
                # The fault is most likely in what was written last.
                culprit = max(map(self.definition, cycle), key=lambda one: one.replaces)
                raise rule_error(culprit.span, f"{culprit.name} depends on itself: {' → '.join(shown)}")
            name = component[0]
            self.kinds[name] = self._checked(self.definition(name))
            order.append(name)
        return order

    def _uses(self, name: str) -> list[str]:
        return [used for formula in self.definition(name).formulas() for used in s.names_in(formula)]

    def _kind_of(self, name: str) -> Kind:
        if name in self.kinds:
            return self.kinds[name]
        try:
            definition = self.definition(name)
        except KeyError:
            return CONDITION if name == "passes" else PURE
        # Only `stated` gets here: it reads a name without computing it.
        declared = self._declared(definition)
        if declared or name in self._open or not definition.formula:
            return declared or PURE
        self._open.add(name)
        self.infer([name])
        return self.kinds[name]

    def _declared(self, definition: st.Definition) -> Kind | None:
        if definition.catalogue:
            return Kind("entry")
        if definition.choices:
            return Kind("choice", choices=definition.choices, closed=True)
        if definition.unit is not None:
            return Kind("number", unit_at(definition.span, definition.unit).dimension)
        return None

    def _checked(self, definition: st.Definition) -> Kind:
        name, formula = definition.name, definition.formula
        declared, previous = self._declared(definition), self.previous.get(name)
        found = self.checker.kind(formula) if formula else declared or PURE
        for kind in filter(None, [found, declared]):
            if previous and common_kind(previous, kind) is None:
                message = f"{name} is {previous.called}, and cannot be replaced by {kind.called}"
                raise rule_error(formula.span if formula and kind is found else definition.span, message)
        if declared is None:
            return (previous or PURE) if found in (ZERO, NOTHING) else found
        if formula and common_kind(declared, found) is None:
            raise rule_error(formula.span, f"{name} is declared as {declared.called}, but this is {found.called}")
        if formula and declared.closed:
            for literal in given_choices(formula):
                self.checker.require_offered(literal, declared.choices, s.Name(formula.span, name), declared)
        return declared
