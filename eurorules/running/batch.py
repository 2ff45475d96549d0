"""Many members, computed a chunk of rows at a time.

Rows with the same names and choices form a group. Whatever depends on those alone is computed once for each group.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..compiling.codegen import Functions
from ..compiling.program import Program
from ..errors import InputError
from . import arrays
from .columns import Coded, Floats, Mask, Numbers, read_column, read_distinct, shape_of
from .frame import Frame
from .inputs import Door
from .scalar import NAN
from .specialising import GROUP, ROW, Signature, Specialised
from .tape import Tape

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
    """The values of each group. `varies` tells the slots that differ within a group, and so are not for here."""

    def __init__(self, functions: Functions, given: Mapping[int, Any], varies: list[bool]) -> None:
        super().__init__(functions, given)
        self.varies = varies

    def __missing__(self, slot: int) -> Any:
        value = self.functions[slot](self)
        value = self[slot] = _uniform(value) if type(value) is np.ndarray else value
        return value

    def is_given(self, slot: int) -> Any:
        return slot in self.given and _presence(self.given[slot])


class RowFrame(Frame):
    """The values of some rows of a batch: by the program's slots, or by those of the `groups` of specialised code."""

    def __init__(self, batch: Batch, rows: slice | NDArray[np.intp] | Tape, groups: _GroupFrame | None = None) -> None:
        self.groups = batch.groups if groups is None else groups
        super().__init__(self.groups.functions, {})
        self.batch, self.rows = batch, rows
        self._group_of_row = None if batch.group_of_row is None else self._own(batch.group_of_row, np.intp)
        self._stated: dict[int, Any] = {}

    def _own(self, column: NDArray[Any], dtype: type) -> Any:
        if isinstance(self.rows, Tape):
            return self.rows.column(column, dtype)
        return column[self.rows].astype(dtype, copy=False)

    def _spread(self, values: Any) -> Any:
        if type(values) is np.ndarray:
            groups: Any = self._group_of_row
            return groups.pick_from(values) if isinstance(self.rows, Tape) else values.take(groups, mode="clip")
        if type(values) is not arrays.Mixed:
            return values
        true = self._spread(values.true)
        return arrays.condition(true, ~true if (values.true | values.false).all() else self._spread(values.false))

    def __missing__(self, slot: int) -> Any:
        groups = self.groups
        value = self[slot] = self.functions[slot](self) if groups.varies[slot] else self._spread(groups[slot])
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
                values = self._own(column.values, np.float64)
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
        given = {slot: _uniform(values) for slot, values in supplied.items()}
        given = {slot: values for slot, values in given.items() if type(values) is not float or values == values}

        level = ROW if members.size > _MOST_GROUPS else GROUP
        varying = {s: (level, bool(np.isnan(values).any())) for s, values in given.items() if type(values) is not float}
        varying |= {slot: (ROW, column.has_gaps) for slot, column in self.numbers.items()}
        fixed = tuple((slot, value) for slot, value in given.items() if slot not in varying)
        self.signature = Signature(fixed, tuple((slot, *how) for slot, how in varying.items()))
        by_row = frozenset(slot for slot, (level, _) in varying.items() if level == ROW)
        self.groups = _GroupFrame(self.functions, given, _varying_slots(self.program, by_row))

    def specialised_groups(self, specialised: Specialised, functions: Functions) -> _GroupFrame:
        return _GroupFrame(functions, self.groups.given, [level == ROW for level in specialised.levels])

    def chunks(self, length: int = CHUNK) -> Iterator[slice]:
        return (slice(start, min(start + length, self.size)) for start in range(0, self.size, length))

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


@lru_cache(maxsize=64)
def _varying_slots(program: Program, by_row: frozenset[int]) -> list[bool]:
    varies: list[bool] = []
    for node in program.nodes:
        varies.append(not by_row.isdisjoint(node.asks) or any(map(varies.__getitem__, node.uses)))
    return varies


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
