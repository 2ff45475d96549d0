"""`eurorules compare`."""

from __future__ import annotations

import argparse
from dataclasses import replace
from pathlib import Path

from ..comparing.comparison import compare_file
from ..comparing.text import comparison_lines
from . import options as shared
from . import terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a member file or a schedule")
    parser.add_argument("variants", nargs="+", metavar="VARIANT", help=shared.VARIANT_HELP)
    shared.add_rulebook_options(parser)
    shared.add_member_options(parser)
    shared.add_json_option(parser)
    shared.add_report_option(parser)
    shared.add_schedule_options(parser)


def run(options: argparse.Namespace) -> int:
    if shared.is_schedule(options.file):
        from .schedule import run_compare

        return run_compare(options)
    shared.check_report(options, [options.file])
    comparison = compare_file(shared.member_file(options.file, options), options.variants, shared.shown(options))
    if options.report:
        replace(comparison, title=comparison.title or options.file.name).report(options.report)
    if options.json:
        terminal.write_json(comparison.to_dict())
    else:
        terminal.write(comparison_lines(comparison, terminal.style, terminal.width()))
    return max(terminal.STATUS[result.verdict] for result in comparison.results)
