"""One member's report: the summary, the calculation, and what it takes to repeat the run."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath

from ..compiling.program import Program
from ..language import syntax as s
from ..linking import library
from ..results.assessment import CheckResult
from ..results.result import Result
from ..units.numbers import utilisation_text
from ..version import VERSION
from . import presentation
from .breaking import broken
from .document import (
    Banner,
    Bar,
    Block,
    Break,
    Calculation,
    Code,
    Columns,
    Document,
    Figure,
    Heading,
    Inline,
    Link,
    Listing,
    Maths,
    Notice,
    Paragraph,
    Quiet,
    Small,
    Strong,
    Table,
    Text,
    Verdict,
    joined,
)
from .maths import relation, row, width
from .steps import Sheet, within_layer

_VALUE_ROOM = 11.0  # em
_DRAWING_ROWS = 14


def member_document(result: Result, title: str = "") -> Document:
    return Document(result.title or title or "Member", [Calculation(result)], rules_text(result._engine.program))


def rules_text(program: Program) -> str:
    model = program.model
    later = model.added_layers
    annex = [f"{model.annex} annex"] if model.annex != library.NO_ANNEX else []
    annex = annex or ["recommended values"] * model.code.startswith("EN ")
    return " · ".join([model.code, *annex, *later])


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def cited(check: CheckResult, code: str) -> str:
    layer = "" if check.layer == code and check.clause else re.sub(r":\d{4}$", "", check.layer)
    place = ", ".join(filter(None, [layer, check.clause]))
    ref = within_layer(check.ref, check.layer)
    if not ref or (check.clause and ref.startswith(check.clause)):
        return place
    return f"{place} {ref}" if ref.startswith("(") else f"{place}, {ref}"


def member_blocks(result: Result, prefix: str, level: int) -> Iterator[Block]:
    sheet = Sheet(result, prefix)
    yield _banner(sheet)
    yield Heading("Checks", level)
    yield _checks(sheet)
    yield from _governing(sheet, level)
    yield from _inputs(sheet, level)
    yield from _remarks(sheet)
    yield Heading("Calculation", level, f"{prefix}the-calculation")
    yield from sheet.blocks((step for step in result.trace if not sheet.is_tabulated(step)), level + 1)
    yield Heading("Record of the run", level)
    yield record(result._engine.program)
    yield Paragraph(Quiet("This member file repeats the run:"))
    yield Listing(_member_file(result))


def _banner(sheet: Sheet) -> Banner:
    result = sheet.result
    text: list[Inline] = []
    if result.utilisation is not None:
        text += ["Utilisation ", Strong(utilisation_text(result.utilisation)), ", governed by "]
    if result.governing:
        check = sheet.checks[result.governing]
        text += [] if text else ["Governed by "]
        text.append(Link(check.description, sheet.key(check.name, "check")))
        text += [Break(), Quiet(f"{check.layer}, {cited(check, check.layer)}" if check.clause else check.layer)]
    else:
        text.append("The rules do not cover this member, so it has not been shown to be adequate.")
    failures = dict.fromkeys(check.reason for check in result.checks if check.verdict == "fail" and check.reason)
    details: list[Text] = [[Strong("Fails outright: "), reason] for reason in failures]
    details += [[Strong("Not checked: "), reason] for reason in result.reasons]
    if result.unconfirmed:
        link = Link(counted(len(result.unconfirmed), "unconfirmed rule"), f"{sheet.prefix}the-unconfirmed")
        details.append([Verdict("unconfirmed"), " This result rests on ", link, "."])
    if result.overridden:
        names = joined(Maths(sheet.symbol(name)) for name in result.overridden)
        details.append([Verdict("overridden"), " Given in place of the rules: ", *names])
    return Banner(result.verdict, text, details)


def _checks(sheet: Sheet) -> Table:
    result = sheet.result
    rows: list[list[Text]] = [
        [
            [
                Link(sheet.notation.prose(check.description), sheet.key(check.name, "check")),
                Strong(" (governs)" * (check.name == result.governing)),
            ],
            Quiet(check.name),
            Quiet(cited(check, result.code)),
            Bar(check.utilisation, check.verdict),
            Verdict(check.verdict),
        ]
        for check in result.checks
    ]
    return Table(["Check", "Name", "Clause", "Utilisation", "Verdict"], rows)


def _governing(sheet: Sheet, level: int) -> Iterator[Block]:
    """The check, after the last step of each of its sides."""
    for check in sheet.result.trace:
        if check.kind == "check" and check.name == sheet.result.governing:
            assert check._expression
            yield Heading("Governing check", level)
            for name in s.names_in(check._expression):
                if name in sheet.steps and not sheet.is_tabulated(sheet.steps[name]):
                    yield replace(sheet.working(sheet.steps[name]), remarks=(), source="")
            yield replace(sheet.working(check), source="")


def _inputs(sheet: Sheet, level: int) -> Iterator[Block]:
    result, program = sheet.result, sheet.result._engine.program
    own = [program.nodes[slot].statement.name for slot in result._member.own]
    overridden, unused = result.overridden, result.unused

    def table(heading: str, names: Sequence[str]) -> list[Block]:
        rows: list[list[Text]] = []
        for name in names:
            step = sheet.steps.get(name)
            here = step is None or sheet.is_tabulated(step)
            written = Maths(sheet.notation.symbol(name), sheet.key(name)) if here else Maths(sheet.symbol(name))
            description = sheet.notation.prose(program.model.values[name].definition.description)
            remark = Quiet(" (not needed)" * (name in unused))
            value = sheet.value(name)
            source = step._expression if here and step else None
            if isinstance(source, s.Name) and width(sheet.symbol(source.name)) < _VALUE_ROOM / 3:
                value = row(sheet.symbol(source.name), relation("="), value)
            rows.append(
                [written, joined(map(Maths, broken(value, _VALUE_ROOM)), Break()), Small([*description, remark])]
            )
        return [Heading(heading, level), Table([], rows)] if rows else []

    drawing = presentation.section_drawing(result)
    parts: list[list[Block]] = [
        [Heading("Section", level), Figure(drawing, "To scale; sizes in mm", 0.85)] if drawing else [],
        table("From the catalogue", [name for name, step in sheet.steps.items() if step.kind == "catalogue"]),
        table("Given", [name for name in own if name not in overridden]),
        table("Given in place of the rules", overridden),
        table("Assumed", [name for name, step in sheet.steps.items() if step.kind == "default"]),
    ]
    yield from _in_two_columns([part for part in parts if part])


def _in_two_columns(parts: Sequence[Sequence[Block]]) -> list[Block]:
    """In their order, divided where the columns come out most even."""
    if len(parts) < 2:
        return [block for part in parts for block in part]
    heights = [2 + len(body.rows) if isinstance(body, Table) else _DRAWING_ROWS for _, body in parts]
    cut = min(range(1, len(parts)), key=lambda cut: max(sum(heights[:cut]), sum(heights[cut:])))
    left, right = ([block for part in side for block in part] for side in (parts[:cut], parts[cut:]))
    return [Columns(left, right, 0.46)]


def _remarks(sheet: Sheet) -> Iterator[Block]:
    result = sheet.result
    by_reason: dict[str, list[Inline]] = {}
    for name, reason in result.unconfirmed.items():
        shown = Maths(sheet.symbol(name)) if name in sheet.steps else Link(name, sheet.key(name, "check"))
        by_reason.setdefault(reason, []).append(shown)
    if by_reason:
        items = [[*joined(names), f": {reason}"] for reason, names in by_reason.items()]
        yield Notice("Unconfirmed rules: check these against the standard", items, f"{sheet.prefix}the-unconfirmed")
    if notes := result.notes:
        yield Notice("Notes", [sheet.notation.prose(note) for note in notes])


def rule_files(program: Program) -> list[str]:
    """The user's own, in the order applied."""
    model, shipped = program.model, {header.span.source for header in library.shipped_headers()}
    clauses = sorted(model.citations, key=lambda clause: model.layers.index(clause.layer))
    return list(dict.fromkeys(clause.span.source.name for clause in clauses if clause.span.source not in shipped))


def record(program: Program) -> Table:
    model = program.model
    files = joined(Code(PurePath(name).name) for name in rule_files(program))
    rows: list[list[Text]] = [
        ["Code", model.code],
        ["Annex", "EN (the recommended values)" if model.annex == library.NO_ANNEX else model.annex],
        ["Layers, lowest first", "; ".join(model.layers)],
        ["Rules (SHA-256)", Code(program.digest)],
        ["Program", f"eurorules {VERSION}"],
    ]
    if files:
        rows.insert(3, ["Own rule files", files])
    return Table([], rows)


def _member_file(result: Result) -> str:
    program, values = result._engine.program, result._values
    settings: dict[str, object] = (
        {"code": result.code, "annex": result.annex} if presentation.is_shipped(program.model) else {}
    )
    if files := rule_files(program):
        settings["rules"] = [PurePath(name).name for name in files]
    for slot in result._member.own:
        name = program.nodes[slot].statement.name
        value, unit = values[name], values.unit(name)
        settings[name] = f"{value:.15g} {unit}" if unit else value
    return "\n".join(f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in settings.items())
