"""Reading a section's name. Its properties are computed by rule, from the sizes found here."""

from __future__ import annotations

import csv
import re
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path

_SERIES = {"UKB": "UB", "UKC": "UC", "UKPFC": "PFC"}
_CHANNELS = ("UPE", "PFC")
_HOLLOW = {"RHS": ("h", "b", "t"), "SHS": ("h", "b", "t"), "CHS": ("D", "t")}
_NAME = re.compile(r"([A-WYZ]*)(\d+(?:\.\d+)?(?:X\d+(?:\.\d+)?)*)([A-WYZ]*)")


class Sections:
    """Rolled sections from `dimensions.csv` (nominal sizes to EN 10365), and hollow sections of any size."""

    @cached_property
    def _table(self) -> dict[str, dict[str, str]]:
        with Path(__file__).with_name("dimensions.csv").open(encoding="utf-8", newline="") as file:
            rows = list(csv.DictReader(file))
        return {
            row.pop("name"): {column.removesuffix(" [mm]"): f"{size} mm" for column, size in row.items()}
            for row in rows
        }

    def names(self) -> list[str]:
        return list(self._table)

    def look_up(self, name: str) -> tuple[str, Mapping[str, str]]:
        plain = re.sub(r"[\s_-]+", "", name.upper()).replace("×", "X").replace("*", "X").replace(",", ".")
        match = _NAME.fullmatch(plain) if len(plain) < 60 else None
        if match:
            # The letters may stand before the sizes, after them, or both, as in HE 600 B.
            series = _SERIES.get(match[1] + match[3], match[1] + match[3])
            sizes = [size.rstrip("0").rstrip(".") if "." in size else size for size in match[2].split("X")]
            if series in _HOLLOW:
                return _hollow(series, sizes)
            name = f"{series} {'x'.join(sizes)}"
            if name in self._table:
                shape = "channel" if series in _CHANNELS else "I"
                return name, {"shape": shape, "fabrication": "rolled", **self._table[name]}
        raise ValueError(f"no such section{self._nearest(name)}; `eurorules list sections` shows them all")

    def _nearest(self, name: str) -> str:
        import difflib

        series, _, size = name.partition(" ")
        same_series = [other for other in self._table if other.startswith(series + " ")]
        if same_series and size.isdigit():
            near = sorted(same_series, key=lambda other: abs(int(re.split("[ x]", other)[1]) - int(size)))[:2]
        else:
            near = difflib.get_close_matches(name[:60], self._table, 2)
        return f" (nearest: {', '.join(near)})" if near else ""


def _hollow(series: str, sizes: list[str]) -> tuple[str, Mapping[str, str]]:
    if series == "SHS" and len(sizes) == 2:
        sizes = [sizes[0], *sizes]
    if len(sizes) != len(_HOLLOW[series]) or (series == "SHS" and sizes[0] != sizes[1]):
        form = {"RHS": "RHS 250x150x8", "SHS": "SHS 200x200x8, with two equal sides", "CHS": "CHS 168.3x8"}[series]
        raise ValueError(f"write it as {form}")
    given = {dimension: f"{size} mm" for dimension, size in zip(_HOLLOW[series], sizes, strict=True)}
    return f"{series} {'x'.join(sizes)}", {"shape": "CHS" if series == "CHS" else "RHS", **given}


CATALOGUES = {"sections": Sections()}
