"""Which name a heading stands for, and whether an unknown one is too like an input to pass over."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping

from ..linking.model import Value
from ..rulebook import Rulebook
from ..units.unit import Dimension, Unit, parse_unit

SETTINGS = ("id", "title", "code", "annex")

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\xad"))
_BRACKETED = re.compile(r"(.*?) ?(?:\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{([^{}]*)\})")
_TRAILING = re.compile(r"(\w+)(?: in | ?[/,] ?| )(\S.*)")
_LOADS = {parse_unit("kN").dimension, parse_unit("kN*m").dimension}
# How analysis programs head a force, after its first letter: Mz, V2, NEd, My_max.
_LOAD_SUBSCRIPTS = re.compile(r"[xyzctuv123]{0,2}(?:ed|sd|d|max|min|uls)*")
_LOAD_WORDS = re.compile(r"moment|shear|axial|force|torsion|torque|tension|compression|bending|kraft")
_OTHER_WORDS = {"nationalannex": "annex", "na": "annex", "designcode": "code", "eurocode": "code"}
# Everyday headings that are one letter away from a name.
_INNOCENT = {"node", "mode", "core", "trade", "grace", "share", "shade", "tile", "sector", "iteration", "phase", "end"}


def visible(text: str) -> str:
    """The text without the marks and the odd spaces that copying and pasting leave."""
    return " ".join(text.translate(_INVISIBLE).split())


def split_heading(text: str) -> tuple[str, str | None]:
    """The name, and what stands in brackets after it."""
    text = visible(text[:200]).lstrip("#").strip()
    match = _BRACKETED.fullmatch(text)
    return (match[1], next(part for part in match.groups()[1:] if part is not None).strip()) if match else (text, None)


def unit_or_none(text: str | None) -> Unit | None:
    try:
        return None if text is None else parse_unit(text.replace("–", "-").replace("—", "-"))
    except ValueError:
        return None


def _words(name: str) -> list[str]:
    def spelt(letter: str) -> str:
        greek = re.fullmatch(r"GREEK \w+ LETTER (\w+)", unicodedata.name(letter, ""))
        return greek[1].replace("LAMDA", "LAMBDA") if greek else letter

    return re.findall(r"[^\W_]+", "".join(map(spelt, unicodedata.normalize("NFKC", name))).casefold())


def _key(name: str) -> str:
    return "".join(_words(name))


def _one_slip_apart(a: str, b: str) -> bool:
    """Whether one letter is added, dropped or changed, or two are swapped."""
    at = next((index for index, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))
    a, b = a[at:], b[at:]
    return a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])


class Names:
    """The names of all the rulebooks that a schedule uses."""

    def __init__(self, rulebooks: Iterable[Rulebook]) -> None:
        self.values: dict[str, Value] = {}
        for rulebook in rulebooks:
            self.values = rulebook._engine.program.model.values | self.values
        self.inputs = [name for name, value in self.values.items() if value.definition.kind == "input"]
        self._loads = [name for name in self.inputs if self.values[name].unit.dimension in _LOADS]
        self._by_case: dict[str, list[str]] = {}
        for name in self.values:
            self._by_case.setdefault(name.casefold(), []).append(name)
        self._by_key = {_key(name): name for name in (*self.values, *SETTINGS, *self.inputs)}

    def split(self, heading: str) -> tuple[str, str | None]:
        """As `split_heading`, but also for `L / m`, `L in m` and `L m`."""
        name, unit = split_heading(heading)
        if unit is None and (match := _TRAILING.fullmatch(name)) and match[1].casefold() in self._by_case:
            found = unit_or_none(match[2])
            if found and found.dimension and self._of_dimension(self._by_case[match[1].casefold()], found.dimension):
                return match[1], match[2]
        return name, unit

    def _of_dimension(self, names: Iterable[str], dimension: Dimension) -> list[str]:
        return [name for name in names if self.values[name].unit.dimension == dimension]

    def matching(self, name: str, unit: str | None) -> list[str]:
        """The names that this may be, whatever its case. The unit tells `i_y` from `I_y`, or else the case does."""
        found = self._by_case.get(name.casefold(), [])
        if len(found) > 1 and (known := unit_or_none(unit)):
            found = self._of_dimension(found, known.dimension) or found
        if name in found:
            return [name]
        # L_y is far more likely one of the lengths that start with L than the computed l_y.
        alike = {self.values[other].unit.dimension for other in self.inputs if other[0] == name[:1]} - {()}
        return [
            other
            for other in found
            if other in self.inputs or other[0] == name[0] or self.values[other].unit.dimension not in alike
        ]

    def is_input(self, heading: str) -> bool:
        return any(name in self.inputs for name in self.matching(*self.split(heading)))

    def is_load_symbol(self, name: str) -> bool:
        key = _key(name)
        return bool(self._loads_by_initial(key) and _LOAD_SUBSCRIPTS.fullmatch(key[1:]))

    def _loads_by_initial(self, key: str) -> list[str]:
        return [load for load in self._loads if key and load[0].casefold() == key[0]]

    def resembled(self, name: str, unit: str | None, present: Mapping[str, object]) -> list[str]:
        """The names that an unknown one may have been meant for. `present` are those that have a column."""
        key, words, known = _key(name), _words(name), unit_or_none(unit)
        dimension = known.dimension if known else None
        same = self._by_key.get(key) or _OTHER_WORDS.get(key)
        if same in SETTINGS:
            return [] if same in present or same in ("id", "title") else [same]
        if same in self.inputs:
            return [same]
        if key in _INNOCENT or not key:
            return []
        if key.endswith(("rd", "rk")) and self._by_key.get(key[:-2] + "ed") in present:
            return [same] if same else []
        if self.is_load_symbol(name) and (not dimension or dimension in _LOADS):
            return self._nearest(key, self._loads_by_initial(key), dimension)
        if same and not self._by_case.get(name.casefold()) and not (same.isalpha() and len(same) > 3):
            return [same]
        return self._misspelt(key, words, present) or self._by_unit(name, key, words, dimension)

    def _misspelt(self, key: str, words: list[str], present: Mapping[str, object]) -> list[str]:
        runs = {"".join(words[start:stop]) for stop in range(len(words) + 1) for start in range(stop)}
        found = []
        for name in (*self.inputs, "code", "annex"):
            other = _key(name)
            if "_" not in name and name in present:
                continue
            near = len(other) > 3 and len(key) > 2 and (_one_slip_apart(key, other) or sorted(key) == sorted(other))
            if near or ("_" in name and len(other) > 2 and other in runs):
                found.append(name)
        # A computed symbol is often given too, and dropping it would be no safer.
        for name, value in self.values.items():
            if "_" in name and name not in present and len(other := _key(name)) > 2:
                slipped = value.definition.kind == "parameter" and len(other) > 5 and _one_slip_apart(key, other)
                found += [name] * (name not in found and (other in runs or slipped))
        return found

    def _by_unit(self, name: str, key: str, words: list[str], dimension: Dimension | None) -> list[str]:
        if not dimension:
            is_load = all(map(_LOAD_WORDS.fullmatch, words)) or (len(words) > 1 and words[-1] in ("ed", "sd"))
            return self._nearest(key, self._loads, None) if is_load and key != "bending" else []
        is_symbol = len(words[0]) <= 2 or (len(key) <= 4 and not name[1:].islower())
        if (dimension in _LOADS and (is_symbol or _LOAD_WORDS.search(key))) or words[-1] in ("ed", "sd"):
            return self._nearest(key, self._loads, dimension)
        fitting = self._of_dimension(self.inputs, dimension)
        described = [other for other in fitting if set(words) <= set(_words(self.values[other].definition.description))]
        if described and len(words) > 1:
            return described
        alike = [other for other in fitting if other[0].casefold() == key[0]]
        return self._nearest(key, alike, dimension) if is_symbol and len(key) > 1 else []

    def _nearest(self, key: str, names: list[str], dimension: Dimension | None) -> list[str]:
        names = (self._of_dimension(names, dimension) if dimension else []) or names
        shared = {name: len(set(key) & set(_key(name))) for name in names}
        return sorted(names, key=lambda name: (-shared[name], not name.endswith("Ed")))[:3]
