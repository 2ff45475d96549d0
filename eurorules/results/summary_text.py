"""A result at a glance, as lines of text."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from ..units.numbers import utilisation_text
from .assessment import OUTSIDE_SCOPE, CheckResult
from .trace_text import Style, unstyled

if TYPE_CHECKING:
    from .result import Result

_BAR = 20
_LABEL = 13


def summary_lines(result: Result, style: Style = unstyled, width: int = 110) -> Iterator[str]:
    """What was given and assumed, what to beware of, each check, and last the verdict."""
    values, model = result._values, result._engine.program.model

    def listed(label: str, names: Iterable[str], role: str = "name") -> Iterator[str]:
        # No-break spaces keep a name with its value.
        pairs = [f"{name} = {values.text(name)}".replace(" ", "\xa0") for name in names]
        return labelled(label, [", ".join(pairs)] if pairs else [], style, width, role)

    annex = "EN (recommended values)" if result.annex == "EN" else result.annex
    layers = "".join(f", layer {name}" for name in model.added_layers)
    yield from labelled("Rules", [f"{result.code}, annex {annex}{layers}"], style, width)
    own = [result._engine.program.nodes[slot].statement.name for slot in result._member.own]
    yield from listed("Given", [name for name in own if name not in result.overridden])
    yield from listed("Overridden", result.overridden, "warning")
    yield from listed("Assumed", result.assumed)
    yield from listed("Not needed", result.unused)
    yield from listed("Shown", result._shown)
    yield from labelled("Notes", result.notes, style, width, "warning")
    by_reason: dict[str, list[str]] = {}
    for name, reason in result.unconfirmed.items():
        by_reason.setdefault(reason, []).append(name)
    doubts = [f"{', '.join(names)}: {reason}" for reason, names in by_reason.items()]
    yield from labelled("Unconfirmed", doubts, style, width, "warning")
    yield ""
    yield from _check_lines(result, style, width)
    yield ""
    yield verdict_line(result, style)
    for reason in result.reasons:
        yield from textwrap.wrap(reason, width, initial_indent="  not checked: ", subsequent_indent="    ")


def labelled(label: str, texts: Iterable[str], style: Style, width: int, role: str = "name") -> Iterator[str]:
    """Paragraphs under one label in the margin."""
    for text in texts:
        for line in textwrap.wrap(text, width - _LABEL, break_on_hyphens=False):
            yield style(label.ljust(_LABEL), role) + line.replace("\xa0", " ")
            label = ""


def verdict_line(result: Result, style: Style = unstyled) -> str:
    line = style(result.verdict.upper(), result.verdict)
    if result.utilisation is not None:
        line += f"  utilisation {style(utilisation_text(result.utilisation), 'value')}"
    for check in result.checks:
        if check.name == result.governing:
            return f"{line}, governed by {check.name} ({_cited(check, result.code)})"
    return line


def _cited(check: CheckResult, code: str) -> str:
    return check.clause if check.layer == code and check.clause else f"{check.layer} {check.clause}".strip()


def _check_lines(result: Result, style: Style, width: int) -> Iterator[str]:
    checks = result.checks
    names = max(len(check.name) for check in checks)
    clauses = max(len(_cited(check, result.code)) for check in checks)
    for check in checks:
        filled = round(_BAR * min(max(check.utilisation or 0, 0), 1))
        bar = style("█" * filled, check.verdict) + style("·" * (_BAR - filled), "quiet")
        figure = utilisation_text(check.utilisation).rjust(7)
        mark = "  ◄ governs" if check.name == result.governing else ""
        cited = _cited(check, result.code).ljust(clauses)
        yield f"  {check.name.ljust(names)}  {cited} {figure}  {bar}  {style(check.verdict, check.verdict)}{mark}"
        if check.reason and check.verdict != OUTSIDE_SCOPE:
            yield from textwrap.wrap(check.reason, width, initial_indent="      ", subsequent_indent="      ")
