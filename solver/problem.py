"""A study as a search sees it: a cost, a group and a verdict for each point."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from eurorules import InputError, Result
from eurorules.studies import noted_names, numbers_of

from .along import Along
from .members import Judged, Members
from .optimum import Value
from .space import Floats, Space
from .study import Study


class Examined(NamedTuple):
    """The plain member check of a point, at its worst `place` if there is a [for_all]: that `share` of the range."""

    result: Result
    broken: list[str]
    place: Value | None
    share: float

    @property
    def feasible(self) -> bool:
        return self.result.verdict == "pass" and not self.broken


class Checker:
    """The verdicts of a study's points. `cost` is about how many member checks one of them takes."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.space, self.members = Space(study.variables), Members(study)
        self.along = Along(study, self.members, self.space) if "for_all" in study.tables else None
        self.cost = self.along.cost if self.along else 1

    def judge(self, points: Floats) -> Judged:
        return self.along.judge(points) if self.along else self.members.judge(self.space.columns(points))

    def examine(self, point: Floats) -> Examined:
        """Raises InputError if the point is impossible."""
        given, place, share = self.space.given(point), None, 0.0
        if self.along:
            share = self.along.worst(point)
            value = self.along.value(point, share)
            given[self.along.name], place = self.along.variable.given(value), self.along.variable.shown(value)
        result = self.study.check(given)
        if self.along:
            result = result.showing(name for name in noted_names(result) if name not in self.study.show)
        return Examined(result, self.members.broken(given), place, share)


class Problem(Checker):
    """A score is the objective, with its sign turned so that lower is better.

    `possible_groups` holds every group that there can be, if that is known. No value of the `whole_axes` may be passed
    over by a coarse search, as each makes a group.
    """

    def __init__(self, study: Study) -> None:
        super().__init__(study)
        assert study.goal
        self.goal = goal = study.goal
        self.objective = self._constant(goal.name, "maximise" if goal.maximise else "minimise")
        if self.objective.sort != "number":
            raise InputError(f"{goal.name} is not a number, so it cannot be the objective", ["minimise", "maximise"])
        self.sign = -1.0 if goal.maximise else 1.0
        self.grouping = self._constant(goal.group_by, "group_by") if goal.group_by else None
        self.group_axis = self.space.names.index(goal.group_by) if goal.group_by in self.space.names else None
        self.whole_axes = [] if self.group_axis is None else [self.group_axis]
        self.possible_groups: set[float] | None = {0.0}
        if self.group_axis is not None:
            variable = study.variables[self.group_axis]
            if variable.continuous:
                raise InputError(f"group_by needs separate values: give {variable.name} a step", ["group_by"])
            self.possible_groups = set(variable.options() if variable.numeric else range(variable.count))
        elif self.grouping:
            if self.grouping.sort == "entry":
                raise InputError(f"group_by needs {goal.group_by} to be varied", ["group_by"])
            outcomes = self.grouping.outcomes([*study.inputs, *self.space.names])
            self.possible_groups = set(_as_groups(np.array([*outcomes])).tolist()) if outcomes else None

    def _constant(self, name: str, key: str) -> Any:
        try:
            about = self.study.name(name)
        except InputError as error:
            raise InputError(str(error), [key, key.replace("ise", "ize")]) from None
        if self.along and about.depends_on(self.along.name):
            raise InputError(f"{name} changes with {self.along.name}, so {key} cannot take it", [key])
        return about

    def scores(self, points: Floats) -> Floats:
        return self.sign * self._numbers(points, self.objective.name)

    def groups(self, points: Floats) -> Floats:
        """NaN for a point that has no group."""
        if self.group_axis is not None:
            return points[:, self.group_axis]
        if self.grouping is None:
            return np.zeros(len(points))
        return _as_groups(self._numbers(points, self.grouping.name))

    def _numbers(self, points: Floats, name: str) -> Floats:
        if name in self.space.names:
            return points[:, self.space.names.index(name)].copy()
        return numbers_of(self.members.rows(self.space.columns(points)), name)

    def refuse_missing(self, points: Floats) -> None:
        """These points pass, but have no objective or no group. Raises InputError if that is for want of an input."""
        for about in filter(None, [self.objective, self.grouping]):
            lacking = np.isnan(self._numbers(points, about.name))
            self.members.refuse_missing(self.space.columns(points), lacking, about.name)

    def objective_at(self, point: Floats) -> Value:
        number = float(self._numbers(point[None], self.objective.name)[0])
        return Value(self.objective.shown(number) if number == number else None, self.objective.unit)

    def group_at(self, point: Floats) -> str:
        assert self.grouping
        if self.group_axis is not None:
            return str(Value(self.space.shown(point)[self.grouping.name].value))
        return str(Value(self.grouping.shown(float(self._numbers(point[None], self.grouping.name)[0]))))


def _as_groups(values: Floats) -> Floats:
    """Values that agree to the digits that are shown are one group."""
    with np.errstate(over="ignore"):
        return values.astype(np.float32).astype(float)
