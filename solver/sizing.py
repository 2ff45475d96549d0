"""Studies of one member: every kind but a [beam]."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from eurorules import InputError, RuleError
from eurorules.studies import names_of, standard_beneath, utilisation_text

from . import searching
from .binding import at_ends, binding, stoppers
from .ledger import Entry, Ledger
from .members import Fate
from .optimum import Design, Optimum, Outcome
from .problem import Checker, Examined, Problem
from .procedure import Procedure
from .space import Floats
from .study import Progress, Study
from .survey import Survey


def optimise(study: Study, progress: Progress) -> Optimum:
    procedure = Procedure(study) if study.goal and study.goal.method else None
    problem = procedure.problem if procedure else Problem(study)
    if not procedure:
        if not study.variables:
            raise InputError("--set leaves nothing in [vary] to optimise; use `eurorules check`")
        searching.refuse_too_large(problem)
    _refuse_bad_member(problem)
    ledger, interrupted = Ledger(problem), False
    search: Callable[[Ledger, Progress], None] = procedure.run if procedure else searching.search
    try:
        search(ledger, progress)
    except KeyboardInterrupt:
        if not ledger.best and not (ledger.miss and ledger.miss.violation < np.inf):
            raise
        interrupted = True
    optimum = _optimum(ledger, procedure)
    optimum.interrupted = interrupted
    optimum.proven = not interrupted and not procedure and searching.is_exhaustive(problem)
    optimum.facts.append(("Search", _search_text(problem, procedure, interrupted)))
    return optimum


def check(study: Study) -> Outcome:
    checker, point = Checker(replace(study, goal=None)), np.zeros(0)
    examined = checker.examine(point)
    outcome = Outcome(title=study.title, result=examined.result, draw=partial(_draw_member, checker, point))
    _say_where(outcome, checker, point, examined)
    return outcome


def _refuse_bad_member(problem: Problem) -> None:
    """A fault that no varied name can mend is refused before the search, and not after it."""
    space, study = problem.space, problem.study
    free = [*space.variables, *([problem.along.variable] if problem.along else [])]
    try:
        problem.examine(space.points(np.array([space.shape]) // 2)[0])
    except InputError as error:
        at_fault = [study.name(name) for name in error.names if name in names_of(study.rulebook)]
        if at_fault and not any(
            one.about.sort == "entry" or name.depends_on(one.name) for one in free for name in at_fault
        ):
            raise


def _optimum(ledger: Ledger, procedure: Procedure | None) -> Optimum:
    problem, winner = ledger.problem, ledger.winner
    entry = winner or ledger.miss
    assert entry
    point = ledger.point(entry)
    try:
        examined = entry.examined or problem.examine(point)
    except InputError as error:
        raise InputError(f"no candidate is possible; for one, {error}", error.names) from None
    found = _design(ledger, entry._replace(examined=examined))
    optimum = Optimum(
        title=problem.study.title,
        result=found.result,
        found=found,
        feasible=winner is not None,
        maximised=problem.goal.maximise,
        binding=binding(ledger, winner) if winner else stoppers(examined) or ["the procedure's band of zeta"],
        counts={fate.name.lower(): int(ledger.counts[fate]) for fate in Fate},
        group_by=problem.goal.group_by,
    )
    for _, best in sorted(ledger.best.items()) if problem.grouping else ():
        optimum.groups[problem.group_at(ledger.point(best))] = _design(ledger, best)
    if winner:
        optimum.notes += _empty_groups(ledger)
        optimum.notes += at_ends(problem.space, winner.indices)
        _add_standard(optimum, problem, point)
    _say_where(optimum, problem, point, examined)
    optimum.draw = (
        partial(_draw_member, problem, point) if problem.along else _SizingDiagram(ledger, procedure, optimum)
    )
    return optimum


def _design(ledger: Ledger, entry: Entry) -> Design:
    problem, point = ledger.problem, ledger.point(entry)
    assert entry.examined
    result, objective = entry.examined.result, problem.objective_at(point)
    wanted = [problem.objective.name, *filter(None, [problem.goal.group_by])] if objective.value is not None else []
    shown = [name for name in wanted if name not in [*problem.space.names, *problem.study.show]]
    return Design(
        values=problem.space.shown(point),
        objective_name=problem.objective.name,
        objective_value=objective,
        result=result.showing(shown),
    )


def _empty_groups(ledger: Ledger) -> list[str]:
    problem = ledger.problem
    if problem.group_axis is None:
        return []
    variable = problem.space.variables[problem.group_axis]
    empty = sorted((problem.possible_groups or set()) - ledger.best.keys())
    values = [str(variable.shown(one if variable.numeric else variable.listed[int(one)])) for one in empty[:20]]
    return [f"nothing feasible was found with {variable.name} = {', '.join(values)}{', …' * (len(empty) > 20)}"] * bool(
        empty
    )


def _say_where(outcome: Outcome, checker: Checker, point: Floats, examined: Examined) -> None:
    along = checker.along
    if along is None or examined.place is None:
        return
    start, end = (along.variable.shown(along.value(point, share)) for share in (0, 1))
    covered = f"from {start} to {end}" if along.variable.continuous else f"at {along.variable.count} values"
    outcome.facts.append(("Worst point", f"{along.name} = {examined.place}; checked {covered}"))
    if along.stops_short(point):
        outcome.notes.append(f"warning: {along.name} can go beyond the range in [for_all], and is not checked there")
    outcome.details["worst"] = {"name": along.name, **examined.place._asdict()}


def _add_standard(optimum: Optimum, problem: Problem, point: Floats) -> None:
    """A method is no standard, so the design's verdict under the standard that it extends stands beside its own."""
    study = problem.study
    standard = standard_beneath(study.file)
    if standard is None:
        return
    known = names_of(standard)
    given = {name: raw for name, raw in {**study.inputs, **problem.space.given(point)}.items() if name in known}
    try:
        result = Checker(Study(study.file, standard, given, (), None)).examine(np.zeros(0)).result
    except (InputError, RuleError) as error:
        optimum.notes.append(f"this design could not be checked under {standard.code}: {error}")
        return
    optimum.standard = result
    text = f"under {standard.code}, this design is {result.verdict}: {'; '.join(result.reasons)}"
    if result.verdict != "outside scope":
        verb = "passes" if result.verdict == "pass" else "FAILS"
        figures = f"utilisation {utilisation_text(result.utilisation)}, governed by {result.governing}"
        text = f"under {standard.code}, this design {verb}: {figures}"
    optimum.notes.append(text)


def _search_text(problem: Problem, procedure: Procedure | None, interrupted: bool) -> str:
    size = f"{problem.space.size:,} candidates"
    if procedure:
        text = f"the published procedure, from {procedure.walks.size:,} starts; a full search may find better"
    elif searching.is_exhaustive(problem):
        text = f"exhaustive, over {size}"
    elif problem.space.continuous:
        text = "from coarse to fine, then SLSQP from several starts; a better design is not ruled out"
    else:
        text = f"from coarse to fine, in {size}; a better design is not ruled out"
    return f"interrupted before its end ({text.partition(';')[0]})" if interrupted else text


def _draw_member(checker: Checker, point: Floats, figure: Any) -> None:
    from .member_diagram import draw

    draw(figure, checker, point)


class _SizingDiagram:
    """It takes a search of its own, which is made once, and only if it is asked for."""

    def __init__(self, ledger: Ledger, procedure: Procedure | None, optimum: Optimum) -> None:
        self._survey, self._optimum = cache(partial(Survey, ledger, procedure)), optimum

    def __call__(self, figure: Any) -> None:
        from .sizing_diagram import draw

        draw(figure, self._survey(), self._optimum)
