"""A program made ready to run."""

from __future__ import annotations

from functools import cached_property, lru_cache

from ..compiling.codegen import Functions
from ..compiling.program import Program
from . import scalar
from .inputs import Door


class Engine:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.door = Door(program)
        self.scalar_functions = Functions(program, scalar)

    @cached_property
    def array_functions(self) -> Functions:
        from . import arrays

        return Functions(self.program, arrays)

    def __reduce__(self) -> tuple[type[Engine], tuple[Program]]:
        return Engine, (self.program,)


@lru_cache(maxsize=64)
def engine_of(program: Program) -> Engine:
    return Engine(program)
