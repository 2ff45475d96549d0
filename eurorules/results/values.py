"""A frame's floats as the numbers, choices and quantities that users see."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from ..language import syntax as s
from ..language.printer import formula_text
from ..running.frame import Frame
from ..running.inputs import Member
from ..units.numbers import quantity_text

Shown = float | int | str | None


class Values:
    """One member's values by name, in the units of their rules. None where there is no value."""

    def __init__(self, frame: Frame, member: Member) -> None:
        self.frame, self.member = frame, member
        self.program = frame.functions.program

    def unit(self, name: str) -> str:
        return self.program.model.values[name].unit.text

    def __getitem__(self, name: str) -> Shown:
        home = self.program.homes[name]
        number = self.member.given[home] if home in self.member.given else self.frame.value(home)
        value = self.program.model.values[name]
        if number != number:
            return None
        match value.kind.sort:
            case "entry":
                return self.member.entries[home].name
            case "choice":
                return self.program.choices[int(number)]
            case "condition":
                return "yes" if number else "no"
        shown = float(f"{number / value.unit.factor:.15g}")
        return int(shown) if not value.unit.text and shown.is_integer() and abs(shown) < 1e15 else shown

    def text(self, name: str) -> str:
        return quantity_text(self[name], self.unit(name))

    def put_in(self, expr: s.Expr, used: Collection[str]) -> str:
        """The formula with this member's numbers in place of the names that it used."""

        def substitute(name: str) -> str | None:
            value = self[name] if name in used else None
            if self.program.model.values[name].kind.sort == "choice" and value is not None:
                return f'"{value}"'
            return None if value is None else quantity_text(value, self.unit(name))

        return formula_text(expr, substitute)

    def listed(self, *formulas: s.Expr, among: Collection[str] | None = None) -> str:
        """The values that formulas have read so far, such as `D = 168.3 mm, t = 6.3 mm`."""
        nodes = (node for formula in formulas for node in s.descend(formula))
        names = dict.fromkeys(node.name for node in nodes if isinstance(node, s.Name | s.Given))
        homes = self.program.homes
        known = (name for name in names if homes[name] in self.member.given or homes[name] in self.frame)
        known = (name for name in known if among is None or name in among)
        return ", ".join(f"{name} = {self.text(name)}" for name in known if self[name] is not None)


def quantity(magnitude: Any, unit: str) -> Any:
    from ..units.registry import Quantity

    return Quantity(magnitude, unit)
