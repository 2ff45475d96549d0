"""`eurorules optimise`, and `eurorules check` of a member that varies along its length."""

from __future__ import annotations

import argparse
import importlib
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
    _check_outputs(file, options)
    with terminal.progress("Searching") as progress:
        optimum = _solver("run").optimise_file(file, shared.shown(options), progress)
    try:
        # First, so that a reader who stops early, such as `head`, does not cost the files.
        if not optimum.interrupted:
            _write_outputs(optimum, file, options.plot, options.report)
    finally:
        if options.json:
            terminal.write_json(optimum.to_dict(trace=not options.brief))
        else:
            terminal.write(result_lines(optimum, optimum.title, options.brief))
    return _INTERRUPTED if optimum.interrupted else terminal.STATUS["pass" if optimum.feasible else "fail"]


def check_whole_member(file: MemberFile, options: argparse.Namespace) -> Any:
    """The solver's outcome for a file with [for_all] or [beam]. The only file of a command gets a report of its own."""
    _check_outputs(file, options)
    outcome = _solver("run").check_file(file, shared.shown(options))
    _write_outputs(outcome, file, options.plot, options.report if len(options.files) == 1 else None)
    return outcome


def _check_outputs(file: MemberFile, options: argparse.Namespace) -> None:
    if options.plot:
        check_output(options.plot, [file.path, *file.rules], (".png", ".svg"))
    if options.report:
        from ..reports.writing import check_report

        check_report(options.report, [file.path, *file.rules])


def _write_outputs(outcome: Any, file: MemberFile, plot: Path | None, report: Path | None) -> None:
    if plot:
        outcome.plot(plot)
    if report:
        from ..reports.writing import write_report

        write_report(report, _solver("report").document(outcome), [file.path, *file.rules])


def _solver(module: str) -> Any:
    return importlib.import_module(f"eurorules.solver.{module}")
