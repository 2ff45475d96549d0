"""The columns that are written: the user's own, then the results."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from numpy.typing import NDArray

from ..units.unit import pretty_unit
from .header import REMARK_COLUMNS, VERDICT_COLUMNS, plain_name
from .outcome import Outcome
from .schedule import Schedule
from .table import Cell, Heading

SUFFIXES = (".csv", ".xlsx")


class Columns(NamedTuple):
    """`own` are the indices of the user's columns that are written back. `headings` go with those, then the results."""

    own: list[int]
    headings: list[Heading]
    show: list[str]

    @property
    def header_rows(self) -> list[list[str]]:
        texts, units = ([heading[part] for heading in self.headings] for part in (0, 1))
        return [texts, units] if any(units) else [texts]

    def results(self, outcome: Outcome) -> list[NDArray[Any]]:
        shown = [outcome.shown(name) for name in self.show]
        return [outcome.verdicts, outcome.utilisation, outcome.governing, *shown, outcome.reasons, outcome.cautions]

    def own_cells(self, outcome: Outcome) -> list[Sequence[Cell]]:
        """A ragged row's cells are in its reason. Written back in a neat row, they would be taken as sound."""
        block, member = outcome.block, outcome.schedule.header.member
        return [
            ["" if place in block.faults else cell for place, cell in enumerate(block.columns[index])]
            if block.faults and index != member
            else block.columns[index]
            for index in self.own
        ]


def output_columns(schedule: Schedule) -> Columns:
    headings, names = schedule.table.headings, schedule.names
    own = [index for index in range(len(headings)) if index not in schedule.header.stale]
    written = [headings[index] for index in own]
    ours = (*VERDICT_COLUMNS, *REMARK_COLUMNS)
    written = [one._replace(text=f"own {one.text}") if plain_name(one) in ours else one for one in written]
    show = list(dict.fromkeys(schedule.request.show))
    added = list(VERDICT_COLUMNS)
    for name in show:
        # Under its bare name, an input would be read as given when this file is checked again.
        text = f"used {name}" if name in names.inputs or name in schedule.header.given else name
        unit = pretty_unit(names.values[name].unit.text).translate(str.maketrans("²³⁴⁵⁶·", "23456*"))
        added.append(f"{text} [{unit}]" if unit else text)
    return Columns(own, [*written, *map(Heading, [*added, *REMARK_COLUMNS])], show)


@contextmanager
def writer(path: Path, schedule: Schedule) -> Iterator[Callable[[Outcome], None]]:
    """Yields what writes a block, in the format that the file's name asks for."""
    if path.suffix.lower() == ".xlsx":
        from .xlsx_writing import xlsx_writer as chosen
    else:
        from .csv_writing import csv_writer as chosen
    with chosen(path, schedule, output_columns(schedule)) as write:
        yield write
