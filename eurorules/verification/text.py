"""The findings of `verify`, for a terminal. The summary comes last, so that it stays on the screen."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from ..errors import printable
from .coverage import BRANCH, RULE
from .examples import Comparison
from .findings import NO_ORIGIN, Findings
from .members import toml_lines

if TYPE_CHECKING:
    from .proofs import Flaw

Style = Callable[[str, str], str]
# Longer lists of what fails nothing are left to --full.
_LONGEST_LIST = 150


def finding_lines(findings: Findings, style: Style, full: bool) -> Iterator[str]:
    sections = {
        "Worked examples": _examples(findings, style, full),
        "Properties": _properties(findings, style),
        "Not reached by any example": _coverage(findings, full),
        "Mutants that nothing notices": _survivors(findings),
        "Undecided": map(_flaw, findings.flaws(decided=False)),
        "Findings": _findings(findings),
        "Summary": _summary(findings),
    }
    for title, lines in sections.items():
        if listed := list(lines):
            yield from (style(title, "heading"), *listed, "")
    if findings.errors:
        yield style(f"BAD INPUT  {_counted(len(findings.errors), 'example')} could not be run", "fail")
    elif findings.count:
        yield style("FAIL", "fail") + f"  {_counted(findings.count, 'finding')}"
    else:
        idle = sum(not tally.members for tally in findings.tallies.values())
        open_ends = {"undecided": len(findings.flaws(decided=False)), "not exercised": idle}
        but = " and ".join(f"{count} {what}" for what, count in open_ends.items() if count)
        yield style("PASS", "pass") + "  no finding" + (f", but {but}" if but else "")


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _share(part: int, whole: int) -> str:
    """Rounded down, so that 100 % means all."""
    return f"{part:,} of {whole:,}" + (f" ({part * 1000 // whole / 10:.1f} %)" if whole else "")


def _examples(findings: Findings, style: Style, full: bool) -> Iterator[str]:
    in_full = full or not findings.plan.shipped
    for example, comparisons in findings.examples:
        agrees = all(one.agrees for one in comparisons)
        name = example.file.path.name if findings.plan.shipped else str(example.file.path)
        mark = style("agrees", "pass") if agrees else style("WRONG ", "fail")
        yield f"  {mark}  {name}  " + style(
            f"{example.origin or NO_ORIGIN}, {_counted(len(comparisons), 'value')}", "quiet"
        )
        if in_full or not agrees:
            details = [example.source, example.via and f"via {example.via}", example.note]
            yield from (" " * 10 + style(printable(text), "quiet") for text in details if text)
            yield from _table([one for one in comparisons if in_full or not one.agrees], style)
    if findings.changed:
        yield f"  Your layer's parameters and checks change {_counted(len(findings.changed), 'value')} of these"
        yield from (f"    {one}" for one in findings.changed if full)
        yield from ["    (--full lists them)"] * (not full)
    if findings.not_run:
        yield f"  Under your layer, {_counted(len(findings.not_run), 'member')} of these cannot be run, as in:"
        yield from (f"    {one}" for one in findings.not_run[: None if full else 1])


def _table(comparisons: list[Comparison], style: Style) -> Iterator[str]:
    rows = [("", "printed", "computed"), *((one.name, one.printed, one.computed) for one in comparisons)]
    name, printed, computed = (max(map(len, column)) for column in zip(*rows, strict=True))
    yield style(f"{'':{name + 10}}  {'printed':>{printed}}  {'computed':>{computed}}", "quiet")
    for variation, group in itertools.groupby(comparisons, lambda one: one.variation):
        yield from [f"{'':8}with {printable(variation)}"] * bool(variation)
        for one in group:
            difference = "" if one.difference is None else f"{round(one.difference * 100, 2) + 0.0:+.2f} %"
            line = f"{'':10}{one.name:{name}}  {one.printed:>{printed}}  {one.computed:>{computed}}  {difference:>9}"
            yield line.rstrip() if one.agrees else f"{line}  {style('WRONG', 'fail')}"


def _properties(findings: Findings, style: Style) -> Iterator[str]:
    width = max((len(tally.name) for tally in findings.tallies.values()), default=0)
    for tally in findings.tallies.values():
        role = "fail" if tally.counterexample else "pass" if tally.members else "warning"
        status = style(f"{tally.status.upper() if tally.counterexample else tally.status:13}", role)
        members = _counted(tally.members, "member")
        yield f"  {status}  {tally.name:{width}}  {members:>14}  {style(tally.place, 'quiet')}"
        for (place, reason), count in tally.jumps.items():
            yield f"{'':19}known jump, met by {count}: {reason}  {style(place, 'quiet')}"
    for (name, place), rulebooks in findings.set_aside.items():
        if (name, place) not in findings.tallies:
            why = f"a later layer removed what it speaks of, in {rulebooks[0]}"
            yield f"  {style('set aside    ', 'warning')}  {name:{width}}  {why}  {style(place, 'quiet')}"


def _coverage(findings: Findings, full: bool) -> Iterator[str]:
    missed = findings.coverage.missed
    if missed and not full and (len(missed) > _LONGEST_LIST or not findings.coverage.reached):
        yield f"  {len(missed):,} rules and branches (--full lists them)"
        return
    by_clause: dict[str, list[str]] = {}
    for item in missed:
        by_clause.setdefault(item.clause, []).append(f"    {item.place}  {item.kind} {item.text}")
    for clause, lines in by_clause.items():
        yield from (f"  {clause}", *lines)


def _survivors(findings: Findings) -> Iterator[str]:
    survivors = findings.mutation.survivors if findings.mutation else []
    yield from (f"  {one.place}:{one.column}  {one.change}" for one in survivors)


def _flaw(flaw: Flaw) -> str:
    head = f"{flaw.kind} in {flaw.name}" if flaw.is_decided else f"undecided, in {flaw.name}"
    text = f"{flaw.place}: {head}: {flaw.message} [{flaw.rulebook}]"
    if flaw.inputs:
        shown = "running the rules confirms it" if flaw.confirmed else "too fine for a run of the rules to show"
        text += f"\n    for {', '.join(toml_lines(flaw.inputs))} ({shown})"
    return text


def _findings(findings: Findings) -> Iterator[str]:
    yield from map(str, findings.wrong_values)
    yield from map(_flaw, findings.flaws(decided=True))
    for tally in findings.broken:
        assert tally.counterexample
        values = f", where {tally.counterexample.values}" if tally.counterexample.values else ""
        yield f"{tally.place}: property {tally.name} is broken: {tally.statement}{values}"
        yield from (f"    {line}" for line in tally.counterexample.member.splitlines())


def _summary(findings: Findings) -> Iterator[str]:
    variants = [variant.name for variant in findings.plan.entries]
    rows = {"Rulebooks": ["; ".join(variants) if len(variants) < 4 else f"{len(variants)} codes, annexes and methods"]}
    if "examples" in findings.parts:
        rows["Examples"] = [
            f"{origin}: {count['agree']} of {count['examples']} agree ({_counted(count['values'], 'value')})"
            for origin, count in findings.by_origin().items()
        ] or ["none"]
    if findings.proofs:
        proved = findings.proofs.proved
        rows["Proofs"] = [f"{sum(proved.values())} of {len(proved)} cases and tables have no gap and no overlap"]
    if "properties" in findings.parts:
        statuses = Counter(tally.status for tally in findings.tallies.values())
        rows["Properties"] = [", ".join(f"{status}: {count}" for status, count in statuses.items()) or "none"]
    if "coverage" in findings.parts:
        branches, rules = (_share(*findings.coverage.count(kind)) for kind in (BRANCH, RULE))
        rows["Coverage"] = [f"{branches} branches and {rules} rules are reached"]
    if findings.mutation:
        caught = findings.mutation.caught
        rows["Mutation"] = [f"{_share(sum(map(bool, caught.values())), len(caught))} mutants are caught"]
        for kind in sorted({mutant.kind for mutant in caught}, reverse=True):
            own = [by for mutant, by in caught.items() if mutant.kind == kind]
            rows["Mutation"].append(f"{kind}s: {_share(sum(map(bool, own)), len(own))}")
    for title, lines in rows.items() if variants else ():
        yield from (f"  {'' if index else title:10}  {line}" for index, line in enumerate(lines))
