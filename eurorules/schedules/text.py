"""A schedule's summary, as lines of text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ..comparing.variant import label
from ..errors import shorten
from ..results.summary_text import labelled
from ..results.trace_text import Style
from ..running.verdicts import PASS
from ..units.numbers import utilisation_text
from .schedule import Schedule
from .summary import Governing, Summary, counted

MOST_LISTED = 200
_MOST_WITH_PASSES = 50
_MOST_REMARKS = 12
_BAR = 20
REMARKS = {"overridden": "Overridden", "notes": "Notes", "unconfirmed": "Unconfirmed", "reasons": "Not checked"}


def summary_lines(schedule: Schedule, summary: Summary, style: Style, width: int) -> Iterator[str]:
    """The counts, the members with the failures first, what to beware of, and last the verdict."""
    members = summary.members
    yield style(schedule.table.name, "heading") + "  " + counts_text(summary, style)
    yield ""
    worst = summary.worst_first[:MOST_LISTED]
    listed = [one for index, one in enumerate(worst) if one.status != PASS or index < _MOST_WITH_PASSES]
    yield from _member_lines(listed, style, width)
    if (rest := sum(members.values()) - len(listed)) > 0:
        yield style(f"  and {counted(rest, 'member')} more, none of them worse; --out writes every row", "quiet")
    yield ""
    yield from labelled("Rules", [rules_text(schedule)], style, width)
    yield from labelled("Set", filter(None, [settings_text(schedule)]), style, width)
    yield from labelled("File", schedule.notices, style, width, "warning")
    yield from labelled("Not needed", filter(None, [", ".join(summary.not_needed)]), style, width, "warning")
    yield from remark_lines(summary, style, width, REMARKS)
    yield ""
    verdict = next(iter(members))
    line = (
        f"{style(verdict.upper(), role(verdict))}  {members[verdict]:,} of {counted(sum(members.values()), 'member')}"
    )
    if worst[0].utilisation is not None:
        figure = style(utilisation_text(worst[0].utilisation), "value")
        line += f"; utilisation {figure} in {shorten(worst[0].name)}, governed by {worst[0].check}"
    yield line


def remark_lines(summary: Summary, style: Style, width: int, kinds: Iterable[str]) -> Iterator[str]:
    for kind in kinds:
        texts = summary.remarked(kind)
        more = [f"and {len(texts) - _MOST_REMARKS} more; `check --out` writes them all"] * (len(texts) > _MOST_REMARKS)
        yield from labelled(REMARKS[kind], texts[:_MOST_REMARKS] + more, style, width, "warning")


def role(verdict: str) -> str:
    return "fail" if verdict == "bad input" else verdict


def counts_text(summary: Summary, style: Style = lambda text, role: text) -> str:
    members = summary.members
    counts = ", ".join(style(f"{count:,} {verdict}", role(verdict)) for verdict, count in members.items())
    return f"{counted(sum(members.values()), 'member')} in {counted(int(summary.rows.sum()), 'row')}: {counts}"


def rules_text(schedule: Schedule) -> str:
    return "; ".join(label(rulebook).replace(",", ", ") for rulebook in schedule.rulebooks)


def settings_text(schedule: Schedule) -> str:
    return ", ".join(f"{name} = {value}" for name, value in schedule.request.settings.items())


def aligned(rows: Sequence[Sequence[str]], right: Sequence[int] = ()) -> list[list[str]]:
    """Cells padded to the width of their column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        [cell.rjust(widths[at]) if at in right else cell.ljust(widths[at]) for at, cell in enumerate(row)]
        for row in rows
    ]


def _member_lines(members: list[Governing], style: Style, width: int) -> Iterator[str]:
    case = "case" * any(member.case for member in members)
    rows = [["member", "row", case, "verdict", "utilisation"]]
    for one in members:
        rows.append([shorten(one.id, 32), str(one.row), shorten(one.case, 20), one.verdict])
        rows[-1].append(utilisation_text(one.utilisation))
    head, *padded = aligned(rows, right=(1, 4))
    yield style(f"  {'  '.join(filter(None, head))}  {'':{_BAR}}  governing check", "quiet")
    room = max(30, width - len("  ".join(head)) - 5)
    for member, cells in zip(members, padded, strict=True):
        cells[3] = style(cells[3], role(member.verdict))
        if member.utilisation is None:
            rest = shorten(member.reason or member.check, room)
        else:
            filled = round(_BAR * min(max(member.utilisation, 0), 1))
            rest = f"{style('█' * filled, member.verdict)}{style('·' * (_BAR - filled), 'quiet')}  {member.check}"
        yield f"  {'  '.join(filter(None, cells))}  {rest}"


def error_lines(summary: Summary) -> Iterator[str]:
    for error, rows in summary.errors.items():
        yield f"{rows}: {error}"
    if summary.unlisted_errors:
        yield f"and {counted(summary.unlisted_errors, 'more bad row')}; --out gives the reason for each"
