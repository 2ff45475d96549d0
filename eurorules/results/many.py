"""The results for many members."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..compiling.program import NOT_APPLICABLE
from ..errors import InputError
from ..running import arrays
from ..running.batch import Batch, RowFrame
from ..running.engine import Engine
from ..running.verdicts import BAD_INPUT, Verdicts
from .result import Result
from .values import quantity

_VERDICTS = np.array(["pass", "fail", "bad input", "outside scope"], dtype=object)


class Results:
    """Arrays with an element for each member, computed when they are first asked for.

    `results[name]` is any value of the rulebook, NaN (or None for a choice) in rows where it has none.
    `results[row]` is one member's whole result.
    """

    def __init__(self, engine: Engine, inputs: Mapping[str, object]) -> None:
        self._engine = engine
        self._batch = Batch(engine.door, engine.array_functions, inputs)

    @cached_property
    def _verdicts(self) -> Verdicts:
        return Verdicts(self._batch, self._engine.array_plan(self._batch.signature, self._batch.size))

    def _shaped(self, values: NDArray[Any]) -> NDArray[Any]:
        return values.reshape(self._batch.shape)

    @property
    def status(self) -> NDArray[np.int8]:
        """The verdicts as exit statuses: 0 pass, 1 fail, 2 bad input, 3 outside scope."""
        return self._shaped(self._verdicts.status)

    @cached_property
    def verdict(self) -> NDArray[Any]:
        return self._shaped(_VERDICTS[self._verdicts.status])

    @property
    def utilisation(self) -> NDArray[np.float64]:
        return self._shaped(self._verdicts.utilisation)

    @cached_property
    def governing(self) -> NDArray[Any]:
        program = self._engine.program
        names = np.array([*(program.nodes[slot].statement.name for slot in program.checks), None], dtype=object)
        return self._shaped(names[self._verdicts.governing])

    @cached_property
    def checks(self) -> dict[str, NDArray[np.float64]]:
        """The utilisations of each check that applies to some row.

        NaN where it is outside scope, infinity where it fails outright, and minus infinity where it does not apply.
        """
        batch, program = self._batch, self._engine.program
        found: dict[int, NDArray[np.float64]] = {}
        with arrays.floating_point_traps():
            for rows in batch.chunks():
                frame = RowFrame(batch, rows)
                for slot in program.checks:
                    value = frame.value(slot)
                    if arrays.any_row(value != NOT_APPLICABLE):
                        if slot not in found:
                            found[slot] = np.full(batch.size, NOT_APPLICABLE)
                        found[slot][rows] = value
        for values in found.values():
            values[batch.refused] = np.nan
        return {
            program.nodes[slot].statement.name: self._shaped(found[slot]) for slot in program.checks if slot in found
        }

    def __len__(self) -> int:
        return self._batch.size

    def __iter__(self) -> Iterator[Result]:
        return map(self._row, range(len(self)))

    def __getitem__(self, key: str | int | tuple[int, ...]) -> Any:
        if isinstance(key, str):
            return self._named(key)
        shape = self._batch.shape if isinstance(key, tuple) else (len(self),)
        indices = list(map(operator.index, key if isinstance(key, tuple) else [key]))
        if len(indices) != len(shape) or not all(-size <= at < size for at, size in zip(indices, shape, strict=True)):
            raise IndexError(f"there is no member {key} among {' x '.join(map(str, shape))}")
        return self._row(int(np.ravel_multi_index(indices, shape, mode="wrap")))

    def _row(self, row: int) -> Result:
        return Result(self._engine, self._batch.row(row))

    def _named(self, name: str) -> Any:
        field, batch, program = self._engine.door.field(name), self._batch, self._engine.program
        if field.sort == "entry":
            typed = (batch.row(row).get(name) if not batch.refused[row] else None for row in range(batch.size))
            return self._shaped(np.array([raw and field.entry(raw).name for raw in typed], dtype=object))
        values = batch.values(program.slots[name])
        if field.sort == "number":
            values /= field.value.unit.factor
            return quantity(self._shaped(values), field.value.unit.text)
        texts = np.array([*(program.choices if field.sort == "choice" else ["no", "yes"]), None], dtype=object)
        return self._shaped(texts[np.nan_to_num(values, nan=-1).astype(np.intp)])

    def _raise_first_bad_row(self) -> None:
        bad = np.flatnonzero(self._verdicts.status == BAD_INPUT)
        if bad.size:
            others = f" (and {bad.size - 1:,} more)" if bad.size > 1 else ""
            try:
                self._row(int(bad[0]))
            except InputError as error:
                raise InputError(f"row {bad[0]}{others}: {error}", error.names) from None
            raise InputError(f"row {bad[0]}{others}: bad input")

    def __repr__(self) -> str:
        counts = np.bincount(self._verdicts.status, minlength=len(_VERDICTS))
        return f"Results({', '.join(f'{n} {verdict}' for n, verdict in zip(counts, _VERDICTS, strict=True) if n)})"

    def __bool__(self) -> bool:
        raise TypeError('results are neither true nor false; ask whether (results.verdict == "pass").all()')
