"""A trace as lines of text."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Iterable, Iterator

from ..language import syntax as s
from .trace import Step

# Takes a text and its role: heading, name, value, quiet, warning, pass, fail or outside scope.
Style = Callable[[str, str], str]

_GIVEN = {"input": "given", "catalogue": "from the catalogue", "override": "given, in place of the rule"}


def unstyled(text: str, role: str) -> str:
    return text


def trace_lines(steps: Iterable[Step], style: Style = unstyled, width: int = 110) -> Iterator[str]:
    heading = None
    for step in steps:
        if (step.layer, step.clause, step.clause_title) != heading:
            if heading:
                yield ""
            heading = (step.layer, step.clause, step.clause_title)
            title = step.clause_title if step.clause_title != step.clause else ""
            yield style(f"{step.clause} {title}".strip(), "heading") + style(f"  {step.layer}", "quiet")
        yield from _step_lines(step, style, width)


def _step_lines(step: Step, style: Style, width: int) -> Iterator[str]:
    if step.kind in ("check", "require"):
        lead = f"  {'check ' + step.name if step.kind == 'check' else 'scope'}: "
        parts = [step.formula, step.substituted]
        outcome = {"yes": "holds", "no": "does not hold"}.get(step.value_text, step.value_text)
        joint, result = ", ", f"utilisation {outcome}" if step.kind == "check" else outcome
    else:
        lead, joint, result = f"  {step.name} = ", " = ", step.value_text
        literal = step._expression is None or isinstance(step._expression, s.Choice | s.Truth | s.Number)
        parts = [] if literal else [step.formula, step.substituted]
        parts = [part for part in dict.fromkeys(parts) if part.strip('"') != result]
    origin = _GIVEN.get(step.kind, "assumed" if step.kind == "default" else "")
    remarks = [step.description if step.kind != "require" else "", origin, step.ref, step.source]
    remark = "; ".join(filter(None, remarks))

    line = lead + "".join(part + joint for part in parts)
    if len(line) + len(result) > width:
        indent = " " * (min(len(lead), 24) - 2)
        for part in parts:
            wrapped = textwrap.wrap(
                part, width, initial_indent=lead, subsequent_indent=indent + "    ", break_on_hyphens=False
            )
            yield from wrapped
            lead = indent + ("= " if joint == " = " else "  ")
        line = lead
    room = width - len(line) - len(result) - len(remark)
    yield line + style(result, "value") + (" " * room + style(remark, "quiet") if room >= 3 else "")
    asides = [(remark if room < 3 else "", "quiet"), (step.case and f"case {step.case}", "quiet")]
    for text, role in (*asides, (step.unconfirmed and f"unconfirmed: {step.unconfirmed}", "warning")):
        for aside in textwrap.wrap(text or "", width - 6, break_on_hyphens=False):
            yield "      " + style(aside, role)
