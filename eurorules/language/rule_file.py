"""Lark's parse tree of a file to its statements."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from . import statements as st
from . import syntax as s
from .formulas import CONSTANTS, FormulaBuilder, Tails, Tree
from .source import Source, Span, rule_error
from .tables import TableBuilder, Target

MAX_STATEMENTS = 20_000


class RuleFileBuilder(FormulaBuilder):
    def __init__(self, source: Source, layer: str) -> None:
        super().__init__(source)
        self.layer = layer
        self.clause = st.Clause(Span(source, 0, 0), "", "", layer)
        self.count = 0

    def statements(self, file: Tree) -> tuple[st.Statement, ...]:
        found: list[st.Statement] = []
        for tree in file.children:
            self.clause = st.Clause(self.span(tree), "", "", self.layer)
            body = [tree]
            if tree.data == "clause":
                number, title, *body = tree.children
                self.clause.number, self.clause.title = self._label(number), self.text(title) if title else ""
            for item in body:
                if item.data == "doubt":
                    self.clause.unconfirmed = self.tails(item).unconfirmed
                else:
                    found += self._statement(item)
        for statement in found:
            statement.clause.defines |= isinstance(statement, st.Definition | st.Function | st.Check)
        return tuple(found)

    def _label(self, token: Any) -> str:
        return self.text(token) if token.type == "STRING" else str(token)

    def _new_name(self, token: Any) -> str:
        name = self.name(token)
        if name in CONSTANTS:
            raise rule_error(self.span(token), f"{name} is a word of the language, and cannot be a name")
        return name

    def _common(self, tree: Tree, name: str, tails: Tails | None = None) -> dict[str, Any]:
        tails = tails or Tails()
        marks = {"description": tails.description, "ref": tails.ref, "unconfirmed": tails.unconfirmed}
        return {"span": self.span(tree), "clause": self.clause, "name": name, **marks}

    def _statement(self, tree: Tree) -> Iterator[st.Statement]:
        self.count += 1
        if self.count > MAX_STATEMENTS:
            raise rule_error(self.span(tree), f"written out, the rules pass the limit of {MAX_STATEMENTS:,} statements")
        parts = tree.children
        match tree.data:
            case "replacement":
                for statement in self._statement(parts[0]):
                    if not statement.name:
                        raise rule_error(self.span(tree), "only a statement with a name can be replaced")
                    statement.replaces, statement.span = True, self.span(tree)
                    yield statement
            case "loop":
                yield from self._loop(parts)
            case "definition":
                yield from self._definition(tree)
            case "input":
                yield self._input(tree)
            case "function":
                name = self._new_name(parts[0])
                (body,), tails = self._bodies(parts[2], [Target(name, None)])
                parameters = tuple(map(self._new_name, parts[1].children))
                if len(set(parameters)) < len(parameters):
                    raise rule_error(self.span(parts[1]), "each argument needs a name of its own")
                yield st.Function(**self._common(tree, name, tails), parameters=parameters, body=body)
            case "check":
                yield self._check(tree)
            case "assertion" | "note":
                yield self._assertion(tree)
            case _:
                yield from self._directive(tree)

    def _loop(self, parts: list[Any]) -> Iterator[st.Statement]:
        variables, outer = [str(name) for name in parts[0].children], self.loop_values
        body = [part for part in parts[1:] if part.data != "loop_item"]
        for item in parts[1 : len(parts) - len(body)]:
            words = [self.name(word) for word in item.children]
            if len(words) != len(variables):
                raise rule_error(self.span(item), f"expected a value for each of {', '.join(variables)}")
            self.loop_values = outer | dict(zip(variables, words, strict=True))
            for statement in body:
                yield from self._statement(statement)
        self.loop_values = outer

    def _bodies(self, body: Tree, targets: list[Target], *more_tails: Tree) -> tuple[list[s.Expr], Tails]:
        if body.data == "table":
            tails = self.tails(*more_tails, body.children[0])
            table = TableBuilder(self, body, targets, tails.ref)
            return [table.formula(index) for index in range(len(targets))], tails
        if len(targets) > 1:
            raise rule_error(self.span(body), "only a table can define several names at once")
        formula, own_tails = self.body(body)
        return [formula], self.tails(*more_tails, own_tails)

    def _target(self, name: Any, unit: Any) -> Target:
        return Target(self._new_name(name), unit and unit[1:-1].strip())

    def _definition(self, tree: Tree) -> Iterator[st.Definition]:
        parameter, *named, body = tree.children
        targets = [self._target(*target.children) for target in named]
        formulas, tails = self._bodies(body, targets)
        kind = "parameter" if parameter else "value"
        for (name, unit), formula in zip(targets, formulas, strict=True):
            yield st.Definition(**self._common(tree, name, tails), kind=kind, formula=formula, unit=unit)

    def _input(self, tree: Tree) -> st.Definition:
        name, unit, limits, offer, own_tails, *default = tree.children
        target = self._target(name, unit)
        formulas, tails = self._bodies(default[0], [target], own_tails) if default else ([], self.tails(own_tails))
        if target.name in st.SETTINGS:
            raise rule_error(self.span(name), f"{name} is a setting of every member file, and cannot name an input")
        if offer and (unit or limits):
            raise rule_error(self.span(offer), "a choice has no unit and no bounds")
        listed = offer and offer.data == "choices"
        return st.Definition(
            **self._common(tree, target.name, tails),
            kind="input",
            formula=formulas[0] if formulas else None,
            unit=target.unit,
            limits=self._limits(limits) if limits else (),
            choices=tuple(map(self.text, offer.children[0].children)) if listed else (),
            catalogue=self.text(offer.children[0]) if offer and not listed else None,
        )

    def _limits(self, tree: Tree) -> tuple[st.Limit, ...]:
        limits = []
        for limit in tree.children:
            operator, value = str(limit.children[0]), self.expression(limit.children[1])
            if operator in ("==", "!=") or not isinstance(value, s.Number):
                raise rule_error(self.span(limit), "a bound is <, <=, > or >= and a number; use `valid` for the rest")
            limits.append(st.Limit(operator, value))
        return tuple(limits)

    def _check(self, tree: Tree) -> st.Check:
        name, formula, own_tails = tree.children
        comparison, tails = self.expression(formula), self.tails(own_tails, allowed=("when", "provided"))
        if not isinstance(comparison, s.Compare) or comparison.operators not in (("<=",), (">=",)):
            raise rule_error(comparison.span, "a check is one comparison, with <= or >=")
        common = self._common(tree, self.name(name), tails)
        return st.Check(**common, comparison=comparison, when=tails.when, premises=tuple(tails.premises))

    def _assertion(self, tree: Tree) -> st.Assertion:
        if tree.data == "note":
            kind, name, condition = "note", tree.children[0], None
        else:
            kind, name = str(tree.children[0].children[0]), tree.children[1]
            condition = self.expression(tree.children[2])
        tails = self.tails(tree.children[-1], allowed=("when",))
        if kind == "note" and not tails.description:
            raise rule_error(self.span(tree), "a note needs its text, in double quotes")
        if kind == "property" and not name:
            raise rule_error(self.span(tree), "a property needs a name, as in: property positive: x > 0")
        if kind == "jump" and not (name and tails.description):
            raise rule_error(self.span(tree), 'a jump names its property and says why, as in: jump falls: x > 1 "why"')
        common = self._common(tree, self.name(name) if name else "", tails)
        return st.Assertion(**common, kind=kind, condition=condition, when=tails.when)

    def _directive(self, tree: Tree) -> Iterator[st.Statement]:
        parts = tree.children
        match tree.data:
            case "bound":
                for name in parts[0].children:
                    yield st.Bound(**self._common(tree, self.name(name)), limits=self._limits(parts[1]))
            case "spelling":
                refused = not isinstance(parts[2], str)
                tails = Tails(description=self.text(parts[2].children[0]) if refused else "")
                patterns, choice = tuple(map(self.text, parts[1].children)), None if refused else self.text(parts[2])
                yield st.Spelling(**self._common(tree, self.name(parts[0]), tails), patterns=patterns, choice=choice)
            case "keep":
                for name in parts[0].children:
                    yield st.Keep(**self._common(tree, self.name(name), self.tails(parts[1])))
            case "remove":
                kind = str(parts[0].children[0]) if parts[0] else "value"
                for name in map(self.name, parts[1].children):
                    everything = kind == "value" and name == "checks"
                    yield st.Remove(**self._common(tree, name), kind="checks" if everything else kind)
            case "remove_clause":
                yield st.Remove(**self._common(tree, self._label(parts[0])), kind="clause")
            case "renumber":
                common = self._common(tree, self.text(parts[0]), self.tails(parts[2]))
                yield st.Renumber(**common, new=self.text(parts[1]))
