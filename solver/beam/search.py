"""The search for the best beam: first of one size throughout, and from there with sizes that vary."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from eurorules import InputError

from ..study import Goal, Progress
from ..variables import Variable
from .girder import Girder
from .model import Floats
from .screening import Verified, seeds, try_all
from .space import Space
from .survey import Survey

MOST_LISTED, MOST_CHOICES, MOST_CHOICES_WITH_RANGES = 20_000, 2_000, 12
_HOPELESS, _LEAST_GAIN, _LAST_RESORTS = 0.01, 0.02, 2


class Search:
    """`best` and `uniform` hold the best verified designs so far, whenever the search is interrupted.

    Where lists are tried in full, `runner_up` is the cheaper design that comes nearest to passing.
    """

    def __init__(self, girder: Girder, variables: Sequence[Variable], goal: Goal) -> None:
        self.girder, self.goal = girder, goal
        self.numbers = [one for one in variables if one.numeric]
        self.varying = any(one.segments for one in self.numbers)
        choices = [one for one in variables if not one.numeric]
        combinations = math.prod(one.count for one in choices)
        listed = combinations * math.prod(one.count or math.inf for one in self.numbers)
        self.proven = not self.varying and listed <= MOST_LISTED
        if combinations > (limit := MOST_CHOICES if self.proven else MOST_CHOICES_WITH_RANGES):
            where = "for a [beam]" if self.proven else "for a [beam] whose sizes must be searched too"
            raise InputError(f"[vary] lists {combinations:,} choices, past the limit of {limit:,} {where}", ["vary"])
        self.choices = [
            dict(zip((one.name for one in choices), values, strict=True))
            for values in itertools.product(*(one.options() for one in choices))
        ]
        self.best: Verified | None = None
        self.uniform: Verified | None = None
        self.runner_up: Verified | None = None
        self.counts: dict[str, int] = {}

    def run(self, progress: Progress) -> None:
        if self.proven:
            spaces = [Space(self.girder, self.numbers, choices, self.goal) for choices in self.choices]
            self.best, self.runner_up, self.counts = try_all(spaces, progress)
            return
        for done, choices in enumerate(self.choices):
            progress(done, len(self.choices))
            space = Space(self.girder, [replace(one, segments=0) for one in self.numbers], choices, self.goal)
            uniform = _settle(space, seeds(space, 2 if self.varying else 6))
            self.best = _better(self.best, uniform)
            if self.varying:
                self.uniform = _better(self.uniform, uniform)
                progress(done + 0.25, len(self.choices))
                space = Space(self.girder, self.numbers, choices, self.goal)
                starts = np.array([uniform.vector[space.owner], _following_the_moment(space)])
                self.best = _better(self.best, varying := _settle(space, starts))
                gained = uniform.cost - varying.cost > _LEAST_GAIN * abs(uniform.cost) or not uniform.survey.feasible
                if not (varying.survey.feasible and gained):
                    shares = np.random.default_rng(0).uniform(0.5, 1, (_LAST_RESORTS, len(space)))
                    starts = np.array([space.highest, *(space.lowest + shares * (space.highest - space.lowest))])
                    self.best = _better(self.best, _settle(space, starts))


def _following_the_moment(space: Space) -> Floats:
    """A start that is large where the largest beam's moment is. It finds optima that a uniform start cannot reach."""
    profile = space.profile(space.highest)
    survey = Survey(space.girder, profile, space.girder.mesh(profile, 24, 2))
    if not survey.blocks or not (moment := abs(survey.blocks[0].forces.moment[0]).max(axis=1)).any():
        return space.highest
    return space.shaped_like(survey.mesh.stations.along(space.girder.beam), 0.2 + 0.8 * moment / moment.max())


def _better(one: Verified | None, other: Verified) -> Verified:
    return other if one is None or other.rank < one.rank else one


def _settle(space: Space, starts: Floats) -> Verified:
    """The best end of a descent from each start, rounded, and mended until it holds on the fine mesh."""
    # scipy is slow to import, and neither a check nor a search of lists needs it.
    from .descent import Descent
    from .rounding import continuous_bounds, round_sizes

    coarse, fine = Descent(space), Descent(space, fine=True)
    best = None
    for trial in sorted((coarse.run(start, 0.2, 60) for start in starts), key=lambda one: one.rank):
        if best is None or trial.excess < _HOPELESS:
            vector = round_sizes(coarse, trial)
            lowest, highest = continuous_bounds(space, vector)
            mended = fine.run(vector, 0.005, 12, (lowest, highest))
            if not mended.survey.feasible and trial.excess < _HOPELESS:
                mended = fine.enlarged(mended, lowest < highest) or mended
            best = _better(best, Verified(space, mended.vector, mended.cost, mended.survey))
            if best.survey.feasible:
                break
    assert best is not None
    return best
