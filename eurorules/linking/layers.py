"""Stacking layers: what each one adds, replaces, removes and renumbers."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from typing import NamedTuple

from ..errors import suggestion
from ..language import statements as st
from ..language.source import rule_error
from .library import Layer, plain

# A namespace and a name. Values and functions share `value`; each other keyword has its own.
Key = tuple[str, str]


class Citation(NamedTuple):
    """Where a statement stands, in the numbers of the edition in force."""

    layer: str
    clause: str
    title: str

    def sort_key(self) -> list[tuple[bool, int, str]]:
        """Puts 6.2.9 before 6.2.10, and numbers before letters."""
        parts = re.findall(r"[0-9]{1,9}|[^\W\d]+", self.clause)
        return [(not part.isdigit(), int(part) if part.isdigit() else 0, part) for part in parts]


@dataclass
class Stacked:
    """The statements in force so far.

    `scopes` holds, for a replacement, the clauses of all that it replaced, whose `require`s still bind.
    `beneath` holds the statement that it took the place of.
    """

    statements: dict[Key, st.Statement] = field(default_factory=dict)
    scopes: dict[Key, tuple[st.Clause, ...]] = field(default_factory=dict)
    beneath: dict[st.Statement, st.Statement] = field(default_factory=dict)
    bounds: list[st.Bound] = field(default_factory=list)
    spellings: list[st.Spelling] = field(default_factory=list)
    kept: dict[str, st.Keep] = field(default_factory=dict)
    renumberings: list[tuple[str, frozenset[str], dict[str, str]]] = field(default_factory=list)
    # The layers whose clause numbers a later one may renumber or remove: all but the parts.
    numbered: list[str] = field(default_factory=list)

    def add_layer(self, layer: Layer, statements: Sequence[st.Statement]) -> None:
        name, own_parts = layer.name, {plain(part) for header in layer.headers for part in header.includes}
        replaced = {key_of(statement) for statement in statements if statement.replaces}
        for removal in statements:
            if isinstance(removal, st.Remove):
                self._remove(removal, replaced, own_parts)
        below, own = set(self.statements), dict[Key, st.Statement]()
        for statement in statements:
            if isinstance(statement, st.Definition | st.Function | st.Check | st.Assertion):
                self._define(statement, below, own)
        for statement in statements:
            if isinstance(statement, st.Bound):
                self.bounds.append(statement)
            elif isinstance(statement, st.Spelling):
                self.spellings.append(statement)
            elif isinstance(statement, st.Keep):
                self.kept[statement.name] = statement
        numbers = {one.name: one.new for one in statements if isinstance(one, st.Renumber)}
        if numbers:
            self.renumberings.append((name, frozenset(self.numbered), numbers))
        if layer.kind != "part":
            self.numbered.append(name)

    def _define(self, statement: st.Statement, below: set[Key], own: dict[Key, st.Statement]) -> None:
        key, name = key_of(statement), statement.name
        if not name or key[0] == "jump":
            key = (key[0], f"{len(self.numbered)}.{len(below)}.{len(own)}")
        earlier = own.get(key) or self.statements.get(key)
        if earlier and (key in own or not statement.replaces):
            hint = "" if key in own else "; write `replace` to change it"
            raise rule_error(statement.span, f"{name} is defined twice, first at {earlier.span.place}{hint}")
        if statement.replaces:
            if not earlier:
                hint = suggestion(name, self._names(key[0]))
                raise rule_error(statement.span, f"there is no {key[0]} {name} to replace{hint}")
            self.scopes[key] = (*self.scopes.get(key, ()), earlier.clause)
            statement = self._replacement(earlier, statement)
            self.beneath[statement] = earlier
        own[key] = self.statements[key] = statement

    def _replacement(self, old: st.Statement, new: st.Statement) -> st.Statement:
        if type(old) is not type(new):
            raise rule_error(new.span, f"{new.name} is a {st.keyword(old)}, and cannot become a {st.keyword(new)}")
        if isinstance(new, st.Assertion):
            return new
        new = replace(new, description=new.description or old.description)
        if not isinstance(old, st.Definition) or not isinstance(new, st.Definition):
            return new
        if new.kind == "input":
            self.spellings = [spelling for spelling in self.spellings if spelling.name != new.name]
            return new
        kind = new.kind if old.kind == "value" else old.kind
        offer = {"limits": old.limits, "choices": old.choices, "catalogue": old.catalogue}
        return replace(new, kind=kind, unit=new.unit or old.unit, **offer)  # type: ignore[arg-type]

    def _names(self, namespace: str) -> list[str]:
        return [statement.name for key, statement in self.statements.items() if key[0] == namespace]

    def _remove(self, removal: st.Remove, replaced: set[Key], own_parts: set[str]) -> None:
        if removal.kind == "checks":
            keys = [key for key in self.statements if key[0] == "check"]
            keys = [key for key in keys if plain(self.statements[key].clause.layer) not in own_parts]
        elif removal.kind == "clause":
            keys = [key for key, one in self.statements.items() if self._stands_in(one, removal.name)]
            if not keys:
                raise rule_error(removal.span, f"there is nothing in clause {removal.name} to remove")
        else:
            namespace = "value" if removal.kind in ("input", "parameter", "function") else removal.kind
            keys = [(namespace, removal.name)]
            if keys[0] not in self.statements:
                hint = suggestion(removal.name, self._names(namespace))
                raise rule_error(removal.span, f"there is no {namespace} {removal.name} to remove{hint}")
        gone = set(keys) - replaced
        for key in gone:
            del self.statements[key]
            self.scopes.pop(key, None)
        self.bounds = [bound for bound in self.bounds if ("value", bound.name) not in gone]
        self.spellings = [spelling for spelling in self.spellings if ("value", spelling.name) not in gone]
        self.kept = {name: keep for name, keep in self.kept.items() if ("value", name) not in gone}

    def _stands_in(self, statement: st.Statement, number: str) -> bool:
        def within(other: str) -> bool:
            return other == number or other.startswith((number + ".", number + "("))

        clause = statement.clause
        return clause.layer in self.numbered and (within(clause.number) or within(self.cite(clause).clause))

    def cite(self, clause: st.Clause) -> Citation:
        layer, number = clause.layer, clause.number
        for edition, renumbered, numbers in self.renumberings:
            if layer in renumbered:
                # The longest leading part of the number that has a new one.
                ends = [len(number), *(found.start() for found in reversed(list(re.finditer(r"[.(]", number))))]
                end = next((end for end in ends if number[:end] in numbers), None)
                layer, number = edition, number if end is None else numbers[number[:end]] + number[end:]
        return Citation(layer, number, clause.title)

    def cite_ref(self, ref: str, layer: str) -> str:
        """A reference made in `layer`, in the numbers of the edition in force."""
        for _, renumbered, numbers in self.renumberings:
            if ref and layer in renumbered:
                patterns = (new for old, new in numbers.items() if "*" in old and fnmatchcase(ref, old))
                ref = numbers[ref] if ref in numbers else next(patterns, ref)
        return ref


def key_of(statement: st.Statement) -> Key:
    namespace = "value" if isinstance(statement, st.Definition | st.Function) else st.keyword(statement)
    return (namespace, statement.name)
