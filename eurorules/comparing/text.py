"""Comparisons and rule differences as lines of text."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from ..results.result import Result
from ..results.summary_text import labelled
from ..results.trace import Step
from ..results.trace_text import Style, unstyled
from ..units.numbers import rounded, utilisation_text
from ..units.unit import pretty_unit
from .causes import Difference
from .comparison import Comparison
from .rule_diff import Rule, RuleChange

_Cell = tuple[str, str]  # a text and its role


def comparison_lines(comparison: Comparison, style: Style = unstyled, width: int = 110) -> Iterator[str]:
    labels, results = zip(*comparison.columns, strict=True)
    if comparison.title:
        yield style(comparison.title, "heading")
    rows: list[tuple[str, list[_Cell]]] = [
        ("", [(label, "name") for label in labels]),
        ("verdict", [(result.verdict.upper(), result.verdict) for result in results]),
        ("utilisation", [(utilisation_text(result.utilisation), "value") for result in results]),
        ("governing", [(result.governing or "–", "") for result in results]),
    ]
    for name in dict.fromkeys(check.name for result in results for check in result.checks):
        rows.append((f"  {name}", [_check_cell(result, name) for result in results]))
    rows += [(name, [(result._values.text(name), "") for result in results]) for name in results[0]._shown]
    yield from _table(rows, style)

    for label, result in zip(labels, results, strict=True):
        doubted = [f"rests on unconfirmed rules: {', '.join(result.unconfirmed)}"] * bool(result.unconfirmed)
        remarks = [*(f"not checked: {reason}" for reason in result.reasons), *doubted, *result.notes]
        if remarks:
            yield ""
            yield style(label, "warning")
            for remark in remarks:
                yield from textwrap.wrap(remark, width, initial_indent="  ", subsequent_indent="    ")
    for label in dict.fromkeys(labels[1:]):
        yield ""
        yield style(f"From {labels[0]} to {label}", "heading")
        yield from _difference_lines([one for one in comparison.differences if one.variant == label], style, width)


def _check_cell(result: Result, name: str) -> _Cell:
    check = next((check for check in result.checks if check.name == name), None)
    if check is None:
        return ("–", "quiet")
    figure = check.verdict if check.utilisation is None else utilisation_text(check.utilisation)
    return (figure, "" if check.verdict == "pass" else check.verdict)


def _table(rows: list[tuple[str, list[_Cell]]], style: Style) -> Iterator[str]:
    margin = max(len(name) for name, _ in rows)
    widths = [max(len(text) for text, _ in column) for column in zip(*(cells for _, cells in rows), strict=True)]
    for name, cells in rows:
        padded = (
            " " * (room - len(text) + 3) + (style(text, role) if role else text)
            for (text, role), room in zip(cells, widths, strict=True)
        )
        yield name.ljust(margin) + "".join(padded)


def _movement(difference: Difference) -> str:
    old, new = difference.old, difference.new
    texts = [step.value_text if step else "not used" for step in (old, new)]
    if old and new and isinstance(old.value, int | float) and isinstance(new.value, int | float):
        # More digits, until the two can be told apart.
        for digits in range(5, 11):
            if texts[0] == texts[1] and old.value != new.value:
                texts = [f"{rounded(one, digits)} {pretty_unit(old.unit)}".rstrip() for one in (old.value, new.value)]
    return " → ".join(texts)


def _difference_lines(differences: Sequence[Difference], style: Style, width: int) -> Iterator[str]:
    causes = [one for one in differences if one.cause]
    if not causes:
        yield "  No change of rule moves any check."
    for cause in causes:
        step = cause.new or cause.old
        assert step
        alone = "" if cause.alone is None else f"; alone it gives a utilisation of {utilisation_text(cause.alone)}"
        name = f"{cause.kind} {cause.name}" if cause.kind in ("check", "require") else cause.name
        yield f"{style('Cause', 'warning')}        {style(name, 'name')}: {_movement(cause)}{alone}"
        details = [
            step.description,
            *(_rule(word, one) for word, one in (("was", cause.old), ("now", cause.new)) if one),
        ]
        yield from labelled("", details, style, width)
    followed = [f"{one.name} {_movement(one)}".replace(" ", "\xa0") for one in differences if not one.cause]
    yield from labelled("Also differ", [", ".join(followed)], style, width)


def _rule(word: str, step: Step) -> str:
    return f"{word} {step.formula}  ({'; '.join(filter(None, [f'{step.layer} {step.clause}', step.ref, step.source]))})"


def change_lines(changes: Sequence[RuleChange], labels: Sequence[str], style: Style, width: int) -> Iterator[str]:
    """Each changed rule, old beside new where both fit, and else old above new."""
    half = (width - 5) // 2
    yield f"  {style(labels[0].ljust(half), 'heading')} │ {style(labels[1], 'heading')}"
    # A loop or a table gives several rules from one text.
    groups: dict[tuple[str, str, Rule | None, Rule | None], list[str]] = {}
    for change in changes:
        groups.setdefault((change.change, change.kind, change.old, change.new), []).append(change.name)
    for (change_word, kind, old, new), names in groups.items():
        yield ""
        role = {"added": "pass", "removed": "fail", "replaced": "warning"}[change_word]
        yield f"{style(change_word, role)} {kind} {style(', '.join(filter(None, names)), 'name')}".rstrip()
        left, right = _rule_lines(old), _rule_lines(new)
        if max(map(len, left + right)) <= half:
            yield from (f"  {a.ljust(half)} │ {b}".rstrip() for a, b in zip_longest(left, right, fillvalue=""))
        else:
            yield from (*(f"- {line}" for line in left), *(f"+ {line}" for line in right))
    counts = (f"{sum(one.change == word for one in changes)} {word}" for word in ("replaced", "added", "removed"))
    yield ""
    yield ", ".join(counts) if changes else "The rules are the same."


def _rule_lines(rule: Rule | None) -> list[str]:
    return [f"{rule.layer} {rule.clause}, {rule.source}", *rule.text.splitlines()] if rule else []
