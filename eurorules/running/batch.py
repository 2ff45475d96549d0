"""Many members, computed a chunk of rows at a time.

Rows with the same names and choices form a group. Whatever depends on those alone is computed once for each group.
"""

from __future__ import annotations

import math
import threading
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..compiling.codegen import Functions
from ..errors import InputError
from . import arrays
from .columns import Coded, Floats, Mask, Numbers, read_column, read_distinct, shape_of
from .frame import Frame
from .inputs import Door
from .scalar import NAN

CHUNK = 16_384
_MOST_GROUPS = 20_000


def _uniform(values: Any) -> Any:
    """A plain float, if every element is the same."""
    if type(values) is float:
        return values
    first = float(values[0])
    return first if (values == first).all() or (first != first and np.isnan(values).all()) else values


def _presence(values: Any) -> arrays.Condition:
    if type(values) is float:
        return values == values
    present = values == values
    return arrays.condition(present, ~present)


class _GroupFrame(Frame):
    def __missing__(self, slot: int) -> Any:
        value = self[slot] = _uniform(self.functions[slot](self))
        return value

    def is_given(self, slot: int) -> Any:
        return slot in self.given and _presence(self.given[slot])


class RowFrame(Frame):
    """The values of some rows of a batch."""

    def __init__(self, batch: Batch, rows: slice | NDArray[np.intp]) -> None:
        super().__init__(batch.functions, {})
        self.batch, self.rows = batch, rows
        self._groups = None if batch.group_of_row is None else batch.group_of_row[rows].astype(np.intp)
        self._stated: dict[int, Any] = {}

    def _spread(self, values: Any) -> Any:
        return values if type(values) is float else values.take(self._groups, mode="clip")

    def __missing__(self, slot: int) -> Any:
        batch = self.batch
        value = self[slot] = self.functions[slot](self) if batch.varies[slot] else self._spread(batch.of_groups(slot))
        return value

    def is_given(self, slot: int) -> Any:
        column = self.batch.numbers.get(slot)
        if column is None:
            return slot in self.batch.groups.given and _presence(self.stated(slot))
        return _presence(self.stated(slot)) if column.has_gaps else True

    def stated(self, slot: int) -> Any:
        if slot not in self._stated:
            column = self.batch.numbers.get(slot)
            if column is None:
                values = self._spread(self.batch.groups.stated(slot))
            else:
                values = column.values[self.rows]
                if column.has_gaps and slot in self.batch.groups.given:
                    values = np.where(values == values, values, self._spread(self.batch.groups.stated(slot)))
            self._stated[slot] = values
        return self._stated[slot]


class Batch:
    """`refused` marks the rows in which some value is bad input. A bad value that all rows share is raised."""

    def __init__(self, door: Door, functions: Functions, inputs: Mapping[str, object]) -> None:
        self.functions, self.program = functions, door.program
        shapes = {door.field(name).name: shape_of(raw) for name, raw in inputs.items()}
        self.shape = _common_shape(shapes)
        self.size = math.prod(self.shape)
        self.order = list(inputs)
        self.shared = {name: raw for name, raw in inputs.items() if not shapes[name]}
        self.columns = {n: read_column(door.field(n), raw, self.shape) for n, raw in inputs.items() if shapes[n]}
        self.refused: Mask = np.zeros(self.size, bool)
        self.numbers: dict[int, Numbers] = {}
        grouping: dict[str, Coded] = {}
        for name, column in self.columns.items():
            field = door.field(name)
            if isinstance(column, Coded) and field.sort != "number":
                grouping[name] = column
                continue
            if isinstance(column, Coded):
                own, _, refused = read_distinct(field, column)
                values = own[field.slot]
                column = Numbers(values[column.codes], bool(np.isnan(values).any()), refused[column.codes])
            self.numbers[field.slot] = column
            if column.refused is not None:
                self.refused |= column.refused
        self._group(door, grouping)
        self._lock = threading.RLock()

    def _group(self, door: Door, grouping: dict[str, Coded]) -> None:
        shared = door.member(self.shared)
        supplied: dict[int, Any] = {slot: value for slot, value in shared.given.items() if slot not in shared.own}
        own: dict[int, Any] = dict(shared.own)
        self.group_of_row, members = _groups(list(grouping.values())) if self.size else (None, np.zeros(0, np.intp))
        for name, column in grouping.items() if self.size else ():
            own_values, supplied_values, refused = read_distinct(door.field(name), column)
            codes = column.codes[members]
            own |= {slot: values[codes] for slot, values in own_values.items()}
            supplied |= {slot: values[codes] for slot, values in supplied_values.items()}
            if refused.any():
                self.refused |= refused[column.codes]
        for slot, values in own.items():
            gaps = slot in supplied and type(values) is not float
            supplied[slot] = np.where(values == values, values, supplied[slot]) if gaps else values
        self.groups = _GroupFrame(self.functions, {slot: _uniform(values) for slot, values in supplied.items()})

        varying = set(self.numbers)
        if members.size > _MOST_GROUPS:
            varying |= {slot for slot, values in self.groups.given.items() if type(values) is not float}
        self.varies: list[bool] = []
        for node in self.program.nodes:
            self.varies.append(not varying.isdisjoint(node.asks) or any(map(self.varies.__getitem__, node.uses)))

    def of_groups(self, slot: int) -> Any:
        if slot in self.groups:
            return self.groups[slot]
        with self._lock:
            return self.groups[slot]

    def chunks(self) -> Iterator[slice]:
        return (slice(start, min(start + CHUNK, self.size)) for start in range(0, self.size, CHUNK))

    def values(self, slot: int) -> Floats:
        """One slot's value in every row; NaN where it has none."""
        values = np.empty(self.size)
        with arrays.floating_point_traps():
            for rows in self.chunks():
                values[rows] = RowFrame(self, rows).value(slot)
        values[self.refused] = NAN
        return values

    def row(self, row: int) -> dict[str, object]:
        """One row's inputs, as one member's."""
        return {name: self.shared[name] if name in self.shared else self.columns[name].raw(row) for name in self.order}


def _common_shape(shapes: dict[str, tuple[int, ...]]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*shapes.values()) or (1,)
    except ValueError:
        arrays_given = {name: shape for name, shape in shapes.items() if shape}
        sizes = ", ".join(f"{name} has {' x '.join(map(str, shape))}" for name, shape in arrays_given.items())
        raise InputError(f"the arrays differ in length: {sizes}", arrays_given) from None


def _groups(columns: list[Coded]) -> tuple[NDArray[Any] | None, NDArray[np.intp]]:
    """Each row's group, and one row of each group."""
    if not columns:
        return None, np.zeros(1, np.intp)
    groups, count = columns[0].codes, len(columns[0].distinct)
    for column in columns[1:]:
        keys, span = groups.astype(np.int64) * len(column.distinct) + column.codes, count * len(column.distinct)
        if span <= max(4 * keys.size, 1 << 16):
            present = np.zeros(span, bool)
            present[keys] = True
            groups, count = (np.cumsum(present, dtype=np.int32) - 1)[keys], int(np.count_nonzero(present))
        else:
            distinct, groups = np.unique(keys, return_inverse=True)
            count = distinct.size
    members = np.zeros(count, np.intp)
    members[groups] = np.arange(groups.size)
    return groups, members
