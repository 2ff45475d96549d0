"""`eurorules explain`."""

from __future__ import annotations

import argparse
from collections.abc import Iterator

from ..errors import InputError
from ..results.explanation import Explanation, explain
from ..results.result import FORMAT
from ..results.summary_text import labelled
from . import options as shared
from . import terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "subject",
        nargs="?",
        metavar="NAME|CLAUSE",
        help='a name, a clause or a reference: chi_y, 6.3.1, "Table 6.2"; with --report, none means all the rules',
    )
    shared.add_rulebook_options(parser)
    parser.add_argument("--generated", action="store_true", help="show the Python that each rule is compiled to")
    shared.add_json_option(parser)
    shared.add_report_option(parser)


def run(options: argparse.Namespace) -> int:
    if options.subject is None and (options.json or not options.report):
        raise InputError("name a value, a clause or a reference; or, for all the rules, give --report alone")
    shared.check_report(options)
    engine = shared.rulebook(options)._engine
    program = engine.program
    if options.report:
        from ..reports.audit import rulebook_document
        from ..reports.writing import write_report

        write_report(options.report, rulebook_document(program, options.subject))
    if options.subject is None:
        terminal.write([f"{options.report}: {len(program.model.statements):,} rules of {program.model.code}"])
        return 0
    found = explain(program.model, options.subject)
    if options.json:
        terminal.write_json({"format": FORMAT, "rules": [one._asdict() for one in found]})
    elif options.generated:
        wanted = {(one.name, one.source) for one in found}
        places = ((node.statement.name, node.statement.span.place) for node in program.nodes)
        terminal.write(
            engine.scalar_functions.readable(slot) + "\n" for slot, one in enumerate(places) if one in wanted
        )
    else:
        terminal.write(_lines(found))
    return 0


def _lines(found: list[Explanation]) -> Iterator[str]:
    style, width = terminal.style, terminal.width()
    heading = text = None
    for one in found:
        if (one.layer, one.clause, one.clause_title) != heading:
            heading = (one.layer, one.clause, one.clause_title)
            yield style(f"{one.clause} {one.clause_title}".strip(), "heading") + style(f"  {one.layer}", "quiet")
            yield ""
        yield style(f"{one.kind} {one.name}".strip(), "name") + style(f"  {one.source}", "quiet")
        # A loop or a table gives several rules from one text.
        if one.text != text:
            text = one.text
            yield from ("    " + line for line in text.splitlines())
        for label, names in (("  uses", one.uses), ("  used by", one.used_by)):
            yield from labelled(label, [", ".join(names)], style, width, "quiet")
        yield from labelled("  scope", one.scope, style, width, "quiet")
        yield ""
