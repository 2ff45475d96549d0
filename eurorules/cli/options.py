"""The options that several commands share."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from pathlib import Path

from ..errors import InputError, shorten
from ..files.member import MemberFile, read_member_file
from ..rulebook import Rulebook, load

VARIANT_HELP = 'a code, an annex and rule files joined by commas, any left out: DE, "EN 1993-1-1:2022", UK,office.rules'
DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_SCHEDULES = (".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".numbers")


def add_rulebook_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--code", help="the code, such as EN 1993-1-1:2022; wins over a file's")
    parser.add_argument("--annex", help="the national annex, such as UK; wins over a file's")
    parser.add_argument(
        "--rules", action="append", default=[], type=Path, metavar="FILE", help="a rule file of your own; repeatable"
    )


def add_member_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--set", action="append", default=[], metavar="NAME=VALUE", help="an input; repeatable; wins over a file's"
    )
    parser.add_argument(
        "--show",
        action="append",
        default=[],
        metavar="NAME,NAME",
        help="compute these too, even if no check needs them",
    )


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="write JSON alone to standard output")


def add_report_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--report", type=Path, metavar="OUT", help="write a report: .html, .pdf or .md")


def add_schedule_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--sheet", metavar="NAME", help="the sheet to read, where a workbook has several schedules")
    parser.add_argument(
        "--decimal", choices=DECIMAL_MARKS, metavar="point|comma", help="how a schedule's 1,250 or 1.250 is to be read"
    )


def is_schedule(path: Path) -> bool:
    return path.suffix.lower() in _SCHEDULES and not path.stem.lower().endswith(".toml")


def check_report(options: argparse.Namespace, inputs: Sequence[Path] = ()) -> None:
    """Refuses, before any work is done, a --report that could not be written."""
    if options.report:
        from ..reports import writing

        writing.check_report(options.report, [*inputs, *options.rules])


def settings(options: argparse.Namespace) -> dict[str, str]:
    """The values of --set."""
    found = {}
    for setting in options.set:
        name, _, value = (part.strip() for part in setting.partition("="))
        if not name or not value:
            raise InputError(f'--set {shorten(setting)}: write NAME=VALUE, as in --set "L=6 m"')
        found[name] = value[1:-1] if len(value) > 1 and value[0] == value[-1] in "\"'" else value
    return found


def shown(options: argparse.Namespace) -> list[str]:
    """The names of --show."""
    return [name.strip() for names in options.show for name in names.split(",") if name.strip()]


def rulebook(options: argparse.Namespace) -> Rulebook:
    return load(options.code, options.annex, options.rules)


def member_file(path: Path, options: argparse.Namespace) -> MemberFile:
    """A member or study file, as the options change it."""
    return read_member_file(path).with_options(options.code, options.annex, options.rules, settings(options))
