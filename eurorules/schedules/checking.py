"""The rows that share a rulebook, checked on the array path."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..results.many import Results
from ..rulebook import Rulebook
from ..running.columns import Coded, Numbers
from ..running.inputs import Field
from ..running.verdicts import BAD_INPUT
from .header import Column
from .names import visible
from .numbers import DASHES, DecimalMark, NumberReader, unreadable
from .remarks import Remarks, Texts, errors, remarks_of
from .table import Cell, cell_list, cell_text

# Each different one costs a search for the nearest name.
MOST_UNKNOWN = 2_000


class Part(NamedTuple):
    """`errors` holds "" for each row that is not bad input. `numbers` are the bare numbers typed, by column."""

    results: Results
    status: NDArray[np.int8]
    errors: Texts
    remarks: Remarks
    numbers: dict[int, tuple[Numbers, float | None]]


def add_error(texts: Texts, place: int, text: str) -> None:
    texts[place] = f"{texts[place]}; {text}" if texts[place] else text


def coded(cells: Sequence[Cell]) -> tuple[NDArray[np.int32], list[Cell]]:
    """The distinct cells, and each one's index among them."""
    cells = cell_list(cells)
    index = {cell: code for code, cell in enumerate(dict.fromkeys(cells))}
    return np.fromiter(map(index.__getitem__, cells), np.int32, len(cells)), list(index)


class _NameReader:
    """Reads a column of choices or catalogue names."""

    def __init__(self, field: Field, label: str) -> None:
        self._field, self._label = field, label
        self._refused: dict[str, str] = {}

    def read(self, cells: Sequence[Cell]) -> tuple[Coded, dict[int, str]]:
        codes, distinct = coded(cells)
        texts = [visible(cell_text(cell)) for cell in distinct]
        causes = [unreadable(cell) or self._cause(text) for cell, text in zip(distinct, texts, strict=True)]
        bad = np.flatnonzero(np.array([bool(cause) for cause in causes])[codes])
        given = [None if cause or text in DASHES else text for text, cause in zip(texts, causes, strict=True)]
        return Coded(codes, given), {place: causes[code] for place, code in zip(bad.tolist(), codes[bad], strict=True)}

    def _cause(self, text: str) -> str:
        if text not in DASHES and text not in self._refused:
            try:
                self._field.entry(text) if self._field.sort == "entry" else self._field.read(text)
            except InputError as error:
                self._refused[text] = str(error)
                if len(self._refused) > MOST_UNKNOWN:
                    raise InputError(
                        f'column "{self._label}" has more than the limit of {MOST_UNKNOWN:,} different names that '
                        f"are not known; is it the right column? The first: {next(iter(self._refused.values()))}"
                    ) from None
        return self._refused.get(text, "")


class Checker:
    """`settings` hold for every row, where the rulebook has their names."""

    def __init__(
        self,
        rulebook: Rulebook,
        columns: Mapping[str, Column],
        settings: Mapping[str, Any],
        decimal: DecimalMark,
        all_text: bool,
    ) -> None:
        self.rulebook, self._columns = rulebook, columns
        door = self._door = rulebook._engine.door
        self._settings = {name: value for name, value in settings.items() if name in door.program.homes}
        try:
            door.member(self._settings)
        except InputError as error:
            raise InputError(f"--set: {error}", error.names) from None
        self._readers = {
            name: NumberReader(field, column.unit, decimal, all_text)
            if (field := door.field(name)).sort == "number"
            else _NameReader(field, column.label)
            for name, column in columns.items()
            if name in door.program.homes
        }

    def check(self, cells: Mapping[int, Sequence[Cell]], found: Texts) -> Part:
        """`cells` are by column, and `found` holds the errors that the rows have already."""
        inputs: dict[str, Any] = {}
        numbers: dict[int, tuple[Numbers, float | None]] = {}
        settled = found != ""
        for name, column in self._columns.items():
            reader = self._readers.get(name)
            if reader is None:
                cause = f"{self.rulebook.code} has no {name}; leave the cell empty"
                texts = map(cell_text, cell_list(cells[column.index]))
                faults = {place: cause for place, text in enumerate(texts) if text.strip() not in DASHES}
            elif isinstance(reader, NumberReader):
                values, faults = reader.read(cells[column.index])
                gaps = np.isnan(values)
                numbers[column.index] = Numbers(values, bool(gaps.any()), None), reader.factor
                if not gaps.all():
                    inputs[name] = numbers[column.index][0]
            else:
                inputs[name], faults = reader.read(cells[column.index])
            for place, cause in faults.items():
                if not settled[place]:
                    add_error(found, place, f'column "{column.label}": {cause}')
        if not inputs:  # something must tell the batch how many rows it has
            name = next(name for name in self._door.program.homes if name not in self._settings)
            inputs[name] = Coded(np.zeros(found.size, np.int32), [None])
        results = self.rulebook.check_rows(inputs | self._settings)
        status = results.status.copy()
        unread = found != ""
        if (refused := (status == BAD_INPUT) & ~unread).any():
            found[refused] = errors(results, refused, self._describe)[refused]
        status[unread] = BAD_INPUT
        remarks = remarks_of(results, status)
        remarks.overridden.update(self._overridden(results, inputs, status != BAD_INPUT))
        return Part(results, status, found, remarks, numbers)

    def _describe(self, error: InputError) -> str:
        text = str(error).replace(":\n  ", ": ").replace("\n  ", " | ")
        labels = [f'"{self._columns[name].label}"' for name in error.names if name in self._columns]
        return f"column{'s' * (len(labels) > 1)} {', '.join(labels)}: {text}" if labels else text

    def _overridden(self, results: Results, inputs: Mapping[str, Any], good: NDArray[np.bool_]) -> dict[str, Any]:
        """The rows that give a value in place of a rule's, or one that differs from the catalogue's."""
        own = {name: self._own(name, raw) for name, raw in (inputs | self._settings).items()}
        supplied = self._supplied(inputs | self._settings)
        found = {}
        for name, values in own.items():
            field, rows = self._door.field(name), good & (values == values)
            if field.value.definition.kind == "input":
                rows = rows & (np.abs(supplied.get(field.slot, np.nan) - values) > 1e-12 * np.abs(values))
            if rows.any():
                found[name] = rows
        return found

    def _own(self, name: str, raw: Any) -> Any:
        field = self._door.field(name)
        if isinstance(raw, Numbers):
            return raw.values
        if isinstance(raw, Coded):
            return np.array([self._own(name, one) for one in raw.distinct])[raw.codes]
        return np.nan if raw is None or field.sort == "entry" else field.read(raw)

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
