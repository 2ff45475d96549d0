"""A study: a member file with some names left free."""

from __future__ import annotations

import importlib
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from eurorules import InputError, Result, Rulebook
from eurorules.studies import MemberFile, Name, names_of, shorten, suggestion

from .variables import Variable, read_variable

MOST_VARIABLES = 12
MOST_CONDITIONS = 50
METHODS = ("rsd",)
_GOAL_KEYS = ("minimise", "maximise", "subject_to", "group_by", "method")
_OTHER_SPELLINGS = {"minimize": "minimise", "maximize": "maximise"}

# Called with the work done and its total.
Progress = Callable[[float, float], None]


@dataclass(frozen=True)
class Goal:
    """`name` is not looked up here, as a beam's `volume` is no name of its rulebook."""

    name: str
    maximise: bool = False
    subject_to: tuple[str, ...] = ()
    group_by: str | None = None
    method: str | None = None


@dataclass(frozen=True)
class Study:
    """`inputs` are the fixed ones, as typed. `show` are the names that a result must compute besides its checks."""

    file: MemberFile
    rulebook: Rulebook
    inputs: Mapping[str, Any]
    variables: tuple[Variable, ...]
    goal: Goal | None
    show: tuple[str, ...] = ()

    @property
    def title(self) -> str:
        return self.file.title or self.file.path.name

    @property
    def tables(self) -> Mapping[str, Mapping[str, Any]]:
        return self.file.tables

    def name(self, name: str) -> Name:
        return Name(self.rulebook, name)

    def check(self, given: Mapping[str, Any], show: Sequence[str] = ()) -> Result:
        """The plain member check, with these inputs besides the fixed ones."""
        result: Result = self.rulebook.check(**{**self.inputs, **given})
        result.title = self.file.title
        return result.showing(dict.fromkeys([*self.show, *show])) if self.show or show else result

    @contextmanager
    def located(self) -> Iterator[None]:
        """Puts the file, and the line of the key at fault, in front of any InputError."""
        with self.file.located():
            yield


def read_study(file: MemberFile, show: Sequence[str] = ()) -> Study:
    """A name given by --set is fixed, even if the file varies it. Raises InputError."""
    if "beam" in file.tables:
        file, rulebook = importlib.import_module(".beam.rulebook", __package__).prepare(file)
    else:
        rulebook = file.rulebook()
    with file.located():
        known = names_of(rulebook)
        for name in (name for name in [*file.inputs, *show] if name not in known):
            hint = suggestion(name, ["title", "code", "annex", "rules", *known])
            raise InputError(f"unknown name {shorten(name)}{hint}", [name])
        free = {name: raw for name, raw in file.tables.get("vary", {}).items() if name not in file.elsewhere}
        if len(free) > MOST_VARIABLES:
            raise InputError(f"[vary] has {len(free)} names, past the limit of {MOST_VARIABLES}", ["vary"])
        for name in (name for name in free if name in file.inputs):
            raise InputError(f"{name} is given a value, and also stands in [vary]; keep one", [name])
        variables = tuple(read_variable(Name(rulebook, name), raw) for name, raw in free.items())
        for variable in variables:
            if variable.segments is not None and "beam" not in file.tables:
                raise InputError(f"{variable.name} has segments, which only a [beam] takes", [variable.name])
        goal = _read_goal(file.tables["goal"]) if "goal" in file.tables else None
    return Study(file, rulebook, file.inputs, variables, goal, tuple(show))


def _read_goal(table: Mapping[str, Any]) -> Goal:
    for key in table:
        if _OTHER_SPELLINGS.get(key, key) not in _GOAL_KEYS:
            hint = suggestion(key, _GOAL_KEYS) or f"; it takes {', '.join(_GOAL_KEYS)}"
            raise InputError(f"[goal] has no key {shorten(key)}{hint}", [key])
        if key != "subject_to" and not (isinstance(table[key], str) and table[key].strip()):
            raise InputError(f'{key} is one name in double quotes, as in {key} = "A"', [key])
    aims = [key for key in table if re.fullmatch("m(in|ax)imi[sz]e", key)]
    if len(aims) != 1:
        raise InputError('[goal] needs either minimise or maximise, as in minimise = "A"', [*aims[1:], "goal"])
    conditions = table.get("subject_to", [])
    conditions = [conditions] if isinstance(conditions, str) else conditions
    if not isinstance(conditions, list) or not all(isinstance(one, str) and one.strip() for one in conditions):
        raise InputError('subject_to is a list of conditions, as in ["h <= 400 [mm]"]', ["subject_to"])
    if len(conditions) > MOST_CONDITIONS:
        raise InputError(f"subject_to is past the limit of {MOST_CONDITIONS} conditions", ["subject_to"])
    goal = Goal(table[aims[0]].strip(), aims[0].startswith("max"), tuple(" ".join(one.split()) for one in conditions))
    if "method" in table:
        goal = replace(goal, method=table["method"].strip().lower())
        if goal.method not in METHODS:
            message = f'unknown method "{shorten(table["method"])}"; write "rsd", or leave it out for the usual search'
            raise InputError(message, ["method"])
    return replace(goal, group_by=table["group_by"].strip()) if "group_by" in table else goal
