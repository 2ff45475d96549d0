"""The results of a block of rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..results.result import Result
from ..running.columns import Coded, Floats
from ..running.verdicts import BAD_INPUT
from .checking import Part
from .judging import Texts, by_row
from .table import Block, cell_list, cell_text

if TYPE_CHECKING:
    from .schedule import Schedule

VERDICTS = ("pass", "fail", "bad input", "outside scope")


class Outcome:
    """Arrays with an element for each row of the block. `status` is as the exit status; a text not there is "".

    `typed` holds the numbers of the input columns, by index, in the unit of their heading.
    """

    def __init__(self, schedule: Schedule, block: Block, typed: dict[int, Floats]) -> None:
        self.schedule, self.block, self.typed = schedule, block, typed
        self.size = size = block.rows.size
        self.status = np.full(size, BAD_INPUT, np.int8)
        self.utilisation = np.full(size, np.nan)
        self.governing: Texts = np.full(size, "", object)
        self.errors: Texts = np.full(size, "", object)
        self.parts: list[Part] = []

    def add(self, part: Part) -> None:
        self.parts.append(part)
        places = part.places
        self.status[places], self.utilisation[places], self.governing[places], self.errors[places] = part.judged[:4]

    @property
    def verdicts(self) -> Texts:
        return np.array(VERDICTS, dtype=object)[self.status]

    @cached_property
    def ids(self) -> Sequence[str]:
        return self._texts(self.schedule.header.member)

    @cached_property
    def cases(self) -> Sequence[str]:
        return self._texts(self.schedule.header.case)

    def _texts(self, index: int | None) -> Sequence[str]:
        if index is None:
            return [""] * self.size
        cells = self.block.columns[index]
        return cells if self.schedule.table.all_text else list(map(cell_text, cell_list(cells)))

    @cached_property
    def reasons(self) -> Texts:
        """Why a row is bad input, or what could not be checked in it."""
        texts = self.errors.copy()
        for places, _, judged in self.parts:
            if judged.remarks.reasons:
                texts[places] += by_row(judged.remarks.reasons, places.size, lambda keys, _: " | ".join(keys))
        return texts

    @cached_property
    def cautions(self) -> Texts:
        """What was set or overridden, the unconfirmed rules, and the notes."""
        texts: Texts = np.full(self.size, "", object)
        for places, _, judged in self.parts:
            masks = {("set", text): judged.status != BAD_INPUT for text in self.schedule.replaced}
            for label, found in list(judged.remarks._asdict().items())[1:]:
                masks |= {(label, text): mask for text, mask in found.items()}
            texts[places] = by_row(masks, places.size, _cautions_text)
        return texts

    def remark_counts(self) -> Counter[tuple[str, str]]:
        """How many rows each remark is for, by its kind and its text."""
        counts: Counter[tuple[str, str]] = Counter()
        for *_, judged in self.parts:
            for label, found in judged.remarks._asdict().items():
                counts.update({(label, text): int(np.count_nonzero(mask)) for text, mask in found.items()})
        return counts

    def shown(self, name: str) -> NDArray[Any]:
        """A name's value in each row: numbers in its rule's unit, NaN where there is none, or else texts."""
        value = self.schedule.names.values[name]
        is_number = value.kind.sort == "number"
        found: NDArray[Any] = np.full(self.size, np.nan) if is_number else np.full(self.size, "", object)
        for places, results, _ in self.parts:
            slot = results._engine.program.slots.get(name)
            if slot is not None and is_number:
                found[places] = results._batch.values(slot) / value.unit.factor
            elif slot is not None:
                found[places] = [text or "" for text in results[name]]
        found[self.status == BAD_INPUT] = np.nan if is_number else ""
        return found

    def result(self, place: int) -> Result:
        """One row, checked alone. It must not be bad input."""
        for places, results, _ in self.parts:
            at = int(np.searchsorted(places, place))
            if at < places.size and places[at] == place:
                result: Result = results[at]
                for name in self.schedule.request.show:
                    try:
                        result = result.showing([name])
                    except InputError:  # this row lacks what the value needs, and its cell stays empty too
                        continue
                return result
        raise IndexError(place)

    def needed(self) -> dict[str, bool]:
        """For each name that some row gives, whether the rules looked at it."""
        found: dict[str, bool] = {}
        for _, results, judged in self.parts:
            for name in results._batch.order:
                field, column = results._engine.door.field(name), results._batch.columns.get(name)
                if not isinstance(column, Coded) or any(column.distinct):
                    found[name] = found.get(name, False) or field.slot in judged.needed or field.sort == "entry"
        return found


def _cautions_text(keys: list[tuple[str, str]], row: int) -> str:
    texts: dict[str, list[str]] = {}
    for label, text in keys:
        texts.setdefault(label, []).append(text)
    notes = texts.pop("notes", [])
    return " | ".join([*(f"{label}: {', '.join(some)}" for label, some in texts.items()), *notes])
