"""`method = "rsd"`: the published procedure, which walks the flange widths from a first guess into a band of zeta.

The first guess, the band and the flange to widen are the rulebook's.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from eurorules import InputError
from eurorules.studies import MOST_THAT_PASSES, names_of

from .ledger import CHUNK, Ledger
from .members import Fate, Members
from .problem import Problem
from .space import Floats, Indices, Space
from .study import Progress, Study
from .variables import Variable

MOST_WALKS = 200_000
_MOST_STEPS = 3_000
_WIDTHS = ("b", "b_top", "b_bottom")
_NEEDED = ("zeta", "zeta_least", "b_top_start", "b_bottom_start", "b_step", "widened", *_WIDTHS)


class Procedure:
    """`problem` has the widths as its last variables: `b` if both flanges always move together, else one for each."""

    def __init__(self, study: Study) -> None:
        _refuse_unfit(study)
        free = tuple(variable for variable in study.variables if variable.name not in _WIDTHS)
        self.walks = Space(free)
        if self.walks.size > MOST_WALKS:
            raise InputError(
                f'method = "rsd" takes at most {MOST_WALKS:,} combinations, not {self.walks.size:,}', ["vary"]
            )
        members = Members(replace(study, goal=None))
        self.indices = next(self.walks.lattice([1] * len(free), MOST_WALKS))
        # The rules look at a width to tell the kind of section, but these values do not depend on it.
        columns = self.walks.columns(self.walks.points(self.indices)) | {"b": "1000 m"}

        def numbers(name: str) -> Floats:
            values = members.numbers(columns, name)
            members.refuse_missing(columns, np.isnan(values), name)
            return np.broadcast_to(values, self.walks.size)

        step, self.least = float(np.nan_to_num(numbers("b_step"), nan=1).max()), numbers("zeta_least")
        widened = np.broadcast_to(members.rows(columns)["widened"], self.walks.size)
        names = _WIDTHS[:1] if (widened == "both").all() else _WIDTHS[1:]
        self.widening = np.column_stack([widened != "bottom", widened != "top"])[:, : len(names)].astype(np.int64)
        starts = np.column_stack([numbers("b_top_start"), numbers("b_bottom_start")])[:, : len(names)]
        widths = [_width(study, name, step, float(np.nan_to_num(starts).max())) for name in names]
        self.last = np.array([width.count - 1 for width in widths])
        steps = np.nan_to_num(np.ceil((starts - [width.lowest for width in widths]) / step - 1e-9))
        self.starts = np.clip(steps, 0, self.last).astype(np.int64)
        self.problem = Problem(replace(study, variables=(*free, *widths)))

    def run(self, ledger: Ledger, progress: Progress) -> None:
        # Interleaved, so that the first walks already give a design by which to cut the others short.
        batches = -(-self.walks.size // 1_000)
        for batch in range(batches):
            rows = np.arange(batch, self.walks.size, batches)
            widths = self.starts[rows].copy()
            self._walk(ledger, rows, widths, narrowing=True)
            self._walk(ledger, rows, widths, narrowing=False)
            progress(batch + 1, batches)

    def _walk(self, ledger: Ledger, rows: Indices, widths: Indices, narrowing: bool) -> None:
        """Moves the widths until zeta stops them. It looks ahead by more and more steps at once."""
        problem, going, reach = self.problem, np.arange(rows.size), 4
        while going.size:
            reach = max(2, min(2 * reach, CHUNK // going.size))
            move = -np.ones_like(widths[going]) if narrowing else self.widening[rows[going]]
            ahead = widths[going, None] + np.arange(reach + 1)[:, None] * move[:, None]
            at_end = ((ahead + move[:, None] < 0) | (ahead + move[:, None] > self.last)).any(axis=2)
            ahead = np.clip(ahead, 0, self.last)
            indices = np.hstack([np.repeat(self.indices[rows[going]], reach + 1, 0), ahead.reshape(at_end.size, -1)])
            points = problem.space.points(indices)
            zeta = problem.members.numbers(problem.space.columns(points), "zeta").reshape(at_end.shape)
            least = self.least[rows[going], None]
            stops = at_end | (~(zeta < least) if narrowing else zeta <= MOST_THAT_PASSES)
            ended = stops.any(axis=1)
            last = np.arange(going.size), np.where(ended, stops.argmax(axis=1), reach)
            widths[going] = ahead[last]
            if not narrowing:
                ends, below_band = indices.reshape(*at_end.shape, -1)[last], (zeta < least)[last]
                _record(ledger, ends[ended & ~below_band], in_band=True)
                _record(ledger, ends[ended & below_band], in_band=False)
                scores = problem.scores(points).reshape(at_end.shape)
                beaten = ~ended & (scores[:, -1] > ledger.cutoffs().highest) & (scores[:, -1] > scores[:, -2])
                ledger.counts[Fate.SKIPPED] += np.count_nonzero(beaten)
                ended |= beaten
            going = going[~ended]


def _record(ledger: Ledger, ends: Indices, in_band: bool) -> None:
    if len(ends):
        checked = ledger.check(ends, ledger.cutoffs())
        if not in_band:
            passing = checked.fate == Fate.FEASIBLE
            checked.fate[passing], checked.violation[passing] = Fate.EXCLUDED, 2 - checked.violation[passing]
        ledger.record(checked, len(ends))


def _width(study: Study, name: str, step: float, widest_start: float) -> Variable:
    """A range that the study gives for a width bounds the walk."""
    ranges = {variable.name: variable for variable in study.variables}
    if bounds := ranges.get(name) or ranges.get("b") or ranges.get("b_top"):
        widest = min(bounds.highest, bounds.lowest + 100 * _MOST_STEPS * step)
        return Variable(study.name(name), bounds.lowest, widest, step)
    return Variable(study.name(name), step, min(widest_start, _MOST_STEPS * step) + _MOST_STEPS * step, step)


def _refuse_unfit(study: Study) -> None:
    if any(name not in names_of(study.rulebook) for name in _NEEDED):
        message = f'method = "rsd" needs the code RSD, not {study.rulebook.code}'
        raise InputError(f"{message}; for any other, leave out method and put b in [vary]", ["method"])
    for name in (name for name in (*_WIDTHS, "section") if name in study.inputs):
        raise InputError(f'method = "rsd" finds the flange widths itself, so leave out {name}', [name])
    for variable in study.variables:
        if variable.name == "section" or (variable.continuous and variable.name not in _WIDTHS):
            raise InputError(
                f'method = "rsd" takes sizes in steps or lists, and {variable.name} is not', [variable.name]
            )
    if "for_all" in study.tables:
        raise InputError('method = "rsd" takes no [for_all]', ["for_all"])
