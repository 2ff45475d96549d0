"""Loading a rulebook, and checking members against it."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .compiling.cache import compiled
from .errors import RuleError
from .files.text import read_text
from .language.source import Source
from .linking.library import resolve
from .results.result import Result
from .running.engine import Engine, engine_of
from .running.inputs import is_array

if TYPE_CHECKING:
    from .results.many import Results

FilePath = str | os.PathLike[str]


class Rulebook:
    """A code with its annex and layers, compiled. It can be pickled, and shared between threads."""

    def __init__(self, engine: Engine, sources: Iterable[Source] = ()) -> None:
        self._engine, self._sources = engine, tuple(sources)

    @property
    def code(self) -> str:
        return self._engine.program.model.code

    @property
    def annex(self) -> str:
        return self._engine.program.model.annex

    @property
    def layers(self) -> tuple[str, ...]:
        """The names of all that is in force, lowest first."""
        return self._engine.program.model.layers

    @property
    def hash(self) -> str:
        """The SHA-256 of the rules in force."""
        return self._engine.program.digest

    def check(self, /, **inputs: Any) -> Any:
        """A `Result` for one member or, if any input is an array or a list, `Results`. Raises InputError."""
        figures = self._engine.shortcut(tuple(inputs)).figures(inputs)
        if figures or not any(map(is_array, inputs.values())):
            return Result(self._engine, inputs, figures)
        results = self.check_rows(inputs)
        results._raise_first_bad_row()
        return results

    def check_rows(self, inputs: Mapping[str, Any]) -> Results:
        """As `check` on arrays, but a row with bad input gets the verdict `bad input`, and the others are checked."""
        from .results.many import Results

        return Results(self._engine, inputs)

    def check_schedule(self, frame: Any, /, show: Iterable[str] | str = (), **inputs: Any) -> Any:
        """A copy of a pandas DataFrame, headed as a schedule is, with each row's verdict and the values to `show`.

        `inputs` hold for every row, and win over the frame's. A row may name another `code` or `annex`.
        """
        from .schedules.frames import check_frame

        return check_frame(self, frame, [show] if isinstance(show, str) else list(show), inputs)

    def __repr__(self) -> str:
        return f"Rulebook({' + '.join(self.layers)})"


def load(code: str | None = None, annex: str | None = None, rules: Iterable[FilePath] | FilePath = ()) -> Rulebook:
    """The rulebook of a code (EN 1993-1-1:2005 by default), under an annex and then the user's rule files.

    A rule file that amends nothing is the whole rulebook. Raises InputError or RuleError.
    """
    return load_sources(code, annex, read_sources(rules))


def read_sources(rules: Iterable[FilePath] | FilePath) -> list[Source]:
    paths = [Path(rules)] if isinstance(rules, str | os.PathLike) else list(map(Path, rules or ()))
    distinct = {os.path.realpath(path): path for path in paths}.values()
    return [Source(str(path), read_text(path, RuleError)) for path in distinct]


def load_sources(code: str | None, annex: str | None, sources: list[Source]) -> Rulebook:
    return Rulebook(engine_of(compiled(resolve(code, annex, sources))), sources)
