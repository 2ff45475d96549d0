"""A study's outcome as a report."""

from __future__ import annotations

from eurorules.studies import blocks, utilisation_text

from .figures import render
from .optimum import Optimum, Outcome
from .text import facts_of, headline, tables_of


def document(outcome: Outcome) -> blocks.Document:
    facts, tables, heading = outcome.facts, outcome.tables, "Calculation at the governing point"
    banner = blocks.Banner(outcome.verdict, f"Utilisation {utilisation_text(outcome.utilisation)}")
    if isinstance(outcome, Optimum):
        facts, tables = facts_of(outcome), tables_of(outcome)
        heading = "Calculation of the chosen design" if outcome.feasible else "Calculation of the nearest miss"
        label, text = headline(outcome)
        banner = blocks.Banner("pass" if outcome.feasible else "fail", text, label=label)
    body: list[blocks.Block] = [banner]
    if notes := [*outcome.result.notes, *outcome.notes]:
        body.append(blocks.Notice("Notes", notes))
    if facts:
        body.append(blocks.Table((), [(blocks.Strong(label), text) for label, text in facts], "ll"))
    if outcome.draw:
        body.append(blocks.Figure(render(outcome.draw, "svg").decode(), width=0.8))
    for table in tables:
        body += [blocks.Heading(table.title), blocks.Table(table.header, table.rows, table.align)]
    return blocks.Document(outcome.title, [*body, blocks.Calculation(outcome.result, heading)], outcome.result.code)
