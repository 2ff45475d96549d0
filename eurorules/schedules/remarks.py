"""What there is to say of each row of a batch, found for all the rows at once."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..compiling.program import FAILED
from ..errors import InputError
from ..language import statements as st
from ..results import remarks
from ..results.many import Results
from ..results.reasons import fault_text
from ..running import arrays
from ..running.audit import Audit, Fault, Mask
from ..running.batch import RowFrame
from ..running.verdicts import BAD_INPUT, FAIL, OUTSIDE_SCOPE

Texts = NDArray[np.object_]
Key = TypeVar("Key", bound=Hashable)


class Remarks(NamedTuple):
    """The rows that each text is for."""

    reasons: dict[str, Mask]
    overridden: dict[str, Mask]
    unconfirmed: dict[str, Mask]
    notes: dict[str, Mask]


def by_row(masks: Mapping[Key, Mask], size: int, text: Callable[[list[Key], int], str]) -> Texts:
    """Each row's text. It is made once for each combination of keys, from those and one of its rows."""
    spread = {key: np.broadcast_to(mask, size) for key, mask in masks.items()}
    codes = np.zeros(size, np.int64)
    for count, mask in enumerate(spread.values(), 1):
        codes = codes * 2 + mask
        if count % 32 == 0:
            codes = np.unique(codes, return_inverse=True)[1]
    _, firsts, codes = np.unique(codes, return_index=True, return_inverse=True)
    combinations = [([key for key, mask in spread.items() if mask[row]], row) for row in firsts.tolist()]
    texts: Texts = np.array([text(keys, row) if keys else "" for keys, row in combinations], dtype=object)
    return texts[codes]


def _add(found: dict[Any, Mask], key: Hashable, mask: Mask) -> None:
    if arrays.any_row(mask):
        found[key] = found.get(key, False) | mask


def _lacking(frame: RowFrame, rows: Mask) -> dict[Fault, Mask]:
    program = frame.batch.program
    roots: dict[int, Mask] = {}
    for slot in (*program.checks, *program.scopes):
        _add(roots, slot, rows & (frame.value(slot) != frame.value(slot)))
    return Audit(frame, roots, faults_only=True).faults


def errors(results: Results, rows: Mask, describe: Callable[[InputError], str]) -> Texts:
    """Why the rules refuse these rows. One row is checked alone for each different cause."""
    program, frame = results._engine.program, RowFrame(results._batch, slice(0, len(results)))
    causes: dict[int | Fault | None, Mask] = {None: rows}
    with arrays.floating_point_traps():
        for slot in program.validations:
            _add(causes, slot, broken := rows & (frame.value(slot) == 0))
            rows = rows & ~broken
        for fault, mask in _lacking(frame, rows).items():
            if fault.kind == "missing":
                causes[fault] = mask

    def text(keys: list[int | Fault | None], row: int) -> str:
        try:
            results[row]
        except InputError as error:
            # The figures that a broken `valid` quotes are this row's alone.
            general = program.nodes[keys[-1]].statement.description if isinstance(keys[-1], int) else ""
            return describe(InputError(general, error.names) if general else error)
        return "the rules refuse this row"

    return by_row(causes, len(results), text)


def remarks_of(results: Results, status: NDArray[np.int8]) -> Remarks:
    """As one member's result gives them. A row of bad input gets none."""
    program, frame = results._engine.program, RowFrame(results._batch, slice(0, len(results)))
    found = Remarks({}, {}, {}, {})
    good: Mask = status != BAD_INPUT
    if not good.any():
        return found
    with arrays.floating_point_traps():
        _reasons(frame, (status == OUTSIDE_SCOPE) | (status == FAIL), found.reasons)
        _premises(frame, (status == FAIL) & np.isnan(results.utilisation), found.reasons)
        audit = Audit(frame, dict.fromkeys([*program.checks, *program.scopes], True if good.all() else good))
        for slot in sorted(audit.used):
            for reason, mask in remarks.doubts(audit, slot).items():
                _add(found.unconfirmed, f"{program.nodes[slot].statement.name or 'scope'} ({reason})", mask & good)
        for note, mask in remarks.notes(audit).items():
            _add(found.notes, note, mask & good)
        if choices := remarks.open_choices(audit):
            texts = by_row(choices, good.size, lambda names, _: remarks.open_choices_text(program.model.annex, names))
            for text in sorted(set(texts.tolist()) - {""}):
                _add(found.notes, text, (texts == text) & good)
    return found


def _reasons(frame: RowFrame, rows: Mask, found: dict[str, Mask]) -> None:
    program = frame.batch.program
    for slot in program.scopes:
        if arrays.any_row(broken := rows & (frame.value(slot) == 0)):
            _add(found, fault_text(program, Fault("require", slot, slot)), broken)
    for fault, mask in _lacking(frame, rows).items():
        if fault.kind != "missing":
            _add(found, fault_text(program, fault), mask)


def _premises(frame: RowFrame, rows: Mask, found: dict[str, Mask]) -> None:
    """For the rows that fail with no figure to show for it."""
    program = frame.batch.program
    for slot in program.checks if rows.any() else ():
        check = program.nodes[slot].statement
        assert isinstance(check, st.Check)
        causes = [premise.reason for premise in check.premises] or ["its resistance is not positive"]
        _add(found, f"{check.name} fails outright: {', or '.join(causes)}", rows & (frame.value(slot) == FAILED))
