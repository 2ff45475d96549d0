"""Recording the numpy calls that some rows lead to, and replaying them on chunk after chunk.

A replay writes into a few buffers that stay in the processor's cache, and has no Python between its calls. Wherever
the runtime skipped work because a condition held in all rows or in none, the tape tests that again, and stops at the
first row that shows otherwise. It is then recorded anew with that row among the others.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import NDArray

from .scalar import NAN


class Surprise(Exception):
    """A row of the chunk takes a branch that the tape does not hold."""

    def __init__(self, row: int) -> None:
        self.row = row


class _Step(NamedTuple):
    """`function(*operands, result)`, or without the result if it only tests."""

    function: Any
    operands: tuple[Any, ...]
    result: Recorded | None


class Recorded(NDArrayOperatorsMixin):
    """Stands in for an array while a tape is made. `sample` holds its values in the rows being recorded."""

    def __init__(self, tape: Tape, sample: NDArray[Any]) -> None:
        self.tape, self.sample, self.size = tape, sample, sample.size

    def __array_ufunc__(self, ufunc: Any, method: str, *operands: Any, out: Any = None) -> Any:
        # An operation in place gives a new value here too, which Python then binds to the old name.
        return self.tape.record(ufunc, ufunc, operands) if method == "__call__" else NotImplemented

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        if function is np.count_nonzero:
            count = np.count_nonzero(self.sample)
            if count in (0, self.size):
                self.tape.steps.append(_Step(_expect_all if count else _expect_none, (self,), None))
            return count
        if function is np.where:
            return self.tape.record(np.where, np.where, arguments)
        if function is np.interp:
            interpolate = partial(np.interp, xp=arguments[1], fp=arguments[2])
            return self.tape.record(interpolate, lambda x, out: np.copyto(out, interpolate(x)), (self,))
        return NotImplemented

    def pick_from(self, table: NDArray[Any]) -> Recorded:
        return self.tape.record(table.take, lambda index, out: table.take(index, None, out, "clip"), (self,))


def _expect_all(mask: NDArray[np.bool_]) -> None:
    if np.count_nonzero(mask) < mask.size:
        raise Surprise(int(mask.argmin()))


def _expect_none(mask: NDArray[np.bool_]) -> None:
    if np.count_nonzero(mask):
        raise Surprise(int(mask.argmax()))


class Tape:
    def __init__(self, rows: NDArray[np.intp]) -> None:
        self.rows = rows
        self.steps: list[_Step] = []
        self.columns: list[tuple[NDArray[Any], Recorded]] = []

    def column(self, values: NDArray[Any], dtype: type) -> Recorded:
        """An input, with a value for every row of the batch."""
        self.columns.append((values, Recorded(self, values[self.rows].astype(dtype))))
        return self.columns[-1][1]

    def record(self, now: Any, later: Any, operands: Sequence[Any]) -> Recorded:
        samples = [operand.sample if type(operand) is Recorded else operand for operand in operands]
        try:
            sample = now(*samples)
        except FloatingPointError:
            with np.errstate(all="ignore"):
                sample = now(*samples)
            sample[np.isinf(sample)] = NAN
        result = Recorded(self, sample)
        self.steps.append(_Step(later, tuple(operands), result))
        return result


class Player:
    """A tape with buffers of its own. After `play`, `outputs` hold the chunk's results."""

    def __init__(self, tape: Tape, outputs: Sequence[Any], length: int) -> None:
        self.length = length
        self._calls: list[tuple[Callable[..., Any], tuple[Any, ...]]] = []
        self._free: dict[Any, list[NDArray[Any]]] = {}
        self._filled: dict[float, NDArray[Any]] = {}
        kept = {id(output) for output in outputs}
        steps: list[tuple[_Step, list[Recorded]]] = []
        # Backwards, to drop what nothing reads and to find each value's last reader.
        for step in reversed(tape.steps):
            if step.result is None or id(step.result) in kept:
                last_read = {id(one): one for one in step.operands if type(one) is Recorded and id(one) not in kept}
                kept.update(last_read)
                steps.append((step, list(last_read.values())))
        buffers = {id(column): self._buffer(column.sample.dtype) for _, column in tape.columns}
        self._columns = [(values, buffers[id(column)]) for values, column in tape.columns]
        for step, finished in reversed(steps):
            operands = [buffers[id(one)] if type(one) is Recorded else one for one in step.operands]
            # A ufunc may write over an operand; other functions get a buffer apart.
            in_place = isinstance(step.function, np.ufunc)
            if in_place:
                self._release(buffers[id(one)] for one in finished)
            if step.result is not None:
                operands.append(buffers.setdefault(id(step.result), self._buffer(step.result.sample.dtype)))
            self._add(step.function, operands)
            if not in_place:
                self._release(buffers[id(one)] for one in finished)
        self.outputs = [buffers[id(output)] if type(output) is Recorded else output for output in outputs]

    def _buffer(self, dtype: Any) -> NDArray[Any]:
        free = self._free.get(np.dtype(dtype))
        return free.pop() if free else np.empty(self.length, dtype)

    def _release(self, buffers: Any) -> None:
        for buffer in buffers:
            self._free.setdefault(buffer.dtype, []).append(buffer)

    def _add(self, function: Any, operands: list[Any]) -> None:
        if function is np.where:
            self._add_blend(*operands)
        elif function in (np.minimum, np.maximum):
            # These have no quick loop for a constant, and want their result named.
            spread = [self._constant(one) if type(one) is float else one for one in operands[:2]]
            self._calls.append((partial(function, *spread, out=operands[2]), ()))
        else:
            self._calls.append((function, tuple(operands)))

    def _constant(self, value: float) -> NDArray[Any]:
        if value not in self._filled:
            self._filled[value] = np.full(self.length, value)
        return self._filled[value]

    def _add_blend(self, mask: NDArray[Any], chosen: Any, other: Any, out: NDArray[Any]) -> None:
        """np.where on the floats' bits, which needs no new array and no branch: other ^ (chosen ^ other) * mask."""
        chosen, other, bits = (np.asarray(one, np.float64).view(np.int64) for one in (chosen, other, out))
        if chosen.ndim or other.ndim:
            self._calls += [(np.bitwise_xor, (chosen, other, bits)), (np.multiply, (bits, mask, bits))]
        else:
            self._calls.append((np.multiply, (chosen ^ other, mask, bits)))
        self._calls.append((np.bitwise_xor, (bits, other, bits)))

    def play(self, start: int) -> None:
        """Computes the rows from `start` on. It must run inside `floating_point_traps()`. Raises Surprise."""
        for values, buffer in self._columns:
            buffer[:] = values[start : start + self.length]
        for function, operands in self._calls:
            try:
                function(*operands)
            except FloatingPointError:
                result = operands[-1]
                result[np.isinf(result)] = NAN
