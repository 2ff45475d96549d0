"""The verdict of every row of a batch."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from ..compiling.codegen import Functions
from ..compiling.program import FAILED, NOT_APPLICABLE, Program
from . import arrays
from .audit import Audit
from .batch import CHUNK, Batch, RowFrame
from .scalar import MOST_THAT_PASSES, NAN
from .specialising import Specialised
from .tape import Player, Surprise, Tape

# As the exit statuses.
PASS, FAIL, BAD_INPUT, OUTSIDE_SCOPE = range(4)

_FEWEST_ROWS_FOR_A_TAPE = 3 * CHUNK
_RECORDED_ROWS = 1_000
_MOST_SURPRISES = 50
# Threads pay only on long chunks, since each call hands over Python's lock. More than two mostly queue for it.
_THREADS = 2
_THREAD_CHUNK = 4 * CHUNK


class Verdicts:
    """`governing` is an index into the program's checks, or -1. A `plan` gives the same results sooner."""

    def __init__(self, batch: Batch, plan: tuple[Specialised, Functions] | None = None) -> None:
        self.batch = batch
        self._roots: Program | Specialised = plan[0] if plan else batch.program
        self._groups = batch.specialised_groups(*plan) if plan else batch.groups
        self._may_lack = not plan or plan[0].may_lack
        self.status = np.empty(batch.size, np.int8)
        self.utilisation = np.empty(batch.size)
        self.governing = np.empty(batch.size, np.int16)
        self._surprises: list[int] = []
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        if batch.size < _FEWEST_ROWS_FOR_A_TAPE:
            for rows in batch.chunks():
                self._compute(rows)
        elif cores == 1 or batch.size < 2 * _THREADS * _THREAD_CHUNK:
            self._replay(batch.chunks(), CHUNK)
        else:
            # The threads share one iterator, so that neither waits for the other's half.
            chunks = iter(list(batch.chunks(_THREAD_CHUNK)))
            with ThreadPoolExecutor(_THREADS) as pool:
                list(pool.map(self._replay, [chunks] * _THREADS, [_THREAD_CHUNK] * _THREADS))

    def _compute(self, rows: slice) -> None:
        with arrays.floating_point_traps():
            self._store(rows, _judge(RowFrame(self.batch, rows, self._groups), self._roots))

    def _replay(self, chunks: Iterator[slice], length: int) -> None:
        player = None
        for rows in chunks:
            start = rows.stop - length  # the last chunk reaches back, to be as long as the others
            while player or len(self._surprises) < _MOST_SURPRISES:
                try:
                    with arrays.floating_point_traps():
                        player = player or self._record(length)
                        player.play(start)
                        self._store(rows, [x[rows.start - start :] if np.ndim(x) else x for x in player.outputs])
                    break
                except Surprise as surprise:
                    self._surprises.append(start + surprise.row)
                    player = None
            else:
                self._compute(rows)

    def _record(self, length: int) -> Player:
        # Golden-ratio steps spread over the batch without falling in with the period of a grid.
        spread = (np.arange(_RECORDED_ROWS) * 0.6180339887498949 % 1 * self.batch.size).astype(np.intp)
        tape = Tape(np.concatenate([spread, np.array(self._surprises, np.intp)]))
        return Player(tape, _judge(RowFrame(self.batch, tape, self._groups), self._roots), length)

    def _store(self, rows: slice, judged: Sequence[Any]) -> None:
        utilisation, governing, failed, undecided, invalid = judged
        bad = self.batch.refused[rows] | invalid
        if self._may_lack and arrays.any_row(unexplained := undecided & ~bad):
            bad[unexplained] = self._lack_inputs(np.flatnonzero(unexplained) + rows.start)
        self.status[rows], self.utilisation[rows], self.governing[rows] = failed, utilisation, governing
        outside = undecided & (failed ^ True)
        if arrays.any_row(meaningless := bad | outside):
            self.status[rows][outside] = OUTSIDE_SCOPE
            self.status[rows][bad] = BAD_INPUT
            self.utilisation[rows][meaningless] = NAN
            self.governing[rows][meaningless] = -1

    def _lack_inputs(self, rows: Any) -> Any:
        program, frame = self.batch.program, RowFrame(self.batch, rows)
        roots = {slot: frame.value(slot) != frame.value(slot) for slot in (*program.checks, *program.scopes)}
        lacking = np.zeros(rows.size, bool)
        for fault, mask in Audit(frame, roots, faults_only=True).faults.items():
            if fault.kind == "missing":
                lacking |= mask
        return lacking


def _judge(frame: RowFrame, roots: Program | Specialised) -> tuple[Any, ...]:
    """The utilisation and the governing check; then the rows that fail, have a check undecided, or are bad input."""
    invalid: Any = False
    undecided: Any = False
    for slot in roots.validations:
        invalid = arrays.either(invalid, frame.value(slot) == 0)
    for slot in roots.scopes:
        undecided = arrays.either(undecided, frame.value(slot) != 1)
    largest: Any = NOT_APPLICABLE
    figures, outright = [], []
    for index, value in enumerate(map(frame.value, roots.checks)):
        if type(value) is float and value == NOT_APPLICABLE:
            continue
        if not arrays.every_row(ordinary := value < FAILED):
            undecided = arrays.either(undecided, value != value)
            outright.append((index, value == FAILED))
            value = arrays.choose(ordinary, value, NOT_APPLICABLE)
        largest = arrays.maximum(largest, value)
        figures.append((index, value))

    # The first of equal checks governs, whatever rounding does to the last digits.
    least = arrays.narrowed(largest)
    searching: Any = True
    governing: Any = np.int16(figures[0][0] if figures else -1)
    for (index, value), (following, _) in zip(figures, figures[1:], strict=False):
        searching = arrays.both(searching, value < least)
        governing = governing + searching * np.int16(following - index)

    failed = largest > MOST_THAT_PASSES
    none_applies = largest == NOT_APPLICABLE
    for index, without_figure in outright:
        # A check that fails outright governs only where no figure shows the failure.
        if arrays.any_row(unshown := arrays.both(without_figure, failed ^ True)):
            governing = governing + unshown * (np.int16(index) - governing)
            largest, failed = arrays.choose(unshown, NAN, largest), arrays.either(failed, unshown)
    invalid = arrays.either(invalid, arrays.both(none_applies, arrays.either(failed, undecided) ^ True))
    return largest, governing, failed, undecided, invalid
