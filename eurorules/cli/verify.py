"""`eurorules verify`."""

from __future__ import annotations

import argparse
from pathlib import Path

from ..errors import InputError, shorten
from ..files.output import writing
from ..verification.evidence import PARTS
from ..verification.findings import Findings
from ..verification.plan import make_plan
from ..verification.run import Settings, verify
from ..verification.text import finding_lines
from . import options as shared
from . import terminal

_MOST_MEMBERS = 1_000_000
_LONGEST_PROOF = 86_400


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="*", type=Path, metavar="PATH", help="example files or folders; by default the shipped examples"
    )
    shared.add_rulebook_options(parser)
    parser.add_argument("--mutate", action="store_true", help="also change each constant and comparison in turn")
    parser.add_argument("--only", metavar="PART,PART", help=f"some of: {', '.join(PARTS)}")
    parser.add_argument("--members", type=int, metavar="N", help="members to try the properties on, for each rulebook")
    parser.add_argument("--seed", type=int, default=Settings.seed, metavar="N", help="another seed gives other members")
    parser.add_argument(
        "--time-limit",
        type=float,
        default=Settings.time_limit,
        metavar="SECONDS",
        help="for each proof; default %(default)g",
    )
    parser.add_argument("--counterexamples", type=Path, metavar="FOLDER", help="write their member files here")
    parser.add_argument("--full", action="store_true", help="list every value compared, and all that is not reached")
    shared.add_json_option(parser)


def run(options: argparse.Namespace) -> int:
    settings = _settings(options)
    plan = make_plan(options.paths, options.code, options.annex, options.rules)
    with terminal.progress("Verifying") as progress:
        findings = verify(plan, settings, progress)
    for error in findings.errors.values():
        terminal.complain(error)
    if options.json:
        terminal.write_json(findings.to_dict())
    elif plan.entries:
        terminal.write(finding_lines(findings, terminal.style, options.full))
    if options.counterexamples:
        _write_counterexamples(findings, options.counterexamples, [*options.paths, *options.rules])
    return terminal.BAD_INPUT if findings.errors else int(findings.count > 0)


def _settings(options: argparse.Namespace) -> Settings:
    parts = [part.strip().lower() for part in options.only.split(",")] if options.only is not None else list(PARTS)
    for part in (part for part in parts if part not in PARTS):
        raise InputError(f"--only {shorten(part)}: choose from {', '.join(PARTS)}")
    if options.members is not None and not 0 < options.members <= _MOST_MEMBERS:
        raise InputError(f"--members is a number from 1 to {_MOST_MEMBERS:,}")
    if not 0 < options.time_limit <= _LONGEST_PROOF:
        raise InputError(f"--time-limit is a number of seconds above 0, and at most {_LONGEST_PROOF:,}")
    if options.counterexamples and not options.counterexamples.is_dir():
        raise InputError(f"--counterexamples: there is no folder {options.counterexamples}")
    return Settings(parts + ["mutation"] * options.mutate, options.members, options.seed, options.time_limit)


def _write_counterexamples(findings: Findings, folder: Path, inputs: list[Path]) -> None:
    for tally in findings.broken:
        assert tally.counterexample
        with writing(folder / f"{tally.name[:100]}.counterexample.toml", inputs) as draft:
            draft.write_text(tally.counterexample.member, encoding="utf-8")
