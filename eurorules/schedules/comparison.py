"""A schedule under several variants, and the members whose verdict changes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from ..comparing.variant import label, parse_variant
from ..errors import InputError, shorten
from ..results.result import FORMAT
from ..results.summary_text import labelled
from ..results.trace_text import Style
from ..rulebook import read_sources
from ..units.numbers import utilisation_text
from .schedule import Request, Schedule
from .summary import Governing, Summary, counted
from .table import Table
from .text import aligned, counts_text, remark_lines, role, settings_text

_MOST_LISTED = 1_000


class Run(NamedTuple):
    variant: str
    schedule: Schedule
    summary: Summary


@dataclass(frozen=True)
class ScheduleComparison:
    """If only one variant is named, the first run is the `baseline`: the schedule as it stands."""

    runs: list[Run]
    baseline: bool

    @property
    def named(self) -> list[Run]:
        return self.runs[self.baseline :]

    @cached_property
    def changes(self) -> list[list[Governing]]:
        """Each member whose verdict changes, with its governing row in each run. The gravest come first."""
        members = ([run.summary.governing[key] for run in self.runs] for key in self.runs[0].summary.governing)
        changed = [rows for rows in members if len({one.status for one in rows}) > 1]
        changed.sort(key=lambda rows: rows[0].row)
        return sorted(changed, key=lambda rows: max(one.concern for one in rows), reverse=True)

    @property
    def headline(self) -> str:
        total = counted(len(self.runs[0].summary.governing), "member")
        return f"The verdict changes for {len(self.changes):,} of {total}"

    def to_dict(self) -> dict[str, Any]:
        def result(run: Run) -> dict[str, Any]:
            members = sorted(run.summary.governing.values(), key=lambda member: member.row)
            return {"variant": run.variant, "members": list(map(_record, members))}

        def difference(rows: list[Governing]) -> dict[str, Any]:
            pairs = zip(self.runs, rows, strict=True)
            return {
                "id": rows[0].id or None,
                "results": [{"variant": run.variant} | _record(one) for run, one in pairs],
            }

        return {
            "format": FORMAT,
            "results": list(map(result, self.named)),
            "baseline": result(self.runs[0]) if self.baseline else None,
            "differences": list(map(difference, self.changes)),
        }

    def lines(self, style: Style, width: int) -> Iterator[str]:
        yield style(self.runs[0].schedule.table.name, "heading")
        for (variant,), run in zip(aligned([[run.variant] for run in self.runs]), self.runs, strict=True):
            yield f"  {style(variant, 'name')}  {counts_text(run.summary, style)}"
        yield ""
        if self.changes:
            listed = self.changes[:_MOST_LISTED]
            rows = [[shorten(one[0].name, 32), *map(_cell, one)] for one in listed]
            head, *padded = aligned([["member", *(run.variant for run in self.runs)], *rows])
            yield style("  " + "   ".join(head).rstrip(), "quiet")
            for members, (name, *cells) in zip(listed, padded, strict=True):
                styled = (
                    style(one.verdict, role(one.verdict)) + cell.removeprefix(one.verdict)
                    for one, cell in zip(members, cells, strict=True)
                )
                yield "  " + "   ".join([name, *styled]).rstrip()
            if rest := len(self.changes) - len(listed):
                yield style(f"  and {rest:,} more; --json gives them all", "quiet")
            yield ""
        yield from labelled("Set", filter(None, [settings_text(self.runs[0].schedule)]), style, width)
        yield from labelled("File", self.notices, style, width, "warning")
        for run in self.runs:
            if remarks := list(remark_lines(run.summary, style, width, ("overridden", "unconfirmed", "reasons"))):
                yield from [style(f"Under {run.variant}", "heading"), *remarks, ""]
        yield self.headline

    @property
    def notices(self) -> list[str]:
        notices = (
            notice for run in self.runs for notice in (*run.schedule.table.notices, *run.schedule.header.notices)
        )
        return list(dict.fromkeys(notices))


def compare_table(
    table: Table, request: Request, variants: Sequence[str], progress: Callable[[float], None]
) -> ScheduleComparison:
    """What a variant names wins over the options and the table's columns. Its rule files come last."""
    baseline = len(variants) == 1
    schedules = []
    for text in [""] * baseline + list(variants):
        variant = parse_variant(text)
        added = [
            source for source in read_sources(variant.rules) if source.text not in {s.text for s in request.sources}
        ]
        code, annex = variant.code or request.code, variant.annex or request.annex
        try:
            varied = replace(request, code=code, annex=annex, sources=[*request.sources, *added])
            schedules.append((label(text), Schedule(table, varied)))
        except InputError as error:
            raise InputError(f"{error} (under {label(text)})", error.names) from None
    runs = [Run(variant, schedule, Summary(None)) for variant, schedule in schedules]
    for done, run in enumerate(runs):
        for outcome in run.schedule.outcomes():
            run.summary.add(outcome)
            progress((done + outcome.block.rows[-1] / table.last_row) / len(runs))
    return ScheduleComparison(runs, baseline)


def _cell(member: Governing) -> str:
    figure = "" if member.utilisation is None else utilisation_text(member.utilisation)
    return " ".join(filter(None, [member.verdict, figure, member.check]))


def _record(member: Governing) -> dict[str, Any]:
    record = {"id": member.id or None, "row": member.row, "verdict": member.verdict}
    return record | {"utilisation": member.utilisation, "governing": member.check or None, "reason": member.reason}
