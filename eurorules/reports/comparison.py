"""Reports on several results: one member under several variants, or several members."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..comparing.causes import Difference
from ..comparing.comparison import Comparison
from ..results.result import Result
from ..results.trace import Step
from ..units.numbers import utilisation_text
from .document import (
    Banner,
    Bar,
    Block,
    Break,
    Calculation,
    Document,
    Heading,
    Inline,
    Link,
    Maths,
    Notice,
    Paragraph,
    Quiet,
    Strong,
    Table,
    Text,
    Verdict,
    joined,
)
from .layout import calculation_prefix
from .member import counted, rule_files, rules_text
from .steps import Sheet

_WORST_FIRST = ("fail", "bad input", "outside scope", "pass")
_MOST_COLUMNS = 5

# A member's name, and its result or else what was wrong with its input.
Entry = tuple[str, Result | str]


def members_document(entries: Sequence[Entry]) -> Document:
    rules = dict.fromkeys(rules_text(one._engine.program) for _, one in entries if isinstance(one, Result))
    return Document("Members", [*_summary(entries, "member"), *_calculations(entries)], "; ".join(rules))


def comparison_document(comparison: Comparison) -> Document:
    columns = comparison.columns
    sheets = [Sheet(result, calculation_prefix(index)) for index, (_, result) in enumerate(columns)]
    blocks = [*_summary(columns, "variant"), Heading("Checks")]
    for start in range(0, len(columns), _MOST_COLUMNS):
        labels = [label for label, _ in columns[start : start + _MOST_COLUMNS]]
        blocks.append(Table(["Check", *labels], _check_rows(sheets[start : start + _MOST_COLUMNS])))
    for label, sheet in {label: sheet for (label, _), sheet in zip(columns[1:], sheets[1:], strict=True)}.items():
        blocks.append(Heading(f"From {columns[0][0]} to {label}"))
        differences = [one for one in comparison.differences if one.variant == label]
        blocks += _differences(differences, (columns[0][0], sheets[0]), (label, sheet))
    subtitle = "Compared under " + "; ".join(label for label, _ in columns)
    return Document(comparison.title or "Member", [*blocks, *_calculations(columns)], subtitle)


def rule_files_of(comparison: Comparison) -> list[str]:
    return [name for _, result in comparison.columns for name in rule_files(result._engine.program)]


def _summary(entries: Sequence[Entry], noun: str) -> Iterator[Block]:
    verdicts = [one.verdict if isinstance(one, Result) else "bad input" for _, one in entries]
    found = [verdict for verdict in _WORST_FIRST if verdict in verdicts]
    counts = ", ".join(f"{verdicts.count(verdict)} {verdict}" for verdict in found)
    rows: list[list[Text]] = []
    remarks: list[Text] = []
    for index, (name, result) in enumerate(entries):
        link = Link(name, f"entry-{index}")
        if isinstance(result, str):
            rows.append([link, "", "", Verdict("bad input")])
            remarks.append([Strong(f"{name}: "), result])
            continue
        governing = next((check.description for check in result.checks if check.name == result.governing), "")
        labels = joined(map(Verdict, [result.verdict, *["unconfirmed"] * bool(result.unconfirmed)]), " ")
        rows.append([link, governing, Bar(result.utilisation, result.verdict), labels])
        remarks += [[Strong(f"{name}: "), reason] for reason in result.reasons]
    yield Banner(found[0], f"{counted(len(entries), noun)}: {counts}")
    yield Table([noun.title(), "Governing check", "Utilisation", "Verdict"], rows)
    if remarks:
        yield Notice("Not checked", remarks)


def _calculations(entries: Sequence[Entry]) -> list[Block]:
    return [Calculation(one, name, f"entry-{i}") for i, (name, one) in enumerate(entries) if isinstance(one, Result)]


def _check_rows(sheets: Sequence[Sheet]) -> list[list[Text]]:
    def cell(sheet: Sheet, name: str) -> Text:
        if (check := sheet.checks.get(name)) is None:
            return Quiet("does not apply")
        figure = utilisation_text(check.utilisation)
        shown = Strong(figure) if name == sheet.result.governing else Link(figure, sheet.key(name, "check"))
        return shown if check.verdict == "pass" else [shown, " ", Verdict(check.verdict)]

    described = {name: check.description for sheet in sheets for name, check in sheet.checks.items()}
    first = sheets[0]
    rows = [[first.notation.prose(text), *(cell(one, name) for one in sheets)] for name, text in described.items()]
    return rows + [
        [Maths(first.symbol(name)), *(Maths(one.value(name)) for one in sheets)] for name in first.result._shown
    ]


def _differences(differences: Sequence[Difference], old: tuple[str, Sheet], new: tuple[str, Sheet]) -> Iterator[Block]:
    def name_of(one: Difference) -> Inline:
        if one.kind in ("check", "require"):
            return f"check {one.name}" if one.kind == "check" else "a limit of scope"
        return Maths((new if one.new else old)[1].symbol(one.name))

    def value_of(step: Step | None, sheet: Sheet) -> Inline:
        if step is None:
            return Quiet("not used")
        return step.value_text if step.kind in ("check", "require") else Maths(sheet.value(step.name))

    if not any(one.cause for one in differences):
        yield Paragraph("No change of rule moves any check.")
    for cause in (one for one in differences if one.cause):
        alone = "" if cause.alone is None else f"; alone it gives a utilisation of {utilisation_text(cause.alone)}"
        movement = [value_of(cause.old, old[1]), " → ", value_of(cause.new, new[1])]
        yield Paragraph([Strong("Cause: "), name_of(cause), " changes, ", *movement, alone], leads=True)
        for (label, sheet), step in ((old, cause.old), (new, cause.new)):
            if step:
                working = sheet.working(step)
                place = f"{step.layer} {step.clause}".strip()
                yield replace(working, description=[Strong(label), Break(), Quiet(place)])
    rows: list[list[Text]] = [
        [name_of(one), new[1].notation.prose(step.description), value_of(one.old, old[1]), value_of(one.new, new[1])]
        for one in differences
        if not one.cause and one.kind != "check" and (step := one.new or one.old)
    ]
    if rows:
        yield Heading("What else differs", 2)
        yield Table(["Value", "", old[0], new[0]], rows)
