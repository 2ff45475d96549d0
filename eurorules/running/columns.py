"""Inputs that hold a value for each row: lists, arrays, series and quantities of arrays."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..units.unit import NO_UNIT
from .inputs import Field, InBaseUnits, is_quantity, single_value
from .scalar import NAN

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]


class ArrayInBaseUnits(np.ndarray[Any, np.dtype[np.float64]]):
    """Values that are in N and mm already."""


class Numbers(NamedTuple):
    """Values in N and mm, NaN where none is given. `refused` marks the rows whose value is bad input."""

    values: Floats
    has_gaps: bool
    refused: Mask | None

    def raw(self, row: int) -> object:
        value = self.values[row]
        return InBaseUnits(value) if value == value or (self.refused is not None and self.refused[row]) else None


class Coded(NamedTuple):
    """Each row's index into the distinct things that were typed."""

    codes: NDArray[Any]
    distinct: Sequence[object]

    def raw(self, row: int) -> object:
        found: object = self.distinct[self.codes[row]]
        return found


def shape_of(raw: Any) -> tuple[int, ...]:
    if isinstance(raw, Numbers | Coded):
        return tuple(raw[0].shape)
    if isinstance(raw, list | tuple):
        return np.array(raw, dtype=object).shape if raw and isinstance(raw[0], list | tuple) else (len(raw),)
    if isinstance(raw, range):
        return (len(raw),)
    return tuple(getattr(raw._magnitude if is_quantity(raw) else raw, "shape", ()))


def read_column(field: Field, raw: Any, shape: tuple[int, ...]) -> Numbers | Coded:
    """The input, spread to `shape` and flattened. None or a masked element means that it is not given."""
    if isinstance(raw, Numbers | Coded):  # read already, as a schedule's columns are
        return raw
    if isinstance(raw, ArrayInBaseUnits) and field.sort == "number":
        return _numbers(field, np.broadcast_to(np.asarray(raw), shape).reshape(-1), 1.0, None)
    if isinstance(raw, list | tuple | range):
        if shape_of(raw) == shape and len(shape) == 1:
            return _coded(raw)
        raw = np.array(raw, dtype=object)
    if is_quantity(raw) and field.sort != "number":
        raise field.refuse(raw, f"expected {field.value.kind.called}, with no unit")
    factor = field.quantity_factor(raw) if is_quantity(raw) else None
    array = raw if factor is None else raw._magnitude
    if hasattr(array, "cat"):  # a pandas series of categories
        codes = np.broadcast_to(array.cat.codes.to_numpy(), shape).ravel()
        # A number that pandas has lost is NaN, as in any other series, and not a default.
        distinct = [*array.cat.categories.tolist(), NAN if field.sort == "number" else None]
        return Coded(np.where(codes < 0, len(distinct) - 1, codes), distinct)
    absent = np.broadcast_to(np.ma.getmaskarray(array), shape).ravel() if isinstance(array, np.ma.MaskedArray) else None
    data = np.broadcast_to(np.asarray(array), shape).reshape(-1)
    if field.sort == "number" and (factor is not None or data.dtype.kind in "fiu"):
        return _numbers(field, data, field.factor(NO_UNIT, "[…]") if factor is None else factor, absent)
    coded = _coded_text(data) if data.dtype.kind == "U" and data.size > 10_000 else _coded(data.tolist())
    if absent is None:
        return coded
    return Coded(np.where(absent, len(coded.distinct), coded.codes), [*coded.distinct, None])


def _numbers(field: Field, data: NDArray[Any], factor: float, absent: Mask | None) -> Numbers:
    try:
        with np.errstate(all="ignore"):
            values = np.multiply(data, factor, dtype=np.float64, casting="unsafe" if data.dtype == object else "safe")
    except (TypeError, ValueError):
        raise field.refuse("[…]", "expected an array of real numbers") from None
    # NaN is refused, not taken as absent: a force lost upstream must not become a default of zero.
    refused = None
    if values.size and not (field.lowest <= values.min() and values.max() <= field.highest):
        refused = ~((values >= field.lowest) & (values <= field.highest))
    if absent is None or not absent.any():
        return Numbers(values, False, refused)
    values[absent] = NAN
    return Numbers(values, True, None if refused is None else refused & ~absent)


def _coded(items: Sequence[Any]) -> Coded:
    if items and is_quantity(items[0]):  # quantities are slow to hash, and seldom repeat
        return Coded(np.arange(len(items)), list(items))
    index: dict[Any, int] = defaultdict(itertools.count().__next__)
    try:
        codes = np.fromiter(map(index.__getitem__, items), np.int32, len(items))
    except TypeError:
        raise InputError("the rows of an input must be single values, and its lists of equal length") from None
    return Coded(codes, list(index))


def _coded_text(texts: NDArray[Any]) -> Coded:
    """Finds the distinct texts by their hashes, which is several times faster than making Python strings."""
    letters = np.ascontiguousarray(texts).view(np.uint32).reshape(texts.size, -1)
    weights = np.random.default_rng(0).integers(1, 2**32, letters.shape[1], dtype=np.uint32) | np.uint32(1)
    buckets = (letters @ weights) >> np.uint32(10)
    # Each bucket is represented by one of its rows. Rows that differ from theirs are then coded apart.
    representative = np.full(1 << 22, -1, np.int32)
    representative[buckets] = np.arange(texts.size, dtype=np.int32)
    used = np.flatnonzero(representative >= 0)
    distinct = texts[representative[used]]
    representative[used] = np.arange(used.size, dtype=np.int32)
    codes = representative.take(buckets)
    table, step = distinct.view(np.uint32).reshape(used.size, -1), 1 << 13
    others = np.zeros(0, np.intp)
    for at in range(0, texts.size, step):
        if (differs := table.take(codes[at : at + step], axis=0) != letters[at : at + step]).any():
            others = np.append(others, at + np.flatnonzero(differs.any(axis=1)))
    apart = _coded(texts[others].tolist())
    codes[others] = apart.codes + used.size
    return Coded(codes, [*distinct.tolist(), *apart.distinct])


def read_distinct(field: Field, coded: Coded) -> tuple[dict[int, Floats], dict[int, Floats], Mask]:
    """For each distinct thing typed: the field's own value, those from a catalogue by slot, and whether it is bad."""
    count = len(coded.distinct)
    own, refused = np.full(count, NAN), np.zeros(count, bool)
    supplied: dict[int, Floats] = {}
    for index, raw in enumerate(map(single_value, coded.distinct)):
        try:
            if raw is not None and field.sort == "entry":
                for slot, value in field.entry(raw).given.items():
                    if slot not in supplied:
                        supplied[slot] = np.full(count, NAN)
                    supplied[slot][index] = value
                own[index] = 1.0
            elif raw is not None:
                own[index] = field.read(raw)
        except InputError:
            refused[index] = True
    return {field.slot: own}, supplied, refused
