"""The values of one member, or of some rows, each computed when it is first needed."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..compiling.codegen import Functions
from .scalar import NAN


class Frame(dict[int, Any]):
    """Values by slot. `given` holds the member's own, by home slot."""

    def __init__(self, functions: Functions, given: Mapping[int, Any]) -> None:
        self.functions, self.given = functions, given

    def __missing__(self, slot: int) -> Any:
        value = self[slot] = self.functions[slot](self)
        return value

    def value(self, slot: int) -> Any:
        """As indexing, but also for a chain of rules too long for Python's stack."""
        try:
            return self[slot]
        except RecursionError:
            return [self[earlier] for earlier in range(slot + 1)][-1]

    def is_given(self, slot: int) -> Any:
        return slot in self.given

    def stated(self, slot: int) -> Any:
        return self.given.get(slot, NAN)
