"""The rows that share a rulebook, checked on the array path."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..results.many import Results
from ..rulebook import Rulebook
from ..running.columns import Coded, Floats, Numbers
from ..running.inputs import Field, InBaseUnits
from ..running.verdicts import BAD_INPUT
from ..units.unit import Dimension
from .header import Column
from .judging import Judged, Texts, judge
from .names import visible
from .numbers import DASHES, DecimalMark, NumberReader, Read, unreadable
from .table import Block, Cell, cell_list, cell_text

# Each different one costs a search for the nearest name.
MOST_UNKNOWN = 2_000

Places = NDArray[np.intp]


class Part(NamedTuple):
    """The results of the rows at these `places` in a block."""

    places: Places
    results: Results
    judged: Judged


class Cells:
    """A block's columns, each read once, however many rulebooks share its rows."""

    def __init__(self, block: Block, decimal: DecimalMark, all_text: bool) -> None:
        self._block, self._decimal, self._all_text = block, decimal, all_text
        self._numbers: dict[tuple[int, Dimension], Read] = {}
        self._coded: dict[int, Coded] = {}
        # By column, the numbers in the unit of its heading.
        self.typed: dict[int, Floats] = {}

    def numbers(self, field: Field, column: Column) -> Read:
        key = column.place, field.value.unit.dimension
        if key not in self._numbers:
            reader = NumberReader(field, column.unit, self._decimal, self._all_text)
            self._numbers[key] = reader.read(self._block.columns[column.place])
            if reader.factor is not None:
                self.typed[column.place] = self._numbers[key].values / reader.factor
        return self._numbers[key]

    def coded(self, index: int, places: Places) -> Coded:
        """The distinct cells at these places."""
        if index not in self._coded:
            self._coded[index] = coded(self._block.columns[index])
        codes, distinct = self._coded[index].codes[places], self._coded[index].distinct
        used = np.bincount(codes) > 0
        return Coded((np.cumsum(used) - 1)[codes], [distinct[code] for code in np.flatnonzero(used).tolist()])


def coded(cells: Sequence[Cell]) -> Coded:
    cells = cell_list(cells)
    index: dict[Cell, int] = defaultdict(count().__next__)
    return Coded(np.fromiter(map(index.__getitem__, cells), np.int32, len(cells)), list(index))


def add_error(texts: Texts, place: int, text: str) -> None:
    texts[place] = f"{texts[place]}; {text}" if texts[place] else text


class Checker:
    """`settings` hold for every row, where the rulebook has their names."""

    def __init__(self, rulebook: Rulebook, columns: Mapping[str, Column], settings: Mapping[str, Any]) -> None:
        self._rulebook, self._columns = rulebook, columns
        self._door = rulebook._engine.door
        self._settings = {name: value for name, value in settings.items() if name in self._door.program.homes}
        self._refused: dict[str, dict[str, str]] = defaultdict(dict)
        try:
            self._door.member(self._settings)
        except InputError as error:
            raise InputError(f"set for every row: {error}", error.names) from None

    def check(self, cells: Cells, places: Places, found: Texts) -> Part:
        """`found` holds the errors that the rows have already."""
        inputs: dict[str, Numbers | Coded] = {}
        settled = found != ""
        for name, column in self._columns.items():
            field = self._door.field(name) if name in self._door.program.homes else None
            values: Numbers | Coded
            if field and field.sort == "number":
                values, faults = _within_bounds(field, cells.numbers(field, column), places)
            else:
                values, faults = self._names(name, field, cells.coded(column.place, places))
            if field and not (isinstance(values, Numbers) and np.isnan(values.values).all()):
                inputs[name] = values
            for at, cause in faults.items():
                if not settled[at]:
                    add_error(found, at, f'column "{column.label}": {cause}')
        if not inputs:  # something must tell the batch how many rows it has
            name = next(name for name in self._door.program.homes if name not in self._settings)
            inputs[name] = Coded(np.zeros(places.size, np.int32), [None])
        results = self._rulebook.check_rows({**inputs, **self._settings})
        unread = found != ""
        judged = judge(results, ~unread, self._describe)
        judged.errors[unread] = found[unread]
        judged.remarks.overridden.update(self._overridden({**inputs, **self._settings}, judged.status != BAD_INPUT))
        return Part(places, results, judged)

    def _names(self, name: str, field: Field | None, cells: Coded) -> tuple[Coded, dict[int, str]]:
        """A column of choices or catalogue names, and the causes of its faults."""
        texts = [visible(cell_text(cell)) for cell in cells.distinct]
        causes = [
            unreadable(cell) or ("" if text in DASHES else self._cause(name, field, text))
            for cell, text in zip(cells.distinct, texts, strict=True)
        ]
        bad = np.flatnonzero(np.array([bool(cause) for cause in causes])[cells.codes])
        given = [None if cause or text in DASHES else text for text, cause in zip(texts, causes, strict=True)]
        faults = {at: causes[code] for at, code in zip(bad.tolist(), cells.codes[bad].tolist(), strict=True)}
        return Coded(cells.codes, given), faults

    def _cause(self, name: str, field: Field | None, text: str) -> str:
        if field is None:
            return f"{self._rulebook.code} has no {name}; leave the cell empty"
        refused = self._refused[name]
        try:
            if text not in refused:
                (field.entry if field.sort == "entry" else field.read)(text)
        except InputError as error:
            refused[text] = str(error)
            if len(refused) > MOST_UNKNOWN:
                raise InputError(
                    f'column "{self._columns[name].label}" has more than the limit of {MOST_UNKNOWN:,} different '
                    f"names that are not known; is it the right column? The first: {next(iter(refused.values()))}"
                ) from None
        return refused.get(text, "")

    def _describe(self, error: InputError) -> str:
        text = str(error).replace(":\n  ", ": ").replace("\n  ", " | ")
        labels = [f'"{self._columns[name].label}"' for name in error.names if name in self._columns]
        return f"column{'s' * (len(labels) > 1)} {', '.join(labels)}: {text}" if labels else text

    def _overridden(self, inputs: Mapping[str, Any], good: NDArray[np.bool_]) -> dict[str, Any]:
        """The rows that give a value in place of a rule's, or one that differs from the catalogue's."""
        supplied = self._supplied(inputs)
        found = {}
        for name, raw in inputs.items():
            field = self._door.field(name)
            if field.value.definition.kind != "input":
                rows = good & ~np.isnan(_own(field, raw))
            elif field.slot in supplied:
                rows = good & (np.abs(supplied[field.slot] - _own(field, raw)) > 1e-12 * np.abs(supplied[field.slot]))
            else:
                continue
            if rows.any():
                found[name] = rows
        return found

    def _supplied(self, inputs: Mapping[str, Any]) -> dict[int, Any]:
        """What the catalogue gives each row for the names that the row may give too, by slot."""
        slots = {self._door.field(name).slot for name in inputs}
        supplied = {}
        for name, raw in inputs.items():
            if (field := self._door.field(name)).sort == "entry":
                codes, distinct = raw if isinstance(raw, Coded) else (0, [raw])
                entries = [{} if one is None else field.entry(one).given for one in distinct]
                for slot in slots.intersection(set().union(*entries)):
                    supplied[slot] = np.array([entry.get(slot, np.nan) for entry in entries])[codes]
        return supplied


def _own(field: Field, raw: Any) -> Any:
    if isinstance(raw, Numbers):
        return raw.values
    if isinstance(raw, Coded):
        return np.array([_own(field, one) for one in raw.distinct])[raw.codes]
    return np.nan if raw is None else field.read(raw)


def _within_bounds(field: Field, read: Read, places: Places) -> tuple[Numbers, dict[int, str]]:
    values = read.values[places]
    suspects = enumerate(places.tolist() if read.faults else ())
    faults = {at: read.faults[place] for at, place in suspects if place in read.faults}
    for at in np.flatnonzero((values < field.lowest) | (values > field.highest)).tolist():
        try:
            field.read(InBaseUnits(values[at]))
        except InputError as error:
            faults[at], values[at] = str(error), np.nan
    return Numbers(values, bool(np.isnan(values).any()), None), faults
