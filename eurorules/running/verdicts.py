"""The verdict of every row of a batch."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..compiling.program import FAILED, NOT_APPLICABLE
from . import arrays
from .audit import Audit
from .batch import Batch, RowFrame
from .scalar import MOST_THAT_PASSES, NAN

# As the exit statuses.
PASS, FAIL, BAD_INPUT, OUTSIDE_SCOPE = range(4)


class Verdicts:
    """`governing` is an index into the program's checks, or -1."""

    def __init__(self, batch: Batch) -> None:
        self.batch = batch
        self.status = np.empty(batch.size, np.int8)
        self.utilisation = np.empty(batch.size)
        self.governing = np.empty(batch.size, np.int16)
        for rows in batch.chunks():
            self._decide(rows)

    def _decide(self, rows: slice) -> None:
        with arrays.floating_point_traps():
            frame, program = RowFrame(self.batch, rows), self.batch.program
            bad = self.batch.refused[rows].copy()
            for slot in program.validations:
                if (broken := frame.value(slot) == 0) is not False:
                    bad |= broken
            worst, unknown = self._rank(frame, rows)
            failed = worst > MOST_THAT_PASSES
            outside = np.zeros(worst.size, bool)
            for slot in program.scopes:
                value = frame.value(slot)
                outside |= value == 0
                if arrays.any_row(value != value):
                    unknown[slot] = value != value
            undecided = np.zeros(worst.size, bool)
            for slot, mask in unknown.items():
                undecided |= mask
                unknown[slot] = mask & ~bad
            for fault, mask in Audit(frame, unknown, faults_only=True).faults.items():
                if fault.kind == "missing":
                    bad |= mask
        outside |= undecided
        bad |= (worst == NOT_APPLICABLE) & ~outside
        outside &= ~failed
        status = self.status[rows]
        status[:] = failed
        if arrays.any_row(meaningless := outside | bad):
            status[outside] = OUTSIDE_SCOPE
            status[bad] = BAD_INPUT
            self.utilisation[rows][meaningless] = NAN
            self.governing[rows][meaningless] = -1

    def _rank(self, frame: RowFrame, rows: slice) -> tuple[Any, dict[int, Any]]:
        """Fills in the largest utilisation and its check. Returns each row's worst, and where checks have no value."""
        largest, governing = self.utilisation[rows], self.governing[rows]
        largest[:], governing[:] = NOT_APPLICABLE, -1
        unknown: dict[int, Any] = {}
        outright: list[tuple[int, Any]] = []
        for index, slot in enumerate(self.batch.program.checks):
            value = frame.value(slot)
            if type(value) is float and value == NOT_APPLICABLE:
                continue
            if not np.max(value) < FAILED:
                if arrays.any_row(value != value):
                    unknown[slot] = value != value
                if arrays.any_row(without := value == FAILED):
                    outright.append((index, without))
                    value = np.where(without, NAN, value)
            # The first of equal checks governs, whatever rounding does to the last digits.
            ahead = value * (1 / MOST_THAT_PASSES) > largest
            np.maximum(governing, ahead * np.int16(index + 1) - np.int16(1), out=governing)
            np.fmax(largest, value, out=largest)
        worst = largest.copy() if outright else largest
        for index, without in outright:
            # A check that fails outright governs only where no figure shows the failure.
            unshown = without & (worst <= MOST_THAT_PASSES)
            worst[unshown], largest[unshown], governing[unshown] = FAILED, NAN, index
        return worst, unknown
