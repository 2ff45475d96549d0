"""A program made ready to run."""

from __future__ import annotations

from functools import cached_property, lru_cache

from ..compiling.codegen import Functions
from ..compiling.program import Program
from . import scalar
from .inputs import Door
from .shortcut import Shortcut
from .specialising import Signature, Specialised, specialise

_MOST_PLANS = 200
# What a call costs however few its rows, and what specialising costs, each as that many rows of general code.
_ROWS_PER_CALL = 5_000
_ROWS_PER_PLAN = 100_000


class Engine:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.door = Door(program)
        self.scalar_functions = Functions(program, scalar)
        self._shortcuts: dict[tuple[str, ...], Shortcut] = {}
        self._plans: dict[Signature, tuple[Specialised, Functions] | int] = {}

    def shortcut(self, names: tuple[str, ...]) -> Shortcut:
        """Raises InputError for an unknown name."""
        shortcut = self._shortcuts.get(names)
        if shortcut is None:
            if len(self._shortcuts) > _MOST_PLANS:
                self._shortcuts.clear()
            shortcut = self._shortcuts[names] = Shortcut(self.door, names)
        return shortcut

    def array_plan(self, signature: Signature, rows: int) -> tuple[Specialised, Functions] | None:
        """Specialised code for a batch, once batches like it have cost about as much as specialising does."""
        plan = self._plans.get(signature, 0)
        if isinstance(plan, int):
            if len(self._plans) > _MOST_PLANS:
                self._plans.clear()
            plan += rows + _ROWS_PER_CALL
            if plan > _ROWS_PER_PLAN:
                specialised = specialise(self.program, signature)
                plan = (specialised, Functions(self.program, self.array_functions.runtime, specialised.codes))
            self._plans[signature] = plan
        return None if isinstance(plan, int) else plan

    @cached_property
    def array_functions(self) -> Functions:
        from . import arrays

        return Functions(self.program, arrays)

    def __reduce__(self) -> tuple[type[Engine], tuple[Program]]:
        return Engine, (self.program,)


@lru_cache(maxsize=64)
def engine_of(program: Program) -> Engine:
    return Engine(program)
