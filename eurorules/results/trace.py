"""The calculation, step by step."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ..errors import printable
from ..language.syntax import Expr
from ..units.numbers import quantity_text, utilisation_text
from .values import Shown


@dataclass(frozen=True)
class Step:
    """One value, check or limit of scope.

    `kind` is `input`, `catalogue`, `default`, `override`, `value`, `parameter`, `check` or `require`.
    `formula` is the case that applied, as written, and `case` says why it did. `unconfirmed` is None for a rule
    that is confirmed, and otherwise says what is in doubt.
    """

    name: str
    kind: str
    description: str
    clause: str
    clause_title: str
    ref: str
    formula: str
    substituted: str
    case: str
    value: Shown
    unit: str
    layer: str
    source: str
    unconfirmed: str | None
    uses: tuple[str, ...]
    # The syntax trees behind `formula` and `case`, for typesetting.
    _expression: Expr | None = field(default=None, repr=False, compare=False)
    _conditions: tuple[Expr, ...] = field(default=(), repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        public = {name: value for name, value in vars(self).items() if not name.startswith("_")}
        return public | {"uses": list(self.uses)}

    @property
    def value_text(self) -> str:
        if self.kind == "check" and not isinstance(self.value, str):
            return utilisation_text(self.value)
        return "no value" if self.value is None else quantity_text(self.value, self.unit)


class Trace(tuple[Step, ...]):
    """Steps, each after those that it uses. Printing it gives the calculation."""

    def __str__(self) -> str:
        from .trace_text import trace_lines

        return "\n".join(map(printable, trace_lines(self)))
