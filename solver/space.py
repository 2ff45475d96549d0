"""The candidates of a study, as a lattice.

A candidate is a row of indices, one for each variable, or a point: the row of values that they stand for.
A text's value is its place in its list.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eurorules.studies import Coded

from .optimum import Value
from .variables import Variable

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

# A continuous range is so fine a grid. Its values have few enough digits to be typed in again exactly.
_CONTINUOUS_STEPS = 2**26
_DIGITS = 6


class Space:
    def __init__(self, variables: Sequence[Variable]) -> None:
        self.variables = tuple(variables)
        self.names = [variable.name for variable in variables]
        self.shape = tuple(_CONTINUOUS_STEPS + 1 if one.continuous else one.count for one in variables)
        self.continuous = [axis for axis, variable in enumerate(variables) if variable.continuous]
        self.size = math.prod(count for axis, count in enumerate(self.shape) if axis not in self.continuous)
        self._values = [np.array(one.options() if one.numeric else range(one.count), float) for one in variables]

    def points(self, indices: Indices) -> Floats:
        points = np.empty(indices.shape, order="F")
        for axis, variable in enumerate(self.variables):
            column = indices[:, axis]
            points[:, axis] = _rounded(variable, column) if variable.continuous else self._values[axis].take(column)
        return points

    def nearest(self, axis: int, values: Floats) -> Indices:
        """The indices of values on a continuous axis."""
        variable = self.variables[axis]
        shares = np.clip((values - variable.lowest) / (variable.highest - variable.lowest), 0, 1)
        return np.asarray(np.rint(shares * _CONTINUOUS_STEPS), np.int64)

    def lattice(self, strides: Sequence[int], chunk: int) -> Iterator[Indices]:
        """Every so many candidates along each axis, with both its ends, a chunk at a time."""
        axes = [np.unique(np.r_[0:count:stride, count - 1]) for count, stride in zip(self.shape, strides, strict=True)]
        total = self.count(strides)
        for start in range(0, total, chunk):
            rest = np.arange(start, min(start + chunk, total), dtype=np.int32)
            indices = np.empty((rest.size, len(axes)), np.int64, order="F")
            for axis, picked in reversed(list(enumerate(axes))):
                above = rest // picked.size
                indices[:, axis], rest = picked.take(rest - above * picked.size), above
            yield indices

    def count(self, strides: Sequence[int]) -> int:
        """The size of that lattice."""
        return math.prod(-((1 - count) // stride) + 1 for count, stride in zip(self.shape, strides, strict=True))

    def strides_within(self, most: int, whole: Sequence[int] = ()) -> list[int]:
        """The finest lattice of about `most` candidates. It keeps every text, and every value on the `whole` axes."""
        strides = [1] * len(self.shape)
        axes = [axis for axis, variable in enumerate(self.variables) if variable.numeric and axis not in whole]
        while axes and self.count(strides) > most:
            longest = max(axes, key=lambda axis: (self.shape[axis] - 1) / strides[axis])
            if self.shape[longest] - 1 <= strides[longest]:
                break
            strides[longest] *= 2
        return strides

    def columns(self, points: Floats) -> dict[str, Any]:
        """The points as inputs of the array path."""
        return {
            variable.name: variable.given(column) if variable.numeric else texts_at(variable, column)
            for variable, column in zip(self.variables, points.T, strict=True)
        }

    def given(self, point: Floats) -> dict[str, Any]:
        """One point as inputs of the plain member check."""
        return {variable.name: variable.given(value) for variable, value in self._typed(point)}

    def shown(self, point: Floats) -> dict[str, Value]:
        return {variable.name: variable.shown(value) for variable, value in self._typed(point)}

    def _typed(self, point: Floats) -> Iterator[tuple[Variable, Any]]:
        for variable, value in zip(self.variables, point.tolist(), strict=True):
            yield variable, value if variable.numeric else variable.listed[int(value)]


def texts_at(variable: Variable, places: Floats) -> Any:
    return Coded(places.astype(np.int32), variable.listed)


def _rounded(variable: Variable, indices: Indices) -> Floats:
    factor, width = variable.about.factor, variable.highest - variable.lowest
    values = (variable.lowest + indices * (width / _CONTINUOUS_STEPS)) / factor
    sizes = np.clip(np.abs(values), 1e-6 * width / factor, 100 * width / factor)
    scales = 10.0 ** (_DIGITS - 1 - np.floor(np.log10(sizes)))
    values = np.clip(np.rint(values * scales) / scales * factor, variable.lowest, variable.highest)
    values[indices == 0], values[indices == _CONTINUOUS_STEPS] = variable.lowest, variable.highest
    return np.asarray(values + 0.0)
