"""The data of a sizing diagram: the best design of each series at each value of one variable."""

from __future__ import annotations

import threading
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from eurorules.studies import names_of

from . import searching
from .ledger import Ledger
from .members import Fate
from .problem import Problem
from .procedure import Procedure
from .space import Floats
from .study import Study
from .variables import Variable

# How much worse than the best a design may be, and still be drawn.
_REACH = 0.25
_MOST_PLACES, _MOST_PLACES_IF_COARSE, _CONTINUOUS_PLACES = 400, 80, 41
_MOST_SERIES = 8
# A sizing diagram has these on its axis and in its colours.
DEPTH, CLASS = "h_w", "section_class"


class Series(NamedTuple):
    """Designs in the order of the axis. Numbers are in N and mm; a text's place is its index in its list."""

    places: Floats
    objectives: Floats


class Survey:
    """`series` are keyed by the value of `coloured_by`. With one variable, `rejected` holds the other candidates."""

    def __init__(self, ledger: Ledger, procedure: Procedure | None) -> None:
        problem, study = ledger.problem, ledger.problem.study
        self.problem, space = problem, problem.space
        group_by = problem.goal.group_by
        self.axis = space.names.index(DEPTH) if DEPTH in space.names and group_by == CLASS else 0
        self.variable = space.variables[self.axis]
        self.coloured_by = CLASS if CLASS in names_of(study.rulebook) and CLASS not in space.names else None
        if group_by and group_by != self.variable.name:
            self.coloured_by = group_by if len(ledger.best) <= _MOST_SERIES else None
        variables = list(space.variables)
        if not procedure and problem.group_axis != self.axis:
            most = _MOST_PLACES if searching.is_exhaustive(problem) else _MOST_PLACES_IF_COARSE
            variables[self.axis] = _thinned(self.variable, most)
        goal = replace(problem.goal, group_by=self.coloured_by)
        sliced = _Sliced(replace(study, variables=tuple(variables), goal=goal), self.axis)
        self.step = np.diff(variables[self.axis].options()).max(initial=0) if self.variable.numeric else 1

        scores = [entry.score for entry in ledger.best.values()]
        ceiling = max(scores) + _REACH * abs(max(scores)) if scores and len(variables) > 1 else np.inf
        found = Ledger(sliced, examining=False, ceiling=ceiling)
        self.rejected = Series(np.zeros(0), np.zeros(0))
        if len(variables) == 1:
            checked = found.check(np.arange(sliced.space.size)[:, None], found.cutoffs())
            found.record(checked, sliced.space.size)
            checked = checked.take(checked.fate != Fate.FEASIBLE)
            self.rejected = Series(sliced.space.points(checked.indices)[:, 0], problem.sign * checked.score)
        elif scores and problem.group_axis != self.axis:
            (procedure.run if procedure else searching.search)(found, lambda done, total: None)
        self.series: dict[str, Series] = {}
        points = [book.point(entry) for book in (found, ledger) for entry in book.best.values()]
        if points:
            self._sort(sliced, np.array(points))

    def _sort(self, sliced: _Sliced, points: Floats) -> None:
        scores, colours = sliced.scores(points), Problem.groups(sliced, points)
        for colour in np.unique(colours[~np.isnan(colours)]):
            rows = np.flatnonzero(colours == colour)
            rows = rows[np.lexsort((scores[rows], points[rows, self.axis]))]
            rows = rows[np.unique(points[rows, self.axis], return_index=True)[1]]
            label = sliced.group_at(points[rows[0]]) if self.coloured_by else ""
            self.series[label] = Series(points[rows, self.axis], sliced.sign * scores[rows])


class _Sliced(Problem):
    """The same problem, in which each group is split by the value on one axis."""

    def __init__(self, study: Study, axis: int) -> None:
        super().__init__(study)
        variable = study.variables[axis]
        self._axis, self._places = axis, np.array(variable.options() if variable.numeric else range(variable.count))
        self._colours: dict[float, int] = {}
        self._naming = threading.Lock()
        self.whole_axes = [*self.whole_axes, axis]
        self.possible_groups = None

    def groups(self, points: Floats) -> Floats:
        colours, rows = np.unique(super().groups(points), return_inverse=True)
        with self._naming:
            known = self._colours
            numbers = [known.setdefault(one, len(known)) if one == one else np.nan for one in colours.tolist()]
        places = np.searchsorted(self._places, points[:, self._axis])
        return np.asarray(np.array(numbers, float)[rows] * self._places.size + places)


def _thinned(variable: Variable, most: int) -> Variable:
    if variable.continuous:
        return replace(variable, step=(variable.highest - variable.lowest) / (_CONTINUOUS_PLACES - 1))
    if variable.step is None:
        return variable
    return replace(variable, step=variable.step * -(-variable.count // most))
