"""The verdicts of a batch, and all there is to say of each row, from one evaluation of the rules."""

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
from ..running.columns import Floats
from ..running.verdicts import BAD_INPUT, FAIL, OUTSIDE_SCOPE, PASS, _judge

Texts = NDArray[np.object_]
Key = TypeVar("Key", bound=Hashable)


class Remarks(NamedTuple):
    """The rows that each text is for."""

    reasons: dict[str, Mask]
    overridden: dict[str, Mask]
    unconfirmed: dict[str, Mask]
    notes: dict[str, Mask]


class Judged(NamedTuple):
    """`errors` says why the rules refuse a row; a text that is not there is "". `needed` are the slots looked at."""

    status: NDArray[np.int8]
    utilisation: Floats
    governing: Texts
    errors: Texts
    remarks: Remarks
    needed: set[int]


def by_row(masks: Mapping[Key, Mask], size: int, text: Callable[[list[Key], int], str]) -> Texts:
    """Each row's text. It is made once for each combination of keys, from those and one of its rows."""
    if not masks:
        return np.full(size, "", object)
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


def judge(results: Results, read: NDArray[np.bool_], describe: Callable[[InputError], str]) -> Judged:
    """The rows that were not `read` are bad input already."""
    size, program = len(results), results._engine.program
    frame = RowFrame(results._batch, slice(0, size))
    with arrays.floating_point_traps():
        utilisation, governing, failed, undecided, invalid = _judge(frame, program)
        audit = Audit(frame, dict.fromkeys([*program.checks, *program.scopes], True if read.all() else read))
        causes = _refusals(audit, read, invalid | results._batch.refused)
        good = read.copy()
        for rows in causes.values():
            good &= ~rows
        status = np.select([~good, good & failed, good & undecided], [BAD_INPUT, FAIL, OUTSIDE_SCOPE], PASS)
        found = _remarks(audit, good, (status == FAIL) & np.isnan(utilisation))
    figured = (status == PASS) | (status == FAIL)
    names = np.array([*(program.nodes[slot].statement.name for slot in program.checks), ""], dtype=object)

    def error(keys: list[int | Fault | None], row: int) -> str:
        try:
            results[row]
        except InputError as error:
            # The figures that a broken `valid` quotes are this row's alone.
            general = program.nodes[keys[0]].statement.description if isinstance(keys[0], int) else ""
            return describe(InputError(general, error.names) if general else error)
        return "the rules refuse this row"

    return Judged(
        status.astype(np.int8),
        np.where(figured, utilisation, np.nan),
        names[np.where(figured, governing, -1)],
        by_row(causes, size, error),
        found,
        audit.used.keys() | audit.asked.keys(),
    )


def _add(found: dict[Any, Mask], key: Hashable, mask: Mask) -> None:
    if arrays.any_row(mask):
        found[key] = found.get(key, False) | mask


def _refusals(audit: Audit, rows: Mask, invalid: Mask) -> dict[int | Fault | None, Mask]:
    """The rows that are bad input, by cause: a `valid`'s slot, a missing input, or None for any other."""
    causes: dict[int | Fault | None, Mask] = {}
    for slot in audit.frame.functions.program.validations:
        _add(causes, slot, broken := rows & (audit.frame.value(slot) == 0))
        rows = rows & ~broken
    for fault, mask in audit.faults.items():
        if fault.kind == "missing":
            _add(causes, fault, rows & mask)
    _add(causes, None, rows & invalid)
    return causes


def _remarks(audit: Audit, good: Mask, without_figure: Mask) -> Remarks:
    """As one member's result gives them, but for the figures that its reasons quote."""
    frame, program, found = audit.frame, audit.frame.functions.program, Remarks({}, {}, {}, {})
    for slot in program.scopes:
        _add(found.reasons, fault_text(program, Fault("require", slot, slot)), good & (frame.value(slot) == 0))
    for fault, mask in audit.faults.items():
        if fault.kind != "missing":
            _add(found.reasons, fault_text(program, fault), good & mask)
    for slot in program.checks if without_figure.any() else ():
        check = program.nodes[slot].statement
        assert isinstance(check, st.Check)
        causes = ", or ".join(premise.reason for premise in check.premises) or "its resistance is not positive"
        _add(found.reasons, f"{check.name} fails outright: {causes}", without_figure & (frame.value(slot) == FAILED))
    for slot in sorted(audit.used):
        for reason, mask in remarks.doubts(audit, slot).items():
            _add(found.unconfirmed, f"{program.nodes[slot].statement.name or 'scope'} ({reason})", good & mask)
    for note, mask in notes_of(audit, good.size).items():
        _add(found.notes, note, good & mask)
    return found


def notes_of(audit: Audit, size: int) -> dict[str, Mask]:
    """The rules' notes, and those on the national choices that the annex leaves open."""
    annex = audit.frame.functions.program.model.annex
    found = remarks.notes(audit)
    if choices := remarks.open_choices(audit):
        texts = by_row(choices, size, lambda names, _: remarks.open_choices_text(annex, names))
        found |= {text: texts == text for text in sorted(set(texts.tolist()) - {""})}
    return found
