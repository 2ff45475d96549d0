"""Checking many candidates at once, against the rules and the study's conditions."""

from __future__ import annotations

from collections.abc import Mapping
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from eurorules import InputError, Results
from eurorules.studies import impossible_rows, numbers_of, with_conditions

from .space import Floats
from .study import Study

# The violation of a candidate that fails with no figure to show for it.
OUTRIGHT = 1e9


class Fate(IntEnum):
    """What became of a candidate. The first four are the engine's statuses."""

    FEASIBLE = 0
    FAILING = 1
    IMPOSSIBLE = 2
    OUTSIDE_SCOPE = 3
    EXCLUDED = 4  # it passes every check, but not a condition of the study
    SKIPPED = 5  # it cannot beat the best so far, so it was not checked


class Judged(NamedTuple):
    """`violation` is the utilisation, or more where a condition is broken; infinity where there is no verdict."""

    fate: NDArray[np.int8]
    violation: Floats


class Members:
    """Each method takes the inputs that differ from row to row."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.rulebook, self.conditions = with_conditions(study.rulebook, study.goal.subject_to if study.goal else ())

    def rows(self, columns: Mapping[str, Any]) -> Results:
        return self.rulebook.check_rows({**self.study.inputs, **columns})

    def numbers(self, columns: Mapping[str, Any], name: str) -> Floats:
        """One value, without the cost of any check. NaN where there is none."""
        return numbers_of(self.rows(columns), name)

    def judge(self, columns: Mapping[str, Any]) -> Judged:
        """Raises InputError if a candidate lacks an input."""
        results = self.rows(columns)
        fate = results.status.copy()
        violation = np.nan_to_num(results.utilisation, nan=OUTRIGHT)
        if (bad := fate == Fate.IMPOSSIBLE).any():
            self._refuse_missing(results, bad & ~impossible_rows(results))
        for condition in self.conditions:
            holds = numbers_of(results, condition.name)
            self._refuse_missing(results, np.isnan(holds) & (fate <= Fate.FAILING), condition.name)
            margins = [numbers_of(results, name) for name in condition.margins]
            excess = np.nan_to_num(-np.min(margins, axis=0), nan=1.0) if margins else np.ones(fate.size)
            violation = np.where(holds == 1, violation, np.maximum(violation, 1) + np.maximum(excess, 1e-9))
            fate[(holds != 1) & (fate == Fate.FEASIBLE)] = Fate.EXCLUDED
        violation[bad | (fate == Fate.OUTSIDE_SCOPE)] = np.inf
        return Judged(fate, violation)

    def limits(self, columns: Mapping[str, Any]) -> dict[str, Floats]:
        """Each check's utilisation, and one less each margin of the conditions: all are at most 1 where they hold."""
        results = self.rows(columns)
        margins = {name: 1 - numbers_of(results, name) for condition in self.conditions for name in condition.margins}
        return results.checks | margins

    def broken(self, given: Mapping[str, Any]) -> list[str]:
        """The conditions that one member does not meet, by the plain member check."""
        if not self.conditions:
            return []
        result = self.rulebook.check(**{**self.study.inputs, **given})
        return [condition.text for condition in self.conditions if _value(result, condition.name) != "yes"]

    def refuse_missing(self, columns: Mapping[str, Any], lacking: NDArray[np.bool_], name: str) -> None:
        """Raises InputError if it is for want of an input that these rows have no value of a name."""
        if lacking.any():
            results = self.rows(columns)
            self._refuse_missing(results, lacking & ~impossible_rows(results), name)

    def _refuse_missing(self, results: Results, rows: NDArray[np.bool_], name: str | None = None) -> None:
        found = np.flatnonzero(rows)
        for row in found[:: max(1, found.size // 4)].tolist():
            try:
                results[row].showing([name] if name else [])
            except InputError as error:
                if _is_missing(error):
                    raise InputError(str(error).partition(f"; {name} needs it")[0], error.names) from None


def _is_missing(error: InputError) -> bool:
    return str(error).startswith("missing")


def _value(result: Any, name: str) -> Any:
    try:
        return result[name]
    except InputError as error:
        if _is_missing(error):
            raise
        return None
