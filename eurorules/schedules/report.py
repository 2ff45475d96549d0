"""The reports of a schedule, and of its comparison."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from ..reports import document as d
from ..version import VERSION
from .comparison import ScheduleComparison
from .schedule import Schedule
from .summary import Governing, Summary, counted
from .text import REMARKS, counts_text, error_lines, settings_text

# A calculation takes several pages.
MOST_CALCULATIONS = 200
MOST_LISTED = 2_000


def schedule_document(schedule: Schedule, summary: Summary) -> d.Document:
    """The summary, then the calculation of each member's governing row, the gravest first."""
    members, total = summary.worst_first, sum(summary.members.values())
    calculated = {member.row: member for member in members if member.result is not None}
    details: list[d.Text] = []
    if len(members) < total:
        details.append(f"The table lists the {len(members):,} members that most need attention.")
    if len(calculated) < total - summary.members.get("bad input", 0):
        details.append(f"The calculations of {len(calculated):,} of them follow; a report holds no more.")
    with_case = any(member.case for member in members)
    rows: list[list[d.Text]] = [
        [
            d.Link(one.name, f"row-{one.row}") if one.row in calculated else one.name,
            str(one.row),
            *[one.case] * with_case,
            d.Verdict(one.verdict),
            d.Bar(one.utilisation, one.verdict),
            one.check or one.reason,
        ]
        for one in members
    ]
    header = ["Member", "Row", *["Case"] * with_case, "Verdict", "Utilisation", "Governing check, or reason"]
    blocks: list[d.Block] = [
        d.Banner(members[0].verdict, counts_text(summary), details),
        *_notices(schedule, summary),
        d.Heading("Members"),
        d.Table(header, rows, "lr" + "l" * (len(header) - 2)),
        d.Heading("Rules"),
        *_rules(schedule),
    ]
    for row, member in calculated.items():
        assert member.result is not None
        blocks.append(d.Calculation(member.result, _title(member), f"row-{row}"))
    return d.Document(Path(schedule.table.name).name, blocks, "Schedule of members")


def comparison_document(comparison: ScheduleComparison) -> d.Document:
    runs, listed = comparison.runs, comparison.changes[:MOST_LISTED]
    worst = max((member for run in comparison.named for member in run.summary.governing.values()), key=_concern)
    details = [f"{run.variant}: {counts_text(run.summary)}" for run in runs]
    blocks: list[d.Block] = [d.Banner(worst.verdict, comparison.headline, details)]
    if comparison.notices:
        blocks.append(d.Notice("File", comparison.notices))
    if listed:
        header = ["Member", *(text for run in runs for text in (run.variant, "Utilisation"))]
        rows = [[members[0].name, *(cell for one in members for cell in _cells(one))] for members in listed]
        blocks += [d.Heading("Members whose verdict changes"), d.Table(header, rows)]
    if rest := len(comparison.changes) - len(listed):
        blocks.append(d.Paragraph(f"Left out, as a report holds no more: {counted(rest, 'member')}."))
    for run in runs:
        blocks += [
            d.Heading(f"Under {run.variant}"),
            *_notices(run.schedule, run.summary, False),
            *_rules(run.schedule),
        ]
    return d.Document(Path(runs[0].schedule.table.name).name, blocks, "Schedule of members, compared")


def _concern(member: Governing) -> tuple[int, float]:
    return member.concern


def _cells(member: Governing) -> tuple[d.Text, d.Text]:
    return [d.Verdict(member.verdict), " ", d.Quiet(member.check)], d.Bar(member.utilisation, member.verdict)


def _title(member: Governing) -> str:
    return ", ".join(filter(None, [member.id, member.case, f"row {member.row}"]))


def _notices(schedule: Schedule, summary: Summary, of_file: bool = True) -> Iterator[d.Block]:
    found = {
        "Bad input": list(error_lines(summary)),
        "Set for every row": list(filter(None, [settings_text(schedule)])),
        "File": schedule.notices * of_file,
        "Given, and needed by no check": summary.not_needed,
        **{title: summary.remarked(kind) for kind, title in REMARKS.items()},
    }
    return (d.Notice(label, items) for label, items in found.items() if items)


def _rules(schedule: Schedule) -> Iterator[d.Block]:
    rows: list[list[d.Text]] = [[" + ".join(one.layers), one.annex, d.Code(one.hash)] for one in schedule.rulebooks]
    yield d.Table(["Layers", "Annex", "SHA-256"], rows)
    yield d.Paragraph(d.Quiet(f"eurorules {VERSION}"))
