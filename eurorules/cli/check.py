"""`eurorules check`."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..errors import EurorulesError, InputError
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
    parser.add_argument("--plot", type=Path, metavar="OUT", help="draw a [for_all] or [beam] member: .png or .svg")
    shared.add_schedule_options(parser)


def run(options: argparse.Namespace) -> int:
    if options.plot and (len(options.files) > 1 or shared.is_schedule(options.files[0])):
        raise InputError("--plot draws one member file, with [for_all] or [beam]")
    if options.out or any(map(shared.is_schedule, options.files)):
        from .schedule import run_check

        return run_check(options)
    several = len(options.files) > 1
    shared.check_report(options, options.files)
    outcomes: list[tuple[Path, Any]] = []  # a result, the solver's outcome for a whole member, or an error
    for path in options.files:
        try:
            outcomes.append((path, _check(path, options)))
        except EurorulesError as error:
            if not several:
                raise
            terminal.complain(error)
            outcomes.append((path, str(error)))
    # First, so that a reader who stops early, such as `head`, does not cost the report.
    if options.report and (several or isinstance(outcomes[0][1], Result)):
        _write_report(options.report, [(path, getattr(one, "result", one)) for path, one in outcomes])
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


def _check(path: Path, options: argparse.Namespace) -> Any:
    member = shared.member_file(path, options)
    if "for_all" in member.tables or "beam" in member.tables:
        from .optimise import check_whole_member

        return check_whole_member(member, options)
    member.refuse_study()
    if options.plot:
        raise InputError(f"{path}: --plot draws a member with [for_all] or [beam], and this has neither")
    return member.check(shared.shown(options))


def result_lines(result: Any, title: str, brief: bool = False) -> Iterator[str]:
    """The calculation, then the summary, so that the verdict is what stays on the screen."""
    width = terminal.width()
    if not isinstance(result, Result):
        yield from result_lines(result.result, title, brief)
        yield from result.lines(terminal.style, width)
        return
    if not brief:
        # The summary lists the inputs, and the defaults that are mere constants.
        steps = (step for step in result.trace if step.kind != "input" and (step.kind != "default" or step.uses))
        yield from trace_lines(steps, terminal.style, width)
        yield ""
        yield terminal.style("─" * width, "quiet")
    yield terminal.style(title, "heading")
    yield from summary_lines(result, terminal.style, width)
