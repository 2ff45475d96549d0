"""A linked rulebook: every statement in force, with its names resolved and its dimensions known."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..language import statements as st
from ..units.kinds import Kind
from ..units.unit import Unit
from .layers import Citation, Key


@dataclass(eq=False)
class Value:
    """A name that a member can give, or the rules compute."""

    definition: st.Definition
    kind: Kind
    unit: Unit
    limits: tuple[st.Limit, ...] = ()
    spellings: tuple[st.Spelling, ...] = ()


@dataclass(eq=False)
class Model:
    """`statements` have their functions written out; `written` holds the same keys as the files have them.

    `values` come each after those that it uses. `scopes` gives the clauses whose `require`s and `note`s
    bind a value or check, and for a `require` or `note` the one clause that it speaks for.
    `set_aside` holds the properties, jumps and samples that a later layer has left without meaning.
    `directives` are the `bound`s and `read`s.
    """

    code: str
    annex: str
    layers: tuple[str, ...]
    annex_layers: tuple[str, ...]
    statements: dict[Key, st.Statement]
    written: dict[Key, st.Statement]
    values: dict[str, Value]
    scopes: dict[st.Statement, tuple[st.Clause, ...]]
    citations: dict[st.Clause, Citation]
    kept: dict[str, st.Keep]
    set_aside: tuple[st.Statement, ...] = ()
    directives: tuple[st.Statement, ...] = ()

    @property
    def checks(self) -> list[st.Check]:
        return sorted((one for one in self.statements.values() if isinstance(one, st.Check)), key=self.place)

    @property
    def added_layers(self) -> list[str]:
        """The layers on top of the code and its annex."""
        return [name for name in self.layers[self.layers.index(self.code) + 1 :] if name not in self.annex_layers]

    def place(self, statement: st.Statement) -> tuple[Any, ...]:
        """Sorts statements by clause: the code's own first, then those of other layers."""
        citation = self.cite(statement)
        return (citation.layer != self.code, self.layers.index(citation.layer), citation.sort_key())

    def assertions(self, kind: str) -> list[st.Assertion]:
        return [one for one in self.statements.values() if isinstance(one, st.Assertion) and one.kind == kind]

    def cite(self, statement: st.Statement) -> Citation:
        return self.citations[statement.clause]

    def is_open_choice(self, definition: st.Definition) -> bool:
        """Whether an annex is in force that says nothing of this national choice."""
        return (
            definition.kind == "parameter"
            and bool(self.annex_layers)
            and definition.name not in self.kept
            and self.layers.index(definition.clause.layer) < self.layers.index(self.annex_layers[0])
        )
