"""A study's outcome, as lines of text."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from eurorules.studies import Style, labelled, pretty_unit, utilisation_text, verdict_line

from .optimum import Optimum, Outcome, Table, Value


def outcome_lines(outcome: Outcome, style: Style, width: int) -> Iterator[str]:
    yield from _body(outcome, outcome.tables, outcome.facts, style, width)
    yield verdict_line(outcome.result, style)


def optimum_lines(optimum: Optimum, style: Style, width: int) -> Iterator[str]:
    yield from _body(optimum, tables_of(optimum), facts_of(optimum), style, width)
    word, text = headline(optimum)
    yield f"{style(word.upper(), 'pass' if optimum.feasible else 'fail')}  {style(text, 'value')}"


def headline(optimum: Optimum) -> tuple[str, str]:
    """What kind of answer this is, and the answer."""
    found = optimum.found
    single = {name: value for name, value in found.values.items() if not isinstance(value.value, list)}
    sizes = pairs({name: one for name, one in single.items() if name != found.objective_name or not optimum.feasible})
    if not optimum.feasible:
        word = "nothing feasible" if optimum.proven else "nothing feasible found"
        return word, f"the nearest miss{f', {sizes},' if sizes else ''} is stopped by {', '.join(optimum.binding)}"
    word = "best so far" if optimum.interrupted else "proven optimum" if optimum.proven else "best found"
    return word, f"{found.objective_name} = {found.objective_value}{f' with {sizes}' if sizes else ''}"


def pairs(values: Mapping[str, Value]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in values.items())


def facts_of(optimum: Optimum) -> list[tuple[str, str]]:
    facts = list(optimum.facts)
    if optimum.counts:
        facts.append(
            ("Counted", ", ".join(f"{n:,} {what.replace('_', ' ')}" for what, n in optimum.counts.items() if n))
        )
    if optimum.feasible and optimum.binding:
        facts.append(("Binding", ", ".join(optimum.binding)))
    return facts


def tables_of(optimum: Optimum) -> list[Table]:
    if not optimum.groups:
        return optimum.tables
    first = next(iter(optimum.groups.values()))
    names = [name for name in first.values if name not in (optimum.group_by, first.objective_name)]
    units = [*((name, first.values[name].unit) for name in names), (first.objective_name, first.objective_value.unit)]
    header = [f"{name} [{pretty_unit(unit)}]" if unit else name for name, unit in units]
    rows = [
        [
            key,
            *(str(Value(value.value)) for value in [*(design.values[name] for name in names), design.objective_value]),
            utilisation_text(design.result.utilisation),
            design.result.governing or "",
        ]
        for key, design in optimum.groups.items()
    ]
    title = f"The best for each {optimum.group_by}"
    return [Table(title, [optimum.group_by or "", *header, "utilisation", "governing"], rows), *optimum.tables]


def _body(
    outcome: Outcome, tables: list[Table], facts: list[tuple[str, str]], style: Style, width: int
) -> Iterator[str]:
    for table in tables:
        yield ""
        yield style(table.title, "name")
        widths = [max(map(len, column)) for column in zip(table.header, *table.rows, strict=True)]
        formats = [f"{'>' if side == 'r' else '<'}{size}" for side, size in zip(table.align, widths, strict=True)]
        for row in (table.header, *table.rows):
            line = ("  " + "  ".join(map(format, row, formats))).rstrip()
            yield style(line, "quiet") if row is table.header else line
    yield ""
    for label, text in facts:
        yield from labelled(label, [text], style, width)
    yield from labelled("Notes", outcome.notes, style, width, "warning")
    yield ""
