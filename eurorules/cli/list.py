"""`eurorules list`."""

from __future__ import annotations

import argparse
import fnmatch
from typing import Any

from ..errors import InputError, shorten
from ..language.printer import formula_text
from ..linking import library
from ..linking.catalogues import catalogue, catalogue_names
from ..linking.model import Model
from ..results.result import FORMAT
from . import options as shared
from . import terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("what", help="codes, annexes, sections, grades, inputs, or the choices of any other input")
    parser.add_argument(
        "pattern", nargs="?", default="", help='only the names that start so, such as "HEB"; * is any text'
    )
    shared.add_rulebook_options(parser)
    shared.add_json_option(parser)


def run(options: argparse.Namespace) -> int:
    pattern = library.plain(options.pattern) + "*"
    rows = [row for row in _rows(options) if fnmatch.fnmatchcase(library.plain(row["name"]), pattern)]
    if options.json:
        terminal.write_json({"format": FORMAT, options.what: rows})
        return 0
    names = max((len(row["name"]) for row in rows), default=0)
    terminal.write(f"{row['name'].ljust(names)}  {terminal.style(_details(row), 'quiet')}".rstrip() for row in rows)
    return 0


def _details(row: dict[str, Any]) -> str:
    details = {key: ", ".join(value) if isinstance(value, list) else value for key, value in row.items() if value}
    description = details.pop("description", None)
    return "; ".join(
        filter(None, [description, *(f"{key} {value}" for key, value in details.items() if key != "name")])
    )


def _rows(options: argparse.Namespace) -> list[dict[str, Any]]:
    what = options.what
    if what == "codes":
        return [
            {"name": code, "description": "the default" * (code == library.DEFAULT_CODE)} for code in library.codes()
        ]
    if what == "annexes":
        code = options.code and shared.rulebook(options).code
        rows = [{"name": name, "for": codes} for name, codes in library.annexes().items() if not code or code in codes]
        return [{"name": library.NO_ANNEX, "description": "the recommended values"}, *rows]
    if what in catalogue_names():
        table = catalogue(what)
        return [{"name": name, **table.look_up(name)[1]} for name in table.names()]
    model = shared.rulebook(options)._engine.program.model
    if what == "inputs":
        return input_rows(model)
    value = model.values.get(what) or model.values.get(what.removesuffix("s"))
    if value is None or not value.kind.choices:
        raise InputError(f"cannot list '{shorten(what)}'; choose codes, annexes, sections, grades or inputs")
    return [{"name": choice} for choice in value.kind.choices]


def input_rows(model: Model) -> list[dict[str, Any]]:
    """The inputs, in the order of their clauses: the code's own, then those of other layers."""
    rows = []
    for (namespace, name), statement in sorted(model.written.items(), key=lambda item: model.place(item[1])):
        value = model.values.get(name) if namespace == "value" else None
        if value and value.definition.kind == "input":
            default = [formula_text(formula) for formula in statement.formulas()]
            rows.append(
                {
                    "name": name,
                    "description": statement.description,
                    "unit": value.unit.text,
                    "choices": list(value.kind.choices),
                    "default": "".join(default) if len("".join(default)) < 70 else "by rule",
                }
            )
    return rows
