"""`eurorules check` and `eurorules compare`, on schedules."""

from __future__ import annotations

import argparse
import gc
import json
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from ..errors import EurorulesError, InputError
from ..files.output import check_output, writing
from ..results.result import FORMAT
from ..rulebook import read_sources
from ..schedules.reading import opened
from ..schedules.records import records
from ..schedules.schedule import Request, Schedule
from ..schedules.summary import Summary
from ..schedules.table import Table
from ..schedules.text import MOST_LISTED, error_lines, summary_lines
from ..schedules.writing import SUFFIXES, writer
from . import options as shared
from . import terminal


def run_check(options: argparse.Namespace) -> int:
    several = len(options.files) > 1
    if several and (options.out or options.report):
        raise InputError("--out and --report take one schedule at a time")
    statuses = []
    with _JsonMembers() as members:
        for path in options.files:
            try:
                with members.of_one_file():
                    check = _check if shared.is_schedule(path) else _check_member
                    statuses.append(check(path, options, members.add))
            except EurorulesError as error:
                if not several:
                    raise
                terminal.complain(error)
                statuses.append(terminal.BAD_INPUT)
                members.add(json.dumps({"id": str(path), "error": str(error)}))
        if options.json:
            members.write()
    return max(statuses)


def _check_member(path: Path, options: argparse.Namespace, add_record: Callable[[str], None]) -> int:
    """A member file that stands among schedules."""
    from .check import result_lines

    if options.out:
        raise InputError(f"{path}: --out writes the results of a schedule (.csv or .xlsx), and this is a member file")
    member = shared.member_file(path, options)
    member.refuse_study()
    result = member.check(shared.shown(options))
    if options.json:
        add_record(json.dumps({"id": str(path)} | result.to_dict(trace=False), allow_nan=False))
    else:
        terminal.write([*result_lines(result, result.title or str(path), options.brief), ""])
    return terminal.STATUS[result.verdict]


def _check(path: Path, options: argparse.Namespace, add_record: Callable[[str], None]) -> int:
    inputs = [path, *options.rules]
    if options.out:
        check_output(options.out, inputs, SUFFIXES)
    summary = Summary(MOST_LISTED)
    if options.report:
        from ..reports.writing import check_report, write_report
        from ..schedules import report

        check_report(options.report, inputs)
        summary = Summary(report.MOST_LISTED, report.MOST_CALCULATIONS)
    request = _request(options)
    with ExitStack() as stack:
        # The draft takes the output's place last of all, once the report too has been written.
        draft = stack.enter_context(writing(options.out, inputs)) if options.out else None
        with _reading(path, request, options) as (table, progress), ExitStack() as output:
            schedule = Schedule(table, request)
            write = output.enter_context(writer(draft, schedule)) if draft else None
            for outcome in schedule.outcomes():
                summary.add(outcome)
                if write:
                    write(outcome)
                if options.json:
                    for row, record in records(outcome, {"file": str(path)} if len(options.files) > 1 else {}):
                        add_record(record)
                        progress(row / table.last_row)
                progress(outcome.block.rows[-1] / table.last_row)
        if options.report:
            write_report(options.report, report.schedule_document(schedule, summary), inputs)
    if options.json:
        for notice in schedule.notices:
            terminal.complain(f"{path}: {notice}")
    else:
        lines = summary_lines(schedule, summary, terminal.style, terminal.width())
        terminal.write([*lines, *[""] * (len(options.files) > 1)])
    sys.stdout.flush()
    for line in error_lines(summary):
        terminal.complain(f"{path}: {line}")
    return summary.status


def run_compare(options: argparse.Namespace) -> int:
    from ..comparing.variant import parse_variant
    from ..reports.writing import check_report, write_report
    from ..schedules.comparison import compare_table
    from ..schedules.report import comparison_document

    inputs = [options.file, *options.rules, *(path for one in options.variants for path in parse_variant(one).rules)]
    if options.report:
        check_report(options.report, inputs)
    request = _request(options)
    if request.show:
        raise InputError("a schedule is compared by its verdicts, and takes no --show; use `check --show --out`")
    with _reading(options.file, request, options) as (table, progress):
        comparison = compare_table(table, request, options.variants, progress)
    if options.report:
        write_report(options.report, comparison_document(comparison), inputs)
    if options.json:
        for notice in comparison.notices:
            terminal.complain(f"{options.file}: {notice}")
        terminal.write_json(comparison.to_dict())
    else:
        terminal.write(comparison.lines(terminal.style, terminal.width()))
    sys.stdout.flush()
    variants_of: dict[str, list[str]] = {}
    for run in comparison.runs:
        for line in error_lines(run.summary):
            variants_of.setdefault(line, []).append(run.variant)
    for line, variants in variants_of.items():
        under = f" (under {'; '.join(variants)})" * (len(variants) < len(comparison.runs))
        terminal.complain(f"{options.file}: {line}{under}")
    return max(run.summary.status for run in comparison.named)


def _request(options: argparse.Namespace) -> Request:
    settings = shared.settings(options)
    code, annex = settings.pop("code", None), settings.pop("annex", None)
    sources, decimal = read_sources(options.rules), shared.DECIMAL_MARKS.get(options.decimal)
    return Request(options.code or code, options.annex or annex, sources, settings, shared.shown(options), decimal)


@contextmanager
def _reading(
    path: Path, request: Request, options: argparse.Namespace
) -> Iterator[tuple[Table, Callable[[float], None]]]:
    """The table, and what to tell the share of it that is checked. An InputError gets the file's name."""
    names = request.names()
    try:
        with _seldom_collecting(), terminal.progress(path.name) as bar:
            read = [0.0]

            def reading(share: float) -> None:
                read[0] = share / 2  # unpacking a workbook is a good part of the work
                bar(read[0], 1)

            with opened(path, names, options.sheet, reading) as table:
                yield table, lambda share: bar(read[0] + (1 - read[0]) * share, 1)
    except InputError as error:
        raise InputError(f"{path}: {error}", error.names) from None


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Left as it is, the garbage collector spends longer walking over a block's cells than reading them takes."""
    usual = gc.get_threshold()
    gc.set_threshold(200_000, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)


class _JsonMembers:
    """Holds the records in a temporary file, so that a late error leaves no half of a document on standard output."""

    def __enter__(self) -> _JsonMembers:
        self._file: IO[str] = tempfile.SpooledTemporaryFile(1 << 24, "w+", encoding="ascii")  # noqa: SIM115
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    @contextmanager
    def of_one_file(self) -> Iterator[None]:
        start = self._file.tell()
        try:
            yield
        except EurorulesError:
            self._file.seek(start)
            self._file.truncate()
            raise

    def add(self, record: str) -> None:
        self._file.write(f",\n{record}")

    def write(self) -> None:
        self._file.seek(0)
        self._file.read(1)  # the comma before the first
        sys.stdout.write(f'{{"format": {FORMAT}, "members": [')
        shutil.copyfileobj(self._file, sys.stdout)
        sys.stdout.write("\n]}\n")
