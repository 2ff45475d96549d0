"""Handing a study to the search that suits it."""

from __future__ import annotations

import importlib
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from eurorules import InputError
from eurorules.studies import MemberFile, read_member_file

from .optimum import Optimum, Outcome
from .study import Progress, read_study

FilePath = str | os.PathLike[str]


def optimise(
    study: FilePath,
    *,
    code: str | None = None,
    annex: str | None = None,
    rules: Iterable[FilePath] | FilePath = (),
    inputs: Mapping[str, Any] | None = None,
    progress: Progress | None = None,
) -> Optimum:
    """The best design of a study file. `code`, `annex` and `inputs` win over the file's; `rules` follow its own.

    `progress` is called with the work done and its total. Raises InputError or RuleError.
    """
    paths = [Path(rules)] if isinstance(rules, str | os.PathLike) else list(map(Path, rules))
    return optimise_file(read_member_file(Path(study)).with_options(code, annex, paths, inputs), (), progress)


def optimise_file(file: MemberFile, show: Sequence[str] = (), progress: Progress | None = None) -> Optimum:
    study = read_study(file, show)
    with study.located():
        if not study.tables.get("vary") and not (study.goal and study.goal.method):
            raise InputError("there is nothing in [vary] to optimise; to check this member, use `eurorules check`")
        if study.goal is None:
            raise InputError('a study needs a [goal], as in minimise = "A"', ["vary"])
        module = importlib.import_module(".beam" if "beam" in study.tables else ".sizing", __package__)
        optimum: Optimum = module.optimise(study, progress or (lambda done, total: None))
    return optimum


def check_file(file: MemberFile, show: Sequence[str] = ()) -> Outcome:
    """The check of a file with [for_all] or [beam], in which nothing is left free."""
    study = read_study(file, show)
    with study.located():
        if study.variables:
            raise InputError("this is a study, as it has [vary]; run it with `eurorules optimise`", ["vary"])
        module = importlib.import_module(".beam" if "beam" in study.tables else ".sizing", __package__)
        outcome: Outcome = module.check(study)
    return outcome
