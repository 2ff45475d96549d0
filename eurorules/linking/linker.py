"""Linking a stack of layers into one checked rulebook."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cache

from ..errors import RuleError, suggestion
from ..language import statements as st
from ..language import syntax as s
from ..language.parser import parse_file
from ..language.rule_file import MAX_STATEMENTS
from ..language.source import rule_error
from ..units.dimensions import DimensionChecker, unit_at
from ..units.kinds import Kind, common_kind
from ..units.unit import NO_UNIT, usual_unit
from .catalogues import catalogue_names
from .expand import Expander
from .inference import Inference, given_choices
from .layers import Key, Stacked
from .library import Stack
from .model import Model, Value


def link(stack: Stack) -> Model:
    stacked = Stacked()
    choices: set[str] = set()
    previous: dict[str, Kind] = {}
    outgrown: list[str] = []
    for layer in stack.layers:
        statements = [statement for source in layer.sources for statement in parse_file(source)]
        if len(stacked.statements) + len(statements) > MAX_STATEMENTS:
            raise rule_error(layer.headers[0].span, f"the rules pass the limit of {MAX_STATEMENTS:,} statements")
        choices.update(choice for statement in statements for choice in _offered(statement))
        previous = {name: kind for name, kind in previous.items() if ("value", name) in stacked.statements}
        previous = _kinds_before(stacked, statements, choices) | previous
        if any(one.replaces or isinstance(one, st.Remove) for one in statements):
            outgrown = [below.name for below in stack.layers[: stack.layers.index(layer)]]
        stacked.add_layer(layer, statements)
    previous = {name: kind for name, kind in previous.items() if ("value", name) in stacked.scopes}

    expander = Expander(stacked)
    linked: dict[Key, st.Statement] = {}
    scopes: dict[st.Statement, tuple[st.Clause, ...]] = {}
    for key, written in stacked.statements.items():
        if key[0] in st.FOR_VERIFY:
            continue
        linked[key] = statement = expander.statement(written)
        if isinstance(statement, st.Definition | st.Check):
            scopes[statement] = tuple(dict.fromkeys([statement.clause, *stacked.scopes.get(key, ()), *expander.called]))
        elif isinstance(statement, st.Assertion):
            scopes[statement] = stacked.scopes.get(key, (statement.clause,))[:1]
    definitions = {one.name: one for one in linked.values() if isinstance(one, st.Definition)}
    inference = Inference(definitions.__getitem__, choices, previous)
    order = inference.infer(definitions)
    for statement in linked.values():
        _check_conditions(statement, inference.checker)
    values = {name: _value(definitions[name], inference) for name in order}
    _attach(stacked, values)
    set_aside = []
    for key, written in [item for item in stacked.statements.items() if item[0][0] in st.FOR_VERIFY]:
        try:
            _check_conditions(statement := expander.statement(written), inference.checker)
            linked[key], scopes[statement] = statement, (statement.clause,)
        except RuleError:
            # A later layer may have taken away a name or a choice that it speaks of. That must not stop a check.
            if written.clause.layer not in outgrown:
                raise
            set_aside.append(stacked.statements.pop(key))

    names = tuple(layer.name for layer in stack.layers)
    annex = next((layer for layer in stack.layers if layer.kind == "annex"), None)
    annex_layers = (*(part for header in annex.headers for part in header.includes), annex.name) if annex else ()
    directives = (*stacked.bounds, *stacked.spellings)
    cited = (*linked.values(), *stacked.kept.values(), *directives)
    citations = {one.clause: stacked.cite(one.clause) for one in cited}
    for key, clauses in stacked.scopes.items():
        clause = linked[key].clause
        if not clause.number:
            citations[clause] = stacked.cite(clauses[-1])._replace(layer=clause.layer)
    annex_layers = tuple(name for name in names if name in annex_layers)
    return Model(
        stack.code,
        stack.annex,
        names,
        annex_layers,
        linked,
        stacked.statements,
        values,
        scopes,
        citations,
        stacked.kept,
        tuple(set_aside),
        directives,
    )


def _offered(statement: st.Statement) -> list[str]:
    if isinstance(statement, st.Function):
        return [choice.value for choice in given_choices(statement.body)]
    if not isinstance(statement, st.Definition):
        return []
    literals = [choice for formula in statement.formulas() for choice in given_choices(formula)]
    calls = [node for formula in statement.formulas() for node in s.descend(formula) if isinstance(node, s.Call)]
    literals += [choice for call in calls for argument in call.arguments for choice in given_choices(argument)]
    return [*statement.choices, *(choice.value for choice in literals)]


def _kinds_before(stacked: Stacked, layer: Sequence[st.Statement], choices: set[str]) -> dict[str, Kind]:
    """What the names that a layer replaces stood for beneath it."""
    expander = Expander(stacked)

    @cache
    def definition(name: str) -> st.Definition:
        found = expander.values[name]
        assert isinstance(found, st.Definition)
        return expander.statement(found)

    names = [one.name for one in layer if one.replaces and isinstance(one, st.Definition)]
    names = [name for name in names if isinstance(expander.values.get(name), st.Definition)]
    inference = Inference(definition, choices, {})
    try:
        inference.infer(names)
    except RuleError:
        # A part may use names that only the layer above brings. Any real fault is reported from the whole.
        for name in names:
            with suppress(RuleError):
                inference.infer([name])
    return {name: inference.kinds[name] for name in names if name in inference.kinds}


def _check_conditions(statement: st.Statement, checker: DimensionChecker) -> None:
    if isinstance(statement, st.Check | st.Assertion):
        for formula in statement.formulas():
            checker.condition(formula)


def _value(definition: st.Definition, inference: Inference) -> Value:
    kind = inference.kinds[definition.name]
    if kind.sort == "choice" and not kind.closed:
        # A user may override a computed choice with any that the rules know what to do with.
        compared = inference.checker.compared.get(definition.name, [])
        kind = kind._replace(choices=tuple(dict.fromkeys([*kind.choices, *compared])))
    if definition.catalogue and (definition.formula or definition.catalogue not in catalogue_names()):
        raise rule_error(definition.span, f"the catalogues are: {', '.join(catalogue_names())}; they have no default")
    if kind.sort != "number":
        return Value(definition, kind, NO_UNIT)
    declared = definition.unit is not None
    value = Value(
        definition, kind, unit_at(definition.span, definition.unit) if declared else usual_unit(kind.dimension or ())
    )
    for number in _literals(definition.formula):
        _refuse_bare(value, number)
    _add_limits(value, definition.limits)
    return value


def _add_limits(value: Value, limits: tuple[st.Limit, ...]) -> None:
    for _, number in limits:
        kind = Kind("number", unit_at(number.span, number.unit).dimension if number.value or number.unit else None)
        if common_kind(value.kind, kind) is None:
            raise rule_error(
                number.span, f"{value.definition.name} is {value.kind.called}, but its bound is {kind.called}"
            )
        _refuse_bare(value, number)
    value.limits += limits


def _literals(formula: s.Expr | None) -> list[s.Number]:
    """The plain numbers that a formula can come out as."""
    if isinstance(formula, s.Marked):
        return _literals(formula.operand)
    if isinstance(formula, s.Cases):
        return [number for branch in formula.branches for number in _literals(branch.value)]
    return [formula] if isinstance(formula, s.Number) and formula.text != "pi" else []


def _refuse_bare(value: Value, number: s.Number) -> None:
    """Degrees and per cent have no dimension, so nothing else would stop 30 from being read as 30 radians."""
    if value.unit.factor != 1 and not value.unit.dimension and number.value and number.unit is None:
        name, unit = value.definition.name, value.definition.unit
        raise rule_error(number.span, f"{name} is in {unit}, so this needs its unit, as in {number.text} [{unit}]")


def _attach(stacked: Stacked, values: dict[str, Value]) -> None:
    """Gives each value its `bound`s and `read`s."""
    for statement in (*stacked.bounds, *stacked.spellings, *stacked.kept.values()):
        value = values.get(statement.name)
        if value is None:
            raise rule_error(statement.span, f"unknown name {statement.name}{suggestion(statement.name, values)}")
        if isinstance(statement, st.Bound):
            _add_limits(value, statement.limits)
        elif isinstance(statement, st.Spelling):
            if value.kind.sort != "choice" or statement.choice not in (None, *value.kind.choices):
                raise rule_error(statement.span, f'{statement.name} has no choice "{statement.choice or ""}"')
            value.spellings += (statement,)
