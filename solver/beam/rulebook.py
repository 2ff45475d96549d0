"""The rulebook for a beam: the file's own, with the rules that tie it to the analysis."""

from __future__ import annotations

import copy
import tomllib
from dataclasses import replace
from typing import Any

from eurorules import InputError, Rulebook
from eurorules.studies import MemberFile, load_including, names_of, shorten

_PREFIX = "beam."


def prepare(file: MemberFile) -> tuple[MemberFile, Rulebook]:
    """The file, with each `--set beam.KEY=VALUE` moved into its [beam], and its rulebook."""
    rulebook = file.rulebook()
    with file.located():
        known = names_of(rulebook)
        if "w_Ed" not in known:
            parts = ["Continuous beam", *["Braced beam"] * ("restraint" in known and "L_e" in known)]
            rulebook = load_including(parts, rulebook.code, file.annex, file.rules)
        table = copy.deepcopy(dict(file.tables["beam"]))
        keys = [key for key in file.inputs if key.startswith(_PREFIX)]
        for key in keys:
            _set(table, key, file.inputs[key])
    inputs = {key: value for key, value in file.inputs.items() if key not in keys}
    elsewhere = {**file.elsewhere, **{key.split(".")[1]: "--set" for key in keys}}
    return replace(file, inputs=inputs, tables={**file.tables, "beam": table}, elsewhere=elsewhere), rulebook


def _set(table: dict[str, Any], key: str, value: object) -> None:
    *path, last = key.removeprefix(_PREFIX).split(".")
    for step in path:
        table = table.setdefault(step, {})
        if not isinstance(table, dict):
            raise InputError(f"{shorten(key)} cannot be set, as {shorten(step)} is not a table", [key])
    if isinstance(value, str) and value.startswith(("[", "{")):
        try:
            value = tomllib.loads(f"value = {value}")["value"]
        except (ValueError, RecursionError):
            raise InputError(f"{shorten(key)} is not a list or a table as TOML writes them", [key]) from None
    table[last] = value
