"""A pandas DataFrame in, and one out. pandas is not imported: whoever has a frame has it."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..errors import InputError
from ..rulebook import Rulebook
from ..running.inputs import is_array
from .schedule import Request, Schedule
from .table import MOST_COLUMNS, Block, Cell, Heading, Table, block_rows
from .writing import output_columns


def check_frame(rulebook: Rulebook, frame: Any, show: list[str], inputs: dict[str, Any]) -> Any:
    if not (hasattr(frame, "iloc") and hasattr(frame, "columns")):
        raise InputError(f"a schedule is a pandas DataFrame, not {type(frame).__name__}")
    if len(frame.columns) > MOST_COLUMNS:
        raise InputError(f"the frame has more than the limit of {MOST_COLUMNS:,} columns")
    headings = [_heading(label) for label in frame.columns]
    table = Table("", headings, lambda: _blocks(frame), len(frame), usual_decimal=".")
    code, annex = inputs.pop("code", None), inputs.pop("annex", None)
    for name in (name for name, value in inputs.items() if is_array(value)):
        raise InputError(f"{name} holds for every row, so it is one value; give a value for each row as a column")
    schedule = Schedule(table, Request(code, annex, rulebook._sources, inputs, show, usual=rulebook))
    for notice in schedule.header.notices:
        warnings.warn(notice, stacklevel=3)
    columns = output_columns(schedule)
    blocks = [columns.results(outcome) for outcome in schedule.outcomes()] if len(frame) else []
    checked = frame.iloc[:, columns.own].copy()
    kept = zip(columns.own, columns.headings, strict=False)
    checked = checked.rename(columns={headings[at].text: new.text for at, new in kept if new != headings[at]})
    numeric = [
        False,
        True,
        False,
        *(schedule.names.values[n].kind.sort == "number" for n in columns.show),
        False,
        False,
    ]
    for at, heading in enumerate(columns.headings[len(columns.own) :]):
        values = np.concatenate([np.empty(0, float if numeric[at] else object), *(block[at] for block in blocks)])
        label = (heading.text, *[""] * (levels - 1)) if (levels := frame.columns.nlevels) > 1 else heading.text
        checked[label] = values
        if not numeric[at]:  # the same type whether or not the frame has rows, as Dask needs
            checked[label] = checked[label].astype(str)
    return checked


def _heading(label: Any) -> Heading:
    """Two levels of columns are a name and a unit. pandas calls an empty heading `Unnamed`."""
    parts = [str(part) for part in (label if isinstance(label, tuple) else [label])]
    return Heading(*("" if part.startswith("Unnamed: ") or part == "nan" else part for part in parts[:2]))


def _blocks(frame: Any) -> Iterator[Block]:
    step = block_rows(len(frame.columns))
    for start in range(0, len(frame), step):
        some = frame.iloc[start : start + step]
        columns = [_cells(some.iloc[:, index]) for index in range(len(frame.columns))]
        yield Block(np.arange(start, start + len(some)), columns, {})


def _cells(series: Any) -> Sequence[Cell]:
    """Whatever pandas calls missing is an empty cell."""
    if getattr(series.dtype, "kind", "O") in "fiu" and not hasattr(series.dtype, "units"):
        cells: Sequence[Cell] = series.to_numpy(np.float64, na_value=np.nan)
        return cells
    return ["" if missing else cell for cell, missing in zip(series.tolist(), series.isna().tolist(), strict=True)]
