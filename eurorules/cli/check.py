"""`eurorules check`."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..errors import EurorulesError, InputError
from ..files.member import STUDY_TABLES
from ..results.result import FORMAT, Result
from ..results.summary_text import summary_lines
from ..results.trace_text import trace_lines
from . import options as shared
from . import terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="member files or schedules")
    shared.add_rulebook_options(parser)
    shared.add_member_options(parser)
    parser.add_argument("--brief", action="store_true", help="leave out the trace")
    shared.add_json_option(parser)
    parser.add_argument("--out", type=Path, metavar="OUT", help="write a schedule's results: .csv or .xlsx")
    shared.add_report_option(parser)
    shared.add_schedule_options(parser)


def run(options: argparse.Namespace) -> int:
    if options.out or any(map(shared.is_schedule, options.files)):
        from .schedule import run_check

        return run_check(options)
    several = len(options.files) > 1
    shared.check_report(options, options.files)
    outcomes: list[tuple[Path, Result | str]] = []
    for path in options.files:
        try:
            outcomes.append((path, _check(path, options)))
        except EurorulesError as error:
            if not several:
                raise
            terminal.complain(error)
            outcomes.append((path, str(error)))
    # First, so that a reader who stops early, such as `head`, does not cost the report.
    if options.report:
        _write_report(options.report, outcomes)
    records: list[dict[str, Any]] = []
    for path, result in outcomes:
        if isinstance(result, str):
            records.append({"id": str(path), "error": result})
        elif options.json:
            records.append(({"id": str(path)} if several else {}) | result.to_dict(trace=not options.brief))
        else:
            terminal.write([*result_lines(result, result.title or str(path), options.brief), *[""] * several])
    if options.json:
        terminal.write_json({"format": FORMAT, "members": records} if several else records[0])
    return max(terminal.BAD_INPUT if isinstance(one, str) else terminal.STATUS[one.verdict] for _, one in outcomes)


def _write_report(path: Path, outcomes: list[tuple[Path, Result | str]]) -> None:
    from ..reports.comparison import members_document
    from ..reports.member import member_document, rule_files
    from ..reports.writing import write_report

    named = [(file.name if isinstance(one, str) else one.title or file.name, one) for file, one in outcomes]
    results = [one for _, one in outcomes if isinstance(one, Result)]
    document = members_document(named) if len(outcomes) > 1 else member_document(results[0], named[0][0])
    write_report(path, document, [name for result in results for name in rule_files(result._engine.program)])


def _check(path: Path, options: argparse.Namespace) -> Result:
    member = shared.member_file(path, options)
    with member.located():
        for table in STUDY_TABLES:
            if table in member.tables:
                raise InputError(f"this is a study, as it has [{table}]; run it with `eurorules optimise`", [table])
    return member.check(shared.shown(options))


def result_lines(result: Result, title: str, brief: bool = False) -> Iterator[str]:
    """The calculation, then the summary, so that the verdict is what stays on the screen."""
    width = terminal.width()
    if not brief:
        # The summary lists the inputs, and the defaults that are mere constants.
        steps = (step for step in result.trace if step.kind != "input" and (step.kind != "default" or step.uses))
        yield from trace_lines(steps, terminal.style, width)
        yield ""
        yield terminal.style("─" * width, "quiet")
    yield terminal.style(title, "heading")
    yield from summary_lines(result, terminal.style, width)
