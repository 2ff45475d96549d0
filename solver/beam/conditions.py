"""A study's `subject_to`, which must hold at every station."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from eurorules import Results, Rulebook
from eurorules.studies import numbers_of, with_conditions

from .model import Floats

# What stands for the utilisation of a condition that is broken, if no margin shows by how much.
_BROKEN = 1.01


class Conditions:
    """`rulebook` has a value for each condition, besides its checks."""

    def __init__(self, rulebook: Rulebook, texts: Sequence[str]) -> None:
        self.rulebook, self._conditions = with_conditions(rulebook, texts)
        self.texts = list(texts)

    def utilisations(self, results: Results) -> dict[str, Floats]:
        """Those of the checks and, by its text, a figure for each condition that is above 1 where it is broken."""
        found = dict(results.checks)
        for condition in self._conditions:
            margins = [numbers_of(results, name) for name in condition.margins]
            holds = numbers_of(results, condition.name) == 1
            figure = np.exp(-np.min(margins, axis=0)) if margins else np.zeros(holds.shape)
            # A whole number at its limit, such as a class, leaves no room for the search's margin, and needs none.
            found[condition.text] = np.where(
                holds, np.where(figure < 1, figure, 0), np.where(figure > 1, figure, _BROKEN)
            )
        return found
