"""A trace as lines of text."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable, Iterable, Iterator

from ..language import syntax as s
from ..language.printer import COMPARISON, binding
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

    # Conditions are not equations: chained with = they would read as one.
    if step.kind not in ("check", "require") and step._expression and binding(step._expression) <= COMPARISON:
        lead, joint, result = f"  {step.name}: ", ", ", f"so {result}"
    line = lead + "".join(part + joint for part in parts)
    if len(line) + len(result) > width:
        indent = " " * (min(len(lead), 24) - 2)
        for part in parts:
            yield from _wrapped(_unbreakable(part), width, lead, indent + "    ")
            lead = indent + ("= " if joint == " = " else "  ")
        line = lead
    case = step.case and f"case {step.case}"
    if len(line) + len(result) + len(remark) + 3 <= width:
        yield line + style(result, "value") + style(remark.rjust(width - len(line) - len(result)), "quiet")
        remark = ""
    else:
        yield line + style(result, "value")
    if case and remark and len(case) + len(remark) + 9 <= width:
        case, remark = case + remark.rjust(width - 6 - len(case)), ""
    yield from (style(aside, "quiet") for aside in _wrapped(case, width, " " * 6, " " * 8))
    yield from (style(aside.rjust(width), "quiet") for aside in _wrapped(remark, width, " " * 6, ""))
    if step.unconfirmed:
        yield from (
            style(aside, "warning") for aside in _wrapped(f"unconfirmed: {step.unconfirmed}", width, " " * 6, " " * 8)
        )


def _unbreakable(formula: str) -> str:
    """Keeps each number with its unit when the formula is wrapped."""
    return re.sub(r"(?<=\d) (?=\[|(?!and |or |in |then |else )[A-Za-z])", "\xa0", formula)


def _wrapped(text: str, width: int, first: str, rest: str) -> list[str]:
    lines = textwrap.wrap(text, width, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False)
    return [line.replace("\xa0", " ") for line in lines]
