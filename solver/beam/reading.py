"""Reading a file's [beam]."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from eurorules import InputError
from eurorules.studies import read_quantity, shorten, suggestion

from .loading import switches
from .model import Beam, Load, Support

MOST_SPANS = 20
MOST_SWITCHES = 12
MOST_LOADS = 200
# These are names of the rules, which give their defaults and bounds.
RULE_KEYS = ("gamma_G", "gamma_G_inf", "gamma_Q", "bow", "deflection_limit")
_KEYS = ("spans", "supports", "loads", "compression", "sizes", *RULE_KEYS)
_LOAD_KEYS = ("kind", "q", "P", "at", "from", "to", "span")
_OTHER_SPELLINGS = {"F": "P", "x": "at"}
_SUPPORTS = ("pinned", "fixed", "free")
_SHORTEST, _LONGEST, _WIDEST_RATIO = 10.0, 1e6, 200
_SAME_PLACE = 1e-9


def read_beam(table: Mapping[str, Any]) -> Beam:
    """All but the factors and the bow. Raises InputError."""
    refuse_other_keys(table, _KEYS, "[beam]")
    spans = _spans(table.get("spans"))
    beam = Beam(spans, _supports(table.get("supports"), len(spans)))
    design, service = _compression(table.get("compression"))
    beam = replace(beam, loads=_loads(table.get("loads", []), beam), compression=design, service_compression=service)
    if not beam.loads and not design:
        raise InputError(
            'the beam has no load: give loads, as in [{ kind = "permanent", q = "5 kN/m" }]', ["loads", "beam"]
        )
    if (count := len(switches(beam))) > MOST_SWITCHES:
        limit = f"the limit is {MOST_SWITCHES}, and a span counts twice if its variable loads act both up and down"
        raise InputError(f"variable loads on {count} spans make {2**count:,} patterns; {limit}", ["loads"])
    return beam


def refuse_other_keys(table: Mapping[str, Any], keys: Sequence[str], called: str, place: str = "") -> None:
    for key in (key for key in table if key not in keys):
        hint = suggestion(key, keys) or f"; it takes {', '.join(keys)}"
        raise InputError(f"{called} has no key {shorten(key)}{hint}", [place or key])


def metres(length: float) -> str:
    return f"{round(length / 1000, 3):g} m"


def _spans(raw: object) -> tuple[float, ...]:
    raw = [raw] if isinstance(raw, str) else raw
    if not isinstance(raw, list) or not raw:
        raise InputError('[beam] needs spans, a list of lengths, as in spans = ["6 m", "6 m"]', ["spans", "beam"])
    if len(raw) > MOST_SPANS:
        raise InputError(f"the beam has {len(raw)} spans, past the limit of {MOST_SPANS}", ["spans"])
    spans = tuple(read_quantity("spans", one, "m") for one in raw)
    for number, span in enumerate(spans, 1):
        if not _SHORTEST <= span <= _LONGEST:
            raise InputError(
                f'span {number} is "{shorten(raw[number - 1])}"; it must be from 10 mm to 1000 m', ["spans"]
            )
    if max(spans) > _WIDEST_RATIO * min(spans):
        message = f"a span of {metres(max(spans))} is more than {_WIDEST_RATIO} times one of {metres(min(spans))}"
        raise InputError(f"{message}; are the units right?", ["spans"])
    return spans


def _supports(raw: object, spans: int) -> tuple[Support, ...]:
    if not isinstance(raw, list):
        raise InputError('[beam] needs a list of supports, as in supports = ["pinned", "pinned"]', ["supports", "beam"])
    if len(raw) != spans + 1:
        needed = f"{spans} spans need" if spans > 1 else "1 span needs"
        message = f"the supports do not match the spans: {needed} {spans + 1} supports, but the list has {len(raw)}"
        raise InputError(f'{message}; an end with no support is "free"', ["supports"])
    supports = tuple(_support(one, number) for number, one in enumerate(raw, 1))
    held = [support.kind for support in supports if support.kind != "free"]
    if held in ([], ["pinned"]):
        cause = "it can turn about its only support" if held else "nothing holds it up"
        raise InputError(f"the beam is a mechanism: {cause}; it needs two supports, or one that is fixed", ["supports"])
    return supports


def _support(raw: object, number: int) -> Support:
    if isinstance(raw, str) and raw.strip().lower() in _SUPPORTS:
        return Support(raw.strip().lower())
    if isinstance(raw, dict) and list(raw) == ["column"]:
        height = _quantity(f"support {number}", "supports", raw, "column", "m")
        if not _SHORTEST <= height <= _LONGEST:
            raise InputError(f"support {number}: a column's height must be from 10 mm to 1000 m", ["supports"])
        return Support("column", height)
    forms = '"pinned", "fixed", "free", or a column with its height, as in { column = "3 m" }'
    raise InputError(f"support {number} is {shorten(str(raw))}; the supports are {forms}", ["supports"])


def _quantity(called: str, place: str, table: Mapping[str, Any], key: str, like: str) -> float:
    try:
        return read_quantity(key, table[key], like)
    except InputError as error:
        raise InputError(f"{called}: {error}", [place]) from None


def _compression(raw: object) -> tuple[float, float]:
    """The design and the service compression. One value stands for both."""
    if raw is None:
        return 0.0, 0.0
    if isinstance(raw, dict):
        refuse_other_keys(raw, ("design", "service"), "compression", "compression")
        if "design" not in raw:
            raise InputError('compression needs its design value, as in { design = "50 kN" }', ["compression"])
        both = {"service": raw["design"], **raw}
        design, service = (_force(both[key], f"compression: {key}") for key in ("design", "service"))
    else:
        design = service = _force(raw, "compression")
    if min(design, service) < 0:
        raise InputError("the compression is negative; it counts as positive, and tension is N_t_Ed", ["compression"])
    if service > design:
        raise InputError("the service compression is above the design compression", ["compression"])
    return design, service


def _force(raw: object, called: str) -> float:
    try:
        return 0.0 if raw in (0, "0") else read_quantity(called, raw, "kN")
    except InputError as error:
        raise InputError(str(error), ["compression"]) from None


def _loads(raw: object, beam: Beam) -> tuple[Load, ...]:
    raw = [raw] if isinstance(raw, dict) else raw
    if not isinstance(raw, list) or not all(isinstance(one, dict) for one in raw):
        raise InputError('loads is a list of tables, as in [{ kind = "permanent", q = "5 kN/m" }]', ["loads"])
    if len(raw) > MOST_LOADS:
        raise InputError(f"the beam has {len(raw)} loads, past the limit of {MOST_LOADS}", ["loads"])
    parts = (part for number, one in enumerate(raw, 1) for part in _LoadReader(one, f"load {number}", beam).parts())
    return tuple(part for part in parts if part.size)


class _LoadReader:
    """Places count from the left end of the beam, or of the load's `span` if it names one."""

    def __init__(self, table: Mapping[str, Any], called: str, beam: Beam) -> None:
        self.called, self.beam = called, beam
        self.table = {_OTHER_SPELLINGS.get(key, key): value for key, value in table.items()}
        if len(self.table) < len(table):
            raise self.refuse("gives its force or its place twice")
        refuse_other_keys(self.table, _LOAD_KEYS, called, "loads")
        kind = str(self.table.get("kind")).strip().lower()
        if kind not in ("permanent", "variable"):
            raise self.refuse('needs kind = "permanent" or kind = "variable"')
        self.variable = kind == "variable"
        self.spans = range(len(beam.spans))
        if "span" in table:
            number = table["span"]
            if type(number) is not int:
                raise self.refuse("needs the number of its span, counted from 1 at the left")
            if number - 1 not in self.spans:
                raise self.refuse(f"is off the beam: it names span {number}, but the spans are 1 to {len(self.spans)}")
            self.spans = range(number - 1, number)
        self.origin, self.end = beam.joints[self.spans.start], beam.joints[self.spans.stop]

    def refuse(self, cause: str) -> InputError:
        return InputError(f"{self.called} {cause}", ["loads"])

    def parts(self) -> Iterator[Load]:
        given = self.table.keys() - {"kind", "span"}
        if given == {"P", "at"}:
            at = self._place("at")
            span = next(span for span in self.spans if at <= self.beam.joints[span + 1])
            force = _quantity(self.called, "loads", self.table, "P", "kN")
            yield Load(self.variable, span, self._within(span, at), self._within(span, at), force)
        elif "q" in given and given <= {"q", "from", "to"}:
            start, end = self._place("from") if "from" in given else self.origin, self.end
            end = self._place("to") if "to" in given else end
            if start >= end:
                raise self.refuse("covers no length: `from` must lie to the left of `to`")
            q = _quantity(self.called, "loads", self.table, "q", "kN/m")
            covered = ((span, self._within(span, start), self._within(span, end)) for span in self.spans)
            yield from (Load(self.variable, span, left, right, q) for span, left, right in covered if left < right)
        else:
            forms = 'a line load, q = "5 kN/m", perhaps with from and to; or a point load, P = "10 kN" with at = "3 m"'
            raise self.refuse(f"must be {forms}")

    def _place(self, key: str) -> float:
        typed = 0.0 if self.table[key] == 0 else _quantity(self.called, "loads", self.table, key, "m")
        place = self.origin + typed
        place = next((joint for joint in self.beam.joints if math.isclose(joint, place, rel_tol=_SAME_PLACE)), place)
        if not self.origin <= place <= self.end:
            whole = f"span {self.spans.stop}" if "span" in self.table else "the beam"
            message = (
                f'{key} = "{shorten(self.table[key])}", but {whole} runs from 0 to {metres(self.end - self.origin)}'
            )
            raise self.refuse(f"is off {whole}: {message}")
        return float(place)

    def _within(self, span: int, place: float) -> float:
        """A place from the span's left end, or the nearer end if it is outside the span."""
        if place >= self.beam.joints[span + 1]:
            return self.beam.spans[span]
        # Rounded, so that places which differ by rounding alone share a node.
        return min(round(max(place - float(self.beam.joints[span]), 0.0), 6), self.beam.spans[span])
