"""`eurorules optimise`, and `eurorules check` of a member that varies along its length."""

from __future__ import annotations

import argparse
import importlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..files.member import MemberFile
from ..files.output import check_output
from . import options as shared
from . import terminal
from .check import result_lines

_INTERRUPTED = 130


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", type=Path, metavar="STUDY", help="a member file with [vary] and [goal]")
    shared.add_rulebook_options(parser)
    shared.add_member_options(parser)
    parser.add_argument("--brief", action="store_true", help="leave out the trace")
    shared.add_json_option(parser)
    parser.add_argument("--plot", type=Path, metavar="OUT", help="write the study's diagram: .png or .svg")
    shared.add_report_option(parser)


def run(options: argparse.Namespace) -> int:
    file = shared.member_file(options.study, options)
    check_outputs(file, options)
    with terminal.progress("Searching") as progress:
        optimum = _solver("run").optimise_file(file, shared.shown(options), progress)
    if options.json:
        terminal.write_json(optimum.to_dict(trace=not options.brief))
    else:
        terminal.write(outcome_lines(optimum, options.brief))
    if optimum.interrupted:
        return _INTERRUPTED
    write_outputs(optimum, file, options)
    return terminal.STATUS["pass" if optimum.feasible else "fail"]


def check_along(file: MemberFile, options: argparse.Namespace) -> Any:
    """The solver's outcome for a file with [for_all] or [beam]."""
    return _solver("run").check_file(file, shared.shown(options))


def outcome_lines(outcome: Any, brief: bool) -> Iterator[str]:
    yield from result_lines(outcome.result, outcome.title, brief)
    yield from outcome.lines(terminal.style, terminal.width())


def check_outputs(file: MemberFile, options: argparse.Namespace) -> None:
    if options.plot:
        check_output(options.plot, [file.path, *file.rules], (".png", ".svg"))
    if options.report:
        from ..reports.writing import check_report

        check_report(options.report, [file.path, *file.rules])


def write_outputs(outcome: Any, file: MemberFile, options: argparse.Namespace) -> None:
    if options.plot:
        outcome.plot(options.plot)
    if options.report:
        from ..reports.writing import write_report

        write_report(options.report, _solver("report").document(outcome), [file.path, *file.rules])


def _solver(module: str) -> Any:
    return importlib.import_module(f"eurorules.solver.{module}")
