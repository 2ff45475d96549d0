"""Checking a file with a [beam], and optimising one."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from eurorules import InputError

from ..optimum import Design, Optimum, Outcome, Value
from ..study import Goal, Progress, Study
from ..variables import Variable
from .buckled import Buckled
from .girder import Girder
from .outcome import Findings, sizes_of
from .screening import Verified
from .search import Search
from .space import VOLUME, refuse_bad_study
from .survey import Survey


def check(study: Study) -> Outcome:
    girder = Girder(replace(study, goal=None))
    return Outcome(**_findings(Survey.final(girder, girder.fixed)).fields())


def optimise(study: Study, progress: Progress) -> Optimum:
    goal = study.goal
    assert goal is not None
    girder = Girder(study)
    refuse_bad_study(girder, study.variables, goal)
    searches = {key: Search(girder, variables, goal) for key, variables in _groups(study, goal).items()}
    interrupted = False
    try:
        for search in searches.values():
            search.run(progress)
    except KeyboardInterrupt:
        if not any(search.best for search in searches.values()):
            raise
        interrupted = True
    found = {key: search.best for key, search in searches.items() if search.best}
    winner = min(found, key=lambda key: found[key].rank)
    best, uniform = found[winner], searches[winner].uniform
    findings = _findings(best.survey)
    if best.survey.feasible and not np.isfinite(best.cost):
        raise InputError(
            f"the goal {goal.name} has no value for this beam, as it does not follow from the sizes", ["goal"]
        )
    fields = findings.fields()
    design = _design(best, findings)
    if uniform and uniform.survey.feasible and best.survey.feasible:
        _add_saving(fields, best, uniform)
    binding, runner_up = findings.binding, searches[winner].runner_up
    if runner_up and runner_up.survey.blocks:
        binding = [name for name in runner_up.survey.names if not runner_up.survey.worst_of(name)[0] <= 1]
    counts = [search.counts for search in searches.values()]
    groups = {key: one for key, one in found.items() if goal.group_by and one.survey.feasible}
    return Optimum(
        **fields,
        found=design,
        feasible=best.survey.feasible and findings.result.verdict == "pass",
        proven=not interrupted and all(search.proven for search in searches.values()),
        interrupted=interrupted,
        maximised=goal.maximise,
        binding=binding,
        group_by=goal.group_by,
        groups={key: _design(one, Findings(one.survey)) for key, one in groups.items()},
        counts={what: sum(one.get(what, 0) for one in counts) for what in counts[0]},
    )


def _findings(survey: Survey) -> Findings | Buckled:
    return Findings(survey) if survey.blocks else Buckled(survey)


def _groups(study: Study, goal: Goal) -> dict[str, list[Variable]]:
    """The variables of each group's search. Without group_by there is one group."""
    grouping = next((one for one in study.variables if one.name == goal.group_by), None)
    if grouping is None:
        return {"": list(study.variables)}
    groups = {}
    for option in grouping.options():
        fixed = replace(grouping, listed=(option,), **{"lowest": option, "highest": option} if grouping.numeric else {})
        groups[str(grouping.shown(option).value)] = [fixed if one is grouping else one for one in study.variables]
    return groups


def _design(found: Verified, findings: Findings | Buckled) -> Design:
    values = {name: Value(text) for name, text in found.space.choices.items()} | sizes_of(found.survey)
    return Design(
        values=values, objective_name=found.space.goal.name, objective_value=_objective(found), result=findings.result
    )


def _objective(found: Verified) -> Value:
    space = found.space
    value = -found.cost if space.goal.maximise else found.cost
    about = None if space.goal.name == VOLUME else space.girder.study.name(space.goal.name)
    unit, factor = (about.unit, about.factor) if about else ("m^3", 1e9)
    return Value(float(f"{value / factor:.12g}") if np.isfinite(value) else None, unit)


def _add_saving(fields: dict[str, Any], best: Verified, uniform: Verified) -> None:
    space, objective = uniform.space, _objective(uniform)
    sizes = {name: Value(text) for name, text in space.choices.items()}
    sizes |= {one.name: one.shown(float(size)) for one, size in zip(space.variables, uniform.vector, strict=True)}
    saving = (uniform.cost - best.cost) / (abs(uniform.cost) or 1)
    listed = ", ".join(f"{name} = {value}" for name, value in sizes.items())
    text = f"{100 * saving:.1f} % over one size throughout: {space.goal.name} = {objective} with {listed}"
    fields["facts"].append(("Saving", text))
    fields["details"]["beam"] |= {
        "saving": saving,
        "uniform": {
            "design": {name: value._asdict() for name, value in sizes.items()},
            "objective": {"name": space.goal.name, **objective._asdict()},
        },
    }
